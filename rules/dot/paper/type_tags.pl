% The values of D<: that carry a type. Amin et al. 2016, Figure 1.

'Typ-I' @ G |- tag(A, T) : typ(A, T, T).
