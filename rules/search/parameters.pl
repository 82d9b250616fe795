% Which parameters are type parameters: those that hold only types.
%
% In all(a: {T <: U}) a.T -> a.T the first parameter is one, and the second is not.

:- memo(first, declares_types(+, +, +, -, -)).

%! declares_types(+W, +G, +Type, -Variable, -Members) is semidet.
%  A Variable of this type has the type members Members, at least one, and nothing else.
declares_types(W, G, S, X, Members) :-
    extend(G, S, X, _),
    \+ ( own(W, X, Key, _, _), Key \= member(_), Key \== recursive, Key \== top ),
    findall(typ(A, L, U), ( own(W, X, member(A), typ(_, L, U), _) ), Members), Members \== [].

%! type_parameter(+W, +G, +Function, -Variable, -Members) is semidet.
%  A parameter with bounds that nothing mentions is evidence, and so a value.
type_parameter(W, G, all(S, Result), X, Members) :-
    declares_types(W, G, S, X, Members),
    \+ ( dangling(Result, 0), member(typ(_, L, U), Members), ( L \== bot ; U \== top ) ).

%! holds_only_types(+W, +G, +Type) is semidet.
holds_only_types(W, G, S) :-
    extend(G, S, X, Extended),
    \+ ( own(W, X, _, Atom, _), \+ typeless_atom(W, Extended, Atom) ).

typeless_atom(_, _, top).
typeless_atom(_, _, mu(_)).
typeless_atom(_, _, typ(_, _, _)).
typeless_atom(W, G, fld(_, T)) :- declares_types(W, G, T, _, _).
