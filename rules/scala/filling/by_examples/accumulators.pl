% An answer that defines a local method, which takes the parameters of the hole's method and an
% accumulator. The examples are then examples of that method, with the accumulator at its seed.
%
% Example: From reverse([1, 2]) == [2, 1] comes go([1, 2], Nil) == [2, 1].

:- module(accumulators, [with_an_accumulator/4]).

%! with_an_accumulator(+Task, +Size, +Splits, -Found) is nondet.
%  Found defines a method that recurs, and calls it with a constant for the accumulator.
with_an_accumulator(Task, Size, Splits, found(Program, [], Doubt, Cost, [])) :-
    Task = task{scope: Scope, goal: Goal, examples: examples(_, Features)},
    member(accumulator, Features),
    Scope = scope{context: G, functions: vocabulary{sums: Sums}, rows: rows(_, SelfCall)},
    SelfCall = self_call{parameters: Outer},
    findall(V, plain_constant(Sums, Goal, V), Constants),
    limit(seeds_of_an_accumulator, Count), split_at(Count, Constants, Few, _), member(Seed, Few),
    findall(witness(0, rest(Path), T), member(Path-T, Outer), Passed),
    append(Passed, [witness(0, acc, Goal)], Witnesses),
    task_of_the_helper(Task, Witnesses, Seed, Form, Inner),
    option(Inner, Size, Splits, found(Body, _, Doubt, Inside, _)),
    Inner = task{scope: scope{recursion: Recursion}}, Recursion = recursion(Helper, _, _),
    recurs_in(Helper, Body), shrinks_one_parameter(G, Body, Recursion),
    findall(E, ( member(Path-_, Outer), E = use(Path) ; E = ascribed(value(Seed), Goal) ),
            Arguments),
    call_of(Form, [], Arguments, Call),
    Program = block([declares(Helper, fun(Witnesses, Body))], Call),
    findall(variable, member(_, Outer), Variables),
    costs([helper, recursive_call, plain_constant|Variables], _, Price), Cost is Inside + Price.

task_of_the_helper(Task, Witnesses, Seed, Form, Inner) :-
    Task = task{scope: Scope, goal: Goal, examples: examples{wanted: Wanted}},
    Scope = scope{context: G, values: Values, rows: rows(Envs, self_call{parameters: Outer})},
    findall(X-T, ( member(X, Witnesses), X = witness(_, _, T) ), Parameters),
    findall(T, ( member(_-T, Parameters) ; T = Goal ), Sides), length(Parameters, Count),
    fact(function(Count), Class), Helper = witness(0, go, app(cls(none, Class), Sides)),
    Form = function(Helper, [Count]), append(Passed, [Accumulator], Witnesses),
    findall(Value,
            (   Value = value(Accumulator, Goal, [], accumulated)
            ;   member(X, Passed), values_of(G, X, ambient, plain, Parts), member(Value, Parts)
            ;   member(Value, Values), Value = value(Path, _, _, _),
                \+ ( member(Parameter-_, Outer), is_within(Path, Parameter) )
            ),
            Inside),
    zipped(Envs, Wanted, Rows),
    findall([Helper-local(fun(Witnesses, hole))|Bound]-Result,
            (   member(Env-is(Result), Rows),
                findall(A, ( member(Path-_, Outer), once(member(Path-A, Env)) ; A = Seed ), Given),
                bound(Witnesses, Given, Env, Bound)
            ),
            Stated),
    Local = scope{values: Inside, recursion: recursion(Helper, Witnesses, []) | Scope},
    part_of_a_task(Task, Local, Goal, [], Part),
    Part = task{examples: examples{features: Features}},
    with_rows(Part, Stated, recursive_method(Form, Parameters, whole), Features, Inner).
