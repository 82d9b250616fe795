% The calls that a program makes of itself, while it is still being grown.
%
% A scope that allows them has recursion(Form, Parameters, Goal, Table, Filling). Table has
% Arguments-Result for each example, and Filling is what is settled of the hole, with `later` for
% the rest. A call that neither answers has the value partial(open(Number, Ending)), and so has what
% is made of it, but for the constructors around it.
%
% Example: For f([1, 2]) = [1, 1, 2, 2], `head :: head :: f(tail)` may become the wanted result.

:- module(recursion, [recursive_call/5, partly_known/3, may_become/2]).

%! recursive_call(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  One parameter gets a part of itself. At most one other is computed, or is such a call itself.
recursive_call(Scope, T, Size, Goals, entry(Cost, Call, Values)) :-
    Scope = scope{variables: Variables, rows: Rows, recursion: Recursion},
    Recursion = recursion(Form, Parameters, T, _, _),
    member(variable(Part, S, Role), Variables), member(Whole-S, Parameters),
    member(Role, [part(Whole), opened(part(Whole))]),
    (   Size == 0
    ->  Changed = none
    ;   member(Changed-U, Parameters), Changed \== Whole, \+ function_of(U, _, _)
    ),
    findall(Bank,
            (   member(X-U, Parameters),
                argument_bank(Scope, X, U, Whole-Part, Changed-Size, Bank)
            ),
            Banks),
    combination(Banks, Inner, Es, Columns), spend_step,
    answers_in_rows(Goals, Rows, Recursion, Columns, Values),
    findall(U, member(_-U, Parameters), Takes), written(Form, Takes, Es, Call),
    cost(recursive_call, Price), Cost is Inner + Price.

argument_bank(Scope, X, T, Whole-Part, Changed-Size, Bank) :-
    Scope = scope{variables: Variables, rows: Rows},
    (   X == Changed
    ->  findall(any, member(_, Rows), Goals),
        findall(Entry,
                (   bank(Scope, T, 0, Leaves), member(Entry, Leaves), Entry = entry(_, E, _),
                    is_recursive_call(E)
                ;   called_on(Scope, T, Size, Goals, Entry)
                ),
                Bank)
    ;   cost(variable, Price), Swapped is 2 * Price,
        findall(entry(Cost, E, Values),
                (   (   X == Whole
                    ->  E = Part, Cost = Price
                    ;   E = X, Cost = 0
                    ;   member(variable(E, T, _), Variables), E \== X, E \== Whole, Cost = Swapped
                    ),
                    column_of(E, Rows, Values)
                ),
                Bank)
    ).

answers_in_rows([], _, _, _, []).
answers_in_rows([Goal|Goals], [Env|Rows], Recursion, Columns, [Value|Values]) :-
    first_row(Columns, Env, Arguments, Later), answer(Recursion, Env, Arguments, Value),
    meets(Goal, Value), answers_in_rows(Goals, Rows, Recursion, Later, Values).

answer(recursion(Form, _, _, Table, Filling), Env, Arguments, Value) :-
    (   member(Arguments-Stated, Table)
    ->  Value = Stated
    ;   \+ member(partial(_), Arguments), begin, note(filling, Filling),
        performed(Form, Arguments, Env, Result)
    ->  Value = Result
    ;   partly_known(Form, Arguments, Value)
    ).

%! partly_known(+Form, +Arguments, -Value) is det.
%  What is known of the result of an operation, where it depends on a call that is not answered.
partly_known(Form, Arguments, partial(Value)) :-
    findall(Part,
            (   member(Argument, Arguments),
                once((   Argument = partial(Part)
                     ;   Argument = closure(_, Part, _)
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
