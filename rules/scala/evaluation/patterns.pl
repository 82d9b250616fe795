% Which case a value matches. A pattern that has no rule here halts, so no later case is taken.
%
% The model has one form for all sequences. So a pattern that tests the class of a sequence is
% decided by the type of the scrutinee, or not at all.
%
% Example: [1, 2] matches `head :: _` if its type is a List. If it is a Seq, it may be a Vector.

:- module(patterns, [chosen_case/5]).

%! chosen_case(+Cases, +Value, +Env, -Body, -Inner) is semidet.
%  The body of the first case that matches, and the environment with the variables of its pattern.
chosen_case([case(Pattern, _, Guard, E)|Cases], Value, Env, Body, Inner) :-
    (   matches(Pattern, Value, Env, Bound), ( Guard == none ; evaluated(Guard, Bound, true) )
    ->  Body = E, Inner = Bound
    ;   \+ has_halted, chosen_case(Cases, Value, Env, Body, Inner)
    ),
    \+ has_halted.

matches(Pattern, Value, Env, Inner) :-
    (   Pattern == wild
    ->  Inner = Env
    ;   Pattern = bind(Path, Subpattern)
    ->  matches(Subpattern, Value, [Path-Value|Env], Inner)
    ;   Value = pending(_, _)
    ->  halt(beyond('a hole')), Inner = Env
    ;   Pattern = equal(E)
    ->  evaluated(E, Env, Constant), equality(Constant, Value, true), Inner = Env
    ;   Pattern = either(Alternatives)
    ->  once(( member(Alternative, Alternatives), matches(Alternative, Value, Env, _) )),
        Inner = Env
    ;   Pattern = test(Type)
    ->  is_instance(Value, Type), Inner = Env
    ;   Pattern = fields(Class, Scrutinee, Subpatterns)
    ->  fields(Class, Scrutinee, Value, Fields), all_match(Subpatterns, Fields, Env, Inner)
    ;   Pattern = extractor(E, _, Scrutinee, Subpatterns)
    ->  evaluated(E, Env, Extractor), once(extracted(Extractor, Scrutinee, Value, Parts)),
        all_match(Subpatterns, Parts, Env, Inner)
    ;   halt(beyond('a pattern that has no rule')), Inner = Env
    ).

all_match(Patterns, Values, Env, Inner) :-
    (   Patterns = [rest(Pattern)]
    ->  matches(Pattern, Values, Env, Inner)
    ;   Patterns = [Pattern|Others]
    ->  Values = [Value|Later], matches(Pattern, Value, Env, Next),
        all_match(Others, Later, Next, Inner)
    ;   Values == [], Inner = Env
    ).

is_instance(Value, Type) :-
    (   ( Value = data(Class, _) ; Value = instance(Class, _) ),
        answered(is_instance(Class, Type), Answer), Answer \== unknown
    ->  Answer == yes
    ;   halt(beyond('a test of a type'))
    ).

fields(Class, Scrutinee, Value, Fields) :-
    (   Class == 'scala.collection.immutable.::'
    ->  Value = [Head|Tail], Fields = [Head, Tail],
        has_class(Scrutinee, 'scala.collection.immutable.List')
    ;   answered(case_of(cls(none, Class)), Case),
        (   Case == none
        ->  halt(beyond(name(Class))), Fields = []
        ;   Value = instance(_, _)
        ->  is_instance(Value, cls(none, Class)), halt(beyond('the fields of an instance')),
            Fields = []
        ;   Case = case(Name, _), Value = data(Name, Fields)
        )
    ).

extracted(Extractor, Scrutinee, Value, Parts) :-
    (   Extractor = library(Object), is_list(Value), sequence_extractor(Object, Form)
    ->  (   Form == prepended
        ->  Value = [Head|Tail], Parts = [Head, Tail]
        ;   Form == appended
        ->  append(Init, [Last], Value), Parts = [Init, Last]
        ;   has_class(Scrutinee, Object), Parts = Value
        )
    ;   halt(beyond('an extractor')), Parts = []
    ).

sequence_extractor('scala.collection.package.+:', prepended).
sequence_extractor('scala.collection.package.:+', appended).
sequence_extractor(Class, items) :- is_sequence_class(Class).

has_class(Scrutinee, Class) :-
    (   answered(derives(Scrutinee, Class), yes)
    ->  true
    ;   halt(beyond('the class that a sequence has at run time'))
    ).
