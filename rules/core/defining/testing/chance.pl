% Random choices. They depend on the note `seed` alone, and are the same on both hosts.
%
% Example: by_weight([3-a, 1-b], Item) gives a and then b three times in four, and else b and then a.

:- module(chance, [random_below/2, now_and_then/1, by_weight/2, a_few_by_weight/3, shuffled/3]).
:- mode(random_below(+, -)).
:- mode(now_and_then(+)).
:- mode(by_weight(+, -)).
:- mode(a_few_by_weight(+, +, -)).
:- mode(shuffled(+, +, -)).

%! random_below(+Bound, -Number) is det.
%  The generator of Park and Miller.
random_below(Bound, Number) :-
    noted(seed, Seed),
    Product is Seed * 48271,
    Next is Product - Product // 2147483647 * 2147483647,
    note(seed, Next),
    Number is Next * Bound // 2147483647.

%! now_and_then(+Percent) is semidet.
%  It holds in that share of its calls. A note that is absent stands for none.
now_and_then(Percent) :- Percent \== [], random_below(100, Number), Number < Percent.

%! by_weight(+Choices, -Item) is nondet.
%  Each choice is Weight-Item. The next is drawn from those that are left only when it is needed,
%  and not once the attempt has been given up.
by_weight(Choices, Item) :- total_weight(Choices, 0, Total), by_weight(Choices, Total, Total, Item).

%! a_few_by_weight(+Choices, +Most, -Item) is nondet.
%  The first few of by_weight/2.
a_few_by_weight(Choices, Most, Item) :-
    total_weight(Choices, 0, Total), by_weight(Choices, Total, Most, Item).

by_weight(Choices, Total, Most, Item) :-
    Total > 0,
    random_below(Total, Number),
    choice_at(Choices, Number, Weight-First, Others),
    (   Item = First
    ;   Most > 1, \+ noted(attempt, given_up),
        Rest is Total - Weight, Fewer is Most - 1, by_weight(Others, Rest, Fewer, Item)
    ).

total_weight([], Total, Total).
total_weight([Weight-_|Choices], Before, Total) :-
    Sum is Before + Weight, total_weight(Choices, Sum, Total).

choice_at([Weight-Item|Choices], Number, Choice, Others) :-
    (   Number < Weight
    ->  Choice = Weight-Item, Others = Choices
    ;   Later is Number - Weight, choice_at(Choices, Later, Choice, Rest), Others = [Weight-Item|Rest]
    ).

%! shuffled(+Choices, +Wish, -Choice) is nondet.
%  The choices of shape/3 in a random order, for a node that is to be larger, smaller, least or
%  general.
shuffled(Choices, Wish, Chosen) :-
    once(( member(_-Shape, Choices), can_end(Shape) )),
    findall(Weight-Choice,
            ( member(Any, Choices), among(Any, Choice), shape_weight(Choice, Wish, Weight) ),
            Weighted),
    by_weight(Weighted, Chosen).

% A path has no end where there is no variable.
can_end(Shape) :- ( Shape \= form(_, _) ; Shape = form(F, _), noted(smallest(F), yes) ).

% The subsets are too many to list, so a few are drawn.
among(Cost-Shape, Choice) :-
    (   Shape = subset(Leaves)
    ->  limit(sets_to_choose_from, Most), limit(member_of_a_set, Percent), between(1, Most, _),
        findall(Leaf, ( member(Leaf, Leaves), now_and_then(Percent) ), Members), Choice = Cost-set(Members)
    ;   Choice = Cost-Shape
    ).

shape_weight(_-Shape, Wish, Weight) :-
    (   ( Shape = leaf(bound(_)) ; Shape = entry(_, _) )
    ->  (   Wish == general
        ->  limit(general_shape, Weight)
        ;   limit(variable_shape, Weight)
        )
    ;   can_end(Shape)
    ->  limit(constant_shape, Weight)
    ;   Wish == least
    ->  Weight = 1
    ;   ( Wish == larger ; Shape = form('[|]', _) )
    ->  limit(larger_shape, Weight)
    ;   limit(smaller_shape, Weight)
    ).
