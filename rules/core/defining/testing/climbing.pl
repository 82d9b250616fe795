% Builds derivations around one use of a rule. The first step is drawn in a context that is made to fit
% it. Each later one has the last as a premise, and so binds its variables, or applies or stores it.
%
% The note parents(Name, Arity) lists Weight-parent(Name, Arity, Number, Position, Place) for each premise
% of that judgement: what its rule concludes, the rule, the position there, and whether it is `under_a_binder`.
%
% Example: From X <: Top, x : X |- x x : Top, it may reach (fun [X <: Top] fun (x : X) x x)[Top].

:- module(climbing, [climbed/3]).
:- logic_variables.
:- mode(joint_extent(+, +, -, -, -)).

%! climbed(+Route, +Last, -Step) is semidet.
%  Now and then it starts again, by the rule Last. Route is route(Name, Arity, Link), where the link
%  leads from that judgement to the conclusion of Last.
climbed(route(F, Arity, Route), Last, Step) :-
    (   recall(summit, reached(Below, Left)), Left > 0, limit(climbing_on, Percent), now_and_then(Percent)
    ->  Fewer is Left - 1, remember(summit, reached(Below, Fewer)), once(step_above(Below, Step))
    ;   remember(summit, none), once(first_step(F, Arity, Route, Last, Step))
    ),
    kept_in_the_pool(Step),
    claim_of(Step, _, _, Values),
    joint_extent(Values, [], _, _, Size),
    (   limit(largest_summit, Largest), Size < Largest
    ->  limit(attempts_at_a_summit, Attempts), remember(summit, reached(Step, Attempts))
    ;   remember(summit, none)
    ).

first_step(F, Arity, Route, Last, Step) :-
    open_goal(F, Arity, [], Goal),
    Goal = goal{context: G, proof: Proof},
    remember(barren_attempts, 0), perhaps_in_the_last_scope([Goal]),
    with_roots([G], [Goal], _),
    descended(Route, Goal, Inner, Beside),
    applied(Last, Inner, 0, 0, Premises),
    variable_parts(Last, Premises, Variables),
    append(Variables, Premises, First), append(First, Beside, Pool),
    limit(most_invented_nodes, Most), random_below(Most, Wanted), attempt(any, Wanted, Fresh),
    Effort = effort{order: known | Fresh},
    drawn(Pool, [Proof], [], [], Effort, _),
    completed(Proof, [Step]).

step_above(Below, Step) :-
    claim_of(Below, Context, F, Values),
    length(Values, Arity),
    recall(parents(F, Arity), Every),
    own_parts(F, Values, _, Contexts),
    findall(Choice, ( member(Parent, Every), weighed_parent(Parent, [Context|Contexts], Choice) ), Parents),
    attempt(any, 0, _),
    limit(parents_to_try, Most),
    a_few_by_weight(Parents, Most, parent(Outer, Count, Number, Position, _)),
    open_goal(Outer, Count, [Context|Values], Goal),
    Goal = goal{proof: Proof},
    descended([Number-Position], Goal, goal{context: G, parts: Parts, proof: ready([Below])}, Beside),
    are_these([G|Parts], [Context|Values]),
    limit(highest_sibling, Highest), random_below(Highest, Height), attempt(any, Height, Effort),
    once(( drawn(Beside, [Proof], [], [], Effort, _), completed(Proof, [Step]) )).

% The premise of the conjecture must rest on what the rule concludes. Variables are bound soon, since
% only then can anything be put for them.
weighed_parent(Usual-Parent, Scope, Weight-Parent) :-
    Parent = parent(F, Arity, _, _, Place),
    recall(on_the_way(F, Arity), yes),
    (   Place == under_a_binder
    ->  once(( member(Context, Scope), Context \== empty, Context \== [] )),
        limit(binding_premise, Favour), Weight is Usual * Favour
    ;   Weight = Usual
    ).

open_goal(F, Arity, AtHand, goal(_, F, Parts, _, trail(0, 0, []), Supply)) :-
    newest_in(AtHand, Supply), findall(_, between(1, Arity, _), Parts).
