% The answers to a claim with holes.
%
% Example: For ? : Int, a round with room for one node gives 0, and a later one head nil.

:- module(answering, [answer/6, posed/6]).
:- logic_variables.

%! answer(+Context, +F, +Patterns, +Numbers, -Values, -Step) is nondet.
%  Numbers are those of the holes, and Values their fillings.
answer(Context, F, Patterns, Numbers, Values, Step) :-
    posed(Context, F, Patterns, Numbers, Holes, Goal),
    Goal = goal{context: G, parts: Parts, proof: Proof},
    recall(manner, Manner),
    solved([Goal], task(Manner, Holes, [Proof]), 0, _),
    claim_places(G, F, Parts, Places),
    (   recall(unknowns, kept)
    ->  unknowns(Places, Unknowns), numbered(Unknowns, 0)
    ;   true
    ),
    enumerated(Places, Holes),
    ground_values(Holes, Values),
    recall(answered(Values), []),
    once(completed(Proof, [Step])),
    remember(answered(Values), yes).

%! posed(+Context, +F, +Patterns, +Numbers, -Holes, -Goal) is det.
%  The goal for a claim, with a logic variable for each hole.
posed(Context, F, Patterns, Numbers, Holes, goal(G, F, Parts, _, trail(0, 0, []), Supply)) :-
    newest_in([Context|Patterns], Supply),
    lifted(Context, [], G),
    with_holes(Numbers, Holes, Table),
    all_lifted(Patterns, Table, Parts).

with_holes([], [], []).
with_holes([Number|Numbers], [Hole|Holes], [Number-Hole|Table]) :- with_holes(Numbers, Holes, Table).

% No goal is left that could object to any value of these, so they stay in the answer.
numbered([], _).
numbered([place(Unknown, Sort, _, _)|Places], Number) :-
    (   var(Unknown), includes(Sort, Sort)
    ->  Unknown = unknown(Number, Sort), Next is Number + 1
    ;   Next = Number
    ),
    numbered(Places, Next).

enumerated(Places, Holes) :-
    is_small(Holes),
    (   unknowns(Places, [First|Others])
    ->  shape(First, listed, Inner), append(Inner, Others, Next), enumerated(Next, Holes)
    ;   true
    ).
