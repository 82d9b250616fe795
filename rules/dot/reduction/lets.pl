% What the reductions of all four DOT calculi share.
% G |- reduces(Term, G1, Next) takes the store G and Term to the store G1 and Next.
%
% Example: let x = v in t moves the value v into the store, and goes on with t.

:- module(lets, [held/4]).

'Let-Value' @ G |- reduces(let(V, Body), G1, Term) :-
    value(V), extend(G, V, X, G1), open(Body, X, Term).

'Ctx' @ G |- reduces(Term, G1, Result) :-
    framed(Frame, Part, Term),
    G |- reduces(Part, G1, Next),
    framed(Frame, Next, Result).

%! framed(?Frame, ?Part, ?Term) is nondet.
%  Term is the evaluation context Frame around Part.
framed(bound_in(Body), Part, let(Part, Body)).

%! held(+Object, +Self, +Label, ?Term) is nondet.
%  The field Label of Object, which the path Self names, holds Term.
held(new(_, _, Body), Self, A, S) :- open(Body, Self, D), definition(D, A, def_fld(A, S)).
