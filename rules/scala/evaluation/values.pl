% Equality and order of values, and the door to the model of the standard library.
%
% A set and a map keep their items sorted, so that equal ones are the same term. Their real order
% is not known, and nothing that depends on it has a rule.
%
% Example: Set(2, 1) == Set(1, 2), since both are set([1, 2]).

%! library_method(+Receiver, +Name, +Arguments, -Value) is semidet.
library_method(R, Name, Arguments, V) :-
    (   ( Name == '==' ; Name == equals )
    ->  Arguments = [Other], equality(R, Other, V)
    ;   Name == '!='
    ->  Arguments = [Other], equality(R, Other, Same), opposite(Same, V)
    ;   Name == '->'
    ->  Arguments = [Other], V = data(tuple, [R, Other])
    ;   small_number(R)
    ->  once(of_number(Name, R, Arguments, V))
    ;   is_list(R)
    ->  once(of_list(Name, R, Arguments, V))
    ;   once(of_other(R, Name, Arguments, V))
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
    ( F = closure(_, _, _) ; F = cases(_, _) ; F = method(_, _, _) ), applied(F, Arguments, V).

%! is_list(+Value) is semidet.
is_list([]).
is_list([_|_]).

%! opposite(+Truth, -Other) is semidet.
opposite(true, false).
opposite(false, true).

%! same(+One, +Other, -Truth) is det.
same(A, B, Truth) :-
    (   A == B
    ->  Truth = true
    ;   Truth = false
    ).

%! equality(+One, +Other, -Truth) is semidet.
equality(A, B, Truth) :-
    (   is_comparable(A), is_comparable(B),
        \+ ( A = char(_), small_number(B) ; B = char(_), small_number(A) )
    ->  same(A, B, Truth)
    ;   halt(beyond('an equality of references')), Truth = false
    ).

%! is_comparable(+Value) is semidet.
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
    ;   once(( small_number(V) ; V = text(_) ; V = char(_) ; opposite(V, _) )),
        told(orderings(here), standard)
    ).

%! compared(+One, +Other, -Order) is semidet.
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
    ;   contents(A, Own), contents(B, Others), compared(Own, Others, Order)
    ).

contents(char(Code), Code).
contents(text(Codes), Codes).
contents(set(Items), Items).
contents(map(Pairs), Pairs).
contents(data(C, Fields), [N|Fields]) :- rank(class, C, N).

%! comparison(+Name, +One, +Other, -Truth) is semidet.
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

%! merged(+Sorted, +Others, -Rows) is semidet.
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
split_at(N, Items, Front, Back) :-
    (   N > 0, Items = [Head|Tail]
    ->  Less is N - 1, split_at(Less, Tail, Rest, Back), Front = [Head|Rest]
    ;   Front = [], Back = Items
    ).

%! in_order(+Items, -Sorted) is semidet.
in_order(Items, Sorted) :-
    findall(Item-Item, member(Item, Items), Rows), sorted_by_key(Rows, Own),
    findall(Item, member(_-Item, Own), Sorted).

%! without_repeats(+Items, -Distinct) is det.
without_repeats([], []).
without_repeats([Head|Tail], [Head|Rest]) :-
    findall(Item, ( member(Item, Tail), Item \== Head ), Others), without_repeats(Others, Rest).

%! zipped(+Items, +Others, -Pairs) is semidet.
zipped([], [], []).
zipped([A|As], [B|Bs], [A-B|Pairs]) :- zipped(As, Bs, Pairs).

%! optional(+Items, -Option) is det.
%  Of the first item, if there is one.
optional([], data('scala.None$', [])).
optional([V|_], data('scala.Some', [V])).

%! items_of(+Value, -Items) is semidet.
%  In their order.
items_of(V, Items) :-
    (   is_list(V)
    ->  Items = V
    ;   V = text(Codes)
    ->  findall(char(Code), member(Code, Codes), Items)
    ;   ( V = array(Own) ; V = data(C, Own), member(C, ['scala.Some', 'scala.None$']) )
    ->  Items = Own
    ;   ( V = set(Items) ; V = map(Items) ; V = bag(Items) ), Items \= [_, _|_]
    ).

%! members_of(+Value, -Items) is semidet.
%  In any order.
members_of(V, Items) :-
    once(( V = set(Items) ; V = map(Items) ; V = bag(Items) ; items_of(V, Items) )).
