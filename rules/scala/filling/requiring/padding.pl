% An answer has no call that only gives its receiver back, or drops what the call before it added.
%
% Example: xs.map(a => a), option.flatMap(a => Some(a)), and option.toRight(e).toOption.

:- module(padding, [is_padding/3, is_needless/2]).

%! is_padding(+G, +Call, +Type) is semidet.
%  Call, which has Type, adds nothing to the expression that it is made on.
is_padding(G, call(on(_, S, Name), _, [args(_, [arg(fun([X], Body), _)])], _), T) :-
    once(offer(G, S, offer(Name, mapping))),
    fits(G, S, T),
    ( Body == use(X) ; Body = call(Maker, _, [args(_, [arg(use(X), _)])], _), wraps(Maker) ).
is_padding(G, call(on(call(on(_, S, Inner), _, [_|_], _), U, Name), _, _, _), T) :-
    once(offer(G, U, offer(Name, summarising))),
    once(offer(G, S, offer(Inner, combining))),
    fits(G, S, T), \+ fits(G, S, U).

wraps(new(_)).
wraps(named(dot(_, apply))).

%! is_needless(+Form, +Operands) is semidet.
%  The same for an operation of a search with examples. A method of a constant gives another
%  constant, unless it is arithmetic with a variable, and one of Some(x) is a longer way to use x.
is_needless(method(Name, _), [Receiver|Arguments]) :-
    (   Receiver = ascribed(_, _)
    ->  \+ (   member(Name, ['-', '+', '<', '<=', '*', to, until]), member(E, Arguments),
               E \= ascribed(_, _)
           )
    ;   Receiver = call(new(cls(_, 'scala.Some')), _, _, _)
    ).
