% Takes the examples of a sequence down to its items. Where each result is as long as a sequence at
% hand, they are examples of a function to map; where it has some of its items, of a test to filter.
%
% Example: From [1, 2] -> [2, 4] come the rows 1 -> 2 and 2 -> 4.

%! by_items(+Scope, +Type, +Goals, +Size, +Splits, -Answer) is nondet.
by_items(Scope, T, Goals, Size, Splits, Answer) :-
    Scope = scope(_, kit(Operations, _, _), _, _, _), Size = Calls-_,
    member(Name, [map, filter]), member(operation(send(Name, [1]), [S, Step], T), Operations),
    S = seq(_, _),
    findall(Price-(E-Results),
            (   between(0, Calls, Own), bank(Scope, S, Own, Entries),
                member(entry(Price, E, Values), Entries), E \= op(send(Name, _), _), \+ recurs(E),
                all_results(Name, Goals, Values, Results)
            ),
            Sources),
    sorted_by_key(Sources, Sorted), split_at(4, Sorted, Few, _), member(Cost-(E-Results), Few),
    (   function_for(Scope, E, Step, Results, Size, Splits, F),
        Answer = Cost-op(send(Name, [1]), [E, F])
    ;   Name == filter, E = op(send(map, [1]), [Whole, Mapping]), Mapping = fn(_, Takes, _),
        function_for(Scope, Whole, fn(Takes, bool), Results, Size, Splits, F),
        Answer = Cost-op(send(map, [1]), [op(send(filter, [1]), [Whole, F]), Mapping])
    ).

% What the function must give for the items of each row that is stated.
all_results(_, [], [], []).
all_results(Name, [Goal|Goals], [Items|Values], [Own|Results]) :-
    (   Goal = is(Wanted)
    ->  is_list(Items), results_for(Name, Items, Wanted, Own), zipped(Items, Own, _)
    ;   Own = any
    ),
    all_results(Name, Goals, Values, Results).

function_for(scope(Outer, Kit, Variables, Envs, _), Source, fn([A], B), Results, Calls-Tests,
             Splits, fn([X], [A], Body)) :-
    new_keys(Variables, [A], [X]), zipped(Envs, Results, Each),
    findall([X-Item|Env]-Result,
            (   member(Env-Own, Each), Own \== any, begin(2000), evaluated(Source, Env, Items),
                zipped(Items, Own, Both), member(Item-Result, Both)
            ),
            All),
    without_repeats(All, Rows), \+ ( member(Env-V, Rows), member(Env-W, Rows), V \== W ),
    split_at(30, Rows, Some, _), Some = [_, _|_], findall(is(V), member(_-V, Some), Goals),
    findall(Env, member(Env-_, Some), Inner), rank(scope, items(Outer, Source, Some), Id),
    with_thresholds(Kit, A, Some, Wider),
    Items = scope(Id, Wider, [variable(X, A, bound)|Variables], Inner, none),
    (   answers(Items, B, Goals, Calls-0, 0, [First|Others])
    ->  Answers = [First|Others]
    ;   B \== bool, Source = name(_), answers(Items, B, Goals, 1-Tests, Splits, Answers)
    ),
    member(_-Body, Answers), Body \== name(X), once(any_part(Body, name(X))).

% A test may compare with the least or the greatest number, or length, among the items that pass.
with_thresholds(kit(Operations, Sums, Constants), A, Rows, kit(Operations, Sums, Wider)) :-
    findall(int-N,
            (   member(Kind, [int, text]),
                findall(Own,
                        (   member([_-Item|_]-true, Rows), inside(Sums, A, Item, Kind, Part),
                            once(( Part = text(Codes), length(Codes, Own) ; Own = Part ))
                        ),
                        Numbers),
                in_order(Numbers, Sorted), ( Sorted = [N|_] ; append(_, [N], Sorted) )
            ),
            Found),
    append(Constants, Found, All), without_repeats(All, Wider).


results_for(map, _, Wanted, Wanted).
results_for(filter, Items, Wanted, Truths) :-
    findall(Item, ( member(Item, Items), once(member(Item, Wanted)) ), Wanted),
    findall(Truth, ( member(Item, Items), once(of_list(contains, Wanted, [Item], Truth)) ), Truths).
