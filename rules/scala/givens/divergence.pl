% When a search for a given would never end, and when it ties a knot instead (section 7.2 of the
% specification).
%
% A history has open_goal(Callee, Goal) for each candidate that is being tried, the latest first,
% and `by_name` where the search has entered a by-name parameter.
%
% Example: `g[A](using G[List[A]]): G[A]` diverges at G[List[List[Int]]], after G[List[Int]].

:- module(divergence, [recurs/4, diverges/4]).
:- record(core(type, covering_set, complexity, applications)).
:- memo(function, core_of(+, -)).
:- judgement(dominance(+, +, -)).

%! recurs(+G, +Goal, +History, -Earlier) is semidet.
%  The instance that is being made for an earlier goal will do, and a by-name parameter delays it.
recurs(G, Goal, History, Earlier) :-
    once((   append(Later, [open_goal(_, Earlier)|Outer], History),
             once(( member(by_name, Later) ; Outer = [by_name|_] )),
             (   has_unknown(and(Earlier, Goal))
             ->  Earlier == Goal
             ;   sub(G, Earlier, Goal, _)
             )
         )).

%! diverges(+G, +Attempt, +History, +Constraints) is semidet.
%  The goal of the attempt, an open_goal/2, dominates an earlier one of the same candidate. It also
%  holds, with a gap, where that cannot be told.
diverges(G, open_goal(Callee, Goal), History, Constraints) :-
    member(open_goal(Callee, Earlier), History),
    measured(G, Constraints, Goal, Core), measured(G, Constraints, Earlier, EarlierCore),
    dominance(Core, EarlierCore, Verdict),
    (   Verdict == dominates
    ;   Verdict == unsure,
        What = 'how the compiler measures a goal that repeats a type and does not shrink',
        depends_on_unread(gap(What))
    ).
diverges(_, _, History, _) :-
    length(History, Count), limit(open_goals, Most), Count > Most,
    depends_on_unread(gap('a search for a given that is very deep')).

'Equivalent' @ dominance(core{type: T}, core{type: T}, dominates) :- !.

'Other-Covering-Set' @ dominance(core{covering_set: Set}, core{covering_set: Other}, harmless) :-
    ( member(C, Set), \+ member(C, Other) ; member(C, Other), \+ member(C, Set) ), !.

% The compiler counts a type that occurs twice only once, unless an inferred argument is in it, so
% its measure lies between the number of different applications and the complexity. The next three
% rules decide only what does not depend on that.
'More-Complex' @ dominance(Core, Earlier, dominates) :-
    Core = core{type: T, complexity: Now}, Earlier = core{type: U, complexity: Before},
    Now > Before, different_applications(Core, More), different_applications(Earlier, Fewer),
    More > Fewer, top_level_constructor(T, C), top_level_constructor(U, C), !.

'Less-Complex' @ dominance(Core, Earlier, harmless) :-
    Core = core{complexity: Now}, Earlier = core{complexity: Before},
    Now < Before, different_applications(Core, Fewer), different_applications(Earlier, More),
    Fewer =< More, !.

'As-Complex' @ dominance(Core, Earlier, harmless) :-
    Core = core{complexity: Same, applications: Applications}, Earlier = core{complexity: Same},
    length(Applications, Count), different_applications(Earlier, Most), Count =< Most, !.

'Unsure' @ dominance(_, _, unsure).

different_applications(core{applications: Applications}, Count) :-
    distinct(Applications, Different), length(Different, Count).

top_level_constructor(T, C) :-
    (   ( T = app(U, _) ; unrefined(T, U) ; T = and(A, B), member(U, [A, B]) )
    ->  top_level_constructor(U, C)
    ;   C = T
    ).

measured(G, Constraints, Open, Core) :- core_type(G, Constraints, Open, T), core_of(T, Core).

% With its aliases expanded, and a wildcard for each unknown.
core_type(G, Constraints, Open, Core) :-
    instantiated(Constraints, Open, Known),
    findall(X-Wildcard, ( unknown_in(Known, X), as_wildcard(Constraints, X, Wildcard) ), Pairs),
    substituted(Pairs, Known, Closed),
    expanded_type(G, Closed, Core).

as_wildcard(Constraints, X, Wildcard) :-
    proper_bounds(Constraints, X, Lowers, Uppers), join_all(Lowers, L), meet_all(Uppers, H),
    findall(Y-wild(nothing, any), unknown_in(wild(L, H), Y), Pairs),
    substituted(Pairs, wild(L, H), Wildcard).

expanded_type(G, T, Core) :-
    (   wildcard(T, _, _)
    ->  U = T
    ;   dealiased(G, T, U)
    ),
    (   \+ is_designator(U), U \= match(_, _, _), node(U, Shape, Parts)
    ->  findall(New, ( member(Part, Parts), expanded_type(G, Part, New) ), All),
        rebuilt(Shape, All, Core)
    ;   Core = U
    ).

core_of(T, core{type: T, covering_set: Set, complexity: Complexity, applications: Applications}) :-
    findall(Part, ( outer_part(T, Part), is_designator(Part) ), Designators),
    findall(Part, ( outer_part(T, Part), ( Part = app(_, _) ; Part = refined(_, _, _) ) ),
            Applications),
    findall(Part, ( member(Part, Designators), Part \= lit(_, _) ), Named),
    distinct(Named, Set),
    length(Designators, Complexity).

% The parts of a type, down to its designators.
outer_part(T, T).
outer_part(T, Part) :-
    \+ is_designator(T), node(T, _, Parts), member(Inner, Parts), outer_part(Inner, Part).

is_designator(T) :- once(( T = cls(_, _) ; T = ref(_) ; T = sel(_, _) ; is_path(T) )).
