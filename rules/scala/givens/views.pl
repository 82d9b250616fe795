% Conversions and extension methods: what the compiler tries when a type or a member does not fit.
%
% Example: "a".toInt is augmentString("a").toInt, since String has no member of that name.

%! viewed(+Env, +Core, +Type, +Aim, +Before, -Converted, -Result, -After) is semidet.
%  Aim is to(Type) or member(Name); or for a method that takes such an argument or so many,
%  taking(Name, Type) or counting(Name, Count).
viewed(Env, Own, S, Aim, Before, Core, T, After) :-
    view_found(search{env: Env, task: view(Own, S, Aim), history: []}, Core, T, Before, After).

%! view_found(+Search, -Converted, -Result)// is semidet.
%  The value, converted by the view that is visible or else in the implicit scope.
view_found(Search, Core, T, Before, After) :-
    Search = search{env: Env, task: view(Own, S, _)},
    once(( member(Place, [nearby, afar]), views(Place, Search, Before, Outcome) )),
    view_applied(Env, Own, S, Outcome, Core, T, After).

% It fails unless one is found, or several are ambiguous.
views(Place, Search, Store, Outcome) :-
    Search = search{env: Env, task: view(_, S, Aim)},
    S \== nothing,
    S \== cls(none, 'scala.Null'),
    Aim \= to(tv(_)),
    (   Place == nearby
    ->  visible_candidates(Env, all, Candidates)
    ;   findall(U, ( U = S ; Aim = to(U) ; Aim = taking(_, U) ), Types),
        scope_candidates(Env, Types, Store, Candidates)
    ),
    once(chosen_among(Search, Candidates, Store, Outcome)),
    is_final(Outcome).

view_applied(Env, Own, S, Outcome, Core, T, After) :-
    (   Outcome = found(View, Result, Next, _)
    ->  (   View = call(_, _, Lists, _), member(args(plain, _), Lists)
        ->  Core = View, T = Result, After = Next
        ;   Call = apply(select(known(View, Result), apply), plain, [known(Own, S)]),
            typed(Env, Call, open, Next, Core, T, After)
        )
    ;   complain(unsure('conversions that are ambiguous')), fail
    ).

%! extension_called(+Env, +Core, +Type, +Name, +Suffixes, +Wanted, +Before, -Call, -Result, -After)
extension_called(Env, Own, S, Name, Suffixes, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    once((   (   Suffixes = [args(plain, [E])|_], members(G, S, term(Name), [_|_]),
                 \+ needs_inputs(E), closed_type(Env, E, Before, _, Given, _),
                 Aim = taking(Name, Given)
             ;   Aim = member(Name)
             ),
             offer(Env, Own, S, Name, Aim, Before, First)
         )),
    (   First = failed(ambiguous, _), Suffixes = [args(plain, Es)|_], length(Es, Count),
        offer(Env, Own, S, Name, counting(Name, Count), Before, Second)
    ->  Found = Second
    ;   Found = First
    ),
    % The compiler makes no string of a value that has a + of its own.
    \+ ( Found = found(call(named(dot(_, any2stringadd)), _, _, _), _, _, _),
         members(G, S, term(Name), [_|_]) ),
    (   Found = methods(Options, Store)
    ->  called(Env, none, Options, [args(plain, [known(Own, S)])|Suffixes], Wanted, Store, Core, T,
               After)
    ;   view_applied(Env, Own, S, Found, Converted, Loose, Store),
        solved(G, Loose, Store, U, Closed),
        options(Env, Converted, U, Name, Members),
        called(Env, known(Converted, U), Members, Suffixes, Wanted, Closed, Core, T, After)
    ).

%! is_offered(+Env, +Core, +Type, +Name, +Store) is semidet.
is_offered(Env, Own, S, Name, Store) :- once(offer(Env, Own, S, Name, member(Name), Store, _)).

% At each place, an extension method comes before a conversion.
offer(Env, Own, S, Name, Aim, Before, Found) :-
    member(Place, [named, nearby, afar]),
    (   extensions(Place, Env, Own, S, Name, Before, Options, After),
        Found = methods(Options, After)
    ;   Place \== named,
        views(Place, search{env: Env, task: view(Own, S, Aim), history: []}, Before, Found)
    ).

% Those that take the receiver. It fails if there is none.
extensions(named, Env, Own, S, Name, Store, Options, Store) :-
    Env = env(_, Site, _, _),
    fact(extensions(Site, Name), Paths),
    findall(Option, ( member(P, Paths), named_options(Env, P, All), member(Option, All) ), Found),
    receiving(Env, Found, Own, S, Store, Options).
extensions(nearby, Env, Own, S, Name, Before, Options, After) :-
    visible_candidates(Env, values, Candidates),
    of_givens(Env, Candidates, Own, S, Name, Before, Options, After).
extensions(afar, Env, Own, S, Name, Before, Options, After) :-
    Env = env(G, _, _, _),
    implicit_scope(G, [S], Before, Paths),
    findall(Option, ( member(P, Paths), options(Env, use(P), P, Name, All), member(Option, All) ),
            Found),
    (   receiving(Env, Found, Own, S, Before, Direct)
    ->  Options = Direct, After = Before
    ;   scope_candidates(Env, [S], Before, Candidates),
        of_givens(Env, Candidates, Own, S, Name, Before, Options, After)
    ).

receiving(Env, All, _, S, Store, [First|Others]) :-
    Env = env(G, _, _, _),
    findall(Option,
            (   member(Option, All),
                Option = option(_, shape(Parameters, Lists, _), _, Flags, _),
                member(extension, Flags), first_list(Lists, [arg(_, Declared)]),
                new_unknowns(G, Parameters, Store, Pairs, Begun),
                one_argument_of(Declared, Single), substituted(Pairs, Single, T),
                below(G, S, T, Begun, _)
            ),
            Found),
    distinct(Found, [First|Others]).

% The receiver says which instance of a given's class has the method, and that is then sought.
of_givens(Env, Candidates, Own, S, Name, Before, Options, After) :-
    Env = env(G, _, _, _),
    findall(eligible{level: Level, option: Option}-Goal-Store,
            (   member(Candidate, Candidates),
                Candidate = candidate(_, Level, _, Flags, none, Yields),
                (   Yields == any
                ->  \+ member(no_extensions, Flags)
                ;   fact(has_extension(Yields, Name), yes)
                ),
                candidate_option(Env, Candidate, Option),
                once(offers_extension(G, Option, S, Name, Before, Goal, Store))
            ),
            All),
    findall(One-found(Core, T, Next),
            (   member(One-Goal-Store, All),
                attempted(search{env: Env, task: value(Goal), history: []}, One, Store,
                          found(Core, T, Next, _))
            ),
            [First|Others]),
    (   best_of(G, [First|Others], _-found(Given, Open, Found))
    ->  solved(G, Open, Found, Closed, After),
        options(Env, Given, Closed, Name, Members),
        receiving(Env, Members, Own, S, After, Options)
    ;   complain(unsure('extension methods that are ambiguous')), fail
    ).

offers_extension(G, option(Callee, shape(Parameters, _, Declared), _, Flags, _), S, Name, Before,
                 Goal, After) :-
    new_unknowns(G, Parameters, Before, Pairs, Begun),
    (   member(stable, Flags), Callee = named(P)
    ->  Goal = P
    ;   substituted(Pairs, Declared, Goal)
    ),
    members(G, Goal, term(Name), Entries),
    member(entry(_, Info), Entries),
    shape_of(Info, shape(Own, Lists, _)),
    first_list(Lists, [arg(_, Formal)]),
    new_unknowns(G, Own, Begun, Inner, Next),
    one_argument_of(Formal, Single),
    substituted(Inner, Single, T),
    below(G, S, T, Next, Taken),
    settled_from_below(G, T, Taken, After).
