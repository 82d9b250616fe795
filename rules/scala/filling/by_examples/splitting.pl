% How the rows part: among the cases of a match, which matches.pl makes, and at a test.
%
% Example: The rows [] -> 0 and [7] -> 1 part at the cases of the list, or at xs.isEmpty.

:- module(splitting, [
    scrutinee_in_rows/3, in_order_of_search/4, rows_of_a_case/5, with_a_settled_case/4, by_an_if/4,
    smaller_unless/3
]).

%! scrutinee_in_rows(+Task, -Scrutinee, -Price) is nondet.
%  A value in scope that has cases; or a call whose result is one of a few kinds of the user's.
scrutinee_in_rows(Task, scrutinee(E, S, [], Column, []), Price) :-
    Task = task{scope: Scope, examples: examples{wanted: Wanted}},
    Scope = scope{context: G, values: Values, functions: Vocabulary},
    Vocabulary = vocabulary{sums: Sums},
    (   member(value(Path, Declared, _, plain), Values), Path \= computed(_),
        plain_type(G, Declared, S), member(sum(S, Cases), Sums),
        leaf_entry(Scope, S, Path, entry(Cost, E, Column))
    ;   member(sum(S, Cases), Sums), call_to_match(Scope, S, entry(Cost, E, Column))
    ),
    Cases = [_, _|_], zipped(Wanted, Column, Both), \+ member(is(_)-partial(_), Both),
    (   is_the_first_split(Scope, E)
    ->  true
    ;   \+ ( member(case(Class, _, _), Cases),
             \+ ( member(is(_)-Value, Both), constructed(Class, _, Value) ) )
    ),
    cost(split_of_rows, Extra), Price is Cost + Extra.

call_to_match(Scope, S, Entry) :-
    Scope = scope{recursion: recursion(Method, _, _), rows: rows(_, self_call{result: S})},
    bank(Scope, S, 0, Entries), member(Entry, Entries), Entry = entry(_, E, _),
    is_recursive_call(E, Method).
call_to_match(Scope, S, Entry) :-
    Scope = scope{functions: Vocabulary}, Vocabulary = vocabulary{types: Types},
    variables_in(Scope, Variables), \+ member(_-S, Variables), \+ collection_of(S, _),
    operations_giving(Vocabulary, Types, S, Operations),
    once((   member(operation(Form, _, _), Operations), Form \= constructor(_, _),
             \+ ( S = app(cls(none, 'scala.Option'), _), Form = method(_, _) )
         )),
    bank(Scope, S, 1, Entries), member(Entry, Entries), Entry = entry(_, E, _),
    E = call(Callee, _, _, _), Callee \= new(_), \+ recurs_in_scope(Scope, E).

% Only this one may have a case that no example reaches, since a recursion may.
is_the_first_split(Scope, use(Path)) :-
    Scope = scope{values: Values, rows: rows(_, SelfCall)}, SelfCall \== in_a_function,
    \+ member(value(_, _, _, matched), Values), \+ ( Path = dot(witness(_, _, _), _) ).

%! in_order_of_search(+Task, +Type, +Declared, -Patterns) is det.
%  With examples, the cases that end a recursion come first, since they answer the others' calls.
in_order_of_search(task{scope: scope{functions: Functions}}, S, Declared, Patterns) :-
    (   Functions = vocabulary{sums: Sums}, member(sum(S, Cases), Sums)
    ->  findall(P-G,
                (   member(case(Class, _, _), Cases), member(P-G, Declared),
                    answered(case_of(P), case(Class, _))
                ),
                Patterns)
    ;   Patterns = Declared
    ).

%! rows_of_a_case(+Task, +Scrutinee, +Variable, +Scope, -Case) is semidet.
%  The task of a case has the rows that match the pattern of Variable, with its fields bound.
rows_of_a_case(Task, scrutinee(E, S, _, Column, Settled), X, Plain, Case) :-
    Task = task{goal: Goal, examples: examples{wanted: Wanted}}, Plain = scope{rows: Rows},
    Rows = rows(Envs, Outer), X = witness(_, _, Pattern),
    answered(case_of(Pattern), case(Class, Names)),
    findall(dot(X, Name), member(Name, Names), Paths),
    zipped(Wanted, Envs, Asked), zipped(Asked, Column, Each),
    findall(Result-Inner,
            (   member(Result-Env-Value, Each), constructed(Class, Fields, Value),
                bound(Paths, Fields, Env, Inner)
            ),
            Matching),
    zipped(Left, InnerEnvs, Matching),
    with_filling(Outer, cases(E, S, [arm(X, Goal, current)|Settled]), SelfCall),
    Scope = scope{rows: rows(InnerEnvs, SelfCall) | Plain},
    part_of_a_task(Task, Scope, Goal, Left, Case).

%! with_a_settled_case(+Task, +Best, +Scrutinee, -Next) is det.
%  An answer that some example confirms, and that does not recur, is known in the later cases.
with_a_settled_case(Task, Best, Scrutinee, Next) :-
    (   Task = task{examples: examples{wanted: Wanted}}, Best = found(Arm, _, 0, _, _),
        Scrutinee = scrutinee{column: Column, settled: Earlier},
        Arm = arm(witness(_, _, Pattern), _, _), answered(case_of(Pattern), case(Class, _)),
        zipped(Wanted, Column, Both), member(is(_)-Value, Both), constructed(Class, _, Value)
    ->  Next = scrutinee{settled: [Arm|Earlier] | Scrutinee}
    ;   Next = Scrutinee
    ).

%! by_an_if(+Task, +Size, +Splits, -Found) is nondet.
%  Found is an `if`: on whether a value without patterns has parts, or on any test.
by_an_if(Task, Size, Splits, Found) :-
    Task = task{examples: examples{features: Features}},
    (   by_a_base_case(Task, Size, Splits, Found)
    ;   member(Word, Features),
        member(Word-Limit, [tests-calls_in_a_test, long_tests-calls_in_a_long_test]),
        limit(Limit, Calls), by_a_test(Task, Size, Calls, Splits, Found)
    ).

% A number is counted down only to recur on it. Beside other data that comes last, and only if an
% example shows its end.
by_a_base_case(Task, Size, Splits, Found) :-
    Task = task{scope: Scope, examples: examples{wanted: Wanted}},
    Scope = scope{context: G, values: Values, functions: vocabulary{sums: Sums},
                  recursion: Recursion, rows: rows(Envs, _)},
    member(value(Path, Declared, _, plain), Values), plain_type(G, Declared, S),
    \+ member(sum(S, _), Sums), expression_of(Path, E), test_of_the_base_case(S, E, Test),
    column_of(Test, Envs, Truths), zipped(Wanted, Truths, Both),
    once(( is_the_first_split(Scope, E) ; member(is(_)-true, Both), member(is(_)-false, Both) )),
    (   scalar_type(number, S)
    ->  Recursion = recursion(_, Parameters, Parts),
        once(( member(Path, Parameters) ; member(Path-_, Parts), Path = computed(_) )),
        variables_in(Scope, Variables),
        (   member(_-U, Variables), U \== S
        ->  once(member(is(_)-true, Both)), cost(countdown, Doubt)
        ;   Doubt = 0
        )
    ;   Doubt = 0
    ),
    bases_and_steps(Task, Path, Test, Truths, Size, Splits, Branches),
    cost(selection, Price), conditional(Test, Doubt-Price, Branches, combined_arms, Found).

test_of_the_base_case(S, E, Test) :-
    (   scalar_type(number, S)
    ->  offset(E, Whole, Less),
        call_of(method('<=', [1]), [S], [Whole, ascribed(value(Less), S)], Test)
    ;   sequence_type(S, _, _), call_of(method(isEmpty, []), [S], [E], Test)
    ).

offset(E, Whole, Less) :-
    (   E = call(on(Number, _, '-'), _, [args(_, [passed(ascribed(value(N), _))])], _)
    ->  Whole = Number, Less = N
    ;   Whole = E, Less = 0
    ).

%! smaller_unless(+Test, -Whole, -Parts) is semidet.
%  Unless the test holds, the expression Whole has these parts, each as a value in scope.
smaller_unless(call(on(Whole, S, Name), _, Lists, _), Whole, Parts) :-
    (   Name == '<=', Lists = [args(_, [passed(ascribed(value(Less), _))])], scalar_type(number, S)
    ->  More is Less + 1,
        call_of(method('-', [1]), [S], [Whole, ascribed(value(More), S)], Previous),
        Parts = [value(computed(Previous), S, [], plain)]
    ;   Name == isEmpty, sequence_type(S, _, Item),
        call_of(method(head, []), [S], [Whole], Head),
        call_of(method(tail, []), [S], [Whole], Tail),
        Parts = [value(computed(Head), Item, [], plain), value(computed(Tail), S, [], plain)]
    ).

bases_and_steps(Task, Path, Test, Truths, Size, Splits, [Bases, Steps]) :-
    task_of_a_side(Task, Path, [], Truths-true, if(Test, current, later), Base),
    findall(Found, option(Base, Size, Splits, Found), Bases),
    Bases = [found(Best, _, Doubt, _, _)|_],
    Base = task{examples: examples{wanted: Stated}},
    once(( Doubt == 0, member(is(_), Stated), Known = Best ; Known = later )),
    smaller_unless(Test, _, Parts),
    task_of_a_side(Task, Path, Parts, Truths-false, if(Test, Known, current), Step),
    findall(Found, option(Step, Size, Splits, Found), Steps).

task_of_a_side(Task, Path, Parts, Truths-Truth, Filling, Side) :-
    Task = task{scope: Outer, goal: Goal, examples: examples{wanted: Wanted}},
    Outer = scope{values: Values, recursion: Recursion, rows: rows(Envs, Before)},
    zipped(Wanted, Envs, Asked), zipped(Asked, Truths, Each),
    findall(Row, member(Row-Truth, Each), Rows), zipped(Left, InnerEnvs, Rows),
    expression_of(Path, E), with_matched(E, Values, Parts, Inside),
    with_filling(Before, Filling, SelfCall),
    findall(Part, member(value(Part, _, _, _), Parts), Paths),
    with_parts(Recursion, Path, Paths, Smaller),
    Scope = scope{values: Inside, recursion: Smaller, rows: rows(InnerEnvs, SelfCall) | Outer},
    part_of_a_task(Task, Scope, Goal, Left, Side).

% Both branches have the scope of the whole, and so its banks.
by_a_test(Task, Size, Calls, Splits, Found) :-
    Task = task{scope: Scope, goal: T, examples: examples{wanted: Wanted}},
    bank(Scope, T, Size, _), scalar_type(truth, Boolean),
    findall(Cost-Entry,
            (   between(0, Calls, Count), bank(Scope, Boolean, Count, Entries),
                member(Entry, Entries), Entry = entry(Cost, _, _)
            ),
            Keyed),
    sorted_by_cost(Keyed, Sorted), limit(tests_tried, Many), split_at(Many, Sorted, Tried, _),
    fresh_number(Number), member(Price-entry(_, Test, Truths), Tried), zipped(Wanted, Truths, Both),
    \+ member(is(_)-partial(_), Both),
    masked(Both, true, First), masked(Both, false, Second),
    once(member(is(_), First)), once(member(is(_), Second)),
    is_among_the_first(partition(Number, First)), spend_step,
    answers_of_a_branch(Scope, T, First, Size, 0, Yeses), Yeses \== [],
    answers_of_a_branch(Scope, T, Second, Size, Splits, Noes),
    (   recurs_in_scope(Scope, Test)
    ->  Doubt = 1
    ;   Doubt = 0
    ),
    conditional(Test, Doubt-Price, [Yeses, Noes], combined_branches, Found).

conditional(Test, OfTest-Price, Branches, Kind, found(if(Test, Yes, No), [], Doubt, Cost, [])) :-
    limit(Kind, Most), cost(split, Split), cost(split_of_rows, Extra),
    combination(Branches, Most, [found(Yes, _, D1, C1, _), found(No, _, D2, C2, _)]), Yes \== No,
    Doubt is OfTest + D1 + D2, Cost is Price + Split + Extra + C1 + C2.

masked(Both, Truth, Wanted) :-
    findall(Kept, ( member(Result-V, Both), once(( V == Truth, Kept = Result ; Kept = any )) ),
            Wanted).

% Two tests that part the rows alike may still differ where a recursive call leads.
is_among_the_first(Key) :-
    noted(Key, Earlier), length(Earlier, Count), limit(tests_that_part_alike, Most), Count < Most,
    note(Key, [tried|Earlier]).

:- memo(function, answers_of_a_branch(+, +, +, +, +, -)).

% A branch has no match, and further tests only where nothing else fits.
answers_of_a_branch(Scope, T, Wanted, Size, Splits, Answers) :-
    Task = task(Scope, T, [], full, examples(Wanted, [])),
    findall(Found, giving_the_results(Task, Size, Found), Plain),
    (   Plain == [], Splits > 0
    ->  Fewer is Splits - 1, limit(calls_in_a_test, Calls),
        findall(Doubt-Cost-Found,
                (   by_a_test(Task, Calls, Calls, Fewer, Found),
                    Found = found(_, _, Doubt, Cost, _)
                ),
                Scored),
        likeliest(Scored, All)
    ;   All = Plain
    ),
    limit(combined_branches, Most), split_at(Most, All, Answers, _).
