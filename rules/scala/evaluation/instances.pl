% Instances of the user's classes. One holds the arguments of its constructor, and its other values
% are computed when they are read. A step of an initialiser is step(Self, Expression, Unset), where
% Unset names the values that are not set when it runs.
%
% Example: With class Even(n: Int) { require(n % 2 == 0) }, new Even(3) throws.

:- module(instances, [
    new_instance/4, constructed/3, declared_member/3, member_result/6, used_an_object_that_throws/0
]).

%! new_instance(+Type, +Lists, +Env, -Instance) is semidet.
%  Calls the constructor of the class, and runs the statements and values of its body.
new_instance(Type, Lists, Env, Instance) :-
    answered(constructor(Type), Constructor),
    (   Constructor = constructor(Equality, Class, Parameters, Steps)
    ->  with_arguments(Parameters, Lists, Env, [], Bound), values_in(Bound, [], Fields),
        (   Equality == structural
        ->  constructed(Class, Fields, Instance)
        ;   Instance = instance(Class, Fields)
        ),
        all_run(Steps, Instance)
    ;   evaluated(Constructor, [], Instance)
    ).

values_in([], Values, Values).
values_in([_-Value|Bound], Later, Values) :- values_in(Bound, [Value|Later], Values).

all_run([], _).
all_run([Step|Steps], Instance) :- step_value(Step, Instance, _), all_run(Steps, Instance).

step_value(step(Self, E, Unset), Instance, Value) :-
    spend_call, noted(uninitialised, Outer),
    note(uninitialised, [Instance-Unset|Outer]),
    evaluated(E, [Self-Instance], Value),
    note(uninitialised, Outer).

%! constructed(?Class, ?Fields, ?Value) is nondet.
%  The value is the case of that class with these fields.
constructed('scala.collection.immutable.::', [Head, Tail], [Head|Tail]).
constructed('scala.collection.immutable.Nil$', [], []).
constructed(Class, Fields, data(Class, Fields)) :-
    Class \== 'scala.collection.immutable.::', Class \== 'scala.collection.immutable.Nil$'.

%! declared_member(+Receiver, +Name, -Member) is semidet.
%  The member of that name that a source declares for the receiver's class.
declared_member(Receiver, Name, Member) :-
    ( Receiver = data(Class, _) ; Receiver = instance(Class, _) ),
    answered(member(Class, Name), Member), Member \== none.

%! member_result(+Member, +Receiver, +Name, +Lists, +Env, -Value) is semidet.
%  What a field or a value holds, or a method returns.
member_result(field(Position), Receiver, _, _, _, Value) :-
    ( Receiver = data(_, Fields) ; Receiver = instance(_, Fields) ), nth0(Position, Fields, Value).
member_result(method(Self, Parameters, Body), Receiver, _, Lists, Env, Value) :-
    note_use(Receiver), invoked(method(Parameters, Body), [Self-Receiver], Lists, Env, Value).
member_result(step(Self, E, Unset), Receiver, Name, _, _, Value) :-
    note_use(Receiver), noted(uninitialised, Pending),
    (   member(Receiver-Names, Pending), member(Name, Names)
    ->  halt(beyond('a value that is read before it is set')), Value = none
    ;   step_value(step(Self, E, Unset), Receiver, Value)
    ).
member_result(constant(E), _, _, _, _, Value) :- evaluated(E, [], Value).

note_use(Receiver) :-
    (   Receiver = data(_, []), noted(objects, Used), \+ member(Receiver, Used)
    ->  note(objects, [Receiver|Used])
    ;   true
    ).

%! used_an_object_that_throws is semidet.
%  Whether the initialiser of an object that was used is seen to throw. One that has no rule, such
%  as one that prints, is taken to end well: it has no way to change what is evaluated here.
used_an_object_that_throws :-
    noted(objects, Used), member(Object, Used), Object = data(Class, _),
    answered(initialiser(Class), Steps), member(Step, Steps),
    begin, \+ step_value(Step, Object, _), noted(halted, throws).
