% Removes unknown types from a type, by the variance of where they stand.
%
% Example: With A somewhere between Nothing and Cat, List[A] is below List[Cat].

:- module(widening, [approximated/5, occurs/5]).
:- memo(first, settled(+, +, +, -)).

%! approximated(+G, +Direction, +Pairs, +Type, -Result) is det.
%  Result is a supertype (`up`) or a subtype (`down`) of Type, whatever the unknown types are. Pairs
%  give range(Lower, Upper) for what is unknown.
approximated(G, Direction, Pairs, T, U) :- substituted(Pairs, T, S), widened(G, Direction, S, U).

widened(G, Direction, T, U) :-
    (   \+ mentions(T, a_range)
    ->  U = T
    ;   settled(G, Direction, T, Found)
    ->  U = Found
    ;   extreme(Direction, U)
    ).

extreme(up, any).
extreme(down, nothing).

flipped(up, down).
flipped(down, up).

settled(G, Direction, T, U) :-
    measure(T, Depth, _), limit(depth_of_a_bounded_type, Most), Depth < Most,
    (   T = app(F, Arguments), \+ mentions(F, a_range), \+ alias(G, T, _)
    ->  parameters(G, F, Parameters),
        settled_arguments(Parameters, Arguments, G, Direction, New),
        U = app(F, New)
    ;   T = app(cls(Prefix, C), Arguments)
    ->  Direction == up,
        widened(G, up, Prefix, Wider),
        widened(G, up, app(cls(Wider, C), Arguments), U)
    ;   T = cls(Prefix, C)
    ->  Direction == up, widened(G, up, Prefix, Wider), U = cls(Wider, C)
    ;   T = sel(Prefix, Name), Direction == up, \+ alias(G, T, _)
    ->  widened(G, up, Prefix, Wider), U = sel(Wider, Name)
    ;   T = bounds(L, H)
    ->  flipped(Direction, Other),
        widened(G, Other, L, L1),
        widened(G, Direction, H, H1),
        U = bounds(L1, H1)
    ;   T = lam(Parameters, Body)
    ->  widened(G, Direction, Body, New), U = lam(Parameters, New)
    ;   covariant_form(T)
    ->  node(T, Shape, Parts),
        findall(New, ( member(Part, Parts), widened(G, Direction, Part, New) ), All),
        rebuilt(Shape, All, U)
    ;   bounded(G, T, L, H),
        (   Direction == up
        ->  widened(G, up, H, U)
        ;   widened(G, down, L, U)
        )
    ).

covariant_form(and(_, _)).
covariant_form(or(_, _)).
covariant_form(refined(_, _, _)).
covariant_form(rec(_, _)).
covariant_form(stable(_)).
covariant_form(nullary(_)).
covariant_form(byname(_)).

settled_arguments([], [], _, _, []).
settled_arguments([param(_, V, _, _)|Parameters], [T|Ts], G, Direction, [U|Us]) :-
    (   \+ mentions(T, a_range)
    ->  U = T
    ;   wildcard(T, L, H)
    ->  widened(G, Direction, bounds(L, H), bounds(L1, H1)), U = wild(L1, H1)
    ;   V == co
    ->  widened(G, Direction, T, U)
    ;   V == contra
    ->  flipped(Direction, Other), widened(G, Other, T, U)
    ;   widened(G, down, T, L), widened(G, up, T, H),
        (   L == H
        ->  U = L
        ;   Direction == up, U = wild(L, H)
        )
    ),
    settled_arguments(Parameters, Ts, G, Direction, Us).

%! occurs(+G, +Variable, +Type, +Here, -Variance) is nondet.
%  The variance of each place where the variable stands, if that of the type is Here.
occurs(G, X, T, Here, V) :-
    mentions(T, X),
    (   T == X
    ->  V = Here
    ;   T = app(F, Arguments), alias(G, T, Meaning)
    ->  occurs(G, X, Meaning, Here, V)
    ;   T = app(F, Arguments), parameters(G, F, Parameters), paired(Parameters, Arguments, Pairs)
    ->  (   occurs(G, X, F, Here, V)
        ;   member(param(Y, Declared, _, _), Parameters), member(Y-Argument, Pairs),
            (   wildcard(Argument, _, _)
            ->  Inner = Here
            ;   composed(Here, Declared, Inner)
            ),
            occurs(G, X, Argument, Inner, V)
        )
    ;   ( wildcard(T, L, H) ; T = bounds(L, H) )
    ->  ( composed(Here, contra, Other), occurs(G, X, L, Other, V) ; occurs(G, X, H, Here, V) )
    ;   T = method(_, Arguments, Result)
    ->  (   member(arg(_, S), Arguments), composed(Here, contra, Other), occurs(G, X, S, Other, V)
        ;   occurs(G, X, Result, Here, V)
        )
    ;   ( covariant_form(T) ; T = lam(_, _) ; T = poly(_, _) ; T = depfun(_, _) ; T = repeated(_) )
    ->  node(T, _, Parts), member(Part, Parts), occurs(G, X, Part, Here, V)
    ;   V = inv
    ).

composed(Outer, Inner, V) :-
    (   Inner == co
    ->  V = Outer
    ;   Inner == contra, Outer == co
    ->  V = contra
    ;   Inner == contra, Outer == contra
    ->  V = co
    ;   V = inv
    ).
