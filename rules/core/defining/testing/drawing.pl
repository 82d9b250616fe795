% Draws a derivation at random. As in solving.pl, the goal of which most is known comes first, but
% rules, variables and answers are chosen by weight, and an attempt that backtracks much gives up.
%
% The state of an attempt has its order and its patience, its purpose, the nodes that it is to add,
% those of them that are left, and the steps that have not been undone. The purpose is `any`, `building`
% a value, or using(X): to apply a rule that takes X apart, after which the purpose is to give that rule
% the variable(X). Its other operands are then `any` or `fresh`, which seldom takes a variable. The height
% is for growing.pl, which also has the purpose `checking`.
%
% Example: For E : T with the purpose using(f), it takes App, and f for the function.

:- module(drawing, [
    attempt/3, settled//2, drawn//4, derived/3, stepped//0, by_a_weighted_rule/5, knowledge/4,
    variable_parts/3, briefly_from_the_top/2, all_invented//1
]).
:- logic_variables.
:- uncounted(advanced//3, advanced_goal//3, by_a_rule//4, by_a_weighted_rule/5, wish//2, knowledge/4).
:- uncounted(after_a_rule//2, side_condition/2, with_variables/3, least_likely/4).
:- mode(close_at(+, +, +, -)).
:- record(effort(order, patience, purpose, wanted, left, height, kept)).

%! attempt(+Purpose, +Wanted, -Effort) is det.
%  The state of a new attempt.
attempt(Purpose, Wanted, effort(Order, Patience, Purpose, Wanted, Wanted, Wanted, 0)) :-
    recall(order, Order), recall(patience, Patience), remember(steps_taken, 0), remember(attempt, running).

%! briefly_from_the_top(+Before, -After) is det.
%  The state for a part of an attempt that is to stay small, whatever the order of the rest is.
briefly_from_the_top(Before, After) :-
    Before = effort{patience: patience(Spare, Times, _)},
    limit(steps_of_a_brief_part, Longest),
    After = effort{order: known, patience: patience(Spare, Times, Longest) | Before}.

%! derived(?Goal, +Wanted, -Steps) is nondet.
%  An attempt at one goal, which leaves no unknown in it.
derived(Goal, Wanted, Steps) :-
    Goal = goal{proof: Proof},
    attempt(any, Wanted, Effort),
    drawn([Goal], [Proof], [], [], Effort, _),
    once(completed(Proof, Steps)).

%! drawn(+Pool, ?Proofs, ?Spared, -Waiting)// is nondet.
%  The goals hold, but for those that are Waiting. The only unknowns that are left in the proofs are
%  those of the terms Spared.
drawn(Pool, Proofs, Spared, Waiting) -->
    settled(Pool, Rest),
    (   { Spared == [], member(goal{context: G}, Rest), var(G) }
    ->  { G = empty }, drawn(Rest, Proofs, Spared, Waiting)
    ;   { Spared == [], Rest == [] }
    ->  { places_in(Proofs, Places), Waiting = [] }, all_invented(Places)
    ;   { first_unknown(Proofs, Spared, Rest, Place) }
    ->  invented(Place, _), drawn(Rest, Proofs, Spared, Waiting)
    ;   { Waiting = Rest }
    ).

% The arguments of a computation come first, since a guess at its result would seldom be right.
first_unknown(Proofs, Spared, Waiting, Place) :-
    places_in(Proofs, Places),
    unknowns(Places, Unknowns),
    Place = place(Unknown, _, _, _),
    (   member(goal{name: F, parts: Parts}, Waiting), about(F, Parts, computation, _),
        append(Inputs, [_], Parts), member(Place, Unknowns), holds_unknown(Inputs, Unknown)
    ;   member(Place, Unknowns)
    ),
    \+ holds_unknown(Spared, Unknown).

%! all_invented(+Places)// is nondet.
%  Each unknown in these gets a random value.
all_invented([]) --> [].
all_invented([Place|Places]) -->
    (   { Place = place(Term, _, _, _), var(Term) }
    ->  invented(Place, Inner)
    ;   { unknowns([Place], Inner) }
    ),
    { append(Inner, Places, Next) },
    all_invented(Next).

invented(Place, Parts) -->
    (   state(effort{purpose: building})
    ->  { Wish = general }
    ;   size_wished(Wish)
    ),
    { shape(Place, Wish, Parts) },
    stepped,
    (   { Parts == [] ; Wish == least }
    ->  []
    ;   enlarged
    ).

%! settled(+Pool, -Waiting)// is nondet.
%  The goals hold, but for those that are Waiting for an unknown.
settled(Pool, Waiting) -->
    state(effort{order: Order}),
    (   { picked(Order, Pool, Rank, Goal, Others), Rank \== waits }
    ->  advanced(Goal, Others, New), stepped, { append(New, Others, Next) }, settled(Next, Waiting)
    ;   { Waiting = Pool }
    ).

%! stepped// is semidet.
%  The steps that were undone may be a few times those that were kept. Else the attempt is given up.
stepped(Before, After) :-
    Before = effort{kept: Earlier, patience: patience(Spare, Times, Longest)},
    Kept is Earlier + 1,
    After = effort{kept: Kept | Before},
    counts_a_step(0),
    counted(steps_taken, Taken),
    (   Taken < Spare + Times * Kept, Kept < Longest
    ->  true
    ;   remember(attempt, given_up), fail
    ).

enlarged(Before, After) :-
    Before = effort{left: Earlier}, Left is Earlier - 1, After = effort{left: Left | Before},
    limit(most_nodes_beyond, Most), Left + Most > 0.

wish(Kind, Wish) -->
    state(effort{purpose: Purpose, left: Left}),
    (   { Purpose = variable(_), Kind == judgement }
    ->  { Wish = variable }
    ;   { Purpose == any ; Purpose == checking ; Purpose = variable(_) ; Purpose == building, Left < 1 ; Left + 1 < 0 }
    ->  size_wished(Wish)
    ;   { Purpose = using(_) }
    ->  { Wish = using }
    ;   { Wish = Purpose }
    ).

size_wished(Wish, Effort, Effort) :-
    Effort = effort{wanted: Wanted, left: Left},
    (   Left > 0, random_below(Wanted, Number), Number < Left
    ->  Wish = larger
    ;   limit(nodes_beyond_those_wanted, Spare), Left + Spare > 0
    ->  Wish = smaller
    ;   Wish = least
    ).

after_a_rule(Class, goal{name: F, parts: Parts}, Before, After) :-
    Before = effort{purpose: Purpose},
    (   Class == elimination, Purpose = using(X)
    ->  Next = effort{purpose: variable(X) | Before}, enlarged(Next, After)
    ;   ( Class == node ; Class == elimination )
    ->  enlarged(Before, After)
    ;   Class == variable, Purpose = variable(X)
    ->  about(F, Parts, _, Subject), once(( Subject = X ; Subject = l(_, _, [X]) )),
        recall(operands, Purposes), once(by_weight(Purposes, Next)),
        After = effort{purpose: Next | Before}
    ;   After = Before
    ).

advanced(Goal, Others, New) -->
    (   { Goal = goal{name: _} }
    ->  advanced_goal(Goal, Others, New)
    ;   { side_condition(Goal, New) }
    ).

side_condition(Goal, New) :-
    (   Goal = test(F, Parts)
    ->  mode_of(Parts, Mode), any_answer(F, Parts, Mode, empty, _), New = []
    ;   Goal = binds(G, Variable, Entry), var(Variable)
    ->  findall(X, ( bound_in(G, X, Declared), same(Entry, Declared) ), Variables),
        by_age(Variables, 1, Choices), by_weight(Choices, Variable), binding(Goal, fair, New)
    ;   Goal = open(Body, Depth-_, Name, Opened, fresh), var(Body),
        are_ground([Name, Opened], [Variable, Node])
    ->  close_at(Node, Depth, Variable, Closed), lifted(Closed, [], Body), New = []
    ;   binding(Goal, fair, New)
    ).

% A new variable is likelier, so that what was computed last is used.
by_age([], _, []).
by_age([Variable|Variables], Age, [Weight-Variable|Choices]) :-
    limit(any_variable, Least), limit(newest_variable, Most),
    Weight is Least + Most // Age,
    Older is Age + 1,
    by_age(Variables, Older, Choices).

% A helper may have no end of answers, so only the first few are chosen from.
any_answer(F, Parts, Mode, Context, Step) :-
    remember(answers, []),
    once(( tabled(F, Mode, Context, Outputs, Proof), \+ \+ received(Mode, Parts, Outputs),
           is_the_last(answer(Outputs, Proof))
         ; true
         )),
    recall(answers, Answers),
    by_weight(Answers, answer(Chosen, Step)),
    received(Mode, Parts, Chosen).

is_the_last(Answer) :-
    recall(answers, Earlier), remember(answers, [1-Answer|Earlier]),
    length(Earlier, Count), limit(answers_to_choose_from, Most), Count >= Most.

% No other goal cares how a ground one is proved, so one proof is enough.
advanced_goal(Goal, Others, New) -->
    { Goal = goal{context: G, name: F, parts: Parts, proof: Proof} },
    { about(F, Parts, Kind, Subject), ground_value(G, Context), mode_of(Parts, Mode) },
    (   { nonvar(Context), \+ member(out, Mode) }
    ->  { New = [] },
        (   { has_mode(F, Mode) }
        ->  { once(tabled(F, Mode, Context, _, Step)), Proof = ready([Step]) }
        ;   proved_once(drawn(Context, F, Mode), Goal, Kind, Subject)
        )
    ;   { nonvar(Context), is_drawn_from_tables(Kind, F, Mode, Subject) }
    ->  { any_answer(F, Parts, Mode, Context, Step), Proof = ready([Step]), New = [] }
    ;   { Kind == relation, equated(Goal), New = [Goal] }
    ;   { Kind == judgement, var(Subject), member(variable(Name), Others), Name == Subject }
    ->  { by_a_weighted_rule(Goal, Kind, operand, Class, New) }, after_a_rule(Class, Goal)
    ;   state(effort{order: bottom_up}), { Kind == relation ; Kind == judgement, \+ are_ground([Subject], _) }
    ->  grown(Goal, Kind, Subject), { New = [] }
    ;   by_a_rule(Goal, Kind, Subject, New)
    ).

% A failure is remembered only if it was not for want of patience.
proved_once(Key, Goal, Kind, Subject, Effort, Effort) :-
    Goal = goal{proof: Proof, trail: trail{stalls: Stalls}},
    recall(Key, Known),
    (   Known = proved(Steps)
    ->  Proof = ready(Steps)
    ;   Known = failed(Fewer), Fewer =< Stalls
    ->  fail
    ;   Apart = goal{proof: Inner | Goal},
        top_down(Effort, First), by_a_rule(Apart, Kind, Subject, Goals, First, Next),
        drawn(Goals, [Inner], [], [], Next, _), completed(Inner, Steps)
    ->  remember(Key, proved(Steps)), Proof = ready(Steps)
    ;   recall(attempt, running), remember(Key, failed(Stalls)), fail
    ).

% What is derived from the bottom up would only fit a ground goal by luck. It is mostly a check of
% what was taken from the pool, and then not worth a detour.
top_down(Before, After) :-
    (   Before = effort{order: bottom_up}
    ->  After = effort{order: known, purpose: checking | Before}
    ;   After = Before
    ).

% Inside a typing, a subtyping mostly has equal sides. Else its types grow, and then have no term.
equated(goal{parts: [Left, Right|_], trail: trail{depth: Depth}}) :-
    Depth > 0, Left \== Right, recall(equating, Percent), now_and_then(Percent), same(Left, Right).

by_a_rule(Goal, Kind, Subject, New) -->
    (   state(effort{purpose: checking}), { Kind == relation }
    ->  { by_a_weighted_rule(Goal, Kind, least, _, New) }
    ;   { nonvar(Subject) }
    ->  { knowledge(Kind, Goal, Subject, Known), by_a_weighted_rule(Goal, Kind, Known, _, New) }
    ;   wish(Kind, Wish), { by_a_weighted_rule(Goal, Kind, Wish, Class, New) }, after_a_rule(Class, Goal)
    ).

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
    least_likely(Wish, F, Parts, Last),
    weighted_rules(F, Arity, Wish, Repeats, Last, Choices),
    once(by_weight(Choices, First)),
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
    append(Variables, Goals, New).

% The rule that took a variable apart last time comes last, so that reading and writing take turns.
% A rule for a variable cannot fit a subject that is none.
least_likely(Wish, F, Parts, Last) :-
    (   Wish == using
    ->  recall(last_use, Last)
    ;   ( Wish == shaped ; Wish == ground ), about(F, Parts, _, Subject), Subject \= named(_)
    ->  Last = names
    ;   Last = none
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
