% Long paths through fields that hold any term, at any of its types (pDOT paper, section 2.3.2).
% A field that never gives a value may then carry any bounds.
%
% Example: A field a = s.a loops, so it has the type {A: Top..Bot}, and s.a.A is a type.

:- admit('term-fields').

'Def-Any' @ G |- defines(P, def_fld(A, Term), fld(A, T)) :-
    G |- Term : T.
