% Runs the rules of a defined calculus by unification. It keeps a pool of goals, and always takes
% the one of which most is known, so the order of a rule's premises does not matter.
%
% A rule that takes a known part of its goal apart is free. One that has to invent that part is a
% guess, unless that fills a hole, whose size has its own limit. One whose premise is no smaller, as
% in subsumption, is a stall. Each round allows more of all three.
%
% A task is task(Manner, Holes, Proofs). Manner is fair, lenient or random(Guesses). The bridge writes
% rules_for/4 and applies/7.
%
% Example: For f x : T, the premise f : ? -> T comes first, and fixes the type that x must have.

:- logic_variables.
:- hook(rules_for/4, applies/7).

%! solved(+Pool, +Task, +Before, -Guesses) is nondet.
solved(Pool, Task, Before, Guesses) :-
    (   Pool == []
    ->  Guesses = Before
    ;   picked(Pool, Task, pick(_, Way, Goal), Others),
        (   Way \== waits
        ->  advanced(Way, Goal, Task, New, Before, Spent), append(New, Others, Next),
            solved(Next, Task, Spent, Guesses)
        ;   Task = task(lenient, _, _)
        ->  Guesses = Before
        ;   guessed(Task, Before, Spent, Order),
            (   awaited(Pool, Task, Place)
            ->  shape(Place, Order, _), solved(Pool, Task, Spent, Guesses)
            ;   is_doubtful(waiting), fail
            )
        )
    ).

picked([Goal|Pool], Task, Pick, Others) :-
    way(Goal, Rank, Way),
    (   Rank > 0, Pool \== [], picked(Pool, Task, Other, Rest), Other = pick(Better, _, _),
        comes_first(Better, Rank, Task)
    ->  Pick = Other, Others = [Goal|Rest]
    ;   Pick = pick(Rank, Way, Goal), Others = Pool
    ).

% Some random batches keep to the order of the text, in which a term mostly comes before its type.
% A type that is chosen first may have no term.
comes_first(Later, Earlier, task(Manner, _, _)) :-
    (   Manner = random(_), Earlier > 2, Later > 2, Earlier < 5, recall(order, written)
    ->  fail
    ;   Later < Earlier
    ->  true
    ;   Later == Earlier, Manner = random(_), random_below(2, 0)
    ).

way(extend(G, _, _, Extended), Rank, Way) :-
    (   ( nonvar(G) ; nonvar(Extended) )
    ->  Rank = 0, Way = binding
    ;   Rank = 9, Way = waits
    ).
way(binds(G, Variable, _), Rank, Way) :-
    (   var(G)
    ->  Rank = 9, Way = waits
    ;   var(Variable)
    ->  Rank = 2, Way = binding
    ;   Rank = 0, Way = binding
    ).
way(open(Body, _, Node, Opened, Kind), Rank, Way) :-
    (   ( nonvar(Body) ; Kind == fresh, nonvar(Opened), nonvar(Node) )
    ->  Rank = 0, Way = binding
    ;   Kind \== fresh, nonvar(Opened)
    ->  Rank = 5, Way = binding
    ;   Rank = 9, Way = waits
    ).
way(test(F, Parts), Rank, Way) :-
    mode_of(Parts, Mode),
    (   has_mode(F, Mode)
    ->  Rank = 0, Way = tabled(empty, Mode)
    ;   Rank = 9, Way = waits
    ).
way(goal(G, _, Parts, _, _), Rank, Way) :-
    (   var(G)
    ->  Rank = 9, Way = waits
    ;   Parts = [Subject|Others], var(Subject)
    ->  Way = later,
        (   member(Part, Others), nonvar(Part)
        ->  Rank = 3
        ;   Rank = 4
        )
    ;   Parts = [Subject|_], sealed(Subject, Value), var(Value)
    ->  Way = later, Rank = 1
    ;   Way = later, Rank = 0
    ).

% A goal runs on the tables if it can, and apart from the others if it is ground. The tables would
% ignore what is known of a subject that is not all known.
route(goal(G, F, Parts, _, _), Way) :-
    sealed(G, Context),
    mode_of(Parts, Mode),
    (   nonvar(Context), has_mode(F, Mode), recall(tables, used),
        \+ ( Mode = [out|_], Parts = [Subject|_], nonvar(Subject) )
    ->  Way = tabled(Context, Mode)
    ;   nonvar(Context), \+ member(out, Mode)
    ->  Way = apart(Context, Mode)
    ;   Way = rules(Mode)
    ).

mode_of([], []).
mode_of([Part|Parts], [Role|Roles]) :-
    sealed(Part, Value),
    (   var(Value)
    ->  Role = out
    ;   Role = in(Value)
    ),
    mode_of(Parts, Roles).

advanced(binding, Goal, _, New, Guesses, Guesses) :-
    binding(Goal, New).
advanced(later, Goal, Task, New, Before, Guesses) :-
    route(Goal, Way), advanced(Way, Goal, Task, New, Before, Guesses).
advanced(tabled(Context, Mode), Goal, _, [], Guesses, Guesses) :-
    ( Goal = goal(_, F, Parts, ready(Step), _) ; Goal = test(F, Parts) ),
    tabled(F, Mode, Context, Outputs, Step),
    received(Mode, Parts, Outputs).
advanced(apart(Context, Mode), Goal, _, [], Guesses, Guesses) :-
    Goal = goal(_, F, _, ready(Step), Trail),
    proved_apart(tried(Context, F, Mode), Mode, Goal, Trail, Step).
advanced(rules(Mode), Goal, Task, New, Before, Guesses) :-
    expanded(Goal, Mode, Task, New, Before, Guesses).

binding(extend(G, Entry, Variable, Extended), []) :- extended(G, Entry, Variable, Extended).
binding(binds(G, Variable, Entry), []) :- bound_in(G, Variable, Own), same(Entry, Own).
binding(open(Body, Place, Node, Opened, Kind), New) :-
    opening(Body, Place, Node, Opened, Kind, New).

received([], [], []).
received([in(_)|Mode], [_|Parts], Outputs) :- received(Mode, Parts, Outputs).
received([out|Mode], [Part|Parts], [Output|Outputs]) :-
    (   Output == empty
    ->  ( Part = empty ; lifted_context(empty, Part) )
    ;   lifted(Output, [], Part)
    ),
    received(Mode, Parts, Outputs).

% No other goal cares how a ground one is proved, so one proof is enough, and it is remembered.
% A failure counts only for a later attempt that has no more room.
proved_apart(Key, Mode, goal(G, F, Parts, _, _), trail(Stalls, Depth), Step) :-
    recall(Key, Known),
    (   Known = proved(Earlier)
    ->  Step = Earlier
    ;   Known = failed(Fewer, Shallower), Fewer =< Stalls, Shallower =< Depth
    ->  fail
    ;   findall(Own, once(proved(goal(G, F, Parts, _, trail(Stalls, Depth)), Mode, Own)), [Step])
    ->  remember(Key, proved(Step))
    ;   remember(Key, failed(Stalls, Depth)), fail
    ).

proved(Goal, Mode, Step) :-
    Goal = goal(_, _, _, Proof, _),
    Task = task(fair, [], [Proof]),
    expanded(Goal, Mode, Task, New, 0, Spent),
    solved(New, Task, Spent, _),
    (   Proof == side
    ->  Step = side
    ;   completed(Proof, Step)
    ).

% A rule is Branches-rule(Number, Drivers, Need). It is free if a part at one of the positions
% Drivers is what it needs: `shaped` or `sealed`.
expanded(goal(G, F, Parts, Proof, trail(Stalls, Depth)), Mode, Task, New, Before, Guesses) :-
    is_within(stalls, Stalls),
    is_within(depth, Depth),
    Deeper is Depth + 1,
    Longer is Stalls + 1,
    ordered_rules(F, Parts, Mode, Task, Before, Rules),
    Task = task(_, Holes, _),
    \+ is_answered(Holes),
    size_of(Holes, 0, 0, Filled),
    member(_-rule(Number, Drivers, Need), Rules),
    (   member(Driver, Drivers), is_guided(Need, Driver, Parts, Mode)
    ->  applies(Number, G, Parts, trail(0, Deeper), trail(Longer, Deeper), New, Proof),
        Guesses = Before
    ;   applies(Number, G, Parts, trail(0, Deeper), trail(Longer, Deeper), New, Proof),
        (   Holes \== [], size_of(Holes, 0, 0, More), More > Filled
        ->  is_small(Holes), Guesses = Before
        ;   guessed(Task, Before, Guesses, _)
        )
    ),
    % Else the other premises would be derived first, in vain.
    \+ ( Need == sealed, \+ is_within(stalls, Longer) ).

% One derivation of an answer is enough.
is_answered([Hole|Holes]) :-
    all_sealed([Hole|Holes], Values), \+ ( member(Value, Values), var(Value) ),
    recall(answered(Values), yes).

ordered_rules(F, Parts, Mode, task(Manner, _, _), Guesses, Rules) :-
    once(rules_for(F, Parts, Inferring, Checking)),
    (   Manner = random(Wanted)
    ->  has_effort_left(Wanted), wish(Wanted, Guesses, Wish), shuffled(Inferring, Wish, Rules)
    ;   member(out, Mode)
    ->  Rules = Inferring
    ;   Rules = Checking
    ).

is_guided(Need, Driver, [Part|Parts], [Role|Mode]) :-
    (   Driver > 0
    ->  Next is Driver - 1, is_guided(Need, Next, Parts, Mode)
    ;   Need == sealed
    ->  Role \== out
    ;   nonvar(Part)
    ).

wish(Wanted, Guesses, Wish) :-
    (   random_below(Wanted, Number), Number >= Guesses
    ->  Wish = larger
    ;   Wish = smaller
    ).

% A random attempt that has backtracked for long, or grown without a guess, gives up.
has_effort_left(Wanted) :- counted(effort, Effort), Effort < 8 * Wanted + 40.

%! guessed(+Task, +Before, -Guesses, -Order) is semidet.
guessed(task(Manner, Holes, _), Before, Guesses, Order) :-
    Guesses is Before + 1,
    (   Manner = random(Wanted)
    ->  Guesses < 3 * Wanted + 12, has_effort_left(Wanted), wish(Wanted, Guesses, Order)
    ;   is_within(guesses, Guesses), is_small(Holes), Order = listed
    ).

%! is_small(+Holes) is semidet.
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

% An unknown of the proof for which some goal is waiting.
awaited(Pool, task(_, _, Proofs), Place) :-
    places_in(Proofs, Places),
    unknowns(Places, Unknowns),
    member(Place, Unknowns),
    Place = place(Unknown, _, _, _),
    member(Goal, Pool),
    ( Goal = test(_, Parts) ; Goal = open(Body, _, _, Opened, _), Parts = [Body, Opened] ),
    holds_unknown(Parts, Unknown).

holds_unknown(Terms, Unknown) :-
    member(Term, Terms),
    (   var(Term)
    ->  Term == Unknown
    ;   Term = l(Value, _, Parts)
    ->  var(Value), holds_unknown(Parts, Unknown)
    ;   Term = c(Value, Parent, _, Entry), var(Value), holds_unknown([Parent, Entry], Unknown)
    ).
