% Fills a hole, with ever more calls and splits.
%
% Example: For `def first[A, B](p: (A, B)): A`, the first level has p._1.

:- module(holes, [fill/7, certain/3, goal_of/3]).
:- entry(fill(+, +, +, +, +, +, -)).
:- entry(certain(+, +, -)).
:- entry(goal_of(+, +, -)).

%! fill(+G, +Goal, +Known, +Calls, +Recursion, +Levels, -Round) is nondet.
%  Searches one stage, and gives the best answers of each level as round(Task, Answers).
%  Known has known(Path, Role, Passing). Calls is a list of paths, a smaller choice that
%  strategy.json explains, library(Site, Receivers, Paths), or evaluable(Paths, Stated) for the
%  examples that requiring/passing.pl describes. A level is level(Size, Splits, Features). An answer
%  is answer(Cost, Broken, Found), with the criteria that it breaks.
fill(G, Goal, Known, Calls, Around, Levels, round(Task, Answers)) :-
    findall(Value,
            (   member(known(P, Source, Passing), Known), role_of(G, Goal, P, Source, Role),
                values_of(G, P, Role, Passing, Parts), member(Value, Parts),
                Value = value(_, T, _, _),
                \+ has_gap(T), T \== nothing, T \= cls(none, 'scala.Null')
            ),
            Values),
    with_fields(G, Values, Around, Recursion), findall(T, member(value(_, T, _, _), Values), Types),
    next_level([Goal|Types], Level), measure_all([Goal|Types], Depth, _), Deepest is Depth + 1,
    (   Calls = [_|_]
    ->  Functions = functions(Calls, Deepest)
    ;   Calls = library(Site, Receivers, InScope)
    ->  Functions = library(Site, Receivers, functions(InScope, Deepest))
    ;   Functions = Calls
    ),
    Whole = task(scope(G, Values, Functions, Recursion, Level, none), Goal, [], none, none),
    once(( Calls = evaluable(_, Stated) ; Stated = none )),
    member(level(Size, Splits, Features), Levels),
    task_of_a_level(Whole, Size, Splits, Features, Task),
    findall(Cost-(Loss-Found),
            (   answer(Task, Size, Splits, Score, Found), Found = found(E, _, _, _, _),
                shrinks_one_parameter(G, E, Recursion),
                score_of_the_whole(Stated, E, Score, Loss-Minor), Cost is Loss + Minor
            ),
            All),
    sorted_by_cost(All, Sorted), limit(answers_of_a_level, Most),
    first_passing(Sorted, Most, Task, Stated, Answers), note_the_cheapest(Answers).

task_of_a_level(Whole, Size, Splits, Features, Task) :-
    (   Whole = task{scope: scope{functions: evaluable(_, _)}}
    ->  task_of_examples(Whole, Size, Splits, Features, Task)
    ;   Task = Whole
    ).

first_passing([], _, _, _, []).
first_passing([Cost-(Loss-Found)|Later], Most, Task, Stated, Answers) :-
    (   Most == 0
    ->  Answers = []
    ;   Found = found(E, _, _, _, _), passes(Task, Stated, E)
    ->  Fewer is Most - 1, first_passing(Later, Fewer, Task, Stated, Rest), broken(Loss, Broken),
        Answers = [answer(Cost, Broken, Found)|Rest]
    ;   first_passing(Later, Most, Task, Stated, Answers)
    ).

role_of(G, Goal, P, parameter, Role) :-
    (   bounded(G, P, _, Goal), \+ ( class_of_type(G, Goal, C), ( \+ is_sum(C) ; is_recursive(C) ) )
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
