% The subgoals that lead past a hole, where a term in that place would have been inferred.
%
% Example: In `f ? : T` with f: S -> T, the hole is asked to be an S.

:- module(hole_subgoals, [assumes/1, hole_subgoal/6]).

%! assumes(+G) is semidet.
%  The bounds in G imply some assumption.
assumes(G) :- assumption(full(G, G), _, _, _).

%! hole_subgoal(+W, +G, +Claim, -Inner, -Extended, -Next) is nondet.
%  Next is a premise of Claim that may hold a hole, in the world Inner and the context Extended.
hole_subgoal(W, G, let(Bound, Body) : T, Inner, Extended, Next) :-
    once(subterm(Bound, hole(_, _))), expected(W, Body, T, S),
    (   Inner = W, Extended = G, Next = (Bound : S)
    ;   enter(W, G, S, X, Extended, Inner), open(Body, X, Term), Next = (Term : T)
    ).
% An ascription's type stands in the parameter of an identity function.
hole_subgoal(W, G, let(fun(S, bound(0)), Body) : T, W, G, Next) :-
    (   Next = (S <: T)
    ;   ( Body = let(Term, _) ; Body = app(bound(0), Term) ), dangling(Term, 0), Next = (Term : S)
    ).
hole_subgoal(W, G, defines(_, def_typ(A, S), typ(A, T, _)), W, G, S <: T).
hole_subgoal(W, G, defines(_, def_fld(A, hole(Site, Seen)), fld(A, T)), W, G,
        hole(Site, Seen) : T) :-
    T \== '?'.
hole_subgoal(W, G, tag(A, S) : T, W, G, typ(A, S, S) <: T).
hole_subgoal(W, G, new(Self, _, _) : T, Inner, Extended, X : T) :-
    enter(W, G, Self, X, Extended, Inner).
hole_subgoal(W, G, let(new(Self, _, D), bound(0)) : T, Inner, Extended, Held : S) :-
    enter(W, G, Self, X, Extended, Inner), open(D, X, Definitions),
    definition(Definitions, A, def_fld(A, Held)),
    demands(W, T, Atoms), unfolded(Atoms, W, X, Declarations), member(fld(A, S), Declarations).

%! expected(+W, +Body, +Goal, -Type) is multi.
%  What the body of a let needs of its variable.
expected(W, Body, T, S) :-
    (   argument_of(Body, 0, F), fact(W, F, function, all(_, _), _)
    ->  fact(W, F, function, all(S, _), _)
    ;   Body = app(bound(0), P), dangling(P, 0)
    ->  source(W, P, Given, _), S = all(Given, T)
    ;   Body = get(bound(0), A)
    ->  S = fld(A, T)
    ;   ( S = T ; S = top )
    ).
