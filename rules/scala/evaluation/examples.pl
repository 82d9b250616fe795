% What the examples of a method say of a hole in it. An example is example(Left, Right): two
% expressions that must be equal.
%
% Example: assert(f(2) == 4) says that where n is 2, the body of f(n) is 4.

:- module(examples, [observe/2, outcome/2, judge/3, verdict/2]).
:- entry(observe(+, -)).
:- entry(judge(+, +, -)).
:- entry(outcome(+, -)).

%! observe(+Examples, -Observations) is det.
%  Each is row(Env, Arguments, Value) if the value of the hole is stated, indirect(Env, Arguments)
%  if the hole only plays a part, `elsewhere` if it is not reached, or halted(Why).
observe(Examples, Observations) :-
    note(filling, pending),
    findall(Seen, ( member(Example, Examples), once(observed(Example, Seen)) ), Observations).

observed(example(Left, Right), Observation) :-
    side(Left, First), side(Right, Second),
    (   member(is(pending(Env, Arguments))-value(Value), [First-Second, Second-First]),
        is_comparable(Value)
    ->  Observation = row(Env, Arguments, Value)
    ;   member(halted(Why), [First, Second])
    ->  Observation = halted(Why)
    ;   member(Side, [First, Second]), ( Side = is(Hole) ; Side = meets(Hole) ),
        Hole = pending(Env, Arguments)
    ->  Observation = indirect(Env, Arguments)
    ;   Observation = elsewhere
    ).

side(E, Side) :-
    note(reached, no),
    outcome(E, Outcome),
    noted(reached, Hole),
    (   Hole == no
    ->  Side = Outcome
    ;   Outcome == value(Hole)
    ->  Side = is(Hole)
    ;   Side = meets(Hole)
    ).

%! outcome(+Expression, -Outcome) is det.
%  Evaluates a closed expression, to value(Value) or halted(Why).
outcome(E, Outcome) :-
    begin,
    (   evaluated(E, [], Value), charged(Value), \+ has_halted
    ->  Outcome = value(Value)
    ;   noted(halted, Why), Outcome = halted(Why)
    ).

%! judge(+Filling, +Examples, -Verdicts) is det.
%  The verdict of each example with this expression in the hole, once its objects are initialised.
judge(Filling, Examples, Verdicts) :-
    note(filling, Filling),
    findall(Verdict,
            (   member(Example, Examples), note(objects, []), verdict(Example, Alone),
                (   Alone == passes, used_an_object_that_throws
                ->  Verdict = fails
                ;   Verdict = Alone
                )
            ),
            Verdicts).

%! verdict(+Example, -Verdict) is det.
%  It is `passes`, `fails`, or halted(Why) if the example could not be evaluated.
verdict(example(Left, Right), Verdict) :-
    outcome(call(on(Left, any, '=='), [], [args(plain, [passed(Right)])], never), Outcome),
    (   Outcome == value(true)
    ->  Verdict = passes
    ;   member(Outcome, [value(false), halted(throws)])
    ->  Verdict = fails
    ;   Verdict = Outcome
    ).
