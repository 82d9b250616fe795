% Function literals. Their parameters get their types from the type that is expected.
%
% Example: For xs.map(x => x + 1), Int => tv(0) makes x an Int, and the body bounds tv(0).

%! literal_typed(+Env, +Literal, +Wanted, +Before, -Core, -Type, -After) is semidet.
literal_typed(Env, Literal, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    (   literal_target(G, Wanted, Before, T, Inputs, Result), takes_as_many(Literal, Inputs)
    ->  Begun = Before
    ;   Literal = function(Passing, Parameters, E),
        findall(S, ( member(One, Parameters), once(own_input(Env, One, E, Before, S)) ), Inputs),
        zipped(Parameters, Inputs, _)
    ->  new_unknown(Before, Result, Begun), function_type(Passing, Inputs, Result, T)
    ;   complain(unsure('a function whose parameter has no expected type')), fail
    ),
    once(body_typed(Literal, Env, Inputs, Result, Begun, Xs, Body, After)),
    Core = lambda(T, Xs, Body).

% It is written; or the body passes the parameter on to a method that is not overloaded.
own_input(Env, X-Written, Body, Store, T) :-
    (   Written \== open
    ->  T = Written
    ;   bare(Body, apply(F, plain, Arguments)), bare(F, Callee),
        (   Callee = name(P)
        ->  named_options(Env, P, Options)
        ;   Callee = select(E, Name), \+ mentions_value(E, X),
            closed_type(Env, E, Store, Core, S, _), options(Env, Core, S, Name, Options)
        ),
        Options = [option(_, shape(_, Lists, _), _, _, Defaults)],
        first_list(Lists, Formals), aligned(Formals, Arguments, Defaults, Rows),
        member(arg(_, Declared)-one(Argument), Rows), bare(Argument, name(X)),
        value_type(Declared, T), \+ has_parameter(T)
    ).

mentions_value(E, X) :-
    bare(E, Bare),
    (   Bare == name(X)
    ;   ( Bare = select(Inner, _) ; Bare = apply(Inner, _, _) ), mentions_value(Inner, X)
    ).

%! takes_as_many(+Literal, +Inputs) is semidet.
takes_as_many(partial(_), [_|_]).
takes_as_many(function(_, Parameters, _), Inputs) :-
    ( zipped(Parameters, Inputs, _) ; Inputs = [_], Parameters = [_, _|_] ).

%! function_type(+Passing, +Inputs, +Result, -Type) is semidet.
function_type(Passing, Inputs, Result, app(cls(none, C), All)) :-
    length(Inputs, Count),
    append(Inputs, [Result], All),
    (   Passing == plain
    ->  fact(function(Count), C)
    ;   fact(context_function(Count), C)
    ).

%! literal_target(+G, +Wanted, +Store, -Type, -Inputs, -Result) is semidet.
literal_target(G, Wanted, Store, T, Inputs, Result) :-
    once((   (   Wanted = tv(_)
             ->  proper_bounds(Store, Wanted, _, Uppers), member(Goal, Uppers)
             ;   Wanted \== open, Goal = Wanted
             ),
             dealiased(G, Goal, Union), alternative(Union, Part), dealiased(G, Part, Own),
             without_wildcards(Own, T),
             literal_type(G, T, Inputs, Result)
         )).

without_wildcards(T, U) :-
    (   T = app(F, Arguments)
    ->  findall(A,
                (   member(Given, Arguments),
                    (   wildcard(Given, nothing, H)
                    ->  A = H
                    ;   wildcard(Given, L, _)
                    ->  A = L
                    ;   A = Given
                    )
                ),
                Plain),
        U = app(F, Plain)
    ;   U = T
    ).

body_typed(function(Passing, Parameters, E), Env, Inputs, Result, Before, Xs, Body, After) :-
    zipped(Parameters, Inputs, Both),
    Env = env(G, _, _, _),
    parameters_bound(Both, G, Before, Bound),
    findall(X, member(X-_, Parameters), Xs),
    (   Passing == plain
    ->  true
    ;   complain(unsure('a context function that names its parameter')), fail
    ),
    typed(Env, E, Result, Bound, Body, _, Typed),
    without_locals(G, Xs, Typed, After).
body_typed(function(_, Parameters, E), Env, [Input], Result, Before, Xs, Body, After) :-
    Parameters = [_, _|_],
    findall(Pattern,
            (   member(X-S, Parameters),
                ( S == open, Pattern = bind(X, wild) ; S \== open, Pattern = bind(X, test(S)) )
            ),
            Patterns),
    findall(X, member(X-_, Parameters), Locals),
    Cases = [case(tuple(Patterns), none, E, Locals)],
    body_typed(partial(Cases), Env, [Input], Result, Before, Xs, Body, After).
body_typed(partial(Cases), Env, Inputs, Result, Before, Xs, matching(assumed(S), S, Clauses),
           After) :-
    Env = env(G, _, _, _),
    (   Inputs = [Input]
    ->  true
    ;   length(Inputs, Count), fact(tuple(Count), C), Input = app(cls(none, C), Inputs)
    ),
    input_type(G, Input, Before, S, Next),
    findall(none, member(_, Inputs), Xs),
    clauses(Cases, Env, S, Result, Next, Clauses, After).

parameters_bound([], _, Store, Store).
parameters_bound([X-Written-Input|Others], G, Before, After) :-
    (   Written == open
    ->  input_type(G, Input, Before, T, Next), bound_to(G, X, T)
    ;   below(G, Input, Written, Before, Fitted)
    ->  Next = Fitted
    ;   complain(unsure('a function whose parameter has another type than is expected')), fail
    ),
    parameters_bound(Others, G, Next, After).

input_type(G, Input, Before, T, After) :-
    so_far(Before, Input, Open),
    (   unknown_in(Open, X), bounds_so_far(Before, X, [], [])
    ->  complain(unsure('a function whose parameter has no expected type')), fail
    ;   once(unknown_in(Open, X))
    ->  (   proper_bounds(Before, X, [], [_|_])
        ->  Side = greatest
        ;   Side = least
        ),
        chosen(G, X, Side, Before, Next), input_type(G, Open, Next, T, After)
    ;   T = Open, After = Before
    ).

%! bound_to(+G, +Variable, +Type) is det.
%  The bridge keeps the type, and states it from now on as it does a declared one.
bound_to(G, X, T) :-
    (   ( X == none ; has_gap(T) ; in_doubt )
    ->  true
    ;   normal(G, T, U), fact(binds(X, U), _)
    ).

%! context_function(+G, +Type, -Inputs, -Result) is semidet.
context_function(G, T, Inputs, Result) :-
    T = app(_, _), dealiased(G, T, app(cls(none, C), All)), append(Inputs, [Result], All),
    length(Inputs, Count), fact(is_context_function(C), Count).
context_function(G, T, Inputs, Result) :-
    ( T = ref(_) ; T = sel(_, _) ), alias(G, T, U), context_function(G, U, Inputs, Result).

%! under_givens(+Env, +Inputs, +Before, -Inner, -Variables, -After) is semidet.
under_givens(env(G, Site, Manner, Outer), Inputs, Before, env(G, Site, Manner, Givens), Xs,
             After) :-
    input_type(G, app(any, Inputs), Before, app(_, Closed), After),
    findall(none, member(_, Inputs), Xs),
    next_nesting(env(G, Site, Manner, Outer), Level),
    findall(Level-T, member(T, Closed), Own),
    append(Own, Outer, Givens).
