% The examples of a task, as rows. A row binds the variables in scope, and what is wanted of it is
% is(Value), or `any` where no result is stated. Such rows keep apart what only happens to agree on
% the examples.
%
% Examples refute an answer that merely drops a part, so with rows no value is a resource.
%
% Example: f(List(7)) == 1 is the row xs = [7]. In `case head :: tail` it also has head = 7.

:- module(rows, [
    with_rows/5, meets/2, all_meet/2, variables_in/2, variables_bound/3, expression_of/2,
    parameters_for/3, scope_of_a_function/3, with_parameters/4, part_of_a_task/5, with_matched/4
]).
% `self_call` is what recursive_calls.pl needs, or `none`, or `in_a_function`.
:- record(rows(environments, self_call)).
% `features` has the words of the level, which strategy.json explains.
:- record(examples(wanted, features)).
:- interned(rows/2, examples/2).
:- memo(function, scope_of_a_function(+, +, -)).

%! with_rows(+Task0, +Stated, +Method, +Features, -Task) is det.
%  Stated has Env-Result for each example, or Env-unstated where the hole only plays a part in it.
with_rows(Task0, Stated, Method, Features, Task) :-
    Task0 = task{scope: Plain, goal: Goal}, Plain = scope{functions: vocabulary{sums: Sums}},
    Stated = [Largest-First|_], variables_bound(Plain, Largest, Variables),
    (   First == unstated
    ->  limit(rows_without_results, Count)
    ;   limit(rows_besides_results, Count)
    ),
    limit(size_of_samples, Most),
    findall(Value-Env,
            (   member(Env-Result, Stated),
                once(( Result == unstated, Value = any ; Value = is(Result) ))
            ;   between(1, Count, Seed), Size is min(Most, (Seed + 1) // 2),
                once(other_input(Sums, Variables, Largest, Seed, Size, Env)), Value = any
            ),
            All),
    zipped(Wanted, Envs, All), self_call_of(Method, Goal, Stated, SelfCall),
    Scope = scope{rows: rows(Envs, SelfCall) | Plain},
    Task = task{scope: Scope, examples: examples(Wanted, Features) | Task0}.

%! variables_in(+Scope, -Variables) is det.
%  Path-Type for each value in scope.
variables_in(scope{context: G, values: Values}, Variables) :-
    findall(Path-T, ( member(value(Path, S, _, _), Values), plain_type(G, S, T) ), Variables).

%! variables_bound(+Scope, +Env, -Variables) is det.
%  Those of them that the row binds. The others are fields of these.
variables_bound(Scope, Env, Variables) :-
    variables_in(Scope, All),
    findall(Path-T, ( member(Path-T, All), once(member(Path-_, Env)) ), Variables).

%! expression_of(+Path, -Expression) is det.
%  A value in scope that has no name, such as n - 1, has the path computed(Expression).
expression_of(Path, E) :-
    (   Path = computed(Computed)
    ->  E = Computed
    ;   E = use(Path)
    ).

%! meets(+Wanted, +Value) is semidet.
%  Whether the value is, or may become, the one that is wanted.
meets(any, _).
meets(is(Wanted), Value) :-
    (   Value = partial(Known)
    ->  may_become(Known, Wanted)
    ;   Value == Wanted
    ).

%! all_meet(+Wanted, +Column) is semidet.
%  Whether that is so in each row.
all_meet([], []).
all_meet([Wanted|Later], [Value|Values]) :- meets(Wanted, Value), all_meet(Later, Values).

%! part_of_a_task(+Task, +Scope, +Goal, +Wanted, -Part) is det.
%  The task of a case, a branch or a body. Of the features of the whole it keeps only the tests.
part_of_a_task(task{examples: examples{features: Features}}, Scope, Goal, Wanted,
               task(Scope, Goal, [], full, examples(Wanted, Tests))) :-
    findall(Word, ( member(Word, Features), member(Word, [tests, long_tests]) ), Tests).

%! with_matched(+Expression, +Values, +Parts, -Inside) is det.
%  A value that was taken apart stays in scope, behind its parts, and is not taken apart again.
with_matched(E, Values, Parts, Inside) :-
    findall(value(P, T, [], Passing),
            (   member(value(P, T, _, Before), Values),
                once(( expression_of(P, E), Passing = matched ; Passing = Before ))
            ),
            Kept),
    append(Parts, Kept, Inside).

%! parameters_for(+Scope, +Types, -Parameters) is det.
%  The variables of a function literal in this scope.
parameters_for(scope{level: Level}, Types, Parameters) :-
    findall(witness(Level, parameter(N), T), ( append(Earlier, [T|_], Types), length(Earlier, N) ),
            Parameters).

%! scope_of_a_function(+Scope, +Parameters, -Inside) is det.
%  Its parameters take the values of their types that each row holds, and those that it may name.
scope_of_a_function(Scope, Parameters, Inside) :-
    Scope = scope{functions: vocabulary{sums: Sums}, rows: rows(Envs, _)},
    variables_in(Scope, Variables),
    limit(stated_rows_in_a_function, Stated), split_at(Stated, Envs, First, Later),
    limit(sampled_rows_in_a_function, Sampled), reverse(Later, Last),
    split_at(Sampled, Last, Others, _), append(First, Others, Some),
    limit(arguments_in_a_row, Turns),
    findall(Inner,
            (   member(Env, Some), between(1, Turns, Turn),
                findall(V, value_in_turn(Sums, Variables, Env, Parameters, Turn, V), Values),
                bound(Parameters, Values, Env, Inner)
            ;   Parameters = [X], X = witness(_, _, T), First = [Env|_],
                ( member(Path-T, Variables), member(Path-V, Env) ; plain_constant(Sums, T, V) ),
                Inner = [X-V|Env]
            ),
            Found),
    distinct(Found, InnerEnvs), with_parameters(Scope, Parameters, InnerEnvs, Inside).

value_in_turn(Sums, Variables, Env, Parameters, Turn, V) :-
    member(witness(_, parameter(Place), T), Parameters),
    findall(Part, among(Sums, Variables, Env, T, Part), Found), distinct(Found, Parts),
    length(Parts, Count), Seed is 5 * (Turn + Place * (Turn + 1)),
    (   Count >= Turn
    ->  picked(Parts, Seed, V)
    ;   Other is Seed + Count, once(sample(Sums, Variables-Env, T, Other, Turn, V))
    ).

%! with_parameters(+Scope, +Parameters, +Envs, -Inside) is det.
%  The scope of a function's body, with these rows and no recursion. Its parameters come first.
with_parameters(Scope, Parameters, Envs, Inside) :-
    Scope = scope{values: Outer}, Empty = scope{values: [] | Scope},
    bound_in(Empty, Parameters, ambient, Bound, _), Bound = scope{values: New},
    append(New, Outer, Values),
    Inside = scope{values: Values, recursion: none, rows: rows(Envs, in_a_function) | Bound}.
