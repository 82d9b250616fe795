% Drawing in the order `bottom_up`: a premise is taken from the pool, or is derived as a whole and then
% kept there. So an attempt that fails loses little, and side conditions meet ground values.
%
% The greater the height of an attempt is, the likelier it derives a premise anew, by a rule that has
% premises in turn.
%
% Example: For ? : ?, it may take App, find f : A -> B in the pool, and derive a new term of the type A.

:- module(growing, [grown//3, scope_of/2, is_in_scope/2, are_these/2, first_premise/2, newest_variable/2]).
:- logic_variables.
:- uncounted(fits_all/2, fits_pattern/2).

%! grown(?Goal, +Kind, ?Subject)// is nondet.
%  Afterwards the goal has no unknown, and has a proof.
grown(Goal, Kind, Subject) -->
    state(effort{height: Height}),
    { recall(attempt, running), perhaps_in_a_known_scope(Goal) },
    (   { Kind == judgement, var(Subject), newest_variable(Goal, X), purpose_for(X, Purpose) },
        built(Goal, Purpose)
    ;   { limit(anew_at_the_lowest, Least), limit(anew_for_each_level, Gain),
          Percent is Least + Gain * max(Height, 0), now_and_then(Percent) }
    ->  ( built(Goal, any(Kind, Subject)) ; { found_in_the_pool(Goal) } )
    ;   ( { found_in_the_pool(Goal) } ; built(Goal, any(Kind, Subject)) )
    ).

% The type of a body may have to lose its variable, once the kernel has refused one that did not. And
% a value of the wrong type does harm only in a body that takes it apart, which few random ones do.
purpose_for(X, avoiding(X)) :-
    recall(escapes, seen), limit(avoiding_the_newest_variable, Percent), now_and_then(Percent).
purpose_for(X, using(X)) :- limit(using_the_newest_variable, Percent), now_and_then(Percent).

%! newest_variable(?Goal, -X) is semidet.
%  The one that its scope declares last.
newest_variable(Goal, X) :-
    scope_of(Goal, Scope),
    once(( member(Context, Scope), nonvar(Context),
           ( Context = c(_, _, Number, _), X = named(Number)
           ; Context = l(_, '[|]', [Pair, _]), nonvar(Pair), Pair = l(_, '-', [X, _]), nonvar(X)
           ) )).

%! scope_of(?Goal, -Scope) is det.
%  Its context, and those of its parts that are contexts.
scope_of(goal{context: G, name: F, parts: Parts}, [G|Contexts]) :- own_parts(F, Parts, _, Contexts).

%! is_in_scope(?Goal, +Values) is semidet.
%  Its scope is this ground one.
is_in_scope(Goal, Values) :- scope_of(Goal, Scope), are_these(Scope, Values).

% Else nearly each binder would get a context of its own, in which nothing has been derived.
perhaps_in_a_known_scope(Goal) :-
    Goal = goal{name: F},
    scope_of(Goal, Scope),
    (   \+ are_ground(Scope, _), limit(known_scope, Percent), now_and_then(Percent), scopes_of(F, Known),
        findall(1-Values, ( member(Values, Known), fits_all(Scope, Values) ), Choices),
        once(by_weight(Choices, Chosen)), are_these(Scope, Chosen)
    ->  true
    ;   true
    ).

found_in_the_pool(Goal) :-
    Goal = goal{name: F, parts: Parts, proof: ready([Step])},
    scope_of(Goal, Scope),
    are_ground(Scope, Values),
    members_in(F, Values, Members),
    findall(Member, ( member(Member, Members), Member = _-member(Its, _, _), fits_all(Parts, Its) ), Fitting),
    limit(members_to_try, Most),
    a_few_by_weight(Fitting, Most, member(Chosen, _, Step)),
    are_these(Parts, Chosen).

% A quick test, which binds nothing and so ignores that an unknown may occur twice.
fits_all([], []).
fits_all([Pattern|Patterns], [Value|Values]) :- fits_pattern(Pattern, Value), fits_all(Patterns, Values).

fits_pattern(Pattern, Value) :-
    (   var(Pattern)
    ->  true
    ;   ( Pattern = l(Known, _, _) ; Pattern = c(Known, _, _, _) ), nonvar(Known)
    ->  Known == Value
    ;   Pattern = l(_, F, Parts)
    ->  view(Value, node(F, Values)), fits_all(Parts, Values)
    ;   Pattern = c(_, Parent, Number, Entry)
    ->  view(Value, context(Outer, Number, Last)), fits_all([Entry, Parent], [Last, Outer])
    ;   \+ Pattern \= Value
    ).

%! are_these(?Terms, +Values) is semidet.
%  Each term is that ground value.
are_these([], []).
are_these([Term|Terms], [Value|Values]) :-
    (   are_ground([Term], [Known])
    ->  Known == Value
    ;   lifted(Value, [], Given), same(Term, Given)
    ),
    are_these(Terms, Values).

% It has its own patience, and then its steps count towards that of the attempt around it.
built(Goal, Purpose, Before, After) :-
    Before = effort{height: Height, kept: Kept},
    recall(attempt, running), limit(levels_below_the_lowest, Spare),
    \+ ( Purpose = any(_, Subject), var(Subject), Height + Spare < 1 ),
    counted(premises_derived, Count), limit(premises_in_an_attempt, Most), Count =< Most,
    recall(steps_taken, Earlier),
    (   derived_apart(Purpose, Goal, Height, Step)
    ->  resumed(Earlier, Taken), kept_in_the_pool(Step), Goal = goal{proof: ready([Step])},
        More is Kept + Taken, After = effort{kept: More | Before}
    ;   resumed(Earlier, _), stepped(Before, _), fail
    ).

resumed(Earlier, Taken) :-
    recall(steps_taken, Taken), Sum is Earlier + Taken,
    remember(steps_taken, Sum), remember(attempt, running).

derived_apart(using(X), Goal, _, Step) :-
    Apart = goal{proof: Proof | Goal},
    attempt(using(X), 1, Fresh), briefly_from_the_top(Fresh, Brief), Effort = effort{order: strict | Brief},
    drawn([Apart], [Proof], [], [], Effort, _),
    completed(Proof, [Step]).
derived_apart(avoiding(X), Goal, Height, Step) :-
    Apart = goal{proof: Proof | Goal},
    Goal = goal{name: F, parts: Parts},
    own_parts(F, Parts, Proper, _), once(append(_, [Classifier], Proper)),
    attempt(any, Height, Effort),
    by_a_weighted_rule(Apart, judgement, operand, stall, Goals),
    drawn([fresh(X, Classifier, any-0)|Goals], [Proof], [], [], Effort, _),
    completed(Proof, [Step]).
% New names depend on the goal alone, so that equal binders get equal contexts.
derived_apart(any(Kind, Subject), Goal, Height, Step) :-
    Goal = goal{parts: Parts},
    all_with_unknowns_marked(Parts, Marked), newest_in(Marked, Supply),
    Apart = goal{proof: Proof, supply: Supply | Goal},
    limit(most_invented_nodes, Most), random_below(Most, Wanted), attempt(any, Wanted, Fresh),
    wish_at(Height, Kind, Goal, Subject, Wish),
    by_a_weighted_rule(Apart, Kind, Wish, Class, Goals),
    (   Kind == judgement, ( Wish == shaped ; Wish == ground ; Class == wrapper ; Class == stall )
    ->  Lower = Height
    ;   Lower is Height - 1
    ),
    Effort = effort{height: Lower | Fresh},
    in_either_order(Goals, Pool),
    drawn(Pool, [Proof], [], [], Effort, _),
    (   completed(Proof, Steps)
    ->  Steps = [Step]
    ;   remember(escapes, seen), fail
    ).

wish_at(Height, Kind, Goal, Subject, Wish) :-
    (   Kind == relation, nonvar(Subject), Height < 0
    ->  Wish = least
    ;   nonvar(Subject)
    ->  knowledge(Kind, Goal, Subject, Wish)
    ;   Height > 0
    ->  Wish = larger
    ;   Height + 2 > 0
    ->  Wish = smaller
    ;   Wish = least
    ).

% Where an argument comes first, the function is made to fit it.
in_either_order(Goals, Pool) :-
    (   limit(last_premise_first, Percent), now_and_then(Percent),
        reverse(Goals, Backward), first_premise(Backward, Last), append(Before, [Goal|After], Goals), Goal == Last
    ->  append([Last|Before], After, Pool)
    ;   Pool = Goals
    ).

%! first_premise(?Goals, -First) is semidet.
%  The first that is a judgement, rather than a helper or a side condition.
first_premise(Goals, First) :-
    once(( member(First, Goals), First = goal{name: F}, ( form(judgement, F, _) ; constant(judgement, F) ) )).
