% An answer has no call that only gives its receiver back.
%
% Example: xs.map(a => a), and option.flatMap(a => Some(a)).

%! is_padding(+G, +Call, +Type) is semidet.
is_padding(G, call(on(_, S, Name), _, [args(_, [arg(fun([X], Body), _)])], _), T) :-
    once(offer(G, S, offer(Name, mapping))),
    fits(G, S, T),
    ( Body == use(X) ; Body = call(Maker, _, [args(_, [arg(use(X), _)])], _), wraps(Maker) ).

wraps(new(_)).
wraps(named(dot(_, apply))).
