% What the search by unification asks of the ground rules: nodes, limits and memory.
%
% Example: is_within(guesses, 3) fails, with a doubt, in a round that allows two guesses.

:- module(ground, [
    view/2, entry_of/3, newest_in/2, is_closed_at/2, is_fresh_for/2, opened_set/4, closed_set/4,
    checked_step/6, hypotheses/2, is_within/2, is_doubtful/1, remember/2, recall/2, counted/2,
    meets_a_gap/1, reported/1
]).
:- mode(node_of(+, +, -)).
:- mode(view(+, -)).
:- mode(extend(+, +, +, -)).
:- mode(entry_of(+, +, -)).
:- mode(newest_in(+, -)).
:- mode(is_closed_at(+, +)).
:- mode(is_fresh_for(+, +)).
:- mode(opened_set(+, +, +, -)).
:- mode(closed_set(+, +, +, -)).
:- mode(under_binders(+, +, +, -)).
:- mode(has_sort(+, +)).
:- mode(set_with(+, -)).
:- mode(sublist(+, -)).
:- mode(tabled(+, +, +, -, -)).
:- mode(checked_step(+, +, +, +, +, -)).
:- mode(is_within(+, +)).
:- mode(is_doubtful(+)).
:- mode(remember(+, +)).
:- mode(recall(+, -)).
:- mode(counted(+, -)).
:- mode(meets_a_gap(+)).
:- mode(reported(+)).
:- memo(function, hypotheses(+, -)).

%! view(+Value, -View) is det.
%  An interned term is a constant to unification, so this takes it apart.
view(Value, View) :-
    (   Value = n(F, Parts)
    ->  View = node(F, Parts)
    ;   Value = bind(Parent, Number, Entry)
    ->  View = context(Parent, Number, Entry)
    ;   View = leaf
    ).

%! entry_of(+G, +Variable, -Entry) is semidet.
%  binds/3, for a variable that is known.
entry_of(G, Variable, Entry) :- binds(G, Variable, Entry).

%! newest_in(+Values, -Newest) is semidet.
%  The greatest number of a variable in these, or of a spare one.
newest_in(Values, Newest) :-
    joint_extent(Values, [], _, Mentioned, _), noted(newest_spare, Spare),
    (   Spare == []
    ->  Newest = Mentioned
    ;   Newest is max(Mentioned, Spare)
    ).

%! is_closed_at(+Node, +Depth) is semidet.
%  It uses no name that is bound Depth or more binders out.
is_closed_at(Node, Depth) :- extent(Node, Dangling, _, _), Dangling =< Depth.

%! is_fresh_for(+Variable, +Value) is semidet.
%  The value neither mentions nor declares the variable.
is_fresh_for(Variable, Value) :- is_absent(Variable, [Value]).

%! opened_set(+Set, +Depth, +Node, -Opened) is det.
%  A set has no unknown inside it, so it is opened as a whole.
opened_set(Set, Depth, Node, Opened) :- open_at(Set, Depth, Node, Opened).

%! closed_set(+Set, +Depth, +Variable, -Body) is semidet.
%  The converse of opened_set/4, for a fresh variable.
closed_set(Set, Depth, Variable, Body) :- close_at(Set, Depth, Variable, Body).

%! checked_step(+Rule, +G, +F, +Parts, +Premises, -Step) is semidet.
%  A variable may have left its scope, and then this is no step. If the kernel refuses it otherwise,
%  an unknown was given a value that breaks a condition of freshness, and another value might do.
checked_step(Rule, G, F, Parts, Premises, Step) :-
    concluded(Rule, G, F, Parts, Premises, Step),
    keeps_variables_in_scope(Step),
    (   ( Rule == claimed ; sound(Step) )
    ->  true
    ;   doubt(freshness), fail
    ).

%! hypotheses(+G, -Ranks) is det.
%  The entries of a context as a set, without their order and their variables.
hypotheses(empty, []).
hypotheses(bind(Parent, _, Entry), Ranks) :-
    hypotheses(Parent, Earlier), rank(entry, Entry, Rank), with_rank(Earlier, Rank, Ranks).

with_rank(Ranks, Rank, All) :-
    (   Ranks = [Rank|_]
    ->  All = Ranks
    ;   Ranks = [Higher|Rest], Higher > Rank
    ->  with_rank(Rest, Rank, Lower), All = [Higher|Lower]
    ;   All = [Rank|Ranks]
    ).

%! is_within(+Limit, +Amount) is semidet.
%  within/2, for a limit that is named at run time.
is_within(guesses, Amount) :- within(guesses, Amount).
is_within(stalls, Amount) :- within(stalls, Amount).
is_within(depth, Amount) :- within(depth, Amount).
is_within(answer, Amount) :- within(answer, Amount).
is_within(size, Amount) :- within(size, Amount).
is_within(invented, Amount) :- within(invented, Amount).

%! is_doubtful(+Reason) is det.
%  doubt/1, for a reason that is named at run time.
is_doubtful(words) :- doubt(words).
is_doubtful(waiting) :- doubt(waiting).
is_doubtful(collections) :- doubt(collections).
is_doubtful(new_name) :- doubt(new_name).

%! meets_a_gap(+Names) is failure.
%  has_no_meaning/2, where no value is wanted of it.
meets_a_gap(Names) :- has_no_meaning(Names, _).

%! remember(+Key, +Value) is det.
%  Backtracking does not undo it.
remember(Key, Value) :- note(Key, Value).

%! recall(+Key, -Value) is det.
%  It gives [] if nothing was remembered.
recall(Key, Value) :- noted(Key, Value).

%! counted(+Key, -Count) is det.
%  How often this has been called with the key.
counted(Key, Count) :-
    noted(Key, Before),
    (   Before == []
    ->  Count = 1
    ;   Count is Before + 1
    ),
    note(Key, Count).

%! reported(+Sample) is det.
%  Tells the bridge what the search is working on.
reported(Sample) :- given(Sample, _).
