% The search for a given, as Scala 3.4 does it: the best candidate that succeeds wins. The sections
% are those of the specification, and the points those of "Changes in Implicit Resolution".
%
% An outcome is found(Tree, Type, Constraints, Trace) or failed(Why, Trace), where Why is missing,
% ambiguous or diverging. A trace is tried(Goal, Rows), and a row is Callee-Status: won(Traces),
% lost(Why, Winner), tied, needs(Trace), gives(Type), diverges, unspecific or preferred_later.
%
% Example: Show[List[Int]] takes `list[A](using Show[A])`, unless a Show[List[Int]] is declared.

:- module(search, [given_argument//5, sought/5, is_final/1]).
:- record(search(env, task, history)).
:- judgement(resolved(+, +, -)).
:- judgement(resolved_after(+, +, +, -)).

%! given_argument(+Env, +Goal, +Otherwise, -Tree, -Type)// is semidet.
%  The argument for a context parameter: a given, or else its default if Otherwise is `default`
%  and not `required`. It fails with a complaint.
given_argument(Env, Goal, Otherwise, Tree, T) -->
    state(Before), { sought(Env, Goal, [], Before, Outcome) },
    (   Outcome = found(Instance, S, After, _)
    ->  Tree = Instance, T = S, state(_, After)
    ;   Otherwise == default, Outcome \= failed(ambiguous, _)
    ->  Tree = assumed(Goal), T = Goal
    ;   { is_bounded_by_unknowns(Goal, Before) }
    ->  { undecided('a given whose type is itself a type argument') }, fail
    ;   Outcome = failed(Why, Trace), { complain(wrong(no_given(Why, Trace))) }, fail
    ).

% The compiler's implicit scope then takes in the bounds of those unknowns too.
is_bounded_by_unknowns(Goal, Constraints) :-
    instantiated(Constraints, Goal, X), proper_bounds(Constraints, X, _, Uppers),
    member(Upper, Uppers), has_unknown(Upper).

%! sought(+Env, +Goal, +History, +Constraints, -Outcome) is det.
%  The outcome of the search for a given of this type, within the searches of the history.
sought(Env, Open, History, Before, Outcome) :-
    Env = env{context: G},
    equal_bounds_instantiated(G, Open, Before, Constraints),
    instantiated(Constraints, Open, Known),
    normal(G, Known, Goal),
    resolved(search{env: Env, task: value(Goal), history: History}, Constraints, Outcome).

% An unknown whose bounds meet has no other solution.
equal_bounds_instantiated(G, Open, Before, After) :-
    (   instantiated(Before, Open, T), unknown_in(T, X), proper_bounds(Before, X, Lowers, Uppers),
        member(L, Lowers), member(U, Uppers),
        ( L == U ; \+ has_unknown(and(L, U)), quietly(sub(G, U, L, _)) ),
        assigned(G, X, L, Before, Next)
    ->  equal_bounds_instantiated(G, T, Next, After)
    ;   After = Before
    ).

% Section 7.2: a by-name parameter is sought as any other, and the history remembers it.
'By-Name' @ resolved(search{env: Env, task: value(byname(Goal)), history: History}, Constraints,
                     Outcome) :- !,
    sought(Env, Goal, [by_name|History], Constraints, Outcome).

% Point 4: NotGiven[T] is found if and only if the search for T fails.
'Not-Given' @ resolved(Search, Constraints, Outcome) :-
    Search = search{env: Env, task: value(Goal), history: History},
    Env = env{context: G}, dealiased(G, Goal, app(cls(none, 'scala.util.NotGiven'), [Denied])), !,
    sought(Env, Denied, History, Constraints, Opposite),
    (   Opposite = found(_, _, _, Trace)
    ->  Outcome = failed(missing, tried(Goal, [not_given-needs(Trace)]))
    ;   Trace = tried(Goal, [not_given-won([])]),
        Outcome = found(made(not_given, Denied), Goal, Constraints, Trace)
    ).

% Section 7.2: behind a by-name parameter, an instance may refer to itself.
'Recursive' @ resolved(Search, Constraints, Outcome) :-
    Search = search{env: env{context: G}, task: value(Goal), history: History},
    recurs(G, Goal, History, Earlier), !,
    Trace = tried(Goal, [again-won([])]),
    Outcome = found(use(witness(1, again, Earlier)), Earlier, Constraints, Trace).

% The compiler attempts no search for a type that any given has. No document says so.
'Unspecific' @ resolved(search{env: Env, task: value(Goal)}, Constraints, Outcome) :-
    Env = env{context: G}, is_unspecific(G, Goal, Constraints), !,
    Outcome = failed(missing, tried(Goal, [compiler-unspecific])).

'Context-Function' @ resolved(search{env: Env, task: value(Goal)}, _, Outcome) :-
    Env = env{context: G}, context_function(G, Goal, _, _), !,
    depends_on_unread(gap('a given that is a context function')),
    Outcome = failed(missing, tried(Goal, [])).

% Section 7.2: first come the givens that can be named without a prefix.
'Lexical-Scope' @ resolved(Search, Constraints, Outcome) :-
    Search = search{env: Env, task: value(Goal)},
    Env = env{context: G, mode: Mode},
    (   function_parts(G, Goal, [_], _)
    ->  visible_candidates(Env, all, Candidates)
    ;   visible_candidates(Env, values, Candidates)
    ),
    chosen_at_level(Search, Candidates, Constraints, Level, First),
    (   Mode == strict
    ->  doubt_unread_givens(Env, Level)
    ;   true
    ),
    (   is_final(First)
    ->  Last = First
    ;   scope_candidates(Env, all, [Goal], Constraints, Others),
        chosen_among(Search, Others, Constraints, Second),
        resolved_after(Search, First-Second, Constraints, Last)
    ),
    as_reported(G, Constraints, Last, Outcome).

% Section 7.2: then come those of the implicit scope.
'Implicit-Scope' @ resolved_after(_, failed(_, tried(Goal, Near))-Second, _, Outcome) :-
    Second = found(Tree, T, After, tried(_, Far)), !,
    append(Near, Far, Rows), Outcome = found(Tree, T, After, tried(Goal, Rows)).

% Point 4.
'Ambiguous' @ resolved_after(_, _-Second, _, Second) :- is_final(Second), !.

% The reference's "Using Clauses" and "Type Class Derivation": last the compiler may make one.
'Synthesized' @ resolved_after(Search, _, Constraints, Outcome) :-
    synthesized(Search, Tree, T, Constraints, After), !,
    Search = search{task: value(Goal)},
    Outcome = found(Tree, T, After, tried(Goal, [compiler-won([])])).

% Point 5: divergence is a failure like any other.
'Missing' @ resolved_after(_, failed(First, tried(Goal, Near))-failed(Second, tried(_, Far)), _,
                           failed(Why, tried(Goal, Rows))) :-
    append(Near, Far, All), distinct(All, Rows),
    (   First == diverging
    ->  Why = diverging
    ;   Why = Second
    ).

is_unspecific(G, Goal, Constraints) :-
    (   Goal = tv(_)
    ->  proper_bounds(Constraints, Goal, _, Uppers),
        \+ ( member(Upper, Uppers), \+ is_unspecific(G, Upper, Constraints) )
    ;   dealiased(G, Goal, T), member(T, [any, cls(none, 'java.lang.Object')])
    ).

% A failure may be in doubt, and is told with what was known of the unknowns of its goal.
as_reported(G, Constraints, Outcome, Reported) :-
    (   Outcome = failed(ambiguous, tried(Goal, _)),
        dealiased(G, Goal, app(cls(none, 'scala.CanEqual'), _))
    ->  depends_on_unread(gap('a CanEqual that the compiler may make')), Reported = Outcome
    ;   Outcome = failed(_, tried(Goal, _)), names_a_half_open_type(G, Goal)
    ->  half_open_doubt(What), depends_on_unread(gap(What)), Reported = Outcome
    ;   Outcome = failed(missing, tried(Goal, _)), has_a_lower_bound(G, Goal)
    ->  depends_on_unread(gap('the givens of an abstract type with a lower bound')),
        Reported = Outcome
    ;   Outcome = failed(Why, tried(Goal, Rows)), has_unknown(Goal),
        quietly(settled_from_below(G, Goal, Constraints, Settled))
    ->  instantiated(Settled, Goal, Known), Reported = failed(Why, tried(Known, Rows))
    ;   Reported = Outcome
    ).

has_a_lower_bound(G, Goal) :-
    dealiased(G, Goal, T), \+ class_type(T, _, _), \+ is_path(T), \+ has_unknown(T),
    bounded(G, T, Lower, _), Lower \== nothing, Lower \== cls(none, 'scala.Null').

%! is_final(+Outcome) is semidet.
%  No candidate of a lower priority is tried after it: an ambiguity is passed on (point 4).
is_final(found(_, _, _, _)).
is_final(failed(ambiguous, _)).
