% The model of List, Vector and Seq, which are equal if their items are.
%
% Example: List(3, 1).sortBy(x => x) is [1, 3].

:- module(sequences, [of_list/4, finds_equal_items/1, totalled/4, mapped/3, parted/4]).

%! of_list(+Name, +Items, +Arguments, -Value) is nondet.
%  The methods of a sequence.
of_list('::', Xs, [X], [X|Xs]).
of_list('+:', Xs, [X], [X|Xs]).
of_list(':+', Xs, [X], V) :- append(Xs, [X], V).
of_list('++', Xs, [Other], V) :- items_of(Other, Ys), append(Xs, Ys, V).
of_list(':::', Xs, [Ys], V) :- is_list(Ys), append(Ys, Xs, V).
of_list(toList, Xs, [], Xs).
of_list(toSeq, Xs, [], Xs).
of_list(toVector, Xs, [], Xs).
of_list(toSet, Xs, [], V) :- set_of(Xs, V).
of_list(toMap, Xs, [], V) :- map_of(Xs, V).
of_list(length, Xs, [], V) :- length(Xs, V).
of_list(size, Xs, [], V) :- length(Xs, V).
of_list(isEmpty, Xs, [], V) :- same(Xs, [], V).
of_list(nonEmpty, Xs, [], V) :- same(Xs, [], Empty), opposite(Empty, V).
of_list(indices, Xs, [], V) :- length(Xs, Count), of_number(until, 0, [Count], V).
of_list(head, Xs, [], V) :- head_and_tail(Xs, V, _).
of_list(tail, Xs, [], V) :- head_and_tail(Xs, _, V).
of_list(last, Xs, [], V) :- reverse(Xs, Ys), head_and_tail(Ys, V, _).
of_list(init, Xs, [], V) :- reverse(Xs, Ys), head_and_tail(Ys, _, Zs), reverse(Zs, V).
of_list(apply, Xs, [N], V) :- of_list(lift, Xs, [N], data(_, Found)), of_list(head, Found, [], V).
of_list(lift, Xs, [N], V) :- small_number(N), findall(X, nth0(N, Xs, X), At), optional(At, V).
of_list(lift, Xs, [], closure([index], Lookup, [])) :-
    Lookup = call(on(value(Xs), any, lift), [], [args(plain, [passed(use(index))])], never).
of_list(headOption, Xs, [], V) :- optional(Xs, V).
of_list(lastOption, Xs, [], V) :- reverse(Xs, Reversed), optional(Reversed, V).
of_list(reverse, Xs, [], V) :- reverse(Xs, V).
of_list(take, Xs, [N], V) :- small_number(N), split_at(N, Xs, V, _).
of_list(drop, Xs, [N], V) :- small_number(N), split_at(N, Xs, _, V).
of_list(splitAt, Xs, [N], data(tuple, [Front, Back])) :-
    small_number(N), split_at(N, Xs, Front, Back).
of_list(takeRight, Xs, [N], V) :- reverse(Xs, Ys), of_list(take, Ys, [N], Zs), reverse(Zs, V).
of_list(dropRight, Xs, [N], V) :- reverse(Xs, Ys), of_list(drop, Ys, [N], Zs), reverse(Zs, V).
of_list(slice, Xs, [From, To], V) :- of_list(take, Xs, [To], Ys), of_list(drop, Ys, [From], V).
of_list(updated, Xs, [N, X], V) :-
    of_list(apply, Xs, [N], _), split_at(N, Xs, Front, [_|Back]), append(Front, [X|Back], V).
of_list(contains, Xs, [X], V) :- of_list(indexOf, Xs, [X], N), comparison('>=', N, 0, V).
of_list(indexOf, Xs, [X], V) :-
    are_comparable([X|Xs]), ( append(Front, [X|_], Xs), length(Front, V) ; V is 0 - 1 ).
of_list(startsWith, Xs, [Ys], V) :- can_meet(Xs, Ys), ( append(Ys, _, Xs), V = true ; V = false ).
of_list(endsWith, Xs, [Ys], V) :- can_meet(Xs, Ys), ( append(_, Ys, Xs), V = true ; V = false ).
of_list(containsSlice, Xs, [Ys], V) :-
    can_meet(Xs, Ys), ( append(_, Rest, Xs), append(Ys, _, Rest), V = true ; V = false ).
of_list(distinct, Xs, [], V) :- are_comparable(Xs), distinct(Xs, V).
of_list(diff, Xs, [Ys], V) :- can_meet(Xs, Ys), paired_off(Xs, Ys, _, V).
of_list(intersect, Xs, [Ys], V) :- can_meet(Xs, Ys), paired_off(Xs, Ys, V, _).
of_list(sorted, Xs, [], V) :- \+ ( member(X, Xs), \+ is_ordered(X) ), in_order(Xs, V).
of_list(max, Xs, [], V) :- of_list(sorted, Xs, [], Ys), of_list(last, Ys, [], V).
of_list(min, Xs, [], V) :- of_list(sorted, Xs, [], Ys), of_list(head, Ys, [], V).
of_list(maxOption, Xs, [], V) :- of_list(sorted, Xs, [], Ys), of_list(lastOption, Ys, [], V).
of_list(minOption, Xs, [], V) :- of_list(sorted, Xs, [], Ys), optional(Ys, V).
of_list(sum, Xs, [], V) :- totalled(Xs, '+', 0, V).
of_list(product, Xs, [], V) :- totalled(Xs, '*', 1, V).
of_list(mkString, Xs, [], text(Codes)) :- joined(Xs, [], Codes).
of_list(mkString, Xs, [text(Between)], text(Codes)) :- joined(Xs, Between, Codes).
of_list(mkString, Xs, [First, text(Between), Last], text(Codes)) :-
    joined(Xs, Between, Middle), joined([First, text(Middle), Last], [], Codes).
of_list(flatten, Xs, [], V) :- flattened(Xs, V).
of_list(zip, Xs, [Other], V) :- items_of(Other, Ys), in_pairs(Xs, Ys, V).
of_list(zipWithIndex, Xs, [], V) :- of_list(indices, Xs, [], Ns), in_pairs(Xs, Ns, V).
of_list(unzip, Xs, [], data(tuple, [As, Bs])) :-
    findall(A, member(data(tuple, [A, _]), Xs), As),
    findall(B, member(data(tuple, [_, B]), Xs), Bs), zipped(As, Xs, _).
of_list(map, Xs, [F], V) :- mapped(Xs, F, V).
of_list(flatMap, Xs, [F], V) :- mapped(Xs, F, Parts), charged(Parts), flattened(Parts, V).
of_list(filter, Xs, [F], V) :- parted(Xs, F, V, _).
of_list(withFilter, Xs, [F], V) :- parted(Xs, F, V, _).
of_list(filterNot, Xs, [F], V) :- parted(Xs, F, _, V).
of_list(partition, Xs, [F], data(tuple, [Yes, No])) :- parted(Xs, F, Yes, No).
of_list(count, Xs, [F], V) :- parted(Xs, F, Yes, _), length(Yes, V).
of_list(exists, Xs, [F], V) :- spanned(Xs, F, false, _, Rest), of_list(nonEmpty, Rest, [], V).
of_list(forall, Xs, [F], V) :- spanned(Xs, F, true, _, Rest), same(Rest, [], V).
of_list(find, Xs, [F], V) :- spanned(Xs, F, false, _, Rest), optional(Rest, V).
of_list(indexWhere, Xs, [F], V) :-
    spanned(Xs, F, false, Front, Rest), ( Rest == [], V is 0 - 1 ; length(Front, V) ).
of_list(takeWhile, Xs, [F], V) :- spanned(Xs, F, true, V, _).
of_list(dropWhile, Xs, [F], V) :- spanned(Xs, F, true, _, V).
of_list(span, Xs, [F], data(tuple, [Front, Back])) :- spanned(Xs, F, true, Front, Back).
of_list(collect, Xs, [F], V) :-
    F = closure([none], matching(assumed(_), _, Cases), Env),
    findall(X, ( member(X, Xs), chosen_case(Cases, X, Env, _, _) ), Defined), \+ has_halted,
    mapped(Defined, F, V).
of_list(foldLeft, Xs, [Start, F], V) :- of_list(scanLeft, Xs, [Start, F], All), append(_, [V], All).
of_list(scanLeft, Xs, [Start, F], V) :- scanned(Xs, F, Start, V).
of_list(foldRight, Xs, [Start, F], V) :- folded_back(Xs, F, Start, V).
of_list(reduce, Xs, [F], V) :- head_and_tail(Xs, X, Rest), of_list(foldLeft, Rest, [X, F], V).
of_list(sortBy, Xs, [F], V) :- by_keys(Xs, F, Rows), findall(X, member(_-X, Rows), V).
of_list(minByOption, Xs, [F], V) :- of_list(sortBy, Xs, [F], Ys), optional(Ys, V).
of_list(maxByOption, Xs, [F], V) :-
    by_keys(Xs, F, Rows), findall(X, ( append(_, [K-_], Rows), member(K-X, Rows) ), Best),
    optional(Best, V).
of_list(minBy, Xs, [F], V) :-
    of_list(minByOption, Xs, [F], data(_, Found)), of_list(head, Found, [], V).
of_list(maxBy, Xs, [F], V) :-
    of_list(maxByOption, Xs, [F], data(_, Found)), of_list(head, Found, [], V).
of_list(groupBy, Xs, [F], V) :-
    mapped(Xs, F, Keys), charged(Keys), zipped(Keys, Xs, Rows), distinct(Keys, Distinct),
    findall(data(tuple, [K, Ys]), ( member(K, Distinct), findall(X, member(K-X, Rows), Ys) ),
            Pairs),
    map_of(Pairs, V).

%! finds_equal_items(?Name) is nondet.
%  The method gives a position or a sequence that depends on which items are equal.
finds_equal_items(Name) :- member(Name, [indexOf, distinct, diff, intersect]).

head_and_tail([], none, none) :- halt(throws).
head_and_tail([Head|Tail], Head, Tail).

can_meet(Xs, Ys) :- is_list(Ys), append(Xs, Ys, Both), are_comparable(Both).

%! totalled(+Numbers, +Operator, +Start, -Total) is semidet.
%  Folds the numbers with the operator.
totalled([], _, V, V).
totalled([X|Xs], Name, Before, V) :-
    small_number(X), once(of_number(Name, Before, [X], Next)), totalled(Xs, Name, Next, V).

% Each of Ys takes away the first item that is equal to it.
paired_off([], _, [], []).
paired_off([X|Xs], Ys, Taken, Left) :-
    (   append(Front, [X|Back], Ys)
    ->  append(Front, Back, Rest), paired_off(Xs, Rest, Others, Left), Taken = [X|Others]
    ;   paired_off(Xs, Ys, Taken, Others), Left = [X|Others]
    ).

flattened([], []).
flattened([X|Xs], V) :- items_of(X, Ys), flattened(Xs, Rest), append(Ys, Rest, V).

in_pairs(Xs, Ys, Pairs) :-
    (   Xs = [X|Others], Ys = [Y|Later]
    ->  in_pairs(Others, Later, Rest), Pairs = [data(tuple, [X, Y])|Rest]
    ;   Pairs = []
    ).

%! mapped(+Items, +Function, -Values) is semidet.
%  The result of the function for each item.
mapped([], _, []).
mapped([X|Xs], F, [V|Values]) :- function_value(F, [X], V), mapped(Xs, F, Values).

%! parted(+Items, +Test, -Passed, -Failed) is semidet.
%  Parts the items by the result of the test.
parted(Xs, F, Yes, No) :-
    mapped(Xs, F, Truths), zipped(Truths, Xs, Rows),
    \+ ( member(Truth, Truths), \+ opposite(Truth, _) ),
    findall(X, member(true-X, Rows), Yes), findall(X, member(false-X, Rows), No).

spanned([], _, _, [], []).
spanned([X|Xs], F, While, Front, Back) :-
    function_value(F, [X], Truth),
    (   Truth == While
    ->  spanned(Xs, F, While, Rest, Back), Front = [X|Rest]
    ;   opposite(Truth, While), Front = [], Back = [X|Xs]
    ).

scanned([], _, V, [V]).
scanned([X|Xs], F, V, [V|Values]) :- function_value(F, [V, X], Next), scanned(Xs, F, Next, Values).

folded_back([], _, V, V).
folded_back([X|Xs], F, Start, V) :- folded_back(Xs, F, Start, Y), function_value(F, [X, Y], V).

by_keys(Xs, F, Sorted) :-
    mapped(Xs, F, Keys), charged(Keys), \+ ( member(K, Keys), \+ is_ordered(K) ),
    zipped(Keys, Xs, Rows), sorted_by_key(Rows, Sorted).
