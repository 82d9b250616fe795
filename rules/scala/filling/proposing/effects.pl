% A value of a type F[A], where F is abstract, cannot be split. A method that takes it, and a
% function to the goal, opens it instead; and that function's body is a task like any other.
%
% Example: m.flatMap(o)(x => x match { ... }), for an o: F[Option[A]].

:- module(effects, [is_effect/2, sequenced/4]).

%! is_effect(+G, +Type) is semidet.
%  Type applies a constructor that is no class, such as an abstract F.
is_effect(G, T) :- dealiased(G, T, app(F, _)), F \= cls(_, _).

%! sequenced(+Task, +Size, +Splits, -Found) is nondet.
%  Found opens a value in the effect of the goal, by a method that takes it and a function to the
%  goal.
sequenced(Task, Size, Splits, found(E, Uses, Major, Minor, [opens(Opened)|Leaves])) :-
    Task = task{scope: Scope, goal: Goal, spent: Spent, examples: none},
    Scope = scope{context: G, values: Values, level: Level},
    limit(nested_functions, Deepest), Level < Deepest,
    is_effect(G, Goal),
    opener(Scope, Callee, Tools, Shape, slot(X, Formal, _, _), slot(Y, Next, _, _)),
    instantiated_for(G, Shape, Goal, Start), approximated(G, down, Start, Formal, Wanted),
    limit(calls_in_an_opened_value, Limit), Most is min(Size, Limit), between(0, Most, Calls),
    Essential = scope{functions: essential | Scope},
    elimination(Essential, Wanted, Calls, S, Key, Made),
    Made = made(Subject, _), Callee = on(Tool, _, _),
    \+ subexpression(Subject, call(on(Tool, _, _), _, _, _)), Key = key(_, Opened, 0),
    append(Spent, Opened, Used), repeats(Used, 0), append(Used, Tools, Before),
    once(( member(R, Opened), R = resource(_, _, _), \+ member(R, Spent), \+ member(R, Tools) )),
    refined_by_argument(G, Formal, S, Start, Pairs), substituted(Pairs, Next, Function),
    \+ mentions(Function, open), function_parts(G, Function, Arguments, _),
    variables_for(Arguments, Level, Variables, _),
    Rest = task{spent: Before | Task},
    under(Rest, Variables, Goal, Size, Splits, found(Body, Inside, Lost, Inner, Leaves)),
    (   overtakes(Opened, Inside, Values)
    ->  cost(crossed, Crossed)
    ;   Crossed = 0
    ),
    Major is Lost + Crossed,
    Continued = got(Y, Function, key(fun, [], 0), made(fun(Variables, Body), 0)),
    Filled = [got(X, S, Key, Made), Continued],
    completed(G, target(Callee, Shape), Goal, Pairs-Filled, spent(Tools, 0, Inner),
              proposal{key: key(_, First, _), made: made(E, Minor)}),
    append(First, Inside, Uses).

% The effects of a value's parts come in the order of those parts.
overtakes(Opened, Later, Values) :-
    resources_of(Values, Resources), append(Earlier, [R|_], Resources), member(R, Opened),
    member(Q, Earlier), member(Q, Later), are_siblings(R, Q).

opener(Scope, on(use(P), T, Name), Tools, Shape, Subject, Continuation) :-
    Scope = scope{context: G, values: Values},
    member(value(P, T, Tools, Passing), Values), P \== split_here,
    (   Tools == []
    ->  true
    ;   is_tool(G, T, Passing)
    ),
    offered_method(G, all, use(P), T, Name, Shape, 0), Shape = shape(_, _, Result),
    slots(G, Shape, [Subject, Continuation]), Subject = slot(_, Held, plain, other),
    is_effect(G, Held), Continuation = slot(_, Function, plain, function),
    function_parts(G, Function, [_], Result).
