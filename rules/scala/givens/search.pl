% The search for a given, as Scala 3.4 does it: the best candidate that succeeds wins. The sections
% are those of the specification, and the points those of "Changes in Implicit Resolution".
%
% An outcome is found(Core, Type, Store, Story) or failed(Why, Story), where Why is missing,
% ambiguous or diverging. A story is tried(Goal, Rows), and a row is Callee-Fate: won(Stories),
% lost(Why, Winner), tied, needs(Story), gives(Type), diverges, unspecific or preferred_later.
%
% Example: Show[List[Int]] takes `list[A](using Show[A])`, unless a Show[List[Int]] is declared.

:- module(search, [
    given_argument/8, sought/5, is_final/1, chosen_among/4, attempted/4, settled_from_below//2
]).
:- record(search(env, task, history)).
:- judgement(resolved(+, +, -)).
:- judgement(resolved_after(+, +, +, -)).
:- judgement(attempted(+, +, +, -)).

%! given_argument(+Env, +Goal, +Defaults, +Parameter, +Before, -Core, -Type, -After) is semidet.
%  The argument for a context parameter: a given, or else its default. It fails with a complaint.
given_argument(Env, Goal, Defaults, X, Before, Core, T, After) :-
    sought(Env, Goal, [], Before, Outcome),
    (   Outcome = found(Instance, S, Store, _)
    ->  Core = Instance, T = S, After = Store
    ;   member(X, Defaults), Outcome \= failed(ambiguous, _)
    ->  Core = assumed(Goal), T = Goal, After = Before
    ;   Env = env(G, _, _, _), instantiated(Before, Goal, Known), normal(G, Known, Plain),
        names_the_open_type(G, Plain)
    ->  sealing(What), undecided(What), fail
    ;   Outcome = failed(Why, Story), complain(wrong(no_given(Why, Story))), fail
    ).

%! sought(+Env, +Goal, +History, +Store, -Outcome) is det.
%  The outcome of the search for a given of this type, within the searches of the history.
sought(Env, Open, History, Before, Outcome) :-
    Env = env(G, _, _, _),
    pinned(G, Open, Before, Store),
    instantiated(Store, Open, Known),
    normal(G, Known, Goal),
    resolved(search{env: Env, task: value(Goal), history: History}, Store, Outcome).

% An unknown whose bounds meet has no other solution.
pinned(G, Open, Before, After) :-
    (   instantiated(Before, Open, T), unknown_in(T, X), proper_bounds(Before, X, Lowers, Uppers),
        member(L, Lowers), member(U, Uppers),
        ( L == U ; \+ has_unknown(and(L, U)), quietly(sub(G, U, L, _)) ),
        assigned(G, X, L, Before, Next)
    ->  pinned(G, T, Next, After)
    ;   After = Before
    ).

% Section 7.2: a by-name parameter is sought as any other, and the history remembers it.
'By-Name' @ resolved(search{env: Env, task: value(byname(Goal)), history: History}, Store,
                     Outcome) :- !,
    sought(Env, Goal, [by_name|History], Store, Outcome).

% Point 4: NotGiven[T] is found if and only if the search for T fails.
'Not-Given' @ resolved(search{env: Env, task: value(Goal), history: History}, Store, Outcome) :-
    Env = env(G, _, _, _), dealiased(G, Goal, app(cls(none, 'scala.util.NotGiven'), [Denied])), !,
    sought(Env, Denied, History, Store, Opposite),
    (   Opposite = found(_, _, _, Story)
    ->  Outcome = failed(missing, tried(Goal, [not_given-needs(Story)]))
    ;   Outcome = found(made(not_given, Denied), Goal, Store, tried(Goal, [not_given-won([])]))
    ).

% Section 7.2: behind a by-name parameter, an instance may refer to itself.
'Recursive' @ resolved(search{env: Env, task: value(Goal), history: History}, Store, Outcome) :-
    Env = env(G, _, _, _), recurs(G, Goal, History, Earlier), !,
    Outcome = found(use(witness(1, again, Earlier)), Earlier, Store, tried(Goal, [again-won([])])).

% The compiler attempts no search for a type that any given has. No document says so.
'Unspecific' @ resolved(search{env: Env, task: value(Goal)}, Store, Outcome) :-
    Env = env(G, _, _, _), is_unspecific(G, Goal, Store), !,
    Outcome = failed(missing, tried(Goal, [compiler-unspecific])).

'Context-Function' @ resolved(search{env: Env, task: value(Goal)}, _, Outcome) :-
    Env = env(G, _, _, _), context_function(G, Goal, _, _), !,
    touches(gap('a given that is a context function')), Outcome = failed(missing, tried(Goal, [])).

% Section 7.2: first come the givens that can be named without a prefix.
'Lexical-Scope' @ resolved(Search, Store, Outcome) :-
    Search = search{env: Env, task: value(Goal)},
    Env = env(G, _, Manner, _),
    visible_candidates(Env, values, Candidates),
    ranked_attempts(Search, Candidates, Store, Level, First),
    (   Manner == strict
    ->  doubt_unread_givens(Env, Level)
    ;   true
    ),
    (   is_final(First)
    ->  Last = First
    ;   scope_candidates(Env, [Goal], Store, Others), chosen_among(Search, Others, Store, Second),
        resolved_after(Search, First-Second, Store, Last)
    ),
    with_known_goal(G, Store, Last, Outcome).

% Section 7.2: then come those of the implicit scope.
'Implicit-Scope' @ resolved_after(_, failed(_, tried(Goal, Near))-Second, _, Outcome) :-
    Second = found(Core, T, After, tried(_, Far)), !,
    append(Near, Far, Rows), Outcome = found(Core, T, After, tried(Goal, Rows)).

% Point 4.
'Ambiguous' @ resolved_after(_, _-Second, _, Second) :- is_final(Second), !.

% The reference's "Using Clauses" and "Type Class Derivation": last the compiler may make one.
'Synthesized' @ resolved_after(Search, _, Store, Outcome) :-
    synthesized(Search, Core, T, Store, After), !,
    Search = search{task: value(Goal)},
    Outcome = found(Core, T, After, tried(Goal, [compiler-won([])])).

% Point 5: divergence is a failure like any other.
'Missing' @ resolved_after(_, failed(First, tried(Goal, Near))-failed(Second, tried(_, Far)), _,
                           failed(Why, tried(Goal, Rows))) :-
    append(Near, Far, All), distinct(All, Rows),
    (   First == diverging
    ->  Why = diverging
    ;   Why = Second
    ).

is_unspecific(G, Goal, Store) :-
    (   Goal = tv(_)
    ->  proper_bounds(Store, Goal, _, Uppers),
        \+ ( member(Upper, Uppers), \+ is_unspecific(G, Upper, Store) )
    ;   dealiased(G, Goal, T), member(T, [any, cls(none, 'java.lang.Object')])
    ).

% A goal that failed is told with what was known of its unknowns.
with_known_goal(G, Store, Outcome, Told) :-
    (   Outcome = failed(ambiguous, tried(Goal, _)),
        dealiased(G, Goal, app(cls(none, 'scala.CanEqual'), _))
    ->  touches(gap('a CanEqual that the compiler may make')), Told = Outcome
    ;   Outcome = failed(Why, tried(Goal, Rows)), has_unknown(Goal),
        quietly(settled_from_below(G, Goal, Store, Settled))
    ->  instantiated(Settled, Goal, Known), Told = failed(Why, tried(Known, Rows))
    ;   Told = Outcome
    ).

%! is_final(+Outcome) is semidet.
%  No candidate of a lower priority is tried after it: an ambiguity is passed on (point 4).
is_final(found(_, _, _, _)).
is_final(failed(ambiguous, _)).

%! chosen_among(+Search, +Candidates, +Store, -Outcome) is det.
%  The outcome of the candidate that succeeds and is preferred to all others that do.
chosen_among(Search, Candidates, Store, Outcome) :-
    ranked_attempts(Search, Candidates, Store, _, Outcome).

% Level is that of the candidates that decided it, or 0.
ranked_attempts(Search, Candidates, Store, Level, Outcome) :-
    Search = search{env: env(G, _, _, _), task: Task},
    subject_of(Task, Goal),
    eligible_among(Search, Candidates, Store, Eligible),
    in_turn(Eligible, Search, Store, Results),
    findall(Given-Result, ( member(Given-Result, Results), is_final(Result) ), Standing),
    (   preferred_to_all(G, Standing, Best-found(Core, T, After, Stories))
    ->  findall(Row,
                (   member(Rival, Eligible), Rival \== Best,
                    fate_beside(Search, Store, Best, Rival-Results, Fate), row(Rival, Fate, Row)
                ),
                Rows),
        row(Best, won(Stories), Winner), Best = eligible{level: Level},
        Outcome = found(Core, T, After, tried(Goal, [Winner|Rows]))
    ;   Standing = [eligible{level: Level}-_|_]
    ->  rows(Standing, Rows), Outcome = failed(ambiguous, tried(Goal, Rows))
    ;   rows(Results, Rows), Level = 0,
        (   member(_-failed(diverging, _), Results)
        ->  Outcome = failed(diverging, tried(Goal, Rows))
        ;   Outcome = failed(missing, tried(Goal, Rows))
        )
    ).

subject_of(value(Goal), Goal).
subject_of(view(_, T, _), T).

row(eligible{option: option(Callee, _, _, _, _)}, Fate, Callee-Fate).

rows(Results, Rows) :-
    findall(Row,
            (   member(Given-Result, Results),
                ( Result = failed(_, Fate) ; Result = found(_, _, _, _), Fate = tied ),
                row(Given, Fate, Row)
            ),
            Rows).

% Why a rival lost. One that was not tried is told only where a user may ask.
fate_beside(Search, Store, Best, Rival-Results, Fate) :-
    Search = search{env: env(G, _, Manner, _)},
    (   member(Rival-failed(_, Failure), Results)
    ->  Fate = Failure
    ;   Manner == strict, preferred(G, givens, Best, Rival, Why),
        Best = eligible{option: option(Winner, _, _, _, _)},
        (   Fate = lost(Why, Winner)
        ;   quietly(( preferred(G, general, Rival, Best, _),
                      attempted(Search, Rival, Store, found(_, _, _, _)) )),
            Fate = preferred_later
        )
    ).

% Only one that none of those left beats is tried, and one that stands spares those that it beats.
in_turn([], _, _, []).
in_turn([First|Others], Search, Store, [Next-Result|Results]) :-
    Search = search{env: env(G, _, _, _)},
    strongest(Others, G, First, Next),
    attempted(Search, Next, Store, Result),
    findall(Given,
            (   member(Given, [First|Others]), Given \== Next,
                \+ ( is_final(Result), preferred(G, givens, Next, Given, _) )
            ),
            Left),
    in_turn(Left, Search, Store, Results).

strongest([], _, Best, Best).
strongest([Given|Others], G, Leader, Best) :-
    (   preferred(G, givens, Given, Leader, _)
    ->  strongest(Others, G, Given, Best)
    ;   strongest(Others, G, Leader, Best)
    ).

%! attempted(+Search, +Eligible, +Store, -Result) is det.
%  What comes of one candidate: found(Core, Type, Store, Stories), or failed(Why, Fate).

% Section 7.2 and point 5.
'Divergent' @ attempted(Search, Given, Store, failed(diverging, diverges)) :-
    Search = search{env: env(G, _, _, _), history: History},
    open_goal_of(Search, Given, Attempt), diverges(G, Attempt, History, Store), !.

% What a macro or a transparent method gives is known only once it is expanded.
'Expansion' @ attempted(_, eligible{option: option(_, _, _, Flags, _)}, _, Result) :-
    is_opaque(Flags, Why), !, touches(gap(Why)), Result = failed(missing, gives(gap(Why))).

% Section 7.2: its own context parameters are sought in turn.
'Instance' @ attempted(Search, Given, Before, Result) :-
    Search = search{env: env(G, _, _, _), task: Task, history: History},
    Given = eligible{option: Option},
    Option = option(Callee, shape(_, Lists, Declared), _, Flags, Defaults),
    once(result_fits(G, Task, Option, Pairs, Before, Fitted)),
    findall(Passing-Formal, ( member(args(Passing, Formals), Lists), member(Formal, Formals) ), All),
    open_goal_of(Search, Given, Attempt),
    Inner = search{history: [Attempt|History] | Search},
    arguments_found(All, Inner, Defaults, Pairs, Fitted, Found),
    (   Found = arguments(Values, Meanings, Store, Stories)
    ->  (   member(stable, Flags), Callee = named(P)
        ->  Core = use(P), T = P
        ;   substituted(Pairs, Declared, Open), instantiated(Store, Open, Known),
            results_of(G, Meanings, Store, Known, T),
            findall(X, member(_-X, Pairs), Types), in_lists(Lists, Values, Arguments),
            Core = call(Callee, Types, Arguments, never)
        ),
        finished(Task, G, found(Core, T, Store, Stories), Result)
    ;   Result = Found
    ).

% A conversion to a type is sought as a function to it.
open_goal_of(search{task: Task}, eligible{option: option(Callee, _, _, _, _)},
             open_goal(Callee, Goal)) :-
    (   Task = view(_, S, Aim)
    ->  ( Aim = to(T) ; Aim \= to(_), T = any ), Goal = app(view, [S, T])
    ;   Task = value(Goal)
    ).

% A result that depends on the arguments is known only now.
finished(value(Goal), G, found(Core, T, Before, Stories), Result) :-
    Again = witness(1, again, Goal),
    (   below(G, T, Goal, Before, After)
    ->  (   mentions(Core, Again)
        ->  Result = found(recursive(Again, Core), Goal, After, Stories)
        ;   Result = found(Core, T, After, Stories)
        )
    ;   Result = failed(missing, gives(T))
    ).
finished(view(_, _, _), _, Result, Result).

in_lists([], [], []).
in_lists([args(Passing, Formals)|Lists], Values, [args(Passing, First)|Arguments]) :-
    append(First, Later, Values), zipped(First, Formals, _), in_lists(Lists, Later, Arguments).

% A parameter that is missing weighs more than an earlier one that is ambiguous.
arguments_found([], _, _, Pairs, Store, arguments([], Pairs, Store, [])).
arguments_found([Passing-arg(X, Declared)|Formals], Search, Defaults, Pairs, Before, Found) :-
    Search = search{env: Env, task: Task, history: History},
    Env = env(G, _, _, _),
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
    (   Outcome = found(Core, T, After, Story)
    ->  (   Core = use(T)
        ->  Value = Core, Meaning = T
        ;   Value = ascribed(Core, T), Meaning = range(nothing, T)
        ),
        arguments_found(Formals, Search, Defaults, [X-Meaning|Pairs], After, Later),
        (   Later = arguments(Values, All, Last, Stories)
        ->  Found = arguments([passed(Value)|Values], All, Last, [Story|Stories])
        ;   Found = Later
        )
    ;   Outcome = failed(ambiguous, _),
        \+ ( member(_-Other, Formals), mentions(Other, X) ),
        arguments_found(Formals, Search, Defaults, Pairs, Before, failed(Why, Fate)),
        Why \== ambiguous
    ->  Found = failed(Why, Fate)
    ;   Outcome = failed(Why, Story), Found = failed(Why, needs(Story))
    ).

%! settled_from_below(+G, +Type)// is det.
%  Each unknown of the type that a value has bounded from below takes its least solution.
settled_from_below(G, Open) -->
    state(Store),
    (   { instantiated(Store, Open, T), unknown_in(T, X), proper_bounds(Store, X, [_|_], _) },
        chosen(G, X, least)
    ->  settled_from_below(G, Open)
    ;   []
    ).
