% Draws a derivation at random. As in solving.pl, the goal of which most is known comes first, but
% rules, variables and answers are chosen by weight, and an attempt that backtracks much gives up.
%
% The bridge notes about(Kind, Paths) for each judgement and helper. Kind is judgement,
% relation (such as subtyping), set_relation, closure (of steps), formation (of types or contexts),
% function, computation (a function whose result a side condition makes), helper, or abbreviation (a
% helper of one clause). Paths lead through the parts to the subject. For each thing that may be known
% or wished of that, it lists Weight-(Number-Class) for the rules.
%
% The state of an attempt has its purpose, the nodes that it is to add, those of them that are left,
% and the steps that have not been undone. The purpose is `any`, `building` a value, or using(X): to
% apply a rule that takes X apart, after which the purpose is to give that rule the variable(X). Its
% other operands are then `any` or `fresh`, which seldom takes a variable.
%
% Example: For E : T with the purpose using(f), it takes App, and f for the function.

:- module(drawing, [attempt/3, settled//2, drawn//4, derived/3]).
:- logic_variables.
:- mode(close_at(+, +, +, -)).
:- record(effort(purpose, wanted, left, kept)).

%! attempt(+Purpose, +Wanted, -Effort) is det.
%  The state of a new attempt.
attempt(Purpose, Wanted, effort(Purpose, Wanted, Wanted, 0)) :-
    remember(steps_taken, 0), remember(attempt, running).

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
    ;   { first_unknown(Proofs, Spared, Rest, Place) }
    ->  invented(Place), drawn(Rest, Proofs, Spared, Waiting)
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

invented(Place) -->
    (   state(effort{purpose: building})
    ->  { Wish = general }
    ;   size_wished(Wish)
    ),
    { shape(Place, Wish, Parts) },
    stepped,
    (   { Parts == [] ; Wish == least }
    ->  []
    ;   grown
    ).

%! settled(+Pool, -Waiting)// is nondet.
%  The goals hold, but for those that are Waiting for an unknown.
settled(Pool, Waiting) -->
    (   { Pool = [First|Later], urgency(First, Rank), soonest(Later, Rank, First, Goal, Others) }
    ->  advanced(Goal, Others, New), stepped, { append(New, Others, Next) }, settled(Next, Waiting)
    ;   { Waiting = Pool }
    ).

soonest(Pool, Rank, First, Goal, Others) :-
    (   Rank > 0, sooner(Pool, Rank, Better, Before, Next, After)
    ->  soonest(After, Better, Next, Goal, Rest), append([First|Before], Rest, Others)
    ;   rank_of(waits, Last), Rank < Last, Goal = First, Others = Pool
    ).

sooner([Goal|Pool], Rank, Better, Before, Next, After) :-
    urgency(Goal, Its),
    (   Its < Rank
    ->  Better = Its, Before = [], Next = Goal, After = Pool
    ;   Before = [Goal|Others], sooner(Pool, Rank, Better, Others, Next, After)
    ).

urgency(Goal, Rank) :-
    (   Goal = goal{context: G, name: F, parts: Parts}
    ->  goal_rank(G, F, Parts, Name)
    ;   Goal = test(F, Parts)
    ->  test_rank(F, Parts, Name)
    ;   binding_rank(Goal, Name)
    ),
    rank_of(Name, Rank).

% A goal with a form in each part is likely to fit one rule or none, and a failure should show early.
rank_of(Name, Rank) :-
    (   Name == each_part_has_a_form
    ->  Rank = 1
    ;   priority(Name, Number), Rank is 2 * Number
    ).

% In the order `written` a term mostly comes before its type, which might else have no term, and in
% the order `strict` also before a subtyping. Nearly
% everything is well formed, so that is left until the other goals have made it known, as are the
% arguments of a function. A set or a computed result cannot be built bit by bit, so those goals wait.
goal_rank(G, F, Parts, Rank) :-
    about(F, Parts, Kind, Subject), own_parts(F, Parts, Own, _),
    (   var(G)
    ->  Rank = waits
    ;   ( Kind == set_relation, Needed = Own ; Kind == computation, append(Needed, [_], Parts) )
    ->  (   are_ground(Needed, _)
        ->  Rank = decided
        ;   Rank = waits
        )
    ;   ( Kind == formation ; Kind == relation, Own = [Left, Right], Left == Right )
    ->  (   are_ground([G|Parts], _)
        ->  Rank = decided
        ;   Rank = guesses_a_body
        )
    ;   Kind == function
    ->  (   append(Inputs, [_], Parts), are_ground(Inputs, _)
        ->  Rank = decided
        ;   Rank = guesses_a_body
        )
    ;   ( Kind == abbreviation ; are_ground([Subject], _) )
    ->  Rank = decided
    ;   \+ ( member(Part, Own), var(Part) ), nonvar(Subject)
    ->  Rank = each_part_has_a_form
    ;   Kind == helper, mode_of(Parts, Mode), suits_the_tables(Kind, F, Mode, Subject)
    ->  Rank = subject_has_a_form
    ;   nonvar(Subject)
    ->  Rank = subject_has_a_form
    ;   recall(order, Order), Order \== strict, ( Order \== written ; Kind == relation ),
        member(Part, Own), nonvar(Part), Part = l(Value, _, _), var(Value)
    ->  Rank = other_part_has_a_form
    ;   Rank = nothing_is_known
    ).

% A helper is run in several directions, so its subject is whichever is known.
about(F, Parts, Kind, Subject) :-
    length(Parts, Arity),
    recall(about(F, Arity), about(Kind, Paths)),
    (   member(Path, Paths), subject_at(Path, l(_, F, Parts), Subject), nonvar(Subject)
    ->  true
    ;   Paths = [First|_], subject_at(First, l(_, F, Parts), Subject)
    ).

subject_at([], Subject, Subject).
subject_at([Position|Path], Term, Subject) :-
    (   nonvar(Term), Term = l(_, _, Parts), nth0(Position, Parts, Part)
    ->  subject_at(Path, Part, Subject)
    ;   Subject = Term
    ).

% The steps that were undone may be a few times those that were kept.
stepped(Before, After) :-
    Before = effort{kept: Earlier},
    Kept is Earlier + 1,
    After = effort{kept: Kept | Before},
    counts_a_step(0),
    counted(steps_taken, Taken),
    recall(patience, patience(Spare, Times, Longest)),
    (   Taken < Spare + Times * Kept, Kept < Longest
    ->  true
    ;   remember(attempt, given_up), fail
    ).

grown(Before, After) :-
    Before = effort{left: Earlier}, Left is Earlier - 1, After = effort{left: Left | Before},
    limit(most_nodes_beyond, Most), Left + Most > 0.

wish(Kind, Wish) -->
    state(effort{purpose: Purpose, left: Left}),
    (   { Purpose = variable(_), Kind == judgement }
    ->  { Wish = variable }
    ;   { Purpose == any ; Purpose = variable(_) ; Purpose == building, Left < 1 ; Left + 1 < 0 }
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
    ->  Next = effort{purpose: variable(X) | Before}, grown(Next, After)
    ;   ( Class == node ; Class == elimination )
    ->  grown(Before, After)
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
    ;   { nonvar(Context), suits_the_tables(Kind, F, Mode, Subject) }
    ->  { any_answer(F, Parts, Mode, Context, Step), Proof = ready([Step]), New = [] }
    ;   { Kind == relation, equated(Goal), New = [Goal] }
    ;   { Kind == judgement, var(Subject), member(variable(Name), Others), Name == Subject }
    ->  { by_a_weighted_rule(Goal, Kind, variable, Class, New) }, after_a_rule(Class, Goal)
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
        by_a_rule(Apart, Kind, Subject, Goals, Effort, Next),
        drawn(Goals, [Inner], [], [], Next, _), completed(Inner, Steps)
    ->  remember(Key, proved(Steps)), Proof = ready(Steps)
    ;   recall(attempt, running), remember(Key, failed(Stalls)), fail
    ).

% Inside a typing, a subtyping mostly has equal sides. Else its types grow, and then have no term.
equated(goal{parts: [Left, Right|_], trail: trail{depth: Depth}}) :-
    Depth > 0, Left \== Right, recall(equating, Percent), Percent \== [],
    random_below(100, Number), Number < Percent, same(Left, Right).

% The tables of a judgement for many steps would hold each pair of terms on the way.
suits_the_tables(Kind, F, Mode, Subject) :-
    ( Kind == judgement ; Kind == relation ),
    are_ground([Subject], _), has_mode(F, Mode), recall(tables, used).
suits_the_tables(Kind, F, Mode, _) :-
    ( Kind == helper ; Kind == abbreviation ; Kind == function ; Kind == computation ),
    once(member(in(_), Mode)), has_mode(F, Mode).

% A subject may also be one that has been derived before, which is then derived again here.
by_a_rule(Goal, Kind, Subject, New) -->
    (   { nonvar(Subject) }
    ->  { knowledge(Kind, Goal, Subject, Known), by_a_weighted_rule(Goal, Kind, Known, _, New) }
    ;   state(effort{purpose: any}), { reused(Goal), New = [Goal] }
    ;   wish(Kind, Wish), { by_a_weighted_rule(Goal, Kind, Wish, Class, New) }, after_a_rule(Class, Goal)
    ).

% Either side of a relation is as much its subject as the other.
knowledge(Kind, goal{parts: Parts}, Subject, Known) :-
    (   are_ground([Subject], _), ( Kind \== relation ; are_ground(Parts, _) )
    ->  Known = ground
    ;   Known = shaped
    ).

reused(goal{name: F, parts: Parts}) :-
    recall(pool(F), pool(Odds, Members)),
    random_below(Odds, 0),
    once(( by_weight(Members, Values), all_lifted(Values, [], Terms), all_alike(Parts, Terms) )).

all_alike([], []).
all_alike([Part|Parts], [Term|Terms]) :- same(Part, Term), all_alike(Parts, Terms).

by_a_weighted_rule(Goal, Kind, Wish, Class, New) :-
    Goal = goal{name: F, parts: Parts, trail: trail{stalls: Stalls, depth: Depth}},
    is_near_enough(Kind, Stalls, Depth),
    length(Parts, Arity),
    recall(rules(F, Arity, Wish), Rules),
    after_stalls(Stalls, Rules, Weighted),
    with_another_use(Wish, Weighted, Choices),
    once(by_weight(Choices, First)),
    (   Number-Class = First
    ;   recall(attempt, running), alternatives(Choices, First, Wish, Stalls, Others), by_weight(Others, Number-Class)
    ),
    Longer is Stalls + 1,
    applied(Number, Goal, 0, Longer, Goals),
    (   Wish == using
    ->  remember(use, Number)
    ;   true
    ),
    recall(variables_in(Number), Places),
    with_variables(Places, Goals, New).

% The rule that took a variable apart last time comes last, so that reading and writing take turns.
with_another_use(Wish, Weighted, Choices) :-
    (   Wish == using, recall(last_use, Number), append(Before, [_-(Number-Class)|After], Weighted)
    ->  append(Before, [1-(Number-Class)|After], Choices)
    ;   Choices = Weighted
    ).

% Where the grammar has only variables, as for the function in A-normal form, a premise takes no other,
% and the empty context has none.
with_variables([], Goals, Goals).
with_variables([Position-Index|Places], Goals, [variable(Part)|New]) :-
    nth0(Position, Goals, goal{context: G, parts: Parts}), nth0(Index, Parts, Part),
    \+ ( var(Part), G == empty, recall(variables, declared) ),
    with_variables(Places, Goals, New).

% Where the other rules have failed, one like subsumption or application mostly fails too, but only
% after long, since it asks for another term of much the same type.
alternatives([], _, _, _, []).
alternatives([Choice|Choices], First, Wish, Stalls, Others) :-
    Choice = _-Rule,
    (   ( Rule == First ; Rule = _-Class, is_a_detour(Class, Wish, Stalls) )
    ->  Others = Later
    ;   Others = [Choice|Later]
    ),
    alternatives(Choices, First, Wish, Stalls, Later).

is_a_detour(stall, Wish, Stalls) :-
    ( Stalls > 1 ; Stalls > 0, Wish \== ground ; Wish == using ; Wish == variable ; Wish == least ).
is_a_detour(elimination, Wish, _) :- ( Wish == smaller ; Wish == least ).

is_near_enough(Kind, Stalls, Depth) :-
    (   Kind == closure
    ->  limit(reduction_steps, Most), Depth =< Most
    ;   ( Kind == judgement ; Kind == relation ; Kind == set_relation )
    ->  limit(stalls_in_a_row, Most), Stalls =< Most
    ;   true
    ).

% A rule like subsumption seldom helps twice in a row.
after_stalls(Stalls, Rules, Choices) :-
    (   Stalls > 0, Rules = [Full-(Number-Class)|Later]
    ->  (   Class == stall
        ->  limit(repeated_stall, Rarer), Weight is 1 + Full // (Rarer * Stalls)
        ;   Weight = Full
        ),
        Choices = [Weight-(Number-Class)|Others], after_stalls(Stalls, Later, Others)
    ;   Choices = Rules
    ).
