% A world is how much of the context the search heeds.
%
%   plain(G)                   only what the goal's own paths lead to, which is mostly enough.
%   near(Base, Enclosing, _)   also the assumptions that bound a type member (implied.pl).
%   full(Known, Enclosing)     also all the assumptions and aliases of the context Known.
%   tight(G)                   only precise, equal bounds (layers/search.pl), outside binders.
%
% A binding that adds to neither leaves the world as it is, so goals are shared across it.
% New variables are bound after Enclosing at the earliest.
%
% Example: Under x: {A: Top..Bot}, Top <: Bot fails in the plain world and holds in the full one.

:- module(worlds, [enter/6, under_functions/6, shortest_context/4]).
:- hook(world/3, world_known/2, world_context/2).
:- interned(plain/1, full/2).
:- memo(first, adds_to_world(+, +)).

%! world(+Mode, +G, -W) is semidet.
%  W is the world of the context G in Mode. All but the full one record a doubt.
world(plain, G, plain(G)) :- doubt(assumptions).
world(full, G, full(G, G)).

%! world_known(+W, -G) is semidet.
%  G is the context whose assumptions and aliases W may heed.
world_known(plain(G), G).
world_known(full(Known, _), Known).

%! world_context(+W, -G) is semidet.
%  In W, new variables are bound after G at the earliest.
world_context(plain(G), G).
world_context(full(_, Enclosing), Enclosing).

%! enter(+W, +G, +Type, -Variable, -Extended, -Inner) is det.
%  Bind a variable of a term.
enter(W, G, T, X, Extended, Inner) :-
    extend(G, T, X, Extended),
    (   ( W = tight(_) ; W = full(_, _), adds_to_world(W, X) )
    ->  Inner = full(Extended, Extended)
    ;   W = near(_, _, _)
    ->  nearer(W, X, Inner)
    ;   Inner = W
    ).

%! under_functions(+W, +Left, +Right, -G, -Variable, -Inner) is semidet.
%  Bind the parameter of All-<:-All, in the shortest context G that the two types need.
under_functions(W, Left, Right, G, X, Inner) :-
    shortest_context(W, Left, Right, G),
    Right = all(Parameter, Result),
    Left = all(_, OtherResult),
    extend(G, Parameter, X, Extended),
    context_length(Extended, Length),
    within(binders, Length),
    (   ( W = plain(_) ; W = near(_, _, _) )
    ->  Inner = W
    ;   W = tight(_)
    ->  Inner = full(Extended, Extended)
    ;   dangling(Result, 0),
        dangling(OtherResult, 0),
        variable(G, Twin),
        Twin = var(bind(_, _, Parameter))
    ->  Inner = W
    ;   adds_to_world(W, X)
    ->  Inner = full(Extended, Extended),
        % An outer parameter that was let go might have set off the new assumptions.
        (   within(witnesses, 1)
        ->  true
        ;   true
        )
    ;   quietly(within(witnesses, 1))
    ->  W = full(Known, _), Inner = full(Known, Extended)
    ;   Inner = W
    ).

%! shortest_context(+W, +Left, +Right, -G) is semidet.
%  G is the shortest context that extends that of W and has the variables of both types.
shortest_context(W, Left, Right, G) :-
    world_context(W, Enclosing), home(Left, OfLeft), home(Right, OfRight),
    longer(OfLeft, OfRight, Both), longer(Enclosing, Both, G).

%! adds_to_world(+W, +Variable) is semidet.
%  The variable brings an assumption or an alias that W lacks.
adds_to_world(W, X) :-
    X = var(bind(_, _, T)),
    (   may_bound_or_alias(T)
    ->  true
    ;   assumes_bound_or_alias(W)
    ),
    explored(W, X, P),
    (   bound_pair(W, P, Lower, Upper, _), \+ sub(W, Lower, Upper, _)
    ;   target(W, P, _, _),
        ( \+ mere_alias(W, P) ; \+ has_rule('Sngl-Self'), assumption(W, _, _, _) )
    ).
