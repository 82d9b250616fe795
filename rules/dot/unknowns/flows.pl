% What a subtyping asks of the unknowns in it.
%
% Example: List[Cat] flows into List[?] if Cat flows into the unknown, which so gains a lower bound.
% Each lower bound of an unknown flows into each upper one. A lower bound may be a path, typed(P),
% since a path has more types than its declaration has supertypes.

:- module(flows, [asks_of//3, flows//3, all_flow//2]).

%! asks_of(+W, +Source, +Type)// is det.
%  As flows//3, but what cannot flow adds nothing; the checker will say what is wrong with it.
asks_of(W, Source, T) -->
    (   flows(W, Source, T)
    ->  []
    ;   []
    ).

%! flows(+W, +Source, +Type)// is semidet.
%  Source, a type or typed(Path), can be below Type. Their unknowns gain the bounds that this needs.
flows(W, S, T) -->
    (   ( S == T ; T == top ; S == bot )
    ->  []
    ;   S = typed(P)
    ->  path_flows(W, P, T)
    ;   { \+ has_unknown(S), \+ has_unknown(T), sub(W, S, T, _) }
    ->  []
    ;   S = hole(_, _), cell(S, cell(_, fixed(U)))
    ->  flows(W, U, T)
    ;   T = hole(_, _), cell(T, cell(_, fixed(U)))
    ->  flows(W, S, U)
    ;   S = hole(_, _)
    ->  with_upper(W, S, T)
    ;   T = hole(_, _)
    ->  with_lower(W, S, T)
    ;   T = and(Left, Right)
    ->  flows(W, S, Left), flows(W, S, Right)
    ;   once(atom_flows(W, S, T))
    ).

path_flows(W, P, T) -->
    (   { source(W, P, S, _), has_unknown(S), S \= mu(_) }, flows(W, S, T)
    ->  []
    ;   { \+ has_unknown(T), has(W, P, T, _) }
    ->  []
    ;   T = hole(_, _), cell(T, cell(_, State))
    ->  (   State = fixed(U)
        ->  flows(W, typed(P), U)
        ;   with_lower(W, typed(P), T)
        )
    ;   T = and(Left, Right)
    ->  flows(W, typed(P), Left), flows(W, typed(P), Right)
    ;   T = mu(Body)
    ->  { open(Body, P, U) }, flows(W, typed(P), U)
    ;   once(path_flows_to_atom(W, P, T))
    ).

path_flows_to_atom(W, P, fld(A, T)) -->
    { path(get(P, A)), typeable(W, get(P, A), _) }, flows(W, typed(get(P, A)), T).
path_flows_to_atom(W, P, T) --> { key(T, Key), fact(W, P, Key, Atom, _) }, flows(W, Atom, T).
path_flows_to_atom(W, P, sel(Q, A)) -->
    { lower_bound(W, Q, A, Lower, _), has_unknown(Lower) }, flows(W, typed(P), Lower).

atom_flows(W, S, T) --> { key(T, Key), above(W, S, Key, Atom, _) }, parts_flow(W, Atom, T).
atom_flows(W, S, T) -->
    { Whole = S ; above(W, S, projection, sel(P, A), _), upper_bound(W, P, A, Whole, _) },
    { conjunct(Whole, Part) }, ( Part = hole(_, _) ; Part == bot ), flows(W, Part, T).
atom_flows(W, S, sel(P, A)) -->
    { lower_bound(W, P, A, Lower, _), ( has_unknown(Lower) ; has_unknown(S) ) },
    Lower \== sel(P, A), flows(W, S, Lower).

parts_flow(W, fld(_, S), fld(_, T)) --> flows(W, S, T).
parts_flow(W, typ(_, L1, U1), typ(_, L2, U2)) --> flows(W, U1, U2), flows(W, L2, L1).
parts_flow(W, all(S1, Result1), all(S2, Result2)) -->
    flows(W, S2, S1),
    { shortest_context(W, all(S1, Result1), all(S2, Result2), G),
      extend(G, S2, X, _), open(Result1, X, T1), open(Result2, X, T2) },
    flows(W, T1, T2).
parts_flow(W, mu(S), mu(T)) --> equated([0-S], [0-T], W).
parts_flow(W, sel(P, A), T) --> { sub(W, sel(P, A), T, _) }.
parts_flow(W, single(P), T) --> { sub(W, single(P), T, _) }.

% No rule relates recursive types that differ.
equated([], [], _) --> [].
equated([_-S|Ours], [_-T|Theirs], W) -->
    (   S == T
    ->  []
    ;   { dangling(S, 0), dangling(T, 0) }
    ->  flows(W, S, T), flows(W, T, S)
    ;   { once(parts(S, Shape, Left)), parts(T, Shape, Right) }, equated(Left, Right, W)
    ),
    equated(Ours, Theirs, W).

with_lower(W, S, Unknown) -->
    cell(Unknown, cell(Scope, bounds(Lowers, Uppers))),
    (   { member(S, Lowers) }
    ->  []
    ;   with_cell(Unknown, cell(Scope, bounds([S|Lowers], Uppers))),
        { findall(S-U, member(U, Uppers), Pairs) },
        all_flow(Pairs, W)
    ).

% An unknown below another hands its lower bounds on, and is not itself one of them.
with_upper(W, Unknown, T) -->
    cell(Unknown, cell(Scope, bounds(Lowers, Uppers))),
    (   { member(T, Uppers) }
    ->  []
    ;   with_cell(Unknown, cell(Scope, bounds(Lowers, [T|Uppers]))),
        { findall(L-T, member(L, Lowers), Pairs) },
        all_flow(Pairs, W)
    ).

%! all_flow(+Pairs, +W)// is semidet.
%  In each pair Source-Type, the source flows into the type.
all_flow([], _) --> [].
all_flow([S-T|Pairs], W) --> flows(W, S, T), all_flow(Pairs, W).
