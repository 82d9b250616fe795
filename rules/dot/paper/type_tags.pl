% The values of D<: that carry a type. Amin et al. 2016, Figure 1.
%
% Example: {A = Top} has the type {A: Top..Top}.

:- module(type_tags, []).

'Typ-I' @ G |- tag(A, T) : typ(A, T, T).
