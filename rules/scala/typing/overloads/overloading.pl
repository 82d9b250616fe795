% Chooses among the options of a name (6.26.3, Overloading Resolution): by the shapes of the
% arguments, then by their types, by which is the most specific, and by the later lists.
%
% Example: For math.max(1L, 2) the options on Long, Float and Double apply, and Long is narrowest.

:- module(overloading, [resolved_overload//4, has_shape/4]).
:- judgement(resolved_overload(+, +, -, -, +, -)).
:- judgement(most_specific(+, +, +, -)).

%! resolved_overload(+Options, +Usage, -Option, -Suffixes)// is semidet.
%  The option that is meant, and the suffixes with the arguments that had to be typed for this.

'Not-Overloaded' @ resolved_overload([Option], usage{suffixes: Suffixes}, Option, Suffixes) --> !.

% Type arguments choose before the other arguments are looked at.
'Type-Applied' @ resolved_overload(Options, Usage, Option, Suffixes) -->
    Usage = usage{env: env{context: G}, suffixes: Suffixes}, Suffixes = [types(Types)|_],
    state(Constraints), { of_the_shape(G, Options, [types(Types)], Constraints, [Option]) }, !.

'Applied' @ resolved_overload(Options, Usage, Option, Suffixes) -->
    Usage = usage{env: env{context: G}, suffixes: Written},
    { with_arguments(Written, _, args(Passing, _), _) }, !,
    {   findall(Method, ( member(Member, Options), as_method(G, Passing, Member, Method) ), Methods)
    },
    by_arguments(Methods, Usage, Best, Suffixes),
    Typed = usage{suffixes: Suffixes | Usage}, state(Constraints),
    { by_result(Methods, Best, Typed, Constraints, Final), original(Final, Option) }.

'Unapplied' @ resolved_overload(Options, Usage, Option, Suffixes) -->
    Usage = usage{env: Env, suffixes: Suffixes, expected: Expected}, Env = env{context: G},
    state(Constraints),
    {   of_the_shape(G, Options, Suffixes, Constraints, Shaped),
        (   Shaped = [Single]
        ->  Option = Single
        ;   findall(Value, needs_no_arguments(Shaped, Usage, Constraints, Value), [First|Others])
        ->  without_implicit_parameters([First|Others], Option)
        ;   literal_target(G, Expected, Constraints, _, Inputs, _)
        ->  findall(known(assumed(T), T), member(T, Inputs), Arguments),
            append(Suffixes, [args(plain, Arguments)], All),
            by_arguments(Shaped, usage(Env, All, open), Option, _, Constraints, _)
        ;   member(Option, Shaped), Option = option{shape: shape(_, Lists, _)},
            first_list(Lists, [])
        ->  true
        ;   undecided('an overloaded method without arguments'), fail
        )
    }.

% Where a function is expected, such an option has to be one.
needs_no_arguments(Options, Usage, Constraints, Option) :-
    Usage = usage{env: env{context: G}, expected: Expected},
    member(Option, Options), Option = option{shape: shape(_, Lists, _)}, \+ first_list(Lists, _),
    \+ (   Expected \== open, function_parts(G, Expected, _, _),
           member(option{shape: shape(_, Others, _)}, Options), first_list(Others, _),
           \+ gives(Option, conversions, Usage, Constraints, _)
       ).

without_implicit_parameters(Options, Option) :-
    (   ( Options = [Option] ; member(Option, Options), Option = option{shape: shape(_, [], _)} )
    ->  true
    ;   undecided('overloads that differ only in their implicit parameters'), fail
    ).

with_arguments(Suffixes, Types, args(Passing, Arguments), Later) :-
    once(append(Types, [args(Passing, Arguments)|Later], Suffixes)).

% A value competes by its `apply` methods, and implicit parameters that are given arguments as if
% they were plain. The callee of such a stand-in is for(Option).
as_method(G, Written, Option, Method) :-
    (   Option = option{shape: shape([], [], T), owner: Owner},
        member_options(G, T, apply, Applies), \+ member(option{shape: gap(_)}, Applies)
    ->  member(Apply, Applies), Method = option{callee: for(Option), owner: Owner | Apply}
    ;   Option = option{shape: shape(Parameters, [args(Passing, Formals)|Lists], Result)},
        Passing \== plain, ( Passing == Written ; Passing == implicit )
    ->  Shape = shape(Parameters, [args(plain, Formals)|Lists], Result),
        Method = option{callee: for(Option), shape: Shape | Option}
    ;   Method = Option
    ).

original(Method, Option) :-
    (   Method = option{callee: for(Inner)}
    ->  Option = Inner
    ;   Option = Method
    ).

by_arguments(Options, Usage, Option, Suffixes) -->
    Usage = usage{env: Env, suffixes: Written, expected: Expected}, Env = env{context: G},
    state(Constraints),
    {   of_the_shape(G, Options, Written, Constraints, Shaped),
        with_arguments(Written, Types, args(Passing, Arguments), Later)
    },
    (   Shaped = [Single]
    ->  Option = Single, Suffixes = Written
    ;   Shaped == [], { as_tuple(Arguments, Tuple) },
        { append(Types, [args(Passing, [Tuple])|Later], All) },
        { of_the_shape(G, Options, All, Constraints, [_|_]) }
    ->  by_arguments(Options, usage(Env, All, Expected), Option, Suffixes)
    ;   typed_unguided(Arguments, Env, Plain),
        applicable_options(Shaped, trial(Env, Types, Plain), Applicable),
        (   Applicable = [_, _|_], { member(E, Plain), needs_inputs(E) }
        ->  functions_typed(Plain, Applicable, trial(Env, Types, Plain), Typed),
            applicable_options(Applicable, trial(Env, Types, Typed), Left)
        ;   Typed = Plain, Left = Applicable
        ),
        state(After),
        {   append(Types, [args(Passing, Typed)|Later], Suffixes),
            findall(Best,
                    (   member(Best, Left),
                        \+ ( member(Other, Left), Other \== Best,
                             preference(G, methods, Other, Best, first) )
                    ),
                    Undominated),
            % In 3.4 a tie is broken by a later list among all that the first list admits.
            (   Undominated = [_, _|_], with_arguments(Later, _, _, _)
            ->  Tied = Left
            ;   Tied = Undominated
            ),
            most_specific(Tied, usage(Env, Suffixes, Expected), After, Option)
        }
    ).

'Most-Specific' @ most_specific([Option], _, _, Option) :- !.

'Inapplicable' @ most_specific([], usage{suffixes: Suffixes}, Constraints, none) :- !,
    (   has_plain_arguments(Suffixes, Constraints)
    ->  violation('no overload takes these arguments')
    ;   complain(wrong(no_overload))
    ),
    fail.

'Without-Defaults' @ most_specific(Options, usage{suffixes: Suffixes}, _, Option) :-
    with_arguments(Suffixes, _, args(_, Arguments), _),
    findall(Full,
            (   member(Full, Options), Full = option{shape: shape(_, Lists, _)},
                first_list(Lists, Formals), aligned(Formals, Arguments, [], _)
            ),
            [Option]), !.

% Reference, "Changes in Overload Resolution".
'Later-List' @ most_specific(Options, usage{env: Env, suffixes: Suffixes}, Constraints, Option) :-
    with_arguments(Suffixes, _, _, Later), with_arguments(Later, _, Next, Others),
    findall(Rest, ( member(Curried, Options), after_first_list(Curried, Rest) ), [First|More]), !,
    by_arguments([First|More], usage(Env, [Next|Others], open), Best, _, Constraints, _),
    original(Best, Option).

'Last-List' @ most_specific(Options, usage{suffixes: Suffixes}, _, Option) :-
    with_arguments(Suffixes, _, _, []),
    findall(Flat, ( member(Flat, Options), \+ after_first_list(Flat, _) ), [Option]), !.

'Expected-Result' @ most_specific(Options, Usage, Constraints, Option) :-
    Usage = usage{suffixes: Suffixes, expected: Expected}, Expected \== open,
    with_arguments(Suffixes, _, _, []),
    findall(Fitting,
            (   member(Fitting, Options),
                once(gives(Fitting, conversions, Usage, Constraints, _))
            ),
            [Option]), !.

% The compiler has more ways to break a tie between methods that are generic, curried or variadic.
'Ambiguous' @ most_specific(Options, usage{suffixes: Suffixes}, Constraints, none) :-
    Options = [option{owner: Owner}|_],
    (   has_plain_arguments(Suffixes, Constraints), Owner \== none,
        \+ (   member(Option, Options),
               \+ (   Option = option(_, shape([], [args(plain, Formals)], _), Owner, Flags, []),
                      \+ member(arg(_, repeated(_)), Formals), \+ member(java, Flags)
                  )
           )
    ->  violation('a call fits several overloads, and none is the most specific')
    ;   undecided('a call that fits several overloads')
    ),
    fail.

after_first_list(Option, Rest) :-
    Option = option{shape: shape(Parameters, Lists, Result)},
    once(append(_, [args(plain, _)|Later], Lists)), first_list(Later, _),
    Rest = option{callee: for(Option), shape: shape(Parameters, Later, Result) | Option}.

% Each has a type that no parameter could have changed.
has_plain_arguments(Suffixes, Constraints) :-
    with_arguments(Suffixes, _, args(plain, Arguments), _),
    \+ (   member(Argument, Arguments),
           \+ (   Argument = known(Core, Open), Core \= lambda(_, _, _),
                  instantiated(Constraints, Open, T), \+ has_unknown(T)
              )
       ).

% If the best cannot give what is expected, the choice is made again among those that can.
by_result(Options, Best, Usage, Constraints, Option) :-
    Usage = usage{env: Env, suffixes: Suffixes, expected: Expected},
    (   Expected \== open, Suffixes = [args(plain, Arguments)],
        Best = option{shape: shape(_, _, S)}, \+ has_parameter(S),
        quietly((   \+ gives(Best, conversions, Usage, Constraints, _),
                    \+ converted(Env, known(assumed(S), S), Expected, _, Constraints, _),
                    member(Means, [conformance, conversions]),
                    findall(Other,
                            (   member(Other, Options), gives(Other, Means, Usage, Constraints, _),
                                once(applicable(Other, trial(Env, [], Arguments), conversions, _,
                                                Constraints, _))
                            ),
                            [First|Others]),
                    by_arguments([First|Others], Usage, Fitting, _, Constraints, _)
                ))
    ->  Option = Fitting
    ;   Option = Best
    ).

gives(option{shape: shape(Parameters, _, Declared)}, Means, Usage) -->
    Usage = usage{env: Env, expected: Expected}, Env = env{context: G},
    fresh_unknowns(G, Parameters, Pairs),
    { substituted(Pairs, Declared, T) },
    compatible(known(assumed(T), T), Expected, Env, Means).

% A function is untupled only if no option takes one with as many parameters.
of_the_shape(G, Options, Suffixes, Constraints, Shaped) :-
    (   member(Arity, [exact, untupled]),
        findall(Option,
                (   member(Option, Options),
                    once(has_shape(G-Constraints, Option, Suffixes, Arity))
                ),
                [First|Others])
    ->  Shaped = [First|Others]
    ;   Shaped = []
    ).

%! has_shape(+Setting, +Option, +Suffixes, +Arity) is nondet.
%  The option takes as many arguments, and functions where functions are given. Setting is
%  G-Constraints, and Arity is `untupled` if a function of several parameters may take one tuple.
has_shape(G-Constraints, Option, Suffixes, Arity) :-
    Option = option{shape: shape(Parameters, Lists, Result), flags: Flags, defaults: Defaults},
    (   Suffixes = [types(Types)|Rest]
    ->  (   member(extension_parameters(Count), Flags)
        ->  length(Types, Count)
        ;   ( zipped(Parameters, Types, _) ; Parameters == [], Lists == [] )
        )
    ;   Rest = Suffixes
    ),
    (   Rest \= [args(_, _)|_]
    ->  true
    ;   Rest = [args(_, Arguments)|_], first_list(Lists, Formals)
    ->  aligned(Formals, Arguments, Defaults, Rows),
        \+ (   member(arg(_, Declared)-one(E), Rows), one_argument_of(Declared, T),
               misfits(G-Constraints, E, T, Arity)
           )
    ;   Rest = [args(_, Arguments)|_], may_apply(G, Result, Arguments)
    ).

may_apply(G, T, Arguments) :-
    members(G, T, term(apply), Entries), member(entry(_, Info), Entries),
    \+ (   shape_of(Info, shape(_, Lists, _)), first_list(Lists, Formals),
           findall(X, member(arg(X, _), Formals), Optional),
           \+ aligned(Formals, Arguments, Optional, _)
       ).

misfits(G-Constraints, E, T, Arity) :-
    bare(E, Literal), ( Literal = partial(_) ; Literal = function(_, _, _) ),
    (   literal_target(G, T, Constraints, _, Inputs, _)
    ->  (   Arity == exact, Literal = function(_, Parameters, _)
        ->  \+ zipped(Parameters, Inputs, _)
        ;   \+ takes_as_many(Literal, Inputs)
        )
    ;   dealiased(G, T, U), class_type(U, C, _), C \== 'java.lang.Object'
    ).
