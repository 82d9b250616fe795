% What a subtyping asks of the unknowns in it.
%
% Example: List[Cat] flows into List[?] if Cat flows into the unknown, which so gains a lower bound.
% Each lower bound of an unknown flows into each upper one. A lower bound may be a path, typed(P),
% since a path has more types than its declaration has supertypes.

:- module(flows, [asks_of/5, flows/5, all_flow/4]).

%! asks_of(+W, +Source, +Type, +Before, -After) is det.
%  What cannot flow adds nothing; the checker will say what is wrong with it.
asks_of(W, Source, T, Before, After) :-
    (   flows(W, Source, T, Before, Changed)
    ->  After = Changed
    ;   After = Before
    ).

%! flows(+W, +Source, +Type, +Before, -After) is semidet.
flows(W, S, T, Before, After) :-
    (   ( S == T ; T == top ; S == bot )
    ->  After = Before
    ;   S = typed(P)
    ->  path_flows(W, P, T, Before, After)
    ;   \+ has_unknown(S), \+ has_unknown(T), sub(W, S, T, _)
    ->  After = Before
    ;   S = hole(_, _), cell_of(S, Before, cell(_, fixed(U)))
    ->  flows(W, U, T, Before, After)
    ;   T = hole(_, _), cell_of(T, Before, cell(_, fixed(U)))
    ->  flows(W, S, U, Before, After)
    ;   S = hole(_, _)
    ->  with_upper(W, S, T, Before, After)
    ;   T = hole(_, _)
    ->  with_lower(W, S, T, Before, After)
    ;   T = and(Left, Right)
    ->  flows(W, S, Left, Before, Then), flows(W, S, Right, Then, After)
    ;   once(atom_flows(W, S, T, Before, After))
    ).

path_flows(W, P, T, Before, After) :-
    (   source(W, P, S, _),
        has_unknown(S),
        S \= mu(_),
        flows(W, S, T, Before, Changed)
    ->  After = Changed
    ;   \+ has_unknown(T), has(W, P, T, _)
    ->  After = Before
    ;   T = hole(_, _), cell_of(T, Before, cell(_, State))
    ->  (   State = fixed(U)
        ->  flows(W, typed(P), U, Before, After)
        ;   with_lower(W, typed(P), T, Before, After)
        )
    ;   T = and(Left, Right)
    ->  flows(W, typed(P), Left, Before, Then), flows(W, typed(P), Right, Then, After)
    ;   T = mu(Body)
    ->  open(Body, P, U), flows(W, typed(P), U, Before, After)
    ;   once((   T = fld(A, U),
                 path(get(P, A)),
                 typeable(W, get(P, A), _),
                 flows(W, typed(get(P, A)), U, Before, After)
             ;   key(T, Key), fact(W, P, Key, Atom, _), flows(W, Atom, T, Before, After)
             ;   T = sel(Q, A),
                 lower_bound(W, Q, A, Lower, _),
                 has_unknown(Lower),
                 flows(W, typed(P), Lower, Before, After)
             ))
    ).

atom_flows(W, S, T, Before, After) :-
    key(T, Key), above(W, S, Key, Atom, _), parts_flow(W, Atom, T, Before, After).
atom_flows(W, S, T, Before, After) :-
    ( Whole = S ; above(W, S, projection, sel(P, A), _), upper_bound(W, P, A, Whole, _) ),
    conjunct(Whole, Part), ( Part = hole(_, _) ; Part == bot ), flows(W, Part, T, Before, After).
atom_flows(W, S, sel(P, A), Before, After) :-
    lower_bound(W, P, A, Lower, _), ( has_unknown(Lower) ; has_unknown(S) ), Lower \== sel(P, A),
    flows(W, S, Lower, Before, After).

parts_flow(W, fld(_, S), fld(_, T), Before, After) :- flows(W, S, T, Before, After).
parts_flow(W, typ(_, L1, U1), typ(_, L2, U2), Before, After) :-
    flows(W, U1, U2, Before, Then), flows(W, L2, L1, Then, After).
parts_flow(W, all(S1, Result1), all(S2, Result2), Before, After) :-
    flows(W, S2, S1, Before, Then), shortest_context(W, all(S1, Result1), all(S2, Result2), G),
    extend(G, S2, X, _), open(Result1, X, T1), open(Result2, X, T2), flows(W, T1, T2, Then, After).
parts_flow(W, mu(S), mu(T), Before, After) :- equated([0-S], [0-T], W, Before, After).
parts_flow(W, sel(P, A), T, Store, Store) :- sub(W, sel(P, A), T, _).
parts_flow(W, single(P), T, Store, Store) :- sub(W, single(P), T, _).

% No rule relates recursive types that differ.
equated([], [], _, Store, Store).
equated([_-S|Ours], [_-T|Theirs], W, Before, After) :-
    (   S == T
    ->  Then = Before
    ;   dangling(S, 0), dangling(T, 0)
    ->  flows(W, S, T, Before, Half), flows(W, T, S, Half, Then)
    ;   once(parts(S, Shape, Left)), parts(T, Shape, Right), equated(Left, Right, W, Before, Then)
    ),
    equated(Ours, Theirs, W, Then, After).

with_lower(W, S, Unknown, Before, After) :-
    cell_of(Unknown, Before, cell(Scope, bounds(Lowers, Uppers))),
    (   member(S, Lowers)
    ->  After = Before
    ;   with_cell(Unknown, cell(Scope, bounds([S|Lowers], Uppers)), Before, Then),
        findall(S-U, member(U, Uppers), Pairs),
        all_flow(Pairs, W, Then, After)
    ).

% An unknown below another hands its lower bounds on, and is not itself one of them.
with_upper(W, Unknown, T, Before, After) :-
    cell_of(Unknown, Before, cell(Scope, bounds(Lowers, Uppers))),
    (   member(T, Uppers)
    ->  After = Before
    ;   with_cell(Unknown, cell(Scope, bounds(Lowers, [T|Uppers])), Before, Then),
        findall(L-T, member(L, Lowers), Pairs),
        all_flow(Pairs, W, Then, After)
    ).

%! all_flow(+Pairs, +W, +Store, -After) is semidet.
all_flow([], _, Store, Store).
all_flow([S-T|Pairs], W, Before, After) :-
    flows(W, S, T, Before, Then), all_flow(Pairs, W, Then, After).
