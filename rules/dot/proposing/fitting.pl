% When a value of one shape will do for another, by unification.
%
% Example: [name(List, _), member(E, none, Cat)] fits [name(List, _), member(E, none, X)] with X =
% Cat. An unknown takes the first shape that it meets, so a fit may be missed; the checker has the
% last word on those that are found.

:- module(fitting, [fits/2, within_bounds/1, early_bounds/1]).
:- logic_variables.

%! fits(?Have, ?Want) is nondet.
%  A value of the shape Have will do where Want is asked for, once unknowns are bound.
fits(Have, Want) :-
    (   var(Have)
    ->  unify_with_occurs_check(Have, Want)
    ;   var(Want)
    ->  unify_with_occurs_check(Want, Have)
    ;   Want = [_|_], Have = [_|_]
    ->  fits_each(Want, Have)
    ;   Want = any
    ->  true
    ;   Have = none
    ).

fits_each([], _).
fits_each([Wanted|Others], Have) :- once(offers(Have, Wanted)), fits_each(Others, Have).

% A refinement says more than its class's bound: under List <: {E}, E of List & {E <: Cat} is Cat.
offers(Atoms, Wanted) :- ( states(Atoms, Wanted) ; inherits(Atoms, Wanted) ).

states([Atom|Atoms], Wanted) :- ( atom_fits(Atom, Wanted) ; states(Atoms, Wanted) ).

inherits([Atom|Atoms], Wanted) :-
    ( Atom = name(_, [First|Above]), offers([First|Above], Wanted) ; inherits(Atoms, Wanted) ).

atom_fits(name(T, _), name(T, _)).
atom_fits(field(A, S), field(A, T)) :- fits(S, T).
atom_fits(member(A, L1, U1), member(A, L2, U2)) :- fits(U1, U2), lower_fits(L2, L1).
atom_fits(arrow(S1, T1), arrow(S2, T2)) :- fits(T1, T2), fits(S2, S1).
atom_fits(frame(Frame, Ours), frame(Frame, Theirs)) :- all_agree(Ours, Theirs).

% Bot is below an unknown whatever that is, so it must not fix it.
lower_fits(Lower, Other) :-
    (   Lower == none
    ->  true
    ;   fits(Lower, Other)
    ).

all_agree([], []).
all_agree([S|Ours], [T|Theirs]) :- fits(S, T), fits(T, S), all_agree(Ours, Theirs).

%! within_bounds(?Types) is semidet.
%  Each type argument lies between its bounds. An unknown that nothing fixed takes one of its
%  bounds.
within_bounds([]).
within_bounds([type(_, T, Lower, Upper)|Types]) :-
    lower_fits(Lower, T),
    (   Upper == any
    ->  true
    ;   fits(T, Upper)
    ),
    within_bounds(Types).

%! early_bounds(?Types) is nondet.
%  As within_bounds/1, but an unknown between different bounds is left open. A type argument that is
%  known already passes its bounds on to the arguments.
early_bounds([]).
early_bounds([Type|Types]) :-
    Type = type(_, T, Lower, Upper),
    (   var(T), Lower \== Upper
    ->  true
    ;   within_bounds([Type])
    ),
    early_bounds(Types).
