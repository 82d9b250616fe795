% In DOT a field holds any term. Amin et al. 2016, Figure 2.

'Def-Trm' @ G |- defines(P, def_fld(A, Term), fld(A, T)) :-
    G |- Term : T.
