% Whether a method is applicable to arguments that were typed without it (6.6, and 6.26.3). A trial
% has the suffixes before the list, and its arguments: each is typed, or is a function that lacks
% the types of its parameters.
%
% Example: f(x: Long) is applicable to 1 by weak conformance, and f(x: Byte) is not applicable to
% it.

:- module(applicability, [
    needs_inputs/1, typed_unguided//3, is_some_applicable//2, applicable_alternatives//3,
    applicable//4,
    compatible//4, functions_typed//4
]).
:- record(trial(env, types, arguments)).
:- judgement(compatible(+, +, +, +, +, -)).

%! needs_inputs(+Expression) is semidet.
%  It is a function literal that leaves the type of a parameter to the expected type.
needs_inputs(E) :-
    ( E = named(_, Argument) ; Argument = E ), bare(Argument, Literal),
    ( Literal = partial(_) ; Literal = function(_, Parameters, _), member(_-open, Parameters) ).

%! typed_unguided(+Arguments, +Env, -Typed)// is semidet.
%  Types without an expected type each argument that needs none.
typed_unguided([], _, []) --> [].
typed_unguided([Argument|Arguments], Env, [Typed|Later]) -->
    (   { needs_inputs(Argument) }
    ->  Typed = Argument
    ;   Argument = named(Name, E)
    ->  typed_unguided([E], Env, [Value]), Typed = named(Name, Value)
    ;   Argument = spread(E)
    ->  typed_unguided([E], Env, [Value]), Typed = spread(Value)
    ;   typed_as(Env, Argument, open, Tree, T), Typed = known(Tree, T)
    ),
    typed_unguided(Arguments, Env, Later).

%! is_some_applicable(+Alternatives, +Usage)// is semidet.
%  An alternative takes the first list of arguments, so a failure of the call has another cause.
is_some_applicable(Alternatives, usage{env: Env, suffixes: Suffixes}) -->
    Env = env{context: G}, state(Constraints),
    {   once(append(Types, [args(_, Arguments)|_], Suffixes)),
        findall(Alternative,
                (   member(Alternative, Alternatives),
                    Alternative = alternative{shape: shape(_, Lists, _)},
                    first_list(Lists, _),
                    once(has_shape(G-Constraints, Alternative, Suffixes, untupled))
                ),
                [First|Others])
    },
    typed_unguided(Arguments, Env, Typed),
    applicable_alternatives([First|Others], trial(Env, Types, Typed), [_|_]).

%! applicable_alternatives(+Alternatives, +Trial, -Applicable)// is det.
%  Those that are applicable without a view, or else those that are with views.
applicable_alternatives(Alternatives, Trial, Applicable) -->
    (   { member(Means, [conformance, conversions]) },
        findall(Alternative,
                ( { member(Alternative, Alternatives) },
                  once(applicable(Alternative, Trial, Means, _)) ),
                [First|Others])
    ->  Applicable = [First|Others]
    ;   Applicable = []
    ).

%! applicable(+Alternative, +Trial, +Means, -Rows)// is nondet.
%  Each typed argument is compatible with its parameter. Rows pair them, as aligned/4 does.
applicable(Alternative, trial(Env, Types, Arguments), Means, Rows) -->
    Env = env{context: G}, Alternative = alternative{shape: shape(_, Lists, _), defaults: Defaults},
    (   { first_list(Lists, Declared) }
    ->  type_arguments(G, Alternative, Types, Pairs, _),
        {   all_substituted(Pairs, Declared, Formals), aligned(Formals, Arguments, Defaults, Rows),
            findall(Value-T, ( member(Row, Rows), typed_in_row(G, Row, Value, T) ), Goals)
        },
        all_compatible(Goals, Env, Means)
    ;   Rows = []
    ).

typed_in_row(G, arg(_, Declared)-Row, Value, T) :-
    one_argument_of(Declared, Single),
    (   ( Row = one(Value) ; Row = several(Es), member(Value, Es) ), T = Single
    ;   Row = spread(Value), Value = known(_, S), spread_type(G, S, Single, T)
    ),
    Value = known(_, _).

all_compatible([], _, _) --> [].
all_compatible([Value-Open|Goals], Env, Means) -->
    state(Constraints), { instantiated(Constraints, Open, T) },
    once(compatible(Value, T, Env, Means)),
    all_compatible(Goals, Env, Means).

%! compatible(+Typed, +Type, +Env, +Means)// is nondet.
%  3.6.4, Compatibility. Means is `conformance`, or `conversions` if views count too. Neither
%  discards a value, nor narrows a literal.

% 3.6.1, Conformance.
'Conforming' @ compatible(known(_, S), T, env{context: G}, _) --> below(G, S, T), !.

% 3.6.3, Weak Conformance.
'Wider-Number' @ compatible(known(_, S), T, env{context: G}, _) -->
    { T = cls(none, _), without_singleton(G, S, Number), is_narrower_number(Number, T) }, !.

% Reference, "Context Functions".
'Contextual' @ compatible(Value, T, Env, Means) -->
    Env = env{context: G}, { context_function(G, T, _, Result) }, !,
    compatible(Value, Result, Env, Means).

% 6.26.1, SAM conversion.
'SAM-Convertible' @ compatible(Value, T, Env, Means) -->
    Value = known(lambda(_, _, _), _), Env = env{context: G}, T \== cls(none, 'scala.Unit'),
    {   Means == conversions
    ;   \+ function_parts(G, T, _, _), \+ class_type(T, 'scala.PartialFunction', _)
    }, !,
    converted(Env, Value, T, _).

'Viewable' @ compatible(Value, T, Env, conversions) -->
    T \== cls(none, 'scala.Unit'), view_applied_to(Env, Value, T, _).

%! functions_typed(+Arguments, +Alternatives, +Trial, -Typed)// is semidet.
%  Types each function literal, if all the alternatives agree on what it takes.
functions_typed([], _, _, []) --> [].
functions_typed([E|Es], Alternatives, Trial, [Typed|Later]) -->
    (   E \= named(_, _), { needs_inputs(E) }
    ->  Trial = trial{env: Env}, Env = env{context: G},
        findall(Target-Inputs,
                ( { member(Alternative, Alternatives) },
                  function_taken(Alternative, Trial, E, Target, Inputs) ),
                All),
        (   All = [_-Inputs|_], { \+ ( member(_-Others, All), Others \== Inputs ) }
        ->  fresh_unknown(Result)
        ;   { undecided('a function whose parameter has no expected type') }, fail
        ),
        {   bare(E, partial(_)), Inputs = [Input], member(Target-_, All),
            class_type(Target, 'scala.PartialFunction', _)
        ->  T = app(cls(none, 'scala.PartialFunction'), [Input, Result])
        ;   function_type(plain, Inputs, Result, T)
        },
        checked(Env, E, T, Tree), solution(G, T, Closed), Typed = known(Tree, Closed)
    ;   Typed = E
    ),
    functions_typed(Es, Alternatives, Trial, Later).

function_taken(Alternative, Trial, E, Target, Inputs) -->
    Trial = trial{env: env{context: G}},
    once(applicable(Alternative, Trial, conversions, Rows)),
    state(Constraints),
    {   member(arg(_, Declared)-one(E), Rows), one_argument_of(Declared, Formal),
        literal_target(G, Formal, Constraints, Target, Open, _)
    },
    solution(G, app(any, Open), app(_, Inputs)).
