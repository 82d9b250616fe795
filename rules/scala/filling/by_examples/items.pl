% Takes the examples of a sequence down to its items. Where each result is as long as a sequence at
% hand, they are examples of a function to map; where it has some of its items, of a test to filter.
%
% Example: From [1, 2] -> [2, 4] come the rows 1 -> 2 and 2 -> 4.

:- module(items, [by_items/5]).

%! by_items(+Scope, +Type, +Goals, +Size, -Answer) is nondet.
%  A `map` or a `filter` whose function is searched for by examples of its own.
by_items(Scope, T, Goals, Size, Cost-Call) :-
    Scope = scope{operations: Operations}, Size = size{calls: Calls},
    member(Name, [map, filter]), member(operation(method(Name, [1]), [S, Step], T), Operations),
    sequence_type(S, _, _), function_of(Step, [Item], Result),
    findall(Price-(E-Results),
            (   between(0, Calls, Count), bank(Scope, S, Count, Entries),
                member(entry(Price, E, Values), Entries), E \= call(on(_, _, Name), _, _, _),
                \+ recurs(E), all_results(Name, Goals, Values, Results)
            ),
            Sources),
    sorted_by_key(Sources, Sorted), limit(sources_of_items, Most), split_at(Most, Sorted, Few, _),
    member(Cost-(E-Results), Few),
    (   function_for(Scope, E, Item-Result, Results, Size, F),
        written(method(Name, [1]), [S], [E, F], Call)
    ;   % The test may need what the function of a `map` drops, and then comes before it.
        Name == filter, E = call(on(Whole, U, map), Types, Lists, Written),
        sequence_type(U, _, Earlier), function_for(Scope, Whole, Earlier-Result, Results, Size, F),
        written(method(filter, [1]), [U], [Whole, F], Filtered),
        Call = call(on(Filtered, U, map), Types, Lists, Written)
    ).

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

function_for(Scope, Source, A-B, Results, size(Calls, Tests, Splits), fun([X], Body)) :-
    Scope = scope{id: Outer, sums: Sums, constants: Constants, variables: Variables, rows: Rows},
    new_variables(Variables, [A], [X]), zipped(Rows, Results, Each),
    findall([X-Item|Env]-Result,
            (   member(Env-Row, Each), Row \== any, begin, evaluated(Source, Env, Items),
                zipped(Items, Row, Both), member(Item-Result, Both)
            ),
            All),
    distinct(All, Stated), \+ ( member(Env-V, Stated), member(Env-W, Stated), V \== W ),
    limit(rows_of_items, Most), split_at(Most, Stated, Some, _), Some = [_, _|_],
    findall(is(V), member(_-V, Some), Goals), findall(Env, member(Env-_, Some), InnerRows),
    rank(scope, items(Outer, Source, Some), Id), with_thresholds(Sums, Constants, A, Some, Wider),
    Inside = scope{id: Id, constants: Wider, variables: [variable(use(X), A, bound)|Variables],
                   rows: InnerRows, recursion: none | Scope},
    (   answers(Inside, B, Goals, size(Calls, 0, 0), [First|Others])
    ->  Answers = [First|Others]
    ;   \+ scalar_type(truth, B), Source = use(_),
        answers(Inside, B, Goals, size(1, Tests, Splits), Answers)
    ),
    member(_-Body, Answers), Body \== use(X), once(subexpression(Body, use(X))).

% A test may compare with the least or the greatest number, or length, among the items that pass.
with_thresholds(Sums, Constants, A, Rows, Wider) :-
    Int = cls(none, 'scala.Int'),
    findall(Int-N,
            (   member(T, [Int, cls(none, 'java.lang.String')]),
                findall(Measure,
                        (   member([_-Item|_]-true, Rows), inside(Sums, A, Item, T, Part),
                            once(( Part = text(Codes), length(Codes, Measure) ; Measure = Part ))
                        ),
                        Numbers),
                in_order(Numbers, Sorted), ( Sorted = [N|_] ; append(_, [N], Sorted) )
            ),
            Found),
    append(Constants, Found, All), distinct(All, Wider).
