% Equality and order of values, and the entry to the model of the standard library.
%
% A set and a map keep their items sorted, so that equal ones are the same term. Their real order
% is not known, and nothing that depends on it has a rule.
%
% Example: Set(2, 1) == Set(1, 2), since both are set([1, 2]).

:- module(values, [
    library_method/4, takes_last_by_name/4, synonym/2, is_list/1, opposite/2, same/3, equality/3,
    are_comparable/1, is_comparable/1, is_ordered/1, comparison/4, sorted_by_key/2,
    split_at/4, in_order/2, optional/2, items_of/2, members_of/2
]).

%! library_method(+Receiver, +Name, +Arguments, -Value) is semidet.
%  What a method of the standard library gives. It fails if the model has no rule for the call.
library_method(Receiver, Name, Arguments, V) :-
    (   Name == '=='
    ->  Arguments = [Other], equality(Receiver, Other, V)
    ;   Name == '!='
    ->  Arguments = [Other], equality(Receiver, Other, Same), opposite(Same, V)
    ;   Name == equals, \+ is_numeric(Receiver)
    ->  Arguments = [Other], equality(Receiver, Other, V)
    ;   Name == '->'
    ->  Arguments = [Other], V = data(tuple, [Receiver, Other])
    ;   small_number(Receiver)
    ->  once(of_number(Name, Receiver, Arguments, V))
    ;   is_list(Receiver)
    ->  once(of_list(Name, Receiver, Arguments, V))
    ;   once(of_other(Receiver, Name, Arguments, V))
    ).

%! takes_last_by_name(+Name, +Receiver, +Arguments, +LaterLists) is semidet.
%  Whether the last argument of a list is passed by name, given the lists that follow it.
takes_last_by_name(Name, Receiver, Arguments, Later) :-
    (   member(Name, ['&&', '||', getOrElse, orElse, toRight])
    ;   Name == fold, Later = [_], Receiver = data(_, _)
    ;   member(Name, [assert, require]), Arguments = [_, _]
    ;   member(Name, [fill, when]), Later == []
    ).

of_other(true, Name, Arguments, V) :- of_truth(Name, true, Arguments, V).
of_other(false, Name, Arguments, V) :- of_truth(Name, false, Arguments, V).
of_other(char(Code), Name, Arguments, V) :- of_char(Name, Code, Arguments, V).
of_other(text(Codes), Name, Arguments, V) :- of_text(Name, Codes, Arguments, V).
of_other(set(Items), Name, Arguments, V) :- of_set(Name, Items, Arguments, V).
of_other(map(Pairs), Name, Arguments, V) :- of_map(Name, Pairs, Arguments, V).
of_other(bag(Items), Name, Arguments, V) :- of_bag(Name, Items, Arguments, V).
of_other(array(Items), Name, Arguments, V) :- of_array(Name, Items, Arguments, V).
of_other(data(C, Fields), Name, Arguments, V) :- of_data(C, Fields, Name, Arguments, V).
of_other(library(Object), Name, Arguments, V) :- of_object(Object, Name, Arguments, V).
of_other(F, apply, Arguments, V) :-
    ( F = closure(_, _, _) ; F = memoised(_, _) ; F = pending(_, []) ),
    function_value(F, Arguments, V).

%! synonym(?Name, ?Other) is nondet.
%  The method does what the other does, or a `constructor`, perhaps with its operands swapped.
synonym('::', constructor).
synonym('+:', constructor).
synonym(':::', '++').
synonym(union, '++').
synonym(concat, '+').
synonym(concat, '++').
synonym(equals, '==').
synonym('^', '!=').
synonym('>', '<').
synonym('>=', '<=').
synonym(size, length).
synonym(fold, foldLeft).
synonym(apply, contains).

%! is_list(+Value) is semidet.
%  Whether it is a sequence of any class.
is_list([]).
is_list([_|_]).

is_numeric(V) :- ( small_number(V) ; V = char(_) ).

%! opposite(+Truth, -Other) is semidet.
%  Negation. It fails for what is no truth value.
opposite(true, false).
opposite(false, true).

%! same(+A, +B, -Truth) is det.
%  Whether they are the same term, as a truth value.
same(A, B, Truth) :-
    (   A == B
    ->  Truth = true
    ;   Truth = false
    ).

%! equality(+A, +B, -Truth) is semidet.
%  What `==` gives. It halts where that depends on references, or on a Char beside a number.
equality(A, B, Truth) :-
    (   constructed(Class, _, A), constructed(Other, _, B), Class \== Other
    ->  Truth = false
    ;   charged([A, B]), is_comparable(A), is_comparable(B), \+ mixes_numbers(A, B)
    ->  same(A, B, Truth)
    ;   halt(beyond('an equality that is not structural')), Truth = false
    ).

mixes_numbers(A, B) :-
    (   ( A = char(_), small_number(B) ; B = char(_), small_number(A) )
    ->  true
    ;   A = [X|Xs], B = [Y|Ys]
    ->  ( mixes_numbers(X, Y) ; mixes_numbers(Xs, Ys) )
    ;   A \== B, \+ is_numeric(A), A \= text(_), contents(A, Xs), contents(B, Ys),
        mixes_numbers(Xs, Ys)
    ).

%! are_comparable(+Values) is semidet.
%  Whether any two of them are equal just if they are the same term.
are_comparable(Values) :-
    is_comparable(Values),
    \+ ( once(member(char(_), Values)), member(Value, Values), small_number(Value) ).

%! is_comparable(+Value) is semidet.
%  Whether its equality is structural.
is_comparable(V) :-
    (   ( small_number(V) ; member(V, [true, false, unit, []]) ; V = text(_) ; V = char(_) )
    ->  true
    ;   V = [Head|Tail]
    ->  is_comparable(Head), is_comparable(Tail)
    ;   ( V = data(_, Parts) ; V = set(Parts) ; V = map(Parts) ), is_comparable(Parts)
    ).

%! is_ordered(+Value) is semidet.
%  Whether the standard library orders it as `compared` does.
is_ordered(V) :-
    (   V = data(tuple, Parts)
    ->  \+ ( member(Part, Parts), \+ is_ordered(Part) )
    ;   once(( small_number(V) ; V = text(_) ; V = char(_) ; opposite(V, _) ))
    ).

%! compared(+A, +B, -Order) is semidet.
%  Order is `less`, `equal` or `more`.
compared(A, B, Order) :-
    (   A == B
    ->  Order = equal
    ;   ( small_number(A), small_number(B), A < B ; A == [] ; A == false )
    ->  Order = less
    ;   ( small_number(A), small_number(B) ; B == [] ; B == false )
    ->  Order = more
    ;   A = [X|Xs], B = [Y|Ys]
    ->  (   X == Y
        ->  compared(Xs, Ys, Order)
        ;   compared(X, Y, Order)
        )
    ;   contents(A, Xs), contents(B, Ys), compared(Xs, Ys, Order)
    ).

contents(char(Code), Code).
contents(text(Codes), Codes).
contents(set(Items), Items).
contents(map(Pairs), Pairs).
contents(data(C, Fields), [N|Fields]) :- rank(class, C, N).

%! comparison(+Name, +A, +B, -Truth) is semidet.
%  What the operator of that name says of their order.
comparison(Name, A, B, Truth) :-
    accepts(Name, Orders),
    compared(A, B, Order),
    (   member(Order, Orders)
    ->  Truth = true
    ;   Truth = false
    ).

accepts('<', [less]).
accepts('<=', [less, equal]).
accepts('>', [more]).
accepts('>=', [equal, more]).

%! sorted_by_key(+Rows, -Sorted) is semidet.
%  Each row is Key-Item, and equal keys keep their order.
sorted_by_key(Rows, Sorted) :-
    (   Rows = [_, _|_]
    ->  length(Rows, Count), Half is Count // 2, split_at(Half, Rows, Front, Back),
        sorted_by_key(Front, Left), sorted_by_key(Back, Right), merged(Left, Right, Sorted)
    ;   Sorted = Rows
    ).

merged(Left, Right, Rows) :-
    (   Left = [K-A|As], Right = [L-B|Bs]
    ->  compared(K, L, Order),
        (   Order == more
        ->  merged(Left, Bs, Rest), Rows = [L-B|Rest]
        ;   merged(As, Right, Rest), Rows = [K-A|Rest]
        )
    ;   append(Left, Right, Rows)
    ).

%! split_at(+Count, +Items, -Front, -Back) is det.
%  Front has the first Count items, or all that there are.
split_at(N, Items, Front, Back) :-
    (   N > 0, Items = [Head|Tail]
    ->  Less is N - 1, split_at(Less, Tail, Rest, Back), Front = [Head|Rest]
    ;   Front = [], Back = Items
    ).

%! in_order(+Items, -Sorted) is semidet.
%  Sorts them as `compared` orders them.
in_order(Items, Sorted) :-
    findall(Item-Item, member(Item, Items), Rows), sorted_by_key(Rows, Ordered),
    findall(Item, member(_-Item, Ordered), Sorted).

%! optional(+Items, -Option) is det.
%  The option of the first item, if there is one.
optional([], data('scala.None$', [])).
optional([V|_], data('scala.Some', [V])).

%! items_of(+Value, -Items) is semidet.
%  The items of a collection whose order is known.
items_of(V, Items) :-
    (   is_list(V)
    ->  Items = V
    ;   V = text(Codes)
    ->  findall(char(Code), member(Code, Codes), Items)
    ;   ( V = array(Held) ; V = data(C, Held), member(C, ['scala.Some', 'scala.None$']) )
    ->  Items = Held
    ;   ( V = set(Items) ; V = map(Items) ; V = bag(Items) ), Items \= [_, _|_]
    ).

%! members_of(+Value, -Items) is semidet.
%  The items of a collection, in any order.
members_of(V, Items) :-
    once(( V = set(Items) ; V = map(Items) ; V = bag(Items) ; items_of(V, Items) )).
