% Which case a value matches. A pattern that has no rule here halts, so no later case is taken.
%
% Example: [1, 2] matches `head :: _` with head bound to 1.

%! chosen_case(+Cases, +Value, +Env, -Body, -Inner) is semidet.
chosen_case([case(Pattern, Guard, E, _)|Cases], V, Env, Body, Inner) :-
    (   matches(Pattern, V, Env, Bound), ( Guard == none ; evaluated(Guard, Bound, true) )
    ->  Body = E, Inner = Bound
    ;   noted(halted, []), chosen_case(Cases, V, Env, Body, Inner)
    ),
    noted(halted, []).

%! matches(+Pattern, +Value, +Env, -Inner) is semidet.
matches(Pattern, V, Env, Inner) :-
    (   Pattern == wild
    ->  Inner = Env
    ;   Pattern = bind(X, Own)
    ->  matches(Own, V, [X-V|Env], Inner)
    ;   V = pending(_, _)
    ->  halt(beyond('a hole')), Inner = Env
    ;   once(tested(Pattern, V, Env, Inner))
    ).

tested(equal(E), V, Env, Env) :- evaluated(E, Env, Own), equality(Own, V, true).
tested(either(Patterns), V, Env, Env) :- member(Pattern, Patterns), matches(Pattern, V, Env, _).
tested(tuple(Patterns), data(tuple, Parts), Env, Inner) :- all_match(Patterns, Parts, Env, Inner).
tested(test(T), V, Env, Env) :-
    (   ( V = data(C, _) ; V = instance(C, _) ), told(is_instance(C, T), Answer), Answer \== none
    ->  Answer == yes
    ;   halt(beyond('a test of a type'))
    ).
tested(extractor(E, Patterns), V, Env, Inner) :-
    told(extracts(E), Extractor),
    (   Extractor = case(C)
    ->  V = data(C, Parts)
    ;   Extractor = library(Name), is_list(V)
    ->  parts_of_list(Name, V, Parts)
    ;   halt(beyond('an extractor')), Parts = []
    ),
    all_match(Patterns, Parts, Env, Inner).

parts_of_list(Name, Items, Parts) :-
    (   member(Name, ['::', '+:'])
    ->  Items = [Head|Tail], Parts = [Head, Tail]
    ;   Name == ':+'
    ->  append(Init, [Last], Items), Parts = [Init, Last]
    ;   is_sequence_maker(Name)
    ->  Parts = Items
    ;   halt(beyond(name(Name))), Parts = []
    ).

all_match(Patterns, Values, Env, Inner) :-
    (   Patterns = [rest(Pattern)]
    ->  matches(Pattern, Values, Env, Inner)
    ;   Patterns = [Pattern|Others]
    ->  Values = [V|Later], matches(Pattern, V, Env, Next), all_match(Others, Later, Next, Inner)
    ;   Values == [], Inner = Env
    ).
