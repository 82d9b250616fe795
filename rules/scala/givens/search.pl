% The compiler's search for a given, as in Scala 3.4: the best candidate that succeeds wins.
%
% An outcome is found(Core, Type, Store, Story) or failed(Why, Story), where Why is missing,
% ambiguous or diverging. A story is tried(Goal, Rows), and a row is Callee-Fate: won(Stories),
% lost(Why, Winner), tied, needs(Story), diverges, or preferred_later.
%
% Example: Show[List[Int]] takes `list[A](using Show[A])`, unless a Show[List[Int]] is declared.

:- memo(function, ranked(+, +, +, +, -)).
:- memo(first, may_give(+, +, +)).

%! given_argument(+Env, +Goal, +Defaults, +Name, +Before, -Core, -Type, -After) is semidet.
given_argument(Env, Goal, Defaults, X, Before, Core, T, After) :-
    sought(Env, Goal, [], Before, Outcome),
    (   Outcome = found(Own, S, Store, _)
    ->  Core = Own, T = S, After = Store
    ;   member(X, Defaults), Outcome \= failed(ambiguous, _)
    ->  Core = assumed(Goal), T = Goal, After = Before
    ;   Env = env(G, _, _, _), so_far(Before, Goal, Known), normal(G, Known, Plain),
        names_the_open_type(G, Plain)
    ->  complain_of_sealing, fail
    ;   Outcome = failed(Why, Story), complain(wrong(no_given(Why, Story))), fail
    ).

%! sought(+Env, +Goal, +History, +Store, -Outcome) is det.
%  History has begun(Callee, Goal) for each search that is under way, and `by_name` marks.
sought(Env, Open, History, Store, Outcome) :-
    Env = env(G, _, _, _),
    so_far(Store, Open, Known),
    normal(G, Known, Goal),
    dealiased(G, Goal, T),
    (   Goal = byname(Inner)
    ->  sought(Env, Inner, [by_name|History], Store, Outcome)
    ;   T = app(cls(none, 'scala.util.NotGiven'), [Denied])
    ->  sought(Env, Denied, History, Store, Opposite),
        (   Opposite = found(_, _, _, Story)
        ->  Outcome = failed(missing, tried(Goal, [not_given-needs(Story)]))
        ;   Outcome = found(made(not_given, Denied), Goal, Store, tried(Goal, [not_given-won([])]))
        )
    ;   append(Later, [begun(_, Earlier)|_], History), member(by_name, Later), Earlier == Goal
    ->  Outcome = found(use(witness(1, again, Goal)), Goal, Store, tried(Goal, [again-won([])]))
    ;   nearby(Env, values, Near), contest(Env, Near, value(Goal), History, Store, First),
        (   is_final(First)
        ->  retold(G, Store, First, Outcome)
        ;   afar(Env, [Goal], Store, Far), contest(Env, Far, value(Goal), History, Store, Second),
            last_resort(Env, Goal, History, Store, First, Second, Last),
            retold(G, Store, Last, Outcome)
        )
    ).

% A goal that failed is told with what was known of its unknowns.
retold(G, Store, Outcome, Told) :-
    (   Outcome = failed(Why, tried(Goal, Rows)), has_unknown(Goal),
        quietly(taken_as(G, Goal, Store, Settled))
    ->  so_far(Settled, Goal, Known), Told = failed(Why, tried(Known, Rows))
    ;   Told = Outcome
    ).

%! is_final(+Outcome) is semidet.
is_final(found(_, _, _, _)).
is_final(failed(ambiguous, _)).

last_resort(Env, Goal, History, Store, failed(Why, tried(_, Near)), Second, Outcome) :-
    (   Second = found(Core, T, After, tried(_, Far))
    ->  append(Near, Far, Rows), Outcome = found(Core, T, After, tried(Goal, Rows))
    ;   is_final(Second)
    ->  Outcome = Second
    ;   made_by_the_compiler(Env, Goal, History, Store, Core, T, After)
    ->  Outcome = found(Core, T, After, tried(Goal, [compiler-won([])]))
    ;   Second = failed(Later, tried(_, Far)), append(Near, Far, All), distinct(All, Rows),
        (   Why == diverging
        ->  Outcome = failed(Why, tried(Goal, Rows))
        ;   Outcome = failed(Later, tried(Goal, Rows))
        )
    ).

%! contest(+Env, +Candidates, +Task, +History, +Store, -Outcome) is det.
%  Task is value(Goal), or view(Core, Type, Aim) for a conversion.
contest(Env, Candidates, Task, History, Store, Outcome) :-
    Env = env(G, _, _, _),
    (   Task = value(Whole), dealiased(G, Whole, Own), class_of_goal(Own, C)
    ->  Class = C
    ;   Class = any
    ),
    findall(Level-Option,
            (   member(Candidate, Candidates), Candidate = candidate(_, Level, _, _, _, Yields),
                is_worth_a_look(Task, Env, Candidate),
                \+ ( Class \== any, Yields \== any, \+ subclass(Yields, Class) ),
                candidate_option(Env, Candidate, Option), is_eligible(G, Task, Option, Store)
            ),
            All),
    findall(One, ( member(One, All), \+ is_hidden(One, All) ), Seen),
    distinct(Seen, Eligible),
    in_turn(Eligible, Env, Task, History, Store, [], Results),
    ( Task = value(Goal) ; Task = view(_, Goal, _) ),
    findall(One-Result, ( member(One-Result, Results), is_final(Result) ), Standing),
    (   member(Best-found(Core, T, After, Stories), Standing),
        \+ ( member(Other-_, Standing), Other \== Best, \+ ranked(G, givens, Best, Other, won(_)) )
    ->  findall(Row, fate(Env, Task, History, Store, Eligible, Results, Best, Stories, Row), Rows),
        Outcome = found(Core, T, After, tried(Goal, Rows))
    ;   findall(Callee-Fate,
                (   member((_-option(Callee, _, _, _, _))-Result, Results),
                    ( Standing == [] ; is_final(Result) ),
                    ( Result = failed(_, Fate) ; Result = found(_, _, _, _), Fate = tied )
                ),
                Rows),
        (   Standing \== []
        ->  Why = ambiguous
        ;   member(_-failed(diverging, _), Results)
        ->  Why = diverging
        ;   Why = missing
        ),
        Outcome = failed(Why, tried(Goal, Rows))
    ).

% For a goal without unknowns it is the same everywhere, so it is worked out once.
is_eligible(G, Task, Option, Store) :-
    (   Task = value(Goal), \+ has_unknown(Goal)
    ->  may_give(G, Goal, Option)
    ;   may_do(G, Task, Option, Store)
    ).

may_give(G, Goal, Option) :- may_do(G, value(Goal), Option, store(0, [], [])).

may_do(G, Task, Option, Store) :-
    \+ ( Task = value(Goal), dealiased(G, Goal, Plain),
         ( clashes(Option, Plain) ; has_another_type(G, Option, Plain, Store) ) ),
    once(begun(G, Task, Option, Store, _, _)).

% The type of a value's path would be sought through the hundreds of traits that it may come by.
has_another_type(G, option(_, shape([], [], T), _, Flags, _), app(cls(Prefix, C), Wanted), Store) :-
    member(stable, Flags),
    \+ ( T = app(_, Arguments), member(A, Arguments), wildcard(A, _, _) ),
    \+ below(G, T, app(cls(Prefix, C), Wanted), Store, _).

% Most instances of a type class are for another class, which shows without any solving.
clashes(option(_, shape(_, _, app(cls(_, C), Own)), _, _, _), app(cls(_, C), Wanted)) :-
    class_parameters(C, Parameters), zipped(Own, Wanted, Pairs), zipped(Parameters, Pairs, Rows),
    member(param(_, Variance, _, _)-(A-B), Rows), class_of_goal(A, D), class_of_goal(B, E),
    ( Variance \== contra, is_not_below(D, E) ; Variance \== co, is_not_below(E, D) ).

is_not_below(C, D) :- C \== 'scala.Null', C \== 'scala.*:', \+ subclass(C, D).

% By one of the same name that is nested more deeply, or by another way to the same one.
is_hidden(Level-option(Callee, Shape, _, Flags, _), All) :-
    append(Earlier, [Level-option(Callee, Shape, _, Flags, _)|_], All),
    member(Other-option(Rival, Own, _, Marks, _), Earlier),
    (   Other > Level, member(name(Name), Flags), member(name(Name), Marks)
    ;   Rival == Callee, Own == Shape, Marks \== Flags
    ).

fate(Env, Task, History, Store, Eligible, Results, Best, Stories, Callee-Fate) :-
    Env = env(G, _, Manner, _),
    ( One = Best ; member(One, Eligible), One \== Best ),
    One = _-option(Callee, _, _, _, _),
    (   One == Best
    ->  Fate = won(Stories)
    ;   member(One-failed(_, Own), Results)
    ->  Fate = Own
    ;   Manner == strict, ranked(G, givens, Best, One, won(Why)),
        Best = _-option(Winner, _, _, _, _),
        (   Fate = lost(Why, Winner)
        ;   quietly(( ranked(G, general, One, Best, won(_)),
                      attempt_of(Env, Task, One, History, Store, found(_, _, _, _)) )),
            Fate = preferred_later
        )
    ).

% Only one that none of those left beats is tried, and one that stands spares those that it beats.
in_turn([], _, _, _, _, Results, InOrder) :- reverse(Results, InOrder).
in_turn([First|Others], Env, Task, History, Store, Earlier, Results) :-
    Env = env(G, _, _, _),
    strongest(Others, G, First, Next),
    attempt_of(Env, Task, Next, History, Store, Result),
    findall(One,
            (   member(One, [First|Others]), One \== Next,
                \+ ( is_final(Result), ranked(G, givens, Next, One, won(_)) )
            ),
            Left),
    in_turn(Left, Env, Task, History, Store, [Next-Result|Earlier], Results).

strongest([], _, Best, Best).
strongest([One|Others], G, SoFar, Best) :-
    (   ranked(G, givens, One, SoFar, won(_))
    ->  strongest(Others, G, One, Best)
    ;   strongest(Others, G, SoFar, Best)
    ).

%! ranked(+G, +Kind, +Candidate, +Rival, -Outcome) is det.
ranked(G, Kind, Level-One, Other-Rival, Outcome) :-
    One = option(_, shape(Parameters, Lists, _), Owner, Flags, _),
    Rival = option(_, shape(Others, Takes, _), Home, Marks, _),
    (   Kind == general, \+ ( member(given, Flags), member(given, Marks) )
    ->  Rules = givens
    ;   Rules = Kind
    ),
    preference(G, Rules, One, Rival, Winner),
    findall(args(plain, Formals), ( member(args(P, Formals), Lists), P \== plain ), Own),
    findall(args(plain, Formals), ( member(args(P, Formals), Takes), P \== plain ), Needed),
    (   Level > Other
    ->  Outcome = won(nesting)
    ;   ( Level < Other ; Winner == second )
    ->  Outcome = lost
    ;   Winner == first
    ->  (   is_derived(Owner, Home)
        ->  Outcome = won(inheritance)
        ;   Outcome = won(specificity)
        )
    ;   Own == [], Needed \== []
    ->  Outcome = won(no_conditions)
    ;   Own \== [], Needed \== [],
        preference(G, methods, option(none, shape(Parameters, Own, any), Owner, [], []),
                   option(none, shape(Others, Needed, any), Home, [], []), first)
    ->  Outcome = won(conditions)
    ;   Outcome = lost
    ).

is_worth_a_look(value(Goal), _, candidate(_, _, _, Flags, none, Yields)) :-
    \+ ( member(only(Bound), Flags), \+ has_unknown(Goal), Yields \== any, class_of_goal(Bound, C),
         \+ subclass(Yields, C) ).
is_worth_a_look(view(_, S, Aim), env(G, _, _, _), candidate(_, _, Owner, Flags, Takes, Yields)) :-
    (   Takes == none
    ->  Yields \== any, \+ subclass(Yields, 'scala.<:<'),
        (   subclass(Yields, 'scala.Conversion')
        ->  true
        ;   \+ member(given, Flags), \+ member(conforms, Flags), subclass(Yields, 'scala.Function1')
        )
    ;   once(( Takes == any ; derives(G, S, Takes) )),
        member(name(Name), Flags),
        \+ ( Owner \== none, fact(converts_to(Owner, Name), C), C \== any, misses(Aim, G, C) )
    ).
is_worth_a_look(view(_, _, _), _, candidate(_, Level, _, Flags, none, Yields)) :-
    Level > 0, Yields \== any, subclass(Yields, 'scala.<:<'), \+ member(conforms, Flags).

misses(member(Name), _, C) :- fact(may_have(C, Name), no).
misses(taking(Name, _), _, C) :- fact(may_have(C, Name), no).
misses(counting(Name, _), _, C) :- fact(may_have(C, Name), no).
misses(to(Goal), G, C) :- dealiased(G, Goal, T), class_of_goal(T, D), \+ subclass(C, D).

class_of_goal(T, C) :-
    (   unrefined(T, Parent)
    ->  class_of_goal(Parent, C)
    ;   class_type(T, C, _), C \== 'java.lang.Object', C \== 'scala.Singleton'
    ).

% Whether its result fits, before its own conditions are looked at.
begun(G, Task, Option, Before, Pairs, After) :-
    Option = option(Callee, shape(Parameters, Lists, Declared), _, Flags, _),
    new_unknowns(G, Parameters, Before, Pairs, Begun),
    substituted(Pairs, Declared, Open),
    (   member(stable, Flags), Callee = named(P), \+ has_gap(Open)
    ->  Result = P, Next = Begun
    ;   independent(Open, Begun, Result, Next)
    ),
    (   Task = value(Goal)
    ->  below(G, Result, Goal, Next, After),
        \+ ( member(only(Bound), Flags), \+ below(G, Result, Bound, After, _) )
    ;   Task = view(_, S, Aim),
        (   first_list(Lists, [arg(_, Formal)])
        ->  one_argument_of(Formal, Single), substituted(Pairs, Single, Input), Output = Result
        ;   base_type(G, Result, 'scala.Function1', app(_, [Input, Output]))
        ),
        below(G, S, Input, Next, Taken),
        reaches(Aim, G, Output, Taken, After)
    ).

reaches(to(Goal), G, T, Before, After) :- below(G, T, Goal, Before, After).
reaches(member(Name), G, Open, Store, Store) :-
    so_far(Store, Open, T), members(G, T, term(Name), Entries), member(entry(public, _), Entries).
reaches(counting(Name, Count), G, Open, Store, Store) :-
    so_far(Store, Open, T), selected(G, T, Name, shape(_, Lists, _)), first_list(Lists, Formals),
    length(Formals, Count).
reaches(taking(Name, S), G, Open, Store, Store) :-
    so_far(Store, Open, T), selected(G, T, Name, shape([], [args(plain, [arg(_, Formal)])|_], _)),
    below(G, S, Formal, Store, _).

% What depends on an argument may turn out to be anything.
independent(T, Before, U, After) :-
    (   once(dependent_part(T, Part))
    ->  new_unknown(Before, X, Next), substituted([Part-X], T, S), independent(S, Next, U, After)
    ;   U = T, After = Before
    ).

dependent_part(T, Part) :-
    has_parameter(T),
    (   ( T = sel(P, _) ; P = T ), is_parameter_path(P)
    ->  Part = T
    ;   T \= rec(_, _), T \= method(_, _, _), node(T, _, Parts), member(Inner, Parts),
        dependent_part(Inner, Part)
    ).

is_parameter_path(bp(_)).
is_parameter_path(dot(P, _)) :- is_parameter_path(P).

%! attempt_of(+Env, +Task, +Candidate, +History, +Before, -Result) is det.
attempt_of(Env, Task, _-Option, History, Before, Result) :-
    Env = env(G, _, _, _),
    Option = option(Callee, shape(_, Lists, Declared), _, Flags, Defaults),
    ( Task = value(Goal) ; Task = view(_, Goal, _) ),
    (   diverges(Callee, Goal, History)
    ->  Result = failed(diverging, diverges)
    ;   is_opaque(Flags, Why), touches(gap(Why))
    ->  Result = failed(missing, diverges)
    ;   once(begun(G, Task, Option, Before, Pairs, Begun)),
        findall(Passing-Formal, ( member(args(Passing, Formals), Lists), member(Formal, Formals) ),
                All),
        Search = search(Env, Task, [begun(Callee, Goal)|History], Defaults),
        conditions(All, Search, Pairs, Begun, Met),
        (   Met = met(Values, Meanings, Next, Stories)
        ->  substituted(Pairs, Declared, Open), so_far(Next, Open, Late),
            results_of(G, Meanings, Next, Late, Own),
            (   member(stable, Flags), Callee = named(P)
            ->  Core = use(P), T = P
            ;   findall(X, member(_-X, Pairs), Types), in_lists(Lists, Values, Given),
                Core = call(Callee, Types, Given, never), T = Own
            ),
            finished(Task, G, Core, T, Next, Stories, Result)
        ;   Result = Met
        )
    ).

finished(value(Goal), G, Core, T, Before, Stories, Result) :-
    (   below(G, T, Goal, Before, After)
    ->  Again = witness(1, again, Goal),
        (   mentions(Core, Again)
        ->  Result = found(recursive(Again, Core), Goal, After, Stories)
        ;   Result = found(Core, T, After, Stories)
        )
    ;   Result = failed(missing, gives(T))
    ).
finished(view(_, _, _), _, Core, T, Store, Stories, found(Core, T, Store, Stories)).

in_lists([], [], []).
in_lists([args(Passing, Formals)|Lists], Values, [args(Passing, Own)|Given]) :-
    append(Own, Later, Values), zipped(Own, Formals, _), in_lists(Lists, Later, Given).

% A condition that is missing weighs more than an earlier one that is ambiguous.
conditions([], _, Pairs, Store, met([], Pairs, Store, [])).
conditions([Passing-arg(X, Declared)|Formals], Search, Pairs, Before, Met) :-
    Search = search(Env, Task, History, Defaults),
    Env = env(G, _, _, _),
    findall(Y-U, ( member(Y-S, Pairs), so_far(Before, S, U) ), Known),
    approximated(G, down, Known, Declared, Goal),
    (   Passing == plain
    ->  Task = view(Receiver, Type, _), taken_as(G, Goal, Before, Next),
        Outcome = found(Receiver, Type, Next, none)
    ;   sought(Env, Goal, History, Before, Own),
        (   Own = failed(Why, _), Why \== ambiguous, member(X, Defaults)
        ->  one_argument_of(Goal, Type), Outcome = found(assumed(Type), Type, Before, none)
        ;   Outcome = Own
        )
    ),
    (   Outcome = found(Core, T, After, Story)
    ->  (   Core = use(T)
        ->  Value = Core, Meaning = T
        ;   Value = ascribed(Core, T), Meaning = range(nothing, T)
        ),
        conditions(Formals, Search, [X-Meaning|Pairs], After, Later),
        (   Later = met(Values, All, Last, Stories)
        ->  Met = met([passed(Value)|Values], All, Last, [Story|Stories])
        ;   Met = Later
        )
    ;   Outcome = failed(ambiguous, _),
        \+ ( member(_-Other, Formals), mentions(Other, X) ),
        conditions(Formals, Search, Pairs, Before, failed(Why, Fate)), Why \== ambiguous
    ->  Met = failed(Why, Fate)
    ;   Outcome = failed(Why, Story), Met = failed(Why, needs(Story))
    ).

%! taken_as(+G, +Formal, +Before, -After) is semidet.
%  The value that is converted settles what it bounds.
taken_as(G, Formal, Before, After) :-
    (   so_far(Before, Formal, T), unknown_in(T, X), proper_bounds(Before, X, [_|_], _),
        chosen(G, X, least, Before, Next)
    ->  taken_as(G, Formal, Next, After)
    ;   After = Before
    ).

% The same candidate for a goal of the same classes that is larger, or is the same.
diverges(Callee, Goal, History) :-
    append(Later, [begun(Callee, Earlier)|_], History),
    outline_of(Goal, Classes, Size, Form),
    outline_of(Earlier, Others, Before, Same),
    \+ ( member(C, Classes), \+ member(C, Others) ; member(C, Others), \+ member(C, Classes) ),
    ( Size > Before ; Form == Same, \+ ( member(by_name, Later), \+ has_unknown(Goal) ) ).
diverges(_, _, History) :-
    length(History, Count), Count > 60, touches(gap('a search for a given that is very deep')).

outline_of(T, Classes, Size, Form) :-
    findall(Part, named_part(T, Part), Classes),
    findall(Part, applied_part(T, Part), Parts),
    length(Parts, Size),
    findall(X-open, unknown_in(T, X), Pairs),
    substituted(Pairs, T, Form).

named_part(T, Part) :-
    (   ( T = cls(_, _) ; T = ref(_) ; T = sel(_, _) )
    ->  Part = T
    ;   node(T, _, Parts), member(Inner, Parts), named_part(Inner, Part)
    ).

applied_part(T, Part) :-
    (   ( T = app(_, _) ; T = refined(_, _, _) ), Part = T
    ;   node(T, _, Parts), member(Inner, Parts), applied_part(Inner, Part)
    ).
