% The shape of an answer: introduce, then split, then call. Each case is solved alone. It should use
% all the data in its scope, but a function need only be used in some case. So a case offers its
% best answer for each set of functions, and the match chooses among them.
%
% A task is task(Env, Goal, Spent, Case). Spent are the resources that the matches around it have
% used, and Case says of the innermost one whether it is `empty(Class)`, `full` or `none`.

:- interned(task/4, found/5, leaf/3).
:- memo(first, options(+, +, +, -, -)).

%! option(+Task, +Size, +Splits, -Found) is nondet.
option(Task, Size, Splits, Found) :- options(Task, Size, Splits, All, _), member(Found, All).

% The branches of an `if` have the same data, and should not both take the first that fits.
branch(Task, Size, Splits, Found) :-
    options(Task, Size, Splits, Best, Next), ( member(Found, Best) ; member(Found, Next) ).

options(Task, Size, Splits, Options, Next) :-
    findall(Score-One, answer(Task, Size, Splits, Score, One), All),
    best_for_each_set(All, Options), runners_up(All, Next).

answer(Task, Size, Splits, Score, Found) :-
    Task = task(env(_, Values, _, _, _), _, Spent, _), resources_of(Values, Resources),
    findall(Own-One, ( leaf(Task, Resources, Size, One), scored(Resources, Spent, One, Own) ),
        Leaves),
    (   member(Score-Found, Leaves)
    ;   \+ member(0-_-_, Leaves),
        (   introduced(Task, Size, Splits, Found)
        ;   Splits > 0, Fewer is Splits - 1,
            ( split(Task, Size, Fewer, Found) ; sequenced(Task, Size, Fewer, Found) )
        ),
        scored(Resources, Spent, Found, Score)
    ).

leaf(Task, Resources, Limit, found(E, Uses, Hard, Soft, [leaf(Task, Size, E)])) :-
    Task = task(Env, Goal, Spent, Case), between(0, Limit, Size),
    term(Env, Goal, Size, _, key(Head, Uses, Own), made(E, Before)),
    append(Spent, Uses, All), repeats(All, Repeats),
    ( Head == recursive -> swaps(Spent, Resources, Swaps) ; swaps(All, Resources, Swaps) ),
    ( stops_short(Env, Uses, E) -> cost(shallow, Shallow) ; Shallow = 0 ),
    ( Case = empty(_), member(resource(_, _, tool), Uses) -> cost(idle_call, Idle) ; Idle = 0 ),
    ( Head = empty(_) -> emptiness(Env, Goal, Case, Resources, Emptied, GaveUp) ; Emptied = 0,
        GaveUp = 0 ),
    cost(repeated, Repeated), cost(swapped, Swapped),
    Hard is Own + Emptied + Shallow + Repeats * Repeated,
    Soft is Before + GaveUp + Idle + Swaps * Swapped.
% A case may answer whether it has found something.
leaf(task(env(G, _, _, _, _), Goal, _, Case), _, _, found(use(lit(C, Truth)), [], 0, Soft, [])) :-
    C = 'scala.Boolean', family_of(G, Goal, C), cost(empty, Soft),
    ( Case = empty(D) -> D \== C, Truth = false ; Case == full, Truth = true ).

% What is done to the first element is most likely meant for the rest too.
stops_short(env(G, _, _, recursion(Method, _, Parts), _), Uses, E) :-
    member(resource(P, _, _), Uses), is_of_own_kind(G, P, Parts),
    \+ ( inner_expression(E, Call), is_recursive_call(Call, Method) ).

% An empty list is a result as good as any; a None for one is giving up.
emptiness(env(G, _, _, _, _), Goal, Case, Resources, Hard, Soft) :-
    (   Case = empty(C)
    ->  Hard = 0, ( is_recursive(C), \+ ( family_of(G, Goal, D), is_recursive(D) )
        -> cost(gave_up, Soft) ; Soft = 0 )
    ;   Resources == [] -> Hard = 0, Soft = 0
    ;   cost(emptied, Hard), Soft = 0
    ).

introduced(Task, Size, Splits, Found) :-
    Task = task(Env, Goal, Spent, Case), Env = env(G, _, _, _, Level), Level < 12,
    (   function_parts(G, Goal, Arguments, Open)
    ->  variables_for(Arguments, Level, Variables, Pairs), substituted(Pairs, Open, Result),
        under(Task, Variables, Result, Size, Splits, found(Body, Uses, Hard, Soft, Leaves)),
        Found = found(fun(Variables, Body), Uses, Hard, Soft, Leaves)
    ;   dealiased(G, Goal, T), class_type(T, C, _),
        (   \+ is_sum(C), maker(G, T, Maker, Shape),
            Shape = shape(Parameters, [args(plain, [arg(_, Field)])], _),
            begun(G, Shape, T, Pairs), substituted(Pairs, Field, Function),
            \+ mentions(Function, open),
            findall(U, member(_-U, Pairs), Types), Inner = task(Env, Function, Spent, Case),
            (   is_effect(G, Function) -> option(Inner, Size, Splits, Held)
            ;   function_parts(G, Function, _, _), introduced(Inner, Size, Splits, Held)
            ),
            Held = found(E, Uses, Hard, Soft, Leaves),
            ( Parameters == [] -> Written = never ; Written = unless_expected ),
            Found = found(call(Maker, Types, [args(plain, [arg(E, Function)])], Written), Uses,
                Hard, Soft, Leaves)
        ;   ( fields_of(G, T, [_, _|_]) -> Spent == [] ; has_nested_part(Env, C) ),
            field_by_field(Task, T, Size, Splits, Found)
        ;   fact(abstract_methods(C), Names), Names = [_|_], \+ ( T = app(_, As), member(A, As),
            wildcard(A, _, _) ),
            definitions(Names, Task, T, Size, Splits, found(Definitions, Uses, Hard, Own, Leaves)),
            cost(split, Price), Soft is Own + Price,
            Found = found(instance(T, Definitions), Uses, Hard, Soft, Leaves)
        )
    ).

% With as many data as the goal has fields, each field may be made of its own. Fields that are all
% functions are like the methods of an instance.
field_by_field(Task, T, Size, Splits,
    found(call(Maker, Types, [args(plain, Given)], never), Uses, Hard, Soft, Leaves)) :-
    Task = task(env(G, Values, _, _, _), _, Spent, _), maker(G, T, Maker, Shape), Maker = new(_),
    Shape = shape(_, [args(plain, Fields)], _), Fields = [_, _|_], begun(G, Shape, T, Pairs),
    findall(U, member(_-U, Pairs), Types),
    resources_of(Values, Resources),
    findall(R, ( member(R, Resources), R = resource(_, _, datum), \+ member(R, Spent) ), Data),
    all_substituted(Pairs, Fields, Wanted), \+ member(open, Types),
    (   Data == []
    ->  \+ ( member(arg(_, S), Wanted), \+ function_parts(G, S, _, _) ),
        findall(Field-none, member(Field, Wanted), Both)
    ;   zipped(Wanted, Data, Both)
    ),
    each_field(Both, Task, Size, Splits, found(Given, Uses, Hard, Own, Leaves)), cost(call, Call),
    Soft is Own + Call.

has_nested_part(env(G, _, _, recursion(_, _, Parts), _), C) :-
    once(( member(P-_, Parts), bounded(G, P, _, T), \+ family_of(G, T, C), holds_class(G, T, C) )).

each_field([], _, _, _, found([], [], 0, 0, [])).
each_field([arg(_, Goal)-Own|Fields], Task, Size, Splits, Found) :-
    Task = task(env(G, Values, Functions, Recursion, Level), _, _, Case),
    findall(V, ( member(V, Values), V = value(_, _, Rs, _),
        \+ ( member(R, Rs), R = resource(_, _, datum), R \== Own ) ), Kept),
    option(task(env(G, Kept, Functions, Recursion, Level), Goal, [], Case), Size, Splits,
        found(E, Uses, Hard, Soft, Leaves)),
    each_field(Fields, Task, Size, Splits, Others),
    together(found(arg(E, Goal), Uses, Hard, Soft, Leaves), Others, Found).

under(task(Env, _, Spent, Case), Variables, Goal, Size, Splits,
    found(E, Uses, Hard, Soft, Leaves)) :-
    cost(unused_parameter, Weight), bound_in(Env, Variables, Weight, Inner, Own),
    option(task(Inner, Goal, Spent, Case), Size, Splits, found(E, Uses, Before, Soft, Leaves)),
    unused(Own, Uses, Lost), Hard is Before + Lost.

definitions([], _, _, _, _, found([], [], 0, 0, [])).
definitions([Name|Names], Task, T, Size, Splits, Found) :-
    Task = task(env(G, _, _, _, Level), _, _, _), once(selected(G, T, Name, Shape)),
    opened_shape(Shape, Level, Pairs, Result),
    findall(X, ( member(Y-X, Pairs), Y \== none, X = witness(_, _, _) ), Variables),
    under(Task, Variables, Result, Size, Splits, found(Body, Uses, Hard, Soft, Leaves)),
    definitions(Names, Task, T, Size, Splits, Others),
    together(found(defining(Name, Shape, Pairs, Body), Uses, Hard, Soft, Leaves), Others, Found).

together(found(First, U1, H1, S1, L1), found(Others, U2, H2, S2, L2),
    found([First|Others], Uses, Hard, Soft, Leaves)) :-
    append(U1, U2, Uses), Hard is H1 + H2, Soft is S1 + S2, append(L1, L2, Leaves).

split(Task, Size, Splits, found(cases(E, S, Arms), Uses, Hard, Soft, Leaves)) :-
    Task = task(env(G, _, _, _, Level), _, _, _), scrutinee(Task, Size, E, S, Own, Price),
    arms_of(G, S, Level, Patterns),
    ( Patterns = [P-Inner] -> ( Inner \== G ; P \== S ; E \= use(_), fields_of(G, S, [_, _|_]) )
        ; true ),
    arms(Patterns, Task, E, S, Own, Size, Splits, found(Arms, Inside, Hard, Before, Leaves)),
    \+ ( Arms = [arm(_, _, Same), arm(_, _, Same)] ),
    append(Own, Inside, Uses), cost(split, Split), Soft is Before + Price + Split.

% Values are split in their order, and a part of one that is of its own kind is left to recursion.
scrutinee(task(env(G, Values, _, Recursion, _), _, Spent, _), _, use(P), S, Uses, 0) :-
    append(_, [value(P, S, Uses, _)|Later], Values), Uses = [R|_], \+ ( R = resource(P, _, _),
        member(R, Spent) ),
    is_stable(G, P), \+ member(value(split_here, _, _, _), Later),
    \+ ( Recursion = recursion(_, _, Parts), is_of_own_kind(G, P, Parts) ).
scrutinee(task(Env, _, Spent, _), Limit, E, S, Uses, Soft) :-
    Most is min(Limit, 3), between(1, Most, Size), Env = env(G, Values, _, Recursion, Level),
    taken_apart(env(G, Values, only_own, Recursion, Level), open, Size, S, key(_, Uses, 0),
        made(E, Soft)),
    is_worth_splitting(G, S), append(Spent, Uses, All), repeats(All, 0),
    once(( member(R, Uses), R = resource(_, _, _), \+ member(R, Spent) )),
    \+ ( inner_expression(E, Inner), ( Inner = fun(_, _) ; Inner = call(new(_), _, _, _) ) ).

is_of_own_kind(G, P, Parts) :-
    member(P-Whole, Parts), bounded(G, Whole, _, W), own_part(W, Own), family_of(G, Own, C),
    is_recursive(C),
    bounded(G, P, _, S), family_of(G, S, C).

is_worth_splitting(G, S) :-
    dealiased(G, S, T),
    ( T = or(_, _) -> true ; class_type(T, C, _), ( C == 'scala.Boolean' ; is_sum(C),
        \+ is_recursive(C) ; fields_of(G, T, [_, _|_]) ) ).

arms(Patterns, Task, E, S, Own, Size, Splits, Found) :-
    arm_options(Patterns, Task, E, S, Own, Size, Splits, Options), member(Found, Options).

arm_options([], _, _, _, _, _, _, [found([], [], 0, 0, [])]).
arm_options([P-Inner|Patterns], Task, E, S, Own, Size, Splits, Options) :-
    findall(One, one_arm(P, Inner, Task, E, S, Own, Size, Splits, One), Firsts), Firsts \== [],
    arm_options(Patterns, Task, E, S, Own, Size, Splits, Rests),
    Task = task(env(_, Values, _, _, _), _, Spent, _), resources_of(Values, Resources),
    append(Own, Spent, All),
    findall(Loss-Soft-Found, (
        member(First, Firsts), member(Rest, Rests), together(First, Rest, Found),
        scored(Resources, All, Found, Loss-Before), Found = found(_, Uses, _, _, _),
        (   P = lit(_, true)
        ->  \+ Found = found([arm(_, _, Same), arm(_, _, Same)], _, _, _, _),
            swaps(Uses, Resources, Swaps)
        ;   Swaps = 0
        ),
        Soft is Before + Swaps
    ), Joined),
    (   P = lit(_, false) -> findall(Found, member(_-Found, Joined), Options)
    ;   best_for_each_set(Joined, Options)
    ).

one_arm(P, G, task(env(_, Values, Functions, Recursion, Level), Goal, Spent, Case), E, S, Own, Size,
    Splits, found(arm(X, Goal, Body), Uses, Hard, Soft, Leaves)) :-
    X = witness(Level, 0, P), Next is Level + 1, pattern_values(G, X, P, S, New),
    resources_of(New, Resources),
    ( P = lit(_, false), has_two_places(G, Goal) -> Tested = [] ; Tested = Own ),
    values_in_case(E, P, Tested, Values, New, Inside),
    ( E = use(Path) -> findall(Q, ( member(value(Q, _, _, _), New), Q \== X ), Fields),
        with_parts(Recursion, Path, Fields, Smaller) ; Smaller = Recursion ),
    ( P = lit(_, true) -> Before = Spent, Kind = Case ; append(Spent, Tested, Before),
        kind_of_case(G, S, New, Case, Kind) ),
    (   ( E = use(Subject) -> root_of(Subject, witness(_, _, _)), Subject = dot(_, _) ; true ),
        passes_failure_on(G, S, P, Goal),
        option(task(env(G, New, none, none, Next), Goal, [], Kind), 1, 0,
            found(Body, Uses, Inner, Softer, _))
    ->  Leaves = []
    ;   Task = task(env(G, Inside, Functions, Smaller, Next), Goal, Before, Kind),
        ( P = lit(_, _) -> branch(Task, Size, Splits, Found) ; option(Task, Size, Splits, Found) ),
        Found = found(Body, Uses, Inner, Softer, Leaves)
    ),
    unused(Resources, Uses, Lost), Hard is Inner + Lost,
    resources_of(Inside, All), append(Before, Uses, Used),
    findall(R, ( member(R, All), R = resource(_, _, datum), \+ is_used(R, Used) ), Left),
    length(Left, Count), cost(left_in_a_case, Price), ( Leaves == [] -> Soft = Softer
        ; Soft is Softer + Count * Price ).

pattern_values(G, X, P, S, Values) :-
    (   \+ dealiased(G, S, or(_, _)), family_of(G, P, C), fact(fields(C), Names), Names \== none
    ->  findall(Value, (
            member(Name, Names), weight_of_field(G, dot(X, Name), S, Weight),
            values_of(G, dot(X, Name), Weight, plain, 1, Own), member(Value, Own)
        ), Values)
    ;   ( is_path(P) ; family_of(G, P, C), has_flag(C, module) ) -> Values = []
    ;   cost(unused_part, Weight), values_of(G, X, Weight, plain, Values)
    ).

weight_of_field(G, Field, Whole, Weight) :-
    (   bounded(G, Field, _, T), family_of(G, T, C), family_of(G, Whole, C)
    ->  cost(unused_rest, Weight)
    ;   cost(unused_part, Weight)
    ).

% The fields take the place of the value that was split. What failed a test is not used again.
values_in_case(E, P, Own, Values, New, Inside) :-
    (   E = use(Path), append(Earlier, [value(Path, _, _, _)|Later], Values)
    ->  findall(V, ( member(V, Earlier), V = value(Q, _, _, _), Q \== split_here,
        \+ is_within(Path, Q) ), Kept),
        append(Kept, [value(split_here, gap(none), [], plain)|New], Front),
        append(Front, Later, Inside)
    ;   P = lit(_, false)
    ->  findall(V, ( member(V, Values), V = value(_, _, Rs, _),
        \+ ( member(R, Rs), R = resource(_, _, datum), member(R, Own) ) ), Inside)
    ;   append(Earlier, [V|Later], Values), V = value(_, _, Rs, _), member(R, Rs), member(R, Own),
        \+ ( member(value(_, _, Others, _), Later), member(Q, Others), Q = resource(_, _, datum),
            member(Q, Own) )
    ->  append(Earlier, [V|New], Front), append(Front, Later, Inside)
    ;   append(Values, New, Inside)
    ).

% A goal such as a pair of lists has a place for what fails a test too.
has_two_places(G, Goal) :- dealiased(G, Goal, app(_, [T, T])), fields_of(G, Goal, [_, _]).

kind_of_case(G, S, New, Outer, Kind) :-
    (   \+ ( family_of(G, S, C), ( is_sum(C) ; C == 'scala.Boolean' ) ) -> Kind = Outer
    ;   New == [], family_of(G, S, C) -> Kind = empty(C)
    ;   Kind = full
    ).

% Where a call has failed, and the goal can fail in the same way, it does.
passes_failure_on(G, S, P, Goal) :-
    dealiased(G, S, app(F, As)), dealiased(G, Goal, app(F, _)), F = cls(_, C), is_sum(C),
    \+ is_recursive(C),
    append(_, [Last], As),
    (   P = app(Child, _)
    ->  signature(G, new(Child), shape(_, Lists, Own)), base_type(G, Own, C, app(_, Bs)),
        append(_, [Passed], Bs),
        \+ ( member(args(_, Fields), Lists), member(arg(_, T), Fields), mentions(T, Passed) )
    ;   \+ mentions(P, Last)
    ).
