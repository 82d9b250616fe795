% Whether a pattern can match its scrutinee at all. The compiler asks this of a type test only after
% erasure, so classes are compared, and a primitive one by its box.
%
% Example: No Option is a List, so `case _: List[?]` on one is an error.

:- module(scrutinees, [may_be_instance/4, is_untestable/1, erased_class/3, are_related/2, box/2]).
:- judgement(class_test(+, +, -)).

%! may_be_instance(+Env, +Demand, +Scrutinee, +Tested) is semidet.
%  A value of the scrutinee's type may be tested for the other type (8.2), and passes the test if
%  the demand is `irrefutable`. It complains if not.
may_be_instance(env{context: G, mode: Mode}, Demand, S, T) :-
    (   Mode == assume_well_typed
    ->  true
    ;   dealiased(G, T, U), is_untestable(U)
    ->  violation('no value can be tested for {}', [U]), fail
    ;   dealiased(G, S, cls(none, C)), box(C, _), \+ derives(G, T, C)
    ->  (   Demand == refutable, dealiased(G, T, U), ( U == any ; class_type(U, _, _) )
        ->  violation('a value of {} is tested for no other class', [S])
        ;   undecided('whether a value of the scrutinee may pass a type test')
        ),
        fail
    ;   \+ has_gap(T), sub(G, S, T, _)
    ->  true
    ;   Demand == irrefutable
    ->  (   classes_of(G, T, [D]), D \= gap(_), \+ derives(G, S, D), \+ is_generic_tuple(G, S)
        ->  violation('a pattern that not every {} matches needs `case`', [S])
        ;   undecided('whether a pattern matches every value')
        ),
        fail
    ;   \+ has_gap(T), sub(G, T, S, _)
    ->  true
    ;   has_gap(S)
    ->  true
    ;   erased_class(G, S, C), erased_class(G, T, D), once(class_test(C, D, Outcome)),
        ( Outcome == possible ; Outcome == impossible, is_a_class(G, S), is_a_class(G, T) )
    ->  (   Outcome == possible
        ->  true
        ;   violation('no {} is a {}, so this case cannot match', [S, cls(none, D)]), fail
        )
    ;   undecided('whether a value of the scrutinee may pass a type test'), fail
    ).

is_a_class(G, T) :- dealiased(G, T, U), class_type(U, _, _).

%! is_untestable(+Type) is semidet.
%  There is no test for the type at run time.
is_untestable(T) :- member(T, [nothing, cls(none, 'scala.Null'), cls(none, 'scala.Singleton')]).

is_generic_tuple(G, T) :-
    derives(G, T, 'scala.*:'), \+ ( classes_of(G, T, [C]), has_flag(C, case) ).

%! erased_class(+G, +Type, -Class) is semidet.
%  The class that is left of the type at run time. An intersection is erased to one of its parts.
erased_class(G, T, C) :- classes_of(G, T, Classes), once(( member(C, Classes), C \= gap(_) )).

% 8.2, Type Patterns, on the classes that are left after 3.8, Type Erasure.
'Related' @ class_test(C, D, possible) :- are_related(C, D), !.

% Arrays, value classes and `*:` are erased to other classes.
'Erased-Otherwise' @ class_test(C, D, unknown) :-
    member(Class, [C, D]),
    (   member(Class, ['scala.Array', 'scala.*:', 'scala.Null', 'scala.Unit'])
    ;   subclass(Class, 'scala.AnyVal'), \+ box(Class, _)
    ),
    !.

'Primitive-Bound' @ class_test(C, _, unknown) :- box(C, _), !.

'Primitive-Pattern' @ class_test(C, D, Outcome) :- box(D, Box), !, class_test(C, Box, Outcome).

'Unrelated' @ class_test(C, D, impossible) :-
    (   has_flag(C, final)
    ;   has_flag(D, final)
    ;   \+ has_flag(C, trait), \+ has_flag(D, trait)
    ),
    !.

'Trait' @ class_test(_, _, possible).

%! are_related(+Class, +Other) is nondet.
%  One of the two classes extends the other.
are_related(C, D) :- ( member('scala.Any', [C, D]) ; subclass(C, D) ; subclass(D, C) ).

%! box(?Primitive, ?Box) is nondet.
%  The class of Java that holds a value of the primitive class.
box('scala.Boolean', 'java.lang.Boolean').
box('scala.Byte', 'java.lang.Byte').
box('scala.Short', 'java.lang.Short').
box('scala.Char', 'java.lang.Character').
box('scala.Int', 'java.lang.Integer').
box('scala.Long', 'java.lang.Long').
box('scala.Float', 'java.lang.Float').
box('scala.Double', 'java.lang.Double').
