% Makes a value fit the type that is expected: as it is, or by one of the compiler's conversions.
%
% Example: For a List[Long], the element of List(n) has the bound Long, so an Int n is int2long(n).

%! adapted(+Env, +Core, +Type, +Wanted, +Before, -Adapted, -Result, -After) is semidet.
adapted(Env, Own, Open, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    so_far(Before, Open, S),
    (   Own \= lambda(_, _, _), without_singleton(G, S, Wide), context_function(G, Wide, _, _)
    ->  head_called(Env, select(known(Own, S), apply), [], Wanted, Before, Called, U, Next),
        adapted(Env, Called, U, Wanted, Next, Core, T, After)
    ;   Wanted == open
    ->  Core = Own, T = S, After = Before
    ;   below(G, S, Wanted, Before, Next)
    ->  Core = Own, T = S, After = Next
    ;   so_far(Before, Wanted, Goal), aim_of(G, Goal, Before, Aim),
        (   S = tv(_)
        ->  solved(G, S, Before, Source, Begun)
        ;   Source = S, Begun = Before
        ),
        (   converted(Env, Own, Source, Aim, Begun, Core, T, Next),
            ( Aim == Goal, After = Next ; below(G, T, Goal, Next, After) )
        ->  true
        ;   may_still_fit(Env, Own, S, Aim, Before, Why)
        ->  complain(unsure(Why)), fail
        ;   has_unknown(and(S, Goal))
        ->  solved(G, and(S, Goal), Before, and(Found, Required), _),
            complain(wrong(inferred_mismatch(Found, Required))), fail
        ;   without_singleton(G, S, Found), Required = Goal,
            complain(wrong(mismatch(Found, Required))), fail
        )
    ).

%! aim_of(+G, +Wanted, +Store, -Aim) is det.
%  Where an unknown is expected, a value is converted to its upper bound.
aim_of(G, Wanted, Store, Aim) :-
    (   Wanted = tv(_), proper_bounds(Store, Wanted, _, [First|Others])
    ->  narrowed(G, [First|Others], Aim)
    ;   Aim = Wanted
    ).

%! converted(+Env, +Core, +Type, +Wanted, +Before, -Converted, -Result, -After) is nondet.
converted(Env, Own, S, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    dealiased(G, Wanted, Goal),
    (   Goal == cls(none, 'scala.Unit')
    ->  Own \= lambda(_, _, _), Core = block([ascribed(Own, S)], unit), T = Goal, After = Before
    ;   Own = use(S), Goal = cls(none, C), is_literal_of(S, C)
    ->  Core = Own, T = Goal, After = Before
    ;   Own = lambda(Function, Xs, Body), literal_target(G, Goal, Before, T, Inputs, Result),
        literal_type(G, Function, Takes, Gives), fed(Inputs, Takes, Xs, Goals, Ys)
    ->  all_below(Goals, G, Before, Next), adapted(Env, Body, Gives, Result, Next, Last, _, After),
        Core = lambda(T, Ys, Last)
    ;   function_parts(G, Goal, _, _), companion_class(G, S, cls(_, C)), fact(is_sugared(C), yes)
    ->  typed(Env, select(known(Own, S), apply), Wanted, Before, Core, T, After)
    ;   Goal \== cls(none, 'java.lang.Object'), viewed(Env, Own, S, to(Wanted), Before, Core, T, After)
    ).

% A method with several parameters also takes them as one tuple.
fed(Inputs, Takes, Xs, Goals, Ys) :-
    (   zipped(Inputs, Takes, Both)
    ->  Goals = Both, Ys = Xs
    ;   Inputs = [Input], Takes = [_, _|_], is_expanded(Xs), length(Takes, Count),
        fact(tuple(Count), C), Goals = [Input-app(cls(none, C), Takes)], Ys = [none]
    ).

is_expanded(Xs) :- \+ ( member(X, Xs), X \== none ).

may_still_fit(env(G, _, _, _), lambda(_, Xs, _), S, Goal, Store, Why) :-
    (   dealiased(G, Goal, cls(none, 'scala.Unit'))
    ->  Why = 'whether a function may be discarded'
    ;   is_expanded(Xs), has_unknown(S), literal_target(G, Goal, Store, _, _, _),
        Why = 'the type arguments of a method that is used as a function'
    ).
may_still_fit(Env, Own, S, Wanted, Store, 'the value of a constant expression') :-
    is_constant(Own),
    Env = env(G, _, _, _),
    dealiased(G, Wanted, Goal),
    without_singleton(G, S, cls(none, C)),
    One = lit('scala.Int', '1'),
    (   C == 'scala.Double', Goal == cls(none, 'scala.Float')
    ;   Own \= use(_), alternative(Goal, lit(_, _))
    ;   ( C == 'scala.Char' ; C == 'scala.Int', Own \= use(lit(_, _)) ),
        converted(Env, use(One), One, Goal, Store, _, _, _)
    ).

% Literals, values of a literal type, and the operators of such.
is_constant(use(P)) :- ( P = lit(_, _) ; bounded(at([], []), P, _, lit(_, _)) ).
is_constant(call(Callee, [], Lists, _)) :-
    ( Callee = named(dot(P, _)), is_constant(use(P)) ; Callee = on(E, _, _), is_constant(E) ),
    \+ ( member(args(_, Given), Lists), member(passed(A), Given), \+ is_constant(A) ).
