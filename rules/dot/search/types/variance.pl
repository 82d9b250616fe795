% Where in a type a part stands.
%
% Example: In (S -> T) -> U, the types S and U stand up, and T stands down.

:- module(variance, [position/4]).

%! position(+Type, +Outer, ?Part, ?Direction) is nondet.
%  Part lies in Type, which stands in the direction Outer. Direction is up where widening Part
%  widens Type, and down where it narrows it. Under mu it is both.
position(T, Direction, T, Direction).
position(fld(_, T), Outer, Part, Direction) :- position(T, Outer, Part, Direction).
position(and(S, T), Outer, Part, Direction) :-
    member(Half, [S, T]), position(Half, Outer, Part, Direction).
position(typ(_, L, U), Outer, Part, Direction) :- opposed(L, U, Outer, Part, Direction).
position(all(S, T), Outer, Part, Direction) :- opposed(S, T, Outer, Part, Direction).
position(mu(T), _, Part, Direction) :- subterm(T, Part), flip(Direction, _).

opposed(Against, Along, Outer, Part, Direction) :-
    (   flip(Outer, Inner), position(Against, Inner, Part, Direction)
    ;   position(Along, Outer, Part, Direction)
    ).
