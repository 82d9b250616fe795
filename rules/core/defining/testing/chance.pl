% Random choices. They depend on the note `seed` alone, and are the same on both hosts.
%
% Example: by_weight([3-a, 1-b], Item) gives a and then b three times in four, and else b and then a.

:- module(chance, [random_below/2, by_weight/2, shuffled/3]).
:- mode(random_below(+, -)).
:- mode(by_weight(+, -)).
:- mode(shuffled(+, +, -)).

%! random_below(+Bound, -Number) is det.
%  The generator of Park and Miller.
random_below(Bound, Number) :-
    noted(seed, Seed),
    Product is Seed * 48271,
    Next is Product - Product // 2147483647 * 2147483647,
    note(seed, Next),
    Number is Next * Bound // 2147483647.

%! by_weight(+Choices, -Item) is nondet.
%  Each choice is Weight-Item. The next is drawn from those that are left only when it is needed,
%  and not once the attempt has been given up.
by_weight(Choices, Item) :- total_weight(Choices, 0, Total), by_weight(Choices, Total, Item).

by_weight(Choices, Total, Item) :-
    Total > 0,
    random_below(Total, Number),
    choice_at(Choices, Number, Weight-First, Others),
    (   Item = First
    ;   \+ noted(attempt, given_up), Rest is Total - Weight, by_weight(Others, Rest, Item)
    ).

total_weight([], Total, Total).
total_weight([Weight-_|Choices], Before, Total) :-
    Sum is Before + Weight, total_weight(Choices, Sum, Total).

choice_at([Weight-Item|Choices], Number, Choice, Others) :-
    (   Number < Weight
    ->  Choice = Weight-Item, Others = Choices
    ;   Later is Number - Weight, choice_at(Choices, Later, Choice, Rest), Others = [Weight-Item|Rest]
    ).

%! shuffled(+Choices, +Wish, -Shuffled) is det.
%  The choices of shape/3 in a random order, for a node that is to be larger, smaller, least or
%  general.
shuffled(Choices, Wish, Shuffled) :-
    findall(Weight-Choice, ( member(Choice, Choices), shape_weight(Choice, Wish, Weight) ), Weighted),
    findall(Choice, by_weight(Weighted, Choice), Shuffled).

shape_weight(_-Shape, Wish, Weight) :-
    (   ( Shape = leaf(bound(_)) ; Shape = entry(_, _) )
    ->  (   Wish == general
        ->  limit(general_shape, Weight)
        ;   limit(variable_shape, Weight)
        )
    ;   Shape \= form(_, _)
    ->  limit(constant_shape, Weight)
    ;   Wish == least
    ->  Weight = 1
    ;   ( Wish == larger ; Shape = form('[|]', _) )
    ->  limit(larger_shape, Weight)
    ;   limit(smaller_shape, Weight)
    ).
