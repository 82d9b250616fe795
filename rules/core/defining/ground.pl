% What the search by unification asks of the ground rules: nodes, limits, memory and chance.
%
% Example: is_within(guesses, 3) fails, with a doubt, in a round that allows two guesses.

:- mode(node_of(+, +, -)).
:- mode(view(+, -)).
:- mode(extend(+, +, -, -)).
:- mode(entry_of(+, +, -)).
:- mode(is_closed_at(+, +)).
:- mode(tabled(+, +, +, -, -)).
:- mode(concluded(+, +, +, +, +, -)).
:- mode(is_within(+, +)).
:- mode(is_doubtful(+)).
:- mode(remember(+, +)).
:- mode(recall(+, -)).
:- mode(counted(+, -)).
:- mode(random_below(+, -)).
:- mode(shuffled(+, +, -)).

%! view(+Value, -View) is det.
view(Value, View) :-
    (   Value = n(F, Parts)
    ->  View = node(F, Parts)
    ;   Value = bind(Parent, Length, Entry)
    ->  View = context(Parent, Length, Entry)
    ;   View = leaf
    ).

%! entry_of(+G, +Variable, -Entry) is semidet.
entry_of(G, Variable, Entry) :- binds(G, Variable, Entry).

%! is_closed_at(+Node, +Depth) is semidet.
is_closed_at(Node, Depth) :- extent(Node, Dangling, _, _), Dangling =< Depth.

%! is_within(+Limit, +Amount) is semidet.
is_within(guesses, Amount) :- within(guesses, Amount).
is_within(stalls, Amount) :- within(stalls, Amount).
is_within(depth, Amount) :- within(depth, Amount).
is_within(answer, Amount) :- within(answer, Amount).
is_within(size, Amount) :- within(size, Amount).
is_within(invented, Amount) :- within(invented, Amount).

%! is_doubtful(+Reason) is det.
is_doubtful(words) :- doubt(words).
is_doubtful(waiting) :- doubt(waiting).

%! remember(+Key, +Value) is det.
remember(Key, Value) :- note(Key, Value).

%! recall(+Key, -Value) is det.
%  It gives [] if nothing was remembered.
recall(Key, Value) :- noted(Key, Value).

%! counted(+Key, -Count) is det.
counted(Key, Count) :-
    noted(Key, Before),
    (   Before == []
    ->  Count = 1
    ;   Count is Before + 1
    ),
    note(Key, Count).

%! random_below(+Bound, -Number) is det.
%  The generator of Park and Miller, so that both hosts draw the same numbers.
random_below(Bound, Number) :-
    noted(seed, Seed),
    Product is Seed * 48271,
    Next is Product - Product // 2147483647 * 2147483647,
    note(seed, Next),
    Number is Next * Bound // 2147483647.

%! shuffled(+Choices, +Wish, -Shuffled) is det.
%  Each choice is Branches-Item. With the wish `larger`, those with branches tend to come first.
%  A choice with `variable` for that is always favoured, or the constants would crowd it out.
shuffled(Choices, Wish, Shuffled) :-
    keyed(Choices, Wish, Keyed), findall(Choice, member(_-Choice, Keyed), Shuffled).

keyed([], _, []).
keyed([Branches-Item|Choices], Wish, Keyed) :-
    keyed(Choices, Wish, Others),
    lot_of(Item, Lot),
    (   Lot == left_out
    ->  Keyed = Others
    ;   random_below(1000, Number), key(Branches, Wish, Lot, Number, Key),
        inserted(Others, Key, Branches-Item, Keyed)
    ).

% A batch leaves some rules out and favours others, so that each few of them meet now and then.
lot_of(Item, Lot) :-
    (   Item = rule(Number, _, _)
    ->  noted(rule(Number), Lot)
    ;   Lot = []
    ).

key(Branches, Wish, Lot, Number, Key) :-
    (   Lot == favoured
    ->  Own is Number // 6
    ;   Own = Number
    ),
    (   Branches == variable
    ->  Key is Own // 6
    ;   Wish == smaller
    ->  Key is Own + Branches * 1000
    ;   Branches > 0
    ->  Key is Own // 5
    ;   Lot == favoured
    ->  Key is Own + 100
    ;   Key = Own
    ).

inserted(Keyed, Key, Choice, Inserted) :-
    (   Keyed = [Other-First|Rest], Other < Key
    ->  inserted(Rest, Key, Choice, Later), Inserted = [Other-First|Later]
    ;   Inserted = [Key-Choice|Keyed]
    ).
