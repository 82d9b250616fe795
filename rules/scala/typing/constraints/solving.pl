% Chooses a type for each unknown: the optimal solution of 6.26.4, Local Type Inference.
%
% Example: Above Some[Int] and None.type it chooses Option[Int], and above 1 and "a" Int | String.

:- module(solving, [
    solution//3, variant_unknowns_solved//3, all_solved//1, chosen//3, would_harmonise/4
]).
:- judgement(instantiation(+, +, +, +, +, -)).

%! solution(+G, +Type, -Closed)// is semidet.
%  Instantiates each unknown of the type, so that the type is as small as it can be.
solution(G, Open, Closed) -->
    state(Constraints), { instantiated(Constraints, Open, T) },
    (   { once(unknown_in(T, X)) }
    ->  { variance_in(G, X, T, Variance) }, chosen(G, X, Variance), solution(G, T, Closed)
    ;   Closed = T
    ).

%! variant_unknowns_solved(+G, +Type, -Instance)// is semidet.
%  As solution//3, but an unknown that stands in an invariant position is left for later.
variant_unknowns_solved(G, Open, Instance) -->
    state(Constraints), { instantiated(Constraints, Open, T) },
    (   { unknown_in(T, X), variance_in(G, X, T, Variance), Variance \== invariant }
    ->  chosen(G, X, Variance), variant_unknowns_solved(G, T, Instance)
    ;   Instance = T
    ).

variance_in(G, X, T, Variance) :-
    (   \+ ( occurs(G, X, T, co, V), V \== contra )
    ->  Variance = contravariant
    ;   \+ ( occurs(G, X, T, co, V), V \== co )
    ->  Variance = covariant
    ;   Variance = invariant
    ).

%! all_solved(+G)// is semidet.
%  Instantiates the unknowns that are left, the oldest first.
all_solved(G) -->
    (   state(store{open: Open}), { append(_, [open{unknown: X}], Open) }
    ->  chosen(G, X, invariant), all_solved(G)
    ;   []
    ).

%! chosen(+G, +Unknown, +Variance)// is semidet.
%  Instantiates the unknown for a position of this variance: to its upper bound if `contravariant`,
%  and else to its lower one. Without that, an `invariant` one takes its upper bound, and a
%  `covariant` one is Nothing.
chosen(G, X, Variance) -->
    state(Constraints), { proper_bounds(Constraints, X, Lowers, Uppers) },
    instantiation(G, X, Variance, Lowers-Uppers).

% 6.26.4: a solution is optimal if it makes the type least, so a lower bound is preferred.
'From-Below' @ instantiation(G, X, Variance, Lowers-Uppers) -->
    Lowers \== [], ( Variance \== contravariant ; Uppers == [] ), !,
    from_below(G, X, Lowers, Uppers).

'Linked' @ instantiation(G, X, Variance, _) -->
    Variance \== contravariant, state(Constraints),
    {   Constraints = store{open: Open}, member(open{unknown: X, lowers: Linked}, Open),
        member(Y, Linked), Y = tv(_), instantiated(Constraints, Y, Y)
    }, !,
    assigned(G, X, Y).

'From-Above' @ instantiation(G, X, Variance, _-Uppers) -->
    state(Constraints),
    {   Variance == contravariant
    ;   Variance == invariant, Constraints = store{open: Open},
        member(open{unknown: X, declared: Declared}, Open),
        member(Bound, Uppers), \+ instantiated(Constraints, Declared, Bound)
    }, !,
    { narrowed(G, Uppers, T) }, assigned(G, X, T).

'Nothing' @ instantiation(G, X, _, _) --> assigned(G, X, nothing).

from_below(G, X, Lowers, Uppers) -->
    (   { member(Open, Lowers), has_unknown(Open) }
    ->  (   { member(Other, Lowers), \+ has_unknown(Other), without_singleton(G, Other, Wide) }
        ->  perhaps_below(G, Open, Wide)
        ;   []
        ),
        solution(G, Open, _), state(Constraints),
        (   { instantiated(Constraints, X, X) }
        ->  chosen(G, X, invariant)
        ;   []
        )
    ;   { member(Bound, Uppers), intersected(Bound, cls(none, 'scala.Singleton')) }
    ->  { united(G, Lowers, T) }, assigned(G, X, T)
    ;   % The tree keeps the literal as it is written, so whoever evaluates it has to be told.
        { harmonised(G, Lowers, T), fact(harmonised(T), _) }
    ->  fixed(X, T), { findall(T-U, member(U, Uppers), Goals) }, all_below(Goals, G)
    ;   once(( { above_all(G, Lowers, T) }, assigned(G, X, T) ))
    ).

% The widest first: singletons and then a union are kept only if an upper bound needs them.
above_all(G, Lowers, T) :-
    findall(Wide, ( member(L, Lowers), without_singleton(G, L, Wide) ), Widened),
    (   union_join(G, Widened, Join), without_transparent(Join, Visible), member(T, [Visible, Join])
    ;   united(G, Widened, T)
    ;   united(G, Lowers, T)
    ).

% 6.25, Harmonization: among numbers of one other class, a constant of Int has that class.
harmonised(G, Lowers, cls(none, C)) :-
    Lowers = [_, _|_],
    findall(L-Wide, ( member(L, Lowers), without_singleton(G, L, Wide) ), Both),
    findall(Wide, member(_-Wide, Both), Widened), distinct(Widened, [A, B]),
    member(cls(none, 'scala.Int')-cls(none, C), [A-B, B-A]),
    \+ (   member(L-cls(none, 'scala.Int'), Both),
           \+ ( constant_value(G, use(L), Literal), is_exact_in(Literal, C) )
       ).

is_exact_in(Literal, C) :-
    is_literal_of(Literal, C),
    (   C == 'scala.Float'
    ->  fact(operation_result('ToFloat', [Literal]), Float),
        fact(operation_result('ToInt', [Float]), Literal)
    ;   true
    ).

%! would_harmonise(+G, +Constraints, +Unknown, +Literal) is semidet.
%  The literal is a lower bound of the unknown, and would be taken for another class of numbers.
would_harmonise(G, Constraints, X, Literal) :-
    proper_bounds(Constraints, X, Lowers, _), once(member(Literal, Lowers)),
    once(harmonised(G, Lowers, _)).
