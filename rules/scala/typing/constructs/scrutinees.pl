% Whether a pattern can match its scrutinee at all. The compiler asks this of a type test only after
% erasure, so classes are compared, and a primitive one by its box.
%
% Example: No Option is a List, so `case _: List[?]` on one is an error; `case 0` is one too.

:- module(scrutinees, [may_be_instance/4, may_equal/5, has_own_equality/2]).
:- judgement(class_test(+, +, -)).
:- judgement(equality_test(+, +, +, -)).

%! may_be_instance(+Env, +Demand, +Scrutinee, +Tested) is semidet.
%  A value of the scrutinee's type may be tested for the other type (8.2), and passes the test if
%  the demand is `irrefutable`. It complains if not.
may_be_instance(env{context: G, manner: Manner}, Demand, S, T) :-
    (   Manner == trusting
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

is_untestable(T) :- member(T, [nothing, cls(none, 'scala.Null'), cls(none, 'scala.Singleton')]).

is_generic_tuple(G, T) :-
    derives(G, T, 'scala.*:'), \+ ( classes_of(G, T, [C]), has_flag(C, case) ).

% An intersection is erased to one of its parts, and so passes if any of them does.
erased_class(G, T, C) :- classes_of(G, T, Classes), once(( member(C, Classes), C \= gap(_) )).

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

are_related(C, D) :- ( member('scala.Any', [C, D]) ; subclass(C, D) ; subclass(D, C) ).

box('scala.Boolean', 'java.lang.Boolean').
box('scala.Byte', 'java.lang.Byte').
box('scala.Short', 'java.lang.Short').
box('scala.Char', 'java.lang.Character').
box('scala.Int', 'java.lang.Integer').
box('scala.Long', 'java.lang.Long').
box('scala.Float', 'java.lang.Float').
box('scala.Double', 'java.lang.Double').

%! may_equal(+Env, +Demand, +Core, +Type, +Scrutinee) is semidet.
%  The pattern is a literal or a path (8.1.6), and may be compared with the scrutinee (Reference,
%  "Multiversal Equality"). It complains if not.
may_equal(env{context: G, site: Site}, Demand, Core, T, S) :-
    (   Core = call(_, _, _, _)
    ->  violation('a pattern names a def or a var, where a stable identifier is needed'), fail
    ;   Demand == irrefutable, \+ sub(G, S, T, _)
    ->  violation('a pattern that not every {} matches needs `case`', [S]), fail
    ;   fact(equality(Site), Equality), without_singleton(G, T, Wide),
        once(equality_test(Equality, G, Wide-S, Outcome)),
        (   Outcome == possible
        ->  true
        ;   Outcome == impossible
        ->  violation('{} cannot be compared with {}', [Wide, S]), fail
        ;   undecided('a CanEqual that the compiler may make'), fail
        )
    ).

% Equality is `strict` by a language import, `declared` if a source names CanEqual, or `universal`.

'Numbers' @ equality_test(_, G, T-S, possible) :- is_number(G, T), is_number(G, S), !.

'Strict' @ equality_test(strict, _, _, unknown) :- !.

'Conforming' @ equality_test(_, G, T-S, possible) :-
    ( has_gap(S) ; sub(G, T, S, _) ; sub(G, S, T, _) ), !.

'Declared' @ equality_test(declared, _, _, unknown) :- !.

'Subclass' @ equality_test(_, G, T-S, possible) :-
    erased_class(G, S, C), ( C == 'scala.Any' ; derives(G, T, C) ), \+ has_own_equality(G, S), !.

'Own-Equality' @ equality_test(_, G, T-S, impossible) :-
    dealiased(G, S, U), class_type(U, C, _), erased_class(G, T, D), \+ are_related(C, D),
    \+ ( member(Class, [C, D]), has_mixed_equality(Class) ),
    \+ ( member(Shared, ['scala.Option', 'scala.collection.Seq']), subclass(C, Shared),
         subclass(D, Shared) ),
    ( has_own_equality(G, T) ; has_own_equality(G, S) ), !.

'Other' @ equality_test(_, _, _, unknown).

is_number(G, T) :- erased_class(G, T, C), box(C, _), C \== 'scala.Boolean'.

% These have a CanEqual with some other classes too.
has_mixed_equality(C) :- ( C == 'scala.Null' ; box(_, C) ; subclass(C, 'java.lang.Number') ).

%! has_own_equality(+G, +Type) is semidet.
%  The standard library has a CanEqual of the type with itself.
has_own_equality(G, T) :-
    (   erased_class(G, T, C), ( box(C, _) ; C == 'java.lang.String' )
    ;   member(Container, ['scala.Option', 'scala.collection.Seq']),
        base_type(G, T, Container, app(_, [Element])), has_own_equality(G, Element)
    ).
