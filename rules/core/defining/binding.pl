% The side conditions of binding, on nodes and contexts that have unknowns.
%
% Each has a Choice: `fresh` if nothing else in its rule fixes the variable, and else `any`. A new
% variable gets a number over Supply.
%
% Example: open(Body, 0-0, named(1), arrow(named(1), T), fresh) gives Body the form arrow(bound(0), _).

:- module(binding, [binding_rank/2, binding/3, bound_in/3, newest_name/3]).
:- logic_variables.
:- uncounted(binding_rank/2).

%! binding_rank(+Goal, -Rank) is semidet.
%  How soon to take it, as solving.pl ranks goals.
binding_rank(extend(G, _, Variable, Extended, Choice-_), Rank) :-
    (   nonvar(Extended)
    ->  Rank = decided
    ;   var(G)
    ->  Rank = waits
    ;   ( nonvar(Variable) ; Choice == fresh )
    ->  Rank = decided
    ;   Rank = chooses_a_variable
    ).
binding_rank(fresh(Variable, Node, Choice-_), Rank) :-
    (   var(Variable), Choice == any
    ->  Rank = chooses_a_variable
    ;   nonvar(Variable), var(Node)
    ->  Rank = waits
    ;   Rank = decided
    ).
binding_rank(variable(Node), Rank) :-
    (   var(Node)
    ->  Rank = waits
    ;   Rank = decided
    ).
binding_rank(gap(_, Guarded), Rank) :-
    (   are_ground(Guarded, _)
    ->  Rank = chooses_a_variable
    ;   Rank = waits
    ).
binding_rank(binds(G, Variable, _), Rank) :-
    (   var(G)
    ->  Rank = waits
    ;   var(Variable)
    ->  Rank = chooses_a_variable
    ;   Rank = decided
    ).
binding_rank(open(Body, _, Node, Opened, Choice), Rank) :-
    (   nonvar(Body), Body = set(_), \+ are_ground([Node], _)
    ->  Rank = waits
    ;   ( nonvar(Body) ; Choice == unchanged ; Choice == fresh, nonvar(Opened), nonvar(Node) )
    ->  Rank = decided
    ;   Choice == any, nonvar(Opened), Opened \= set(_)
    ->  Rank = guesses_a_body
    ;   Rank = waits
    ).

%! binding(+Goal, +Manner, -Goals) is nondet.
%  One step of the side condition, and what is left of it.
binding(extend(G, Entry, named(Number), Extended, _-Supply), _, []) :-
    (   nonvar(Extended)
    ->  last_entry(Extended, Parent, Number, Last), same(G, Parent), same(Entry, Last)
    ;   new_number(G, Supply, Number), Extended = c(_, G, Number, Entry)
    ).
binding(fresh(Variable, Node, Choice-Supply), _, Goals) :-
    (   var(Variable)
    ->  \+ ( Choice == any, Node \== [], is_doubtful(new_name), fail ),
        newest_name([Node], 0, Newest), Number is max(Supply, Newest) + 1,
        Variable = named(Number), Goals = [fresh(Variable, Node, Choice-Supply)]
    ;   ground_value(Node, Value), nonvar(Value)
    ->  is_fresh_for(Variable, Value), Goals = []
    ;   Node = l(_, _, Parts)
    ->  absences(Parts, Variable, Goals)
    ;   last_entry(Node, Parent, Number, Entry), Variable \== named(Number),
        absences([Entry, Parent], Variable, Goals)
    ).
binding(variable(named(_)), _, []).
binding(gap(Listed, _), _, []) :- ground_value(Listed, Names), meets_a_gap(Names).
binding(binds(G, Variable, Entry), _, []) :- bound_in(G, Variable, Declared), same(Entry, Declared).
binding(open(Body, Place, Node, Opened, Choice), Manner, Goals) :-
    opening(Body, Place, Node, Opened, Choice, Manner, Goals).

new_number(G, Supply, Number) :-
    (   nonvar(Number)
    ->  \+ bound_in(G, named(Number), _)
    ;   newest_name([G], 0, Newest),
        (   has_positions
        ->  Number is Newest + 1
        ;   Number is max(Supply, Newest) + 1
        )
    ).

absences([], _, []).
absences([Part|Parts], Variable, [fresh(Variable, Part, any-0)|Goals]) :-
    absences(Parts, Variable, Goals).

%! newest_name(?Terms, +Before, -Newest) is det.
%  The greatest number of a variable that those of the terms which are contexts declare.
newest_name([], Newest, Newest).
newest_name([Term|Terms], Before, Newest) :-
    (   nonvar(Term), Term = c(Value, Parent, Number, _)
    ->  (   nonvar(Value)
        ->  newest_in([Value], Last), Next = Terms
        ;   Last = Number, Next = [Parent|Terms]
        ),
        Higher is max(Before, Last), newest_name(Next, Higher, Newest)
    ;   newest_name(Terms, Before, Newest)
    ).

%! bound_in(+G, ?Variable, -Entry) is nondet.
%  G declares the variable with that entry. The newest comes first.
bound_in(G, named(Number), Entry) :-
    G = c(Value, _, _, _),
    (   nonvar(Value), nonvar(Number)
    ->  entry_of(Value, named(Number), Declared), lifted(Declared, [], Entry)
    ;   last_entry(G, Parent, Newest, Last),
        ( Number = Newest, Entry = Last ; Number \== Newest, bound_in(Parent, named(Number), Entry) )
    ).

% One level of open/3, from whichever end is known. If the choice is `fresh`, Body cannot hold Node,
% and if it is `unchanged`, nor does an unknown. Place is Depth-Level: the binders and the nodes
% around it. Where one end is part of the other, the two would grow for ever, so the level is limited.
opening(Body, Place, Node, Opened, Choice, Manner, Goals) :-
    Place = Depth-Level,
    is_within(size, Level),
    \+ ( var(Body), counts_a_step(0), fail ),
    (   nonvar(Body)
    ->  forward(Body, Place, Node, Opened, Choice, Manner, Goals)
    ;   var(Opened)
    ->  Body = Opened, Goals = []
    ;   Choice \== any, Opened == Node
    ->  Body = bound(Depth), Goals = []
    ;   Choice == any, Body = bound(Depth), same(Opened, Node), Goals = []
    ;   Opened = l(_, F, New)
    ->  inside(F, Parts, Place, Node, New, Choice, Goals), Body = l(_, F, Parts)
    ;   Opened = set(_)
    ->  closed_set(Opened, Depth, Node, Body), Goals = []
    ;   Body = Opened, Goals = []
    ).

forward(Body, Place, Node, Opened, Choice, Manner, Goals) :-
    Place = Depth-_,
    (   Body == bound(Depth), Depth > 0, are_ground([Node], [Whole]), \+ is_closed_at(Whole, 0)
    ->  under_binders(Whole, 0, Depth, Moved), lifted(Moved, [], Term), same(Opened, Term), Goals = []
    ;   Body == bound(Depth)
    ->  same(Opened, Node), Goals = []
    ;   Body = bound(Index), Index > Depth
    ->  Nearer is Index - 1, Opened = bound(Nearer), Goals = []
    ;   Body = set(_)
    ->  ground_value(Node, Value), opened_set(Body, Depth, Value, Set), Opened = Set, Goals = []
    ;   Body = l(Value, F, Parts), \+ ( nonvar(Value), is_closed_at(Value, Depth) )
    ->  inside(F, Parts, Place, Node, New, Choice, Inner), Opened = l(_, F, New),
        kept_open(Inner, Manner, Goals)
    ;   same(Opened, Body), Goals = []
    ).

% The focused search takes an unknown inside a body to be free of the bound name, as the type of a
% function's parameter is inside a type scheme.
kept_open([], _, []).
kept_open([Goal|Goals], Manner, Kept) :-
    Goal = open(Part, _, _, New, Choice),
    (   Manner == focused, Choice == any, var(Part)
    ->  same(Part, New), Kept = Others
    ;   Kept = [Goal|Others]
    ),
    kept_open(Goals, Manner, Others).

inside(F, Parts, Depth-Level, Node, New, Choice, Goals) :-
    same_length(Parts, New),
    binder_counts(F, Parts, Counts),
    Next is Level + 1,
    openings(Parts, New, Counts, Depth-Next, Node, Choice, Goals).

openings([], [], _, _, _, _, []).
openings([Part|Parts], [New|Others], Counts, Depth-Level, Node, Choice, [Goal|Goals]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    Goal = open(Part, Inner-Level, Node, New, Choice),
    openings(Parts, Others, Rest, Depth-Level, Node, Choice, Goals).
