% The model of Option, Either, tuples, Set, Map and Array.
%
% Example: Map(1 -> 2).get(1) is data('scala.Some', [2]).

:- module(containers, [of_data/5, set_of/2, map_of/2, of_set/4, of_map/4, of_bag/4, of_array/4]).

%! of_data(+Class, +Fields, +Name, +Arguments, -Value) is nondet.
%  The methods of Option, Either and tuples.
of_data('scala.Some', Items, Name, Arguments, V) :- of_option(Name, Items, Arguments, V).
of_data('scala.None$', [], Name, Arguments, V) :- of_option(Name, [], Arguments, V).
of_data('scala.util.Right', [X], Name, Arguments, V) :- of_either(Name, right, X, Arguments, V).
of_data('scala.util.Left', [X], Name, Arguments, V) :- of_either(Name, left, X, Arguments, V).
of_data(tuple, [A, B], swap, [], data(tuple, [B, A])).
of_data(tuple, Parts, Name, [], V) :-
    member(Name-N, ['_1'-0, '_2'-1, '_3'-2, '_4'-3]), nth0(N, Parts, V).

of_option(get, Items, [], V) :- of_list(head, Items, [], V).
of_option(isDefined, Items, [], V) :- of_list(nonEmpty, Items, [], V).
of_option(getOrElse, [V], [_], V).
of_option(getOrElse, [], [Default], V) :- forced(Default, V).
of_option(orElse, [X], [_], data('scala.Some', [X])).
of_option(orElse, [], [Other], V) :- forced(Other, V).
of_option(fold, [], [Default, _], V) :- forced(Default, V).
of_option(fold, [X], [_, F], V) :- function_value(F, [X], V).
of_option(toRight, [], [Left], data('scala.util.Left', [X])) :- forced(Left, X).
of_option(toRight, [X], [_], data('scala.util.Right', [X])).
of_option(Name, Items, Arguments, V) :-
    member(Name, [map, flatMap, filter, withFilter, filterNot, collect, flatten]),
    of_list(Name, Items, Arguments, Result), optional(Result, V).
of_option(Name, Items, Arguments, V) :-
    member(Name, [isEmpty, nonEmpty, contains, exists, forall, toList, size]),
    of_list(Name, Items, Arguments, V).

of_either(isRight, Side, _, [], V) :- same(Side, right, V).
of_either(isLeft, Side, _, [], V) :- same(Side, left, V).
of_either(swap, left, X, [], data('scala.util.Right', [X])).
of_either(swap, right, X, [], data('scala.util.Left', [X])).
of_either(toOption, left, _, [], V) :- optional([], V).
of_either(toOption, right, X, [], V) :- optional([X], V).
of_either(getOrElse, left, _, [Default], V) :- forced(Default, V).
of_either(getOrElse, right, V, [_], V).
of_either(fold, left, X, [F, _], V) :- function_value(F, [X], V).
of_either(fold, right, X, [_, F], V) :- function_value(F, [X], V).
of_either(map, right, X, [F], data('scala.util.Right', [V])) :- function_value(F, [X], V).
of_either(flatMap, right, X, [F], V) :- function_value(F, [X], V).
of_either(Name, left, X, [_], data('scala.util.Left', [X])) :- member(Name, [map, flatMap]).

%! set_of(+Items, -Set) is semidet.
%  The set that has these items.
set_of(Items, set(Sorted)) :-
    charged(Items), are_comparable(Items), distinct(Items, Distinct), in_order(Distinct, Sorted).

%! map_of(+Pairs, -Map) is semidet.
%  The map that has these pairs. The last pair with a key stays.
map_of(Pairs, map(Sorted)) :-
    charged(Pairs), findall(K, member(data(tuple, [K, _]), Pairs), Keys), zipped(Keys, Pairs, _),
    are_comparable(Keys),
    findall(K-Pair,
            (   append(_, [Pair|Later], Pairs), Pair = data(_, [K, _]),
                \+ member(data(_, [K, _]), Later)
            ),
            Rows),
    sorted_by_key(Rows, Ordered),
    findall(Pair, member(_-Pair, Ordered), Sorted).

%! of_set(+Name, +Items, +Arguments, -Value) is nondet.
%  The methods of Set.
of_set('+', Xs, [X], V) :- set_of([X|Xs], V).
of_set('-', Xs, [X], set(Rest)) :- of_list(diff, Xs, [[X]], Rest).
of_set('++', Xs, [Other], V) :- members_of(Other, Ys), append(Xs, Ys, All), set_of(All, V).
of_set(union, Xs, [Other], V) :- of_set('++', Xs, [Other], V).
of_set(apply, Xs, [X], V) :- of_list(contains, Xs, [X], V).
of_set(subsetOf, Xs, [set(Ys)], V) :- of_list(diff, Xs, [Ys], Rest), same(Rest, [], V).
of_set(Name, Xs, [set(Ys)], set(Zs)) :-
    member(Name, [diff, intersect]), of_list(Name, Xs, [Ys], Zs).
of_set(Name, Xs, [F], V) :-
    member(Name, [map, filter, filterNot]), of_list(Name, Xs, [F], Ys), set_of(Ys, V).
of_set(Name, Xs, Arguments, V) :- \+ member(Name, [map, filter]), of_bag(Name, Xs, Arguments, V).

%! of_map(+Name, +Pairs, +Arguments, -Value) is nondet.
%  The methods of Map.
of_map(get, Pairs, [K], V) :-
    of_map(keySet, Pairs, [], set(Keys)), are_comparable([K|Keys]),
    findall(X, member(data(_, [K, X]), Pairs), Found), optional(Found, V).
of_map(apply, Pairs, [K], V) :- of_map(get, Pairs, [K], data(_, Xs)), of_option(get, Xs, [], V).
of_map(contains, Pairs, [K], V) :-
    of_map(get, Pairs, [K], data(_, Xs)), of_option(isDefined, Xs, [], V).
of_map(getOrElse, Pairs, [K, Default], V) :-
    of_map(get, Pairs, [K], data(_, Xs)), of_option(getOrElse, Xs, [Default], V).
of_map(updated, Pairs, [K, X], V) :- of_map('+', Pairs, [data(tuple, [K, X])], V).
of_map('+', Pairs, [Pair], V) :- of_map('++', Pairs, [[Pair]], V).
of_map('++', Pairs, [Other], V) :-
    once(( Other = map(Later) ; items_of(Other, Later) )), append(Pairs, Later, All),
    map_of(All, V).
of_map('-', Pairs, [K], map(Rest)) :-
    is_comparable(K), findall(Pair, ( member(Pair, Pairs), Pair \= data(_, [K, _]) ), Rest).
of_map(keySet, Pairs, [], set(Keys)) :- findall(K, member(data(_, [K, _]), Pairs), Keys).
of_map(keys, Pairs, [], V) :- of_map(keySet, Pairs, [], V).
of_map(values, Pairs, [], bag(Values)) :- findall(X, member(data(_, [_, X]), Pairs), Values).
of_map(filter, Pairs, [F], map(Kept)) :- parted(Pairs, F, Kept, _).
of_map(transform, Pairs, [F], map(New)) :-
    findall(data(tuple, [K, V]), ( member(data(_, [K, X]), Pairs), function_value(F, [K, X], V) ),
            New),
    zipped(New, Pairs, _).
of_map(map, [First|Pairs], [F], map(Sorted)) :-
    mapped([First|Pairs], F, New), map_of(New, map(Sorted)), zipped(New, Sorted, _).
of_map(toMap, Pairs, [], map(Pairs)).
of_map(Name, Pairs, Arguments, V) :-
    \+ member(Name, [contains, map, filter]), of_bag(Name, Pairs, Arguments, V).

%! of_bag(+Name, +Items, +Arguments, -Value) is nondet.
%  The methods of a collection whose order is not known.
of_bag(Name, Xs, Arguments, V) :-
    member(Name, [size, isEmpty, nonEmpty, contains, sum, product, max, min, maxOption, minOption,
                  count, toSet]),
    of_list(Name, Xs, Arguments, V).
% The order says whether a test that throws is reached.
of_bag(Name, Xs, [F], V) :-
    member(Name, [exists, forall]),
    (   mapped(Xs, F, _)
    ->  of_list(Name, Xs, [F], V)
    ;   noted(halted, throws), note(halted, beyond('the order of a set or a map')), fail
    ).
of_bag(sorted, Xs, [], V) :- of_list(sorted, Xs, [], V).
of_bag(Name, Xs, [F], bag(Ys)) :- member(Name, [map, filter]), of_list(Name, Xs, [F], Ys).
of_bag(toList, Xs, [], V) :- once(( items_of(bag(Xs), V) ; V = bag(Xs) )).

%! of_array(+Name, +Items, +Arguments, -Value) is nondet.
%  The methods of an array that do not change it.
of_array(Name, Xs, Arguments, V) :-
    member(Name, [toList, toSeq, toVector, length, size, mkString, head, last, apply, count, sum]),
    of_list(Name, Xs, Arguments, V).
of_array(Name, Xs, Arguments, array(Ys)) :-
    member(Name, [map, filter, reverse]), of_list(Name, Xs, Arguments, Ys).
