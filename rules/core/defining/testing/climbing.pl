% Builds derivations around one use of a rule. The first step is drawn in a context that is made to fit
% it. Each later one has the last as a premise, and so binds its variables, or applies or stores it.
%
% The note parents(Name, Arity) lists Weight-parent(Name, Arity, Number, Position, Place) for each premise
% of that judgement: what its rule concludes, the rule, the position there, and whether it is `under_a_binder`.
%
% Example: From X <: Top, x : X |- x x : Top, it may reach (fun [X <: Top] fun (x : X) x x)[Top].

:- module(climbing, [climbed/4]).
:- logic_variables.
:- mode(joint_extent(+, +, -, -, -)).

%! climbed(+Route, +Target, ?Premise, -Step) is semidet.
%  A derivation of the premise, which is the summit or has that as a premise. Now and then the climb
%  starts again, by the rule with the number Target, to whose conclusion the route leads.
climbed(Route, Target, Premise, Step) :-
    (   recall(summit, reached(Below, Left)), Left > 0, limit(climbing_on, Percent), now_and_then(Percent)
    ->  Fewer is Left - 1, remember(summit, reached(Below, Fewer)), once(step_above(Below, _, Summit))
    ;   remember(summit, none),
        findall(Any, once(first_step(Premise, Route, Target, Any)), [Summit])
    ),
    kept_in_the_pool(Summit),
    claim_of(Summit, Context, F, Values),
    joint_extent(Values, [], _, _, Size),
    (   limit(largest_summit, Largest), Size < Largest
    ->  limit(attempts_at_a_summit, Attempts), remember(summit, reached(Summit, Attempts))
    ;   remember(summit, none)
    ),
    (   Premise = goal{context: G, name: F, parts: Parts}, \+ \+ are_these([G|Parts], [Context|Values])
    ->  Step = Summit
    ;   findall(Above, once(step_above(Summit, Premise, Above)), [Step])
    ).

% A premise that must be closed seldom has the variables that the rule needs, so it may be passed over.
first_step(Premise, Route, Target, Step) :-
    (   limit(start_in_any_context, Percent), now_and_then(Percent)
    ->  Premise = goal{name: F, parts: Parts}, length(Parts, Arity), open_goal(F, Arity, [], Goal)
    ;   Goal = Premise
    ),
    Goal = goal{context: G, proof: Proof},
    remember(barren_attempts, 0), perhaps_in_the_last_scope([Goal]),
    with_roots([G], [Goal], _),
    descended(Route, Goal, Inner, Beside),
    applied(Target, Inner, 0, 0, Premises),
    variable_parts(Target, Premises, Variables),
    append(Variables, Premises, First), append(First, Beside, Pool),
    limit(most_invented_nodes, Most), random_below(Most, Wanted), attempt(any, Wanted, Fresh),
    (   limit(start_from_the_top, Share), now_and_then(Share)
    ->  briefly_from_the_top(Fresh, Effort)
    ;   Effort = Fresh
    ),
    drawn(Pool, [Proof], [], [], Effort, _),
    completed(Proof, [Step]).

% Wanted is the goal that the step is to derive, or unknown.
step_above(Below, Wanted, Step) :-
    claim_of(Below, Context, F, Values),
    length(Values, Arity),
    recall(parents(F, Arity), Every),
    own_parts(F, Values, _, Contexts),
    findall(Choice,
            ( member(Parent, Every), Parent = _-parent(Name, _, _, _, _), \+ Wanted \= goal{name: Name},
              weighed_parent(Parent, [Context|Contexts], Choice) ),
            Parents),
    attempt(any, 0, _),
    limit(parents_to_try, Most),
    a_few_by_weight(Parents, Most, parent(Outer, Count, Number, Position, _)),
    open_goal(Outer, Count, [Context|Values], Goal),
    Goal = goal{context: Around, parts: Claimed, proof: Proof},
    Wanted = goal{context: Around, parts: Claimed},
    descended([Number-Position], Goal, goal{context: G, parts: Parts, proof: ready([Below])}, Beside),
    are_these([G|Parts], [Context|Values]),
    limit(highest_sibling, Highest), random_below(Highest, Height), attempt(any, Height, Effort),
    once(( drawn(Beside, [Proof], [], [], Effort, _), completed(Proof, [Step]) )).

% The premise of the conjecture must rest on what the rule concludes, at a short distance.
% Variables are bound soon, since only then can anything be put for them.
weighed_parent(Usual-Parent, Scope, Weight-Parent) :-
    Parent = parent(F, Arity, _, _, Place),
    recall(distance(F, Arity), rules(Distance)), limit(detour, Rarer),
    Near is 100 * Usual // (1 + Rarer * Distance * Distance),
    (   Place == under_a_binder
    ->  once(( member(Context, Scope), Context \== empty, Context \== [] )),
        limit(binding_premise, Favour), Weight is 1 + Near * Favour
    ;   Weight is 1 + Near
    ).

open_goal(F, Arity, AtHand, goal(_, F, Parts, _, trail(0, 0, []), Supply)) :-
    newest_in(AtHand, Supply), findall(_, between(1, Arity, _), Parts).
