% The reduction of match types. A case is passed over only if it surely cannot match.
%
% Example: Fixed[Int] match { case String => Char; case Fixed[t] => t } reduces to Int.

:- module(match_types, [match_bound/4, disjoint/3, above/3]).
:- memo(first, disjoint(+, +, +)).
:- memo(first, trait_superclasses(+, -)).

'Match-Case' @ G |- match(X, Bound, [case(Variables, Pattern, Result)|Cases]) ~> T :-
    captures(G, X, Pattern, Variables, Pairs), all_substituted(Pairs, [Pattern, Result], [P, T]),
    G |- X <: P,
    with_wildcards(Variables, Pattern, Open), \+ disjoint(G, X, Open).

'Match-Next' @ G |- match(X, Bound, [case(Variables, Pattern, Result)|Cases]) ~> T :-
    with_wildcards(Variables, Pattern, P), disjoint(G, X, P), underivable(G, X, P),
    G |- match(X, Bound, Cases) ~> T.

'Compiler-Match-Bottom' @ G |- match(X, Bound, [case(Variables, Pattern, Result)|Cases]) ~> T :-
    with_wildcards(Variables, Pattern, P), captures_from_bottom(G, X, P), disjoint(G, X, P),
    G |- match(X, Bound, Cases) ~> T.

captures_from_bottom(G, Written, P) :-
    has_wildcard(P), dealiased(G, Written, X),
    (   ( X == nothing ; X == cls(none, 'scala.Null') )
    ->  true
    ;   class_type(P, C, Patterns),
        base_type(G, X, C, app(_, Arguments)),
        captures_from_argument(G, Arguments, Patterns)
    ).

captures_from_argument(G, [X|Xs], [P|Ps]) :-
    (   captures_from_bottom(G, X, P)
    ->  true
    ;   captures_from_argument(G, Xs, Ps)
    ).

has_wildcard(T) :-
    T = app(_, Arguments), member(A, Arguments),
    (   wildcard(A, _, _)
    ->  true
    ;   has_wildcard(A)
    ).

%! match_bound(+G, +Declared, +Cases, -Bound) is semidet.
%  Bound is the upper bound of a match type. Where none is declared, the compiler takes the union of
%  the results, unless one recurs.
match_bound(G, Declared, Cases, Bound) :-
    (   Declared \== undeclared
    ->  Bound = Declared
    ;   member(case(_, _, Result), Cases), applies_match(G, Result)
    ->  Bound = any
    ;   findall(U,
                (   member(case(Variables, _, Result), Cases),
                    findall(X-range(nothing, any), member(X, Variables), Pairs),
                    approximated(G, up, Pairs, Result, U)
                ),
                Results),
        join_all(Results, Bound)
    ).

applies_match(G, T) :-
    (   T = app(F, _),
        F \= cls(_, _),
        F \= bv(_),
        alias(G, F, lam(_, match(_, _, _)))
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), applies_match(G, Part)
    ).

% In a pattern, a tuple is its pairs.
unfolded_tuple(T, U) :-
    (   class_type(T, C, Elements),
        length(Elements, Count),
        Count > 0,
        is_tuple(C, Count)
    ->  as_pairs(Elements, U)
    ;   U = T
    ).

with_wildcards(Variables, Pattern, P) :-
    findall(X-some(nothing, any), member(X, Variables), Pairs), substituted(Pairs, Pattern, Open),
    (   Open = some(_, _)
    ->  P = any
    ;   P = Open
    ).

captures(G, X, Pattern, Variables, Pairs) :-
    capturing(G, X, Pattern, Variables, inv, concrete, Pairs),
    \+ ( member(Y, Variables), \+ member(Y-_, Pairs),
         depends_on_unread(gap('a pattern of a match type')) ).

% A subtype of an abstract type could have a narrower argument, so none is taken from one.
capturing(G, X, Pattern, Variables, Variance, Source, Pairs) :-
    (   member(Pattern, Variables)
    ->  (   Source == concrete
        ->  true
        ;   Variance == inv
        ),
        (   wildcard(X, L, H)
        ->  (   Variance == co
            ->  T = H
            ;   Variance == contra, T = L
            )
        ;   T = X
        ),
        Pairs = [Pattern-T]
    ;   \+ ( member(Y, Variables), mentions(Pattern, Y) )
    ->  Pairs = []
    ;   operation(Pattern, 'S', [Inner])
    ->  predecessor(G, X, Literal), capturing(G, Literal, Inner, Variables, inv, concrete, Pairs)
    ;   alias(G, Pattern, Meaning)
    ->  capturing(G, X, Meaning, Variables, Variance, Source, Pairs)
    ;   Pattern = refined(_, type(Name), bounds(Y, Y)), member(Y, Variables)
    ->  captured_member(G, X, Name, T), Pairs = [Y-T]
    ;   unfolded_tuple(Pattern, app(F, Patterns)), parameters(G, F, Parameters)
    ->  dealiased(G, X, Y),
        (   F = cls(_, C)
        ->  base_type(G, Y, C, B)
        ;   B = Y
        ),
        \+ ( F = cls(_, C), Y = or(Side, _), \+ base_type(G, Side, C, B) ),
        (   B = app(_, Arguments)
        ->  true
        ;   depends_on_unread(B), fail
        ),
        (   F \= cls(_, _)
        ->  B = app(Constructor, _),
            conforms(G, app(Constructor, Arguments), app(F, Arguments)),
            conforms(G, app(F, Arguments), app(Constructor, Arguments)),
            Inner = Source
        ;   Source == concrete, is_concrete(G, X)
        ->  Inner = concrete
        ;   Inner = widened
        ),
        capturing_all(Parameters, Arguments, Patterns, G, Variables, Inner, Pairs)
    ;   depends_on_unread(gap('a pattern of a match type')), fail
    ).

predecessor(G, X, Literal) :-
    (   dealiased(G, X, lit('scala.Int', Text)),
        fact(operation_result(predecessor, [lit('scala.Int', Text)]), Found), Found \== none
    ->  Literal = Found
    ;   depends_on_unread(gap('whether a type is the successor of a number')), fail
    ).

% If the scrutinee is no path, a member is captured only if it is an alias that does not use `this`.
captured_member(G, X, Name, T) :-
    dealiased(G, X, Holder), instance_of(Holder, Holder, Self), members(G, Self, type(Name), [_|_]),
    (   Self == Holder
    ->  T = sel(Self, Name)
    ;   bounded(G, sel(Self, Name), Lower, Upper), \+ depends_on_unread(Upper), Lower == Upper,
        (   mentions(Upper, Self)
        ->  What = 'a member that speaks of its owner, in the pattern of a match type',
            depends_on_unread(gap(What)), fail
        ;   T = Upper
        )
    ).

capturing_all([], [], [], _, _, _, []).
capturing_all([param(_, V, _, _)|Parameters], [X|Xs], [P|Ps], G, Variables, Source, Pairs) :-
    capturing(G, X, P, Variables, V, Source, First),
    capturing_all(Parameters, Xs, Ps, G, Variables, Source, Rest), append(First, Rest, Pairs).

is_concrete(G, T) :-
    dealiased(G, T, U),
    (   class_type(U, _, _)
    ->  true
    ;   ( U = and(A, B) ; U = or(A, B) )
    ->  is_concrete(G, A), is_concrete(G, B)
    ;   unrefined(U, Parent)
    ->  is_concrete(G, Parent)
    ;   is_path(U), bounded(G, U, _, H), is_concrete(G, H)
    ).

%! disjoint(+G, +S, +T) is semidet.
%  S and T provably have no value in common.
disjoint(G, S0, T0) :-
    compared_as(G, S0, S),
    compared_as(G, T0, T),
    measure_all([S, T], Depth, _),
    within(depth, Depth),
    (   ( depends_on_unread(S) ; depends_on_unread(T) ; S == T ; overlap(S, T) ; overlap(T, S) )
    ->  fail
    ;   is_constant_type(S), is_constant_type(T)
    ->  S \== T
    ;   is_constructor(G, S, Parameters), is_constructor(G, T, Others)
    ->  (   paired(Parameters, Others, _)
        ->  fresh_types([S, T], Parameters, Xs), disjoint(G, app(S, Xs), app(T, Xs))
        ;   true
        )
    ;   member(A-B, [S-T, T-S]), A = or(A1, A2)
    ->  disjoint(G, A1, B), disjoint(G, A2, B)
    ;   member(A-B, [S-T, T-S]), A = and(A1, A2)
    ->  ( disjoint(G, A1, B) ; disjoint(G, A2, B) )
    ;   member(A-B, [S-T, T-S]), above(G, A, H), \+ ( is_constant_type(A), above(G, B, _) )
    ->  (   is_constant_type(A), fact(enum_value(A), yes)
        ->  outside(G, H, B)
        ;   disjoint(G, H, B)
        )
    ;   ( S == nothing ; T == nothing )
    ->  true
    ;   member(A-B, [S-T, T-S]), is_constructor(G, A, _)
    ->  B \== anykind
    ;   class_type(S, C, _),
        class_type(T, D, _),
        ( disjoint_classes(C, D) ; disjoint_arguments(G, S, T) )
    ).

is_constructor(G, T, Parameters) :-
    ( T = lam(_, _) ; T = cls(_, _) ),
    parameters(G, T, Parameters),
    Parameters = [_|_].

overlap(any, _).
overlap(cls(none, 'scala.Singleton'), _).
overlap(cls(none, 'scala.Null'), cls(none, 'java.lang.Object')).
overlap(cls(none, 'scala.Null'), cls(none, 'scala.Matchable')).

compared_as(G, Written, T) :-
    (   wildcard(Written, _, H)
    ->  true
    ;   H = Written
    ),
    dealiased(G, H, U), unfolded_tuple(U, T).

%! above(+G, +Type, -Upper) is semidet.
%  Upper is the next supertype: the bound of a wildcard or of an abstract type, or the parent of a
%  refinement.
above(G, T, H) :-
    (   wildcard(T, _, U)
    ->  H = U
    ;   unrefined(T, Parent)
    ->  H = Parent
    ;   bounded(G, T, _, H)
    ).

is_constant_type(T) :-
    (   T = lit(_, _)
    ->  true
    ;   T = val(_), fact(enum_value(T), yes)
    ).

outside(G, T, Other) :-
    (   disjoint(G, T, Other)
    ->  true
    ;   class_type(Other, C, _), base_type(G, T, C, none)
    ).

disjoint_classes(C, D) :-
    unrelated(C, D), unrelated(D, C),
    (   ( has_flag(C, final) ; has_flag(D, final) )
    ->  true
    ;   superclass(C, Super),
        superclass(D, Other),
        unrelated(Super, Other),
        unrelated(Other, Super)
    ->  true
    ;   member(A-B, [C-D, D-C]),
        has_flag(A, sealed),
        fact(children(A), Children),
        \+ ( member(Child, Children), \+ disjoint_child(Child, B) )
    ).

% The class itself, or the classes that a trait extends.
superclass(C, Class) :-
    (   has_flag(C, trait)
    ->  trait_superclasses(C, Classes), member(Class, Classes)
    ;   Class = C
    ).

trait_superclasses(C, Classes) :-
    parents(C, Parents), classes_of(at([], []), Parents, Direct),
    findall(Class, ( member(D, Direct), D \= gap(_), superclass(D, Class) ), All),
    distinct(All, Classes).

disjoint_child(Child, D) :-
    (   Child = cls(_, C)
    ->  disjoint_classes(C, D)
    ;   Child \= gap(anonymous(_)), \+ depends_on_unread(Child),
        base_type(at([], []), Child, D, none)
    ).

unrelated(C, D) :-
    C \== D, parents(C, Parents), base_type(at([], []), Parents, D, B),
    (   B == none
    ->  true
    ;   depends_on_unread(B), fail
    ).

% An argument separates two instances if it is invariant, or covariant and the type of a field.
disjoint_arguments(G, S, T) :-
    member(A-B, [S-T, T-S]), class_type(B, Class, _), shared_class(G, Class, A, C), C \= gap(_),
    base_type(G, A, C, app(_, As)), base_type(G, B, C, app(_, Bs)),
    class_parameters(C, Parameters), paired(Parameters, As, Left), paired(Parameters, Bs, Right),
    member(param(X, V, _, _), Parameters), member(X-A1, Left), member(X-B1, Right),
    ( V == inv ; C == 'scala.*:' ; V == co, fact(field_types(C), Fields), member(X, Fields) ),
    disjoint(G, A1, B1).
