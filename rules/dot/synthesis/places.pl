% Where a term is sought: place(Setting, W, G, Heads, Spent).
%
% A parameter that holds no types, and that no type mentions, is a hypothesis, hyp(Type). It stays
% out of the context and Heads keeps it once, in a fixed order, so that equal sets of hypotheses
% make equal goals. Other variables are heads as path(Variable). Spent counts the type arguments
% and opened modules on the way here, which could go on for ever.
%
% Example: S -> S -> T and S -> T lead to one goal: T, with the hypothesis S.

:- module(places, [
    first_goal/5, plan/4, under_parameter/5, with_variable/4, spending/2, with_head/3,
    listed_head/2, modular/3
]).
:- interned(place/5, setting/3, term/2, neutral/3, path/1, hyp/1, value/1, heads/2).
:- memo(first, modular(+, +, +)).
:- memo(function, with_head(+, +, -)).

%! first_goal(+Mode, +G, +Type, +Options, -Goal) is semidet.
%  Hidden lists the variables of G that an answer may not use.
first_goal(Mode, G, T, Loops-Hidden, term(place(setting(W, Loops, Hidden), W, G, none, 0), T)) :-
    world(Mode, G, W).

%! plan(+Goal, -Cost, -Shape, -Subgoals) is nondet.
plan(term(Place, T), Cost, Shape, Subgoals) :-
    (   variable_plan(Place, T, Cost, Shape, Subgoals)
    ;   introduction(Place, T, Cost, Shape, Subgoals)
    ;   elimination(Place, T, Cost, Shape, Subgoals)
    ;   T \= all(_, _), detour(Place, T, Cost, Shape, Subgoals)
    ).
plan(neutral(Place, Head, State), Cost, Shape, Subgoals) :-
    neutral_plan(Place, Head, State, Cost, Shape, Subgoals).

%! under_parameter(+Place, +Parameter, +Result, -Binder, -Goal) is det.
under_parameter(Place, S, Result, Binder, term(Inner, T)) :-
    Place = place(Setting, W, G, Heads, Spent),
    (   dangling(Result, 0), \+ modular(W, G, S)
    ->  Binder = hyp(S),
        T = Result,
        with_head(Heads, Binder, More),
        Inner = place(Setting, W, G, More, Spent)
    ;   dangling(Result, 0), binds_twin(Place, S)
    ->  Binder = unused,
        T = Result,
        Inner = Place,
        doubt(answers_differ_in_annotations)
    ;   with_variable(Place, S, Binder, Inner), open(Result, Binder, T)
    ).

% No third variable of one type is bound: it would add no proof, and contexts would grow for ever.
binds_twin(place(_, _, _, Heads, _), S) :-
    findall(X, ( listed_head(Heads, path(X)), X = var(bind(_, _, S)) ), [_, _|_]).

%! with_variable(+Spent, +S, -X, -Inner) is semidet.
with_variable(place(Setting, W, G, Heads, Spent), S, X,
        place(Setting, Inner, Extended, More, Spent)) :-
    enter(W, G, S, X, Extended, Inner), context_length(Extended, Length), within(binders, Length),
    with_head(Heads, path(X), More).

%! spending(+Place, -Spent) is semidet.
spending(place(Setting, W, G, Heads, Spent), place(Setting, W, G, Heads, More)) :-
    More is Spent + 1, within(openings, More).

%! with_head(+Heads, +Head, -More) is semidet.
with_head(none, Head, heads(Head, none)).
with_head(heads(First, Rest), Head, Heads) :-
    rank(head, First, Old), rank(head, Head, New),
    (   New == Old
    ->  Heads = heads(First, Rest)
    ;   New > Old
    ->  Heads = heads(Head, heads(First, Rest))
    ;   with_head(Rest, Head, More), Heads = heads(First, More)
    ).

%! listed_head(+Heads, -Head) is nondet.
listed_head(heads(First, Rest), Head) :- ( Head = First ; listed_head(Rest, Head) ).

%! modular(+W, +G, +Type) is semidet.
%  A value of this type is more use with a name: it holds types, or it is an alias.
modular(W, G, S) :-
    extend(G, S, X, _), own(W, X, _, Atom, _),
    (   Atom = typ(_, _, _)
    ;   Atom = single(_)
    ;   may_mention(Atom, X)
    ;   Atom = fld(_, T), \+ may_mention(T, X), modular(W, G, T)
    ).
