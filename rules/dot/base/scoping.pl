% What the kernel asks about the contexts and the variables of DOT.
%
% Example: What holds under x: Top also holds under x: Top, y: Bot.

:- module(scoping, [weakens/2, well_scoped/2]).
:- memo(function, scope(+, -)).

%! weakens(+Stated, +Asked) is semidet.
%  What holds in the context Stated holds in Asked. A premise may be stated in a prefix of the
%  context that its rule asks for.
weakens(Stated, Asked) :- prefix(Stated, Asked).

%! well_scoped(+Claim, +G) is semidet.
%  Every variable of Claim is bound in G. This also stands for each side condition "x not free in
%  U": U is in a conclusion, x is not.
well_scoped(Claim, G) :-
    parts(Claim, _, Parts), \+ ( member(_-Part, Parts), \+ closed_in(Part, G) ).

closed_in(Node, G) :- dangling(Node, 0), scope(Node, Needed), prefix(Needed, G).

%! scope(+Node, -G) is semidet.
%  As home/2, but fails unless one context holds all the variables.
scope(Node, G) :-
    (   Node = var(Binding)
    ->  G = Binding
    ;   parts(Node, _, Parts)
    ->  scope_of_parts(Parts, G)
    ;   G = empty
    ).

scope_of_parts([], empty).
scope_of_parts([_-Part|Parts], G) :-
    scope(Part, First), scope_of_parts(Parts, Others),
    longer(First, Others, G), prefix(First, G), prefix(Others, G).
