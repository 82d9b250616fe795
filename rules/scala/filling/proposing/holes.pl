% Fills a hole, with ever more calls and splits.
%
% Example: For `def first[A, B](p: (A, B)): A`, the first level has p._1.

:- module(holes, [fill/7, certain/3, goal_of/3]).
:- entry(fill(+, +, +, +, +, +, -)).
:- entry(certain(+, +, -)).
:- entry(goal_of(+, +, -)).

%! fill(+G, +Goal, +Known, +Functions, +Recursion, +Levels, -Round) is nondet.
%  Searches one stage, and gives the best answers of each level as round(Task, Answers).
%  Known has known(Path, Role, Passing). Functions is a list of paths, a smaller choice that
%  strategy.json explains, or library(Site, Receivers, Paths). An answer is
%  answer(Cost, Broken, Found), with the criteria that it breaks.
fill(G, Goal, Known, Paths, Around, Levels, round(Task, Answers)) :-
    findall(Value,
            (   member(known(P, Source, Passing), Known), role_of(G, Goal, P, Source, Role),
                values_of(G, P, Role, Passing, Parts), member(Value, Parts),
                Value = value(_, T, _, _),
                \+ has_gap(T), T \== nothing, T \= cls(none, 'scala.Null')
            ),
            Values),
    with_fields(G, Values, Around, Recursion), findall(T, member(value(_, T, _, _), Values), Types),
    next_level([Goal|Types], Level), measure_all([Goal|Types], Depth, _), Deepest is Depth + 1,
    (   Paths = [_|_]
    ->  Functions = functions(Paths, Deepest)
    ;   Paths = library(Site, Receivers, InScope)
    ->  Functions = library(Site, Receivers, functions(InScope, Deepest))
    ;   Functions = Paths
    ),
    Task = task(scope(G, Values, Functions, Recursion, Level, none), Goal, [], none, none),
    member(Size-Splits, Levels),
    findall(answer(Loss, Soft, Found),
            (   answer(Task, Size, Splits, Loss-Soft, Found), Found = found(E, _, _, _, _),
                shrinks_one_parameter(G, E, Recursion)
            ),
            All),
    limit(answers_of_a_level, Most), cheapest(All, Most, Best),
    findall(answer(Cost, Broken, Found),
            ( member(answer(Loss, Soft, Found), Best), Cost is Loss + Soft, broken(Loss, Broken) ),
            Answers).

role_of(G, Goal, P, parameter, Role) :-
    (   bounded(G, P, _, Goal), \+ ( family_of(G, Goal, C), ( \+ is_sum(C) ; is_recursive(C) ) )
    ->  Role = default
    ;   P = this(C), is_only_an_object(G, C)
    ->  Role = ambient
    ;   Role = parameter
    ).
role_of(_, _, _, pattern, part).
role_of(_, _, _, ambient, ambient).

% A sealed class that one object extends holds that object's methods, and no data.
is_only_an_object(G, C) :-
    is_sum(C), findall(Leaf, leaf_of(G, cls(none, C), C, Leaf), All), distinct(All, [cls(_, D)]),
    has_flag(D, module).

cheapest(Answers, Count, Chosen) :-
    (   Count > 0, findall(Loss-Soft-answer(Loss, Soft, F), member(answer(Loss, Soft, F), Answers),
            Scored),
        best_of(Scored, _-Best)
    ->  findall(A, ( member(A, Answers), A \== Best ), Others), Fewer is Count - 1,
        cheapest(Others, Fewer, Rest), Chosen = [Best|Rest]
    ;   Chosen = []
    ).

%! certain(+Task, +Found, -Verdict) is det.
%  Verdict is `sure` if the type has fixed the answer, and else `guess`.
certain(Task, Found, Verdict) :-
    (   is_sure(Task, Found)
    ->  Verdict = sure
    ;   Verdict = guess
    ).

%! goal_of(+G, +Written, -Goal) is det.
%  The type that code around a hole implies is worked out; an alias that was written stays.
goal_of(G, Written, Goal) :-
    (   ( Written = part(_, _, _) ; Written = expected(_, _, _, _) ), alias(G, Written, T)
    ->  goal_of(G, T, Goal)
    ;   one_argument_of(Written, Goal)
    ).
