% The side conditions of the paper rules that look only at syntax. The kernel runs these clauses,
% and so does the search of a calculus that is defined on top of DOT.
%
% Example: {A: Top..Top} & {a: Top} is tight, and has the conjuncts {A: Top..Top} and {a: Top}.

:- module(conditions, [value/1, conjunct/2, definition/3, disjoint/2, tight/1]).

%! value(+Term) is semidet.
%  Term is a function, an object or a type tag. A rule file may add its own values.
value(fun(_, _)).
value(new(_, _, _)).
value(tag(_, _)).

%! conjunct(+Type, ?Part) is nondet.
%  Part is no intersection, and Type is one of it and others, or is Part itself.
conjunct(T, Part) :- T \= and(_, _), Part = T.
conjunct(and(S, T), Part) :- ( conjunct(S, Part) ; conjunct(T, Part) ).

%! definition(+Definitions, ?Label, -Definition) is nondet.
%  Definition is one of Definitions, and has Label. The last comes first.
definition(def_typ(A, T), A, def_typ(A, T)).
definition(def_fld(A, Term), A, def_fld(A, Term)).
definition(def_and(D1, D2), A, D) :- ( definition(D2, A, D) ; definition(D1, A, D) ).

%! disjoint(+Definitions, +Others) is semidet.
%  No label is defined in both.
disjoint(D1, D2) :- \+ ( definition(D2, A, _), may_define(D1, A), definition(D1, A, _) ).

%! tight(+Type) is semidet.
%  Every member reached through mu, & and fields has equal bounds.
tight(T) :- \+ loose_member(T).

loose_member(typ(_, L, U)) :- L \== U.
loose_member(mu(T)) :- loose_member(T).
loose_member(fld(_, T)) :- loose_member(T).
loose_member(and(S, T)) :- ( loose_member(S) ; loose_member(T) ).
