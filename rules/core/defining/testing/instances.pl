% Instances of a conjecture: its premises are derived, and the rest is invented.
%
% An instance is instance(Values, Context, Name, Parts, Steps): the values of the variables, the
% conclusion, and a derivation of each premise. Fixed lists Position-Value for some of the variables.
%
% Example: For preservation, the rule of a reduction is chosen, and typing fills in the term.

:- module(instances, [listed_instance/4, random_instance/3, can_be_met/3, proof_at_hand/4]).
:- logic_variables.
:- hook(conjecture/7).
:- record(statement(roots, variables, goals, proofs)).

%! conjecture(+Number, -Roots, -Variables, +Supply, -Goals, -Proofs, -Conclusion) is det.
%  A fresh copy of a conjecture: the contexts that it starts from, its variables, its premises as
%  goals, and its conclusion. The bridge writes the clauses.

stated(Number, Fixed, statement(Roots, Variables, Goals, [Conclusion|Proofs])) :-
    findall(Value, member(_-Value, Fixed), Given),
    newest_in(Given, Supply),
    conjecture(Number, Roots, Variables, Supply, Goals, Proofs, Conclusion),
    fixed(Fixed, Variables).

instance_of_statement(statement{variables: Variables, proofs: Proofs}, Instance) :-
    Proofs = [by(_, G, F, Parts, _)|_],
    once(all_completed(Proofs, [_|Steps])),
    ground_values([G|Parts], [Context|Claimed]),
    all_with_unknowns_marked(Variables, Values),
    Instance = instance(Values, Context, F, Claimed, Steps).

%! listed_instance(+Number, +Fixed, -Guesses, -Instance) is nondet.
%  Each that is within the limits. The premises are derived together, with Guesses guesses in all.
listed_instance(Number, Fixed, Guesses, Instance) :-
    stated(Number, Fixed, Statement),
    Statement = statement(Roots, _, Goals, Proofs),
    Proofs = [Conclusion|_],
    Task = task(fair, [], Proofs),
    listed_contexts(Roots, Task, 0, Before),
    solved(Goals, Task, Before, Spent),
    places_in([Conclusion], Places),
    invented(Places, Task, Spent, Guesses),
    instance_of_statement(Statement, Instance),
    \+ ( member(fresh(Variable, Node, _), Goals), holds_variable(Node, Variable) ).

% Freshness may still have been waiting when the unknowns got their values.
holds_variable(Node, Variable) :- are_ground([Node], [Value]), \+ is_fresh_for(Variable, Value).

listed_contexts([], _) --> [].
listed_contexts([G|Roots], Task) -->
    (   { nonvar(G) }
    ->  []
    ;   longer(empty, Task, G)
    ),
    listed_contexts(Roots, Task).

longer(G, _, G, Guesses, Guesses).
longer(Shorter, Task, G, Before, Guesses) :-
    guessed(Task, Before, Spent, _), with_an_entry(Shorter, Extended),
    longer(Extended, Task, G, Spent, Guesses).

invented(Places, Task) -->
    (   { unknowns(Places, [First|Others]) }
    ->  invention(First, Task, Inner), { append(Inner, Others, Next) }, invented(Next, Task)
    ;   []
    ).

% The number 0 is free. Else the variants of small terms would come before larger ones.
invention(Place, Task, Inner, Before, Guesses) :-
    (   Place = place(Term, Sort, _, _), primitive(Sort, number)
    ->  (   Term = 0, Guesses = Before, Inner = []
        ;   Dearer is Before + 1, guessed(Task, Dearer, Guesses, _),
            shape(Place, listed, Inner), Term \== 0
        )
    ;   guessed(Task, Before, Guesses, _), shape(Place, listed, Inner)
    ).

%! random_instance(+Number, +Attempt, -Instance) is nondet.
%  Attempt is attempt(Fixed, Plans, Outlines, Wanted). The premises that have a plan come first,
%  and the others are drawn together, some by the rules of an outline. Or it is climb(Position, Route,
%  Target), and climbed/4 gives that premise.
random_instance(Number, climb(Position, Route, Target), Instance) :-
    stated(Number, [], statement{goals: Goals}),
    nth0(Position, Goals, Premise),
    climbed(Route, Target, Premise, Step),
    claim_of(Step, G, _, Parts),
    findall(Index-Value, numbered_item([G|Parts], 0, Index, Value), Fixed),
    random_instance(Number, attempt([], [Position-plan(Fixed, kept(Step))], [], 1), Instance).
random_instance(Number, attempt(Fixed, Plans, Outlines, Wanted), Instance) :-
    stated(Number, Fixed, Statement),
    Statement = statement(Roots, _, Goals, Proofs),
    contexts_of_plans(Plans, Goals),
    perhaps_in_the_last_scope(Goals),
    with_roots(Roots, Goals, Later),
    all_followed(Plans, Goals),
    all_replayed(Outlines, Goals, Inner),
    led(Goals, Inner, Later, Pool),
    attempt(any, Wanted, Fresh),
    after_the_plans(Plans, Fresh, Effort),
    drawn(Pool, Proofs, [], [], Effort, _),
    % If the kernel or the caller refuses it, there is patience for only a few of its variants.
    recall(steps_taken, Taken), limit(steps_for_an_instance, Cost), More is Taken + Cost,
    remember(steps_taken, More),
    instance_of_statement(Statement, Instance),
    remembered_scope(Goals).

% A term that has been planned is run forward, and what a step leaves open is then invented freely.
after_the_plans(Plans, Before, After) :-
    (   Plans == []
    ->  remember(runs, []), After = Before
    ;   remember(runs, forward), After = effort{forms: any | Before}
    ).

numbered_item([First|Later], Start, Index, Item) :-
    ( Index = Start, Item = First ; Next is Start + 1, numbered_item(Later, Next, Index, Item) ).

% Of the premises of which nothing is known, the one at the position of the note `lead` comes first.
% From the bottom up, few terms would fit a later premise such as a reduction. So that is derived from
% the top down, and its unknowns are left to the others.
led(Goals, Inner, Later, Pool) :-
    (   recall(lead, at(Position)), nth0(Position, Goals, Lead),
        append(Before, [Goal|After], Later), Goal == Lead
    ->  unproved([Lead|Inner], First), append(Before, After, Rest), unproved(Rest, Others),
        (   recall(order, bottom_up), member(goal{name: F, parts: Parts}, Before),
            form(judgement, F, _), own_parts(F, Parts, [_, _|_], _)
        ->  limit(most_sketched_nodes, Most), random_below(Most, Wanted), attempt(any, Wanted, Fresh),
            briefly_from_the_top(Fresh, Effort),
            once(settled(First, Waiting, Effort, _)), append(Others, Waiting, Pool)
        ;   recall(subject, invented(Nodes))
        ->  once(with_an_invented_subject(Lead, Nodes)), append(First, Others, Pool)
        ;   append(First, Others, Pool)
        )
    ;   append(Inner, Later, Every), unproved(Every, Pool)
    ).

% An algorithm that threads a context runs well only forwards, and accepts many a random term.
% With a rule under test, its further inputs are invented too. Several agree only if they are small.
with_an_invented_subject(goal{context: G, name: F, parts: Parts}, _) :-
    recall(aim, rule(_)), append(Inputs, [_], Parts), Inputs = [_, _|_],
    findall(in(_), member(_, Inputs), Known), append(Known, [out], Mode), \+ \+ has_mode(F, Mode),
    claim_places(G, F, Parts, Places), unknowns(Places, Unknowns),
    inputs_invented(Unknowns, Inputs).
with_an_invented_subject(goal{context: G, name: F, parts: Parts}, Nodes) :-
    about(F, Parts, _, Subject),
    claim_places(G, F, Parts, Places), unknowns(Places, Unknowns),
    member(Place, Unknowns), Place = place(Unknown, _, _, _), Unknown == Subject,
    once(by_weight(Nodes, Wanted)), attempt(any, Wanted, Effort),
    all_invented([Place], Effort, _).

inputs_invented([], _).
inputs_invented([Place|Places], Inputs) :-
    (   Place = place(Unknown, _, _, _), holds_unknown(Inputs, Unknown)
    ->  limit(most_nodes_of_an_input, Most), random_below(Most, Wanted), attempt(any, Wanted, Effort),
        once(all_invented([Place], Effort, _))
    ;   true
    ),
    inputs_invented(Places, Inputs).

contexts_of_plans([], _).
contexts_of_plans([Position-plan(Fixed, _)|Plans], Goals) :-
    nth0(Position, Goals, goal{context: G, parts: Parts}),
    fixed(Fixed, [G|Parts]),
    contexts_of_plans(Plans, Goals).

%! can_be_met(+Number, +Count, +Wanted) is nondet.
%  An attempt at the first Count goals of a conjecture.
can_be_met(Number, Count, Wanted) :-
    stated(Number, [], statement(Roots, _, Goals, Proofs)),
    split_at(Count, Goals, First, _),
    with_roots(Roots, First, Pool),
    attempt(any, Wanted, Effort),
    drawn(Pool, Proofs, [], _, Effort, _).

%! proof_at_hand(+Context, +Name, +Parts, -Step) is semidet.
%  One attempt at a conclusion. Most are proved so, and then need not be asked as a question.
proof_at_hand(Context, F, Parts, Step) :-
    posed(Context, F, Parts, [], _, Goal), once(derived(Goal, 0, [Step])).
