% The shape of an answer: introduce, then split, then call.
%
% A task has `spent` the resources that the matches around it have used, and its `case` says of the
% innermost one whether it is `empty(Class)`, `full` or `none`. Its `examples` are `none`, or what
% by_examples/rows.pl describes.
%
% An answer is found(Expression, Uses, Major, Minor, Leaves), with the resources that it uses, the
% costs of its flaws, and its parts without a match, which ranking/certainty.pl examines.
%
% Example: For the goal A => B, an answer is a function whose body has the goal B.

:- module(structure, [
    option/4, branch/4, answer/5, leaf/4, under/6, together/3, worth_keeping/3,
    few_abstract_methods/2
]).
:- record(task(scope, goal, spent, case, examples)).
:- interned(task/5, found/5, leaf/3).
:- memo(first, best_answers(+, +, +, -, -)).

%! option(+Task, +Size, +Splits, -Found) is nondet.
%  Found is one of the best answers to Task, with at most Size calls in a case and Splits matches
%  around it.
option(Task, Size, Splits, Found) :- best_answers(Task, Size, Splits, All, _), member(Found, All).

%! branch(+Task, +Size, +Splits, -Found) is nondet.
%  The branches of an `if` have the same data, and should not both take the first that fits.
branch(Task, Size, Splits, Found) :-
    best_answers(Task, Size, Splits, Best, Next), ( member(Found, Best) ; member(Found, Next) ).

best_answers(Task, Size, Splits, Options, Next) :-
    findall(Score-Found, answer(Task, Size, Splits, Score, Found), All),
    worth_keeping(Task, All, Options), runners_up(All, Next).

%! worth_keeping(+Task, +Scored, -Answers) is det.
%  The answers to a part of a task that the whole may need: for its resources, or for its examples.
worth_keeping(Task, Scored, Answers) :-
    (   Task = task{examples: none}
    ->  best_for_each_set(Scored, Answers)
    ;   likeliest(Scored, Answers)
    ).

%! answer(+Task, +Size, +Splits, -Score, -Found) is nondet.
%  Each answer to Task with its score: the leaves, and unless one of them loses nothing and is
%  in no doubt, those that are made of smaller tasks.
answer(Task, Size, Splits, Score, Found) :-
    Task = task{scope: scope{values: Values}, spent: Spent}, resources_of(Values, Resources),
    findall(Rank-Leaf, ( leaf(Task, Resources, Size, Leaf), scored(Resources, Spent, Leaf, Rank) ),
        Leaves),
    (   member(Score-Found, Leaves)
    ;   \+ ( member(Loss-_-_, Leaves), Loss == 0 ), refined(Task, Size, Splits, Found),
        scored(Resources, Spent, Found, Score)
    ).

refined(Task, Size, Splits, Found) :- introduced(Task, Size, Splits, Found).
refined(Task, Size, Splits, Found) :-
    Splits > 0, Fewer is Splits - 1,
    (   split(Task, Size, Fewer, Found)
    ;   sequenced(Task, Size, Fewer, Found)
    ;   by_an_if(Task, Size, Fewer, Found)
    ).
refined(Task, Size, Splits, Found) :- by_items(Task, Size, Splits, Found).
refined(Task, Size, Splits, Found) :- with_an_accumulator(Task, Size, Splits, Found).

%! leaf(+Task, +Resources, +Limit, -Found) is nondet.
%  Found answers Task without a match, with at most Limit calls, and has the costs of its flaws.
leaf(Task, Resources, Limit, found(E, Uses, Major, Minor, [leaf(Task, Size, E)])) :-
    Task = task(Scope, Goal, Spent, Case, none), between(0, Limit, Size),
    term(Scope, Goal, Size, _, key(Head, Uses, Flaws), made(E, Before)),
    \+ prefers_the_later(Scope, E, Uses, Resources),
    append(Spent, Uses, All), repeats(All, Repeats),
    (   Head \== recursive
    ->  swaps(All, Resources, Swaps)
    ;   swaps(Spent, Resources, Earlier),
        (   folds_backwards(Scope, Goal, Uses, Resources)
        ->  Swaps is Earlier + 1
        ;   Swaps = Earlier
        )
    ),
    (   is_misshapen(Scope, Goal, Head, Uses, Resources, E)
    ->  cost(misshapen, Misshapen)
    ;   Misshapen = 0
    ),
    (   Case = empty(_), member(resource(_, _, tool), Uses)
    ->  cost(idle_call, Idle)
    ;   Idle = 0
    ),
    (   Head = empty(_)
    ->  emptiness(Scope, Goal, Case, Resources, Emptied, GaveUp)
    ;   Emptied = 0, GaveUp = 0
    ),
    cost(repeated, Repeated), cost(swapped, Swapped),
    Major is Flaws + Emptied + Misshapen + Repeats * Repeated,
    Minor is Before + GaveUp + Idle + Swaps * Swapped.
leaf(Task, _, Limit, Found) :- giving_the_results(Task, Limit, Found).
% A case may answer whether it has found something.
leaf(Task, _, _, found(use(lit(C, Truth)), [], 0, Minor, [])) :-
    Task = task(scope{context: G}, Goal, _, Case, none),
    C = 'scala.Boolean', class_of_type(G, Goal, C), cost(empty, Minor),
    (   Case = empty(D)
    ->  D \== C, Truth = false
    ;   Case == full, Truth = true
    ).

% An empty list is a result as good as any; a None for one is giving up.
emptiness(scope{context: G}, Goal, Case, Resources, Major, Minor) :-
    (   Case = empty(C)
    ->  Major = 0,
        (   is_recursive(C), \+ ( class_of_type(G, Goal, D), is_recursive(D) )
        ->  cost(gave_up, Minor)
        ;   Minor = 0
        )
    ;   Resources == []
    ->  Major = 0, Minor = 0
    ;   cost(emptied, Major), Minor = 0
    ).

introduced(Task, Size, Splits, Found) :-
    Task = task(Scope, Goal, Spent, Case, none), Scope = scope{context: G, level: Level},
    limit(nested_functions, Deepest), Level < Deepest,
    (   function_parts(G, Goal, Arguments, Open)
    ->  variables_for(Arguments, Level, Variables, Pairs), substituted(Pairs, Open, Result),
        under(Task, Variables, Result, Size, Splits, found(Body, Uses, Major, Minor, Leaves)),
        Found = found(fun(Variables, Body), Uses, Major, Minor, Leaves)
    ;   Scope \= scope{functions: library(_, _, _)}, dealiased(G, Goal, T), class_type(T, C, _),
        (   \+ is_sum(C), maker(G, T, Maker, Shape),
            Shape = shape(Parameters, [args(plain, [arg(_, Field)])], _),
            instantiated_for(G, Shape, T, Pairs),
            substituted(Pairs, Field, Function), \+ mentions(Function, open),
            findall(U, member(_-U, Pairs), Types), Inner = task{goal: Function | Task},
            (   is_effect(G, Function)
            ->  option(Inner, Size, Splits, Held)
            ;   function_parts(G, Function, _, _), introduced(Inner, Size, Splits, Held)
            ),
            Held = found(E, Uses, Major, Minor, Leaves),
            (   Parameters == []
            ->  Written = never
            ;   Written = unless_expected
            ),
            Call = call(Maker, Types, [args(plain, [arg(E, Function)])], Written),
            Found = found(Call, Uses, Major, Minor, Leaves)
        ;   (   fields_of(G, T, [_, _|_])
            ->  Spent == []
            ;   has_nested_part(Scope, C)
            ->  true
            ;   Case == full, is_wide_node(G, T)
            ),
            field_by_field(Task, T, Size, Splits, Found)
        ;   few_abstract_methods(C, Names), Names = [_|_],
            \+ ( T = app(_, As), member(A, As), wildcard(A, _, _) ),
            definitions(Names, Task, T, Size, Splits,
                        found(Definitions, Uses, Major, Inside, Leaves)),
            cost(split, Price), Minor is Inside + Price,
            Found = found(instance(T, Definitions), Uses, Major, Minor, Leaves)
        )
    ).

% With as many data as the goal has fields, each field may be made of its own. Fields that are all
% functions are like the methods of an instance.
field_by_field(Task, T, Size, Splits,
    found(call(Maker, Types, [args(plain, Given)], never), Uses, Major, Minor, Leaves)) :-
    Task = task{scope: Scope, spent: Spent}, Scope = scope{context: G, values: Values},
    maker(G, T, Maker, Shape), Maker = new(_), \+ swaps_a_constructor(Scope, T, Maker),
    Shape = shape(_, [args(plain, Fields)], _), Fields = [_, _|_],
    instantiated_for(G, Shape, T, Pairs),
    findall(U, member(_-U, Pairs), Types),
    resources_of(Values, Resources),
    findall(R, ( member(R, Resources), R = resource(_, _, datum), \+ member(R, Spent) ), Data),
    all_substituted(Pairs, Fields, Wanted), \+ member(open, Types),
    (   Data == []
    ->  \+ ( member(arg(_, S), Wanted), \+ function_parts(G, S, _, _) ),
        findall(Field-none, member(Field, Wanted), Both)
    ;   zipped(Wanted, Data, Both)
    ),
    each_field(Both, Task, Size, Splits, found(Given, Uses, Major, Inside, Leaves)),
    cost(call, Call),
    Minor is Inside + Call.

has_nested_part(scope{context: G, recursion: recursion(_, _, Parts)}, C) :-
    once((   member(P-_, Parts), bounded(G, P, _, T), \+ class_of_type(G, T, C),
             holds_class(G, T, C)
         )).

% A node with many fields has too many combinations of recursive calls to list them all.
is_wide_node(G, T) :-
    class_of_type(G, T, C), is_recursive(C),
    limit(fields_of_a_wide_node, Least),
    once(( maker(G, T, new(_), shape(_, [args(plain, Fields)], _)), length(Fields, Count),
           Count >= Least )).

each_field([], _, _, _, found([], [], 0, 0, [])).
each_field([arg(_, Goal)-Field|Fields], Task, Size, Splits, Found) :-
    Task = task{scope: Scope}, Scope = scope{values: Values},
    findall(Value,
            (   member(Value, Values), Value = value(_, _, Resources, _),
                \+ ( member(R, Resources), R = resource(_, _, datum), R \== Field )
            ),
            Kept),
    Narrower = scope{values: Kept | Scope},
    Inner = task{scope: Narrower, goal: Goal, spent: [] | Task},
    option(Inner, Size, Splits, found(E, Uses, Major, Minor, Leaves)),
    each_field(Fields, Task, Size, Splits, Others),
    together(found(arg(E, Goal), Uses, Major, Minor, Leaves), Others, Found).

%! under(+Task, +Variables, +Goal, +Size, +Splits, -Found) is nondet.
%  Found is a best body for Goal with Variables in scope, and pays for each that it leaves unused.
under(Task, Variables, Goal, Size, Splits, found(E, Uses, Major, Minor, Leaves)) :-
    Task = task{scope: Scope}, bound_in(Scope, Variables, parameter, Inner, Bound),
    Body = task{scope: Inner, goal: Goal | Task},
    option(Body, Size, Splits, found(E, Uses, Before, Minor, Leaves)),
    unused(Bound, Uses, Lost), Major is Before + Lost.

definitions([], _, _, _, _, found([], [], 0, 0, [])).
definitions([Name|Names], Task, T, Size, Splits, Found) :-
    Task = task{scope: Scope}, Scope = scope{context: G, recursion: Outer, level: Level},
    once(selected(G, T, Name, Shape)), opened_shape(T, Shape, Level, Pairs, Result),
    findall(X, ( member(Y-X, Pairs), Y \== none, X = witness(_, _, _) ), Variables),
    Pairs = [_-Self|_], recursion_inside(Outer, dot(Self, Name), Variables, Recursion),
    Inside = scope{recursion: Recursion | Scope}, Method = task{scope: Inside | Task},
    under(Method, Variables, Result, Size, Splits, found(Body, Uses, Major, Minor, Leaves)),
    (   Recursion == Outer
    ->  true
    ;   shrinks_one_parameter(G, Body, Recursion)
    ),
    definitions(Names, Task, T, Size, Splits, Others),
    together(found(defining(Name, Shape, Pairs, Body), Uses, Major, Minor, Leaves), Others, Found).

%! together(+First, +Others, -Both) is det.
%  Both has the expression of First in front of those of Others, and their uses and costs together.
together(found(First, U1, H1, S1, L1), found(Others, U2, H2, S2, L2),
    found([First|Others], Uses, Major, Minor, Leaves)) :-
    append(U1, U2, Uses), Major is H1 + H2, Minor is S1 + S2, append(L1, L2, Leaves).

%! few_abstract_methods(+Class, -Names) is semidet.
%  A larger trait is no function in disguise, and each method multiplies the search.
few_abstract_methods(C, Names) :-
    fact(abstract_methods(C), Names), length(Names, Count),
    limit(methods_of_an_instance, Most), Count =< Most.
