% Which values may be compared, by `==` or by a pattern (Reference, "Multiversal Equality").
%
% Example: 1 == 1L is allowed, and `case 0` on a String is not.

:- module(equality, [may_lack_equality/4, may_equal/5]).
:- judgement(may_lack_equality(+, +, +, +)).
:- judgement(equality_test(+, +, +, -)).

%! may_lack_equality(+Env, +Left, +Right, +Constraints) is nondet.
%  `==` on values of these types needs a CanEqual, and the rules know of none.

% A number, a Boolean or a String is compared with its like.
'Predefined' @ may_lack_equality(env{context: G}, S, T, _) :-
    classes_of(G, S, [C]), classes_of(G, T, [D]), member(Side-Other, [C-D, D-C]),
    ( Side == 'java.lang.String', Other \== 'scala.Null' ; subclass(Side, 'scala.AnyVal') ),
    \+ subclass(Side, Other), \+ subclass(Other, Side), \+ ( is_number(C), is_number(D) ).

% A type that has a CanEqual with itself needs one with any other.
'Reflexive-Instance' @ may_lack_equality(Env, S, T, Constraints) :-
    Env = env{context: G}, compared_class(G, S, Left, C), compared_class(G, T, Right, D),
    \+ ( is_number(C), is_number(D) ),
    \+ below(G, Left, Right, Constraints, _), \+ below(G, Right, Left, Constraints, _),
    once((   member(Side, [Left, Right]),
             ( has_own_equality(G, Side) ; can_equal(Env, Side, Side, Constraints) )
         )),
    \+ can_equal(Env, Left, Right, Constraints).

% An instance that a class derives may ask for those of its type arguments.
'Derived-Instance' @ may_lack_equality(Env, S, T, Constraints) :-
    Env = env{context: G, site: Site}, fact(equality(Site), declared),
    are_unrelated(G, S-T, Constraints, Left-Right),
    scope_candidates(Env, values, [Left, Right], Constraints, Candidates),
    once(member(candidate{yields: 'scala.CanEqual'}, Candidates)),
    \+ can_equal(Env, Left, Right, Constraints).

% The standard library has instances for its collections of comparable elements.
'Collection' @ may_lack_equality(Env, S, T, Constraints) :-
    Env = env{context: G}, member(Side-Other, [S-T, T-S]),
    member(C, ['scala.collection.Set', 'scala.collection.Seq', 'scala.Option']),
    derives(G, Side, C), \+ derives(G, Other, C), are_unrelated(G, S-T, Constraints, _).

are_unrelated(G, S-T, Constraints, Left-Right) :-
    without_singleton(G, S, Left), without_singleton(G, T, Right),
    \+ below(G, Left, Right, Constraints, _), \+ below(G, Right, Left, Constraints, _),
    \+ ( classes_of(G, Left, [C]), classes_of(G, Right, [D]), is_number(C), is_number(D) ).

% Null, None and Nil have a CanEqual with each type that holds them.
compared_class(G, T, Wide, C) :-
    without_singleton(G, T, Wide), dealiased(G, Wide, Plain), class_type(Plain, C, _),
    C \== 'scala.Null', \+ ( has_flag(C, module), container(Container), subclass(C, Container) ).

can_equal(Env, S, T, Constraints) :-
    Goal = app(cls(none, 'scala.CanEqual'), [S, T]),
    quietly(sought(Env, Goal, [], Constraints, found(_, _, _, _))).

%! may_equal(+Env, +Demand, +Tree, +Type, +Scrutinee) is semidet.
%  The pattern is a literal or a path (8.1.6), and may be compared with the scrutinee.
%  It complains if not.
may_equal(env{context: G, site: Site}, Demand, Tree, T, S) :-
    (   Tree = call(_, _, _, _)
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

'Numbers' @ equality_test(_, G, T-S, possible) :-
    erased_class(G, T, C), is_number(C), erased_class(G, S, D), is_number(D), !.

'Strict' @ equality_test(strict, _, _, unknown) :- !.

'Conforming' @ equality_test(_, G, T-S, possible) :-
    ( has_gap(S) ; sub(G, T, S, _) ; sub(G, S, T, _) ), !.

'Declared' @ equality_test(declared, _, _, unknown) :- !.

'Subclass' @ equality_test(_, G, T-S, possible) :-
    erased_class(G, S, C), ( C == 'scala.Any' ; derives(G, T, C) ), \+ has_own_equality(G, S), !.

'Own-Equality' @ equality_test(_, G, T-S, impossible) :-
    dealiased(G, S, U), class_type(U, C, _), erased_class(G, T, D), \+ are_related(C, D),
    \+ ( member(Class, [C, D]), has_mixed_equality(Class) ),
    \+ ( container(Shared), subclass(C, Shared), subclass(D, Shared) ),
    ( has_own_equality(G, T) ; has_own_equality(G, S) ), !.

'Other' @ equality_test(_, _, _, unknown).

% These have a CanEqual with some other classes too.
has_mixed_equality(C) :- ( C == 'scala.Null' ; box(_, C) ; subclass(C, 'java.lang.Number') ).

% The standard library has a CanEqual of the type with itself.
has_own_equality(G, T) :-
    (   erased_class(G, T, C), ( box(C, _) ; C == 'java.lang.String' )
    ;   container(Container), base_type(G, T, Container, app(_, [Element])),
        has_own_equality(G, Element)
    ).

% Two of these may be compared if their elements may.
container('scala.Option').
container('scala.collection.Seq').

% Any two numbers may be compared.
is_number(C) :- ( box(C, _), C \== 'scala.Boolean' ; subclass(C, 'java.lang.Number') ).
