% Steps that leave the goal as it is and add to what is known.
%
% Example: With make: Top -> {A; a: Top}, a term may begin `let m = make x in`.

:- module(detours, [detour/5]).
:- memo(all, returned_module(+, +, +, -)).

%! detour(+Place, +Type, -Cost, -Shape, -Subgoals) is nondet.
%  A plan that first binds a call's result, matches, or loops. A call may return an object with type
%  members. Only once a let names it can those be used.
detour(Place, T, Cost, bind(X, Shape, slot), Subgoals) :-
    Place = place{world: W, context: G, heads: Heads},
    any_head(Place, module, Head), returned_module(W, G, Head, S),
    (   listed_head(Heads, path(var(bind(_, _, S))))
    ->  doubt(answers_differ_in_annotations), fail
    ;   true
    ),
    neutral_plan(Place, Head, value(S), CallCost, Shape, Needed),
    Needed \== [],
    Cost is max(CallCost - 1, 0),
    count_opening(Place, Spent),
    with_variable(Spent, S, X, Inner),
    append(Needed, [term(Inner, T)], Subgoals).
% The same for a call that takes types. They are guessed from the types in the context.
detour(Place, T, Cost, bind(X, Shape, slot), [neutral(Place, Head, State)|Subgoals]) :-
    Place = place{world: W, context: G, heads: Heads}, head(Place, module, Head),
    generic(W, G, Head, State, Function),
    spine(Function, spine{shape: Shape, cost: CallCost, parameters: Parameters, result: Result}),
    once(( conjunct(Result, Atom), ( Atom = mu(_) ; Atom = typ(_, L, U), L \== bot, L \== U ) )),
    solved(Parameters, Parameters, Place, Result-none, [], Solution),
    rewritten(Result, Solution, S),
    \+ subterm(S, unknown(_)), \+ listed_head(Heads, path(var(bind(_, _, S)))),
    Cost is CallCost - 1,
    count_opening(Place, Spent), arguments(Parameters, Solution, Spent, Needed),
    with_variable(Spent, S, X, Inner), append(Needed, [term(Inner, T)], Subgoals).
% A match is offered where its branch learns bounds. The other branch keeps the goal, so a match
% never decides whether there is an inhabitant.
detour(Place, T, 3, match(P, sel(Q, A), Y, slot, slot), [term(Place, T), term(Inner, T)]) :-
    has_rule('Case'), doubt(answers_differ_in_annotations), Place = place{world: W, context: G},
    named_path(W, G, Q), fact(W, Q, _, typ(A, _, Class), _), modular(W, G, Class),
    named_path(W, G, P), fact(W, P, projection, Kind, _), sub(W, sel(Q, A), Kind, _),
    \+ has(W, P, sel(Q, A), _),
    quietly(( count_opening(Place, Spent),
            with_variable(Spent, and(single(P), sel(Q, A)), Y, Inner) )),
    once(( bound_pair(W, Y, Lower, Upper, _), \+ sub(W, Lower, Upper, _) )).
detour(place{setting: setting{loops: loops}}, T, 8, loop(T), []) :-
    has_rule('{}-I'), doubt(answers_differ_in_annotations).

returned_module(W, G, Head, S) :- reached(W, G, Head, value(S)), modular(W, G, S).
