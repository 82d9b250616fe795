% What a path means, and what a call gives. A method of the user's is method(Parameters, Body), with
% the parameters of all its lists in one, each as parameter(Path, by_value | by_name, Default).
%
% Example: In "ab".reverse, the conversion augmentString gives its argument, and the model the rest.

:- module(calls, [
    path_value/3, call_value/5, invoked/5, with_arguments/5, forced/2, function_value/3, bound/4
]).

%! path_value(+Path, +Env, -Value) is semidet.
%  The value of a variable, a literal, or a member without parameters.
path_value(Path, Env, Value) :-
    (   Path = lit(_, _)
    ->  answered(literal(Path), E), evaluated(E, [], Value)
    ;   call_value(named(Path), [], [], Env, Value)
    ).

%! call_value(+Callee, +Types, +Lists, +Env, -Value) is semidet.
%  The result of a call with these type arguments and lists of arguments.
call_value(named(Path), Types, Lists, Env, Value) :-
    (   member(Path-Bound, Env)
    ->  (   Bound = local(Method)
        ->  invoked(Method, Env, Lists, Env, Value)
        ;   forced(Bound, Value)
        )
    ;   Path = dot(Prefix, Name)
    ->  path_value(Prefix, Env, Receiver), member_value(Receiver, Name, Types, Lists, Env, Value)
    ;   answered(meaning(Path), Meaning),
        (   Meaning = method(_, _)
        ->  invoked(Meaning, [], Lists, Env, Value)
        ;   Meaning = held(Holder, Name, Step)
        ->  member_result(Step, Holder, Name, [], [], Value)
        ;   evaluated(Meaning, [], Value)
        )
    ).
call_value(on(E, _, Name), Types, Lists, Env, Value) :-
    evaluated(E, Env, Receiver), member_value(Receiver, Name, Types, Lists, Env, Value).
call_value(new(Type), _, Lists, Env, Value) :- new_instance(Type, Lists, Env, Value).

% The class of the receiver at run time says whose member is called.
member_value(Receiver, Name, Types, Lists, Env, Value) :-
    (   declared_member(Receiver, Name, Member)
    ->  member_result(Member, Receiver, Name, Lists, Env, Value)
    ;   library_arguments(Lists, Receiver, Name, Env, Arguments),
        receiver_for_overload(Name, Types, Receiver, Seen),
        (   are_charged([Seen|Arguments]), library_method(Seen, Name, Arguments, Result)
        ->  Value = Result
        ;   Receiver = library(_), Name == '???'
        ->  halt(beyond('a hole that is not filled')), Value = none
        ;   halt(beyond(name(Name))), Value = none
        )
    ).

are_charged(Values) :- ( Values = [A, B], small_number(A), small_number(B) ; charged(Values) ).

% The overload of `map` that takes one type argument makes no string or map, but a sequence.
receiver_for_overload(Name, Types, Receiver, Seen) :-
    (   Name == map, Types = [_], Receiver = map(Pairs)
    ->  Seen = bag(Pairs)
    ;   Name == map, Types = [_], Receiver = text(_)
    ->  items_of(Receiver, Seen)
    ;   Seen = Receiver
    ).

%! invoked(+Method, +Home, +Lists, +Env, -Value) is semidet.
%  Runs the body of a method in the environment Home, with arguments that are evaluated in Env.
invoked(Method, Home, Lists, Env, Value) :-
    spend_call,
    (   Method = method(Parameters, Body)
    ->  with_arguments(Parameters, Lists, Env, Home, Inner)
    ;   Method = fun(Variables, Body), written_arguments(Lists, Es),
        all_evaluated(Es, Env, Values), bound(Variables, Values, Home, Inner)
    ),
    evaluated(Body, Inner, Value).

%! with_arguments(+Parameters, +Lists, +Env, +Home, -Inner) is semidet.
%  Adds each parameter to Home, with its argument or its default.
with_arguments(Parameters, Lists, Env, Home, Inner) :-
    written_arguments(Lists, Es), each_passed(Parameters, Es, Env, Home, Inner).

each_passed([], [], _, Inner, Inner).
% A recursive call that a search proposes leaves out its givens, which are those of its caller.
each_passed([parameter(Path, _, _)|Parameters], [], Env, Home, Inner) :-
    once(member(Path-Given, Env)), each_passed(Parameters, [], Env, [Path-Given|Home], Inner).
each_passed([parameter(Path, Passing, Default)|Parameters], [E|Es], Env, Home, Inner) :-
    (   E = default(_)
    ->  Argument = delayed(Default, Home)
    ;   Argument = delayed(E, Env)
    ),
    (   Passing == by_name
    ->  Value = Argument
    ;   forced(Argument, Value)
    ),
    each_passed(Parameters, Es, Env, [Path-Value|Home], Inner).

%! forced(+Argument, -Value) is semidet.
%  The value of an argument, which may have been passed by name.
forced(Argument, Value) :-
    (   Argument = delayed(E, Env)
    ->  evaluated(E, Env, Value)
    ;   Value = Argument
    ).

written_arguments([], []).
written_arguments([args(_, Arguments)|Lists], All) :-
    expressions_of(Arguments, Es), written_arguments(Lists, Later), append(Es, Later, All).

expressions_of([], []).
expressions_of([passed(E)|Arguments], [E|Es]) :- expressions_of(Arguments, Es).
expressions_of([arg(E, _)|Arguments], [E|Es]) :- expressions_of(Arguments, Es).

% The model knows how the library's own givens order and add, and takes no others.
library_arguments([], _, _, _, []).
library_arguments([args(Passing, Arguments)|Lists], Receiver, Name, Env, All) :-
    expressions_of(Arguments, Written), without_defaults(Written, Es),
    (   Passing \== plain
    ->  all_evaluated(Es, Env, Givens), Values = [],
        (   member(Given, Givens), Given \== standard
        ->  halt(beyond('a given that is not the standard one'))
        ;   true
        )
    ;   takes_last_by_name(Name, Receiver, Es, Lists), append(Earlier, [Last], Es)
    ->  all_evaluated(Earlier, Env, Eager), append(Eager, [delayed(Last, Env)], Values)
    ;   all_evaluated(Es, Env, Values)
    ),
    library_arguments(Lists, Receiver, Name, Env, Later), append(Values, Later, All).

% A rule for fewer arguments stands for the defaults of the last ones.
without_defaults([], []).
without_defaults([E|Es], Given) :-
    without_defaults(Es, Later),
    (   E = default(_), Later == []
    ->  Given = []
    ;   Given = [E|Later]
    ).

%! function_value(+Function, +Arguments, -Value) is semidet.
%  The result of a function, or of any value with an `apply` method, on these values.
function_value(Function, Arguments, Value) :-
    (   Function = closure(Variables, Body, Env)
    ->  bound(Variables, Arguments, Env, Inner),
        (   Variables = [none|_], called_with(Body, Arguments, Instance)
        ->  evaluated(Instance, Inner, Value)
        ;   evaluated(Body, Inner, Value)
        )
    ;   Function = memoised(Literal, Env)
    ->  result_of_a_literal(Literal, Env, Arguments, Value)
    ;   Function = pending(Env, [])
    ->  charged(Arguments), Value = pending(Env, Arguments), reach(Function, Value)
    ;   findall(passed(value(Argument)), member(Argument, Arguments), Passed),
        member_value(Function, apply, [], [args(plain, Passed)], [], Value)
    ).

:- memo(function, result_of_a_literal(+, +, +, -)).

% A search passes one literal to many methods, which apply it to the same few items.
result_of_a_literal(fun(Variables, Body), Env, Arguments, Value) :-
    bound(Variables, Arguments, Env, Inner), evaluated(Body, Inner, Value).

% A literal of cases, and a method that is used as a function, do not name their parameters, and
% have assumed(Type) for them. Anywhere else that form is `super` or a default, and has no rule.
called_with(matching(assumed(_), Type, Cases), Arguments, matching(value(Value), Type, Cases)) :-
    (   Arguments = [Single]
    ->  Value = Single
    ;   Value = data(tuple, Arguments)
    ).
called_with(call(Callee, Types, Lists, Result), Arguments, call(Callee, Types, Full, Result)) :-
    findall(Open, ( member(args(plain, Open), Lists), Open = [passed(assumed(_))|_] ), [Formals]),
    (   Arguments = [data(tuple, Parts)], Formals = [_, _|_]
    ->  Values = Parts
    ;   Values = Arguments
    ),
    zipped(Values, Formals, _), findall(passed(value(Value)), member(Value, Values), Passed),
    append(Before, [args(plain, Formals)|After], Lists),
    append(Before, [args(plain, Passed)|After], Full).

%! bound(+Paths, +Values, +Env, -Inner) is semidet.
%  Adds each path with its value, if there are as many of both.
bound([], [], Env, Env).
bound([Path|Paths], [Value|Values], Env, [Path-Value|Inner]) :- bound(Paths, Values, Env, Inner).
