% Draws a derivation at random. As in solving.pl, the goal of which most is known comes first, but
% rules, variables and answers are chosen by weight, and an attempt that backtracks much gives up.
%
% The state of an attempt has its order and its patience, its purpose, the nodes that it is to add,
% those of them that are left, and the steps that have not been undone. The purpose is `any`, `building`
% a value, or using(X): to apply a rule that takes X apart, after which the purpose is to give that rule
% the variable(X). Its other operands are then `any` or `fresh`, which seldom takes a variable. The height
% is for growing.pl, which also has the purpose `checking`. A value that is `consuming` is built, and
% its body uses its last variable. A plain attempt may invent only so many more large forms; another `any`.
%
% Example: For E : T with the purpose using(f), it takes App, and f for the function.

:- module(drawing, [
    attempt/3, is_plain/0, settled//2, drawn//4, derived/3, stepped//0, briefly_from_the_top/2,
    all_invented//1
]).
:- logic_variables.
:- uncounted(advanced//3, advanced_goal//3, by_a_rule//4, wish//2, after_a_rule//2, side_condition/2).
:- mode(close_at(+, +, +, -)).
:- record(effort(order, patience, purpose, wanted, left, height, kept, forms)).

%! attempt(+Purpose, +Wanted, -Effort) is det.
%  The state of a new attempt.
attempt(Purpose, Wanted, effort(Order, Patience, Purpose, Wanted, Wanted, Wanted, 0, Forms)) :-
    recall(order, Order), recall(patience, Patience), remember(steps_taken, 0), remember(attempt, running),
    forms_for(Purpose, Forms).

forms_for(Purpose, Forms) :-
    (   recall(plain, forms(OfValues, OfUses, _))
    ->  (   ( Purpose == building ; Purpose == consuming )
        ->  once(by_weight(OfValues, Forms))
        ;   once(by_weight(OfUses, Forms))
        )
    ;   Forms = any
    ).

%! is_plain is semidet.
%  The batch draws subtypings without detours, and invents few forms.
is_plain :- recall(plain, forms(_, _, _)).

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
    ;   { one_sided_relation_of_sets(Rest, Left, Right), limit(equal_sets, Percent), now_and_then(Percent) }
    ->  { same(Left, Right) }, drawn(Rest, Proofs, Spared, Waiting)
    ;   { first_unknown(Proofs, Spared, Rest, Place) }
    ->  invented(Place, _), drawn(Rest, Proofs, Spared, Waiting)
    ;   { Waiting = Rest }
    ).

% Of several random sets, few would be related to all that they must be.
one_sided_relation_of_sets(Goals, Left, Right) :-
    member(goal{name: F, parts: Parts}, Goals), Parts = [Left, Right|_], about(F, Parts, set_relation, _),
    ( var(Left), nonvar(Right) ; nonvar(Left), var(Right) ).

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
    (   state(effort{forms: any})
    ->  freely_invented(Place, Parts)
    ;   plainly_invented(Place, Parts)
    ).

% Only the first forms that an attempt invents are large, so that each type has small terms and uses.
plainly_invented(Place, Parts, Before, After) :-
    Before = effort{forms: Left},
    (   Left > 0
    ->  Wish = larger
    ;   Wish = least
    ),
    % If the goals refuse one node they mostly refuse all, but another set or name may do.
    (   Place = place(_, Sort, _, _), form(Sort, _, _)
    ->  once(shape(Place, Wish, Parts))
    ;   shape(Place, Wish, Parts)
    ),
    (   Place = place(l(_, F, _), _, _, _), \+ recall(smallest(F), yes)
    ->  Forms is Left - 1
    ;   Forms = Left
    ),
    Counted = effort{forms: Forms | Before}, stepped(Counted, After).

freely_invented(Place, Parts) -->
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
    ;   { Purpose == consuming }
    ->  { Wish = building }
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
    ;   { Kind == closure, recall(runs, forward), unknowns_of(Subject, Goal, Places), Places \== [] }
    ->  all_invented(Places), { New = [Goal] }
    ;   { Kind == relation, equated(Goal), New = [Goal] }
    ;   { Kind == judgement, var(Subject), member(variable(Name), Others), Name == Subject }
    ->  { by_a_weighted_rule(Goal, Kind, operand, Class, New) }, after_a_rule(Class, Goal)
    ;   state(effort{order: bottom_up}), { Kind == relation ; Kind == judgement, \+ are_ground([Subject], _) }
    ->  grown(Goal, Kind, Subject), { New = [] }
    ;   by_a_rule(Goal, Kind, Subject, New)
    ).

% What a step has left open is invented before the next, which would else choose it to fit.
unknowns_of(Subject, goal{context: G, name: F, parts: Parts}, Inside) :-
    \+ are_ground([Subject], _), claim_places(G, F, Parts, Places), unknowns(Places, Unknowns),
    places_inside(Unknowns, Subject, Inside).

places_inside([], _, []).
places_inside([Place|Places], Term, Inside) :-
    (   Place = place(Unknown, _, _, _), holds_unknown([Term], Unknown)
    ->  Inside = [Place|Others]
    ;   Inside = Others
    ),
    places_inside(Places, Term, Others).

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
    state(effort{purpose: Purpose}),
    (   { Kind == relation, ( Purpose == checking ; is_plain, var(Subject) ) }
    ->  { by_a_weighted_rule(Goal, Kind, least, _, New) }
    ;   { Kind == relation, is_plain }
    ->  { by_a_weighted_rule(Goal, Kind, plain, _, New) }
    ;   { nonvar(Subject) }
    ->  { knowledge(Kind, Goal, Subject, Known), by_a_weighted_rule(Goal, Kind, Known, _, New) }
    ;   perhaps_consuming(Kind, Goal), wish(Kind, Wish),
        { by_a_weighted_rule(Goal, Kind, Wish, Class, New) }, after_a_rule(Class, Goal)
    ).

% Once the binders of such a value are there, its body takes the last of their variables apart.
perhaps_consuming(Kind, Goal, Before, After) :-
    (   Kind == judgement, Before = effort{purpose: consuming, left: Left}, Left < 1
    ->  newest_variable(Goal, X), After = effort{purpose: using(X) | Before}
    ;   After = Before
    ).
