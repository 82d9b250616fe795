% The grammar of the values of D<: that carry a type.
%
% Example: {A = Top} is tag('A', top).

term(tag(A, T)) --> "{", label(A, upper), "=", type(T), "}".
