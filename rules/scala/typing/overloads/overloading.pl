% Chooses among the alternatives of a name (6.26.3, Overloading Resolution): by the shapes of the
% arguments, then by their types, by which is the most specific, and by the later lists.
%
% Example: For math.max(1L, 2) the alternatives on Long, Float and Double apply, and Long is
% narrowest.

:- module(overloading, [resolved_overload//4, has_shape/4]).
:- judgement(resolved_overload(+, +, -, -, +, -)).
:- judgement(most_specific(+, +, +, -)).

%! resolved_overload(+Alternatives, +Usage, -Alternative, -Suffixes)// is semidet.
%  The alternative that is meant, and the suffixes with the arguments that had to be typed for this.

'Not-Overloaded' @ resolved_overload([Alternative], usage{suffixes: Suffixes}, Alternative,
                                     Suffixes) --> !.

% A member without parameters competes by its `apply`. The rules find none behind type parameters.
'Generic-Value' @ resolved_overload(Alternatives, Usage, none, []) -->
    Usage = usage{env: env{mode: strict}, suffixes: [args(plain, _)|_]},
    { member(alternative{shape: shape([_|_], [], _)}, Alternatives) }, !,
    { undecided('an overload that is generic and has no parameters') }, fail.

% Type arguments choose before the other arguments are looked at.
'Type-Applied' @ resolved_overload(Alternatives, Usage, Alternative, Suffixes) -->
    Usage = usage{env: env{context: G}, suffixes: Suffixes}, Suffixes = [types(Types)|_],
    state(Constraints),
    { of_the_shape(G, Alternatives, [types(Types)], Constraints, [Alternative]) }, !.

'Applied' @ resolved_overload(Alternatives, Usage, Alternative, Suffixes) -->
    Usage = usage{env: env{context: G}, suffixes: Written},
    { with_arguments(Written, _, args(Passing, _), _) }, !,
    {   findall(Method, ( member(Member, Alternatives), as_method(G, Passing, Member, Method) ),
                Methods)
    },
    {   has_cases_for_either_function(Methods, Written)
    ->  guessed('whether cases stand for a PartialFunction among overloads')
    ;   true
    },
    by_arguments(Methods, Usage, Best, Suffixes),
    Typed = usage{suffixes: Suffixes | Usage}, state(Constraints),
    { by_result(Methods, Best, Typed, Constraints, Final), original(Final, Alternative) }.

'Unapplied' @ resolved_overload(Alternatives, Usage, Alternative, Suffixes) -->
    Usage = usage{env: Env, suffixes: Suffixes, expected: Expected}, Env = env{context: G},
    state(Constraints),
    {   of_the_shape(G, Alternatives, Suffixes, Constraints, Shaped),
        (   Shaped = [Single]
        ->  Alternative = Single
        ;   findall(Value, needs_no_arguments(Shaped, Usage, Constraints, Value), [First|Others])
        ->  without_implicit_parameters([First|Others], Alternative)
        ;   literal_target(G, Expected, Constraints, _, Inputs, _)
        ->  findall(known(assumed(T), T), member(T, Inputs), Arguments),
            append(Suffixes, [args(plain, Arguments)], All),
            by_arguments(Shaped, usage(Env, All, open), Alternative, _, Constraints, _)
        ;   member(Alternative, Shaped), Alternative = alternative{shape: shape(_, Lists, _)},
            first_list(Lists, [])
        ->  true
        ;   undecided('an overloaded method without arguments'), fail
        )
    }.

has_cases_for_either_function(Methods, Suffixes) :-
    with_arguments(Suffixes, _, args(_, [E]), _), bare(E, partial(_)),
    takes_one(Methods, 'scala.PartialFunction'), takes_one(Methods, 'scala.Function1').

takes_one(Methods, C) :-
    member(alternative{shape: shape(_, [args(plain, [arg(_, T)])|_], _)}, Methods),
    class_type(T, C, _).

% Where a function is expected, such an alternative has to be one.
needs_no_arguments(Alternatives, Usage, Constraints, Alternative) :-
    Usage = usage{env: env{context: G}, expected: Expected},
    member(Alternative, Alternatives), Alternative = alternative{shape: shape(_, Lists, _)},
    \+ first_list(Lists, _),
    \+ (   Expected \== open, function_parts(G, Expected, _, _),
           member(alternative{shape: shape(_, Others, _)}, Alternatives), first_list(Others, _),
           \+ gives(Alternative, conversions, Usage, Constraints, _)
       ).

without_implicit_parameters(Alternatives, Alternative) :-
    (   (   Alternatives = [Alternative]
        ;   member(Alternative, Alternatives), Alternative = alternative{shape: shape(_, [], _)}
        )
    ->  true
    ;   undecided('overloads that differ only in their implicit parameters'), fail
    ).

with_arguments(Suffixes, Types, args(Passing, Arguments), Later) :-
    once(append(Types, [args(Passing, Arguments)|Later], Suffixes)).

% A value competes by its `apply` methods, and implicit parameters that are given arguments as if
% they were plain. The callee of such a stand-in is for(Alternative).
as_method(G, Written, Alternative, Method) :-
    (   Alternative = alternative{shape: shape([], [], T), owner: Owner},
        member_alternatives(G, T, apply, Applies), \+ member(alternative{shape: gap(_)}, Applies)
    ->  member(Apply, Applies), Method = alternative{callee: for(Alternative), owner: Owner | Apply}
    ;   Alternative = alternative{shape: shape(Parameters, [args(Passing, Formals)|Lists], Result)},
        Passing \== plain, ( Passing == Written ; Passing == implicit )
    ->  Shape = shape(Parameters, [args(plain, Formals)|Lists], Result),
        Method = alternative{callee: for(Alternative), shape: Shape | Alternative}
    ;   Method = Alternative
    ).

original(Method, Alternative) :-
    (   Method = alternative{callee: for(Inner)}
    ->  Alternative = Inner
    ;   Alternative = Method
    ).

by_arguments(Alternatives, Usage, Alternative, Suffixes) -->
    Usage = usage{env: Env, suffixes: Written, expected: Expected}, Env = env{context: G},
    state(Constraints),
    {   of_the_shape(G, Alternatives, Written, Constraints, Shaped),
        with_arguments(Written, Types, args(Passing, Arguments), Later)
    },
    (   Shaped = [Single]
    ->  Alternative = Single, Suffixes = Written
    ;   Shaped == [], { as_tuple(Arguments, Tuple) },
        { append(Types, [args(Passing, [Tuple])|Later], All) },
        { of_the_shape(G, Alternatives, All, Constraints, [_|_]) }
    ->  { may_be_tupled(Env, Alternatives) },
        by_arguments(Alternatives, usage(Env, All, Expected), Alternative, Suffixes)
    ;   typed_unguided(Arguments, Env, Plain),
        applicable_alternatives(Shaped, trial(Env, Types, Plain), Applicable),
        (   Applicable = [_, _|_], { member(E, Plain), needs_inputs(E) }
        ->  functions_typed(Plain, Applicable, trial(Env, Types, Plain), Typed),
            applicable_alternatives(Applicable, trial(Env, Types, Typed), Left)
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
            most_specific(Tied, usage(Env, Suffixes, Expected), After, Alternative)
        }
    ).

% The compiler makes a tuple of the arguments only if each alternative has one parameter.
may_be_tupled(env{mode: Mode}, Alternatives) :-
    (   Mode == strict, member(alternative{shape: shape(_, Lists, _)}, Alternatives),
        \+ first_list(Lists, [_])
    ->  undecided('whether the arguments of an overloaded method become a tuple'), fail
    ;   true
    ).

'Most-Specific' @ most_specific([Alternative], _, _, Alternative) :- !.

'Inapplicable' @ most_specific([], usage{suffixes: Suffixes}, Constraints, none) :- !,
    (   has_plain_arguments(Suffixes, Constraints)
    ->  violation('no overload takes these arguments')
    ;   complain(wrong(no_overload))
    ),
    fail.

'Without-Defaults' @ most_specific(Alternatives, usage{suffixes: Suffixes}, _, Alternative) :-
    with_arguments(Suffixes, _, args(_, Arguments), _),
    findall(Full,
            (   member(Full, Alternatives), Full = alternative{shape: shape(_, Lists, _)},
                first_list(Lists, Formals), aligned(Formals, Arguments, [], _)
            ),
            [Alternative]), !.

% Reference, "Changes in Overload Resolution".
'Later-List' @ most_specific(Alternatives, usage{env: Env, suffixes: Suffixes}, Constraints,
                             Alternative) :-
    with_arguments(Suffixes, _, _, Later), with_arguments(Later, _, Next, Others),
    findall(Rest, ( member(Curried, Alternatives), after_first_list(Curried, Rest) ), [First|More]),
    !,
    by_arguments([First|More], usage(Env, [Next|Others], open), Best, _, Constraints, _),
    original(Best, Alternative).

'Last-List' @ most_specific(Alternatives, usage{suffixes: Suffixes}, _, Alternative) :-
    with_arguments(Suffixes, _, _, []),
    findall(Flat, ( member(Flat, Alternatives), \+ after_first_list(Flat, _) ), [Alternative]), !.

'Expected-Result' @ most_specific(Alternatives, Usage, Constraints, Alternative) :-
    Usage = usage{suffixes: Suffixes, expected: Expected}, Expected \== open,
    with_arguments(Suffixes, _, _, []),
    findall(Fitting,
            (   member(Fitting, Alternatives),
                once(gives(Fitting, conversions, Usage, Constraints, _))
            ),
            [Alternative]), !.

% The compiler has more ways to break a tie between methods that are generic, curried or variadic.
'Ambiguous' @ most_specific(Alternatives, usage{suffixes: Suffixes}, Constraints, none) :-
    Alternatives = [alternative{owner: Owner}|_],
    (   has_plain_arguments(Suffixes, Constraints), Owner \== none,
        \+ (   member(Alternative, Alternatives),
               \+ (   Alternative = alternative(_, shape([], [args(plain, Formals)], _), Owner,
                                                Flags, []),
                      \+ member(arg(_, repeated(_)), Formals), \+ member(java, Flags)
                  )
           )
    ->  violation('a call fits several overloads, and none is the most specific')
    ;   undecided('a call that fits several overloads')
    ),
    fail.

after_first_list(Alternative, Rest) :-
    Alternative = alternative{shape: shape(Parameters, Lists, Result)},
    once(append(_, [args(plain, _)|Later], Lists)), first_list(Later, _),
    Rest = alternative{callee: for(Alternative),
                       shape: shape(Parameters, Later, Result) | Alternative}.

% Each has a type that no parameter could have changed.
has_plain_arguments(Suffixes, Constraints) :-
    with_arguments(Suffixes, _, args(plain, Arguments), _),
    \+ (   member(Argument, Arguments),
           \+ (   Argument = known(Tree, Open), Tree \= lambda(_, _, _),
                  instantiated(Constraints, Open, T), \+ has_unknown(T)
              )
       ).

% If the best cannot give what is expected, the choice is made again among those that can.
by_result(Alternatives, Best, Usage, Constraints, Alternative) :-
    Usage = usage{env: Env, suffixes: Suffixes, expected: Expected},
    (   Expected \== open, Suffixes = [args(plain, Arguments)],
        Best = alternative{shape: shape(_, _, S)}, \+ has_parameter(S),
        quietly((   \+ gives(Best, conversions, Usage, Constraints, _),
                    \+ converted(Env, known(assumed(S), S), Expected, _, Constraints, _),
                    member(Means, [conformance, conversions]),
                    findall(Other,
                            (   member(Other, Alternatives),
                                gives(Other, Means, Usage, Constraints, _),
                                once(applicable(Other, trial(Env, [], Arguments), conversions, _,
                                                Constraints, _))
                            ),
                            [First|Others]),
                    by_arguments([First|Others], Usage, Fitting, _, Constraints, _)
                ))
    ->  Alternative = Fitting
    ;   Alternative = Best
    ).

gives(alternative{shape: shape(Parameters, _, Declared)}, Means, Usage) -->
    Usage = usage{env: Env, expected: Expected}, Env = env{context: G},
    fresh_unknowns(G, Parameters, Pairs),
    { substituted(Pairs, Declared, T) },
    compatible(known(assumed(T), T), Expected, Env, Means).

% A function is untupled only if no alternative takes one with as many parameters.
of_the_shape(G, Alternatives, Suffixes, Constraints, Shaped) :-
    (   member(Arity, [exact, untupled]),
        findall(Alternative,
                (   member(Alternative, Alternatives),
                    once(has_shape(G-Constraints, Alternative, Suffixes, Arity))
                ),
                [First|Others])
    ->  Shaped = [First|Others]
    ;   Shaped = []
    ).

%! has_shape(+Setting, +Alternative, +Suffixes, +Arity) is nondet.
%  The alternative takes as many arguments, and functions where functions are given. Setting is
%  G-Constraints, and Arity is `untupled` if a function of several parameters may take one tuple.
has_shape(G-Constraints, Alternative, Suffixes, Arity) :-
    Alternative = alternative{shape: shape(Parameters, Lists, Result), flags: Flags,
                              defaults: Defaults},
    (   Suffixes = [types(Types)|Rest]
    ->  (   member(extension_parameters(Count), Flags)
        ->  length(Types, Count)
        ;   (   zipped(Parameters, Types, _)
            ;   Parameters == [], Lists == [], may_take_types(G, Result)
            )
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

may_take_types(G, T) :-
    members(G, T, term(apply), Entries), member(entry(_, Info), Entries),
    ( Info = gap(_) ; \+ shape_of(Info, shape([], _, _)) ).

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
