% The grammar of tags and of pattern matching.
%
% Example: The tag [q.A] is sel(Q, 'A').

tag(sel(P, A))           --> "[", path(P), ".", label(A, upper), "]".
pattern(sel(P, A))       --> path(P), ".", label(A, upper).
term(case(P, T, E, F))   -->
    "case", path(P), "of", binder(Y, path), ":", pattern(T), "=>", term(Y^E), "else", term(F).
