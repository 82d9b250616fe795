% Contexts: empty, or bind(Parent, Length, Entry).
%
% Example: Truncated to the length 1, bind(bind(empty, 1, S), 2, T) is bind(empty, 1, S).

:- module(contexts, [context_length/2, truncated/3, skip/2]).
:- interned(bind/3).
:- memo(function, skip(+, -)).

%! context_length(+G, ?Length) is semidet.
%  G has Length entries.
context_length(empty, 0).
context_length(bind(_, Length, _), Length).

%! truncated(+G, +Length, -Prefix) is semidet.
%  Prefix is the context of the first Length entries of G.
truncated(G, Length, Prefix) :-
    (   context_length(G, Length)
    ->  Prefix = G
    ;   G = bind(Parent, Longer, _),
        Longer > Length,
        skip(G, Far),
        context_length(Far, FarLength),
        (   FarLength >= Length
        ->  truncated(Far, Length, Prefix)
        ;   truncated(Parent, Length, Prefix)
        )
    ).

%! skip(+G, -Far) is semidet.
%  Far is a prefix of G to jump to. Myers' skew-binary jumps reach any prefix in logarithmic time.
skip(empty, empty).
skip(bind(Parent, _, _), Far) :-
    skip(Parent, Once),
    skip(Once, Twice),
    context_length(Parent, A),
    context_length(Once, B),
    context_length(Twice, C),
    First is A - B,
    Second is B - C,
    (   First == Second
    ->  Far = Twice
    ;   Far = Parent
    ).
