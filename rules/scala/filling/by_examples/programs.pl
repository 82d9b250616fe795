% Finds the programs that pass the examples of a hole, level by level, and an input on which two of
% them differ. A program is an expression of expressions.pl.
%
% Example: For sum(List()) == 0 and sum(List(2, 3)) == 5, the level with one call has xs.sum.

:- module(programs, [grow/5, tell_apart/5]).
:- entry(grow(+, +, +, +, -)).
:- entry(tell_apart(+, +, +, +, -)).

% The arguments are the variables that a goal of a function type adds. The method is the one that
% the hole may call again: method(Form, Parameters, whole | part), or `none`.
:- record(task(goal, variables, arguments, method)).

%! grow(+Task, +Rows, +Examples, +Levels, -Found) is nondet.
%  For each level, Cost-Program for the cheapest programs that pass. A row is Env-Value, or
%  Env-unstated where the hole only plays a part in one of the Examples. A level is
%  level(Width, Form, Calls, Tests, Splits).
grow(Task, Stated, Examples, Levels, Found) :-
    findall(Env-Result, ( member(Large-Result, Stated), with_handles(Large, Env) ), Rows),
    member(level(Width, Form, Calls, Tests, Splits), Levels),
    \+ is_outdone(Width, Calls, Splits),
    Task = task{goal: Goal},
    findall(Cost-Program,
            (   first_scope(Form, Task, Width, Rows, Scope, Goals, Start),
                proposed(Form, Scope, Goal, Goals, size(Calls, Tests, Splits), Body),
                whole_program(Scope, Task, Start, Body, Program),
                Scope = scope{variables: Inputs}, price(Inputs, Program, Cost)
            ),
            All),
    sorted_by_key(All, Sorted), limit(programs_of_a_level, Most),
    passing(Sorted, Most, Task, Rows, Examples, Found),
    (   Found = [Cost-_|_], \+ ( noted(cheapest, [Best]), Best < Cost )
    ->  note(cheapest, [Cost])
    ;   true
    ).

% More types and constants are worth their search only if they may save a whole call.
is_outdone(Width, Calls, Splits) :-
    noted(cheapest, [Best]), cost(call, Call), cost(test, Split), cost(variable, Variable),
    Least is Call * Calls + (Split + 2 * Variable) * Splits,
    ( Best =< Least ; Width == wide, Best < Least + Call ).

proposed(Form, Scope, Goal, Goals, Size, Body) :-
    Size = size{calls: Calls, splits: Splits},
    (   \+ member(is(_), Goals)
    ->  Form-Splits == plain-0, between(0, Calls, Count),
        bank(Scope, Goal, Count, Entries), member(entry(_, Body, _), Entries)
    ;   Form == chain
    ->  chained(Scope, Goal, Calls, Goals, entry(_, Body, _))
    ;   Form == items
    ->  by_items(Scope, Goal, Goals, Size, _-Body)
    ;   answers(Scope, Goal, Goals, Size, Answers), member(_-Body, Answers)
    ).

% A function of an example is large, and would be copied with each value that is made of it.
with_handles(Env, Small) :-
    findall(Path-Held,
            (   member(Path-Value, Env),
                (   Value = closure(_, _, _)
                ->  rank(function, Value, N), note(function(N), Value), Held = handle(N)
                ;   Held = Value
                )
            ),
            Small).

% The smallest program is the likeliest, if it uses each parameter, and no collection twice.
price(Variables, Program, Cost) :-
    findall(Price,
            (   (   subexpression(Program, Part), flaw_of(Part, Flaw)
                ;   member(variable(E, T, parameter), Variables), flaw_of_input(Program, E, T, Flaw)
                ),
                cost(Flaw, Price)
            ;   subexpression(Program, fun(_, Body)), is_one_call(Body), cost(call, Call),
                cost(selection, Selection), cost(variable, Variable),
                Price is Selection - Call - Variable
            ),
            Prices),
    totalled(Prices, '+', 0, Cost).

flaw_of(use(_), variable).
flaw_of(ascribed(value(V), _), Flaw) :-
    once(( ( member(V, [0, 1, []]) ; V = data(_, _) ), Flaw = plain_constant ; Flaw = constant )).
flaw_of(call(Callee, Types, Lists, Written), Flaw) :-
    (   is_recursive_call(call(Callee, Types, Lists, Written))
    ->  Flaw = recursive_call
    ;   Flaw = call
    ).
% These fit a few examples by chance far more often than they are meant.
flaw_of(call(on(_, _, Name), _, _, _), by_chance) :- answered(fits_by_chance(Name), yes).
flaw_of(several([_, _]), further_argument).
flaw_of(call(on(_, _, _), _, Lists, _), further_argument) :-
    member(args(_, [_|Others]), Lists), member(passed(_), Others).
flaw_of(if(_, _, _), test).
flaw_of(cases(_, _, _), test).
flaw_of(cases(_, _, Arms), unnamed_field) :-
    member(arm(Witness, _, Body), Arms), Witness = witness(_, _, Pattern),
    answered(case_of(Pattern), case(_, Names)), member(Name, Names),
    \+ subexpression(Body, use(dot(Witness, Name))).
flaw_of(block(_, _), helper).

flaw_of_input(Program, E, T, Flaw) :-
    findall(Part, ( subexpression(Program, Part), Part == E ), Uses),
    (   Uses == [], Flaw = ignored_input
    ;   Uses = [_, _|_], sequence_type(T, _, _), Program = call(_, _, _, _), Flaw = read_twice
    ).

% Rows without a goal keep apart what only happens to agree on the examples.
first_scope(Form, Task, Width, Stated, Scope, Goals, Start) :-
    toolkit(Width, Task, Stated, toolkit(Operations, Sums, Constants)),
    (   Form == helper
    ->  with_an_accumulator(Task, Sums, Stated, Start, Variables, Rows, Method)
    ;   Task = task{variables: Variables, method: Method}, Start = none, Rows = Stated
    ),
    recursion(Method, Task, Rows, Recursion),
    Rows = [Largest-First|_],
    (   First == unstated
    ->  limit(rows_without_results, Count)
    ;   limit(rows_besides_results, Count)
    ),
    limit(size_of_samples, Most),
    findall(any-Env,
            (   between(1, Count, Seed), Size is min(Most, (Seed + 1) // 2),
                once(other_input(Sums, Variables, Largest, Seed, Size, Env))
            ),
            Sampled),
    findall(Goal-Env,
            (   member(Env-Result, Rows),
                once(( Result == unstated, Goal = any ; Goal = is(Result) ))
            ),
            Asked),
    append(Asked, Sampled, All), findall(Goal, member(Goal-_, All), Goals),
    findall(Env, member(_-Env, All), Envs), rank(scope, first(Width, Start), Id),
    Scope = scope(Id, Operations, Sums, Constants, Variables, Envs, Recursion).

toolkit(Width, task{goal: Goal, variables: Variables}, Rows, Toolkit) :-
    (   noted(toolkit(Width), [Known])
    ->  Toolkit = Known
    ;   answered(vocabulary(Width), vocabulary(Sums, Offered)), begin,
        once(constants(Width, Sums, Variables, Goal, Rows, Constants)),
        usable_operations(Offered, Sums, Constants, Operations),
        Toolkit = toolkit(Operations, Sums, Constants), note(toolkit(Width), [Toolkit])
    ).

recursion(Method, task{goal: Goal}, Rows, Recursion) :-
    (   Method = method(Form, Parameters, _)
    ->  findall(Arguments-Result,
                (   member(Env-Result, Rows),
                    findall(A, ( member(E-_, Parameters), evaluated(E, Env, A) ), Arguments)
                ),
                Table),
        note(recursion, Form), Recursion = recursion(Form, Parameters, Goal, Table, current)
    ;   Recursion = none
    ).

% The helper is a local method that takes the parameters of the hole's method, and an accumulator.
with_an_accumulator(Task, Sums, Stated, Start, Variables, Rows, method(Form, Parameters, whole)) :-
    Task = task{goal: Goal, variables: Given, method: method(_, Outer, whole)},
    findall(V, plain_constant(Sums, Goal, V), Constants),
    limit(seeds_of_an_accumulator, Count), split_at(Count, Constants, Few, _),
    member(Seed, Few), Start = ascribed(value(Seed), Goal),
    findall(witness(0, rest(Path), T), member(use(Path)-T, Outer), Passed),
    Accumulator = witness(0, acc, Goal), append(Passed, [Accumulator], Witnesses),
    findall(use(X)-T, ( member(X, Witnesses), X = witness(_, _, T) ), Parameters),
    findall(variable(E, T, Role),
            (   E = use(Accumulator), T = Goal, Role = passed
            ;   member(X, Passed), X = witness(_, _, T), E = use(X), Role = parameter
            ;   member(variable(E, T, Role), Given), \+ member(E-_, Outer)
            ),
            Variables),
    findall(T, member(_-T, Parameters), Takes), append(Takes, [Goal], Sides), length(Takes, Count),
    answered(function(Count), Class), Helper = witness(0, go, app(cls(none, Class), Sides)),
    Form = function(Helper, [Count]),
    findall([Helper-local(fun(Witnesses, hole))|Inner]-Result,
            (   member(Env-Result, Stated),
                findall(A, ( member(E-_, Outer), evaluated(E, Env, A) ; A = Seed ), Values),
                bound(Witnesses, Values, Env, Inner)
            ),
            Rows).

whole_program(Scope, Task, Start, Body, Program) :-
    (   Start == none
    ->  Program = Body
    ;   Scope = scope{recursion: recursion(Form, Parameters, _, _, _)}, recurs(Body),
        Form = function(Helper, _), findall(X, member(use(X)-_, Parameters), Witnesses),
        Task = task{method: method(_, Outer, _)},
        findall(E, ( member(E-_, Outer) ; E = Start ), Arguments),
        written(Form, [], Arguments, Call),
        Program = block([declares(Helper, fun(Witnesses, Body))], Call)
    ).

passing([], _, _, _, _, []).
passing([Cost-Program|Others], Most, Task, Rows, Examples, Found) :-
    (   Most == 0
    ->  Found = []
    ;   spend_step, as_the_filling(Task, Program),
        \+ ( member(Env-Result, Rows), Result \== unstated,
             \+ ( begin, evaluated(Program, Env, Result) ) ),
        \+ ( member(Example, Examples), verdict(Example, Verdict),
             member(Verdict, [fails, halted(endless), halted(too_large)]) ),
        \+ repeats_the_result(Task, Rows, Program)
    ->  Fewer is Most - 1, passing(Others, Fewer, Task, Rows, Examples, Rest),
        Found = [Cost-Program|Rest]
    ;   passing(Others, Most, Task, Rows, Examples, Found)
    ).

% One example is no ground for a program that gives its result on every input.
repeats_the_result(task{variables: Variables}, [Env-Result], Program) :-
    Result \== unstated, member(variable(_, _, parameter), Variables),
    \+ member(variable(_, _, split), Variables),
    \+ ( another_input(Variables, Env, Input), begin, evaluated(Program, Input, Other),
         Other \== Result ).

another_input(Variables, Env, Input) :-
    answered(vocabulary(narrow), vocabulary(Sums, _)),
    limit(size_of_samples, Most), between(0, Most, Size),
    limit(rows_without_results, Count), between(1, Count, Seed),
    begin, once(other_input(Sums, Variables, Env, Seed, Size, Input)).

as_the_filling(task{arguments: Arguments}, Program) :-
    (   Arguments == []
    ->  note(filling, Program)
    ;   note(filling, fun(Arguments, Program))
    ).

%! tell_apart(+Task, +Env, +Program, +Rivals, -Difference) is semidet.
%  The first rival that differs on some small input: difference(Arguments, Value, OtherValue).
tell_apart(Task, Env, Program, Rivals, difference(Arguments, Value, Other)) :-
    Task = task{variables: Variables},
    as_the_filling(Task, Program),
    findall(Sample, another_input(Variables, Env, Sample), Samples), distinct(Samples, Inputs),
    findall(Each-V, ( member(Each, Inputs), begin, once(evaluated(Program, Each, V)) ), Results),
    once((   member(Rival, Rivals), as_the_filling(Task, Rival), member(Input-Value, Results),
             begin, evaluated(Rival, Input, Other), Value \== Other
         )),
    findall(Path-A, ( member(variable(use(Path), _, _), Variables), once(member(Path-A, Input)) ),
            Arguments).
