% Splits a value into its cases, and solves each alone. A case should use all the data in its scope,
% but a function need only be used in some case. So a case offers its best answer for each set of
% functions, and the match chooses among them.
%
% Example: An Option[A] is split into None, and Some(value) with that value in scope.

:- module(matches, [split/4, is_of_own_kind/3]).
% `uses` are the resources that the expression takes. With examples, `column` has its value in each
% row, and `settled` the cases whose answers are known.
:- record(scrutinee(expression, type, uses, column, settled)).

%! split(+Task, +Size, +Splits, -Found) is nondet.
%  Found is a match on some value, with an answer for each of its cases.
split(Task, Size, Splits, found(cases(E, S, Arms), Uses, Major, Minor, Leaves)) :-
    Task = task{scope: scope{context: G, level: Level}}, scrutinee(Task, Size, Scrutinee, Price),
    Scrutinee = scrutinee{expression: E, type: S, uses: Taken}, arms_of(G, S, Level, Declared),
    in_order_of_search(Task, S, Declared, Patterns),
    \+ (   class_of_type(G, S, Sum), is_sum(Sum), member(Case-_, Patterns), class_type(Case, C, _),
           fact(may_name(C), no)
       ),
    (   Patterns = [P-Inner]
    ->  ( Inner \== G ; P \== S ; E \= use(_), fields_of(G, S, [_, _|_]) )
    ;   true
    ),
    arms(Patterns, Task, Scrutinee, Size, Splits, Options),
    member(found(Arms, Inside, Major, Before, Leaves), Options),
    \+ ( Arms = [arm(_, _, Same), arm(_, _, Same)] ), append(Taken, Inside, Uses),
    cost(split, Split), Minor is Before + Price + Split.

% Values are split in their order, and a part of one that is of its own kind is left to recursion.
scrutinee(Task, _, scrutinee(use(P), S, Uses, none, []), 0) :-
    Task = task{scope: scope{context: G, values: Values, recursion: Recursion}, spent: Spent},
    append(_, [value(P, S, Uses, _)|Later], Values), Uses = [R|_],
    \+ ( R = resource(P, _, _), member(R, Spent) ),
    is_stable(G, P), \+ member(value(split_here, _, _, _), Later),
    \+ ( Recursion = recursion(_, _, Parts), is_of_own_kind(G, P, Parts) ),
    \+ ( Recursion \== none, is_rest_of_its_node(G, P, S) ).
scrutinee(Task, Limit, scrutinee(E, S, Uses, none, []), Minor) :-
    Task = task{scope: Scope, spent: Spent, examples: none},
    limit(calls_in_a_scrutinee, Calls), Most is min(Limit, Calls), between(1, Most, Size),
    Scope = scope{context: G}, Essential = scope{functions: essential | Scope},
    elimination(Essential, open, Size, S, key(_, Uses, 0), made(E, Minor)),
    is_worth_splitting(G, S), append(Spent, Uses, All), repeats(All, 0),
    once(( member(R, Uses), R = resource(_, _, _), \+ member(R, Spent) )),
    \+ ( subexpression(E, Inner), ( Inner = fun(_, _) ; Inner = call(new(_), _, _, _) ) ).
scrutinee(Task, _, Scrutinee, Price) :- scrutinee_in_rows(Task, Scrutinee, Price).

%! is_of_own_kind(+G, +Path, +Parts) is semidet.
%  Path is a part of a parameter, and has the same recursive class as that parameter.
is_of_own_kind(G, P, Parts) :-
    member(P-Whole, Parts), bounded(G, Whole, _, W), narrowed_class(W, Class),
    class_of_type(G, Class, C), is_recursive(C), bounded(G, P, _, S), class_of_type(G, S, C).

is_rest_of_its_node(G, dot(witness(_, 0, Node), _), S) :-
    Node = app(_, As), dealiased(G, S, app(cls(_, C), As)), is_recursive(C), derives(G, Node, C).

is_worth_splitting(G, S) :-
    dealiased(G, S, T),
    (   T = or(_, _)
    ->  true
    ;   class_type(T, C, _),
        ( C == 'scala.Boolean' ; is_sum(C), \+ is_recursive(C) ; fields_of(G, T, [_, _|_]) )
    ).

arms([], _, _, _, _, [found([], [], 0, 0, [])]).
arms([P-Inner|Patterns], Task, Scrutinee, Size, Splits, Options) :-
    findall(Arm, arm(P-Inner, Task, Scrutinee, Size, Splits, Arm), Firsts), Firsts = [Best|_],
    with_a_settled_case(Task, Best, Scrutinee, Next),
    arms(Patterns, Task, Next, Size, Splits, Rests),
    Task = task{scope: scope{values: Values}, spent: Spent}, resources_of(Values, Resources),
    Scrutinee = scrutinee{uses: Taken}, append(Taken, Spent, All),
    limit(combined_arms, Most),
    findall(Loss-Minor-Found,
            (   combination([Firsts, Rests], Most, [First, Rest]), together(First, Rest, Found),
                scored(Resources, All, Found, Loss-Before), Found = found(_, Uses, _, _, _),
                (   P = lit(_, true)
                ->  \+ are_alike(First, Rest), swaps(Uses, Resources, Swaps)
                ;   Swaps = 0
                ),
                cost(swapped, Swapped), Minor is Before + Swaps * Swapped
            ),
            Joined),
    (   P = lit(_, false)
    ->  findall(Found, member(_-Found, Joined), Options)
    ;   worth_keeping(Task, Joined, Options)
    ).

% Two branches that ask of the same data leave the test between them idle.
are_alike(found(arm(_, Goal, Then), Uses, _, _, _), found([arm(_, _, Else)], Others, _, _, _)) :-
    (   Then == Else
    ->  true
    ;   Goal = cls(_, 'scala.Boolean'), Uses \== [], same_set(Uses, Others)
    ).

arm(P-G, Task, Scrutinee, Size, Splits, found(arm(X, Goal, Body), Uses, Major, Minor, Leaves)) :-
    task_of_a_case(Task, Scrutinee, P-G, X, New, Case), resources_of(New, Resources),
    Case = task{scope: scope{values: Inside}, goal: Goal, spent: Before},
    Scrutinee = scrutinee{type: S},
    (   failure_passed_on(Case, Scrutinee, P, New, found(Body, Uses, Inner, MinorInside, _))
    ->  Leaves = []
    ;   P = lit(_, _)
    ->  branch(Case, Size, Splits, found(Body, Uses, Inner, MinorInside, Leaves))
    ;   option(Case, Size, Splits, found(Body, Uses, Inner, MinorInside, Leaves))
    ),
    % A failure may give way to a default, as in `orElse`.
    (   Resources = [_], Uses = [Default], is_default(Default), Body = use(_),
        passes_failure_on(G, S, P, Goal)
    ->  Lost = 0, cost(gave_up, Replaced)
    ;   unused(Resources, Uses, Lost), Replaced = 0
    ),
    (   Leaves == []
    ->  LeftOut = 0, Idle = 0
    ;   left_over(G, Inside, Before, Uses, Goal, LeftOut, Idle)
    ),
    Major is Inner + Lost + LeftOut, Minor is MinorInside + Replaced + Idle.

% X is the variable of the pattern P, and New are the values that it brings into scope.
task_of_a_case(Task, Scrutinee, P-G, X, New, Case) :-
    Scrutinee = scrutinee{expression: E, type: S, uses: Taken},
    Task = task{scope: Scope, goal: Goal, spent: Spent, case: Outer},
    Scope = scope{values: Values, recursion: Recursion, level: Level},
    (   E = use(_)
    ->  X = witness(Level, 0, P)
    ;   X = witness(Level, 1, P)
    ),
    Next is Level + 1, pattern_values(G, X, Scrutinee, Goal, Values, New),
    (   P = lit(_, false), ( has_two_places(G, Goal) ; compares(G, Taken, Goal) )
    ->  Tested = []
    ;   Tested = Taken
    ),
    values_in_case(Scrutinee, P, Tested, Values, New, Inside),
    (   E = use(Path)
    ->  findall(Q, ( member(value(Q, _, _, _), New), Q \== X ), Fields),
        with_parts(Recursion, Path, Fields, Smaller)
    ;   Smaller = Recursion
    ),
    (   P = lit(C, true), \+ class_of_type(G, Goal, C)
    ->  Before = Spent
    ;   append(Spent, Tested, Before)
    ),
    (   P = lit(_, true)
    ->  Kind = Outer
    ;   kind_of_case(G, S, New, Outer, Kind)
    ),
    Inner = scope{context: G, values: Inside, recursion: Smaller, level: Next | Scope},
    (   Task = task{examples: none}
    ->  Case = task{scope: Inner, spent: Before, case: Kind | Task}
    ;   rows_of_a_case(Task, Scrutinee, X, Inner, Case)
    ).

% Where a call or a field has failed, and the goal can fail in the same way, it does.
failure_passed_on(Case, scrutinee{expression: E, type: S}, P, New, Found) :-
    Case = task{scope: Scope, goal: Goal, examples: none}, Scope = scope{context: G},
    (   E = use(Subject)
    ->  root_of(Subject, witness(_, _, _)), Subject = dot(_, _)
    ;   true
    ),
    passes_failure_on(G, S, P, Goal), mark_of(P, Mark),
    OfThePattern = scope{values: [Mark|New], functions: none, recursion: none | Scope},
    Failure = task{scope: OfThePattern, spent: [] | Case},
    option(Failure, 1, 0, Found).

% What it costs that a case leaves some of the data in its scope unused.
% A case that gives up does so once.
left_over(G, Values, Spent, Uses, Goal, Major, Minor) :-
    resources_of(Values, All), append(Spent, Uses, Used),
    findall(R,
            ( member(R, All), R = resource(_, _, datum), \+ is_used(R, Used), \+ is_default(R) ),
            Left),
    (   Uses \== [], leaves_a_collection(G, Left, Goal)
    ->  cost(misshapen, Major)
    ;   Major = 0
    ),
    length(Left, Count), cost(left_in_a_case, Price),
    (   Uses == []
    ->  Minor is min(Count, 1) * Price
    ;   Minor is Count * Price
    ).

% The fields of a value are resources only if that value is one.
pattern_values(G, X, scrutinee{type: S, uses: Taken}, Goal, Around, Values) :-
    X = witness(_, _, P),
    (   \+ dealiased(G, S, or(_, _)), class_of_type(G, P, C), fact(fields(C), Names), Names \== none
    ->  findall(Value,
                (   member(Name, Names),
                    (   Taken == []
                    ->  Role = ambient
                    ;   role_of_field(G, dot(X, Name), S, Goal, Around, Role)
                    ),
                    limit(fields_below_a_variable, Depth), Below is Depth - 1,
                    values_of(G, dot(X, Name), Role, plain, Below, Parts), member(Value, Parts)
                ),
                Values)
    ;   ( is_path(P) ; class_of_type(G, P, C), has_flag(C, module) )
    ->  Values = []
    ;   values_of(G, X, part, plain, Values)
    ).

role_of_field(G, Field, Whole, Goal, Values, Role) :-
    bounded(G, Field, _, T),
    (   class_of_type(G, T, C), class_of_type(G, Whole, C)
    ->  Role = rest
    ;   T = ref(_), bounded(G, T, _, any), \+ has_room_for(G, Goal, T),
        \+ (   member(value(_, U, _, _), Values), \+ ( class_of_type(G, U, D), is_sum(D) ),
               has_room_for(G, U, T)
           )
    ->  Role = spare
    ;   Role = part
    ).

has_room_for(G, U, T) :-
    (   mentions(U, T)
    ->  true
    ;   U = ref(_)
    ->  quietly(sub(G, T, U, _))
    ;   node(U, _, Parts), member(Part, Parts), has_room_for(G, Part, T)
    ).

% The fields take the place of the value that was split. What failed a test is not used again.
values_in_case(scrutinee{expression: E, uses: Uses}, P, Taken, Values, New, Inside) :-
    (   Uses == []
    ->  with_matched(E, Values, New, Inside)
    ;   E = use(Path), append(Earlier, [value(Path, _, _, _)|Later], Values)
    ->  findall(V, ( member(V, Earlier), V = value(Q, _, _, _), Q \== split_here,
        \+ is_within(Path, Q) ), Kept),
        mark_of(P, Mark), append(Kept, [Mark|New], Front),
        append(Front, Later, Inside)
    ;   P = lit(_, false)
    ->  findall(V, ( member(V, Values), V = value(_, _, Rs, _),
        \+ ( member(R, Rs), R = resource(_, _, datum), member(R, Taken) ) ), Inside)
    ;   append(Earlier, [V|Later], Values), V = value(_, _, Rs, _), member(R, Rs), feeds(R, Taken),
        \+ ( member(value(_, _, Others, _), Later), member(Q, Others), Q = resource(_, _, datum),
            feeds(Q, Taken) )
    ->  append(Earlier, [V|New], Front), append(Front, Later, Inside)
    ;   append(Values, New, Inside)
    ).

% It stands among the values, where the one that was split stood.
mark_of(Pattern, value(split_here, gap(Pattern), [], plain)).

% What is made from one part of a call's result comes after all of that result.
feeds(R, Uses) :-
    (   member(R, Uses)
    ->  true
    ;   R = resource(P, _, _), root_of(P, witness(_, 1, _)), member(Q, Uses), are_siblings(R, Q)
    ).

% A goal such as a pair of lists has a place for what fails a test too.
has_two_places(G, Goal) :- dealiased(G, Goal, app(_, [T, T])), fields_of(G, Goal, [_, _]).

% Neither of two things that are compared has failed.
compares(G, Uses, Goal) :-
    \+ class_of_type(G, Goal, 'scala.Boolean'),
    findall(T, ( member(resource(P, _, datum), Uses), bounded(G, P, _, T) ), [Same, Same]).

kind_of_case(G, S, New, Outer, Kind) :-
    (   \+ ( class_of_type(G, S, C), ( is_sum(C) ; C == 'scala.Boolean' ) )
    ->  Kind = Outer
    ;   New == [], class_of_type(G, S, C)
    ->  Kind = empty(C)
    ;   Kind = full
    ).

% The pattern is a case that holds no result, of the same sum as the goal.
passes_failure_on(G, S, P, Goal) :-
    dealiased(G, S, app(F, As)), dealiased(G, Goal, app(F, _)), F = cls(_, C), is_sum(C),
    \+ is_recursive(C),
    append(_, [Last], As),
    (   P = app(Child, _)
    ->  signature(G, new(Child), shape(_, Lists, Made)), base_type(G, Made, C, app(_, Bs)),
        append(_, [Passed], Bs),
        \+ ( member(args(_, Fields), Lists), member(arg(_, T), Fields), mentions(T, Passed) )
    ;   \+ mentions(P, Last)
    ).
