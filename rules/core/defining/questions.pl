% What the bridge asks of a defined calculus. Notes are pairs that the search recalls: the words
% that it may choose from, the seed of its chance, its manner, and its tables: used, unused or
% inventing.
%
% Example: solve/6 for the claim 0 : hole(1) gives the filling int, with a checked derivation.

:- module(questions, [solve/6, explain/5, test/6]).
:- entry(solve(+, +, +, +, -, -)).
:- entry(explain(+, +, +, +, -)).
:- entry(test(+, +, +, +, +, -)).
:- memo(function, rules_noted(+)).

%! solve(+G, +Claim, +Holes, +Notes, -Values, -Step) is nondet.
%  Step is `rejected` if the kernel refuses it.
solve(G, Claim, Holes, Notes, Values, Checked) :-
    all_noted(Notes),
    found(G, Claim, Holes, Values, Step),
    (   sound(Step)
    ->  Checked = Step
    ;   Checked = rejected
    ).

found(G, Claim, Holes, Values, Step) :-
    parts_of(Claim, F, Parts),
    (   noted(manner, fair), noted(tables, used), with_mode(Parts, Holes, Mode), has_mode(F, Mode)
    ->  tabled(F, Mode, G, Values, Step)
    ;   noted(tables, inventing)
    ->  with_mode(Parts, Holes, Wanted), tabled(F, Wanted, G, Values, Step)
    ;   answer(G, F, Parts, Holes, Values, Step)
    ).

% It fails unless each hole is one whole part, and in no other.
with_mode([], [], []) :- \+ noted(holes, inside_parts).
with_mode([Part|Parts], Holes, [Role|Mode]) :-
    (   Part = hole(Number)
    ->  Holes = [Number|Others], Role = out
    ;   Others = Holes, Role = in(Part)
    ),
    with_mode(Parts, Others, Mode).

all_noted(Notes) :- \+ ( member(Key-Value, Notes), note(Key, Value), fail ).

%! explain(+G, +Claim, +Holes, +Notes, -Chain) is semidet.
%  blame/5, for a claim that has failed.
explain(G, Claim, Holes, Notes, Chain) :-
    all_noted(Notes), parts_of(Claim, F, Parts), once(blame(G, F, Parts, Holes, Chain)).

%! test(+Conjecture, +Batch, +Fixed, +Filter, +Notes, -Event) is nondet.
%  Batch is sized(Least) or random(Attempts, Guesses). An event is used(Rule), tried(Count), or
%  instance(Values, G, Claim, Premises); the filter `unproved` keeps back those that hold.
test(Conjecture, Batch, Fixed, Filter, Notes, Event) :-
    all_noted([tried-0|Notes]),
    (   drawn(Conjecture, Batch, Fixed, Values, claim(G, F, Parts), Steps),
        node_of(F, Parts, Claim),
        counted(seen(G, Claim, Values), 1),
        counted(tried, Count),
        note(fresh, []),
        \+ ( member(Step, Steps), \+ rules_noted(Step) ),
        (   Filter == unproved, once(found(G, Claim, [], _, Proof))
        ->  rules_noted(Proof), Held = yes
        ;   Held = no
        ),
        (   noted(fresh, Rules), member(Rule, Rules), Event = used(Rule)
        ;   ( Held == no ; Count < 64 ; Count // 64 * 64 > Count - 1 ), Event = tried(Count)
        ;   Held == no, Event = instance(Values, G, Claim, Steps)
        )
    ;   noted(tried, Count), Event = tried(Count)
    ).

drawn(Conjecture, sized(Least), Fixed, Values, Claim, Steps) :-
    instance(Conjecture, fair, Fixed, Guesses, Values, Claim, Steps), Guesses >= Least.
drawn(Conjecture, random(Attempts, Most), Fixed, Values, Claim, Steps) :-
    between(1, Attempts, _),
    random_below(Most, Number),
    Wanted is Number + 2,
    noted(for_each_guess, allowed(Effort, Guesses)), noted(besides, allowed(Spare, Extra)),
    MostEffort is Effort * Wanted + Spare,
    MostGuesses is Guesses * Wanted + Extra,
    note(effort, 0), note(allowed, allowed(MostEffort, MostGuesses)),
    once(instance(Conjecture, random(Wanted), Fixed, _, Values, Claim, Steps)).

rules_noted(step(Rule, _, _, Premises)) :-
    (   counted(used(Rule), 1)
    ->  noted(fresh, Rules), note(fresh, [Rule|Rules])
    ;   true
    ),
    \+ ( member(Premise, Premises), \+ rules_noted(Premise) ).
