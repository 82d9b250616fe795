% Fills a hole, with ever more calls and splits.
%
% Example: For `def first[A, B](p: (A, B)): A`, the first level has p._1.

:- entry(fill(+, +, +, +, +, +, -)).
:- entry(certain(+, +, -)).
:- entry(goal_of(+, +, -)).

%! fill(+G, +Goal, +Known, +Functions, +Recursion, +Levels, -Round) is nondet.
%  Functions is a list of paths, `none`, or a smaller choice that strategy.json explains.
%  Known has known(Path, Role, Passing). Each round is round(Task, Answers), and each of those
%  answer(Loss, Soft, Found).
fill(G, Goal, Known, Paths, Around, Levels, round(Task, Answers)) :-
    findall(Value,
            (   member(known(P, Source, Passing), Known), role_of(G, Goal, P, Source, Role),
                values_of(G, P, Role, Passing, Own), member(Value, Own), Value = value(_, T, _, _),
                \+ has_gap(T), T \== nothing, T \= cls(none, 'scala.Null')
            ),
            Values),
    with_fields(G, Values, Around, Recursion), findall(T, member(value(_, T, _, _), Values), Types),
    next_level([Goal|Types], Level), measure_all([Goal|Types], Depth, _), Deepest is Depth + 1,
    (   Paths = [_|_]
    ->  Functions = functions(Paths, Deepest)
    ;   Functions = Paths
    ),
    Task = task(env(G, Values, Functions, Recursion, Level), Goal, [], none),
    member(Size-Splits, Levels),
    findall(answer(Loss, Soft, Found),
            (   answer(Task, Size, Splits, Loss-Soft, Found), Found = found(E, _, _, _, _),
                shrinks_one_parameter(G, E, Recursion)
            ),
            All),
    cheapest(All, 12, Answers).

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
