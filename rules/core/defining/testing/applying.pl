% Applies a rule to a goal at random, by the weights of weights.pl, and others if that one fails.
%
% Example: For ? : ? and the wish `using`, it may take App, whose function must then be a variable in
% A-normal form.

:- module(applying, [by_a_weighted_rule/5, knowledge/4, variable_parts/3]).
:- logic_variables.
:- uncounted(by_a_weighted_rule/5, knowledge/4, with_variables/3, least_likely/4).

%! knowledge(+Kind, ?Goal, ?Subject, -Known) is det.
%  The subject is `ground` or `shaped`. Either side of a relation is as much its subject as the other.
knowledge(Kind, goal{parts: Parts}, Subject, Known) :-
    (   are_ground([Subject], _), ( Kind \== relation ; are_ground(Parts, _) )
    ->  Known = ground
    ;   Known = shaped
    ).

%! by_a_weighted_rule(?Goal, +Kind, +Wish, -Class, -Goals) is nondet.
%  The goal is the conclusion of a rule of that class, which needs the goals.
by_a_weighted_rule(Goal, Kind, Wish, Class, New) :-
    Goal = goal{name: F, parts: Parts, trail: trail{stalls: Stalls, depth: Depth}},
    is_near_enough(Kind, Stalls, Depth),
    limit(stalls_in_a_row, Most), Repeats is min(Stalls, Most),
    length(Parts, Arity),
    least_likely(Wish, F, Parts, Avoided),
    weighted_rules(F, Arity, Wish, Repeats, Avoided, Choices),
    once(( insisted_on(Goal, Kind, Wish, Choices, First) ; by_weight(Choices, First) )),
    (   Number-Class = First
    ;   recall(attempt, running),
        alternatives(Choices, First, Wish, Stalls, Others), by_weight(Others, Number-Class)
    ),
    Longer is Stalls + 1,
    applied(Number, Goal, 0, Longer, Goals),
    (   Wish == using
    ->  remember(use, Number)
    ;   true
    ),
    variable_parts(Number, Goals, Variables),
    with_a_lookup(Number, Goal, Goals, Needed),
    append(Variables, Needed, New).

% A subject that is known has an obvious rule, which would else crowd out the one under test.
insisted_on(goal{parts: Parts}, judgement, ground, Choices, Number-Class) :-
    member(_-(Number-Class), Choices), recall(is_under_test(Number), yes), \+ are_ground(Parts, _),
    limit(insisting, Percent), now_and_then(Percent).

% A rule that holds only of variables, but looks none up, would else be given any term.
with_a_lookup(Number, goal{context: G, name: F, parts: Parts}, Goals, Needed) :-
    (   recall(lacks_a_lookup(Number), sort(Sort)), about(F, Parts, _, Subject), var(Subject)
    ->  variables(Sort, Kind), entry_form(Kind, Entry), Needed = [binds(G, Subject, Entry)|Goals]
    ;   Needed = Goals
    ).

% The rule that took a variable apart last time comes last, so that reading and writing take turns.
% A rule for a variable cannot fit a subject that is none.
least_likely(Wish, F, Parts, Avoided) :-
    (   Wish == using
    ->  recall(last_use, Avoided)
    ;   ( Wish == shaped ; Wish == ground ), about(F, Parts, _, Subject), Subject \= named(_)
    ->  Avoided = names
    ;   Avoided = none
    ).

%! variable_parts(+Number, ?Goals, -Tests) is semidet.
%  Where the grammar has only variables, as for the function in A-normal form, a premise of that rule
%  takes no other part, and the empty context has none.
variable_parts(Number, Goals, Tests) :-
    recall(variables_in(Number), Places), with_variables(Places, Goals, Tests).

with_variables([], _, []).
with_variables([Position-Index|Places], Goals, [variable(Part)|Tests]) :-
    nth0(Position, Goals, goal{context: G, parts: Parts}), nth0(Index, Parts, Part),
    \+ ( var(Part), G == empty, recall(variables, declared) ),
    with_variables(Places, Goals, Tests).

is_near_enough(Kind, Stalls, Depth) :-
    (   Kind == closure
    ->  limit(reduction_steps, Most), Depth =< Most
    ;   ( Kind == judgement ; Kind == relation ; Kind == set_relation )
    ->  limit(stalls_in_a_row, Most), Stalls =< Most
    ;   true
    ).
