% What a pattern that has matched says of type parameters. Its class and the scrutinee's type have
% a common subtype, and that is inverted, as in cDOT.
%
% Example: Where e: Expr[A] has matched Num, which extends Expr[Int], A is Int.

:- module(cases, [with_learned/6]).
:- memo(all, implied(+, -, -)).
:- memo(first, is_contradictory(+)).

'Case' @ at(Homes, Cases) |- implies(S, T) :-
    append(_, [matched(Scrutinee, Pattern)|Earlier], Cases),
    pattern_relates(at(Homes, Earlier), Scrutinee, Pattern, S, T).

'Case-Bounds' @ at(Homes, Cases) |- implies(S, T) :-
    member(matched(_, Pattern), Cases),
    variable_bound(at(Homes, []), Pattern, S, T).

'Case-Invert' @ at(Homes, Cases) |- implies(S, T) :-
    at(Homes, Cases) |- implies(A, B),
    necessary(at(Homes, []), A, B, S, T).

'Case-Through' @ G |- implies(S, T) :-
    G |- implies(S, X),
    refinable(G, X), upper_in_case(G, X, T).

'Case-Below' @ G |- implies(L, T) :-
    G |- implies(X, T),
    refinable(G, X), declared_bounds(X, L, _), L \== nothing.

'Learned-L' @ G |- X <: T :-
    learned(G, X, Y), refinable(G, X), refinable(G, Y),
    G |- Y <: T.

'Learned-R' @ G |- S <: X :-
    learned(G, Y, X), refinable(G, X), refinable(G, Y),
    G |- S <: Y.

'Learned-Applied' @ G |- app(X, Arguments) <: T :-
    learned(G, X, Y), refinable(G, X), refinable(G, Y),
    G |- app(Y, Arguments) <: T.

implied(G, S, T) :-
    rule(direct, _, G |- implies(S, T), _), S \== T, measure_all([S, T], Depth, _),
    limit(depth_of_a_learned_bound, Most), Depth < Most.

premise(direct, G |- implies(S, T), computed) :- implied(G, S, T).

% Of bounds that contradict each other the compiler keeps some, by the order in which it meets them.
learned(G, S, T) :-
    G = at(_, [_|_]), implied(G, A, B),
    (   B \== everything, is_contradictory(G)
    ->  Gap = gap('a case whose bounds contradict each other'),
        member(X, [A, B]),
        refinable(G, X),
        member(S-T, [Gap-X, X-Gap])
    ;   S = A, T = B
    ).

is_contradictory(at(Homes, Cases)) :-
    implied(at(Homes, Cases), S, T), cannot_be_below(at(Homes, []), S, T).

% The parameters of a class are refined only inside its methods, where the context lists them.
refinable(at(Homes, _), ref(Id)) :-
    (   member(ref(Id), Homes)
    ->  true
    ;   fact(refinable(ref(Id)), yes)
    ).
refinable(_, fresh(_, _, bv(pattern(_)))).

upper_in_case(G, X, T) :- ( implied(G, A, T), A == X ; declared_bounds(X, _, T), T \== any ).

variable_bound(G, Pattern, S, T) :-
    Pattern = app(F, Arguments), parameters(G, F, Parameters),
    bound_goals(G, Parameters, Arguments, Goals), member(_ |- S <: T, Goals),
    once(( member(X, [S, T]), member(X, Arguments), refinable(G, X) )).

% The pattern itself binds it, as `case c: Cov[t]` binds t.
is_pattern_variable(G, X) :-
    refinable(G, X),
    \+ fact(origin(X), declared).

% A parameter with variance gives a bound only if no subclass could extend the class again.
pattern_relates(G, Scrutinee, Pattern, S, T) :-
    dealiased(G, Scrutinee, A), dealiased(G, Pattern, B),
    (   ( A = gap(_) ; B = gap(_) )
    ->  (   A = gap(_)
        ->  S = A
        ;   S = B
        ),
        T = everything
    ;   B = or(_, _)
    ->  alternatives_relate(G, A, B, S, T)
    ;   A = and(A1, A2)
    ->  member(Part, [A1, A2]), pattern_relates(G, Part, B, S, T)
    ;   ( \+ class_type(A, _, _), above(G, A, H) )
    ->  pattern_relates(G, H, B, S, T)
    ;   class_type(A, Class, _),
        classes_of(G, B, Classes),
        member(D, Classes),
        D \= gap(_),
        shared_class(G, Class, B, C),
        C \= gap(_),
        C \== 'scala.Any',
        class_parameters(C, Parameters),
        base_type(G, A, C, app(_, As)),
        base_type(G, B, C, app(_, Bs)),
        paired(Parameters, As, Left),
        paired(Parameters, Bs, Right),
        member(param(X, V, _, _), Parameters),
        member(X-A1, Left),
        member(X-B1, Right),
        once((   V == inv
             ;   is_path(B)
             ;   has_flag(D, final)
             ;   has_flag(D, case)
             ;   D == Class, is_pattern_variable(G, B1)
             )),
        related_arguments(V, B1, A1, S, T)
    ).

% What only some alternatives imply does not hold, but the compiler may take it all the same.
alternatives_relate(G, Scrutinee, Patterns, S, T) :-
    alternative(Patterns, Pattern), newly_implied(G, Scrutinee, Pattern, A, B),
    (   \+ ( alternative(Patterns, Other), \+ newly_implied(G, Scrutinee, Other, A, B) )
    ->  S = A, T = B
    ;   S = gap('alternative patterns that imply different types'), T = everything
    ).

newly_implied(at(Homes, Cases), Scrutinee, Pattern, S, T) :-
    implied(at(Homes, [matched(Scrutinee, Pattern)|Cases]), A, B), A \== nothing, B \== any,
    \+ ( member(X, [A, B]), Pattern = app(_, Arguments), member(X, Arguments),
         refinable(at(Homes, []), X) ),
    \+ ( implied(at(Homes, Cases), C, D), C-D == A-B ),
    S = A, T = B.

related_arguments(V, A, B, S, T) :-
    (   wildcard(A, L1, H1)
    ->  true
    ;   L1 = A, H1 = A
    ),
    (   wildcard(B, L2, H2)
    ->  true
    ;   L2 = B, H2 = B
    ),
    ( V \== contra, S = L1, T = H2 ; V \== co, S = L2, T = H1 ).

%! necessary(+G, +A, +B, -S, -T) is nondet.
%  A <: B cannot hold without S <: T.
necessary(G, A, B, S, T) :-
    (   alias(G, A, U)
    ->  S = U, T = B
    ;   alias(G, B, U)
    ->  S = A, T = U
    ;   A = or(A1, A2)
    ->  member(S, [A1, A2]), T = B
    ;   B = and(B1, B2)
    ->  member(T, [B1, B2]), S = A
    ;   B = or(B1, B2)
    ->  member(T-Other, [B1-B2, B2-B1]), S = A,
        (   conforms(G, Other, T)
        ->  true
        ;   cannot_be_below(G, A, Other)
        )
    ;   A = and(A1, A2)
    ->  member(S-Other, [A1-A2, A2-A1]), T = B,
        (   conforms(G, S, Other)
        ->  true
        ;   cannot_be_below(G, Other, B)
        )
    ;   B = app(cls(_, C), Bs), \+ refinable(G, A), base_type(G, A, C, app(_, As))
    ->  class_parameters(C, Parameters),
        paired(Parameters, As, Left),
        paired(Parameters, Bs, Right),
        member(param(X, V, _, _), Parameters),
        member(X-A1, Left),
        member(X-B1, Right),
        related_arguments(V, A1, B1, S, T)
    ).

cannot_be_below(G, S, T) :-
    class_type(S, Class, _), Class \== 'scala.Null', class_type(T, C, _), \+ derives(G, S, C).

%! with_learned(+G, +Variable, +Lower, +Upper, -L, -H) is det.
%  L and H are the bounds of Variable, narrowed by the patterns that have matched. Other variables
%  are left to the rules Learned-L and Learned-R, since they may form circles.
with_learned(G, X, Lower, Upper, L, H) :-
    (   G = at(_, [_|_]), refinable(G, X)
    ->  findall(S,
                ( ( learned(G, S, X) ; learned(G, S, everything) ), \+ refinable(G, S) ),
                Lowers),
        findall(T,
                ( ( learned(G, X, T) ; learned(G, T, everything) ), \+ refinable(G, T) ),
                Uppers),
        join_all([Lower|Lowers], L), meet_all([Upper|Uppers], H)
    ;   L = Lower, H = Upper
    ).
