% Lists. Both hosts run these clauses, so neither needs a library.
%
% Example: append([a], [b], [a, b]).

:- module(lists, [member/2, append/3, length/2, nth0/3, reverse/2, between/3, distinct/2]).
:- public(member/2, append/3, length/2).

%! member(?Element, +List) is nondet.
%  Element is in List.
member(Element, [Element|_]).
member(Element, [_|Rest]) :- member(Element, Rest).

%! append(?Front, ?Back, ?List) is nondet.
%  List is Front followed by Back.
append([], Rest, Rest).
append([Head|Tail], Rest, [Head|Joined]) :- append(Tail, Rest, Joined).

%! length(+List, ?Length) is semidet.
%  List has Length elements.
length([], 0).
length([_|Rest], Length) :- length(Rest, Shorter), Length is Shorter + 1.

%! nth0(+Index, +List, -Element) is semidet.
%  Element is at Index in List, counted from 0.
nth0(N, [First|Rest], Element) :-
    (   N == 0
    ->  Element = First
    ;   Earlier is N - 1, nth0(Earlier, Rest, Element)
    ).

%! reverse(+List, ?Reversed) is semidet.
%  Reversed has the elements of List, last first.
reverse(List, Reversed) :- reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Head|Tail], Rest, Reversed) :- reverse_onto(Tail, [Head|Rest], Reversed).

%! between(+Low, +High, -Number) is nondet.
%  Number is each from Low up to High.
between(Low, High, Number) :-
    Low =< High,
    ( Number = Low ; Next is Low + 1, between(Next, High, Number) ).

%! distinct(+List, -Unique) is det.
%  Unique has the first occurrence of each element of List.
distinct(List, Unique) :- distinct_after(List, [], Unique).

distinct_after([], _, []).
distinct_after([Head|Tail], Seen, Unique) :-
    (   member(Head, Seen)
    ->  distinct_after(Tail, Seen, Unique)
    ;   distinct_after(Tail, [Head|Seen], Rest), Unique = [Head|Rest]
    ).
