% Takes the examples of a sequence down to its items. Where each result is as long as a sequence at
% hand, they are examples of a function to map; where it has some of its items, of a test to filter.
%
% Example: From [1, 2] -> [2, 4] come the rows 1 -> 2 and 2 -> 4.

:- module(items, [by_items/4]).

%! by_items(+Task, +Size, +Splits, -Found) is nondet.
%  A `map` or a `filter` whose function is searched for by examples of its own.
by_items(Task, Size, Splits, found(Call, [], 0, Cost, [])) :-
    Task = task{scope: Scope, goal: T, examples: examples(Wanted, Features)},
    member(items, Features),
    Scope = scope{functions: Vocabulary}, Vocabulary = vocabulary{types: Types},
    findall(S, ( member(S, Types), sequence_type(S, _, _) ), Sequences),
    operations_giving(Vocabulary, Sequences, T, Operations),
    member(Name, [map, filter]), member(operation(method(Name, [1]), [S, Step], _), Operations),
    function_of(Step, [Item], Result),
    limit(calls_around_items, Limit), Calls is min(Size, Limit),
    findall(Price-(E-Results),
            (   between(0, Calls, Count), bank(Scope, S, Count, Entries),
                member(entry(Price, E, Column), Entries), E \= call(on(_, _, Name), _, _, _),
                \+ recurs_in_scope(Scope, E),
                all_results(Name, Wanted, Column, Results)
            ),
            Sources),
    sorted_by_cost(Sources, Sorted), limit(sources_of_items, Most), split_at(Most, Sorted, Few, _),
    member(OfSource-(E-Results), Few),
    (   function_for(Task, E, Item-Result, Results, Splits, OfFunction-F),
        call_of(method(Name, [1]), [S], [E, F], Call)
    ;   % The test may need what the function of a `map` drops, and then comes before it.
        Name == filter, E = call(on(Whole, U, map), Arguments, Lists, Written),
        sequence_type(U, _, Earlier),
        function_for(Task, Whole, Earlier-Result, Results, Splits, OfFunction-F),
        call_of(method(filter, [1]), [U], [Whole, F], Filtered),
        Call = call(on(Filtered, U, map), Arguments, Lists, Written)
    ),
    cost(call, OfCall), Cost is OfSource + OfCall + OfFunction.

% What the function must give for the items of each row that is stated.
all_results(_, [], [], []).
all_results(Name, [Goal|Goals], [Items|Values], [Row|Results]) :-
    (   Goal = is(Wanted)
    ->  is_list(Items), results_for(Name, Items, Wanted, Row), zipped(Items, Row, _)
    ;   Row = any
    ),
    all_results(Name, Goals, Values, Results).

results_for(map, _, Wanted, Wanted).
results_for(filter, Items, Wanted, Truths) :-
    findall(Item, ( member(Item, Items), once(member(Item, Wanted)) ), Wanted),
    findall(Truth, ( member(Item, Items), library_method(Wanted, contains, [Item], Truth) ),
            Truths).

function_for(Task, Source, A-B, Results, Splits, Cost-fun([X], Body)) :-
    Task = task{scope: Scope},
    Scope = scope{functions: vocabulary{sums: Sums}, rows: rows(Envs, _)},
    parameters_for(Scope, [A], [X]), zipped(Envs, Results, Each),
    findall([X-Item|Env]-Result,
            (   member(Env-Row, Each), Row \== any, begin, evaluated(Source, Env, Items),
                zipped(Items, Row, Both), member(Item-Result, Both)
            ),
            All),
    distinct(All, Stated), \+ ( member(Env-V, Stated), member(Env-W, Stated), V \== W ),
    limit(rows_of_items, Most), split_at(Most, Stated, Some, _), Some = [_, _|_],
    findall(is(V), member(_-V, Some), Wanted), findall(Env, member(Env-_, Some), InnerEnvs),
    with_parameters(Scope, [X], InnerEnvs, Bound), Bound = scope{values: Values},
    thresholds(Sums, A, Some, Thresholds), append(Values, Thresholds, Wider),
    Inside = scope{values: Wider | Bound}, part_of_a_task(Task, Inside, B, Wanted, Inner),
    limit(calls_around_items, Calls),
    (   option(Inner, Calls, 0, _)
    ->  option(Inner, Calls, 0, Found)
    ;   Splits > 0, \+ scalar_type(truth, B), Source = use(_),
        limit(calls_in_a_test, Fewer), option(Inner, Fewer, Splits, Found)
    ),
    Found = found(Body, _, _, Cost, _), Body \== use(X),
    once(( subexpression(Body, use(Path)), root_of(Path, X) )).

% A test may compare with the least or the greatest number, or length, among the items that pass.
thresholds(Sums, A, Rows, Values) :-
    Int = cls(none, 'scala.Int'),
    findall(value(computed(ascribed(value(N), Int)), Int, [], matched),
            (   member(T, [Int, cls(none, 'java.lang.String')]),
                findall(Measure,
                        (   member([_-Item|_]-true, Rows), inside(Sums, A, Item, T, Part),
                            once(( Part = text(Codes), length(Codes, Measure) ; Measure = Part ))
                        ),
                        Numbers),
                in_order(Numbers, Sorted), ( Sorted = [N|_] ; append(_, [N], Sorted) )
            ),
            Found),
    distinct(Found, Values).
