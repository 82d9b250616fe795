% Tries one eligible given: its context parameters are sought in turn, unless its goal diverges. The
% sections are those of the specification, and the points those of "Changes in Implicit Resolution".
%
% Example: For Show[List[Int]], `list[A](using Show[A])` succeeds if a Show[Int] is found.

:- module(attempts, [attempted/4, settled_from_below//2]).
:- judgement(attempted(+, +, +, -)).

%! attempted(+Search, +Eligible, +Constraints, -Result) is det.
%  What comes of one candidate: found(Tree, Type, Constraints, Traces), or failed(Why, Status).

% Section 7.2 and point 5.
'Divergent' @ attempted(Search, Given, Constraints, failed(diverging, diverges)) :-
    Search = search{env: env{context: G}, history: History},
    open_goal_of(Search, Given, Attempt), diverges(G, Attempt, History, Constraints), !.

% What a macro or a transparent method gives is known only once it is expanded.
'Expansion' @ attempted(_, eligible{alternative: alternative{flags: Flags}}, _, Result) :-
    needs_expansion(Flags, Why), !, depends_on_unread(gap(Why)),
    Result = failed(missing, gives(gap(Why))).

% Section 7.3: an implicit method is a view, and so a given of a function type.
'Eta-Expansion' @ attempted(Search, Given, Before, Result) :-
    Search = search{env: env{context: G}, task: value(Goal)},
    Given = eligible{alternative: alternative{shape: shape(_, Lists, _)}}, first_list(Lists, _), !,
    once(as_view(G, value(Goal), View, Before, Solved)),
    Converting = search{task: View | Search},
    attempted(Converting, Given, Solved, Converted),
    (   Converted = found(Body, _, After, Traces)
    ->  View = view(use(X), _, _), Result = found(fun([X], Body), Goal, After, Traces)
    ;   Result = Converted
    ).

% Section 7.2: its own context parameters are sought in turn.
'Instance' @ attempted(Search, Given, Before, Result) :-
    Search = search{env: env{context: G}, task: Task, history: History},
    Given = eligible{alternative: Alternative},
    Alternative = alternative(Callee, shape(_, Lists, Declared), _, Flags, Defaults),
    once(result_fits(G, Task, Alternative, Pairs, Before, Fitted)),
    findall(Passing-Formal, ( member(args(Passing, Formals), Lists), member(Formal, Formals) ),
            All),
    open_goal_of(Search, Given, Attempt),
    Inner = search{history: [Attempt|History] | Search},
    arguments_found(All, Inner, Defaults, Pairs, Fitted, Found),
    (   Found = arguments(Values, Meanings, Constraints, Traces)
    ->  (   member(stable, Flags), Callee = named(P)
        ->  Tree = use(P), T = P
        ;   substituted(Pairs, Declared, Open), instantiated(Constraints, Open, Known),
            results_of(G, Meanings, Constraints, Known, T),
            findall(X, member(_-X, Pairs), Types), in_lists(Lists, Values, Arguments),
            Tree = call(Callee, Types, Arguments, never)
        ),
        finished(Task, G, found(Tree, T, Constraints, Traces), Result)
    ;   Result = Found
    ),
    findall(Gap, ( left_unchecked(Search, Alternative, Result, Gap), depends_on_unread(Gap) ), _).

% The expansion of an inline given may be an error, as when it summons one for each field.
left_unchecked(search{env: env{mode: strict}, task: value(_)}, alternative{flags: Flags},
               found(_, _, _, _), gap('the expansion of an `inline` given')) :-
    member(inline, Flags).
% Section 4.1: the search finds it, and a later phase refuses the reference.
left_unchecked(search{env: env{mode: strict}}, alternative{flags: Flags}, found(_, _, _, _),
               gap('a given that is defined later in its block, behind a value')) :-
    member(forward_reference, Flags).
% The solver fixes the F of a result F[A] at once, where the compiler keeps bounds for it.
left_unchecked(search{task: value(_)}, alternative{shape: shape(_, _, app(bv(_), _))}, failed(_, _),
               gap('the type constructor that a given may stand for')).

% A conversion to a type is sought as a function to it.
open_goal_of(search{task: Task}, eligible{alternative: alternative{callee: Callee}},
             open_goal(Callee, Goal)) :-
    (   Task = view(_, S, Aim)
    ->  ( Aim = to(T) ; Aim \= to(_), T = any ), Goal = app(view, [S, T])
    ;   Task = value(Goal)
    ).

% A result that depends on the arguments is known only now.
finished(value(Goal), G, found(Tree, T, Before, Traces), Result) :-
    Again = witness(1, again, Goal),
    (   below(G, T, Goal, Before, After)
    ->  (   mentions(Tree, Again)
        ->  Result = found(recursive(Again, Tree), Goal, After, Traces)
        ;   Result = found(Tree, T, After, Traces)
        )
    ;   Result = failed(missing, gives(T))
    ).
finished(view(_, _, _), _, Result, Result).

in_lists([], [], []).
in_lists([args(Passing, Formals)|Lists], Values, [args(Passing, First)|Arguments]) :-
    append(First, Later, Values), zipped(First, Formals, _), in_lists(Lists, Later, Arguments).

% A parameter that is missing weighs more than an earlier one that is ambiguous.
arguments_found([], _, _, Pairs, Constraints, arguments([], Pairs, Constraints, [])).
arguments_found([Passing-arg(X, Declared)|Formals], Search, Defaults, Pairs, Before, Found) :-
    Search = search{env: Env, task: Task, history: History},
    Env = env{context: G},
    findall(Y-U, ( member(Y-S, Pairs), instantiated(Before, S, U) ), Known),
    approximated(G, down, Known, Declared, Goal),
    (   Passing == plain
    ->  Task = view(Receiver, Type, _), settled_from_below(G, Goal, Before, Next),
        Outcome = found(Receiver, Type, Next, none)
    ;   sought(Env, Goal, History, Before, Sought),
        (   Sought = failed(Why, _), Why \== ambiguous, member(X, Defaults)
        ->  one_argument_of(Goal, Type), Outcome = found(assumed(Type), Type, Before, none)
        ;   Outcome = Sought
        )
    ),
    (   Outcome = found(Tree, T, After, Trace)
    ->  (   Tree = use(T)
        ->  Value = Tree, Meaning = T
        ;   Value = ascribed(Tree, T), Meaning = range(nothing, T)
        ),
        arguments_found(Formals, Search, Defaults, [X-Meaning|Pairs], After, Later),
        (   Later = arguments(Values, All, Last, Traces)
        ->  Found = arguments([passed(Value)|Values], All, Last, [Trace|Traces])
        ;   Found = Later
        )
    ;   Outcome = failed(ambiguous, _),
        \+ ( member(_-Other, Formals), mentions(Other, X) ),
        arguments_found(Formals, Search, Defaults, Pairs, Before, failed(Why, Status)),
        Why \== ambiguous
    ->  Found = failed(Why, Status)
    ;   Outcome = failed(Why, Trace), Found = failed(Why, needs(Trace))
    ).

%! settled_from_below(+G, +Type)// is det.
%  Each unknown of the type that a value has bounded from below takes its least solution.
settled_from_below(G, Open) -->
    state(Constraints),
    (   { instantiated(Constraints, Open, T), unknown_in(T, X) },
        { proper_bounds(Constraints, X, [_|_], _) },
        chosen(G, X, invariant)
    ->  settled_from_below(G, Open)
    ;   []
    ).
