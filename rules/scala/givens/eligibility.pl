% Which candidates are eligible (section 7.2 of the specification): those whose result may do the
% task, before their own context parameters are looked at, and that no namesake shadows.
%
% A task is value(Goal), or view(Tree, Type, Aim) for a conversion.
%
% Example: For Show[List[Int]], `list[A](using Show[A]): Show[List[A]]` is eligible, with A = Int.

:- module(eligibility, [eligible_among/4, as_view//3, result_fits//4]).
:- record(eligible(level, alternative)).
:- memo(first, may_give(+, +, +)).
:- memo(first, is_selected(+, +)).
:- judgement(shadows_given(+, +)).

%! eligible_among(+Search, +Candidates, +Constraints, -Eligible) is det.
%  Each eligible candidate, with its level and its signature.
eligible_among(search{env: Env, task: Task}, Candidates, Constraints, Eligible) :-
    Env = env{context: G},
    (   Task = value(Goal), dealiased(G, Goal, T), class_of_goal(T, C)
    ->  Class = C
    ;   Class = any
    ),
    findall(View-After, once(as_view(G, Task, View, Constraints, After)), Views),
    findall(eligible{level: Level, alternative: Alternative},
            (   member(Candidate, Candidates),
                (   Candidate = candidate{takes: Takes}, Takes \== none, Task = value(_)
                ->  member(Asked-Solved, Views)
                ;   Asked = Task, Solved = Constraints
                ),
                has_a_fitting_class(Asked, Env, Class, Candidate),
                candidate_alternative(Env, Candidate, Alternative),
                may_do(G, Asked, Alternative, Solved),
                is_selected(G, Alternative), Candidate = candidate{level: Level}
            ),
            All),
    unshadowed(All, All, Eligible).

%! as_view(+G, +Task, -View)// is semidet.
%  The task of an implicit method, where a function of one parameter is sought (section 7.3).
as_view(G, value(Goal), view(use(witness(1, converted, Passed)), S, to(Output))) -->
    { function_parts(G, Goal, [arg(_, Input)], Output) },
    solution(G, Input, Passed), { value_type(Passed, S) }.

unshadowed([], _, []).
unshadowed([First|Others], All, Eligible) :-
    (   member(Rival, All), have_one_name(Rival, First), shadows_given(Rival, First)
    ->  unshadowed(Others, All, Eligible)
    ;   findall(Other, ( member(Other, Others), \+ is_same_given(First, Other) ), Rest),
        unshadowed(Rest, All, Later), Eligible = [First|Later]
    ).

% The implicit scope may have one object under two paths.
is_same_given(eligible{level: 0, alternative: alternative(Callee, Shape, _, _, _)},
              eligible{level: 0, alternative: alternative(Callee, Shape, _, _, _)}).

% Of two declared with one name, the compiler keeps the one that chapter 2 prefers. But where that
% chapter finds two imports ambiguous, it takes the later.
'Nested' @ shadows_given(eligible{level: Level}, eligible{level: Other}) :-
    Level \== Other, !, Level > Other.
'Precedence' @ shadows_given(Rival, Given) :-
    has_mark(Rival, bound_by(Kind, Order)), has_mark(Given, bound_by(OtherKind, OtherOrder)),
    precedence(Kind, High), precedence(OtherKind, Low),
    ( High > Low ; High == Low, Order > OtherOrder ).

have_one_name(Rival, Given) :- once(( has_mark(Rival, name(Name)), has_mark(Given, name(Name)) )).

has_mark(eligible{alternative: alternative{flags: Flags}}, Mark) :- member(Mark, Flags).

% An import by type takes a given if some instance of its type conforms, whatever the goal is.
is_selected(G, Alternative) :-
    Alternative = alternative(_, shape(Parameters, Lists, T), _, Flags, _),
    (   \+ member(only(_), Flags)
    ->  true
    ;   member(only(Bound), Flags), first_list(Lists, [arg(_, Input)])
    ->  function_type(plain, [Input], T, Function),
        may_give(G, Bound, alternative(none, shape(Parameters, [], Function), none, [], []))
    ;   member(only(Bound), Flags), may_give(G, Bound, Alternative)
    ).

has_a_fitting_class(value(_), _, Class, candidate{takes: none, yields: Yields}) :-
    once(( Class == any ; Yields == any ; subclass(Yields, Class) )).
has_a_fitting_class(view(_, _, _), env{site: Site}, _, Candidate) :-
    Candidate = candidate{level: Level, flags: Flags, takes: none, yields: Yields},
    Yields \== any, \+ member(conforms, Flags),
    (   subclass(Yields, 'scala.<:<')
    ->  Level > 0
    ;   subclass(Yields, 'scala.Conversion')
    ->  true
    ;   \+ member(given, Flags), subclass(Yields, 'scala.Function1'),
        fact(takes_functions_for_views(Site), yes)
    ).
has_a_fitting_class(view(_, S, Aim), env{context: G}, _, Candidate) :-
    Candidate = candidate{owner: Owner, flags: Flags, takes: Takes}, Takes \== none,
    once(( Takes == any ; S == cls(none, 'scala.Null') ; S == nothing ; derives(G, S, Takes) )),
    once(member(name(Name), Flags)),
    \+ ( Owner \== none, fact(converts_to(Owner, Name), C), C \== any, misses(Aim, G, C) ).

misses(member(Name), _, C) :- fact(may_have(C, Name), no).
misses(taking(Name, _), _, C) :- fact(may_have(C, Name), no).
misses(counting(Name, _), _, C) :- fact(may_have(C, Name), no).
misses(to(Goal), G, C) :- dealiased(G, Goal, T), class_of_goal(T, D), \+ subclass(C, D).

class_of_goal(T, C) :-
    (   unrefined(T, Parent)
    ->  class_of_goal(Parent, C)
    ;   class_type(T, C, _), C \== 'java.lang.Object', C \== 'scala.Singleton'
    ).

% For a goal without unknowns it is the same everywhere, so it is worked out once.
may_do(G, Task, Alternative, Constraints) :-
    (   Task = value(Goal), \+ has_unknown(Goal)
    ->  may_give(G, Goal, Alternative)
    ;   may_fit(G, Task, Alternative, Constraints)
    ).

may_give(G, Goal, Alternative) :- no_constraints(None), may_fit(G, value(Goal), Alternative, None).

may_fit(G, Task, Alternative, Constraints) :-
    (   Task = value(Goal),
        Alternative = alternative(Callee, shape(Parameters, Lists, T), Owner, Flags, _),
        member(contextual, Flags), context_function(G, T, _, Result)
    ->  Applied = alternative(Callee, shape(Parameters, Lists, Result), Owner, [], []),
        may_fit(G, Task, Applied, Constraints),
        depends_on_unread(gap('a given that is a context function')), fail
    ;   Task = value(Goal), Alternative = alternative{shape: shape(_, _, app(bv(_), _))},
        dealiased(G, Goal, and(_, _)), \+ result_fits(G, Task, Alternative, _, Constraints, _)
    ->  depends_on_unread(gap('the type constructor that a given may stand for')), fail
    ;   \+ ( Task = value(Goal), dealiased(G, Goal, Plain),
             ( clashes(Alternative, Plain) ; has_another_type(G, Alternative, Plain,
                                                              Constraints) ) ),
        once(result_fits(G, Task, Alternative, _, Constraints, _))
    ).

% The type of a value's path would be sought through the hundreds of traits that it may come by.
has_another_type(G, alternative{shape: shape([], [], T), flags: Flags}, Goal, Constraints) :-
    Goal = app(cls(_, _), _), member(stable, Flags),
    \+ ( T = app(_, Arguments), member(A, Arguments), wildcard(A, _, _) ),
    \+ below(G, T, Goal, Constraints, _).

% Most instances of a type class are for another class, which shows without any solving.
clashes(alternative(_, shape(_, _, app(cls(_, C), Given)), _, _, _), app(cls(_, C), Wanted)) :-
    class_parameters(C, Parameters), zipped(Given, Wanted, Pairs), zipped(Parameters, Pairs, Rows),
    member(param(_, Variance, _, _)-(A-B), Rows), class_of_goal(A, D), class_of_goal(B, E),
    ( Variance \== contra, is_not_below(D, E) ; Variance \== co, is_not_below(E, D) ).

is_not_below(C, D) :- C \== 'scala.Null', C \== 'scala.*:', \+ subclass(C, D).

%! result_fits(+G, +Task, +Alternative, -Pairs)// is nondet.
%  Constrains new unknowns for the type parameters, in Pairs, so that the result does the task.
result_fits(G, Task, alternative(Callee, shape(Parameters, Lists, Declared), _, Flags, _),
            Pairs) -->
    fresh_unknowns(G, Parameters, Pairs), { substituted(Pairs, Declared, Open) },
    (   { member(stable, Flags), Callee = named(P), \+ has_gap(Open) }
    ->  Result = P
    ;   independent(Open, Result)
    ),
    (   Task = value(Goal)
    ->  below(G, Result, Goal)
    ;   Task = view(Value, S, Aim),
        (   { first_list(Lists, [arg(_, Formal)]) }
        ->  { \+ takes_by_name_only(Formal, Value) },
            { one_argument_of(Formal, Single), substituted(Pairs, Single, Input) }, Output = Result
        ;   { base_type(G, Result, 'scala.Function1', app(_, [Input, Output])) }
        ),
        below(G, S, Input),
        reaches(Aim, G, Output)
    ).

% A method with a by-name parameter is no function of a plain one.
takes_by_name_only(byname(_), use(witness(_, converted, Passed))) :- Passed \= byname(_).

reaches(to(Goal), G, T) --> below(G, T, Goal).
reaches(member(Name), G, Open) -->
    state(Constraints),
    {   instantiated(Constraints, Open, T), members(G, T, term(Name), Entries),
        member(entry(public, _), Entries)
    }.
reaches(counting(Name, Count), G, Open) -->
    state(Constraints),
    {   instantiated(Constraints, Open, T), selected(G, T, Name, shape(_, Lists, _)),
        first_list(Lists, Formals), length(Formals, Count)
    }.
reaches(taking(Name, S), G, Open) -->
    state(Constraints),
    {   instantiated(Constraints, Open, T),
        selected(G, T, Name, shape([], [args(plain, [arg(_, Formal)])|_], _)),
        below(G, S, Formal, Constraints, _)
    }.

% What depends on an argument may turn out to be anything.
independent(T, U) -->
    (   { once(dependent_part(T, Part)) }
    ->  fresh_unknown(X), { substituted([Part-X], T, S) }, independent(S, U)
    ;   U = T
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
