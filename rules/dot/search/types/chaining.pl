% Joining proofs with Trans and Sub, and taking intersections apart.
%
% Example: (S & T) & U <: S takes And1-<: twice, and Trans.

:- module(chaining, [trans/3, subsume/3, key/2, atom_of/4, projection/3, meet/3, meet_all/2]).
:- memo(all, filed_conjunct(+, index, -)).
:- memo(all, projection(+, index, proof)).

%! is_added(+Type) is semidet.
%  Type has a form that an extension adds.

:- hook(is_added/1).

%! trans(+First, +Second, -Proof) is semidet.
%  Joins proofs of S <: M and M <: T by Trans, unless one of them is reflexive.
trans(First, Second, Proof) :-
    claim(First, S <: Middle), claim(Second, _ <: T),
    (   S == Middle
    ->  Proof = Second
    ;   Middle == T
    ->  Proof = First
    ;   rule_step('Trans', S <: T, [First, Second], Proof)
    ).

%! subsume(+Typing, +Subtyping, -Proof) is semidet.
%  Joins proofs of Term : S and S <: T by Sub, unless S is T.
subsume(Typing, Subtyping, Proof) :-
    claim(Typing, Term : S), claim(Subtyping, _ <: T),
    (   S == T
    ->  Proof = Typing
    ;   rule_step('Sub', Term : T, [Typing, Subtyping], Proof)
    ).

%! key(+Atom, -Key) is semidet.
%  Key is the form of Atom, with its label. An atom is a type that is no intersection. Only atoms
%  with one key are compared.
key(top, top).
key(bot, bottom).
key(fld(A, _), field(A)).
key(typ(Label, _, _), member(A)) :-
    (   Label = bracketed(Plain, _)
    ->  A = Plain
    ;   A = Label
    ).
key(all(_, _), function).
key(mu(_), recursive).
key(sel(_, _), projection).
key(single(_), singleton).
key(T, added) :- is_added(T).

%! atom_of(+Type, ?Key, -Atom, -Proof) is nondet.
%  Proof shows Type <: Atom, by And1-<: and And2-<: alone.
atom_of(T, Key, Atom, Proof) :-
    (   T = and(_, _)
    ->  filed_conjunct(T, Key, Atom), Proof = lemma(T <: Atom, projection)
    ;   key(T, Key), Atom = T, Proof = lemma(T <: T, projection)
    ).

filed_conjunct(T, Key, Atom) :-
    conjuncts(T, [], Atoms), member(Atom, Atoms), key(Atom, Key), projection_exists(T, Atom).

conjuncts(T, Later, Atoms) :-
    (   T = and(S, U)
    ->  conjuncts(U, Later, Rest), conjuncts(S, Rest, Atoms)
    ;   Atoms = [T|Later]
    ).

projection_exists(T, Atom) :-
    (   has_rule('And1-<:'), has_rule('And2-<:'), has_rule('Trans')
    ->  true
    ;   projection(T, Atom, _)
    ).

expansion(projection, T <: Part, Proof) :- projection(T, Part, Proof).

%! projection(+Type, -Part, -Proof) is nondet.
%  Part is Type, or a half of an intersection in it, by And1-<: and And2-<:. All the projections of
%  one type share their first steps, so a wide record stays linear.
projection(T, Part, Proof) :- projections(T, by('Refl', T <: T, []), Part, Proof).

projections(T, Proof, T, Proof).
projections(and(S, T), Above, Part, Proof) :-
    ( Rule = 'And2-<:', Half = T ; Rule = 'And1-<:', Half = S ),
    rule_step(Rule, and(S, T) <: Half, [], Step), trans(Above, Step, Below),
    projections(Half, Below, Part, Proof).

%! meet(+S, +T, -Intersection) is det.
%  The intersection of S and T, without Top or a second copy of T.
meet(S, T, Both) :-
    (   T == top
    ->  Both = S
    ;   S == top
    ->  Both = T
    ;   conjunct(S, T)
    ->  Both = S
    ;   Both = and(S, T)
    ).

%! meet_all(+Types, -Intersection) is det.
%  The meet of all Types. A calculus without intersections keeps the first type, which loses the
%  others.
meet_all(Types, Intersection) :- meet_onto(Types, top, Intersection).

meet_onto([], Intersection, Intersection).
meet_onto([T|Types], Before, Intersection) :-
    meet(Before, T, Both),
    (   Both = and(_, _), \+ has_rule('<:-And')
    ->  doubt(avoidance), Next = Before
    ;   Next = Both
    ),
    meet_onto(Types, Next, Intersection).
