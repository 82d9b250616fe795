% Which variables can lead to a goal, by the labels and projections that they reach.
%
% The variables of the question's own context are filed once, so the irrelevant ones cost nothing.
%
% Example: f: S -> t.B is a head for the goal t.B, and is passed over for t.C.

:- module(heads, [head/3, offered/4, sought/3]).
:- memo(all, filed_head(+, index, -)).
:- memo(all, sought(+, +, -)).

prepared(W) :- W = full(_, _), filed_head(W, none, _).

%! head(+Place, +Sought, -Head) is nondet.
%  Head may lead to Sought. Sought is a type, `module` for whatever a call may return with types in
%  it, or `any`.
head(place{heads: Heads}, _, Head) :- listed_head(Heads, Head).
head(place{setting: setting{root: Root, hidden: Hidden}, world: W}, Sought, Head) :-
    (   ( W \== Root ; assumption(W, _, _, _) )
    ->  Key = any
    ;   Sought == module
    ->  Key = module
    ;   ( Sought == any ; sought(W, Sought, any) )
    ->  Key = any
    ;   ( sought(W, Sought, Key) ; Key = anything )
    ),
    filed_head(Root, Key, Head), \+ ( Head = path(X), member(X, Hidden) ).

filed_head(W, Key, path(X)) :-
    world_known(W, G), variable(G, X),
    ( Key = any ; reached(W, G, path(X), State), offered(W, G, State, Key) ).

%! offered(+W, +G, +State, -Key) is nondet.
%  A head that reaches State is filed under Key.
offered(W, G, State, Key) :-
    state_fact(W, G, State, Atom),
    (   Atom = sel(_, A)
    ->  Key = named(A)
    ;   Atom == bot
    ->  Key = anything
    ;   Atom = all(_, Result)
    ->  \+ dangling(Result, 0), ( Key = anything ; Key = module )
    ;   key(Atom, Key)
    ).
offered(W, G, value(S), module) :- modular(W, G, S).

%! sought(+W, +Type, -Key) is multi.
%  A head that leads to Type is filed under one of these keys.
sought(_, top, any).
sought(_, bot, anything).
sought(_, single(_), any).
sought(_, fld(A, _), field(A)).
sought(_, typ(A, _, _), member(A)).
sought(W, and(S, _), Key) :- sought(W, S, Key).
sought(W, all(_, Result), Key) :- sought(W, Result, Key).
sought(W, mu(Body), Key) :- sought(W, Body, Key).
sought(W, sel(P, A), Key) :-
    (   dangling(P, 0)
    ->  ( Key = named(A) ; lower_bound(W, P, A, Lower, _), sought(W, Lower, Key) )
    ;   Key = any
    ).
