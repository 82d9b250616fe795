% What a pure expression reduces to. It fails where there is no value, and `halt` notes why:
% `throws`, `endless`, or beyond(What) for an effect or anything else that has no rule here.
%
% A value is a number, true, false, unit, char(Code), text(Codes), a list, set(Items), map(Pairs),
% bag(Items), array(Items), data(Class, Fields), instance(Class, Fields), library(Name), or a
% function: closure(Keys, Body, Env), cases(Cases, Env) or method(Lists, Body, Env).
% An environment is a list of Key-Value.
%
% Example: List(1, 2).map(_ + 1) reduces to [2, 3].

:- hook(reduces/3).
:- memo(function, told(+, -)).

%! told(+Question, -Answer) is det.
%  The bridge says what a name means, and what a member of the user's class is.
told(Question, Answer) :- given(Question, Answer).

%! halt(+Why) is failure.
%  The first reason stays.
halt(Why) :- noted(halted, []), note(halted, Why), fail.

%! begin(+Calls) is det.
%  An evaluation may call the user's methods this often.
begin(Calls) :- note(halted, []), note(fuel, Calls).

%! spend is semidet.
spend :-
    noted(fuel, Left),
    (   Left > 0
    ->  Less is Left - 1, note(fuel, Less)
    ;   halt(endless)
    ).

%! evaluated(+Expression, +Env, -Value) is semidet.
evaluated(E, Env, V) :-
    (   reduces(E, Env, Own)
    ->  V = Own
    ;   halt(beyond('an effect, or a form of expression that has no rule')), V = none
    ).

reduces(value(V), _, V).
reduces(unit, _, unit).
reduces(unread(What), _, none) :- halt(beyond(What)).
reduces(missing(Name), _, none) :- halt(beyond(name(Name))).
reduces(throw(_), _, none) :- halt(throws).
reduces(ascribed(E, _), Env, V) :- evaluated(E, Env, V).
reduces(typed(E, _), Env, V) :- evaluated(E, Env, V).
reduces(name(P), Env, V) :-
    (   member(P-Bound, Env)
    ->  (   Bound = local(Lists, Body)
        ->  entered(Lists, Body, Env, V)
        ;   V = Bound
        )
    ;   P = dot(Q, Name)
    ->  reduces(select(name(Q), Name), Env, V)
    ;   meaning(P, V)
    ).
reduces(new(Class), _, V) :- meaning(Class, V).
reduces(made(Form, C, Es), Env, V) :-
    all_evaluated(Es, Env, Fields),
    (   Form == case
    ->  V = data(C, Fields)
    ;   V = instance(C, Fields)
    ).
reduces(select(E, Name), Env, V) :- called(select(E, Name), [], Env, V).
reduces(extension(E, Name, P), Env, V) :- called(extension(E, Name, P), [], Env, V).
reduces(apply(F, Passing, Arguments), Env, V) :- called(apply(F, Passing, Arguments), [], Env, V).
reduces(function(plain, Parameters, Body), Env, closure(Keys, Body, Env)) :-
    findall(X, member(X-_, Parameters), Keys).
reduces(partial(Cases), Env, cases(Cases, Env)).
reduces(if(Test, Yes, No), Env, V) :-
    evaluated(Test, Env, Truth),
    (   Truth == true
    ->  evaluated(Yes, Env, V)
    ;   Truth == false, evaluated(No, Env, V)
    ).
reduces(match(E, Cases), Env, V) :-
    evaluated(E, Env, Subject), applied(cases(Cases, Env), [Subject], V).
reduces(block(Steps, Last, _), Env, V) :-
    findall(X-local(Lists, Body), member(defines(X, Lists, Body), Steps), Locals),
    append(Locals, Env, Begun),
    after_steps(Steps, Begun, Inner),
    evaluated(Last, Inner, V).
% While the examples are read, a hole stands for itself.
reduces(hole, Env, V) :-
    noted(filling, Filling),
    (   Filling == pending
    ->  V = pending(Env, []), on_reaching(no, V)
    ;   Filling \== [], evaluated(Filling, Env, V)
    ).

% Only its first use is noted, since a later one may be made of what the first gave.
on_reaching(Before, Hole) :- once(( noted(reached, Before), note(reached, Hole) ; true )).

meaning(P, V) :-
    told(meaning(P), Meaning),
    (   Meaning = defined(Lists, Body)
    ->  entered(Lists, Body, [], V)
    ;   evaluated(Meaning, [], V)
    ).

entered(Lists, Body, Env, V) :-
    (   Lists == []
    ->  spend, evaluated(Body, Env, V)
    ;   V = method(Lists, Body, Env)
    ).

after_steps([], Env, Env).
after_steps([Step|Steps], Env, Inner) :-
    (   Step = defines(_, _, _)
    ->  Next = Env
    ;   Step = binds(Pattern, E)
    ->  evaluated(E, Env, V),
        (   matches(Pattern, V, Env, Bound)
        ->  Next = Bound
        ;   halt(throws), Next = Env
        )
    ;   evaluated(Step, Env, _), Next = Env
    ),
    after_steps(Steps, Next, Inner).

%! all_evaluated(+Expressions, +Env, -Values) is semidet.
all_evaluated([], _, []).
all_evaluated([E|Es], Env, Values) :-
    (   E = spread(Inner)
    ->  evaluated(Inner, Env, Values), is_list(Values)
    ;   (   E = named(Name, Inner)
        ->  evaluated(Inner, Env, Own), V = named(Name, Own)
        ;   evaluated(E, Env, V)
        ),
        all_evaluated(Es, Env, Others), Values = [V|Others]
    ).

%! called(+Head, +Lists, +Env, -Value) is semidet.
%  Lists are the lists of arguments that follow the head.
called(Head, Lists, Env, V) :-
    (   Head = apply(F, Passing, Arguments)
    ->  Passing == plain, called(F, [Arguments|Lists], Env, V)
    ;   Head = typed(F, _)
    ->  called(F, Lists, Env, V)
    ;   Head = name(dot(Q, Name)), \+ member(dot(Q, Name)-_, Env)
    ->  called(select(name(Q), Name), Lists, Env, V)
    ;   Head = select(E, Name)
    ->  evaluated(E, Env, Receiver), sent(Receiver, Name, Lists, Env, V)
    ;   Head = extension(E, Name, P)
    ->  evaluated(E, Env, Receiver),
        (   own_member(Receiver, Name, _)
        ->  sent(Receiver, Name, Lists, Env, V)
        ;   called(name(P), [[value(Receiver)]|Lists], Env, V)
        )
    ;   evaluated(Head, Env, F), applied_in_turn(Lists, F, Env, V)
    ).

applied_in_turn([], V, _, V).
applied_in_turn([Arguments|Lists], F, Env, V) :-
    all_evaluated(Arguments, Env, Values), applied(F, Values, Next),
    applied_in_turn(Lists, Next, Env, V).

%! own_member(+Receiver, +Name, -Member) is semidet.
own_member(Receiver, Name, Member) :-
    ( Receiver = data(C, _) ; Receiver = instance(C, _) ),
    told(member(C, Name), Member), Member \== none.

%! sent(+Receiver, +Name, +Lists, +Env, -Value) is semidet.
sent(Receiver, Name, Lists, Env, V) :-
    (   own_member(Receiver, Name, Member)
    ->  (   Member = field(N)
        ->  once(( Receiver = data(_, Fields) ; Receiver = instance(_, Fields) )),
            nth0(N, Fields, Own)
        ;   Member = defined(Self, Parameters, Body),
            entered(Parameters, Body, [Self-Receiver], Own)
        ),
        applied_in_turn(Lists, Own, Env, V)
    ;   Lists = [[_]|Later], is_settled(Name, Receiver, Own)
    ->  applied_in_turn(Later, Own, Env, V)
    ;   findall(Values, ( member(Own, Lists), once(all_evaluated(Own, Env, Values)) ), Given),
        (   noted(halted, throws), may_pass_over(Name, Receiver)
        ->  note(halted, beyond('an argument that is passed by name'))
        ;   true
        ),
        zipped(Given, Lists, _),
        reverse(Given, Reversed),
        (   append(Last, First, Reversed), noted(halted, []), reverse(First, Taken),
            findall(A, ( member(Values, Taken), member(A, Values) ), Arguments),
            library_method(Receiver, Name, Arguments, Own)
        ->  reverse(Last, Later), all_applied(Later, Own, V)
        ;   halt(beyond(name(Name))), V = none
        )
    ).

% The argument of these is passed by name.
is_settled('&&', false, false).
is_settled('||', true, true).
is_settled(getOrElse, data(C, [V]), V) :- member(C, ['scala.Some', 'scala.util.Right']).
is_settled(orElse, data('scala.Some', [V]), data('scala.Some', [V])).

may_pass_over(Name, Receiver) :-
    (   member(Name, [fold, fill, when, toRight, require, assert])
    ;   Name-Receiver = getOrElse-map(_)
    ).

all_applied([], V, V).
all_applied([Values|Lists], F, V) :- applied(F, Values, Next), all_applied(Lists, Next, V).

%! applied(+Function, +Arguments, -Value) is semidet.
applied(F, Arguments, V) :-
    (   F = closure(Keys, Body, Env)
    ->  (   bound(Keys, Arguments, Env, Own)
        ->  Inner = Own
        ;   Arguments = [data(tuple, Parts)], bound(Keys, Parts, Env, Inner)
        ),
        evaluated(Body, Inner, V)
    ;   F = method([Parameters|Lists], Body, Env)
    ->  passed(Parameters, Arguments, Env, Inner), entered(Lists, Body, Inner, V)
    ;   F = cases(Cases, Env)
    ->  (   Arguments = [Subject]
        ->  true
        ;   Subject = data(tuple, Arguments)
        ),
        (   chosen_case(Cases, Subject, Env, Body, Inner)
        ->  evaluated(Body, Inner, V)
        ;   halt(throws), V = none
        )
    ;   F = handle(N)
    ->  noted(function(N), Own), applied(Own, Arguments, V)
    ;   F = pending(Env, [])
    ->  V = pending(Env, Arguments), on_reaching(F, V)
    ;   findall(value(A), member(A, Arguments), Given), sent(F, apply, [Given], [], V)
    ).

%! bound(+Keys, +Values, +Env, -Inner) is semidet.
bound([], [], Env, Env).
bound([X|Keys], [V|Values], Env, [X-V|Inner]) :- bound(Keys, Values, Env, Inner).

% A parameter is parameter(Key, Name, Default), and its default may be `none` or `repeated`.
passed([], [], Env, Env).
passed([parameter(X, Name, Default)|Parameters], Arguments, Env, Inner) :-
    (   Default == repeated
    ->  V = Arguments, Rest = []
    ;   Arguments = [First|Others], First \= named(_, _)
    ->  V = First, Rest = Others
    ;   append(Earlier, [named(Name, Own)|Later], Arguments)
    ->  V = Own, append(Earlier, Later, Rest)
    ;   evaluated(Default, Env, V), Rest = Arguments
    ),
    passed(Parameters, Rest, [X-V|Env], Inner).
