% Subtyping reconstruction: taking the assumptions of cDOT apart, to a fixed point.
%
% Inversion applies to any record below an assumption's left side. The weakest such record says
% most: it merges the declarations of a label, and declares a missing label as loosely as can be.
% The fixed point can be large, and most goals need its first few pairs, so those are counted.
%
% Example: From the assumption {a: S} <: {a: T} follows S <: T.

:- module(inversion, []).
:- memo(all, record_parts(+, +, -)).
:- memo(all, joined(+, -, -, -, -)).
% A record of the declarations `parts` is below the type `left`, and `above` proves that this is
% below the atom to be inverted.
:- record(inversion(parts, left, above)).

inverted(W, Lower, Upper, Proof) :-
    inversion_site(W, Parts, Left, Atom, Above),
    inverts(W, inversion{parts: Parts, left: Left, above: Above}, Atom, Lower, Upper, Proof),
    informative(W, Lower, Upper), rank(inversion, Lower-Upper, Earlier), Count is Earlier + 1,
    within(inversions, Count).

inverted(W, S2, Join, Proof) :-
    joined(W, Parts, Left, S2, Above),
    once(record_parts(W, S2, _)),
    % Inversion applies again to each type above the bounds, and this is only one of them.
    doubt(inversion),
    claim(Above, _ <: typ(A, _, _)),
    lower_bounds(Parts, A, Bounds),
    world_known(W, Known),
    quietly(joined_supertype(plain(Known), Bounds, Join)),
    informative(W, S2, Join),
    rank(inversion, S2-Join, Earlier),
    Count is Earlier + 1,
    within(inversions, Count),
    invert_lower(W, inversion{parts: Parts, left: Left, above: Above}, Join, Proof).

joined_supertype(W, [First|Others], Join) :-
    (   Others == []
    ->  Join = First
    ;   joined_supertype(W, Others, Rest), join(W,  First, Rest, Join)
    ).

%! inverse(+W, +Pair, -Form, -Proof) is nondet.
%  For the near world (implied.pl): what one pair gives, where its left side declares the label.
inverse(W, Pair, Lower <: Upper, Proof) :-
    claim(Pair, Left <: Right), above(W, Right, Key, Atom, Rest),
    once(atom_of(Left, Key, Declared, _)), Declared \== Atom,
    trans(Pair, Rest, Above),
    limit(bounds_to_a_record, Depth), once(nearest_parts(W, Depth, Left, Parts)),
    inverts(W, inversion{parts: Parts, left: Left, above: Above}, Atom, Lower, Upper, Proof).

% One choice of record_parts/3, by way of a few bounds at most.
nearest_parts(W, Depth, T, Parts) :-
    (   T = and(Left, Right)
    ->  once(nearest_parts(W, Depth, Left, Some)),
        once(nearest_parts(W, Depth, Right, More)),
        append(Some, More, Parts)
    ;   T = sel(P, A)
    ->  Depth > 0,
        Less is Depth - 1,
        lower_bound(W, P, A, Lower, _),
        nearest_parts(W, Less, Lower, Parts)
    ;   ( T = fld(_, _) ; T = typ(_, _, _) ; T = mu(_) ), Parts = [T]
    ).

%! inversion_site(+W, -Parts, -Left, -Atom, -Above) is nondet.
%  A record of the declarations Parts is below Left, and Above shows Left <: Atom.
inversion_site(W, Parts, Left, Atom, Above) :-
    assumption(W, Left, Right, Assumed), record_parts(W, Left, Parts),
    above(W, Right, _, Atom, Rest), trans(Assumed, Rest, Above).

inverts(W, Inversion, fld(A, T2), T1, T2, Proof) :-
    Inversion = inversion{parts: Parts}, merged_record(Parts, fld(A, top), Record, fld(_, T1)),
    invert(W, Inversion, 'Fld-<:-Fld-Inv', Record, T1 <: T2, Proof).
inverts(W, Inversion, typ(A, _, T2), T1, T2, Proof) :-
    Inversion = inversion{parts: Parts},
    merged_record(Parts, typ(A, unchosen, top), Record, typ(_, _, T1)),
    invert(W, Inversion, 'Typ-<:-Typ-Inv2', Record, T1 <: T2, Proof).
inverts(W, Inversion, typ(A, S2, _), S2, S1, Proof) :-
    S2 \== bot, Inversion = inversion{parts: Parts}, lower_bounds(Parts, A, Bounds),
    (   Bounds == []
    ->  S1 = bot
    ;   member(S1, Bounds)
    ),
    invert_lower(W, Inversion, S1, Proof).
inverts(W, Inversion, bot, top, bot, Proof) :-
    Inversion = inversion{parts: Parts, above: Above},
    rule_step('Bot', bot <: fld(unused, bot), [], Any), trans(Above, Any, Anything),
    findall(Part, ( member(Part, Parts), Part \= fld(unused, _) ), Parts),
    OfField = inversion{above: Anything | Inversion},
    inverts(W, OfField, fld(unused, bot), _, _, Proof).

invert(W, inversion{left: Left, above: Above}, Rule, Record, Claim, Proof) :-
    sub(W, Record, Left, Below), trans(Below, Above, Premise),
    rule_step(Rule, Claim, [Premise], Proof).

invert_lower(W, Inversion, S1, Proof) :-
    Inversion = inversion{parts: Parts, above: Above}, claim(Above, _ <: typ(A, S2, _)),
    merged_record([typ(A, S1, top)|Parts], typ(A, S1, top), Record, _),
    invert(W, Inversion, 'Typ-<:-Typ-Inv1', Record, S2 <: S1, Proof).

lower_bounds(Parts, A, Bounds) :-
    findall(Lower, ( member(typ(A, Lower, _), Parts), Lower \== bot ), Found),
    distinct(Found, Bounds).

% Two lower bounds have no least type above them both, so each goal is tried as that type.
joined(W, Parts, Left, S2, Above) :-
    inversion_site(W, Parts, Left, typ(A, S2, _), Above), S2 \== bot,
    lower_bounds(Parts, A, Bounds), Bounds = [_, _|_],
    \+ ( member(Greatest, Bounds), all_below(W, Bounds, Greatest) ),
    world_known(W, Known),
    \+ ( member(Bound, Bounds), quietly(holds_plainly(Known, S2, Bound)) ).

all_below(W, Types, T) :- \+ ( member(S, Types), \+ sub(W, S, T, _) ).

has_other_ways(W) :- joined(W, _, _, _, _).

joined_gateway(W, T, S2, Proof) :-
    W = full(_, _), joined(W, Parts, Left, S2, Above),
    invert_lower(W, inversion{parts: Parts, left: Left, above: Above}, T, Proof).

%! joined_fact(+W, +P) is semidet.
%  The facts that a path gains in this way cannot be listed.
joined_fact(W, P) :- joined(W, _, _, S2, _), has(W, P, S2, _), doubt(inversion).

%! record_parts(+W, +Type, -Declarations) is nondet.
%  Fields, members and recursive types that are together below Type.
record_parts(W, T, Parts) :-
    (   T == top
    ->  Parts = []
    ;   ( T = fld(_, _) ; T = typ(_, _, _) ; T = mu(_) )
    ->  Parts = [T]
    ;   T = and(Left, Right)
    ->  record_parts(W, Left, Some),
        record_parts(W, Right, More),
        append(Some, More, Both),
        distinct(Both, Parts)
    ;   gateway(W, T, Lower, _), record_parts(W, Lower, Parts)
    ).

%! merged_record(+Parts, +Wanted, -Record, -Declaration) is det.
%  Record has each label once, and Declaration is its entry for the label of Wanted.
merged_record(Parts, Wanted, Record, Declaration) :-
    key(Wanted, Key), merged(Parts, Wanted, Declaration),
    findall(Other, ( member(Part, Parts), key(Part, Other), Other \== Key ), Keys),
    distinct(Keys, Others),
    findall(Entry, ( member(Other, Others), entry_for(Other, Parts, Entry) ), Entries),
    meet_all([Declaration|Entries], Record).

entry_for(recursive, Parts, mu(T)) :- member(mu(T), Parts).
entry_for(field(A), Parts, Entry) :- merged(Parts, fld(A, top), Entry).
entry_for(member(A), Parts, Entry) :- merged(Parts, typ(A, unchosen, top), Entry).

merged(Parts, fld(A, _), fld(A, T)) :-
    findall(S, member(fld(A, S), Parts), Types), meet_all(Types, T).
merged(Parts, typ(A, Chosen, _), typ(A, Lower, Upper)) :-
    findall(U, member(typ(A, _, U), Parts), Uppers),
    meet_all(Uppers, Upper),
    lower_bounds(Parts, A, Bounds),
    (   Chosen \== unchosen
    ->  Lower = Chosen
    ;   Bounds == []
    ->  Lower = bot
    ;   Bounds = [Only]
    ->  Lower = Only
    ;   Lower = top
    ).
