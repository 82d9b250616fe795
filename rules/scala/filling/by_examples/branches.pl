% Where no one expression fits all rows, splits them: by the constructor of the result, by the cases
% of a value, or by a test. An answer is Cost-Expression, and a list has the cheapest first.
%
% Example: The rows [] -> 0 and [7] -> 1 part at the cases of the list.

:- module(branches, [answers/5]).

% The most calls in a result and in a test, and the most matches and tests around a result.
:- record(size(calls, tests, splits)).
% A way to take a value apart, with Expression-Type for each part that it gives a name.
:- record(alternative(class, pattern, parts)).

%! answers(+Scope, +Type, +Goals, +Size, -Answers) is det.
%  The programs within the size that meet the goals. What fits without a recursive call is not
%  bettered by a split.
answers(Scope, T, Goals, Size, Answers) :-
    Size = size(Calls, Tests, Splits),
    limit(nested_constructors, Depth), unsplit(Scope, T, Goals, Calls, Depth, Plain),
    (   ( Splits == 0 ; member(_-E, Plain), \+ recurs(E) )
    ->  Answers = Plain
    ;   Fewer is Splits - 1, Inner = size{splits: Fewer | Size},
        findall(Answer,
                (   member(Answer, Plain)
                ;   by_cases(Scope, T, Goals, Inner, Answer)
                ;   Tests > 0, by_a_test(Scope, T, Goals, Inner, Answer)
                ),
                All),
        cheapest(All, Answers)
    ).

% The rows do not settle one that recurs, so many of those are kept for the check of the whole.
cheapest(All, Answers) :-
    sorted_by_key(All, Sorted),
    findall(C-E, ( member(C-E, Sorted), \+ recurs(E) ), Settled),
    findall(C-E, ( member(C-E, Sorted), recurs(E) ), Open),
    limit(settled_answers, Few), split_at(Few, Settled, First, _),
    limit(recursive_answers, Many), split_at(Many, Open, Second, _),
    merged(First, Second, Answers).

unsplit(Scope, T, Goals, Calls, Depth, Answers) :-
    findall(Answer,
            (   between(0, Calls, Size), fitting(Scope, T, Goals, Size, Answer)
            ;   Depth > 0, by_its_constructor(Scope, T, Goals, Calls, Depth, Answer)
            ),
            All),
    cheapest(All, Sorted), distinct(Sorted, Answers).

% One that the rows only fail to refute comes later than one that they confirm.
fitting(Scope, T, Goals, Size, Cost-E) :-
    meeting_goals(Scope, T, Size, Goals, entry(Plain, E, Values)),
    zipped(Goals, Values, Both),
    findall(x, member(is(_)-partial(open(_, _)), Both), Open), length(Open, Unconfirmed),
    findall(x, member(is(_), Goals), Stated), length(Stated, Count),
    cost(unconfirmed, Price), Cost is Plain + Price * Unconfirmed // max(Count, 1).

by_its_constructor(Scope, T, Goals, Calls, Depth, Cost-Call) :-
    Scope = scope{operations: Operations},
    once(member(is(First), Goals)), constructed(Class, [_|_], First),
    \+ ( member(is(Value), Goals), \+ constructed(Class, _, Value) ),
    member(operation(constructor(Type, Class), Takes, T), Operations),
    Less is Depth - 1, Inner is max(1, Calls - 1),
    fields_for(Takes, 0, Scope, Goals, Inner, Less, Each),
    limit(combined_fields, Most), combined(Each, Most, Fields, Es),
    written(constructor(Type, Class), Takes, Es, Call), cost(call, Price), Cost is Fields + Price.

fields_for([], _, _, _, _, _, []).
fields_for([T|Types], N, Scope, Goals, Calls, Depth, [Answers|Each]) :-
    findall(Wanted,
            (   member(Goal, Goals),
                (   Goal == any, Wanted = any
                ;   Goal = is(Value), constructed(_, Fields, Value), nth0(N, Fields, Field),
                    Wanted = is(Field)
                )
            ),
            Inner),
    unsplit(Scope, T, Inner, Calls, Depth, Answers), Answers \== [], Next is N + 1,
    fields_for(Types, Next, Scope, Goals, Calls, Depth, Each).

% One answer of each list, for the combinations whose places multiply to no more than Most.
combined([], _, 0, []).
combined([Answers|Each], Most, Cost, [E|Es]) :-
    placed(Answers, 1, Most, Place, First-E), Left is Most // Place,
    combined(Each, Left, Rest, Es), Cost is First + Rest.

placed([First|Others], N, Most, Place, Answer) :-
    N =< Most,
    ( Place = N, Answer = First ; Next is N + 1, placed(Others, Next, Most, Place, Answer) ).

by_cases(Scope, T, Goals, Size, Cost-Split) :-
    Scope = scope{variables: Variables},
    scrutinee(Scope, S, entry(Price, E, Values)), alternatives(Scope, E, S, Alternatives),
    zipped(Goals, Values, Both), \+ member(is(_)-partial(_), Both),
    % Beside other data, a number is counted down last, and only if an example shows its end.
    (   scalar_type(number, S), member(variable(_, U, _), Variables), U \== S
    ->  once(member(is(_)-0, Both)), cost(countdown, Added)
    ;   cost(test, Added)
    ),
    % Only the first split may have a case that no example reaches, since recursion may.
    (   member(variable(E, _, parameter), Variables), \+ member(variable(_, _, split), Variables)
    ->  Role = part(E)
    ;   \+ ( member(alternative{class: Class}, Alternatives),
             \+ ( member(is(_)-Value, Both), opened(Value, Class, _) ) ),
        once(( member(variable(E, _, part(Root)), Variables), Role = part(Root) ; Role = plain ))
    ),
    arms_for(Alternatives, scrutinee(E, S, T, Values, Role), [], Scope, Goals, Size, Each),
    limit(combined_arms, Most), combined(Each, Most, Inner, Bodies),
    zipped(Alternatives, Bodies, Arms), split(E, S, T, Arms, Split), Cost is Inner + Price + Added.

% A number is split only to recur on it, and a call only if its result is one of a few kinds.
scrutinee(Scope, S, Entry) :-
    Scope = scope{operations: Operations, variables: Variables, rows: Rows, recursion: Recursion},
    (   member(variable(E, S, Role), Variables), \+ is_split(Role), Role \== passed,
        \+ ( scalar_type(number, S), ( Recursion == none ; Role == plain ) ),
        column_of(E, Rows, Values), cost(variable, Cost), Entry = entry(Cost, E, Values)
    ;   findall(U,
                (   member(operation(Form, _, U), Operations), Form \= constructor(_, _),
                    \+ collection_of(U, _), U \= app(cls(none, 'scala.Tuple2'), _),
                    \+ ( U = app(cls(none, 'scala.Option'), _), Form = method(_, _) )
                ;   Recursion = recursion(_, _, U, _, _)
                ),
                Kinds),
        distinct(Kinds, Distinct), member(S, Distinct), \+ scalar_type(_, S), between(0, 1, Size),
        Scope = scope{sums: Sums}, member(sum(S, _), Sums),
        bank(Scope, S, Size, Entries), member(Entry, Entries), Entry = entry(_, E, _),
        (   is_recursive_call(E)
        ->  Size == 0
        ;   E = call(Callee, _, _, _), Callee \= new(_), \+ recurs(E),
            \+ member(variable(_, S, _), Variables)
        )
    ).

% A number is `zero` if it is none or less, and else has the number before it.
alternatives(scope{sums: Sums, variables: Variables}, E, S, Alternatives) :-
    (   member(sum(S, Cases), Sums)
    ->  findall(alternative(Class, Witness, Parts),
                (   member(case(Class, Pattern, Fields), Cases),
                    new_variables(Variables, [Pattern], [Witness]),
                    findall(use(dot(Witness, Name))-U, member(Name-U, Fields), Parts)
                ),
                Alternatives)
    ;   scalar_type(number, S)
    ->  offset(E, Whole, Less), More is Less + 1,
        written(method('-', [1]), [S], [Whole, ascribed(value(More), S)], Previous),
        Alternatives = [alternative(zero, none, []), alternative(more, none, [Previous-S])]
    ;   sequence_type(S, _, Item),
        written(method(head, []), [S], [E], Head), written(method(tail, []), [S], [E], Tail),
        Alternatives = [alternative('scala.collection.immutable.Nil$', none, []),
                        alternative('scala.collection.immutable.::', none, [Head-Item, Tail-S])]
    ).

offset(E, Whole, Less) :-
    (   E = call(on(Number, _, '-'), _, [args(_, [passed(ascribed(value(N), _))])], _)
    ->  Whole = Number, Less = N
    ;   Whole = E, Less = 0
    ).

opened(Value, Class, Fields) :-
    (   small_number(Value), Value > 0
    ->  Less is Value - 1, Class = more, Fields = [Less]
    ;   small_number(Value)
    ->  Class = zero, Fields = []
    ;   constructed(Class, Fields, Value)
    ).

% What has no patterns is split by a test. An arm that is not given is left for later.
split(E, S, T, Arms, Split) :-
    (   Arms = [alternative{pattern: none}-_|_]
    ->  (   scalar_type(number, S)
        ->  offset(E, Whole, Less),
            written(method('<=', [1]), [S], [Whole, ascribed(value(Less), S)], Test)
        ;   written(method(isEmpty, []), [S], [E], Test)
        ),
        once(( member(alternative{parts: []}-Yes, Arms) ; Yes = later )),
        once(( member(alternative{parts: [_|_]}-No, Arms) ; No = later )),
        Split = if(Test, Yes, No)
    ;   findall(arm(Witness, T, Body), member(alternative{pattern: Witness}-Body, Arms), Written),
        Split = cases(E, S, Written)
    ).

% A case without recursion, once it is settled, answers the recursive calls that end in it.
arms_for([], _, _, _, _, _, []).
arms_for([Alternative|Others], Scrutinee, Settled, Scope, Goals, Size, [Answers|Each]) :-
    Scrutinee = scrutinee(_, _, T, _, _),
    in_a_case(Scope, Scrutinee, Settled, Alternative, Goals, Inside, Left),
    answers(Inside, T, Left, Size, Answers), Answers = [_-Best|_],
    (   member(is(_), Left), \+ recurs(Best)
    ->  Known = [Alternative-Best|Settled]
    ;   Known = Settled
    ),
    arms_for(Others, Scrutinee, Known, Scope, Goals, Size, Each).

in_a_case(Scope, scrutinee(E, S, T, Values, Role), Settled, Alternative, Goals, Inside, Left) :-
    Scope = scope{id: Outer, variables: Variables, rows: Rows, recursion: Before},
    Alternative = alternative(Class, _, Parts),
    (   Before = recursion(Form, Parameters, Goal, Table, Old)
    ->  split(E, S, T, [Alternative-current|Settled], Split), continued(Old, Split, Filling),
        Recursion = recursion(Form, Parameters, Goal, Table, Filling)
    ;   Recursion = Before
    ),
    findall(variable(Part, U, New),
            (   member(Part-U, Parts),
                once(( scalar_type(number, U), U \== S, New = plain ; New = Role ))
            ),
            Named),
    findall(variable(X, U, New),
            (   member(variable(X, U, Old), Variables),
                once((   X == E, Old \= part(_), New = split
                     ;   X == E, New = opened(Old)
                     ;   New = Old
                     ))
            ),
            Kept),
    append(Named, Kept, All), zipped(Goals, Rows, Asked), zipped(Asked, Values, Each),
    findall(Goal-Inner,
            (   member(Goal-Env-Value, Each), opened(Value, Class, Fields),
                zipped(Parts, Fields, Both), findall(Path-V, member(use(Path)-_-V, Both), Bound),
                append(Bound, Env, Inner)
            ),
            Pairs),
    findall(Inner, member(_-Inner, Pairs), InnerRows), findall(Goal, member(Goal-_, Pairs), Left),
    rank(scope, case(Outer, E, Class, Settled), Id),
    Inside = scope{id: Id, variables: All, rows: InnerRows, recursion: Recursion | Scope}.

% Puts an expression at the place that is being searched, which is marked `current`.
continued(Old, New, Filling) :-
    (   Old == current
    ->  Filling = New
    ;   Old = if(Test, Yes, No)
    ->  continued(Yes, New, First), continued(No, New, Second), Filling = if(Test, First, Second)
    ;   Old = cases(E, S, [arm(Witness, T, Body)|Arms])
    ->  continued(Body, New, Inner), Filling = cases(E, S, [arm(Witness, T, Inner)|Arms])
    ;   Filling = Old
    ).

by_a_test(Scope, T, Goals, size(Calls, Tests, Splits), Cost-if(Test, Yes, No)) :-
    bank(Scope, T, Calls, _), scalar_type(truth, Boolean),
    findall(Key-Entry,
            (   between(0, Tests, Size), bank(Scope, Boolean, Size, Entries),
                member(Entry, Entries), Entry = entry(Key, _, _)
            ),
            Keyed),
    sorted_by_key(Keyed, Sorted), limit(tests_tried, Many), split_at(Many, Sorted, Tried, _),
    next_turn(Turn), limit(combined_branches, Most), cost(test, Added),
    member(_-entry(Price, Test, Truths), Tried), zipped(Goals, Truths, Both),
    \+ member(is(_)-partial(_), Both),
    masked(Both, true, First), masked(Both, false, Second),
    once(member(is(_), First)), once(member(is(_), Second)),
    is_among_the_first(parting(Turn, First)), spend_step,
    branch(Scope, T, First, Calls, 0, Yeses), Yeses \== [],
    branch(Scope, T, Second, Calls, Splits, Noes),
    combined([Yeses, Noes], Most, Inner, [Yes, No]), Yes \== No,
    Cost is Inner + Price + Added.

masked(Both, Truth, Goals) :-
    findall(Kept, ( member(Goal-V, Both), once(( V == Truth, Kept = Goal ; Kept = any )) ), Goals).

% Two tests that part the rows alike may still differ where a recursive call leads.
is_among_the_first(Key) :-
    noted(Key, Earlier), length(Earlier, Count), limit(tests_that_part_alike, Most), Count < Most,
    note(Key, [tried|Earlier]).

branch(Scope, T, Goals, Calls, Splits, Answers) :-
    Scope = scope{id: Id}, noted(branch(Id, Goals, Calls, Splits), Kept),
    (   Kept = kept(Known)
    ->  Answers = Known
    ;   limit(nested_constructors, Depth), Less is Depth - 1,
        unsplit(Scope, T, Goals, Calls, Less, Plain),
        (   Plain == [], Splits > 0
        ->  Fewer is Splits - 1,
            findall(Answer, by_a_test(Scope, T, Goals, size(1, 1, Fewer), Answer), All),
            cheapest(All, Found)
        ;   Found = Plain
        ),
        limit(combined_branches, Most), split_at(Most, Found, Answers, _),
        note(branch(Id, Goals, Calls, Splits), kept(Answers))
    ).
