/*  Memoised goals. kanren/tables.py is the same algorithm, and describes it.

    An entry of the memo trie is one of
        open(Number, Store)             being evaluated
        waiting(Number, Store, Doubts)  evaluated, but it leaned on an open goal
        stale(Store)                    to be evaluated again
        done(Doubts, Answers)
        indexed(Doubts, Store)          done, with its many answers filed by index
    Until an entry is done, its answers are at(Store, Position) in the work trie. Those after the
    first 32 are also filed by index, so that a goal inside a long cycle need not scan them all.
    The shared trie, if there is one, has only done/2 and the results of functions.
*/

%!  memo_function(+Key, :Goal, -Out) is semidet.
%   Out is the result of Goal, which never meets itself, and runs once for each Key.
memo_function(Key, Goal, Out) :-
    b_getval(state, State), get(State, shared, Shared),
    (   Shared \== none, trie_lookup(Shared, Key, Result) -> true
    ;   get(State, memo, Memo), trie_lookup(Memo, Key, Result)
    ->  ( Shared == none -> true ; read_locally(State) )
    ;   get(State, base_memo, Base), Base \== none, trie_lookup(Base, Key, Result) -> true
    ;   pulse, get(State, local_reads, Reads), ( call(Goal) -> Result = Out ; Result = [] ),
        (   Shared \== none, get(State, local_reads, Reads) -> share(Shared, Key, Result)
        ;   get(State, memo, Memo), trie_insert(Memo, Key, Result)
        )
    ),
    Result = Out.

%   Another run may have got there first, while this one waited for its oracle.
share(Shared, Key, Value) :-
    ( trie_lookup(Shared, Key, _) -> true ; trie_insert(Shared, Key, Value) ).

entry(State, Key, Table, Entry) :-
    get(State, memo, Memo), get(State, shared, Shared),
    (   Shared \== none, trie_lookup(Shared, Key, Entry) -> Table = Shared
    ;   trie_lookup(Memo, Key, Entry)
    ->  Table = Memo, ( Shared == none -> true ; read_locally(State) )
    ;   get(State, base_memo, Table), Table \== none, trie_lookup(Table, Key, Entry),
        Entry \= stale(_) -> true
    ;   Table = Memo, Entry = stale(_)
    ).

%!  memo_first(+Key, :Goal, -Out) is semidet.
%   Out is the first answer of Goal. Where Goal meets itself, that use fails.
memo_first(Key, Goal, Out) :-
    b_getval(state, State), tick(State),
    entry(State, Key, _, Entry),
    first(Entry, State, Key, Goal, Out).

first(done(Doubts, Answers), State, _, _, Out) :- add_doubts(State, Doubts), Answers = [Out].
first(open(Number, _), State, _, _, _) :- lean(State, Number), consume(State, Number), fail.
first(waiting(Number, _, Doubts), State, _, _, _) :-
    lean(State, Number), add_doubts(State, Doubts), fail.
first(stale(_), State, Key, Goal, Out) :-
    evaluate(State, Key, none, first(Goal, Out), Entry),
    Entry = done(_, [Out]).

%!  memo_all(+Key, :Goal, ?Found, -Answer) is nondet.
%   Answer is each distinct value that Goal gives to Found, which is a(Index, Outputs, Proofs).
memo_all(Key, Goal, Found, Answer) :-
    b_getval(state, State), tick(State),
    entry(State, Key, Table, Known),
    (   Known = stale(Store) -> evaluate(State, Key, Store, all(Goal, Found), Entry)
    ;   Entry = Known
    ),
    answers(Entry, State, Table, Answer).

answers(done(Doubts, Answers), State, _, Answer) :-
    add_doubts(State, Doubts), Answers = [First|Rest], element(Rest, First, Answer).
answers(indexed(Doubts, Store), State, Table, Answer) :-
    add_doubts(State, Doubts), Answer = a(Index, _, _),
    (   var(Index) -> trie_lookup(Table, every(Store), [First|Rest])
    ;   trie_lookup(Table, filed(Store, Index), [First|Rest])
    ),
    element(Rest, First, Answer).
answers(open(Number, Store), State, _, Answer) :-
    lean(State, Number), get(State, work, Work),
    ( stored(Work, Store, 0, Answer) ; consume(State, Number), fail ).
answers(waiting(Number, Store, Doubts), State, _, Answer) :-
    lean(State, Number), add_doubts(State, Doubts), get(State, work, Work),
    stored(Work, Store, 0, Answer).

element([], Element, Element).
element([Next|Rest], First, Element) :- ( Element = First ; element(Rest, Next, Element) ).

stored(Work, Store, Position, Answer) :-
    (   Position == 32, Answer = a(Index, _, _), nonvar(Index)
    ->  stored_late(Work, Store, Index, 0, Answer)
    ;   trie_lookup(Work, at(Store, Position), Found),
        ( Answer = Found ; Next is Position + 1, stored(Work, Store, Next, Answer) )
    ).

stored_late(Work, Store, Index, Count, Answer) :-
    trie_lookup(Work, late(Store, Index, Count), Position),
    (   trie_lookup(Work, at(Store, Position), Answer)
    ;   Next is Count + 1, stored_late(Work, Store, Index, Next, Answer)
    ).

store(Work, Store, Position, Answer) :-
    trie_insert(Work, at(Store, Position), Answer),
    (   Position < 32 -> true
    ;   arg(1, Answer, Index),
        ( trie_lookup(Work, lates(Store, Index), Count) -> true ; Count = 0 ),
        Next is Count + 1, trie_update(Work, lates(Store, Index), Next),
        trie_insert(Work, late(Store, Index, Count), Position)
    ).

lean(State, Number) :- get(State, low, Low), ( Number < Low -> set(State, low, Number) ; true ).

consume(State, Number) :- get(State, work, Work), trie_update(Work, consumed(Number), 1).

changed(State, Work, Number) :-
    ( trie_lookup(Work, consumed(Number), _) -> set(State, dirty, 1) ; true ).

evaluate(State, Key, Store, Task, Entry) :-
    get(State, low, OuterLow), get(State, doubts, OuterDoubts), get(State, dirty, OuterDirty),
    get(State, waiting, Height), get(State, memo, Memo), get(State, work, Work),
    get(State, entries, Number), Next is Number + 1, set(State, entries, Next),
    ( var(Store) -> Store = Number ; true ), get(State, local_reads, Reads),
    trie_update(Memo, Key, open(Number, Store)),
    set(State, low, Next), set(State, doubts, 0), set(State, dirty, 0),
    pass(Task, State, Work, Number, Store, Proved),
    get(State, low, Low), get(State, doubts, Doubts), get(State, dirty, Dirty),
    set(State, doubts, OuterDoubts),
    (   Low < Number
    ->  NewLow is min(Low, OuterLow), set(State, low, NewLow),
        NewDirty is Dirty \/ OuterDirty, set(State, dirty, NewDirty),
        (   Proved = [_] -> Entry = done(0, Proved)
        ;   Entry = waiting(Number, Store, Doubts), add_doubts(State, Doubts),
            get(State, waiting, Top), trie_update(Work, Top, w(Key, Store, Doubts)),
            Higher is Top + 1, set(State, waiting, Higher)
        ),
        trie_update(Memo, Key, Entry)
    ;   set(State, low, OuterLow), set(State, dirty, OuterDirty),
        get(State, waiting, Top), set(State, waiting, Height),
        group(Height, Top, Work, Group, Doubts, GroupDoubts),
        ( Dirty == 1 -> reopen(Group, Memo) ; complete(Group, Memo, Work, GroupDoubts) ),
        (   Proved = [_] -> Entry = done(0, Proved), trie_update(Memo, Key, Entry)
        ;   Dirty == 1 -> evaluate(State, Key, Store, Task, Entry)
        ;   finish(Memo, Work, Key, Store, GroupDoubts, Entry), add_doubts(State, GroupDoubts)
        ),
        get(State, shared, Shared),
        (   Shared \== none, get(State, local_reads, Reads)
        ->  ( Entry = done(_, _) -> share(Shared, Key, Entry) ; read_locally(State) )
        ;   true
        )
    ).

pass(first(Goal, Out), State, Work, Number, _, Proved) :-
    ( call(Goal) -> Proved = [Out], changed(State, Work, Number) ; Proved = [] ).
pass(all(Goal, Found), State, Work, Number, Store, []) :-
    ( trie_lookup(Work, count(Store), Before) -> true ; Before = 0 ),
    Count = count(Before), Found = a(Index, Distinct, _),
    (   call(Goal), trie_insert(Work, seen(Store, Index, Distinct), 1),
        arg(1, Count, Position), store(Work, Store, Position, Found),
        Next is Position + 1, nb_setarg(1, Count, Next),
        changed(State, Work, Number), fail
    ;   arg(1, Count, After), ( After == Before -> true ; trie_update(Work, count(Store), After) )
    ).

group(Top, Top, _, [], Doubts, Doubts) :- !.
group(Height, Top, Work, [Key-Store|Group], Before, Doubts) :-
    trie_lookup(Work, Height, w(Key, Store, OfMember)), Joined is Before \/ OfMember, Next is Height + 1,
    group(Next, Top, Work, Group, Joined, Doubts).

reopen([], _).
reopen([Key-Store|Group], Memo) :- trie_update(Memo, Key, stale(Store)), reopen(Group, Memo).

complete([], _, _, _).
complete([Key-Store|Group], Memo, Work, Doubts) :-
    finish(Memo, Work, Key, Store, Doubts, _), complete(Group, Memo, Work, Doubts).

finish(Memo, Work, Key, Store, Doubts, Entry) :-
    listed(Work, Store, 0, Answers, Count),
    (   Count < 12 -> Entry = done(Doubts, Answers)
    ;   Entry = indexed(Doubts, Store), trie_insert(Memo, every(Store), Answers),
        sort(1, @=<, Answers, Sorted), file(Sorted, Memo, Store)
    ),
    trie_update(Memo, Key, Entry).

listed(Work, Store, Position, Answers, Count) :-
    (   Store \== none, trie_lookup(Work, at(Store, Position), Answer)
    ->  Answers = [Answer|Rest], Next is Position + 1, listed(Work, Store, Next, Rest, Count)
    ;   Answers = [], Count = Position
    ).

file([], _, _).
file([Answer|Answers], Memo, Store) :-
    arg(1, Answer, Index), same_index(Answers, Index, Same, Others),
    trie_insert(Memo, filed(Store, Index), [Answer|Same]), file(Others, Memo, Store).

same_index([Answer|Answers], Index, [Answer|Same], Others) :-
    arg(1, Answer, Index), !, same_index(Answers, Index, Same, Others).
same_index(Others, _, [], Others).
