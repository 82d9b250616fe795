% What a typed expression of expressions.pl reduces to. Typing has written out each conversion,
% given and extension method, so each call here is the one that the compiler makes. But a call has
% only the name of its method, so one that the user has overloaded halts.
%
% A value is a number, true, false, unit, char(Code), text(Codes), a list, set(Items), map(Pairs),
% bag(Items), array(Items), data(Class, Fields), instance(Class, Fields), library(Object),
% closure(Variables, Body, Env), or `standard` for a given of the standard library. Data are equal
% if their fields are; the equality of instances is not known. An environment is a list of
% Path-Value.
%
% Example: List(1, 2).map(_ + 1) reduces to [2, 3].

:- module(expressions, [evaluated/3, reach/2, all_evaluated/3]).

%! evaluated(+Expression, +Env, -Value) is semidet.
%  The value of the expression. It fails only if the evaluation has halted.
evaluated(E, Env, Value) :-
    (   reduces(E, Env, Result)
    ->  Value = Result
    ;   halt(beyond('an effect, or a form of expression that has no rule')), Value = none
    ).

reduces(use(Path), Env, Value) :- path_value(Path, Env, Value).
reduces(call(Callee, Types, Lists, _), Env, Value) :- call_value(Callee, Types, Lists, Env, Value).
reduces(value(Value), _, Value).
reduces(unit, _, unit).
reduces(beyond(What), _, none) :- halt(beyond(What)).
reduces(throw(_), _, none) :- halt(throws).
reduces(ascribed(E, Type), Env, Value) :-
    (   E = value(Quoted)
    ->  Value = Quoted
    ;   E = use(lit('scala.Int', _)), Type = cls(none, Class)
    ->  evaluated(E, Env, Number), converted_literal(Class, Number, Value)
    ;   evaluated(E, Env, Value)
    ).
reduces(fun(Variables, Body), Env, closure(Variables, Body, Env)).
reduces(lambda(Type, Variables, Body), Env, closure(Variables, Body, Env)) :-
    (   answered(is_function(Type), yes)
    ->  true
    ;   halt(beyond('a function literal that is an instance of a class'))
    ).
reduces(if(Test, Yes, No), Env, Value) :-
    evaluated(Test, Env, Truth),
    (   Truth == true
    ->  evaluated(Yes, Env, Value)
    ;   Truth == false, evaluated(No, Env, Value)
    ).
reduces(matching(E, _, Cases), Env, Value) :-
    matched_case(E, Cases, Env, Body, Inner), evaluated(Body, Inner, Value).
reduces(cases(E, _, Arms), Env, Value) :-
    evaluated(E, Env, Scrutinee),
    member(arm(Variable, _, Body), Arms), Variable = witness(_, _, Type),
    answered(case_of(Type), case(Class, Names)), constructed(Class, Fields, Scrutinee),
    findall(dot(Variable, Name), member(Name, Names), Paths), bound(Paths, Fields, Env, Inner),
    evaluated(Body, Inner, Value).
reduces(block(Steps, Last), Env, Value) :-
    local_methods(Steps, Env, Declared), after_steps(Steps, Declared, Inner),
    evaluated(Last, Inner, Value).
reduces(interpolated(s, Parts), Env, text(Codes)) :-
    all_evaluated(Parts, Env, Values), charged(Values),
    (   joined(Values, [], Joined)
    ->  Codes = Joined
    ;   halt(beyond(name(toString))), Codes = []
    ).
reduces(several(Es), Env, Values) :- all_evaluated(Es, Env, Values).
reduces(spread(E, _), Env, Values) :- evaluated(E, Env, Whole), items_of(Whole, Values).
reduces(made(class_tag, _), _, standard).
reduces(assumed(_), _, none) :- halt(beyond('`super`, or a default that stands for a given')).
% While the examples are read, a hole stands for itself.
reduces(hole, Env, Value) :-
    noted(filling, Filling),
    (   Filling == pending
    ->  findall(Bound, member(_-Bound, Env), Values), charged(Values),
        Value = pending(Env, []), reach(no, Value)
    ;   Filling \== [], evaluated(Filling, Env, Value)
    ).

%! reach(+Before, +Hole) is det.
%  Notes the first use of the hole. A later one may be made of what the first gave.
reach(Before, Hole) :-
    (   noted(reached, Before)
    ->  note(reached, Hole)
    ;   true
    ).

%! all_evaluated(+Expressions, +Env, -Values) is semidet.
%  The value of each, from left to right.
all_evaluated([], _, []).
all_evaluated([E|Es], Env, [Value|Values]) :-
    evaluated(E, Env, Value), all_evaluated(Es, Env, Values).

% A literal takes the numeric type that is expected of it.
converted_literal(Class, Number, Value) :-
    (   Class == 'scala.Char'
    ->  Value = char(Number)
    ;   member(Class, ['scala.Double', 'scala.Float', 'scala.Short', 'scala.Byte'])
    ->  halt(beyond(name(Class))), Value = none
    ;   Value = Number
    ).

% A local method may be called before its definition.
local_methods([], Env, Env).
local_methods([Step|Steps], Env, Inner) :-
    local_methods(Steps, Env, Later),
    (   Step = declares(Path, Method)
    ->  Inner = [Path-local(Method)|Later]
    ;   Inner = Later
    ).

% Each variable has a path of its own, so those of a pattern may stay bound after their `val`.
after_steps([], Env, Env).
after_steps([Step|Steps], Env, Inner) :-
    (   Step = declares(_, _)
    ->  Next = Env
    ;   Step = defines(Path, E)
    ->  evaluated(E, Env, Value), Next = [Path-Value|Env]
    ;   ( Step = matching(E, _, Cases) ; Step = ascribed(matching(E, _, Cases), _) )
    ->  matched_case(E, Cases, Env, Body, Next), evaluated(Body, Next, _)
    ;   evaluated(Step, Env, _), Next = Env
    ),
    after_steps(Steps, Next, Inner).

matched_case(E, Cases, Env, Body, Inner) :-
    evaluated(E, Env, Scrutinee),
    (   chosen_case(Cases, Scrutinee, Env, Chosen, Bound)
    ->  Body = Chosen, Inner = Bound
    ;   halt(throws), Body = none, Inner = Env
    ).
