% Calling a dependent function on a new argument, whose type members are read off the goal.
%
% Until they are, the argument is the path unknown(N).
%
% Example: With id: all(t: {A}) t.A -> t.A and the goal U, the argument is `new {A = U}`.

:- module(instantiation, [instantiation/5, generic/5, spine/2, solved/6, arguments/4]).
:- interned(unknown/1).
:- record(spine(shape, cost, parameters, result)).
:- memo(all, generic(+, +, +, -, -)).

%! instantiation(+Place, +Type, -Cost, -Shape, -Subgoals) is nondet.
%  A plan that calls a dependent function on new arguments.
instantiation(Place, T, Cost, Shape, [neutral(Place, Head, State)|Subgoals]) :-
    Place = place{world: W, context: G},
    head(Place, T, Head),
    generic(W, G, Head, State, Function),
    spine(Function, spine{shape: Shape, cost: Cost, parameters: Parameters, result: Result}),
    Cost > 0,
    may_yield(Result, T),
    solved(Parameters, Parameters, Place, Result-T, [], Solution),
    rewritten(Result, Solution, Final),
    Result \== Final,
    (   sub(W, Final, T, _)
    ->  true
    ;   extend(G, Final, X, _), has(W, X, T, _)
    ),
    count_opening(Place, Inner), arguments(Parameters, Solution, Inner, Subgoals).
% Where the result does not depend on the choice, the arguments still may.
instantiation(Place, T, Cost, Shape, [neutral(Place, Head, State)|Subgoals]) :-
    Place = place{world: W, context: G}, head(Place, T, Head), generic(W, G, Head, State, Function),
    spine(Function, spine{shape: Shape, cost: Cost, parameters: Parameters, result: Result}),
    Cost > 0, sub(W, Result, T, _),
    solved(Parameters, Parameters, Place, top-top, [], Solution),
    count_opening(Place, Inner), arguments(Parameters, Solution, Inner, Subgoals).
% Other choices may work too, if the result can serve the goal at all.
instantiation(Place, T, _, _, _) :-
    Place = place{world: W, context: G}, head(Place, T, Head), generic(W, G, Head, _, Function),
    spine(Function, spine{result: Result}), conjunct(Result, Atom), may_serve(W, G, Atom, T),
    doubt(instantiation), fail.

may_serve(W, _, _, _) :- assumption(W, _, _, _).
may_serve(W, _, _, T) :- sought(W, T, any).
may_serve(W, _, fld(A, _), T) :- sought(W, T, field(A)).
may_serve(_, _, sel(P, _), _) :- path_root(P, unknown(_)).
may_serve(W, G, Atom, T) :-
    Atom \= all(_, _), Atom \= fld(_, _), reached(W, G, hyp(Atom), State),
    (   offered(W, G, State, Key), ( Key == module ; Key == anything ; sought(W, T, Key) )
    ;   State = value(S), conjunct(S, sel(P, _)), path_root(P, unknown(_))
    ).

%! generic(+W, +G, +Head, -State, -Function) is nondet.
%  Head reaches State, in which it has the dependent type Function.
generic(W, G, Head, State, all(S, Result)) :-
    reached(W, G, Head, State), state_fact(W, G, State, all(S, Result)), \+ dangling(Result, 0).

%! spine(+Type, -Spine) is multi.
%  A chain of calls and selections on a value of Type. Its parameters list unknown(N)-Type.
spine(T, Spine) :- spine(T, 0, slot, Spine).

spine(T, _, Shape, spine{shape: Shape, cost: 0, parameters: [], result: T}).
spine(T, Count, Callee, Spine) :-
    conjunct(T, Atom),
    (   Atom = all(S, Body), Next is Count + 1, open(Body, unknown(Count), U),
        spine(U, Next, call(Callee, slot), Rest), Rest = spine{parameters: Later},
        Parameters = [unknown(Count)-S|Later]
    ;   Atom = fld(A, U), spine(U, Count, pick(Callee, A), Rest),
        Rest = spine{parameters: Parameters}
    ),
    Rest = spine{cost: Less}, Cost is Less + 1,
    Spine = spine{cost: Cost, parameters: Parameters | Rest}.

% A function is better introduced: solving for it would make goals grow without end.
may_yield(Result, T) :- \+ ( T = all(_, _), Result = sel(unknown(_), _) ).

%! solved(+Open, +Parameters, +Place, +Result-Goal, +Before, -Solution) is nondet.
%  Chooses the type members of the parameters Open, so that Result suits Goal. Solution lists
%  sel(unknown(N), A)-Type.
solved([], _, _, _, Solution, Solution).
solved([X-S|Open], Parameters, Place, Wanted, Before, Solution) :-
    findall(sel(X, A)-typ(A, L, U),
            ( parameter_member(S, X, typ(A, L, U)), is_used(sel(X, A), Parameters, Wanted) ),
            Members),
    members_solved(Members, Parameters, Place, Wanted, Before, After),
    solved(Open, Parameters, Place, Wanted, After, Solution).

parameter_member(S, X, Member) :-
    conjunct(S, Atom),
    (   Atom = mu(Body)
    ->  open(Body, X, T), parameter_member(T, X, Member)
    ;   Atom = typ(_, _, _), Member = Atom
    ).

is_used(Variable, Parameters, Result-_) :-
    ( subterm(Result, Variable) ; member(_-S, Parameters), subterm(S, Variable) ).

members_solved([], _, _, _, Solution, Solution).
members_solved([Variable-typ(_, L, U)|Members], Parameters, Place, Result-T, Before, Solution) :-
    Place = place{world: W},
    rewritten(L, Before, Lower),
    rewritten(U, Before, Upper),
    findall(Found, corresponds(Variable, Result, T, Found), Matched),
    (   Matched \== []
    ->  Guesses = Matched
    ;   findall(Found, from_arguments(Variable, Parameters, Place, Found), Offered),
        append(Offered, [Upper, Lower], Guesses)
    ),
    distinct(Guesses, Choices),
    member(Choice, Choices),
    \+ subterm(Choice, unknown(_)),
    sub(W, Lower, Choice, _),
    (   subterm(Upper, Variable)
    ->  true
    ;   sub(W, Choice, Upper, _)
    ),
    members_solved(Members, Parameters, Place, Result-T, [Variable-Choice|Before], Solution).

from_arguments(Variable, Parameters, Place, Found) :-
    Place = place{world: W, context: G}, member(_-S, Parameters), once(subterm(S, Variable)),
    head(Place, any, Head), reached(W, G, Head, State), state_fact(W, G, State, Atom),
    corresponds(Variable, S, Atom, Found).

%! corresponds(+Variable, +Pattern, +Type, -Found) is nondet.
%  Found stands in Type where Variable stands in Pattern.
corresponds(Variable, Pattern, T, Found) :-
    (   Pattern == Variable
    ->  dangling(T, 0), Found = T
    ;   ( Pattern = and(_, _) ; T = and(_, _) )
    ->  conjunct(Pattern, Ours), conjunct(T, Theirs), corresponds(Variable, Ours, Theirs, Found)
    ;   Pattern \= sel(_, _),
        parts(Pattern, Form, Ours),
        parts(T, Form, Theirs),
        aligned(Ours, Theirs, Part, Other),
        corresponds(Variable, Part, Other, Found)
    ).

aligned([_-Part|Ours], [_-Other|Theirs], Left, Right) :-
    ( Left = Part, Right = Other ; aligned(Ours, Theirs, Left, Right) ).

%! arguments(+Parameters, +Solution, +Place, -Subgoals) is semidet.
%  A subgoal for each parameter, with the type members that Solution gives it.
arguments([], _, _, []).
arguments([X-S|Parameters], Solution, Place, [term(Place, Wanted)|Subgoals]) :-
    rewritten(S, Solution, Declared),
    \+ subterm(Declared, unknown(_)),
    findall(typ(A, T, T), member(sel(X, A)-T, Solution), Exact),
    (   Exact = [Only], Declared = typ(_, _, _)
    ->  Wanted = Only
    ;   meet_all([Declared|Exact], Wanted)
    ),
    arguments(Parameters, Solution, Place, Subgoals).
