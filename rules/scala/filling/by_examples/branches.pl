% Where no one expression fits all rows, splits them: by the constructor of the result, by the cases
% of a value, or by a test. An answer is Cost-Expression, and a list has the cheapest first.
%
% Example: The rows [] -> 0 and [7] -> 1 part at the cases of the list.

%! answers(+Scope, +Type, +Goals, +Size, +Splits, -Answers) is det.
%  Size is Calls-Tests: the most calls in a result, and in a test. What fits without a recursive
%  call is not bettered by a split.
answers(Scope, T, Goals, Size, Splits, Answers) :-
    Size = Calls-Tests,
    unsplit(Scope, T, Goals, Calls, 3, Plain),
    (   ( Splits == 0 ; member(_-E, Plain), \+ recurs(E) )
    ->  Answers = Plain
    ;   Fewer is Splits - 1,
        findall(Answer,
                (   member(Answer, Plain)
                ;   by_cases(Scope, T, Goals, Size, Fewer, Answer)
                ;   Tests > 0, by_a_test(Scope, T, Goals, Size, Fewer, Answer)
                ),
                All),
        cheapest(All, Answers)
    ).

%! recurs(+Expression) is semidet.
recurs(E) :- any_part(E, recur(_)).

% The rows do not settle one that recurs, so many of those are kept for the check of the whole.
cheapest(All, Answers) :-
    sorted_by_key(All, Sorted),
    findall(C-E, ( member(C-E, Sorted), \+ recurs(E) ), Closed), split_at(4, Closed, Few, _),
    findall(C-E, ( member(C-E, Sorted), once(recurs(E)) ), Open), split_at(400, Open, Many, _),
    merged(Few, Many, Answers).

unsplit(Scope, T, Goals, Size, Depth, Answers) :-
    findall(Answer,
            (   between(0, Size, Own), fitting(Scope, T, Goals, Own, Answer)
            ;   Depth > 0, by_its_constructor(Scope, T, Goals, Size, Depth, Answer)
            ),
            All),
    cheapest(All, Sorted), without_repeats_of_first(Sorted, Answers).

without_repeats_of_first(Sorted, Answers) :-
    findall(Answer, ( append(_, [Answer|Later], Sorted), split_at(6, Later, Near, _),
                      \+ member(Answer, Near) ), Answers).

fitting(Scope, T, Goals, Size, Cost-E) :-
    Scope = scope(Id, _, _, _, _),
    (   ( Size < 2 ; noted(bank(Id, T, Size), kept(_)) )
    ->  bank(Scope, T, Size, Entries), member(entry(Own, E, Values), Entries),
        all_meet(Goals, Values)
    ;   unkept(Scope, T, Size, Goals, entry(Own, E, Values))
    ),
    % One that the rows only fail to refute comes later than one that they confirm.
    zipped(Goals, Values, Both),
    findall(x, member(is(_)-partial(open(_, _)), Both), Open), length(Open, Unconfirmed),
    findall(x, member(is(_), Goals), Stated), length(Stated, Count),
    Cost is Own + 24 * Unconfirmed // max(Count, 1).

by_its_constructor(Scope, T, Goals, Size, Depth, Cost-op(make(C), Es)) :-
    Scope = scope(_, kit(_, Sums, _), _, _, _),
    T \== int, once(member(is(First), Goals)), opened(First, C, [_|_]),
    \+ ( member(is(V), Goals), \+ opened(V, C, _) ),
    cases_of(Sums, T, Cases), member(case(C, Types), Cases),
    Less is Depth - 1, Inner is max(1, Size - 1),
    fields_for(Types, 0, Scope, Goals, Inner, Less, Each),
    combined(Each, 30, Found), member(Own-Es, Found), Cost is Own + 10.

fields_for([], _, _, _, _, _, []).
fields_for([T|Types], N, Scope, Goals, Size, Depth, [Answers|Each]) :-
    findall(Own,
            (   member(Goal, Goals),
                (   Goal == any, Own = any
                ;   Goal = is(V), opened(V, _, Fields), nth0(N, Fields, Field), Own = is(Field)
                )
            ),
            Inner),
    unsplit(Scope, T, Inner, Size, Depth, Answers), Answers \== [], Next is N + 1,
    fields_for(Types, Next, Scope, Goals, Size, Depth, Each).

% One of each, for the combinations whose places in their lists multiply to no more than Most.
combined(Each, Most, Found) :- findall(Cost-Es, one_by_place(Each, Most, Cost, Es), Found).

one_by_place([], _, 0, []).
one_by_place([Answers|Each], Most, Cost, [E|Es]) :-
    placed(Answers, 1, Most, Place, Own-E), Left is Most // Place,
    one_by_place(Each, Left, Rest, Es), Cost is Own + Rest.

placed([First|Others], N, Most, Place, Answer) :-
    N =< Most,
    ( Place = N, Answer = First ; Next is N + 1, placed(Others, Next, Most, Place, Answer) ).

by_cases(Scope, T, Goals, Size, Splits, Cost-split(E, S, Arms)) :-
    Scope = scope(_, kit(_, Sums, _), Variables, _, _),
    subject(Scope, S, entry(Price, E, Values)), cases_of(Sums, S, Cases),
    zipped(Goals, Values, Both), \+ member(is(_)-partial(_), Both),
    % Beside other data, a number is counted down last, and only if an example shows its end.
    (   S == int, member(variable(_, U, _), Variables), U \== int
    ->  once(member(is(_)-0, Both)), Added = 100
    ;   Added = 12
    ),
    % Only the first split may have a case that no example reaches, since recursion may.
    (   E = name(X), member(variable(X, _, parameter), Variables),
        \+ member(variable(_, _, split), Variables)
    ->  Whole = X
    ;   \+ ( member(case(C, _), Cases), \+ ( member(is(_)-V, Both), opened(V, C, _) ) ),
        Whole = none
    ),
    arms_for(Cases, split(E, S, Values, Whole), [], Scope, T, Goals, Size, Splits, Heads, Each),
    combined(Each, 400, Found), member(Own-Bodies, Found),
    zipped(Heads, Bodies, Rows), findall(arm(C, Keys, Body), member(C-Keys-Body, Rows), Arms),
    Cost is Own + Price + Added.

% A number is split only to recur on it, and a call only if its result is one of a few kinds.
subject(Scope, S, Entry) :-
    Scope = scope(_, kit(Operations, _, _), Variables, Envs, Recursion),
    (   append(Later, [variable(X, S, Role)|_], Variables), \+ is_split(Role), Role \== passed,
        \+ ( S == int, ( Recursion == none ; Role == plain ) ), \+ member(variable(X, _, _), Later),
        findall(V, ( member(Env, Envs), evaluated(name(X), Env, V) ), Values),
        Entry = entry(1, name(X), Values)
    ;   findall(U,
                (   member(operation(How, _, U), Operations), How \= make(_),
                    ( U = own(_, _) ; U = either(_, _) ; U = option(_), How \= send(_, _) )
                ),
                All),
        (   Recursion = recursion(_, Goal, _, _), Goal \== int, Kinds = [Goal|All]
        ;   Recursion == none, Kinds = All
        ),
        without_repeats(Kinds, Distinct), member(S, Distinct), between(0, 1, Size),
        bank(Scope, S, Size, Entries), member(Entry, Entries), Entry = entry(_, E, _),
        (   E = recur(_), Size == 0
        ;   E = op(How, _), How \= make(_), \+ recurs(E), \+ member(variable(_, S, _), Variables)
        )
    ).

% A case without recursion, once it is settled, answers the recursive calls that end in it.
arms_for([], _, _, _, _, _, _, _, [], []).
arms_for([case(C, Types)|Cases], Split, Settled, Scope, T, Goals, Size, Splits, [C-Keys|Heads],
         [Answers|Each]) :-
    Scope = scope(_, _, Variables, _, _), new_keys(Variables, Types, Keys),
    in_a_case(Scope, Split, Settled, C, Keys, Types, Goals, Inner, Own),
    answers(Inner, T, Own, Size, Splits, Answers), Answers = [_-Best|_],
    (   member(is(_), Own), \+ recurs(Best)
    ->  Known = [arm(C, Keys, Best)|Settled]
    ;   Known = Settled
    ),
    arms_for(Cases, Split, Known, Scope, T, Goals, Size, Splits, Heads, Each).

in_a_case(scope(Outer, Kit, Variables, Envs, Before), split(E, S, Values, Whole), Settled, C, Keys,
          Types, Goals, scope(Id, Kit, All, Rows, Recursion), Own) :-
    (   Before = recursion(Parameters, T, Table, Body-Old)
    ->  continued(Old, split(E, S, [arm(C, Keys, later)|Settled]), Filling),
        Recursion = recursion(Parameters, T, Table, Body-Filling)
    ;   Recursion = Before
    ),
    rank(scope, case(Outer, E, C, Settled), Id),
    (   Whole \== none
    ->  Role = part(Whole)
    ;   E = name(X), member(variable(X, _, part(Root)), Variables)
    ->  Role = part(Root)
    ;   Role = plain
    ),
    zipped(Keys, Types, Both),
    findall(variable(X, U, How),
            ( member(X-U, Both), once(( U == int, S \== int, How = plain ; How = Role )) ),
            New),
    findall(variable(X, U, How),
            (   member(variable(X, U, Old), Variables),
                once((   E == name(X), Old \= part(_), How = split
                     ;   E == name(X), How = opened(Old)
                     ;   How = Old
                     ))
            ),
            Kept),
    append(New, Kept, All), zipped(Goals, Envs, Asked), zipped(Asked, Values, Each),
    findall(Goal-Inner,
            ( member(Goal-Env-V, Each), opened(V, C, Fields), bound(Keys, Fields, Env, Inner) ),
            Pairs),
    findall(Inner, member(_-Inner, Pairs), Rows), findall(Goal, member(Goal-_, Pairs), Own).

continued(later, New, New).
continued(split(E, S, [arm(C, Keys, Old)|Arms]), New, split(E, S, [arm(C, Keys, Body)|Arms])) :-
    continued(Old, New, Body).

by_a_test(Scope, T, Goals, Inner-Most, Splits, Cost-if(Test, Yes, No)) :-
    bank(Scope, T, Inner, _),
    findall(Key-Entry,
            (   between(0, Most, Own), bank(Scope, bool, Own, Entries), member(Entry, Entries),
                Entry = entry(Key, _, _)
            ),
            Rows),
    sorted_by_key(Rows, Sorted), split_at(1500, Sorted, Tests, _),
    next_turn(Turn),
    member(_-entry(Price, Test, Truths), Tests), zipped(Goals, Truths, Both),
    \+ member(is(_)-partial(_), Both),
    masked(Both, true, First), masked(Both, false, Second),
    once(member(is(_), First)), once(member(is(_), Second)),
    is_among_the_first(parting(Turn, First)), counted(x),
    branch(Scope, T, First, Inner, 0, Yeses), Yeses \== [],
    branch(Scope, T, Second, Inner, Splits, Noes),
    combined([Yeses, Noes], 12, Found), member(Own-[Yes, No], Found), Yes \== No,
    Cost is Own + Price + 12.

masked(Both, Truth, Goals) :-
    findall(Own, ( member(Goal-V, Both), once(( V == Truth, Own = Goal ; Own = any )) ), Goals).

% Two tests that part the rows alike may still differ where a recursive call leads.
is_among_the_first(Key) :- noted(Key, Earlier), Earlier \= [_, _], note(Key, [x|Earlier]).

branch(Scope, T, Goals, Size, Splits, Answers) :-
    Scope = scope(Id, _, _, _, _), noted(branch(Id, Goals, Size, Splits), Kept),
    (   Kept = kept(Own)
    ->  Answers = Own
    ;   unsplit(Scope, T, Goals, Size, 2, Plain),
        (   Plain == [], Splits > 0
        ->  Fewer is Splits - 1,
            findall(Answer, by_a_test(Scope, T, Goals, 1-1, Fewer, Answer), All),
            cheapest(All, Found)
        ;   Found = Plain
        ),
        split_at(12, Found, Answers, _), note(branch(Id, Goals, Size, Splits), kept(Answers))
    ).
