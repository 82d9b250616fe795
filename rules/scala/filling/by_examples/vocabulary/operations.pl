% Writes and performs the operations of signatures.pl, and keeps those that the model can perform.
%
% Each method of the library is tried on samples. One that has no rule for them is dropped. One that
% throws is kept only with the constants for which it does not: it then takes among(Type, Values).
%
% Example: `head` throws on an empty list, and is dropped. `%` is kept for each divisor but 0.

:- module(operations, [call_of/4, cost_of_a_call/3, performed/4, operations_giving/4]).
:- memo(function, operations_giving(+, +, +, -)).
:- memo(function, usable_methods(+, +, +, -)).
:- memo(function, trial_arguments(+, +, -)).

%! call_of(+Form, +Takes, +Arguments, -Call) is det.
%  The call as a source would have it: its type arguments, conversions and givens are left to
%  inference.
call_of(method(Name, Counts), [T|_], [E|Es], call(on(E, T, Name), [], Lists, never)) :-
    in_lists(Counts, Es, Lists).
call_of(function(Path, Counts), _, Es, call(named(Path), [], Lists, never)) :-
    in_lists(Counts, Es, Lists).
call_of(factory(Path), _, Es, call(named(Path), [], [args(plain, [passed(several(Es))])], never)).
call_of(constructor(Type, _), _, Es, call(new(Type), [], [args(plain, Passed)], never)) :-
    all_passed(Es, Passed).

in_lists([], [], []).
in_lists([Count|Counts], Es, [args(plain, Passed)|Lists]) :-
    split_at(Count, Es, First, Rest), all_passed(First, Passed), in_lists(Counts, Rest, Lists).

all_passed([], []).
all_passed([E|Es], [passed(E)|Passed]) :- all_passed(Es, Passed).

%! cost_of_a_call(+Form, +Takes, -Cost) is det.
%  What the call adds to the cost of its operands.
cost_of_a_call(Form, Takes, Cost) :-
    findall(Flaw,
            (   Form = method(_, Counts), member(Count, Counts), between(2, Count, _),
                Flaw = further_argument
            ;   Form = factory(_), Takes = [_, _], Flaw = further_argument
            ;   Form = method(Name, _), Takes = [T|_], sequence_type(T, _, _),
                finds_equal_items(Name), Flaw = equal_items
            ),
            Flaws),
    costs([call|Flaws], _, Cost).

%! performed(+Form, +Arguments, +Env, -Value) is semidet.
%  What the written call gives for these values.
performed(method(Name, _), [Receiver|Arguments], Env, Value) :-
    (   declared_member(Receiver, Name, _)
    ->  quoted(Arguments, Lists), call_value(on(value(Receiver), any, Name), [], Lists, Env, Value)
    ;   library_method(Receiver, Name, Arguments, Value)
    ).
performed(function(Path, _), Arguments, Env, Value) :-
    quoted(Arguments, Lists), call_value(named(Path), [], Lists, Env, Value).
performed(factory(_), Items, _, Items).
performed(constructor(Type, Class), Fields, Env, Value) :-
    (   Class \== 'scala.collection.immutable.::',
        \+ answered(constructor(Type), constructor(structural, _, _, []))
    ->  quoted(Fields, Lists), new_instance(Type, Lists, Env, Value)
    ;   constructed(Class, Fields, Value)
    ).

quoted(Values, [args(plain, Passed)]) :- findall(passed(value(V)), member(V, Values), Passed).

%! operations_giving(+Vocabulary, +Receivers, +Type, -Operations) is det.
%  The functions, the constructors, and the methods of Receivers. Typing the methods of one type
%  takes longer than a small search, so a caller names only the types that it has a value of.
operations_giving(Vocabulary, Receivers, T, Operations) :-
    Vocabulary = vocabulary{context: G, types: Types, functions: Paths},
    findall(Operation,
            (   functions_on(G, Types, Paths, Functions), member(Operation, Functions),
                Operation = operation(_, _, T)
            ;   member(S, Types),
                (   S == T, constructor_of(G, T, Operation)
                ;   member(S, Receivers), usable_methods(Vocabulary, S, T, Methods),
                    member(Operation, Methods)
                )
            ),
            Operations).

% Those that the model performs without throwing, and one of each two synonyms.
usable_methods(vocabulary{context: G, types: Types, sums: Sums, constants: Constants}, S, T,
               Methods) :-
    operations_on(G, Types, S, All),
    findall(Method, ( member(Method, All), Method = operation(_, _, T) ), Offered),
    findall(Method,
            (   member(Candidate, Offered), \+ has_a_synonym(G, Candidate, Offered),
                once(usable(Candidate, Sums, Constants, Method))
            ),
            Methods).

has_a_synonym(G, operation(method(Name, _), [T|_], Gives), Offered) :-
    synonym(Name, Other), \+ is_declared_in_a_source(T, Name),
    (   Other == constructor
    ->  constructor_of(G, Gives, operation(constructor(_, _), _, _))
    ;   member(operation(method(Other, _), _, _), Offered)
    ).

is_declared_in_a_source(T, Name) :-
    \+ ( class_type(T, Class, _), fact(is_of_a_source(Class), no) ),
    answered(declares(T, Name), yes).

usable(operation(Form, Takes, Gives), Sums, Constants, operation(Form, Limited, Gives)) :-
    Form = method(Name, _), Takes = [Receiver|Arguments],
    (   \+ is_declared_in_a_source(Receiver, Name)
    ->  trials(Form, Takes, Sums, Outcomes), is_modelled(Outcomes),
        (   member(throws, Outcomes)
        ->  Arguments = [T], constants_of(Sums, Constants, T, All),
            findall(V,
                    (   member(V, All), trials(Form, [Receiver, among(T, [V])], Sums, Fixed),
                        \+ member(throws, Fixed)
                    ),
                    [First|Others]),
            Limited = [Receiver, among(T, [First|Others])]
        ;   % Several strings are a format or a pattern, which a program spells out.
            Arguments = [T, T|_], scalar_type(text, T)
        ->  constants_of(Sums, Constants, T, All),
            findall(among(T, All), member(_, Arguments), Fixed),
            Limited = [Receiver|Fixed]
        ;   Limited = Takes
        )
    ;   Limited = Takes
    ).

% A method that lacks its given, as `sum` on texts does, still has a value on an empty receiver.
is_modelled(Outcomes) :-
    once(member(value, Outcomes)), append(_, [Largest], Outcomes), member(Largest, [value, throws]).

constants_of(Sums, Constants, T, Values) :-
    findall(V, ( plain_constant(Sums, T, V) ; member(T-V, Constants) ), Values).

trials(Form, Takes, Sums, Outcomes) :-
    trial_arguments(Takes, Sums, Trials),
    findall(Outcome,
            (   member(Arguments, Trials), begin,
                (   performed(Form, Arguments, [], _)
                ->  Outcome = value
                ;   noted(halted, Outcome)
                )
            ),
            Outcomes).

% The first are the smallest values, on which a partial method throws.
trial_arguments(Takes, Sums, Trials) :-
    limit(trials, Count), begin,
    findall(Arguments,
            (   findall(V, ( member(T, Takes), once(least(Sums, T, V)) ), Arguments),
                zipped(Takes, Arguments, _)
            ;   between(1, Count, Seed), Size is Seed // 2,
                once(samples(Takes, Sums, opaque, Seed, Size, Arguments))
            ),
            Trials).

least(Sums, T, Value) :-
    ( plain_constant(Sums, T, Value) ; samples([T], Sums, opaque, 1, 0, [Value]) ).
