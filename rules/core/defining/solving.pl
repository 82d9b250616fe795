% Runs the rules of a defined calculus by unification. It keeps a pool of goals, and always takes
% the one of which most is known, so the order of a rule's premises does not matter.
%
% A rule that takes a known part of its goal apart is free. One that has to invent that part is a
% guess, unless that fills a hole, whose size has its own limit. One whose premise is no smaller, as
% in subsumption, is a stall. Each round allows more of all three.
%
% The manner of a task is fair, focused or lenient. A fair search misses nothing
% but by a limit, focusing.pl has the focused one, and a lenient one passes over the goals that wait.
%
% Example: For f x : T, the premise f : ? -> T comes first, and fixes the type that x must have.

:- module(solving, [
    solved/4, applied/5, guessed/4, is_small/1, own_parts/4, picked/5, subject_rank/2, mode_of/2,
    received/3, runs_on_tables/3, on_tables/5
]).
:- logic_variables.
:- hook(rules_for/4, applies/3, with_contexts/4, goes_through/3).
:- uncounted(rank_of/3, goal_rank/5, comes_first/2, mode_of/2, applied/5).
:- record(goal(context, name, parts, proof, trail, supply)).
:- record(trail(stalls, depth, ancestors)).
:- record(task(manner, holes, proofs)).

%! rules_for(+F, +Parts, -Inferring, -Checking) is det.
%  The rules of a judgement or a helper: in the order for a goal with unknowns, and for one without.

%! applies(+Number, ?Instance, +Below) is semidet.
%  That rule concludes the instance, and gives its goals. Below has the trails and the supply for them.

%! with_contexts(+F, +Parts, -Proper, -Contexts) is semidet.
%  The last parts of this judgement are contexts, as those of an Ott file are.

%! goes_through(+F, +Parts, -Lists) is semidet.
%  This helper goes through these lists in step, so any one of them guides it.

%! own_parts(+F, +Parts, -Proper, -Contexts) is det.
%  with_contexts/4, for any judgement or helper.
own_parts(F, Parts, Proper, Contexts) :-
    (   with_contexts(F, Parts, First, Last)
    ->  Proper = First, Contexts = Last
    ;   Proper = Parts, Contexts = []
    ).

%! solved(+Pool, +Task, +Before, -Guesses) is nondet.
%  Every goal of the pool holds, after Guesses guesses in all.
solved(Pool, Task, Before, Guesses) :-
    (   Pool == []
    ->  Guesses = Before
    ;   picked(by_form, Pool, Rank, Goal, Others),
        (   Rank \== waits
        ->  advanced(Goal, Task, New, Before, Spent), append(New, Others, Next),
            solved(Next, Task, Spent, Guesses)
        ;   woken(Pool, Task, Before, Guesses)
        )
    ).

% All the goals wait. A variable is absent from an unknown if nothing puts it there.
woken(Pool, Task, Before, Guesses) :-
    Task = task{manner: Manner},
    (   ( Manner == lenient ; \+ ( member(Goal, Pool), Goal \= fresh(_, _, _) ) )
    ->  Guesses = Before
    ;   Manner == focused, member(open(Body, _, _, Opened, _), Pool), var(Body)
    ->  same(Body, Opened), without_opening(Pool, Body, Rest), solved(Rest, Task, Before, Guesses)
    ;   guessed(Task, Before, Spent, Order),
        (   awaited(Pool, Task, Place)
        ->  shape(Place, Order, _), solved(Pool, Task, Spent, Guesses)
        ;   is_doubtful(waiting), fail
        )
    ).

without_opening([Goal|Pool], Body, Rest) :-
    (   Goal = open(Part, _, _, Opened, _), Part == Body, Opened == Body
    ->  Rest = Pool
    ;   Rest = [Goal|Others], without_opening(Pool, Body, Others)
    ).

% An unknown of the proof for which some goal is waiting.
awaited(Pool, task{proofs: Proofs}, Place) :-
    places_in(Proofs, Places),
    unknowns(Places, Unknowns),
    member(Place, Unknowns),
    Place = place(Unknown, _, _, _),
    member(Goal, Pool),
    awaits(Goal, Parts),
    holds_unknown(Parts, Unknown).

awaits(test(_, Parts), Parts).
awaits(open(Body, _, Node, Opened, _), Parts) :-
    (   nonvar(Body)
    ->  Parts = [Node]
    ;   Parts = [Body, Opened]
    ).
awaits(variable(Node), [Node]).
awaits(binds(G, _, _), [G]).
awaits(extend(G, _, _, _, _), [G]).
awaits(goal{context: G}, [G]).

%! picked(+Order, +Pool, -Rank, -Goal, -Others) is semidet.
%  The first of the goals that rank highest. Order is `by_form`, or one of rank_by_kind/5.
picked(Order, [Goal|Pool], Rank, Picked, Others) :-
    rank_of(Order, Goal, First),
    (   First \== decided, Pool \== [], picked(Order, Pool, Later, Other, Rest),
        comes_first(Later, First)
    ->  Rank = Later, Picked = Other, Others = [Goal|Rest]
    ;   Rank = First, Picked = Goal, Others = Pool
    ).

% The fewer ways there are to go on with a goal, the sooner it is taken.
priority(decided, 0).
priority(each_part_has_a_form, 1).
priority(subject_has_a_form, 2).
priority(chooses_a_variable, 3).
priority(other_part_has_a_form, 4).
priority(nothing_is_known, 5).
priority(follows_the_premises, 6).
priority(guesses_a_body, 7).
priority(waits, 8).

comes_first(Later, Earlier) :-
    (   Earlier == waits
    ->  Later \== waits
    ;   priority(Later, Sooner), priority(Earlier, Slower), Sooner < Slower
    ).

rank_of(Order, Goal, Rank) :-
    (   Goal = goal{context: G, name: F, parts: Parts}
    ->  goal_rank(Order, G, F, Parts, Rank)
    ;   Goal = test(F, Parts)
    ->  test_rank(Order, F, Parts, Rank)
    ;   Goal = focused(Step)
    ->  focused_rank(Step, Rank)
    ;   binding_rank(Goal, Rank)
    ).

goal_rank(Order, G, F, Parts, Rank) :-
    (   var(G)
    ->  Rank = waits
    ;   Order \== by_form
    ->  rank_by_kind(Order, G, F, Parts, Rank)
    ;   Parts = [Subject|_]
    ->  (   var(Subject), goes_through(F, Parts, Lists), member(List, Lists), nonvar(List)
        ->  Rank = subject_has_a_form
        ;   var(Subject), own_parts(F, Parts, Proper, _), member(Part, Proper), nonvar(Part)
        ->  Rank = other_part_has_a_form
        ;   subject_rank(Subject, Rank)
        )
    ;   Rank = decided
    ).

%! subject_rank(?Subject, -Rank) is det.
%  That of a goal, by how much is known of what it is about.
subject_rank(Subject, Rank) :-
    (   var(Subject)
    ->  Rank = nothing_is_known
    ;   ground_value(Subject, Value), var(Value)
    ->  Rank = subject_has_a_form
    ;   Rank = decided
    ).

% A test waits until it has the parts that it needs. From the bottom up, it chooses no part before the
% premises that are written before it, and nor does one that a batch has noted.
test_rank(Order, F, Parts, Rank) :-
    mode_of(Parts, Mode),
    (   \+ has_mode(F, Mode)
    ->  Rank = waits
    ;   ( Order == bottom_up ; Order \== by_form, recall(chooses_late(F), yes) ), member(out, Mode)
    ->  Rank = nothing_is_known
    ;   Rank = decided
    ).

%! mode_of(?Parts, -Mode) is det.
%  It has in(Value) for each part without an unknown, and else `out`.
mode_of([], []).
mode_of([Part|Parts], [Role|Roles]) :-
    ground_value(Part, Value),
    (   var(Value)
    ->  Role = out
    ;   Role = in(Value)
    ),
    mode_of(Parts, Roles).

% One step on a goal, which gives the goals that take its place.
advanced(Goal, Task, New) -->
    (   { Goal = goal{name: _} }
    ->  advanced_goal(Goal, Task, New)
    ;   { Goal = test(F, Parts) }
    ->  { mode_of(Parts, Mode), on_tables(F, Parts, Mode, empty, _), New = [] }
    ;   { Goal = focused(Step) }
    ->  { focused_step(Step, New) }
    ;   { Task = task{manner: Manner}, binding(Goal, Manner, New) }
    ).

% A goal runs on the tables if it can, and apart from the others if it is ground.
advanced_goal(Goal, Task, New) -->
    { Goal = goal{context: G, name: F, parts: Parts, proof: Proof} },
    { ground_value(G, Context), mode_of(Parts, Mode) },
    (   { nonvar(Context), suits_the_tables(F, Parts, Mode, Task) }
    ->  { on_tables(F, Parts, Mode, Context, Step), Proof = ready([Step]), New = [] }
    ;   { nonvar(Context), \+ member(out, Mode) }
    ->  { proved_apart(tried(Context, F, Mode), Mode, Goal, Task, Steps) },
        { Proof = ready(Steps), New = [] }
    ;   expanded(Goal, Mode, Task, New)
    ).

suits_the_tables(F, Parts, Mode, task{manner: Manner}) :-
    runs_on_tables(F, Parts, Mode), recall(tables, used), \+ ( Manner == focused, has_stalls(F, Parts) ).

%! runs_on_tables(+F, ?Parts, +Mode) is nondet.
%  The tables would ignore what is known of a subject that is not all known.
runs_on_tables(F, Parts, Mode) :-
    has_mode(F, Mode), \+ ( Mode = [out|_], Parts = [Subject|_], nonvar(Subject) ).

%! on_tables(+F, ?Parts, +Mode, +Context, -Step) is nondet.
%  The parts are an answer of the tables.
on_tables(F, Parts, Mode, Context, Step) :-
    tabled(F, Mode, Context, Outputs, Step), received(Mode, Parts, Outputs).

%! received(+Mode, ?Parts, +Outputs) is semidet.
%  The parts that are `out` are what the tables gave.
received([], [], []).
received([in(_)|Mode], [_|Parts], Outputs) :- received(Mode, Parts, Outputs).
received([out|Mode], [Part|Parts], [Output|Outputs]) :-
    lifted(Output, [], Term), same(Part, Term), received(Mode, Parts, Outputs).

% No other goal cares how a ground one is proved, so one proof is enough, and it is remembered.
% A failure counts only for a later attempt that allows no more.
proved_apart(Key, Mode, Goal, Task, Steps) :-
    Goal = goal{trail: trail(Stalls, Depth, _)},
    recall(Key, Known),
    (   Known = proved(Earlier)
    ->  Steps = Earlier
    ;   Known = failed(Fewer, Shallower), Fewer =< Stalls, Shallower =< Depth
    ->  fail
    ;   findall(Found, once(proved(Goal, Mode, Task, Found)), [Steps])
    ->  remember(Key, proved(Steps))
    ;   remember(Key, failed(Stalls, Depth)), fail
    ).

proved(Goal, Mode, task{manner: Outer}, Steps) :-
    (   Outer == focused
    ->  Manner = focused
    ;   Manner = fair
    ),
    Goal = goal{proof: Proof},
    Task = task(Manner, [], [Proof]),
    expanded(Goal, Mode, Task, New, 0, Spent),
    solved(New, Task, Spent, _),
    completed(Proof, Steps).

expanded(Goal, Mode, Task, New) -->
    { Goal = goal{name: F, parts: Parts, trail: trail(Stalls, Depth, _)} },
    { is_within(stalls, Stalls), is_within(depth, Depth), counts_a_step(0), sampled(Goal) },
    (   { Task = task{manner: focused}, has_focus(F, Parts) }
    ->  { focused_rules(Goal, New) }
    ;   by_any_rule(Goal, Mode, Task, New)
    ).

% A rule is Branches-rule(Number, Drivers, Need). It is free if a part at one of the positions
% Drivers is what it needs: `shaped` or `ground`.
by_any_rule(Goal, Mode, Task, New, Before, Guesses) :-
    Goal = goal{name: F, parts: Parts, trail: trail{stalls: Stalls}},
    Longer is Stalls + 1,
    ordered_rules(F, Parts, Mode, Rules),
    Task = task{holes: Holes},
    \+ is_answered(Holes),
    size_of(Holes, 0, 0, Filled),
    member(_-rule(Number, Drivers, Need), Rules),
    (   member(Driver, Drivers), is_guided(Need, Driver, Parts, Mode)
    ->  applied(Number, Goal, 0, Longer, New), Guesses = Before
    ;   applied(Number, Goal, 0, Longer, New),
        (   Holes \== [], size_of(Holes, 0, 0, More), More > Filled
        ->  is_small(Holes), Guesses = Before
        ;   guessed(Task, Before, Guesses, _)
        )
    ),
    % Else the other premises would be derived first, in vain.
    \+ ( Need == ground, \+ is_within(stalls, Longer) ).

%! applied(+Number, ?Goal, +Smaller, +Stalling, -Goals) is nondet.
%  The goal is the conclusion of that rule. A premise has Smaller stalls behind it if it is about a
%  part of the conclusion, and else Stalling.
applied(Number, goal(G, _, Parts, Proof, Trail, Outer), Smaller, Stalling, Goals) :-
    Trail = trail(_, Depth, Above),
    Deeper is Depth + 1,
    newest_name([G|Parts], Outer, Supply),
    Below = below(trail(Smaller, Deeper, Above), trail(Stalling, Deeper, Above), Supply),
    applies(Number, instance(G, Parts, Goals, Proof), Below).

% Now and then the bridge is told the goal, so that it can say where the time went.
sampled(goal{context: G, name: F, parts: Parts}) :-
    (   recall(sampling, every(Period)), counted(expansions, Count),
        Count // Period * Period > Count - 1
    ->  all_with_unknowns_marked([G|Parts], [Context|MarkedParts]),
        reported(working_on(Count, Context, F, MarkedParts))
    ;   true
    ).

% One derivation of an answer is enough.
is_answered([Hole|Holes]) :- are_ground([Hole|Holes], Values), recall(answered(Values), yes).

ordered_rules(F, Parts, Mode, Rules) :-
    once(rules_for(F, Parts, Inferring, Checking)),
    (   member(out, Mode)
    ->  Rules = Inferring
    ;   Rules = Checking
    ).

is_guided(Need, Driver, [Part|Parts], [Role|Mode]) :-
    (   Driver > 0
    ->  Next is Driver - 1, is_guided(Need, Next, Parts, Mode)
    ;   Need == ground
    ->  Role \== out
    ;   nonvar(Part)
    ).

%! guessed(+Task, +Before, -Guesses, -Order) is semidet.
%  One more guess is allowed. Order says how to choose among its alternatives.
guessed(task{holes: Holes}, Before, Guesses, listed) :-
    Guesses is Before + 1, is_within(guesses, Guesses), is_small(Holes).

%! is_small(+Holes) is semidet.
%  What is known of the answer is within the round's limit.
is_small(Holes) :- size_of(Holes, 1, 0, Size), is_within(answer, Size).

% An unknown counts as Weight.
size_of([], _, Size, Size).
size_of([Term|Terms], Weight, Before, Size) :-
    (   var(Term)
    ->  Inner is Before + Weight
    ;   Term = l(_, _, Parts)
    ->  Counted is Before + 1, size_of(Parts, Weight, Counted, Inner)
    ;   Inner is Before + 1
    ),
    size_of(Terms, Weight, Inner, Size).
