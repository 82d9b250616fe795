% The type that something has, or must have, because of where it stands in code.
%
% Example: In `val f: Int => String = x => ???`, x is at parameter(written(Int => String), 1, 0),
% so it is an Int, and the hole is at result(written(Int => String), 1), so it must be a String.

:- module(positions, [type_at/2]).
:- entry(type_at(+, -)).

%! type_at(+Position, -Type) is semidet.
%  Type is what stands at Position, or is expected there. It fails where only inference could tell.
type_at(written(T), T).
type_at(condition, cls(none, 'scala.Boolean')).
type_at(branch(Outer), T) :-
    type_at(Outer, T).
type_at(component(Outer, Count, N), T) :-
    type_at(Outer, app(cls(none, C), Components)),
    fact(tuple(Count), C),
    nth0(N, Components, T).
type_at(parameter(Outer, Count, N), part(F, C, N)) :-
    type_at(Outer, F),
    fact(function(Count), C).
type_at(result(Outer, Count), T) :-
    type_at(parameter(Outer, Count, Count), T).
type_at(argument(written(Callee), Lists, Outer, N), expected(Callee, Given, Result, N)) :-
    findall(Types, ( member(Values, Lists), types_at(Values, Types) ), Given),
    (   type_at(Outer, Wanted)
    ->  Result = Wanted
    ;   Result = any
    ).

% Expressions.
type_at(literal(written(lit(C, _))), cls(none, C)).
type_at(path(written(P), _), T) :-
    (   ( P = this(_) ; P = gap(_) )
    ->  T = P
    ;   P \= package(_), T = typeof(P)
    ).

% Patterns. One that is inside an alternative may or may not have matched.
type_at(wildcard, any).
type_at(tested(Pattern, Subject), and(S, T)) :-
    types_at([Pattern, Subject], [S, T]).
type_at(field(written(Whole), Fields, N), T) :-
    (   nth0(N, Fields, Name)
    ->  T = typeof(dot(Whole, Name))
    ;   T = gap('what an extractor gives')
    ).
type_at(perhaps(Pattern), or(T, any)) :-
    type_at(Pattern, T).
type_at(alternatives(Patterns), T) :-
    types_at(Patterns, [First|Others]),
    in_union(Others, First, T).

types_at([], []).
types_at([Position|Positions], [T|Ts]) :-
    (   type_at(Position, Found)
    ->  T = Found
    ;   T = gap('an inferred type')
    ),
    types_at(Positions, Ts).

in_union([], T, T).
in_union([T|Ts], Earlier, Union) :-
    in_union(Ts, or(Earlier, T), Union).
