% Chooses among the options of a name: by the shapes of the arguments, then by their types, and
% last by which is the most specific.
%
% Example: For math.max(1L, 2) the options on Long, Float and Double apply, and Long is narrowest.

:- memo(first, is_as_specific(+, +, +, +)).

%! one_option(+Env, +Options, +Suffixes, +Wanted, +Before, -Option, -Typed, -After) is semidet.
%  Typed are the suffixes, with the arguments that had to be typed for this.
one_option(Env, Options, Suffixes, Wanted, Before, Option, Typed, After) :-
    Env = env(G, _, _, _),
    (   Options = [Option]
    ->  Typed = Suffixes, After = Before
    ;   findall(One, ( member(One, Options), has_shape(G, One, Suffixes, Before) ), Shaped),
        (   Shaped = [Option]
        ->  Typed = Suffixes, After = Before
        ;   append(Types, [args(Passing, Arguments)|Later], Suffixes), \+ member(args(_, _), Types)
        ->  by_arguments(Env, Shaped, Types, Arguments, Later, Before, Option, Known, After),
            append(Types, [args(Passing, Known)|Later], Typed)
        ;   unapplied(Env, Shaped, Wanted, Before, Option), Typed = Suffixes, After = Before
        )
    ).

%! by_result(+Env, +Options, +Best, +Suffixes, +Wanted, +Store, -Option) is det.
%  If the best cannot give what is expected, the choice is made again among those that can.
by_result(Env, Options, Best, Suffixes, Wanted, Store, Option) :-
    Env = env(G, _, _, _),
    (   Options = [_, _|_], Wanted \== open, Suffixes = [args(plain, Arguments)],
        quietly((   \+ gives(G, Best, Wanted, Store),
                    findall(One, ( member(One, Options), gives(G, One, Wanted, Store) ), [A|Others]),
                    Best = option(_, shape(_, _, S), _, _, _), \+ has_parameter(S),
                    \+ converted(Env, assumed(S), S, Wanted, Store, _, _, _),
                    one_option(Env, [A|Others], Suffixes, Wanted, Store, Other, _, _),
                    applies(Env, Other, [], Arguments, conversions, Store, _, _)
                ))
    ->  Option = Other
    ;   Option = Best
    ).

gives(G, option(_, shape(Parameters, _, Declared), _, _, _), Wanted, Before) :-
    new_unknowns(G, Parameters, Before, Pairs, Begun),
    substituted(Pairs, Declared, T),
    below(G, T, Wanted, Begun, _).

has_shape(G, Option, Suffixes, Store) :-
    Option = option(_, shape(Parameters, Lists, Result), _, Flags, Defaults),
    (   Suffixes = [types(Types)|Rest]
    ->  ( zipped(Parameters, Types, _) ; member(extension, Flags) ; Parameters == [], Lists == [] )
    ;   Rest = Suffixes
    ),
    (   Rest = [args(_, Arguments)|_]
    ->  (   first_list(Lists, Formals)
        ->  aligned(Formals, Arguments, Defaults, Rows),
            \+ ( member(arg(_, Declared)-one(E), Rows), one_argument_of(Declared, T),
                 misfits(G, E, T, Store) )
        ;   once(may_apply(G, Result, Arguments))
        )
    ;   true
    ).

may_apply(G, T, Arguments) :-
    members(G, T, term(apply), Entries), member(entry(_, Info), Entries),
    \+ (   shape_of(Info, shape(_, Lists, _)), first_list(Lists, Formals),
           findall(X, member(arg(X, _), Formals), Optional),
           \+ aligned(Formals, Arguments, Optional, _)
       ).

%! first_list(+Lists, -Formals) is semidet.
first_list(Lists, Formals) :- once(member(args(plain, Formals), Lists)).

misfits(G, E, T, Store) :-
    bare(E, Literal),
    is_literal_function(Literal),
    (   literal_target(G, T, Store, _, Inputs, _)
    ->  \+ takes_as_many(Literal, Inputs)
    ;   dealiased(G, T, U), class_type(U, C, _), C \== 'java.lang.Object'
    ).

%! is_literal_function(+Expression) is semidet.
is_literal_function(partial(_)).
is_literal_function(function(_, _, _)).

%! needs_inputs(+Expression) is semidet.
needs_inputs(E) :- bare(E, Literal), ( Literal = partial(_) ; Literal = function(_, Ps, _),
    member(_-open, Ps) ).

unapplied(Env, Options, Wanted, Store, Option) :-
    Env = env(G, _, _, _),
    (   member(Option, Options), Option = option(_, shape(_, Lists, _), _, _, _),
        \+ first_list(Lists, _)
    ->  true
    ;   literal_target(G, Wanted, Store, _, Inputs, _)
    ->  findall(known(assumed(T), T), member(T, Inputs), Arguments),
        findall(One, ( member(One, Options), has_shape(G, One, [args(plain, Arguments)], Store) ),
                Shaped),
        by_arguments(Env, Shaped, [], Arguments, [], Store, Option, _, _)
    ;   member(Option, Options), Option = option(_, shape(_, Lists, _), _, _, _),
        first_list(Lists, [])
    ->  true
    ;   complain(unsure('an overloaded method without arguments')), fail
    ).

by_arguments(Env, Options, Types, Arguments, Later, Before, Option, Known, After) :-
    Env = env(G, _, _, _),
    pretyped(Arguments, Env, Options, Before, Plain, Typed),
    applicable_ones(Env, Options, Types, Plain, Typed, Applicable),
    (   Applicable = [_, _|_], member(E, Plain), needs_inputs(E)
    ->  functions_typed(Plain, Plain, Env, Applicable, Types, Typed, Known, After),
        applicable_ones(Env, Applicable, Types, Known, After, Left)
    ;   Known = Plain, After = Typed, Left = Applicable
    ),
    findall(One, ( member(One, Left), \+ ( member(Other, Left), is_better(G, Other, One) ) ), Best),
    (   Left == []
    ->  complain(wrong(no_overload)), fail
    ;   Best = [Option]
    ->  true
    ;   findall(One, ( member(One, Best), needs_no_default(One, Known) ), [Option])
    ->  true
    ;   findall(One, ( member(One, Best), takes_next(One, Later) ), [Option])
    ->  true
    ;   complain(unsure('a call that fits several overloads')), fail
    ).

needs_no_default(option(_, shape(_, Lists, _), _, _, _), Arguments) :-
    first_list(Lists, Formals), aligned(Formals, Arguments, [], _).

takes_next(option(_, shape(_, Lists, _), _, _, Defaults), Later) :-
    findall(Formals, member(args(plain, Formals), Lists), [_|Rest]),
    ( Later == [], Rest == [] ; Later = [args(_, Given)|_], Rest = [Next|_],
      aligned(Next, Given, Defaults, _) ).

pretyped([], _, _, Store, [], Store).
pretyped([Argument|Others], Env, Options, Before, [Known|Later], After) :-
    (   ( Argument = named(_, E) ; Argument = spread(E) )
    ->  true
    ;   E = Argument
    ),
    (   needs_inputs(E)
    ->  Typed = E, Next = Before
    ;   typed(Env, E, open, Before, Core, T, Next), Typed = known(Core, T)
    ),
    (   Argument = named(Name, _)
    ->  Known = named(Name, Typed)
    ;   Argument = spread(_)
    ->  Known = spread(Typed)
    ;   Known = Typed
    ),
    pretyped(Others, Env, Options, Next, Later, After).

% Those that need no conversion come first.
applicable_ones(Env, Options, Types, Arguments, Store, Applicable) :-
    (   member(Leave, [none, conversions]),
        findall(One, ( member(One, Options),
                       once(applies(Env, One, Types, Arguments, Leave, Store, _, _)) ),
                [First|Others])
    ->  Applicable = [First|Others]
    ;   Applicable = []
    ).

applies(Env, Option, Types, Arguments, Leave, Before, Rows, After) :-
    Env = env(G, _, _, _),
    Option = option(_, shape(_, Lists, _), _, _, Defaults),
    (   first_list(Lists, Open)
    ->  instantiated_option(G, Option, Types, Before, Pairs, _, Begun),
        all_substituted(Pairs, Open, Formals), aligned(Formals, Arguments, Defaults, Rows),
        findall(Value-T,
                (   member(arg(_, Declared)-Row, Rows), one_argument_of(Declared, One),
                    (   ( Row = one(Value) ; Row = several(Es), member(Value, Es) ), T = One
                    ;   Row = spread(known(Core, S)), spread_type(G, S, One, T),
                        Value = known(Core, S)
                    ),
                    Value = known(_, _)
                ),
                Goals),
        all_compatible(Goals, Env, Leave, Begun, After)
    ;   Rows = [], After = Before
    ).

all_compatible([], _, _, Store, Store).
all_compatible([known(Core, S)-T|Goals], Env, Leave, Before, After) :-
    Env = env(G, _, _, _),
    so_far(Before, T, Wanted),
    (   below(G, S, Wanted, Before, Fitted)
    ->  Next = Fitted
    ;   Wanted \== cls(none, 'scala.Unit'),
        (   Leave == conversions
        ;   Core = lambda(_, _, _), \+ function_parts(G, Wanted, _, _),
            \+ class_type(Wanted, 'scala.PartialFunction', _)
        ),
        once(converted(Env, Core, S, Wanted, Before, _, _, Next))
    ),
    all_compatible(Goals, Env, Leave, Next, After).

% A function is typed if all the options agree on what it takes.
functions_typed([], _, _, _, _, Store, [], Store).
functions_typed([E|Others], Arguments, Env, Options, Types, Before, [Known|Later], After) :-
    (   needs_inputs(E)
    ->  Env = env(G, _, _, _),
        findall(Kind-Inputs,
                (   member(Option, Options),
                    once(applies(Env, Option, Types, Arguments, conversions, Before, Rows, Store)),
                    member(arg(_, Declared)-one(E), Rows), one_argument_of(Declared, Formal),
                    literal_target(G, Formal, Store, Target, Open, _),
                    solved(G, app(any, Open), Store, app(_, Inputs), _),
                    (   class_type(Target, 'scala.PartialFunction', _)
                    ->  Kind = partial
                    ;   Kind = total
                    )
                ),
                All),
        (   All = [_-Inputs|_], \+ ( member(_-Other, All), Other \== Inputs )
        ->  new_unknown(Before, Result, Begun)
        ;   complain(unsure('a function whose parameter has no expected type')), fail
        ),
        (   member(partial-_, All), Inputs = [Input]
        ->  T = app(cls(none, 'scala.PartialFunction'), [Input, Result])
        ;   function_type(plain, Inputs, Result, T)
        ),
        typed(Env, E, T, Begun, Core, _, Typed),
        solved(G, T, Typed, Closed, Next),
        Known = known(Core, Closed)
    ;   Known = E, Next = Before
    ),
    functions_typed(Others, Arguments, Env, Options, Types, Next, Later, After).

is_better(G, One, Other) :- One \== Other, preference(G, methods, One, Other, first).

%! preference(+G, +Kind, +One, +Other, -Winner) is det.
%  Winner is first, second or neither. Kind is methods, givens, or general for the givens of 3.7.
preference(G, Kind, option(_, S, C, _, _), option(_, T, D, _, _), Winner) :-
    (   is_as_specific(G, Kind, S, T)
    ->  First = 1
    ;   First = 0
    ),
    (   is_as_specific(G, Kind, T, S)
    ->  Second = 1
    ;   Second = 0
    ),
    (   is_derived(C, D)
    ->  Score is First + 1 - Second
    ;   is_derived(D, C)
    ->  Score is First - 1 - Second
    ;   Score is First - Second
    ),
    (   Score > 0
    ->  Winner = first
    ;   Score < 0
    ->  Winner = second
    ;   Winner = neither
    ).

%! is_derived(+Class, +Other) is semidet.
is_derived(C, D) :-
    C \== D, C \== none, D \== none,
    (   subclass(C, D)
    ->  true
    ;   fact(class_of_object(C), cls(_, Own)),
        ( fact(class_of_object(D), cls(_, Other)) ; \+ has_flag(D, module), Other = D ),
        Own \== Other, subclass(Own, Other)
    ).

is_as_specific(G, Kind, shape(Own, Lists, Result), shape(Parameters, Others, Declared)) :-
    formal_types(Lists, Written),
    fresh_types([Result|Written], Own, Xs),
    paired(Own, Xs, Rigid),
    new_unknowns(G, Parameters, store(0, [], []), Pairs, Store),
    (   first_list(Lists, Formals)
    ->  (   first_list(Others, Open)
        ->  all_substituted(Rigid, Formals, Given), all_substituted(Pairs, Open, Wanted),
            takes_formals(G, Given, Wanted, Store)
        ;   Formals == []
        )
    ;   first_list(Others, _)
    ->  true
    ;   as_declared(G, Result, Narrow), as_declared(G, Declared, Wide),
        substituted(Rigid, Narrow, S), substituted(Pairs, Wide, T),
        (   Kind == general
        ->  below(G, T, S, Store, _)
        ;   Kind == givens
        ->  turned(G, S, A), turned(G, T, B), below(G, A, B, Store, _)
        ;   below(G, S, T, Store, _)
        )
    ).

% A given with a body is compared by what it extends, and not by its own class.
as_declared(G, T, U) :-
    (   is_named_value(T), bounded(G, T, _, Own), Own \== T
    ->  as_declared(G, Own, U)
    ;   class_type(T, C, _), fact(is_of_a_given(C), yes), instance_pairs(G, T, Pairs)
    ->  fact(class(C), class(_, Parents, _, _)),
        findall(P, ( member(P, Parents), P \== cls(none, 'java.lang.Object') ), Written),
        meet_all(Written, All), substituted(Pairs, All, U)
    ;   U = T
    ).

takes_formals(G, Given, Wanted, Store) :-
    findall(T, ( member(arg(_, Declared), Given), one_argument_of(Declared, T) ), Types),
    (   append(_, [arg(_, repeated(_))], Given)
    ->  append(_, [arg(_, repeated(_))], Wanted)
    ;   true
    ),
    findall(X, member(arg(X, _), Wanted), Optional),
    aligned(Wanted, Types, Optional, Rows),
    findall(S-T,
            (   member(arg(_, Declared)-Row, Rows), one_argument_of(Declared, T),
                ( Row = one(S) ; Row = several(Ss), member(S, Ss) ),
                \+ is_narrower_number(S, T), \+ is_function_for(G, S, T)
            ),
            Goals),
    all_below(Goals, G, Store, _).

%! is_narrower_number(+S, +T) is semidet.
is_narrower_number(cls(none, C), cls(none, D)) :-
    member(Order, [['scala.Byte', 'scala.Short'], ['scala.Char']]),
    append(Order, ['scala.Int', 'scala.Long', 'scala.Float', 'scala.Double'], All),
    append(_, [C|Wider], All),
    member(D, Wider).

% A function is more specific than a trait with one method.
is_function_for(G, S, T) :-
    function_parts(G, S, _, _), \+ function_parts(G, T, _, _), class_type(T, C, _),
    C \== 'scala.PartialFunction', literal_type(G, T, _, _).

% Among givens, a contravariant argument is compared as if it were covariant.
turned(G, T, U) :-
    (   \+ wildcard(T, _, _), dealiased(G, T, app(cls(Prefix, C), Arguments)),
        class_parameters(C, Parameters),
        zipped(Parameters, Arguments, Both)
    ->  findall(A,
                (   member(param(_, V, _, _)-Given, Both), turned(G, Given, Inner),
                    (   V == contra
                    ->  A = app(cls(none, 'scala.Function1'), [Inner, any])
                    ;   A = Inner
                    )
                ),
                New),
        U = app(cls(Prefix, C), New)
    ;   U = T
    ).
