% Decides that a propositional goal has no term, by checking a Kripke model of it.
%
% With abstract types as atoms, records as conjunctions and Bot as falsity, every term without a
% loop proves its type in intuitionistic logic. So a model in which the context holds and the goal
% does not shows that there is none. A world is kripke(Atoms, Later).
%
% Example: kripke([], [kripke([t.A], [])]) refutes ((t.A -> t.B) -> t.A) -> t.A.

:- module(kripke, [propositional/3, kripke_refutes/3]).
:- interned(kripke/2).
:- entry(propositional(+, +, -)).
:- entry(kripke_refutes(+, +, +)).
:- memo(function, proposition(+)).
:- memo(function, holds_atoms(+)).
:- memo(function, forces(+, +)).
:- memo(function, persistent(+)).

%! propositional(+G, +Goal, -Hypotheses) is semidet.
%  Goal and the types of Hypotheses are propositions, and the other variables of G only declare
%  atoms.
propositional(G, Goal, Hypotheses) :-
    proposition(Goal),
    findall(X, ( variable(G, X), X = var(bind(_, _, T)), \+ holds_atoms(T) ), Hypotheses),
    \+ ( member(var(bind(_, _, T)), Hypotheses), \+ proposition(T) ).

holds_atoms(T) :- \+ ( conjunct(T, Part), Part \= typ(_, bot, top) ).

proposition(top).
proposition(bot).
proposition(sel(var(bind(_, _, T)), A)) :- holds_atoms(T), conjunct(T, typ(A, _, _)).
proposition(all(S, T)) :- proposition(S), proposition(T).
proposition(fld(_, T)) :- proposition(T).
proposition(and(S, T)) :-
    findall(Part, conjunct(and(S, T), Part), Parts), findall(A, member(fld(A, _), Parts), Labels),
    distinct(Labels, Unique), length(Unique, Count), length(Parts, Count),
    \+ ( member(Part, Parts), \+ proposition(Part) ).

%! kripke_refutes(+G, +Goal, +World) is semidet.
%  World is a Kripke model that forces the hypotheses of G and not Goal.
kripke_refutes(G, Goal, World) :-
    propositional(G, Goal, Hypotheses), persistent(World), \+ forces(World, Goal),
    \+ ( member(var(bind(_, _, T)), Hypotheses), \+ forces(World, T) ).

persistent(kripke(Atoms, Later)) :-
    \+ ( member(World, Later), World = kripke(More, _),
         ( member(Atom, Atoms), \+ member(Atom, More) ; \+ persistent(World) ) ).

forces(_, top).
forces(kripke(Atoms, _), sel(P, A)) :- member(sel(P, A), Atoms).
forces(World, fld(_, T)) :- forces(World, T).
forces(World, and(S, T)) :- forces(World, S), forces(World, T).
forces(World, all(S, T)) :-
    (   forces(World, S)
    ->  forces(World, T)
    ;   true
    ),
    World = kripke(_, Later), \+ ( member(Next, Later), \+ forces(Next, all(S, T)) ).
