% Base type: the instance of a class that a type extends, or `none`.
%
% Example: The base type of List[Cat] for Seq is Seq[Cat].

:- module(base_type, [
    base_type/4, parents/2, derives/3, is_instance/1, unrefined/2, merged/4, intersected/2,
    as_argument/3, capture/3, parents_towards/3
]).
:- memo(first, base_found(+, +, +, -)).
:- memo(first, names_as_parent(+, +)).
:- public(base_type/4).
:- hook(parents_leading_to/4).

'Base-Own' @ G |- base(T, C, T) :-
    class_type(T, C, _).

'Base-Parents' @ G |- base(T, C, B) :-
    class_type(T, D, _), D \== C, parents_towards(D, class(C), Parents),
    G |- base(Parents, C, Declared),
    G |- inherited(Declared, T, B).

'Base-And' @ G |- base(and(S, T), C, B) :-
    G |- base(S, C, B1),
    G |- base(T, C, B2),
    common_subtype(G, B1, B2, B).

'Base-Or' @ G |- base(or(S, T), C, B) :-
    G |- base(S, C, B1),
    G |- base(T, C, B2),
    common_supertype(B1, B2, B).

'Base-Refined' @ G |- base(T, C, B) :-
    unrefined(T, Parent),
    G |- base(Parent, C, B).

'Base-Path' @ G |- base(P, C, B) :-
    is_path(P), bounded(G, P, _, T),
    G |- base(T, C, Open),
    capture(P, Open, B).

'Base-Upper' @ G |- base(T, C, B) :-
    \+ is_path(T), bounded(G, T, _, H),
    G |- base(H, C, B).

'Base-Gap' @ G |- base(gap(Why), C, gap(Why)).

%! base_type(+G, +Type, +Class, -Base) is det.
%  Base is the instance of Class that Type extends, or `none`, or a gap where that cannot be told.
base_type(G, T, C, B) :-
    (   base_found(G, T, C, Found)
    ->  B = Found
    ;   B = none
    ).

base_found(G, T, C, B) :-
    measure(T, Depth, _),
    (   \+ within(depth, Depth)
    ->  B = gap('a type that keeps growing')
    ;   rule(direct, _, G |- base(T, C, Found), _),
        Found \== none
    ->  B = Found
    ;   B = none
    ).

premise(direct, G |- base(T, C, B), computed) :- base_type(G, T, C, B).

%! parents(+Class, -Parents) is semidet.
%  Parents is the intersection of the types that Class is declared to extend.
parents(C, All) :- fact(class(C), class(_, Parents, _, _)), meet_all(Parents, All).

%! parents_towards(+Class, +Sought, -Parents) is semidet.
%  The intersection of the parents of Class, perhaps without those that cannot lead to what is
%  sought: class(Ancestor), or the key of a member.
parents_towards(C, Sought, All) :-
    fact(class(C), class(_, Parents, _, _)),
    (   parents_leading_to(C, Sought, Parents, Leading)
    ->  meet_all(Leading, All)
    ;   meet_all(Parents, All)
    ).

%! parents_leading_to(+Class, +Sought, +Parents, -Leading) is semidet.
%  Inference knows that none of the other Parents has what is sought.

%! derives(+G, +Type, +Class) is semidet.
%  Type is known to extend Class.
derives(G, T, C) :- base_type(G, T, C, B), is_instance(B).

%! is_instance(+Base) is semidet.
%  A base type is, or has in an intersection, a class type: it is neither `none` nor only a gap.
is_instance(B) :-
    (   B = and(S, T)
    ->  (   is_instance(S)
        ->  true
        ;   is_instance(T)
        )
    ;   class_type(B, _, _)
    ).

%! unrefined(+Type, ?Parent) is semidet.
%  Type is a refinement or a recursive type over Parent.
unrefined(refined(Parent, _, _), Parent).
unrefined(rec(_, Body), Body).

% Two instances of a class are one, with each argument merged by its variance.
common_subtype(G, S, T, B) :-
    (   S == none
    ->  B = T
    ;   ( T == none ; S == T )
    ->  B = S
    ;   merged(G, S, T, Both)
    ->  B = Both
    ;   B = and(S, T)
    ).

%! merged(+G, +S, +T, -Both) is semidet.
%  Both is one instance for S & T, two applications of one constructor. Each argument is merged by
%  its variance.
merged(G, app(F, As), app(F, Bs), app(F, Cs)) :-
    parameters(G, F, Parameters), merged_arguments(Parameters, As, Bs, G, Cs).

merged_arguments([], [], [], _, []).
merged_arguments([param(_, V, _, _)|Parameters], [A0|As], [B0|Bs], G, [C|Cs]) :-
    as_argument(V, A0, A), as_argument(V, B0, B),
    (   A == B
    ->  C = A
    ;   wildcard(A, L1, H1), wildcard(B, L2, H2)
    ->  join(L1, L2, L), meet(H1, H2, H), C = wild(L, H)
    ;   ( wildcard(A, _, _) ; wildcard(B, _, _) )
    ->  fail
    ;   V == co
    ->  narrowest(A, B, C)
    ;   V == contra
    ->  join(A, B, C)
    ;   conforms(G, A, B), conforms(G, B, A), C = A
    ),
    merged_arguments(Parameters, As, Bs, G, Cs).

% The intersection, without a part that another extends: Seq[A] & List[A] is just List[A].
narrowest(S, T, U) :-
    findall(Part, intersected(and(S, T), Part), All), distinct(All, Parts),
    findall(Part,
            (   member(Part, Parts),
                \+ (   member(Other, Parts),
                       names_as_parent(Other, Part),
                       \+ names_as_parent(Part, Other)
                   )
            ),
            Kept),
    meet_all(Kept, U).

%! intersected(+Type, -Part) is nondet.
%  Part is a conjunct of Type, or Type itself if that is no intersection.
intersected(T, Part) :-
    (   T = and(A, B)
    ->  ( intersected(A, Part) ; intersected(B, Part) )
    ;   Part = T
    ).

% This goes by the parents alone: asking for a base type here would lead in a circle.
names_as_parent(S, T) :-
    (   S = cls(none, C),
        T = cls(none, _),
        class_parameters(C, Formal),
        Formal \== []
    ->  variables_of(Formal, Xs), names_as_parent(app(S, Xs), app(T, Xs))
    ;   ( S = cls(none, C), As = [] ; S = app(cls(none, C), As) ),
        class_type(T, D, _),
        C \== D,
        measure(S, Depth, _),
        limit(depth_of_a_parent, Most), Depth < Most,
        \+ ( member(A, As), wildcard(A, _, _) ),
        fact(class(C), class(Parameters, Parents, _, _)),
        paired(Parameters, As, Pairs),
        member(Declared, Parents),
        substituted(Pairs, Declared, Parent),
        ( Parent == T ; names_as_parent(Parent, T) )
    ).

common_supertype(S, T, B) :-
    (   ( S == none ; T == none )
    ->  B = none
    ;   S = app(F, As),
        T = app(F, Bs),
        F = cls(_, C),
        class_parameters(C, Parameters),
        joined_arguments(Parameters, As, Bs, Cs)
    ->  B = app(F, Cs)
    ;   join(S, T, B)
    ).

joined_arguments([], [], [], []).
joined_arguments([param(_, V, _, _)|Parameters], [A|As], [B|Bs], [C|Cs]) :-
    \+ wildcard(A, _, _), \+ wildcard(B, _, _),
    (   A == B
    ->  C = A
    ;   V == co
    ->  join(A, B, C)
    ;   V == contra
    ->  meet(A, B, C)
    ;   meet(A, B, L), join(A, B, H), C = wild(L, H)
    ),
    joined_arguments(Parameters, As, Bs, Cs).

%! as_argument(+Variance, +Written, -Type) is det.
%  Type is what Written means as an argument for a parameter with Variance. `_` is the existential
%  of Scala 2, which a parameter with variance turns into one bound.
as_argument(Variance, Written, T) :-
    (   Written = some(L, H)
    ->  (   Variance == co
        ->  T = H
        ;   Variance == contra
        ->  T = L
        ;   T = wild(L, H)
        )
    ;   T = Written
    ).

%! capture(+Path, +Type, -Captured) is det.
%  Captured is Type, a base type of Path, with a type variable for each wildcard. A path has one
%  type for each wildcard of its class, though nobody knows which.
capture(Path, T, Captured) :-
    (   T = app(cls(Prefix, C), Arguments),
        member(Some, Arguments),
        wildcard(Some, _, _),
        class_parameters(C, Parameters),
        paired(Parameters, Arguments, Pairs)
    ->  findall(U,
                (   member(X-A, Pairs),
                    (   wildcard(A, _, _)
                    ->  U = captured(Path, T, X)
                    ;   U = A
                    )
                ),
                New),
        Captured = app(cls(Prefix, C), New)
    ;   Captured = T
    ).
