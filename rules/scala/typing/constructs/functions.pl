% Function literals (6.22). Their parameters get their types from the type that is expected.
%
% Example: For xs.map(x => x + 1), Int => tv(0) makes x an Int, and the body bounds tv(0).

:- module(functions, [
    function_typed//5, takes_as_many/2, function_type/4, literal_target/6, bound_to/3,
    context_function/4, in_context_function//4, polymorphic_function//6, dependent_function/3
]).
:- judgement(function_signature(+, +, +, -, -, -, +, -)).
:- judgement(function_body(+, +, +, +, -, -, +, -)).

%! function_typed(+Env, +Literal, +Expected, -Tree, -Type)// is semidet.
%  The type of a lambda, or of cases that stand for one.
function_typed(Env, Literal, Expected, lambda(T, Xs, Body), T) -->
    { \+ ( written_input(Literal, S), \+ is_value_type(Env, S) ) },
    once(function_signature(Literal, Env, Expected, T, Inputs, Result)),
    once(function_body(Literal, Env, Inputs, Result, Xs, Body)).

written_input(function(_, Parameters, _), T) :- member(_-T, Parameters), T \== open.

% Reference, "Dependent Function Types".
'Dependent' @ function_signature(function(Passing, Parameters, _), Env, Expected, T, Inputs, Result)
    -->
    {   Env = env{context: G}, dependent_function(G, Expected, T),
        T = depfun(_, method(Passing, _, _)), findall(X, member(X-_, Parameters), Xs),
        dependent_parts(T, Xs, Inputs, Result)
    },
    !.

% 6.22.1: the expected type is a function type, or can be SAM-converted to one.
'Expected' @ function_signature(Literal, Env, Expected, T, Inputs, Result) -->
    state(Constraints),
    {   Env = env{context: G},
        without_added_members(G, Expected, Target),
        literal_target(G, Target, Constraints, T, Inputs, Result),
        takes_as_many(Literal, Inputs), passes_alike(G, Literal, T),
        \+ has_other_input(G, Literal, Inputs)
    },
    !,
    {   Env = env{mode: strict}, Expected \= tv(_), has_open_input(Literal),
        findall(Other, function_target(G, Expected, Constraints, Other, _, _), [_, _|_])
    ->  undecided('a function for which several function types are expected'), fail
    ;   true
    }.

'Unexpected-Context' @ function_signature(function(using, _, _), _, _, none, none, none) --> !,
    { undecided('a context function where none of its type is expected') }, fail.

% Or else the literal says which types it takes.
'Written' @ function_signature(function(Passing, Parameters, E), Env, Expected, T, Inputs, Result,
                               Before, After) :-
    findall(S, ( member(Parameter, Parameters), once(stated_input(Env, Parameter, E, Before, S)) ),
            Inputs),
    zipped(Parameters, Inputs, _), !,
    (   Env = env{context: G}, Expected \== open, dealiased(G, Expected, Goal),
        ( unrefined(Goal, _) ; Goal = and(_, _) )
    ->  guessed('what a refinement or an intersection expects of a function')
    ;   true
    ),
    fresh_unknown(Result, Before, After), function_type(Passing, Inputs, Result, T).

'Missing' @ function_signature(Literal, env{context: G}, Expected, none, none, none) -->
    {   Expected \== open, \+ has_unknown(Expected), dealiased(G, Expected, T),
        ( T == any ; class_type(T, C, _), \+ is_doubtful_target(C) ),
        \+ ( passes_on_a_parameter(Literal), \+ literal_type(G, T, _, _) )
    ->  violation('{} does not give the parameters of this function their types', [Expected])
    ;   undecided('a function whose parameter has no expected type')
    },
    fail.

%! dependent_function(+G, +Type, -Dependent) is semidet.
%  The type is that of a dependent function, plain or contextual, or an alias of one.
dependent_function(G, T, Dependent) :-
    (   T = depfun(_, _)
    ->  Dependent = T
    ;   T \== open, dealiased(G, T, refined(_, term(apply), _)), alias(G, T, U),
        dependent_function(G, U, Dependent)
    ).

% A refinement of a function type, or an intersection with one, still says what a literal takes.
without_added_members(G, Expected, T) :-
    (   Expected \== open, dealiased(G, Expected, refined(Parent, term(Name), _)), Name \== apply,
        without_added_members(G, Parent, Plain), dealiased(G, Plain, Function),
        is_a_function_type(G, Function)
    ->  T = Function
    ;   Expected = and(_, _),
        findall(Part, ( intersected(Expected, Part), is_a_function_type(G, Part) ), Parts),
        distinct(Parts, [Function])
    ->  T = Function
    ;   T = Expected
    ).

% Reference, "Context Functions": only such a literal has such a type, and it is not untupled.
passes_alike(G, Literal, T) :-
    (   Literal = function(using, Parameters, _)
    ->  context_function(G, T, Inputs, _), zipped(Parameters, Inputs, _)
    ;   true
    ).

passes_on_a_parameter(function(_, Parameters, E)) :-
    bare(E, apply(_, _, Arguments)), member(X-open, Parameters), member(Argument, Arguments),
    ( Argument = named(_, Passed) ; Argument = spread(Passed) ; Passed = Argument ),
    bare(Passed, name(X)).

has_open_input(partial(_)).
has_open_input(function(_, Parameters, _)) :- member(_-open, Parameters).

% Then it is a function of its own, which a conversion may still make fit.
has_other_input(G, function(_, Parameters, _), Inputs) :-
    \+ member(_-open, Parameters),
    zipped(Parameters, Inputs, Both), member(_-Written-Input, Both),
    \+ has_unknown(Input), surely_not(G, Input, Written).

% It is written; or the body passes the parameter on to a method that is not overloaded.
stated_input(Env, X-Written, Body, Constraints, T) :-
    (   Written \== open
    ->  T = Written
    ;   bare(Body, apply(F, plain, Arguments)), bare(F, Callee),
        (   Callee = name(P)
        ->  named_alternatives(Env, P, Alternatives)
        ;   Callee = select(E, Name), \+ mentions_value(E, X),
            typed_alone(Env, E, Tree, S, Constraints, _),
            alternatives(Env, Tree, S, Name, Alternatives)
        ),
        Alternatives = [alternative(_, shape(_, Lists, _), _, _, Defaults)],
        first_list(Lists, Formals), aligned(Formals, Arguments, Defaults, Rows),
        member(arg(_, Declared)-one(Argument), Rows), bare(Argument, name(X)),
        value_type(Declared, T), \+ has_parameter(T)
    ).

mentions_value(E, X) :-
    bare(E, Bare),
    (   Bare == name(X)
    ;   ( Bare = select(Inner, _) ; Bare = apply(Inner, _, _) ), mentions_value(Inner, X)
    ).

%! polymorphic_function(+Env, +TypeParameters, +Function, +Expected, -Tree, -Type)// is semidet.
%  Reference, "Polymorphic Function Types": the function has the expected type, with its own type
%  parameters for those of that type.
polymorphic_function(Env, Xs, Function, Expected, block([Tree], assumed(Expected)), Expected) -->
    Env = env{context: G},
    (   {   Expected \== open, \+ has_unknown(Expected), dealiased(G, Expected, Goal),
            Goal = refined(cls(none, 'scala.PolyFunction'), term(apply), Info),
            Info = poly(Parameters, method(plain, Formals, Declared)),
            \+ ( member(Parameter, Parameters), Parameter \= param(_, _, nothing, any) ),
            \+ ( member(X, Xs), \+ bounded(G, X, nothing, any) ),
            \+ ( member(arg(Value, _), Formals), mentions(Declared, Value) ),
            Function = function(plain, Values, _),
            paired(Parameters, Xs, Pairs), findall(S, member(arg(_, S), Formals), Taken),
            all_substituted(Pairs, [Declared|Taken], [Result|Inputs]),
            zipped(Values, Inputs, Both),
            \+ ( member(_-Written-Input, Both), Written \== open,
                 \+ is_same_type(G, Written, Input) ),
            function_type(plain, Inputs, Result, T)
        }
    ->  function_typed(Env, Function, T, Tree, _)
    ;   { undecided('a polymorphic function without a plain expected type') }, fail
    ).

%! takes_as_many(+Literal, +Inputs) is semidet.
%  The literal has a parameter for each input, or takes them as one tuple, or one tuple apart.
takes_as_many(partial(_), [_|_]).
takes_as_many(function(_, Parameters, _), Inputs) :-
    ( zipped(Parameters, Inputs, _) ; Inputs = [_], Parameters = [_, _|_] ).

%! function_type(+Passing, +Inputs, +Result, -Type) is semidet.
%  The type of a function, or of a context function if its parameters are not `plain`.
function_type(Passing, Inputs, Result, app(cls(none, C), All)) :-
    length(Inputs, Count),
    append(Inputs, [Result], All),
    (   Passing == plain
    ->  fact(function(Count), C)
    ;   fact(context_function(Count), C)
    ).

%! literal_target(+G, +Expected, +Constraints, -Type, -Inputs, -Result) is semidet.
%  The function type, or the type with a single abstract method, that a literal is expected to have.
literal_target(G, Expected, Constraints, T, Inputs, Result) :-
    once(function_target(G, Expected, Constraints, T, Inputs, Result)).

function_target(G, Expected, Constraints, T, Inputs, Result) :-
    (   Expected = tv(_)
    ->  proper_bounds(Constraints, Expected, _, Uppers), member(Goal, Uppers)
    ;   Expected \== open, Goal = Expected
    ),
    dealiased(G, Goal, Union), alternative(Union, Part), dealiased(G, Part, Written),
    without_wildcards(G, Written, T),
    class_type(T, C, _),
    (   is_doubtful_target(C)
    ->  fact(simple_name(C), Name), undecided('whether {} is a SAM type', [text(Name)]), fail
    ;   sam_obstacle(C, none), literal_type(G, T, Inputs, Result),
        \+ ( context_function(G, Result, _, _), \+ is_a_function_type(G, T) )
    ).

is_a_function_type(G, T) :-
    (   function_parts(G, T, _, _)
    ;   context_function(G, T, _, _)
    ;   class_type(T, 'scala.PartialFunction', _)
    ).

% 6.26.1, SAM conversion, has conditions beyond a single abstract method.
is_doubtful_target(C) :- sam_obstacle(C, possible).

% A wildcard is read as the bound that it has, or else as the variance of its parameter says.
without_wildcards(G, T, U) :-
    (   T = app(F, Arguments), member(Argument, Arguments), wildcard(Argument, _, _)
    ->  parameters(G, F, Parameters), zipped(Parameters, Arguments, Both),
        findall(A, ( member(param(_, V, _, _)-Given, Both), plain_argument(V, Given, A) ), Plain),
        U = app(F, Plain)
    ;   U = T
    ).

plain_argument(Variance, Given, T) :-
    (   wildcard(Given, L, H)
    ->  (   ( Variance == contra ; Variance == inv, L \== nothing )
        ->  T = L
        ;   Variance == inv, H == any
        ->  T = gap('the argument that a wildcard stands for')
        ;   T = H
        )
    ;   T = Given
    ).

'Parameters' @ function_body(function(Passing, Parameters, E), Env, Inputs, Result, Xs, Body) -->
    { zipped(Parameters, Inputs, Both) }, !,
    Env = env{context: G},
    parameters_bound(Both, G),
    findall(X, { member(X-_, Parameters) }, Xs),
    checked(Env, E, Result, Body),
    state(Constraints),
    {   \+ member(_-open, Parameters), depends_on(G, Result, Xs, Constraints)
    ->  undecided('the dependent type of a function'), fail
    ;   true
    },
    without_locals(G, Xs).

% Reference, "Parameter Untupling".
'Untupled' @ function_body(function(_, Parameters, E), Env, Inputs, Result, Xs, Body) --> !,
    {   findall(bind(X, Pattern),
                (   member(X-S, Parameters),
                    ( S == open, Pattern = wild ; S \== open, Pattern = test(S) )
                ),
                Patterns),
        findall(X, member(X-_, Parameters), Locals),
        Case = case(irrefutable(tuple(Patterns)), none, E, Locals)
    },
    function_body(partial([Case]), Env, Inputs, Result, Xs, Body).

% 8.5: cases match the parameter, or the tuple of all.
'Cases' @ function_body(partial(Cases), Env, Inputs, Result, Xs, matching(assumed(S), S, Clauses))
    -->
    {   Env = env{context: G},
        (   Inputs = [Input]
        ->  true
        ;   length(Inputs, Count), fact(tuple(Count), C), Input = app(cls(none, C), Inputs)
        ),
        findall(none, member(_, Inputs), Xs)
    },
    state(Constraints),
    input_type(G, Input, S),
    (   clauses(Cases, Env, S, Result, Clauses)
    ->  []
    ;   { may_be_refutable(Cases, Input, Constraints) },
        { undecided('whether a pattern has to match every value of an inferred type') }, fail
    ).

% The compiler lets any pattern pass for a type argument that it has not instantiated yet.
may_be_refutable([case(irrefutable(Pattern), _, _, _)], Input, Constraints) :-
    Pattern \= bind(_, wild), instantiated(Constraints, Input, T), has_unknown(T).

% The compiler would infer a dependent function type, where these rules would widen its result.
depends_on(G, Result, Xs, Constraints) :-
    Result = tv(_), current_bounds(Constraints, Result, Lowers, []),
    member(Lower, Lowers), without_singleton(G, Lower, T),
    member(X, Xs), X \== none, mentions(T, X).

parameters_bound([], _) --> [].
parameters_bound([X-Written-Input|Others], G) -->
    (   Written == open
    ->  input_type(G, Input, T), { bound_to(G, X, T) }
    ;   Input = byname(_), Written \== any
    ->  { violation('a parameter of the type {} is not passed by name', [Written]) }, fail
    ;   below(G, Input, Written)
    ->  []
    ;   { undecided('a function whose parameter has another type than is expected') }, fail
    ),
    parameters_bound(Others, G).

input_type(G, Input, T, Before, After) :-
    instantiated(Before, Input, Open),
    (   unknown_in(Open, X), current_bounds(Before, X, [], [])
    ->  undecided('a function whose parameter has no expected type'), fail
    ;   once(unknown_in(Open, X))
    ->  (   proper_bounds(Before, X, [], [_|_])
        ->  Variance = contravariant
        ;   Variance = invariant
        ),
        chosen(G, X, Variance, Before, Next), input_type(G, Open, T, Next, After)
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
%  The type is that of a context function, or an alias of one.
context_function(G, T, Inputs, Result) :-
    T = app(_, _), dealiased(G, T, app(cls(none, C), All)), append(Inputs, [Result], All),
    length(Inputs, Count), fact(is_context_function(C), Count).
context_function(G, T, Inputs, Result) :-
    ( T = ref(_) ; T = sel(_, _) ), alias(G, T, U), context_function(G, U, Inputs, Result).

%! in_context_function(+Env, +Inputs, -Inner, -Variables)// is semidet.
%  The environment in the body of a context function, whose parameters have no names.
in_context_function(Env, Inputs, Inner, Xs) -->
    Env = env{context: G, givens: Outer},
    input_type(G, app(any, Inputs), app(_, Closed)),
    {   findall(none, member(_, Inputs), Xs),
        next_nesting(Env, Level),
        findall(Level-T, member(T, Closed), Unnamed),
        append(Unnamed, Outer, Givens)
    },
    Inner = env{givens: Givens | Env}.
