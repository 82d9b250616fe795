% The cases of a match. Each variable of a pattern gets its type from the scrutinee's.
%
% Example: On an Option[(Int, String)], `case Some((n, s))` makes n an Int, and s a String.

%! clauses(+Cases, +Env, +Scrutinee, +Wanted, +Before, -Clauses, -After) is semidet.
clauses([], _, _, _, Store, [], Store).
clauses([case(Pattern, Guard, E, Locals)|Cases], Env, S, Wanted, Before, [Clause|Others], After) :-
    Env = env(G, _, Manner, _),
    (   \+ has_gap(S), without_singleton(G, S, Wide),
        pattern(Pattern, Env, assumed(Wide), Wide, Own)
    ->  Bindings = Own
    ;   Manner == trusting
    ->  Bindings = []
    ;   complain(unsure('a pattern that is not understood')), fail
    ),
    (   guarded_body(Env, Guard, E, Wanted, Before, Tests, Body, Typed)
    ->  append(Bindings, Tests, Steps), Clause = block(Steps, Body)
    ;   may_refine(G, Pattern, S),
        complain(unsure('what a pattern tells of type parameters')), fail
    ),
    without_locals(G, Locals, Typed, Next),
    clauses(Cases, Env, S, Wanted, Next, Others, After).

guarded_body(Env, Guard, E, Wanted, Before, Tests, Body, After) :-
    (   Guard == none
    ->  Tests = [], Tested = Before
    ;   typed(Env, Guard, cls(none, 'scala.Boolean'), Before, Test, _, Tested),
        Tests = [ascribed(Test, cls(none, 'scala.Boolean'))]
    ),
    typed(Env, E, Wanted, Tested, Body, _, After).

% A body is typed without the bounds that cases.pl would draw from its pattern.
may_refine(G, Pattern, S) :-
    \+ ( Pattern = wild ; Pattern = bind(_, wild) ),
    without_singleton(G, S, Wide),
    once(( has_abstract_part(Wide) ; leaves_open(Pattern) )).

has_abstract_part(T) :-
    (   T = ref(_) ; T = sel(_, _) ; T = wild(_, _) ; T = captured(_, _, _)
    ;   node(T, _, Parts), member(Part, Parts), has_abstract_part(Part)
    ).

leaves_open(Pattern) :-
    (   Pattern = bind(X, _), X \== none, fact(info(X), stable(T)), has_abstract_part(T)
    ;   ( Pattern = bind(_, Inner) ; Pattern = rest(Inner) ), leaves_open(Inner)
    ;   ( Pattern = tuple(All) ; Pattern = extractor(_, All) ), member(Inner, All),
        leaves_open(Inner)
    ).

pattern(Pattern, Env, Value, S, Steps) :- once(matched(Pattern, Env, Value, S, _, Steps)).

% Narrow is the type of a value that has matched.
matched(wild, _, _, S, S, []).
matched(equal(E), Env, _, S, S, []) :-
    ( Env = env(_, _, trusting, _) ; closed_type(Env, E, store(0, [], []), _, _, _) ).
matched(test(T), env(G, _, _, _), _, S, Narrow, []) :-
    parameters(G, T, []), tested_type(G, S, T, Narrow).
matched(either(Patterns), Env, Value, S, Narrow, []) :-
    findall(T, ( member(P, Patterns), once(matched(P, Env, Value, S, T, _)) ), Types),
    zipped(Types, Patterns, _),
    Env = env(G, _, _, _),
    united(G, Types, Narrow).
matched(bind(X, Pattern), Env, Value, S, Narrow, Steps) :-
    once(matched(Pattern, Env, Value, S, Narrow, Inner)),
    Env = env(G, _, _, _),
    bound_to(G, X, Narrow),
    (   ( X == none ; has_gap(Narrow) )
    ->  Steps = Inner
    ;   Narrow == S
    ->  Steps = [defines(X, Value)|Inner]
    ;   Steps = [defines(X, assumed(Narrow))|Inner]
    ).
matched(tuple(Patterns), Env, _, S, Narrow, Steps) :-
    length(Patterns, Count), fact(tuple(Count), C),
    fields_matched(Env, cls(none, C), Patterns, S, Narrow, Steps).
matched(extractor(E, Patterns), Env, _, S, Narrow, Steps) :-
    closed_type(Env, probed(E), store(0, [], []), Core, Object, _),
    Env = env(G, _, _, _),
    (   companion_class(G, Object, Class), Class = cls(_, C), fact(has_extractor(C), generated)
    ->  fields_matched(Env, Class, Patterns, S, Narrow, Steps)
    ;   member(Name, [unapply, unapplySeq]), options(Env, Core, Object, Name, [First|Others])
    ->  Scrutinee = [args(plain, [known(assumed(S), S)])],
        one_option(Env, [First|Others], Scrutinee, open, store(0, [], []), Option, _, _),
        extracted(Env, Option, Name, Patterns, S, Narrow, Steps)
    ).

tested_type(G, S, T, Narrow) :-
    (   sub(G, T, S, _)
    ->  Narrow = T
    ;   narrowed(G, [S, T], Narrow)
    ).

fields_matched(Env, Class, Patterns, S, Narrow, Steps) :-
    Env = env(G, _, _, _),
    Class = cls(_, C),
    (   base_type(G, S, C, Base), class_type(Base, C, _)
    ->  Instance = Base, Narrow = S
    ;   parameters(G, Class, Parameters), variables_of(Parameters, Xs), applied(Class, Xs, Open),
        arguments_against(G, Parameters, Open, S, Pairs), substituted(Pairs, Open, Instance),
        (   has_gap(Instance)
        ->  Narrow = Instance
        ;   tested_type(G, S, Instance, Narrow)
        )
    ),
    fact(case_fields(C), Fields),
    fields_of_instance(Fields, Patterns, Env, Instance, Steps).

fields_of_instance([], [], _, _, []).
fields_of_instance([Name-Kind|Fields], Patterns, Env, T, Steps) :-
    component(Env, T, Name, Value, U),
    (   Kind == repeated
    ->  elements_matched(Patterns, Env, U, Steps)
    ;   Patterns = [Pattern|Others], pattern(Pattern, Env, Value, U, Own),
        fields_of_instance(Fields, Others, Env, T, Later), append(Own, Later, Steps)
    ).

component(env(G, _, _, _), T, Name, call(on(assumed(T), T, Name), [], [], never), U) :-
    once(selected(G, T, Name, shape([], [], Found))), avoiding(G, [], Found, U).

elements_matched(Patterns, Env, T, Steps) :-
    Env = env(G, _, _, _),
    once(selected(G, T, apply, shape([], [args(_, [_])], Found))),
    avoiding(G, [], Found, Element),
    findall(Own,
            (   member(Pattern, Patterns),
                (   Pattern = rest(Inner)
                ->  value_type(repeated(Element), U)
                ;   Inner = Pattern, U = Element
                ),
                pattern(Inner, Env, assumed(U), U, Own)
            ),
            Each),
    zipped(Each, Patterns, _),
    findall(Step, ( member(Own, Each), member(Step, Own) ), Steps).

% The widest arguments with which a value of the scrutinee's type is an instance of Open.
arguments_against(G, Parameters, Open, S, Pairs) :-
    new_unknowns(G, Parameters, store(0, [], []), Unknowns, Before),
    substituted(Unknowns, Open, T),
    (   class_type(T, C, _), \+ derives(G, S, C), class_bound(G, S, U), below(G, T, U, Before, Next)
    ->  Store = Next
    ;   below(G, S, T, Before, Next)
    ->  Store = Next
    ;   Store = none
    ),
    findall(Y-A,
            (   member(Y-X, Unknowns), member(param(Y, Variance, _, _), Parameters),
                (   Variance == inv, Open = app(Class, _), parameters(G, Class, Parameters)
                ->  V = new
                ;   V = Variance
                ),
                (   Store \== none, widest(G, Store, X, V, Found), \+ has_unknown(Found)
                ->  A = Found
                ;   A = gap('a type that a pattern leaves open')
                )
            ),
            Pairs).

class_bound(G, S, U) :-
    (   U = S
    ;   S = and(A, B), member(Part, [A, B]), class_bound(G, Part, U)
    ;   bounded(G, S, _, H), class_bound(G, H, U)
    ).

% An invariant parameter that is only bounded is a new type, which the rules of a case state.
widest(G, Store, X, V, T) :-
    (   proper_bounds(Store, X, Lowers, Uppers)
    ->  (   Lowers \== []
        ->  united(G, Lowers, T), \+ ( V == new, \+ member(T, Uppers) )
        ;   V \== new, ( V == co ; Uppers \== [] ), narrowed(G, Uppers, T)
        )
    ;   so_far(Store, X, T)
    ).

extracted(Env, option(_, Shape, _, _, _), Name, Patterns, S, Narrow, Steps) :-
    Env = env(G, _, _, _),
    Shape = shape(Parameters, [args(_, [arg(X, Open)])|_], Declared),
    arguments_against(G, Parameters, Open, S, Pairs),
    substituted(Pairs, Open, Taken),
    (   has_gap(Taken)
    ->  Narrow = Taken
    ;   tested_type(G, S, Taken, Narrow)
    ),
    approximated(G, up, [X-range(nothing, Taken)|Pairs], Declared, Result),
    (   Patterns == [], Name == unapply
    ->  Steps = []
    ;   Name == unapply, selectors(Env, Result, Patterns, Fields)
    ->  fields_of_instance(Fields, Patterns, Env, Result, Steps)
    ;   component(Env, Result, get, Value, T),
        (   Name == unapplySeq
        ->  sequence_matched(Env, T, Patterns, Steps)
        ;   Patterns = [Pattern]
        ->  pattern(Pattern, Env, Value, T, Steps)
        ;   selectors(Env, T, Patterns, Fields), fields_of_instance(Fields, Patterns, Env, T, Steps)
        )
    ).

% The last component of a tuple may be the sequence.
sequence_matched(Env, T, Patterns, Steps) :-
    Env = env(G, _, _, _),
    (   dealiased(G, T, app(cls(none, C), Parts)), length(Parts, Count), is_tuple(C, Count)
    ->  fact(case_fields(C), All), append(First, [Name-_], All),
        append(First, [Name-repeated], Fields), fields_of_instance(Fields, Patterns, Env, T, Steps)
    ;   elements_matched(Patterns, Env, T, Steps)
    ).

selectors(env(G, _, _, _), T, Patterns, Fields) :-
    classes_of(G, T, [C]), C \= gap(_), C \== 'scala.Some', fact(case_fields(C), Fields),
    zipped(Fields, Patterns, _).
