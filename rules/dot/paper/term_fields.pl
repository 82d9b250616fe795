% In DOT a field holds any term. Amin et al. 2016, Figure 2.
%
% Example: {a = f x} has the type {a: T} if f x has the type T.

:- module(term_fields, []).

'Def-Trm' @ G |- defines(P, def_fld(A, Term), fld(A, T)) :-
    G |- Term : T.
