% Whether the context has a type with which a function can be applied to itself.
%
% Synthesis builds normal forms. Every inhabitant has one, unless a type member stands to the left
% of an arrow in its own bounds. Then finding none is no proof that there is none.
%
% Example: Under x: {s => A = s.A -> Bot}, only `let w = fun(y: x.A) y y in w w` has the type Bot.

:- module(knots, []).
:- memo(first, allows_self_application(+, +)).
:- memo(all, leads_to(+, +, index, -)).

doubt_about(term(place{world: W, context: G}, _)) :-
    quietly(allows_self_application(W, G)),
    doubt(self_application).

allows_self_application(W, G) :-
    G = bind(Parent, _, _),
    (   explored(W, var(G), P),
        declared_fact(W, P, _, typ(A, _, _), _),
        leads_to(W, sel(P, A), sel(P, A), down)
    ;   allows_self_application(W, Parent)
    ).

% Direction is down if the way from the bounds of Start to Member passes left of an arrow.
leads_to(W, Start, Member, Direction) :-
    (   Earlier = Start, Outer = up
    ;   leads_to(W, Start, Earlier, Outer)
    ),
    convertible(W, Earlier, T),
    member_in(T, Outer, Member, Direction).

% A member to which nothing can be cast holds no function that a term builds.
convertible(W, sel(P, A), T) :-
    once(lower_bound(W, P, A, _, _)),
    ( lower_bound(W, P, A, T, _) ; upper_bound(W, P, A, T, _) ).
convertible(W, Member, T) :-
    assumption(W, Lower, Upper, _),
    (   subterm(Lower, Member), T = Upper
    ;   subterm(Upper, Member), T = Lower
    ).

% Only the left of an arrow flips the direction, since only a call passes a value to a function.
member_in(T, Outer, Member, Direction) :-
    (   T = sel(P, _)
    ->  dangling(P, 0), Member = T, Direction = Outer
    ;   T = all(Parameter, Result)
    ->  (   member_in(Parameter, down, Member, Direction)
        ;   member_in(Result, Outer, Member, Direction)
        )
    ;   parts(T, _, Parts), member(_-Part, Parts), member_in(Part, Outer, Member, Direction)
    ).
