% Types as sets of values, for the solver. Every subtyping and path-typing rule of D<:, DOT and
% pDOT holds in every such universe that satisfies the context.
%
% The facts: value/1, variable/1, path/2 and type/2 (a number and its form), body/3 (a binder's
% body with a value put for its variable), declared/2, and sub/2 or typing/2 for the goal.

1 { holds(X, V) : value(V) } 1 :- variable(X).
{ field(V, A, W) : value(W) } 1 :- value(V), field_label(A).
{ defines(V, A) } :- value(V), type_label(A).
{ element(V, A, W) : value(W) } :- defines(V, A).
{ function(V) } :- value(V), type(_, all(_)).
{ returns(V, X, W) : value(X), value(W) } :- function(V).

field_label(A) :- type(_, fld(A, _)).
field_label(A) :- path(_, get(_, A)).
type_label(A) :- type(_, typ(A, _, _)).
type_label(A) :- type(_, sel(_, A)).

denotes(P, V) :- path(P, value(V)).
denotes(P, V) :- path(P, variable(X)), holds(X, V).
denotes(P, W) :- path(P, get(Q, A)), denotes(Q, V), field(V, A, W).

in(T, V) :- type(T, top), value(V).
in(T, V) :- type(T, and(S, U)), in(S, V), in(U, V).
in(T, V) :- type(T, fld(A, U)), field(V, A, W), in(U, W).
in(T, V) :- type(T, typ(A, _, _)), defines(V, A), not out_of_bounds(T, V).
in(T, V) :- type(T, all(_)), function(V), not wrong_result(T, V).
in(T, V) :- type(T, mu), body(T, V, U), in(U, V).
in(T, W) :- type(T, sel(P, A)), denotes(P, V), element(V, A, W).
in(T, V) :- type(T, single(P)), denotes(P, V).

out_of_bounds(T, V) :- type(T, typ(A, L, _)), defines(V, A), in(L, W), not element(V, A, W).
out_of_bounds(T, V) :- type(T, typ(A, _, U)), element(V, A, W), not in(U, W).
wrong_result(T, V) :- type(T, all(S)), in(S, X), returns(V, X, W), body(T, X, U), not in(U, W).

:- declared(X, T), holds(X, V), not in(T, V).
:- typing(P, T), denotes(P, V), in(T, V).

% Values are interchangeable, so the first one can be the witness.
:- sub(S, _), not in(S, 0).
:- sub(_, T), in(T, 0).

#defined sub/2. #defined typing/2. #defined body/3. #defined path/2.
#defined declared/2. #defined variable/1.
#show holds/2. #show field/3. #show defines/2. #show element/3. #show function/1. #show returns/3.

% Leaving out all that is not needed makes a model easier to read.
#heuristic field(V, A, W) : value(V), field_label(A), value(W). [1, false]
#heuristic defines(V, A) : value(V), type_label(A). [1, false]
#heuristic element(V, A, W) : value(V), type_label(A), value(W). [1, false]
#heuristic function(V) : value(V). [1, false]
#heuristic returns(V, X, W) : value(V), value(X), value(W). [1, false]
