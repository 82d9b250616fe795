% Finite sets and maps. A set is set(Members), and a map a set of pairs Key - Value.
%
% The members are in the one order that the bridge gives, so equal sets are equal nodes.
%
% Example: union(A, B, set([a])) has three answers.

:- module(sets, [
    set_with/2, set_of/2, element/2, elements/2, permutation_of_set/2, union/3, intersection/3,
    difference/3, subset/2, domain/2, updated/4, free_variables/2, sublist/2
]).
:- memo(function, sorted(+, -)).

%! set_with(+Members, -Set) is det.
%  The set of a list.
set_with(Members, Set) :-
    (   Members = [_, _|_]
    ->  sorted(Members, Set)
    ;   Set = set(Members)
    ).

sorted(Members, Set) :- given(set(Members), Set).

% Anything else in the place of a set is a slip in the rules, and so no ground for a no.
members(Set, Members) :-
    (   Set = set(Inside)
    ->  Members = Inside
    ;   doubt(no_set), fail
    ).

%! set_of(+Listed, -Set) is semidet.
%  What set([A, B]) stands for in a rule.
set_of(Listed, Set) :-
    (   as_list(Listed, Members)
    ->  set_with(Members, Set)
    ;   doubt(no_set), fail
    ).

%! element(?Member, +Set) is nondet.
%  Membership. In a map it finds the value of a key.
element(Member, Set) :- members(Set, Members), member(Member, Members).

%! elements(?Set, ?Listed) is semidet.
%  Listed has the members of the set, each once and in their order.
elements(Set, Listed) :-
    (   known(Set)
    ->  members(Set, Members), as_node(Members, Listed)
    ;   as_list(Listed, Members), set_with(Members, Set), Set == set(Members)
    ).

%! permutation_of_set(?Set, ?Listed) is nondet.
%  Listed has the members of the set, each once and in any order.
permutation_of_set(Set, Listed) :-
    (   known(Listed)
    ->  as_list(Listed, Members), distinct(Members, Members), set_with(Members, Set)
    ;   members(Set, Members), permutation(Members, Order), as_node(Order, Listed)
    ).

permutation([], []) :- counts_a_step(0).
permutation(List, [First|Order]) :-
    append(Before, [First|After], List), append(Before, After, Rest), permutation(Rest, Order).

%! union(?Left, ?Right, ?Union) is nondet.
%  Either the first two or the last are known.
union(Left, Right, Union) :-
    (   known([Left, Right])
    ->  members(Left, A), members(Right, B), append(A, B, Both), set_with(Both, Union)
    ;   subset(Left, Union), subset(Right, Union), union(Left, Right, Union)
    ).

%! intersection(+Left, +Right, -Common) is semidet.
%  The members of both.
intersection(Left, Right, set(Common)) :-
    members(Left, A), members(Right, B), findall(X, ( member(X, A), member(X, B) ), Common).

%! difference(+Left, +Right, -Rest) is semidet.
%  The members of Left that Right lacks.
difference(Left, Right, set(Rest)) :-
    members(Left, A), members(Right, B), findall(X, ( member(X, A), \+ member(X, B) ), Rest).

%! subset(?Part, +Whole) is nondet.
%  The empty set comes first.
subset(Part, Whole) :-
    (   known(Part)
    ->  difference(Part, Whole, set([]))
    ;   members(Whole, Members), sublist(Members, Some), Part = set(Some)
    ).

%! sublist(+List, -Some) is nondet.
%  Some of the elements, in their order. There are many, so each counts against the budget.
sublist([], []) :- counts_a_step(0).
sublist([First|Rest], Some) :- sublist(Rest, Others), ( Some = Others ; Some = [First|Others] ).

%! domain(+MapOrContext, -Set) is semidet.
%  The keys of a map, or the variables that a context declares.
domain(Whole, Set) :-
    (   context_extent(Whole, _, _, _)
    ->  findall(X, binds(Whole, X, _), Keys)
    ;   members(Whole, Pairs), findall(Key, member(n('-', [Key, _]), Pairs), Keys)
    ),
    set_with(Keys, Set).

%! updated(+Map, +Key, +Value, -Updated) is semidet.
%  The map with this value for the key, whether or not it had one.
updated(Map, Key, Value, Updated) :-
    members(Map, Pairs),
    findall(Pair, ( member(Pair, Pairs), Pair \= n('-', [Key, _]) ), Others),
    set_with([n('-', [Key, Value])|Others], Updated).

%! free_variables(+Node, -Set) is det.
%  Those of every sort.
free_variables(Node, Set) :- names_in([Node], Variables), set_with(Variables, Set).
