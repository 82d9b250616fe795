% The place where a term is sought.
%
% A parameter that holds no types, and that no type mentions, is a hypothesis, hyp(Type). It stays
% out of the context and `heads` keeps it once, in a fixed order, so that equal sets of hypotheses
% make equal goals. Other variables are heads as path(Variable). `spent` counts the type arguments
% and opened modules on the way here, which could go on for ever.
%
% Example: S -> S -> T and S -> T lead to one goal: T, with the hypothesis S.

:- module(places, [
    first_goal/5, plan/4, under_parameter/5, with_variable/4, count_opening/2, with_head/3,
    listed_head/2, modular/3
]).
:- interned(place/5, setting/3, term/2, neutral/3, path/1, hyp/1, value/1, heads/2).
:- record(place(setting, world, context, heads, spent)).
:- record(setting(root, loops, hidden)).
:- record(plan(cost, shape, subgoals)).
:- memo(first, modular(+, +, +)).
:- memo(function, with_head(+, +, -)).

%! first_goal(+Mode, +G, +Type, +Options, -Goal) is semidet.
%  Goal asks for a term of Type in G. Options is Loops-Hidden, where Hidden lists the variables that
%  an answer may not use.
first_goal(Mode, G, T, Loops-Hidden, term(Place, T)) :-
    world(Mode, G, W), Setting = setting{root: W, loops: Loops, hidden: Hidden},
    Place = place{setting: Setting, world: W, context: G, heads: none, spent: 0}.

%! plan(+Goal, -Cost, -Shape, -Subgoals) is nondet.
%  One way to meet Goal: Shape, with a term for each subgoal in its slots.
plan(term(Place, T), Cost, Shape, Subgoals) :-
    (   variable_plan(Place, T, Cost, Shape, Subgoals)
    ;   introduction(Place, T, Cost, Shape, Subgoals)
    ;   elimination(Place, T, Cost, Shape, Subgoals)
    ;   T \= all(_, _), detour(Place, T, Cost, Shape, Subgoals)
    ).
plan(neutral(Place, Head, State), Cost, Shape, Subgoals) :-
    neutral_plan(Place, Head, State, Cost, Shape, Subgoals).

%! under_parameter(+Place, +Parameter, +Result, -Binder, -Goal) is det.
%  Goal asks for the body of a function. Binder is a hypothesis, a variable or `unused`.
under_parameter(Place, S, Result, Binder, term(Inner, T)) :-
    Place = place{world: W, context: G, heads: Heads},
    (   dangling(Result, 0), \+ modular(W, G, S)
    ->  Binder = hyp(S),
        T = Result,
        with_head(Heads, Binder, More),
        Inner = place{heads: More | Place}
    ;   dangling(Result, 0), binds_two_of(Place, S)
    ->  Binder = unused,
        T = Result,
        Inner = Place,
        doubt(answers_differ_in_annotations)
    ;   with_variable(Place, S, Binder, Inner), open(Result, Binder, T)
    ).

% No third variable of one type is bound: it would add no proof, and contexts would grow for ever.
binds_two_of(place{heads: Heads}, S) :-
    findall(X, ( listed_head(Heads, path(X)), X = var(bind(_, _, S)) ), [_, _|_]).

%! with_variable(+Place, +Type, -Variable, -Inside) is semidet.
%  Inside is Place with a new Variable of Type as a head, if the level allows one more.
with_variable(Place, S, X, Inside) :-
    Place = place{world: W, context: G, heads: Heads},
    enter(W, G, S, X, Extended, Inner), context_length(Extended, Length), within(binders, Length),
    with_head(Heads, path(X), More),
    Inside = place{world: Inner, context: Extended, heads: More | Place}.

%! count_opening(+Place, -After) is semidet.
%  Counts one more type argument or opened module, if the level allows it.
count_opening(Place, After) :-
    Place = place{spent: Spent}, More is Spent + 1, within(openings, More),
    After = place{spent: More | Place}.

%! with_head(+Heads, +Head, -More) is semidet.
%  More is the ordered set Heads with Head in it.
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
%  Head is in the set Heads.
listed_head(heads(First, Rest), Head) :- ( Head = First ; listed_head(Rest, Head) ).

%! modular(+W, +G, +Type) is semidet.
%  A value of this type is more use with a name: it holds types, or it is an alias.
modular(W, G, S) :-
    extend(G, S, X, _), declared_fact(W, X, _, Atom, _),
    (   Atom = typ(_, _, _)
    ;   Atom = single(_)
    ;   may_mention(Atom, X)
    ;   Atom = fld(_, T), \+ may_mention(T, X), modular(W, G, T)
    ).
