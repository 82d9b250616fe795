% The values of the calls that an answer makes of its own method, while it is still being sought.
%
% The examples answer some. Others end in a case that is settled already: the `filling` is what is
% known of the hole, with `current` for the place that is searched and `later` for the rest. A call
% that neither answers has the value partial(open(Number, Ending)), and so has what is made of it,
% but for the constructors around it.
%
% Example: For f([1, 2]) = [1, 1, 2, 2], `head :: head :: f(tail)` may become the wanted result.

:- module(recursive_calls, [
    self_call_of/4, with_filling/3, recursive_call/4, recurs_in_scope/2, partly_known/3,
    may_become/2
]).
% `parameters` has Path-Type for each, and `table` has Arguments-Result for each example.
:- record(self_call(form, parameters, result, table, filling)).
:- interned(self_call/5).

%! self_call_of(+Method, +Goal, +Stated, -SelfCall) is det.
%  Method is recursive_method(Form, Parameters, whole | part), or `none` if the hole may not recur.
self_call_of(Method, Goal, Stated, SelfCall) :-
    (   Method = recursive_method(Form, Parameters, _)
    ->  findall(Arguments-Result,
                (   member(Env-Result, Stated),
                    findall(A, ( member(Path-_, Parameters), once(member(Path-A, Env)) ), Arguments)
                ),
                Table),
        SelfCall = self_call(Form, Parameters, Goal, Table, current)
    ;   SelfCall = none
    ).

%! with_filling(+SelfCall, +Expression, -Inner) is det.
%  Puts the expression at the place that is being searched.
with_filling(SelfCall, E, Inner) :-
    (   SelfCall = self_call{filling: Old}
    ->  continued(Old, E, Filling), Inner = self_call{filling: Filling | SelfCall}
    ;   Inner = SelfCall
    ).

continued(Old, New, Filling) :-
    (   Old == current
    ->  Filling = New
    ;   Old = if(Test, Yes, No)
    ->  continued(Yes, New, First), continued(No, New, Second), Filling = if(Test, First, Second)
    ;   Old = cases(E, S, [arm(Witness, T, Body)|Arms])
    ->  continued(Body, New, Inner), Filling = cases(E, S, [arm(Witness, T, Inner)|Arms])
    ;   Filling = Old
    ).

%! recursive_call(+Scope, +Type, +Size, -Entry) is nondet.
%  One parameter gets a part of itself. At most one other, which may be the receiver, is computed
%  or is such a call itself.
recursive_call(Scope, T, Size, entry(Cost, Call, Column)) :-
    Scope = scope{recursion: recursion(_, _, Parts), rows: rows(Envs, SelfCall)},
    SelfCall = self_call{form: Form, parameters: Parameters, result: T},
    Scope = scope{values: Values}, member(value(Part, _, _, _), Values), member(Part-Whole, Parts),
    member(Whole-_, Parameters),
    (   Size == 0
    ->  Changed = none
    ;   member(Changed-U, Parameters), Changed \== Whole, \+ function_of(U, _, _)
    ),
    findall(Bank,
            ( member(X-U, Parameters), arguments_for(Scope, X-U, Whole-Part, Changed, Bank) ),
            Banks),
    limit(combined_operands, Most), combination(Banks, Most, Operands), spend_step,
    operands_apart(Operands, Inner, Es, Columns), answers_in_rows(Envs, SelfCall, Columns, Column),
    findall(U, member(_-U, Parameters), Takes), call_of(Form, Takes, Es, Call),
    cost(recursive_call, Price), Cost is Inner + Price.

arguments_for(Scope, X-T, Whole-Part, Changed, Bank) :-
    Scope = scope{recursion: recursion(Method, _, _)}, cost(variable, Swapped),
    findall(Entry,
            (   X == Whole, leaf_entry(Scope, T, Part, Entry)
            ;   X == Changed, bank(Scope, T, 0, Leaves), member(Entry, Leaves),
                Entry = entry(_, E, _), is_recursive_call(E, Method)
            ;   X == Changed, entry_of_a_call(Scope, T, 1, Entry)
            ;   X \== Whole, X \== Changed,
                (   leaf_entry(Scope, T, X, Entry)
                ;   leaf_entry(Scope, T, Other, entry(Plain, E, Column)),
                    \+ member(Other, [X, Whole, none]), Cost is Plain + Swapped,
                    Entry = entry(Cost, E, Column)
                )
            ),
            Bank).

answers_in_rows([], _, _, []).
answers_in_rows([Env|Envs], SelfCall, Columns, [Value|Values]) :-
    first_row(Columns, Env, Arguments, Later), answer_in_a_row(SelfCall, Env, Arguments, Value),
    answers_in_rows(Envs, SelfCall, Later, Values).

:- memo(function, answer_in_a_row(+, +, +, -)).

% Most of the operands that are tried agree with many others in any one row.
answer_in_a_row(self_call{form: Form, table: Table, filling: Filling}, Env, Arguments, Value) :-
    (   member(Arguments-Stated, Table)
    ->  Value = Stated
    ;   \+ member(partial(_), Arguments), begin, note(filling, Filling),
        performed(Form, Arguments, Env, Result)
    ->  Value = Result
    ;   partly_known(Form, Arguments, Value)
    ).

%! recurs_in_scope(+Scope, +Expression) is semidet.
%  Expression has a call of the method that recurs in this scope.
recurs_in_scope(scope{recursion: recursion(Method, _, _)}, E) :- recurs_in(Method, E).

%! partly_known(+Form, +Arguments, -Value) is det.
%  What is known of the result of an operation, where it depends on a call that is not answered.
partly_known(Form, Arguments, partial(Value)) :-
    findall(Part,
            (   member(Argument, Arguments),
                once((   Argument = partial(Part)
                     ;   Argument = memoised(Part, _)
                     ;   Part = Argument
                     ))
            ),
            Parts),
    (   Form = constructor(_, Class)
    ->  constructed(Class, Parts, Value)
    ;   Form = factory(_)
    ->  Value = Parts
    ;   Form = method('++', _), Arguments = [[Head|Tail], partial(Rest)]
    ->  append([Head|Tail], Rest, Value)
    ;   Form = method('+:', _), Parts = [Tail, Head]
    ->  Value = [Head|Tail]
    ;   rank(open, Form-Parts, N),
        (   Form = method(':+', _), Parts = [_, Last]
        ->  Value = open(N, [Last])
        ;   Value = open(N, [])
        )
    ).

%! may_become(+Known, +Wanted) is semidet.
%  Whether its open parts could make it the wanted value.
may_become(Known, Wanted) :-
    (   Known = open(_, Ending)
    ->  \+ ( Ending = [Last], \+ ( append(_, [Final], Wanted), may_become(Last, Final) ) )
    ;   Known = [Head|Tail]
    ->  Wanted = [First|Rest], may_become(Head, First), may_become(Tail, Rest)
    ;   Known = data(Class, Fields)
    ->  Wanted = data(Class, Others), may_become(Fields, Others)
    ;   Known == Wanted
    ).
