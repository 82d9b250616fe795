% Which parameters are type parameters: those that hold only types.
%
% Example: In all(a: {T <: U}) a.T -> a.T the first parameter is one, and the second is not.

:- module(parameters, [declares_types/4, type_parameter/4, holds_only_types/2]).
:- memo(first, declares_types(+, +, -, -)).

%! declares_types(+G, +Type, -Variable, -Members) is semidet.
%  A Variable of this type has the type members Members, at least one, and nothing else.
%  Assumptions are not heeded, since under bad bounds every variable has everything.
declares_types(G, S, X, Members) :-
    extend(G, S, X, _), W = plain(G),
    \+ ( declared_fact(W, X, Key, _, _), Key \= member(_), Key \== recursive, Key \== top ),
    findall(typ(A, L, U), ( declared_fact(W, X, member(A), typ(_, L, U), _) ), Members),
    Members \== [].

%! type_parameter(+G, +Function, -Variable, -Members) is semidet.
%  The parameter of Function stands for the types Members. A parameter with bounds that nothing
%  mentions is evidence, and so a value.
type_parameter(G, all(S, Result), X, Members) :-
    declares_types(G, S, X, Members),
    \+ ( dangling(Result, 0), member(typ(_, L, U), Members), ( L \== bot ; U \== top ) ).

%! holds_only_types(+G, +Type) is semidet.
%  A value of Type has only type members, or fields that have only those.
holds_only_types(G, S) :-
    extend(G, S, X, Extended), W = plain(G),
    \+ ( declared_fact(W, X, _, Atom, _), \+ typeless_atom(Extended, Atom) ).

typeless_atom(_, top).
typeless_atom(_, mu(_)).
typeless_atom(_, typ(_, _, _)).
typeless_atom(G, fld(_, T)) :- declares_types(G, T, _, _).
