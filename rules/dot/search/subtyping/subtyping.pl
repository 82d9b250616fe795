% Subtyping without a guess for Trans.
%
% Split the right side into atoms. For each, either climb from the left side through
% intersections and upper bounds to an atom of the same form, or reach a gateway: a type that a
% lower bound or an assumption puts below the atom. W is a world (worlds.pl).
%
% Example: Under x: {A <: U}, y: {B >: U}, x.A climbs to U, which is a gateway to y.B.

:- module(subtyping, [sub/4, gateway/4, climbs/4, matches/4, above/5]).
:- memo(first, below(+, +, +, -)).
:- memo(first, climbs(+, +, +, -)).
:- memo(all, above(+, +, index, -, proof)).
:- hook(added_subtyping/4, added_form_subtyping/4, joined_gateway/4).

%! added_subtyping(+W, +S, +T, -Proof) is semidet.
%  S <: T holds with a rule of an extension.

%! added_form_subtyping(+W, +S, +T, -Proof) is semidet.
%  S <: T holds by a rule for a form of type that an extension adds.

%! joined_gateway(+W, +Type, -Lower, -Proof) is nondet.
%  A gateway that inversion or an extension gives, and that depends on the goal.

%! sub(+W, +S, +T, -Proof) is semidet.
%  Proof shows S <: T.
sub(W, S, T, Proof) :-
    (   S == T, has_rule('Refl')
    ->  Proof = by('Refl', S <: T, [])
    ;   T == top, has_rule('Top')
    ->  Proof = by('Top', S <: T, [])
    ;   S == bot, has_rule('Bot')
    ->  Proof = by('Bot', S <: T, [])
    ;   below(W, S, T, Proof)
    ).

below(W, S, T, Proof) :-
    (   T = and(Left, Right)
    ->  (   S = and(Near, Far), ( T == Near ; T == Far ), projection(S, T, Proof)
        ;   sub(W, S, Left, First),
            sub(W, S, Right, Second),
            rule_step('<:-And', S <: T, [First, Second], Proof)
        )
    ;   added_form_subtyping(W, S, T, Proof)
    ;   climbs(W, S, T, Proof)
    ;   gateway(W, T, Lower, Second), sub(W, S, Lower, First), trans(First, Second, Proof)
    ).
below(W, S, T, Proof) :- added_subtyping(W, S, T, Proof).

%! gateway(+W, +Atom, -Lower, -Proof) is nondet.
%  Lower is below Atom by a lower bound or an assumption.
gateway(W, sel(P, A), Lower, Proof) :- lower_bound(W, P, A, Lower, Proof).
% A bound relates its two ends even where the member is never named:
% under x: {A: Top..Bot}, every type is below every other.
gateway(W, T, Lower, Proof) :-
    assumption_towards(W, T, Lower, Upper, Assumed), climbs(W, Upper, T, Rest),
    trans(Assumed, Rest, Proof).
gateway(W, T, Lower, Proof) :- joined_gateway(W, T, Lower, Proof).

%! climbs(+W, +S, +Atom, -Proof) is semidet.
%  S <: Atom holds by way of the conjuncts and upper bounds of S alone.
climbs(W, S, T, Proof) :-
    key(T, Key), atom_of(S, Key, Atom, First), matches(W, Atom, T, Second),
    trans(First, Second, Proof).
climbs(_, S, T, Proof) :-
    atom_of(S, bottom, _, First), rule_step('Bot', bot <: T, [], Second),
    trans(First, Second, Proof).
climbs(W, S, T, Proof) :-
    atom_of(S, projection, sel(P, A), First), upper_bound(W, P, A, Upper, Second),
    climbs(W, Upper, T, Third), trans(Second, Third, Rest), trans(First, Rest, Proof).
climbs(_, _, mu(_), _) :- doubt(goal_needs_rec_i), fail.

%! matches(+W, +Atom, +Other, -Proof) is nondet.
%  Atom <: Other holds by the rule of their form. The two have one key.
matches(W, S, T, Proof) :-
    (   S == T
    ->  rule_step('Refl', S <: T, [], Proof)
    ;   matches_form(W, S, T, Proof)
    ).

matches_form(W, fld(A, S), fld(A, T), Proof) :-
    (   has_rule('Fld-I')
    ->  doubt(goal_needs_rec_i)
    ;   true
    ),
    sub(W, S, T, Inner), rule_step('Fld-<:-Fld', fld(A, S) <: fld(A, T), [Inner], Proof).
matches_form(W, typ(A, S1, T1), typ(B, S2, T2), Proof) :-
    sub(W, S2, S1, Lower), sub(W, T1, T2, Upper),
    rule_step('Typ-<:-Typ', typ(A, S1, T1) <: typ(B, S2, T2), [Lower, Upper], Proof).
matches_form(W, all(S1, Result1), all(S2, Result2), Proof) :-
    sub(W, S2, S1, Parameters),
    under_functions(W, all(S1, Result1), all(S2, Result2), G, X, Inner),
    open(Result1, X, T1), open(Result2, X, T2), sub(Inner, T1, T2, Results),
    binding_step('All-<:-All', G, all(S1, Result1) <: all(S2, Result2), [Parameters, Results],
        Proof).
% Nothing but replacing aliases relates two types of the other forms.
matches_form(W, mu(S), mu(T), Proof) :- alike(W, mu(S), mu(T), Proof).
matches_form(W, sel(P, A), sel(Q, A), Proof) :- alike(W, sel(P, A), sel(Q, A), Proof).
matches_form(W, single(P), single(Q), Proof) :- alike(W, single(P), single(Q), Proof).

%! above(+W, +S, ?Key, -Atom, -Proof) is nondet.
%  The atoms that climbing from S reaches, nearest first.
above(_, S, Key, Atom, Proof) :- atom_of(S, Key, Atom, Proof).
above(W, S, Key, Atom, Proof) :-
    above(W, S, _, sel(P, A), First), upper_bound(W, P, A, Upper, Second),
    atom_of(Upper, Key, Atom, Third), trans(Second, Third, Rest), trans(First, Rest, Proof).
