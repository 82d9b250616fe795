% The grammar of selection in DOT, where it is a term and no path.
%
% Example: x.a is get(X, a).

term(get(X, A)) --> path(X), ".", label(A, lower).
