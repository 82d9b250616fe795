% The near world: each assumption about a type member is one more bound of that member.
%
% Example: a match binds y: {A = y.B} & x.type, where x: {A = S}. Then y.B gains the bounds S..S.
% Such bounds are found once, as their variable is bound, and are looked up by the member. That is
% enough for most GADT programs. It may miss a derivation, and the full world comes after it.
%
% near(Base, Enclosing, Added) has the bounds of the context Base, and the list Added of later ones,
% each implied(Member, Side, Bound, Proof).

:- module(implied, [implied_bound/5, nearer/3]).
:- interned(near/3, implied/4, added/2).
:- memo(all, base_bound(+, index, -, -, proof)).
:- memo(all, base_link(+, index, -, -, proof)).
:- memo(all, known_lower(+, +, -, proof)).
:- hook(inverse/4).

%! inverse(+W, +Pair, ?Claim, -Proof) is nondet.
%  Claim follows by inversion from the subtyping that Pair proves.

world(near, G, near(G, G, none)) :- doubt(assumptions).

world_known(near(Base, _, _), Base).

world_context(near(_, Enclosing, _), Enclosing).

style(near(_, _, _), modest).

prepared(near(G, _, _)) :- base_bound(G, _, _, _, _).

%! implies_no_bounds(+W, +Claim) is semidet.
%  A subtyping adds no bounds, so with none in the context it is left to the full world at once.
implies_no_bounds(near(G, _, _), _ <: _) :- \+ base_bound(G, _, _, _, _).

%! implied_bound(+W, +Member, +Side, -Bound, -Proof) is nondet.
%  An assumption of the near world gives the projection Member this bound.
implied_bound(W, sel(P, A), Side, Bound, Proof) :-
    W = near(Base, _, Added),
    (   ( Q = P ; furthest(W, P, Q, _), Q \== P ), base_bound(Base, sel(Q, A), Side, Bound, Known)
    ;   added_bound(Added, implied(sel(Q, A), Side, Bound, Known))
    ),
    (   P == Q
    ->  Proof = Known
    ;   Side == upper
    ->  alike(W, sel(P, A), sel(Q, A), Alias), trans(Alias, Known, Proof)
    ;   alike(W, sel(Q, A), sel(P, A), Alias), trans(Known, Alias, Proof)
    ).

added_bound(added(First, Rest), Bound) :- ( Bound = First ; added_bound(Rest, Bound) ).

base_bound(G, Member, Side, Bound, Proof) :-
    surveyed(plain(G), G, X), explored(plain(G), X, P), bound_pair(plain(G), P, _, _, Pair),
    as_bound(Pair, implied(Member, Side, Bound, Proof)).

link(near(Base, _, _), Name, End, Far, Route) :- base_link(Base, Name, End, Far, Route).

base_link(G, Name, End, Far, Route) :- alias_in(plain(G), G, Name, End, Far, Route).

as_bound(Pair, implied(Lower, upper, Upper, Pair)) :-
    claim(Pair, Lower <: Upper), Lower = sel(_, _).
as_bound(Pair, implied(Member, lower, Lower, Proof)) :-
    claim(Pair, Lower <: Upper), atom_of(Upper, projection, Member, Part), Member \== Lower,
    trans(Pair, Part, Proof).

%! nearer(+W, +Variable, -Inner) is det.
%  Inner is the near world W with the bounds that the new Variable implies.
nearer(W, X, Inner) :-
    X = var(G),
    G = bind(_, _, T),
    findall(Pair, ( may_bound_or_alias(T), explored(W, X, P), bound_pair(W, P, _, _, Pair) ),
        Pairs),
    with_pairs(Pairs, G, W, Wider),
    (   Pairs == []
    ->  Inner = W
    ;   limit(inversion_rounds, Rounds), with_inverses(Pairs, Rounds, G, Wider, Inner)
    ).

with_pairs([], _, W, W).
with_pairs([Pair|Pairs], G, W, Inner) :-
    W = near(Base, _, Added),
    claim(Pair, Lower <: Upper),
    findall(Bound, ( \+ quietly(sub(W, Lower, Upper, _)), as_bound(Pair, Bound) ), Bounds),
    (   Bounds == []
    ->  Wider = W
    ;   with_bounds(Bounds, Added, More), Wider = near(Base, G, More)
    ),
    with_pairs(Pairs, G, Wider, Inner).

with_bounds([], Added, Added).
with_bounds([Bound|Bounds], Added, More) :- with_bounds(Bounds, added(Bound, Added), More).

% A record that is below another by way of a member is taken apart, as often as records nest.
with_inverses(Pairs, Rounds, G, W, Inner) :-
    findall(Inverse,
            (   Rounds > 0,
                has_inversion,
                member(Pair, Pairs),
                widest(W, Pair, Whole),
                inverse(W, Whole, Lower <: Upper, Inverse),
                \+ quietly(sub(W, Lower, Upper, _))
            ),
            Found),
    (   Found == []
    ->  Inner = W
    ;   with_pairs(Found, G, W, Wider),
        Less is Rounds - 1,
        with_inverses(Found, Less, G, Wider, Inner)
    ).

has_inversion :- has_rule('Typ-<:-Typ-Inv2').

widest(W, Pair, Whole) :-
    claim(Pair, Lower <: _), known_lower(W, Lower, Record, Below), Record \= sel(_, _),
    trans(Below, Pair, Whole).

known_lower(_, T, T, by('Refl', T <: T, [])).
known_lower(W, T, Lower, Proof) :-
    known_lower(W, T, sel(P, A), Above), lower_bound(W, P, A, Lower, Below),
    trans(Below, Above, Proof).
