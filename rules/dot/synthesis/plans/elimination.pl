% Using a variable: selecting its fields and calling what they hold.
%
% A state is what such a term has come to: path(P) while its name matters, and else value(Type).
% The states of one head form a graph, so a recursive type gives a cycle and no endless list.
%
% Example: With p: {f: S -> T}, the goal T has the plan `p.f ?`, with the subgoal S.

:- module(elimination, [
    reached/4, state_fact/4, named_path/3, variable_plan/5, elimination/5, any_head/3,
    neutral_plan/6
]).
:- interned(coerced/2, own/1).
:- memo(all, reached(+, +, +, -)).
:- memo(all, move(+, +, +, -, -)).
:- memo(all, last_move(+, +, +, index, -, -)).
:- memo(all, fitting(+, +, +, +, -, -)).
:- memo(all, named_path(+, +, -)).

start_state(path(X), path(X)).
start_state(hyp(S), value(S)).
start_state(own(S), value(S)).
start_state(coerced(_, Upper), value(Upper)).

%! reached(+W, +G, +Head, -State) is nondet.
%  Selections and calls can take Head to State.
reached(_, _, Head, State) :- start_state(Head, State).
reached(W, G, Head, State) :- reached(W, G, Head, From), move(W, G, From, _, State).

last_move(W, G, Head, State, From, Move) :-
    reached(W, G, Head, From), move(W, G, From, Move, State).

%! state_fact(+W, +G, +State, -Atom) is nondet.
%  A term in State has Atom.
state_fact(W, _, path(P), Atom) :- fact(W, P, _, Atom, _).
state_fact(W, G, value(S), Atom) :-
    extend(G, S, X, _), fact(W, X, _, Atom, _), \+ may_mention(Atom, X).

move(W, G, State, pick(A), Next) :-
    state_fact(W, G, State, fld(A, Declared)),
    (   has_rule('Fld-I')
    ->  findall(S, state_fact(W, G, State, fld(A, S)), Types), meet_all(Types, T),
        (   State = path(P), modular(W, G, T)
        ->  typeable(W, get(P, A), _), Next = path(get(P, A))
        ;   Next = value(T)
        )
    ;   Next = value(Declared)
    ).
move(W, G, State, Move, value(T)) :-
    state_fact(W, G, State, all(S, Result)),
    (   dangling(Result, 0)
    ->  Move = call(S), T = Result
    ;   named_path(W, G, P),
        has(W, P, S, _),
        Move = give(P),
        open(Result, P, T)
    ).

%! named_path(+W, +G, -Path) is nondet.
%  Each variable of G, and each longer path that holds types or is an alias.
named_path(_, G, X) :- variable(G, X).
named_path(W, G, get(P, A)) :-
    has_rule('Fld-I'), named_path(W, G, P), fact(W, P, _, fld(A, T), _), modular(W, G, T),
    typeable(W, get(P, A), _).

%! fitting(+W, +G, +Head, +Type, -State, -Shape) is nondet.
%  Rec-I and And-I apply only once a value has a name.
fitting(W, G, Head, T, State, Shape) :-
    reached(W, G, Head, State),
    (   State = path(P)
    ->  has(W, P, T, _), Shape = slot
    ;   State = value(S),
        (   sub(W, S, T, _)
        ->  Shape = slot
        ;   extend(G, S, X, _), has(W, X, T, _), Shape = named(slot)
        )
    ).

%! variable_plan(+Place, +Type, -Cost, -Shape, -Subgoals) is nondet.
%  A plan that is only a head, or a path, of Type.
variable_plan(Place, T, 1, Shape, []) :-
    Place = place{world: W, context: G}, head(Place, T, Head), start_state(Head, State),
    fitting(W, G, Head, T, State, _), Shape = Head.
% A path that holds no types may still be the one that a singleton type asks for.
variable_plan(place{world: W}, T, Cost, path(P), []) :-
    conjunct(T, single(P)), P = get(_, _), has(W, P, T, _), path_length(P, Cost).

%! elimination(+Place, +Type, -Cost, -Shape, -Subgoals) is nondet.
%  A plan that ends with a selection or a call on a head.
elimination(Place, T, Cost, Shape, Subgoals) :-
    Place = place{world: W, context: G},
    any_head(Place, T, Head),
    fitting(W, G, Head, T, State, Wrapper),
    moved(Place, Head, State, Cost, Moved, Subgoals),
    (   Wrapper == slot
    ->  Shape = Moved
    ;   Shape = named(Moved)
    ).
elimination(Place, T, Cost, Shape, Subgoals) :- instantiation(Place, T, Cost, Shape, Subgoals).

%! any_head(+Place, +Type, -Head) is nondet.
%  As head/3, or a cast along an assumption. Under bounds L..U, a term of type L also has type U,
%  whose fields and calls can then be used.
any_head(Place, Sought, Head) :- head(Place, Sought, Head).
any_head(place{world: W}, _, coerced(Lower, Upper)) :- assumption(W, Lower, Upper, _).

%! neutral_plan(+Place, +Head, +State, -Cost, -Shape, -Subgoals) is nondet.
%  A plan for a term that takes Head to State.
neutral_plan(Place, Head, State, Cost, Shape, Subgoals) :-
    start_state(Head, State),
    (   Head = coerced(Lower, _)
    ->  Cost = 0, Shape = cast(slot, Lower), Subgoals = [term(Place, Lower)]
    ;   Cost = 1, Shape = Head, Subgoals = []
    ).
neutral_plan(Place, Head, State, Cost, Shape, Subgoals) :-
    moved(Place, Head, State, Cost, Shape, Subgoals).

moved(Place, Head, State, Cost, Shape, [neutral(Place, Head, From)|Arguments]) :-
    Place = place{world: W, context: G}, last_move(W, G, Head, State, From, Move),
    (   Move = pick(A)
    ->  Cost = 1, Shape = pick(slot, A), Arguments = []
    ;   Move = call(S)
    ->  Cost = 1, Shape = call(slot, slot), Arguments = [term(Place, S)]
    ;   Move = give(P),
        path_length(P, Length),
        Cost is Length + 1,
        Shape = call(slot, path(P)),
        Arguments = []
    ).
