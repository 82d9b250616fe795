% Reduction for cDOT, whose normal forms are resolved paths and values.
% Boruch-Gruszecki et al. 2022.
% Figure 5 of the paper puts the pattern's path for y in Case-Then; its text means the scrutinee.
%
% Example: A case on an object whose tag is below the pattern's goes to its first branch.

:- module(cases, []).

'Resolve' @ G |- reduces(P, G, Q) :-
    path(P),
    G |- P ~> Q,
    path(Q).

'Apply' @ G |- reduces(app(P, Q), G, Term) :-
    G |- P ~> fun(_, Body),
    resolved(G, Q), open(Body, Q, Term).

'Let-Path' @ G |- reduces(let(P, Body), G, Term) :-
    path(P), resolved(G, P), open(Body, P, Term).

'Case-Then' @ G |- reduces(case(P, sel(Q, A), Body, _), G, Term) :-
    G |- P ~> new(_, Tag, _),
    resolved(G, Q), tagged(G, P, Tag, sel(Q, A)), open(Body, P, Term).

'Case-Else' @ G |- reduces(case(P, sel(Q, A), _, Else), G, Else) :-
    G |- P ~> new(_, Tag, _),
    resolved(G, Q), \+ tagged(G, P, Tag, sel(Q, A)).

'Case-Lambda' @ G |- reduces(case(P, sel(Q, _), _, Else), G, Else) :-
    G |- P ~> fun(_, _),
    resolved(G, Q).

framed(applied_to(Q), P, app(P, Q)).
framed(given_to(P), Q, app(P, Q)).
framed(matched(Pattern, Then, Else), P, case(P, Pattern, Then, Else)).
framed(pattern_of(P, A, Then, Else), Q, case(P, sel(Q, A), Then, Else)).

% A variable that was only assumed has nothing more to resolve to.
resolved(G, P) :-
    lookup_end(G, P, [], End),
    ( End = at(P, _) ; End = stuck(_, unknown(_)), \+ looked_up(G, P, _, _) ).

tagged(G, P, Tag, sel(Q, A)) :- open(Tag, P, sel(R, A)), lookup_end(G, R, [], at(Q, _)).
