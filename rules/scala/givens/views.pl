% The search for a view (7.3): a conversion that is visible, or else in the implicit scope.
%
% The aim of a view is to(Type) or member(Name); or, for a method that takes such an argument or so
% many, taking(Name, Type) or counting(Name, Count).
%
% Example: To member(toInt), the view of "a" is augmentString("a").

:- module(views, [view_found//3, view_at/4, view_applied//4]).
:- judgement(view_candidates(+, +, +, -)).
:- judgement(view_applied(+, +, +, -, +, -)).

%! view_found(+Search, -Converted, -Result)// is semidet.
%  The value, converted by the view that does the task view(Tree, Type, Aim).
view_found(Search, Tree, T) -->
    Search = search{env: Env, task: view(Value, S, _)}, state(Constraints),
    {   once(( member(Place, [visible, implicit_scope, scala_2]),
               view_at(Place, Search, Constraints, Outcome) ))
    },
    view_applied(Env, known(Value, S), Outcome, known(Tree, T)).

%! view_at(+Place, +Search, +Constraints, -Outcome) is semidet.
%  The outcome among the candidates of one place. It fails unless one is found, or several are tied.
view_at(Place, Search, Constraints, Outcome) :-
    Search = search{task: view(_, S, Aim)},
    S \== nothing,
    S \== cls(none, 'scala.Null'),
    Aim \= to(tv(_)),
    view_candidates(Place, Search, Constraints, Candidates),
    once(chosen_among(Search, Candidates, Constraints, Outcome)),
    is_final(Outcome).

% 7.3: the search proceeds as for an implicit parameter, first among what needs no prefix.
'Visible-View' @ view_candidates(visible, search{env: Env}, _, Candidates) :-
    visible_candidates(Env, views, All), of_scala_3(All, Candidates).

% 7.3: then in the implicit scope of the value's type, and of the type that is expected.
'Implicit-Scope-View' @ view_candidates(implicit_scope, Search, Constraints, Candidates) :-
    Search = search{env: Env, task: view(_, S, Aim)},
    findall(U, ( U = S ; Aim = to(U) ; Aim = taking(_, U) ), Types),
    scope_candidates(Env, views, Types, Constraints, All), of_scala_3(All, Candidates).

% Code that is taken to compile may be Scala 2, so there its views are tried last.
'Scala-2-View' @ view_candidates(scala_2, search{env: Env}, _, Candidates) :-
    Env = env{mode: assume_well_typed}, visible_candidates(Env, views, All),
    findall(View, ( member(View, All), once(is_of_scala_2(View)) ), Candidates).

of_scala_3(All, Views) :- findall(View, ( member(View, All), \+ is_of_scala_2(View) ), Views).

% Only Scala 2 makes a string of any value for its `+`, or converts by a plain function.
is_of_scala_2(candidate{path: dot(_, any2stringadd)}).
is_of_scala_2(candidate{takes: none, yields: Yields}) :-
    Yields \== any, subclass(Yields, 'scala.Function1'),
    \+ subclass(Yields, 'scala.Conversion'), \+ subclass(Yields, 'scala.<:<').

%! view_applied(+Env, +Value, +Outcome, -Converted)// is semidet.
%  The value under the view that was found. A method has been applied, and a Conversion not yet.

% 7.3: a view is an implicit method with a parameter.
'Method-View' @ view_applied(_, _, found(View, T, Constraints, _), Converted) -->
    View = call(_, _, Lists, _), { member(args(plain, _), Lists) }, !,
    state(_, Constraints), Converted = known(View, T).

% Reference, "Implicit Conversions": or it is an instance of Conversion.
'Conversion-View' @ view_applied(Env, Value, found(View, S, Constraints, _), known(Tree, T)) --> !,
    state(_, Constraints),
    typed_as(Env, apply(select(known(View, S), apply), plain, [Value]), open, Tree, T).

'Ambiguous-View' @ view_applied(_, _, failed(_, _), none) -->
    { undecided('conversions that are ambiguous') }, fail.
