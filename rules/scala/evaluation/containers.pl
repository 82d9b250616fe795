% The model of Option, Either, tuples, Set and Map, and of the objects that make collections.
%
% Example: Map(1 -> 2).get(1) is data('scala.Some', [2]).

%! of_data(+Class, +Fields, +Name, +Arguments, -Value) is nondet.
of_data('scala.Some', Items, Name, Arguments, V) :- of_option(Name, Items, Arguments, V).
of_data('scala.None$', [], Name, Arguments, V) :- of_option(Name, [], Arguments, V).
of_data('scala.util.Right', [X], Name, Arguments, V) :- of_either(Name, right, X, Arguments, V).
of_data('scala.util.Left', [X], Name, Arguments, V) :- of_either(Name, left, X, Arguments, V).
of_data(tuple, [A, B], swap, [], data(tuple, [B, A])).
of_data(tuple, Parts, Name, [], V) :-
    member(Name-N, ['_1'-0, '_2'-1, '_3'-2, '_4'-3]), nth0(N, Parts, V).

of_option(get, Items, [], V) :- of_list(head, Items, [], V).
of_option(isDefined, Items, [], V) :- of_list(nonEmpty, Items, [], V).
of_option(getOrElse, Items, [Default], V) :- append(Items, [Default], [V|_]).
of_option(orElse, Items, [Other], V) :-
    items_of(Other, Later), append(Items, Later, All), optional(All, V).
of_option(fold, [], [V, _], V).
of_option(fold, [X], [_, F], V) :- applied(F, [X], V).
of_option(toRight, [], [X], data('scala.util.Left', [X])).
of_option(toRight, [X], [_], data('scala.util.Right', [X])).
of_option(Name, Items, Arguments, V) :-
    member(Name, [map, flatMap, filter, withFilter, filterNot, collect, flatten]),
    of_list(Name, Items, Arguments, Own), optional(Own, V).
of_option(Name, Items, Arguments, V) :-
    member(Name, [isEmpty, nonEmpty, contains, exists, forall, toList, size]),
    of_list(Name, Items, Arguments, V).

of_either(isRight, Side, _, [], V) :- same(Side, right, V).
of_either(isLeft, Side, _, [], V) :- same(Side, left, V).
of_either(swap, left, X, [], data('scala.util.Right', [X])).
of_either(swap, right, X, [], data('scala.util.Left', [X])).
of_either(toOption, left, _, [], V) :- optional([], V).
of_either(toOption, right, X, [], V) :- optional([X], V).
of_either(getOrElse, left, _, [V], V).
of_either(getOrElse, right, V, [_], V).
of_either(fold, left, X, [F, _], V) :- applied(F, [X], V).
of_either(fold, right, X, [_, F], V) :- applied(F, [X], V).
of_either(map, right, X, [F], data('scala.util.Right', [V])) :- applied(F, [X], V).
of_either(flatMap, right, X, [F], V) :- applied(F, [X], V).
of_either(Name, left, X, [_], data('scala.util.Left', [X])) :- member(Name, [map, flatMap]).

%! set_of(+Items, -Set) is semidet.
set_of(Items, set(Sorted)) :-
    is_comparable(Items), without_repeats(Items, Own), in_order(Own, Sorted).

%! map_of(+Pairs, -Map) is semidet.
%  The last pair with a key stays.
map_of(Pairs, map(Sorted)) :-
    \+ ( member(Pair, Pairs), \+ ( Pair = data(tuple, [K, _]), is_comparable(K) ) ),
    findall(K-Pair,
            (   append(_, [Pair|Later], Pairs), Pair = data(_, [K, _]),
                \+ member(data(_, [K, _]), Later)
            ),
            Rows),
    sorted_by_key(Rows, Own),
    findall(Pair, member(_-Pair, Own), Sorted).

%! of_set(+Name, +Items, +Arguments, -Value) is nondet.
of_set('+', Xs, [X], V) :- set_of([X|Xs], V).
of_set('-', Xs, [X], set(Rest)) :- of_list(diff, Xs, [[X]], Rest).
of_set('++', Xs, [Other], V) :- members_of(Other, Ys), append(Xs, Ys, All), set_of(All, V).
of_set(union, Xs, [Other], V) :- of_set('++', Xs, [Other], V).
of_set(apply, Xs, [X], V) :- of_list(contains, Xs, [X], V).
of_set(subsetOf, Xs, [set(Ys)], V) :- of_list(diff, Xs, [Ys], Rest), same(Rest, [], V).
of_set(Name, Xs, [set(Ys)], set(Own)) :-
    member(Name, [diff, intersect]), of_list(Name, Xs, [Ys], Own).
of_set(Name, Xs, [F], V) :-
    member(Name, [map, filter, filterNot]), of_list(Name, Xs, [F], Own), set_of(Own, V).
of_set(Name, Xs, Arguments, V) :- \+ member(Name, [map, filter]), of_bag(Name, Xs, Arguments, V).

%! of_map(+Name, +Pairs, +Arguments, -Value) is nondet.
of_map(get, Pairs, [K], V) :-
    is_comparable(K), findall(X, member(data(_, [K, X]), Pairs), Own), optional(Own, V).
of_map(apply, Pairs, [K], V) :- of_map(get, Pairs, [K], data(_, Own)), of_option(get, Own, [], V).
of_map(contains, Pairs, [K], V) :-
    of_map(get, Pairs, [K], data(_, Own)), of_option(isDefined, Own, [], V).
of_map(getOrElse, Pairs, [K, Default], V) :-
    of_map(get, Pairs, [K], data(_, Own)), of_option(getOrElse, Own, [Default], V).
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
of_map(filter, Pairs, [F], map(Own)) :- parted(Pairs, F, Own, _).
of_map(transform, Pairs, [F], map(Own)) :-
    findall(data(tuple, [K, V]), ( member(data(_, [K, X]), Pairs), applied(F, [K, X], V) ), Own),
    zipped(Own, Pairs, _).
of_map(map, [First|Pairs], [F], map(Sorted)) :-
    mapped([First|Pairs], F, Own), map_of(Own, map(Sorted)), zipped(Own, Sorted, _).
of_map(toMap, Pairs, [], map(Pairs)).
of_map(Name, Pairs, Arguments, V) :-
    \+ member(Name, [contains, map, filter]), of_bag(Name, Pairs, Arguments, V).

%! of_bag(+Name, +Items, +Arguments, -Value) is nondet.
%  Its items have an order that is not known.
of_bag(Name, Xs, Arguments, V) :-
    member(Name, [size, isEmpty, nonEmpty, contains, sum, product, max, min, maxOption, minOption,
                  count, exists, forall, toSet, sorted]),
    of_list(Name, Xs, Arguments, V).
of_bag(Name, Xs, [F], bag(Own)) :- member(Name, [map, filter]), of_list(Name, Xs, [F], Own).
of_bag(toList, Xs, [], V) :- once(( items_of(bag(Xs), V) ; V = bag(Xs) )).

%! of_array(+Name, +Items, +Arguments, -Value) is nondet.
of_array(Name, Xs, Arguments, V) :-
    member(Name, [toList, toSeq, toVector, length, size, mkString, head, last, apply, count, sum]),
    of_list(Name, Xs, Arguments, V).
of_array(Name, Xs, Arguments, array(Own)) :-
    member(Name, [map, filter, reverse]), of_list(Name, Xs, Arguments, Own).

%! is_sequence_maker(+Name) is semidet.
is_sequence_maker(Name) :- member(Name, ['List', 'Vector', 'Seq', 'IndexedSeq']).

%! of_object(+Object, +Name, +Arguments, -Value) is nondet.
of_object(Object, apply, Items, V) :-
    \+ member(named(_, _), Items),
    (   is_sequence_maker(Object), V = Items
    ;   Object == 'Set', set_of(Items, V)
    ;   Object == 'Map', map_of(Items, V)
    ;   Object == 'Option', Items = [_], optional(Items, V)
    ;   Object == '::', Items = [Head, Tail], V = [Head|Tail]
    ).
of_object('Option', empty, [], V) :- optional([], V).
of_object('Option', when, [Truth, X], V) :- findall(X, Truth == true, Own), optional(Own, V).
of_object(Object, empty, [], V) :- of_object(Object, apply, [], V).
of_object(Object, fill, [N, X], V) :-
    is_sequence_maker(Object), of_number(to, 1, [N], Ns), findall(X, member(_, Ns), V).
of_object(Object, range, [From, To], V) :-
    is_sequence_maker(Object), small_number(From), of_number(until, From, [To], V).
of_object(math, Name, [A|Others], V) :-
    member(Name, [max, min, abs]), small_number(A), of_number(Name, A, Others, V).
of_object('Predef', identity, [V], V).
of_object('Predef', identity, [], closure([x], name(x), [])).
of_object('Predef', Name, [Truth|_], unit) :-
    member(Name, [assert, require]), ( Truth == true ; Truth == false, halt(throws) ).
