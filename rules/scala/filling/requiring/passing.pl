% An answer must pass the examples of its method, when it is run as a whole.
%
% What the bridge has read of them is stated(Rows, Indirect, Arguments, Inputs, Method). The hole
% only plays a part in the Indirect ones. Arguments are the variables that a goal of a function type
% adds, and Inputs are those and the parameters of the method.
%
% Example: For sum(List()) == 0 and sum(List(2, 3)) == 5, xs.sum passes, and xs.length does not.

:- module(passing, [passes/3, tell_apart/5]).
:- entry(tell_apart(+, +, +, +, -)).

%! passes(+Task, +Stated, +Expression) is semidet.
%  No example refutes it, they give some reason for it, and no earlier level has had it.
passes(Task, Stated, E) :-
    (   Stated = stated(Rows, Indirect, _, _, _)
    ->  % Each level has the answers of smaller ones again.
        noted(tried(E), []), note(tried(E), yes), spend_step, as_the_filling(Stated, E),
        \+ ( member(Env-Result, Rows), Result \== unstated,
             \+ ( begin, evaluated(E, Env, Result) ) ),
        \+ ( member(Example, Indirect), verdict(Example, Verdict),
             member(Verdict, [fails, halted(endless), halted(too_large)]) ),
        \+ repeats_the_result(Task, Stated, E)
    ;   true
    ).

as_the_filling(stated(_, _, Arguments, _, _), E) :-
    (   Arguments == []
    ->  note(filling, E)
    ;   note(filling, fun(Arguments, E))
    ).

% One example does not justify an answer that gives its result on every input.
repeats_the_result(Task, stated([Env-Result], _, _, [_|_], _), E) :-
    Result \== unstated,
    \+ ( another_input(Task, Env, Input), begin, evaluated(E, Input, Other), Other \== Result ).

another_input(task{scope: Scope}, Env, Input) :-
    Scope = scope{functions: vocabulary{sums: Sums}}, variables_bound(Scope, Env, Variables),
    limit(size_of_samples, Most), between(0, Most, Size),
    limit(rows_without_results, Count), between(1, Count, Seed),
    begin, once(other_input(Sums, Variables, Env, Seed, Size, Input)).

%! tell_apart(+Task, +Stated, +Expression, +Rivals, -Difference) is semidet.
%  The first rival that differs on some small input: difference(Env, Value, OtherValue).
tell_apart(Task, Stated, E, Rivals, difference(Arguments, Value, Other)) :-
    Stated = stated([Env-_|_], _, _, Inputs, _), as_the_filling(Stated, E),
    findall(Sample, another_input(Task, Env, Sample), Samples), distinct(Samples, Envs),
    findall(Each-V, ( member(Each, Envs), begin, once(evaluated(E, Each, V)) ), Results),
    once((   member(Rival, Rivals), as_the_filling(Stated, Rival), member(Input-Value, Results),
             begin, evaluated(Rival, Input, Other), Value \== Other
         )),
    findall(Path-A, ( member(Path, Inputs), once(member(Path-A, Input)) ), Arguments).
