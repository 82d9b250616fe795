% The search for a view (7.3): a conversion that is visible, or else in the implicit scope.
%
% The aim of a view is to(Type) or member(Name); or, for a method that takes such an argument or so
% many, taking(Name, Type) or counting(Name, Count).
%
% Example: To member(toInt), the view of "a" is augmentString("a").

:- module(views, [view_found//3, view_at/4, view_applied//4]).

%! view_found(+Search, -Converted, -Result)// is semidet.
%  The value, converted by the view that does the task view(Core, Type, Aim).
view_found(Search, Core, T) -->
    Search = search{env: Env, task: view(Value, S, _)}, state(Constraints),
    {   once(( member(Place, [visible, implicit_scope, scala_2]),
               view_at(Place, Search, Constraints, Outcome) ))
    },
    view_applied(Env, known(Value, S), Outcome, known(Core, T)).

%! view_at(+Place, +Search, +Constraints, -Outcome) is semidet.
%  The outcome among the candidates of one place. It fails unless one is found, or several are tied.
view_at(Place, Search, Constraints, Outcome) :-
    Search = search{env: Env, task: view(_, S, Aim)},
    S \== nothing,
    S \== cls(none, 'scala.Null'),
    Aim \= to(tv(_)),
    (   Place == implicit_scope
    ->  findall(U, ( U = S ; Aim = to(U) ; Aim = taking(_, U) ), Types),
        scope_candidates(Env, Types, Constraints, All)
    ;   ( Place == visible ; Env = env{manner: trusting} ), visible_candidates(Env, all, All)
    ),
    findall(Candidate,
            (   member(Candidate, All),
                (   is_of_scala_2(Candidate)
                ->  Place == scala_2
                ;   Place \== scala_2
                )
            ),
            Candidates),
    once(chosen_among(Search, Candidates, Constraints, Outcome)),
    is_final(Outcome).

% Only Scala 2 makes a string of any value for its `+`, or converts by a plain function. Code that
% is taken to compile may be Scala 2, so there these are tried last.
is_of_scala_2(candidate{path: dot(_, any2stringadd)}).
is_of_scala_2(candidate{takes: none, yields: Yields}) :-
    Yields \== any, subclass(Yields, 'scala.Function1'),
    \+ subclass(Yields, 'scala.Conversion'), \+ subclass(Yields, 'scala.<:<').

%! view_applied(+Env, +Value, +Outcome, -Converted)// is semidet.
%  The value under the view that was found. A method has been applied, and a Conversion not yet.
view_applied(Env, Value, Outcome, known(Core, T)) -->
    (   Outcome = found(View, Result, Constraints, _)
    ->  state(_, Constraints),
        (   View = call(_, _, Lists, _), { member(args(plain, _), Lists) }
        ->  Core = View, T = Result
        ;   typed_as(Env, apply(select(known(View, Result), apply), plain, [Value]), open, Core, T)
        )
    ;   { undecided('conversions that are ambiguous') }, fail
    ).
