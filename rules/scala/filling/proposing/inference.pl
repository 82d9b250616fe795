% Guesses type arguments. The atom `open` stands for a part of a type that is not known yet.
% A wrong guess costs only an answer, since each is checked in the end.
%
% Example: For a List[open] of which one is a List[Int], the A of List[A] is Int.

:- memo(first, fits(+, +, +)).
:- memo(first, begun(+, +, +, -)).
:- memo(first, suggested(+, +, +, +, -)).

%! fits(+G, +Type, +Goal) is semidet.
fits(G, T, Goal) :-
    (   ( Goal == open ; T == Goal )
    ->  true
    ;   approximated(G, up, [open-range(nothing, any)], Goal, Bound), quietly(sub(G, T, Bound, _)),
        \+ is_partial_for(G, T, Bound)
    ).

%! begun(+G, +Shape, +Goal, -Pairs) is semidet.
%  What the goal says of each type parameter. It fails if the result cannot be below the goal.
begun(G, shape(Parameters, _, Result), Goal, Pairs) :-
    may_be_below(G, Result, Goal), suggested(G, above, Result, Goal, Found),
    findall(X-T,
            (   member(param(X, _, L, _), Parameters),
                (   member(X-Given, Found)
                ->  T = Given
                ;   L \== nothing, \+ has_variable(L)
                ->  T = L
                ;   T = open
                )
            ),
            Pairs).

may_be_below(G, Result, Goal) :-
    (   ( Goal == open ; Goal == any ; Result = bv(_) ; Result = app(bv(_), _) )
    ->  true
    ;   \+ has_variable(Result)
    ->  fits(G, Result, Goal)
    ;   dealiased(G, Goal, Wanted), dealiased(G, Result, Own), class_type(Own, _, _)
    ->  (   class_type(Wanted, C, _)
        ->  derives(G, Own, C)
        ;   \+ ( bounded(G, Wanted, L, _), L == nothing )
        )
    ;   true
    ).

:- memo(function, has_variable(+)).

%! has_variable(+Type) is semidet.
has_variable(T) :-
    (   ( T = bv(_) ; T = bp(_) )
    ->  true
    ;   node(T, _, Parts), member(P, Parts), has_variable(P)
    ).

%! suggested(+G, +Side, +Formal, +Actual, -Pairs) is det.
%  Side says whether the actual type is `above` the formal one or `below` it.
suggested(G, Side, Formal, Actual, Pairs) :-
    findall(X-T, suggests(G, Side, Formal, Actual, X, T), Pairs).

suggests(G, Side, Formal, Actual, X, T) :-
    Actual \== open, has_variable(Formal), measure(Formal, Depth, _), Depth < 40,
    (   Formal = bv(_)
    ->  Actual \== nothing, X = Formal,
        (   wildcard(Actual, _, H)
        ->  T = H
        ;   T = Actual
        )
    ;   Formal = app(F, Fs), Actual = app(F, As)
    ->  suggests_each(G, Side, F, Fs, As, X, T)
    ;   Formal = app(bv(Name), Fs)
    ->  (   Actual = app(_, _)
        ->  A = Actual
        ;   dealiased(G, Actual, A)
        ),
        A = app(F, As), zipped(Fs, As, _),
        ( X = bv(Name), T = F ; suggests_each(G, Side, F, Fs, As, X, T) )
    ;   alias(G, Formal, Meaning)
    ->  suggests(G, Side, Meaning, Actual, X, T)
    ;   alias(G, Actual, Meaning)
    ->  suggests(G, Side, Formal, Meaning, X, T)
    ;   ( Formal = or(A, B) ; Formal = and(A, B) )
    ->  member(Part, [A, B]), suggests(G, Side, Part, Actual, X, T)
    ;   wildcard(Formal, _, H)
    ->  suggests(G, Side, H, Actual, X, T)
    ;   Side == below
    ->  Formal = app(cls(P, C), Fs), base_type(G, Actual, C, app(_, As)),
        suggests_each(G, Side, cls(P, C), Fs, As, X, T)
    ;   Actual = app(cls(P, C), As), base_type(G, Formal, C, app(_, Fs)),
        suggests_each(G, Side, cls(P, C), Fs, As, X, T)
    ).

suggests_each(G, Side, F, Fs, As, X, T) :-
    parameters(G, F, Parameters), zipped(Fs, As, Both), zipped(Parameters, Both, All),
    member(param(_, V, _, _)-(Formal-Actual), All),
    (   V \== contra
    ->  Inner = Side
    ;   Side == above
    ->  Inner = below
    ;   Inner = above
    ),
    suggests(G, Inner, Formal, Actual, X, T).

%! learned_from(+G, +Formal, +Actual, +Before, -After) is det.
learned_from(G, Formal, Actual, Before, After) :-
    (   member(_-Some, Before), mentions(Some, open)
    ->  suggested(G, below, Formal, Actual, Found),
        findall(X-T,
                (   member(X-Old, Before),
                    (   mentions(Old, open), member(X-New, Found)
                    ->  T = New
                    ;   T = Old
                    )
                ),
                After)
    ;   After = Before
    ).

%! argument_type(+G, +Path, +Given, +Wanted, +Position, -Type) is semidet.
%  The type that a call wants of an argument, for a hole that stands there.
argument_type(G, Path, Given, Wanted, Position, T) :-
    findall(Shape,
            (   callee_at(G, Path, Callee), signature(G, Callee, Shape), Shape = shape(_, Lists, _),
                append(Begun, _, Lists), zipped(Begun, Given, Rows),
                \+ ( member(args(_, Own)-Row, Rows), \+ zipped(Own, Row, _) )
            ),
            [First|_]),
    First = shape(_, All, _),
    (   zipped(All, Given, _), Wanted \== any
    ->  Goal = Wanted
    ;   Goal = open
    ),
    (   begun(G, First, Goal, Found)
    ->  Start = Found
    ;   begun(G, First, open, Start)
    ),
    append(Used, _, All), zipped(Used, Given, Matched),
    findall(F-A,
            (   member(args(_, Own)-Row, Matched), zipped(Own, Row, Both),
                member(arg(_, Declared)-Written, Both), one_argument_of(Declared, F),
                dealiased(G, Written, A), A \= gap(_)
            ),
            Known),
    learned_from_all(Known, G, Start, Pairs), append(_, [args(_, Last)], Used),
    nth(Position, Last, arg(_, Formal)), one_argument_of(Formal, Single),
    substituted(Pairs, Single, T), \+ mentions(T, open), \+ has_variable(T).

callee_at(_, Path, Callee) :-
    ( Callee = named(Path) ; Callee = named(dot(Path, apply)) ).
callee_at(G, Path, new(Class)) :-
    classes_of(G, Path, [C]), fact(companion_class(C), Class), Class \== none.

learned_from_all([], _, Pairs, Pairs).
learned_from_all([F-A|Known], G, Before, After) :-
    learned_from(G, F, A, Before, Next), learned_from_all(Known, G, Next, After).
