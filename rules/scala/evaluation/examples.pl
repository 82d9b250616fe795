% What the examples of a method say of a hole in it. An example is example(Left, Right): two
% expressions that must be equal.
%
% Example: assert(f(2) == 4) says that where n is 2, the body of f(n) is 4.

:- entry(observe(+, -)).
:- entry(judge(+, +, -)).
:- entry(value_of(+, -)).

%! observe(+Examples, -Observations) is det.
%  Each is row(Env, Arguments, Value) if the hole's own value is stated, indirect(Env, Arguments) if
%  it only plays a part, `elsewhere` if it is not reached, or halted(Why).
observe(Examples, Observations) :-
    note(filling, pending),
    findall(One, ( member(Example, Examples), once(observed(Example, One)) ), Observations).

observed(example(Left, Right), One) :-
    side(Left, First), side(Right, Second),
    (   member(A-B, [First-Second, Second-First]), A = is(pending(Env, Arguments)),
        B = value(V), is_comparable(V)
    ->  One = row(Env, Arguments, V)
    ;   member(halted(Why), [First, Second])
    ->  One = halted(Why)
    ;   member(A, [First, Second]), ( A = is(Hole) ; A = meets(Hole) ),
        Hole = pending(Env, Arguments)
    ->  One = indirect(Env, Arguments)
    ;   One = elsewhere
    ).

side(E, Side) :-
    note(reached, no),
    value_of(E, Outcome),
    noted(reached, Hole),
    (   Hole == no
    ->  Side = Outcome
    ;   Outcome == value(Hole)
    ->  Side = is(Hole)
    ;   Side = meets(Hole)
    ).

%! value_of(+Expression, -Outcome) is det.
value_of(E, Outcome) :-
    begin(20000),
    (   evaluated(E, [], V), noted(halted, [])
    ->  Outcome = value(V)
    ;   noted(halted, Why), Outcome = halted(Why)
    ).

%! judge(+Filling, +Examples, -Verdicts) is det.
%  Each is `passes`, `fails`, or halted(Why) if it could not be evaluated.
judge(Filling, Examples, Verdicts) :-
    note(filling, Filling),
    findall(Verdict, ( member(Example, Examples), verdict(Example, Verdict) ), Verdicts).

%! verdict(+Example, -Verdict) is det.
verdict(example(Left, Right), Verdict) :-
    value_of(apply(select(Left, '=='), plain, [Right]), Outcome),
    (   Outcome == value(true)
    ->  Verdict = passes
    ;   member(Outcome, [value(false), halted(throws)])
    ->  Verdict = fails
    ;   Verdict = Outcome
    ).
