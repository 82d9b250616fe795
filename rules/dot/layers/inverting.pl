% The search for what cDOT adds to the layers. Invertible subtyping guesses nothing, and on either
% side it replaces a path only by the one that it points at.
%
% Example: Under y: x.type, y.A <: x.A becomes x.A <: x.A.

:- module(inverting, []).
:- memo(first, inverts(+, +, +, -)).

introduction_premises(_, 'intro-pq', P, single(P), 'Sngl-Self-##', [Known]) :-
    path(P), once(eliminates('elim-2', P, _, Known)).

replaced_type(_, P, single(P), Proof) :-
    path(P),
    once(eliminates('elim-2', P, _, Known)),
    layer_step('Sngl-Self-##', 'intro-pq', P : single(P), [Known], Proof).

further_layer(G, 'invertible-subtyping', S <: T, Proof) :-
    (   inverts(G, S, T, Found)
    ->  Proof = Found
    ;   non_inert_binding(G, _, _, _), doubt(layers), fail
    ).

inverts(G, S, T, at(G, Proof)) :-
    inversion_premises(G, S, T, Rule, Premises),
    layer_step(Rule, 'invertible-subtyping', S <: T, Premises, Proof).

inversion_premises(_, _, top, 'Top-<:##', []).
inversion_premises(_, bot, _, 'Bot-<:##', []).
inversion_premises(_, T, T, 'Refl-<:##', []).
inversion_premises(G, S, and(T, U), '<:-And-<:##', [Left, Right]) :-
    inverts(G, S, T, Left), inverts(G, S, U, Right).
inversion_premises(G, and(S, _), U, 'And1-<:##', [Known]) :-
    inverts(G, S, U, Known).
inversion_premises(G, and(_, T), U, 'And2-<:##', [Known]) :-
    inverts(G, T, U, Known).
inversion_premises(G, fld(A, T), fld(A, U), 'Fld-<:##', [Known]) :-
    inverts(G, T, U, Known).
inversion_premises(G, typ(A, S1, T1), typ(A, S2, T2), 'Typ-<:##', [Lower, Upper]) :-
    in_layer(G, tight, S2 <: S1, Lower), in_layer(G, tight, T1 <: T2, Upper).
inversion_premises(G, all(S1, Result1), all(S2, Result2), 'All-<:##', [Parameters, Results]) :-
    in_layer(G, tight, S2 <: S1, Parameters),
    extend(G, S2, X, Extended),
    open(Result1, X, T1),
    open(Result2, X, T2),
    sub(full(Extended, Extended), T1, T2, Results).
inversion_premises(G, S, sel(P, A), '<:-Sel-<:##', [Bound, Known]) :-
    eliminates('elim-3', P, typ(A, T, T), Bound), inverts(G, S, T, Known).
inversion_premises(G, sel(P, A), U, 'Sel-<:-<:##', [Bound, Known]) :-
    eliminates('elim-3', P, typ(A, T, T), Bound), inverts(G, T, U, Known).
inversion_premises(G, S, T, 'Sngl-qp-Left-<:##', [Pointing, Typeable, Known]) :-
    followed(S, Next, Pointing, Typeable), inverts(G, Next, T, Known).
inversion_premises(G, S, T, 'Sngl-qp-Right-<:##', [Pointing, Typeable, Known]) :-
    followed(T, Next, Pointing, Typeable), inverts(G, S, Next, Known).

followed(T, Next, Pointing, Typeable) :-
    subterm(T, P),
    path(P),
    eliminates('elim-3', P, single(Q), Pointing),
    path_length(Q, Length),
    within(paths, Length),
    once(eliminates('elim-3', Q, _, Typeable)),
    replaces(P, Q, T, Next).
