% Finds the programs that pass the examples of a hole, level by level, and an input on which two of
% them differ. A task is task(Goal, Variables, Sums, Operations, Method): Sums and Operations are
% the user's, and Method is method(Parameters, Body) if the hole may call the method that it is in.
%
% Example: For sum(List()) == 0 and sum(List(2, 3)) == 5, the level with one call has xs.sum.

:- entry(grow(+, +, +, +, -)).
:- entry(tell_apart(+, +, +, +, -)).

reduces(helper(Parameters, Start, Body), Env, V) :-
    findall(X, member(X-_, Parameters), Keys), note(recursion, Keys-Body),
    evaluated(Start, Env, First), evaluated(Body, [accumulator-First|Env], V).

%! grow(+Task, +Rows, +Examples, +Levels, -Found) is nondet.
%  A row is Env-Value, or Env-unstated where the hole only plays a part in one of the Examples. A
%  level is level(Width, Form, Calls, Tests, Splits). Found has Cost-Program for the cheapest of a
%  level that pass.
grow(Task, Stated, Examples, Levels, Found) :-
    Task = task(Goal, Variables, _, _, _),
    findall(Env-Result, ( member(Own-Result, Stated), with_handles(Own, Env) ), Rows),
    member(level(Width, Form, Calls, Tests, Splits), Levels),
    \+ ( noted(cheapest, [Best]), Best =< 10 * Calls + 14 * Splits ),
    kit(Width, Task, Rows, Kit),
    findall(Cost-Program,
            (   first_scope(Form, Task, Width, Kit, Rows, Scope, Goals, Start),
                (   Rows = [_-unstated|_]
                ->  Form-Splits == plain-0, between(0, Calls, Size),
                    bank(Scope, Goal, Size, Entries), member(entry(_, Body, _), Entries)
                ;   Form == chain
                ->  chained(Scope, Goal, Calls, Goals, entry(_, Body, _))
                ;   Form == items
                ->  by_items(Scope, Goal, Goals, Calls-Tests, Splits, _-Body)
                ;   answers(Scope, Goal, Goals, Calls-Tests, Splits, Answers),
                    member(_-Body, Answers)
                ),
                whole_program(Scope, Start, Body, Program), price(Variables, Program, Cost)
            ),
            All),
    sorted_by_key(All, Sorted),
    passing(Sorted, 6, Task, Rows, Examples, Found),
    \+ ( Found = [Cost-_|_], \+ ( noted(cheapest, [Best]), Best < Cost ), note(cheapest, [Cost]),
         fail ).

% A function of an example is large, and would be copied with each value that is made of it.
with_handles(Env, Small) :-
    findall(X-Own,
            (   member(X-V, Env),
                (   ( V = closure(_, _, _) ; V = cases(_, _) ; V = method(_, _, _) )
                ->  rank(function, V, N), note(function(N), V), Own = handle(N)
                ;   Own = V
                )
            ),
            Small).

%! price(+Variables, +Program, -Cost) is det.
%  The smallest program is the likeliest, if it uses each parameter, and no collection twice.
price(Variables, Program, Cost) :-
    findall(Own,
            (   any_part(Program, Part), price_of(Part, Own)
            ;   member(variable(X, T, parameter), Variables),
                findall(x, ( any_part(Program, Part), Part == name(X) ), Uses),
                (   Uses == [], Own = 16
                ;   Uses = [_, _|_], T = seq(_, _), Program = op(_, _), Own = 8
                )
            ;   any_part(Program, Part), Part = split(_, _, Arms), member(arm(_, Keys, Body), Arms),
                member(X, Keys), \+ any_part(Body, name(X)), Own = 1
            ;   any_part(Program, Part), Part = fn(_, _, op(_, [name(_)])), Own is 0 - 5
            ),
            Prices),
    totalled(Prices, '+', 0, Cost).

price_of(name(_), 1).
price_of(constant(V, _), Price) :-
    once(( member(V, [0, 1, []]), Price = 3 ; V = data(_, _), Price = 3 ; Price = 6 )).
price_of(op(_, _), 10).
price_of(op(pairwise, _), 8).
price_of(op(How, _), 5) :- scrambles(How).
price_of(op(list(_), [_, _]), 2).
price_of(recur(_), 6).
price_of(if(_, _, _), 12).
price_of(split(_, _, _), 12).
price_of(helper(_, _, _), 18).

% These fit a few examples by chance far more often than they are meant.
scrambles(parity(_)).
scrambles(send(Name, _)) :- member(Name, [indexOf, diff, intersect, distinct, '%', '/']).

kit(Width, task(Goal, Variables, Sums, Own, _), Rows, kit(Operations, Sums, Constants)) :-
    findall(T, ( member(variable(_, T, _), Variables) ; member(operation(_, _, T), Own) ), Given),
    types_in_play(Width, Sums, [Goal|Given], Types),
    findall(operation(How, Takes, Gives),
            (   operation(Types, Sums, Goal, How, Takes, Gives)
            ;   pairing(Variables, Types, How, Takes, Gives)
            ),
            Library),
    append(Own, Library, Operations),
    constants(Width, Sums, Variables, Goal, Rows, Constants).

% Rows without a goal keep apart what only happens to agree on the examples.
first_scope(Form, task(Goal, Given, Sums, _, Method), Width, Kit, Stated, Scope, Goals, Start) :-
    (   Form \== helper
    ->  Start = none, Variables = Given, Rows = Stated, Added = []
    ;   Method = method(_, hole), findall(V, plain_constant(Sums, Goal, V), All),
        split_at(2, All, Some, _), member(V, Some), Start = constant(V, Goal),
        Variables = [variable(accumulator, Goal, passed)|Given], Added = [accumulator-Goal],
        findall([accumulator-V|Env]-Result, member(Env-Result, Stated), Rows)
    ),
    (   Method = method(Own, Body)
    ->  append(Own, Added, Parameters),
        findall(Arguments-Result,
                (   member(Env-Result, Rows),
                    findall(A, ( member(X-_, Parameters), once(member(X-A, Env)) ), Arguments)
                ),
                Table),
        Recursion = recursion(Parameters, Goal, Table, Body-later)
    ;   Recursion = none
    ),
    Rows = [Largest-First|_], once(( First == unstated, Count = 24 ; Count = 6 )),
    findall(any-Env,
            (   between(1, Count, Seed), Size is min(5, (Seed + 1) // 2),
                once(other_input(Sums, Variables, Largest, Seed, Size, Other)),
                append(Other, Largest, Env)
            ),
            Others),
    findall(One-Env,
            (   member(Env-Result, Rows), once(( Result == unstated, One = any ; One = is(Result) ))
            ),
            Asked),
    append(Asked, Others, Every), findall(One, member(One-_, Every), Goals),
    findall(Env, member(_-Env, Every), Envs), rank(scope, first(Width, Start), Id),
    Scope = scope(Id, Kit, Variables, Envs, Recursion).

whole_program(Scope, Start, Body, Program) :-
    (   Start == none
    ->  Program = Body
    ;   Scope = scope(_, _, _, _, recursion(Parameters, _, _, _)), once(recurs(Body)),
        Program = helper(Parameters, Start, Body)
    ).

passing([], _, _, _, _, []).
passing([Cost-Program|Others], Most, Task, Rows, Examples, Found) :-
    (   Most == 0
    ->  Found = []
    ;   counted(x), as_the_filling(Task, Program),
        \+ ( member(Env-Result, Rows), Result \== unstated,
             \+ ( begin(2000), evaluated(Program, Env, Result) ) ),
        \+ ( member(Example, Examples), verdict(Example, Verdict),
             member(Verdict, [fails, halted(endless)]) )
    ->  Fewer is Most - 1, passing(Others, Fewer, Task, Rows, Examples, Rest),
        Found = [Cost-Program|Rest]
    ;   passing(Others, Most, Task, Rows, Examples, Found)
    ).

as_the_filling(task(_, Variables, _, _, Method), Program) :-
    findall(argument(N), member(variable(argument(N), _, _), Variables), Taken),
    (   Taken == []
    ->  note(filling, Program)
    ;   note(filling, fn(Taken, [], Program))
    ),
    (   Method = method(Parameters, Body)
    ->  findall(X, member(X-_, Parameters), Keys), note(recursion, Keys-Body)
    ;   true
    ).

%! tell_apart(+Task, +Env, +Program, +Rivals, -Difference) is semidet.
%  The first rival that differs on some small input: difference(Input, Value, OtherValue).
tell_apart(Task, Env, Program, Rivals, difference(Input, V, Other)) :-
    Task = task(_, Variables, Sums, _, _),
    once((   member(Rival, Rivals), between(0, 4, Size), between(1, 25, Seed),
             other_input(Sums, Variables, Env, Seed, Size, Input),
             as_the_filling(Task, Program), begin(2000), evaluated(Program, Input, V),
             as_the_filling(Task, Rival), begin(2000), evaluated(Rival, Input, Other), V \== Other
         )).
