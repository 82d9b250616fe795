% Applies a method to its type arguments, and then to one list of arguments at a time (6.6, Method
% Applications; 6.8, Type Applications; 6.26.2, Method Conversions).
%
% Each list of parameters gets a row: its arguments; `found`, if they are sought among the givens;
% or `eta`, if they are left to a function.
%
% Example: In xs.foldLeft(0)(f), B is an unknown, which the first list bounds by Int.

:- module(calls, [
    resolved_call//3, has_part_to_type/1, has_parameter/1, type_arguments//5, results_of/5,
    matches_on/3
]).
:- judgement(resolved_call(+, +, -, +, -)).
:- judgement(alternative_applied(+, +, -, +, -)).
:- judgement(row_of(+, +, +, -, -)).
:- memo(function, has_parameter(+)).

%! resolved_call(+Alternatives, +Usage, -Typed)// is semidet.
%  Chooses one of the alternatives of a name, and applies it to the suffixes.

% Overloads that all return one type need not be resolved when only that type is asked for.
'Common-Result' @ resolved_call(Alternatives, Usage, known(assumed(T), T)) -->
    Usage = usage{env: env{mode: assume_well_typed}, suffixes: Suffixes},
    Alternatives = [_, _|_], { common_result(Alternatives, Suffixes, T) }, !.

'Resolved' @ resolved_call(Alternatives, Usage, Typed) -->
    resolved_overload(Alternatives, Usage, Alternative, Suffixes),
    Resolved = usage{suffixes: Suffixes | Usage},
    (   alternative_applied(Alternative, Resolved, Call)
    ->  Typed = Call
    ;   Alternative = alternative{flags: Flags},
        { member(approximated, Flags), \+ ( has_plain_values(Suffixes), is_explicit(Alternative) ) }
    ->  { undecided('an argument for a type member of a value that has no name') }, fail
    ;   Usage \= usage{expected: open}, { may_be_misled(Alternative, Suffixes) },
        Unguided = usage{expected: open | Resolved},
        alternative_applied(Alternative, Unguided, Typed)
    ).

% The compiler heeds the expected type only from the last list of arguments on, and takes from it
% only an upper bound for a type constructor.
may_be_misled(alternative{shape: shape([_|_], _, Result)}, Suffixes) :-
    once(( Result = app(bv(_), _) ; findall(Es, member(args(plain, Es), Suffixes), [_, _|_]) )).

is_explicit(alternative{shape: shape(_, Lists, _)}) :-
    \+ ( member(args(Passing, _), Lists), Passing \== plain ).

% A function, or a generic call, may take its type from the parameter.
has_plain_values(Suffixes) :-
    \+ (   member(args(_, Arguments), Suffixes), member(Argument, Arguments), bare(Argument, E),
           E \= literal(_), E \= number(_, _), E \= select(name(_), _)
       ).

common_result(Alternatives, [args(plain, Arguments)], T) :-
    \+ has_part_to_type([args(plain, Arguments)]),
    Alternatives = [alternative{shape: shape(_, _, T)}|_],
    \+ has_parameter(T), \+ has_unknown(T),
    \+ (   member(alternative{shape: shape(_, Lists, U), flags: Flags}, Alternatives),
           \+ (   U == T, findall(Formals, member(args(plain, Formals), Lists), [_]),
                  \+ needs_expansion(Flags, _), \+ member(partial, Flags)
              )
       ).

%! has_part_to_type(+Suffixes) is semidet.
%  An argument has to be typed even in code that is taken to compile.
has_part_to_type(Suffixes) :-
    member(args(_, Arguments), Suffixes), member(Argument, Arguments),
    ( Argument = named(_, E) ; Argument = spread(E) ; E = Argument ),
    must_be_typed(E), E \= known(_, _).

%! has_parameter(+Type) is semidet.
%  The type mentions a parameter of a method, of a type or of a value.
has_parameter(T) :-
    (   ( T = bv(_) ; T = bp(_) )
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_parameter(Part)
    ->  true
    ).

'Restricted' @ alternative_applied(Alternative, Usage, none) -->
    state(Constraints), { restriction(resolved(Alternative), Usage, Constraints, Why) }, !,
    { complain(Why) }, fail.

% 6.4: a stable designator has its singleton type.
'Path' @ alternative_applied(alternative{callee: named(P), flags: Flags}, Usage, Typed) -->
    { member(stable, Flags) }, !,
    applied_further(known(use(P), P), Usage, Typed).

% Reference, "Dependent Function Types": that of a method whose result depends on its parameters.
'Dependent-Eta-Expansion' @ alternative_applied(Alternative, Usage,
                                                known(ascribed(Function, T), T)) -->
    Alternative = alternative{callee: Callee, shape: shape([], Lists, Result)}, Callee = named(_),
    Usage = usage{env: env{context: G}, suffixes: [], expected: Expected},
    {   findall(Formal, ( member(args(_, Formals), Lists), member(Formal, Formals) ), All),
        once(( member(arg(X, _), All), mentions(Result, X) )),
        \+ ( member(arg(_, S), All), \+ one_argument_of(S, S) ),
        ( Expected == open ; is_dependent_function(G, Expected) ),
        curried_type(Lists, Result, T)
    },
    !,
    { fresh_values([T], All, Pairs), passed_on(Lists, Pairs, Callee, [], Function) }.

% 6.26.4, Case 3: the expected type and the arguments constrain the type arguments.
'Method' @ alternative_applied(Alternative, Usage, Typed) -->
    Alternative = alternative{callee: Callee, shape: shape(_, _, Declared)},
    Usage = usage{env: Env, suffixes: Suffixes, expected: Expected}, Env = env{context: G},
    type_arguments(G, Alternative, Suffixes, Pairs, Given),
    state(Constraints),
    {   conversion_target(G, Expected, Constraints, Aim),
        Written = usage{suffixes: Given, expected: Aim | Usage},
        rows_of(Alternative, Written, Rows, Rest), substituted(Pairs, Declared, Open),
        (   member(_-eta, Rows)
        ->  OfResult = open
        ;   OfResult = Expected
        )
    },
    (   Rest == []
    ->  { result_of_parameter(Alternative, Pairs, Open, Guide) },
        result_constrained(G, Guide, OfResult)
    ;   []
    ),
    arguments_to_type(Alternative, Written, Open, ToType),
    lists_passed(Rows, application(Env, Alternative, ToType), Pairs, Passed, Meanings),
    { findall(X, member(_-X, Pairs), Types) },
    literals_kept_apart(G, Types, Passed),
    state(Later),
    {   instantiated(Later, Open, Instance), results_of(G, Meanings, Later, Instance, Result),
        as_created(G, Alternative, Result-OfResult, Later, T),
        eta_expanded(Rows, G-Meanings, known(call(Callee, Types, Passed, never), T), Call)
    },
    Remaining = usage{suffixes: Rest | Usage},
    applied_further(Call, Remaining, Typed).

is_dependent_function(G, T) :-
    function_parts(G, T, Formals, Result),
    ( member(arg(bp(_), _), Formals) ; is_dependent_function(G, Result) ).

curried_type([], Result, Result).
curried_type([args(plain, Formals)|Lists], Result, T) :-
    curried_type(Lists, Result, Later),
    findall(S, member(arg(_, S), Formals), Inputs), function_type(plain, Inputs, Later, Plain),
    \+ ( member(arg(Y, _), Formals), member(S, Inputs), mentions(S, Y) ),
    (   member(arg(X, _), Formals), mentions(Later, X)
    ->  class_type(Plain, C, _), T = depfun(C, method(plain, Formals, Later))
    ;   T = Plain
    ).

% A function for each list of parameters, around the call that passes all of them on.
passed_on([], _, Callee, Passed, call(Callee, [], Passed, never)).
passed_on([args(_, Formals)|Lists], Pairs, Callee, Earlier, fun(Values, Body)) :-
    findall(Value, ( member(arg(X, _), Formals), member(X-Value, Pairs) ), Values),
    findall(passed(use(Value)), member(Value, Values), Arguments),
    append(Earlier, [args(plain, Arguments)], Passed),
    passed_on(Lists, Pairs, Callee, Passed, Body).

applied_further(Value, Usage, Typed) -->
    (   Usage = usage{suffixes: []}
    ->  Typed = Value
    ;   typed_application(Value, Usage, Typed)
    ).

% In code that compiles, the arguments matter only if the result depends on them.
arguments_to_type(Alternative, usage{env: Env, suffixes: Suffixes}, Open, ToType) -->
    Alternative = alternative{shape: shape(_, Lists, _), flags: Flags},
    state(Constraints),
    {   Env = env{mode: assume_well_typed}, instantiated(Constraints, Open, Result),
        \+ has_unknown(Result), \+ has_part_to_type(Suffixes), \+ member(partial, Flags),
        \+ ( member(args(_, Formals), Lists), member(arg(X, _), Formals), mentions(Result, X) )
    ->  ToType = none
    ;   ToType = full
    }.

%! type_arguments(+G, +Alternative, +Suffixes, -Pairs, -Rest)// is semidet.
%  An unknown for each type parameter, set to the argument that is written for it (6.8). An
%  extension method takes those of its extension before the receiver, and its own after it.
type_arguments(G, alternative{shape: shape(Parameters, _, _), flags: Flags}, Suffixes, Pairs,
               Rest) -->
    fresh_unknowns(G, Parameters, Pairs),
    { zipped(Parameters, Pairs, All) },
    (   { member(extension_parameters(Count), Flags) }
    ->  { once(( append(Leading, Trailing, All), length(Leading, Count) )) },
        written_arguments(G, Leading, Suffixes, Later),
        (   {   once(append(OfExtension, [types(Types)|After], Later)),
                findall(Receiver, member(args(plain, Receiver), OfExtension), [_])
            }
        ->  written_arguments(G, Trailing, [types(Types)|After], Others),
            { append(OfExtension, Others, Rest) }
        ;   Rest = Later
        )
    ;   written_arguments(G, All, Suffixes, Rest)
    ).

written_arguments(G, Parameters, Suffixes, Rest) -->
    (   Parameters \== [], Suffixes = [types(Types)|Later]
    ->  (   { zipped(Parameters, Types, Both) }
        ->  within_bounds(Both, G), Rest = Later
        ;   { violation('a method is given a wrong number of type arguments') }, fail
        )
    ;   Rest = Suffixes
    ).

within_bounds([], _) --> [].
within_bounds([param(_, _, _, Upper)-(_-X)-T|Others], G) -->
    (   { Upper \= bv(_), quietly(kinds_differ(G, T, Upper, _)) }
    ->  { violation('{} is not of the kind of its type parameter', [T]) }, fail
    ;   assigned(G, X, T)
    ->  within_bounds(Others, G)
    ;   { parameters(G, T, []) }
    ->  { violation('{} is outside the bounds of its type parameter', [T]) }, fail
    ;   { undecided('whether a type constructor is within the bounds of its parameter') }, fail
    ).

% A constructor always has a plain list: one that is not declared comes before `implicit`
% parameters, and after `using` ones.
rows_of(Alternative, Usage, Rows, Rest) :-
    Alternative = alternative{callee: Callee, shape: shape(_, Lists, _)},
    Usage = usage{suffixes: Given},
    (   Callee \= new(_)
    ->  rows(Lists, Alternative-Usage, Given, Rows, Rest)
    ;   first_list(Lists, _)
    ->  (   Lists = [args(plain, [])|_], Given = [args(using, _)|_]
        ->  rows(Lists, Alternative-Usage, [args(plain, [])|Given], Rows, Rest)
        ;   rows(Lists, Alternative-Usage, Given, Rows, Rest)
        )
    ;   Lists = [args(implicit, _)|_], Given = [args(plain, Arguments)|Later]
    ->  (   Arguments == []
        ->  rows(Lists, Alternative-Usage, Later, Rows, Rest)
        ;   violation('a constructor is given too many arguments'), fail
        )
    ;   rows(Lists, Alternative-Usage, Given, Rows, Later),
        once(( Later = [args(plain, [])|Rest] ; Rest = Later ))
    ).

rows([], _, Suffixes, [], Suffixes).
rows([List|Lists], Call, Suffixes, [List-Row|Rows], Rest) :-
    row_of(List, Call, Suffixes, Row, Later), rows(Lists, Call, Later, Rows, Rest).

% 6.6; and Reference, "Using Clauses": only `implicit` parameters take both kinds of arguments.
'Arguments' @ row_of(args(Passing, _), _, [args(Written, Arguments)|Later], Arguments, Later) :-
    ( Written == Passing ; Passing == implicit ), !.

'Implicit-Application' @ row_of(args(Passing, _), _, Suffixes, found, Suffixes) :-
    Passing \== plain, !.

'Misplaced' @ row_of(_, _, [Suffix|_], none, []) :- !,
    (   Suffix = types(_)
    ->  violation('type arguments are given to a method that takes none')
    ;   violation('`using` arguments are given for plain parameters')
    ),
    fail.

'Unapplied-Constructor' @ row_of(args(_, [_|_]), Alternative-_, [], none, []) :-
    Alternative = alternative{callee: new(_), flags: Flags},
    \+ member(apply, Flags), \+ member(copy, Flags), !,
    (   member(proxy, Flags)
    ->  undecided('a constructor that is used as a function')
    ;   violation('a constructor lacks a list of arguments')
    ),
    fail.

'Eta-Expansion' @ row_of(args(_, Formals), _-Usage, [], eta, []) :-
    Usage = usage{env: env{context: G}, expected: Expected},
    ( Formals \== [] ; Expected \== open, function_parts(G, Expected, [], _) ), !,
    (   Expected \== open, function_parts(G, Expected, _, Result), context_function(G, Result, _, _)
    ->  guessed('the givens that a method gets from an expected context function')
    ;   true
    ),
    \+ ( Usage = usage{env: env{mode: strict}}, unusual_expansion(G, Formals, Expected, What),
         undecided(What) ).

% Reference, "Dropped: Auto-Application": it is left for what Java or Scala 2 has declared.
'Empty-Application' @ row_of(_, alternative{flags: Flags}-usage{env: Env}, [], [], []) :-
    (   Env = env{mode: strict}, member(parenthesised, Flags)
    ->  violation('a method that is declared with `()` is called without'), fail
    ;   true
    ).

% The compiler changes how a parameter is passed only for an expected type that it knows.
unusual_expansion(G, Formals, Expected, 'a method with a by-name parameter as a function') :-
    member(arg(_, byname(_)), Formals), has_unknown(Expected),
    function_parts(G, Expected, Inputs, _), \+ member(arg(_, byname(_)), Inputs).
unusual_expansion(G, Formals, Expected, 'a method with a repeated parameter as a function') :-
    member(arg(_, repeated(_)), Formals),
    \+ ( Expected \== open, function_parts(G, Expected, _, _) ).

% 6.26.5, Eta Expansion.
eta_expanded([], _, Call, Call).
eta_expanded([args(_, Formals)-Row|Rows], G-Meanings, Call, Typed) :-
    eta_expanded(Rows, G-Meanings, Call, known(Body, Result)),
    (   Row == eta
    ->  findall(Input,
                (   member(arg(_, Declared), Formals), approximated(G, down, Meanings, Declared, S),
                    value_type(S, Input)
                ),
                Inputs),
        findall(none, member(_, Inputs), Xs), function_type(plain, Inputs, Result, T),
        Typed = known(lambda(T, Xs, Body), T)
    ;   Typed = known(Body, Result)
    ).

% For `summon[T](using x: T): x.type`, what is expected bounds T.
result_of_parameter(alternative{shape: shape(_, Lists, _)}, Pairs, Result, T) :-
    (   Result = bp(_), member(args(using, Formals), Lists), member(arg(Result, Declared), Formals)
    ->  substituted(Pairs, Declared, T)
    ;   T = Result
    ).

result_constrained(G, Result, Expected) -->
    (   { Expected == open ; \+ has_unknown(Result) ; has_parameter(Result) }
    ->  []
    ;   { dealiased(G, Expected, T), ( T = or(_, _) ; T == cls(none, 'scala.Unit') ) }
    ->  []
    ;   Result = app(tv(_), _), Expected \= app(tv(_), _), Expected \= tv(_),
        constructor_of(G, Expected, Result), below(G, Result, Expected)
    ->  []
    ;   perhaps_below(G, Result, Expected)
    ).

%! results_of(+G, +Meanings, +Constraints, +Declared, -Type) is det.
%  The result of a method, where Meanings say what each of its parameters stands for.
results_of(G, Meanings, Constraints, Declared, T) :-
    findall(X-U, ( member(X-S, Meanings), instantiated(Constraints, S, U) ), Pairs),
    (   member(X-range(_, _), Pairs), matches_on(G, Declared, X)
    ->  T = gap('a match type on a value that has no name')
    ;   approximated(G, up, Pairs, Declared, T)
    ).

%! matches_on(+G, +Type, +Value) is semidet.
%  A match type or an operation mentions the value. The compiler reduces it before it widens that;
%  the rules cannot.
matches_on(G, T, X) :-
    mentions(T, X),
    once(( is_a_match(G, T) ; node(T, _, Parts), member(Part, Parts), matches_on(G, Part, X) )).

is_a_match(G, T) :-
    (   ( T = match(_, _, _) ; operation(T, _, _) )
    ->  true
    ;   T = app(F, _), F \= cls(_, _), alias(G, T, U), is_a_match(G, U)
    ).

% A case of an enum that is made without `new` has the type of the enum.
as_created(G, alternative{callee: Callee, flags: Flags}, S-Expected, Constraints, T) :-
    (   ( member(apply, Flags) ; Callee = named(dot(_, apply)) ),
        class_type(S, C, _), fact(enum_of(C), Enum), Enum \== none, base_type(G, S, Enum, U),
        ( Expected == open ; below(G, U, Expected, Constraints, _) )
    ->  T = U
    ;   T = S
    ).

% 6.25, Harmonization, is for repeated arguments and branches, and not for single arguments.
literals_kept_apart(G, Unknowns, Lists) -->
    state(Constraints),
    {   findall(cls(none, 'scala.Int')-X,
                (   member(args(_, Arguments), Lists), member(passed(use(Literal)), Arguments),
                    Literal = lit('scala.Int', _), member(X, Unknowns),
                    would_harmonise(G, Constraints, X, Literal)
                ),
                Goals)
    },
    (   all_below(Goals, G)
    ->  []
    ;   []
    ).
