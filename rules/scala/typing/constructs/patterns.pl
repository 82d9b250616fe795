% The cases of a match (chapter 8). Each variable of a pattern gets its type from the scrutinee's.
%
% Example: On an Option[(Int, String)], `case Some((n, s))` makes n an Int, and s a String.

:- module(patterns, [clauses//5]).
% `demand` is `refutable`, or `irrefutable` where the pattern has to match every value.
:- record(subject(env, demand, value, type)).
:- judgement(matched(+, +, -, -, +, -)).
:- judgement(extraction(+, +, +, +, -, +, -)).

%! clauses(+Cases, +Env, +Scrutinee, +Expected, -Clauses)// is semidet.
%  Each pattern may match the scrutinee, each guard is a Boolean, and each body is as expected.
clauses([], _, _, _, []) --> [].
clauses([case(Pattern, Guard, E, Locals)|Cases], Env, S, Expected, [Clause|Clauses]) -->
    { Env = env{context: G}, pattern_typed(Env, Pattern, S, Typed, Steps) },
    (   guard(Env, Guard, Test), checked(Env, E, Expected, Body)
    ->  Clause = case(Typed, Steps, Test, Body)
    ;   { may_refine(G, Pattern, S, Locals, Steps) },
        { undecided('what a pattern tells of type parameters') }, fail
    ),
    without_locals(G, Locals),
    clauses(Cases, Env, S, Expected, Clauses).

guard(Env, Guard, Test) -->
    (   Guard == none
    ->  Test = none
    ;   checked(Env, Guard, cls(none, 'scala.Boolean'), Test)
    ).

pattern_typed(Env, Pattern, S, Typed, Steps) :-
    Env = env{context: G, mode: Mode},
    noted(complaints, Earlier),
    (   \+ has_gap(S), without_singleton(G, S, Wide),
        matched(Pattern, subject(Env, refutable, assumed(Wide), Wide), Found, _, [], Bound)
    ->  Typed = Found, reverse(Bound, Steps)
    ;   Mode == assume_well_typed
    ->  Typed = unknown, Steps = []
    ;   noted(complaints, Earlier), undecided('a pattern that is not understood'), fail
    ).

% A body is typed without the bounds that cases.pl would draw from its pattern.
may_refine(G, Pattern, S, Variables, Steps) :-
    Pattern \= irrefutable(_),
    \+ ( Pattern = wild ; Pattern = bind(_, wild) ),
    without_singleton(G, S, Wide),
    once((   has_abstract_part(Wide)
         ;   member(X, Variables),
             (   member(defines(X, _), Steps)
             ->  fact(info(X), stable(T)), has_abstract_part(T)
             ;   true
             )
         )).

has_abstract_part(T) :-
    (   T = ref(_) ; T = sel(_, _) ; T = wild(_, _) ; T = captured(_, _, _)
    ;   node(T, _, Parts), member(Part, Parts), has_abstract_part(Part)
    ).

% The pattern is written out as Typed, and a value that has matched has the type Narrow. What is
% threaded are the definitions of its variables, the last first.

% 8.1.1, Variable Patterns.
'Wildcard' @ matched(wild, subject{type: S}, wild, S) --> !.

% 8.1.2, Typed Patterns.
'Typed' @ matched(test(T), Subject, test(T), Narrow) --> !,
    {   Subject = subject{env: Env},
        is_type_pattern(Env, T),
        Env = env{context: G}, parameters(G, T, []),
        tested(Subject, T, Narrow)
    }.

% 8.1.3, Pattern Binders.
'Binder' @ matched(bind(X, Pattern), Subject, bind(X, Typed), Narrow) --> !,
    matched(Pattern, Subject, Typed, Narrow),
    { Subject = subject{env: env{context: G}, value: Value, type: S}, bound_to(G, X, Narrow) },
    (   { X == none ; has_gap(Narrow) }
    ->  []
    ;   Narrow == S
    ->  state(Steps, [defines(X, Value)|Steps])
    ;   state(Steps, [defines(X, assumed(Narrow))|Steps])
    ).

% 8.1.4, Literal Patterns; and 8.1.6, Stable Identifier Patterns.
'Value' @ matched(equal(E), subject{env: Env, demand: Demand, type: S}, equal(Tree), S) --> !,
    {   Env = env{mode: assume_well_typed}
    ->  Tree = assumed(S)
    ;   no_constraints(None), typed_as(Env, E, open, Tree, T, None, _),
        may_equal(Env, Demand, Tree, T, S)
    }.

% 8.1.5, Interpolated string patterns, with `s`. Its variables are declared as Strings.
'Interpolated' @ matched(interpolated, Subject, interpolated, Narrow) --> !,
    { is_refutable(Subject), tested(Subject, cls(none, 'java.lang.String'), Narrow) }.

% 8.1.8, Tuple Patterns.
'Tuple' @ matched(tuple(Patterns), Subject, Typed, Narrow) --> !,
    { length(Patterns, Count), fact(tuple(Count), C), C \== none },
    constructor_matched(cls(none, C), Patterns, Subject, Typed, Narrow).

% 8.1.7, Constructor Patterns; and 8.1.9, Extractor Patterns.
'Extractor' @ matched(extractor(E, Patterns), Subject, Typed, Narrow) --> !,
    {   Subject = subject{env: Env, type: S}, Env = env{context: G},
        no_constraints(None), typed_alone(Env, to_be_typed(E), Tree, Object, None, _)
    },
    (   { companion_class(G, Object, Class), Class = cls(_, C), fact(has_extractor(C), generated) }
    ->  constructor_matched(Class, Patterns, Subject, Typed, Narrow)
    ;   { member(Name, [unapply, unapplySeq]),
          alternatives(Env, Tree, Object, Name, [First|Others]) }
    ->  {   Scrutinee = [args(plain, [known(assumed(S), S)])],
            resolved_overload([First|Others], usage(Env, Scrutinee, open), Alternative, _, None, _),
            extractor_result(Subject, Alternative, Narrow, Result)
        },
        extraction(Name, Result, Patterns, Subject, Parts),
        Typed = extractor(Tree, Name, S, Parts)
    ).

% 8.1.12, Pattern Alternatives.
'Alternatives' @ matched(either(Patterns), Subject, either(Parts), Narrow) --> !,
    {   is_refutable(Subject),
        findall(Part-T, ( member(P, Patterns), once(matched(P, Subject, Part, T, [], _)) ), Both),
        zipped(Both, Patterns, _),
        findall(Part, member(Part-_, Both), Parts), findall(T, member(_-T, Both), Types),
        Subject = subject{env: env{context: G}}, united(G, Types, Narrow)
    }.

% 8.1.15, Irrefutable Patterns: that of a generator without `case`.
'Irrefutable' @ matched(irrefutable(Pattern), Subject, Typed, Narrow) --> !,
    (   Subject = subject{env: env{mode: strict}}
    ->  Inner = subject{demand: irrefutable | Subject}
    ;   Inner = Subject
    ),
    matched(Pattern, Inner, Typed, Narrow).

'Unread' @ matched(unread(What), subject{env: env{mode: Mode}, type: S}, unknown, S) --> !,
    ( Mode == assume_well_typed ; Mode == strict, { undecided(What) }, fail ).

is_refutable(subject{demand: Demand}) :-
    (   Demand == refutable
    ->  true
    ;   undecided('whether a pattern matches every value'), fail
    ).

tested(subject{env: Env, demand: Demand, type: S}, T, Narrow) :-
    Env = env{context: G},
    may_be_instance(Env, Demand, S, T),
    (   ( has_gap(T) ; sub(G, T, S, _) )
    ->  Narrow = T
    ;   narrowed(G, [S, T], Narrow)
    ).

constructor_matched(Class, Patterns, Subject, fields(C, S, Parts), Narrow) -->
    {   Subject = subject{env: env{context: G}, type: S},
        Class = cls(_, C),
        (   base_type(G, S, C, Base), class_type(Base, C, _)
        ->  Instance = Base, Narrow = S
        ;   parameters(G, Class, Parameters), variables_of(Parameters, Xs),
            applied(Class, Xs, Open),
            arguments_against(G, Parameters, Open, S, Pairs), substituted(Pairs, Open, Instance),
            tested(Subject, Instance, Narrow)
        ),
        fact(case_fields(C), Fields),
        has_as_many(Fields, Patterns, Class)
    },
    fields_matched(Fields, Patterns, Subject, Instance, Parts).

% Several patterns for one field may be read as a tuple of them.
has_as_many(Fields, Patterns, Class) :-
    (   (   zipped(Fields, Patterns, _)
        ;   append(Plain, [_-repeated], Fields), append(First, _, Patterns), zipped(Plain, First, _)
        ;   Fields = [_], Patterns = [_, _|_]
        )
    ->  true
    ;   violation('a pattern has a wrong number of arguments for {}', [Class]), fail
    ).

fields_matched([], [], _, _, []) --> [].
fields_matched([Name-Kind|Fields], Patterns, Subject, T, Parts) -->
    { component(Subject, T, Name, Field) },
    (   Kind == repeated
    ->  elements_matched(Patterns, Field, Parts)
    ;   Fields == [], Patterns = [_, _|_]
    ->  matched(tuple(Patterns), Field, Part, _), Parts = [Part]
    ;   Patterns = [Pattern|Others], matched(Pattern, Field, Part, _),
        fields_matched(Fields, Others, Subject, T, Later), Parts = [Part|Later]
    ).

component(Subject, T, Name, Field) :-
    Subject = subject{env: env{context: G}},
    once(selected(G, T, Name, shape([], [], Found))), avoiding(G, [], Found, U),
    Field = subject{value: call(on(assumed(T), T, Name), [], [], never), type: U | Subject}.

% 8.1.10, Pattern Sequences.
elements_matched(Patterns, Subject, Parts) -->
    {   Subject = subject{env: env{context: G}, type: T},
        is_refutable(Subject), is_like_a_sequence(G, T),
        once(selected(G, T, apply, shape([], [args(_, [_])], Found))),
        avoiding(G, [], Found, Element)
    },
    each_element(Patterns, Subject, Element, Parts).

% Reference, "Sequence Match". An Array has these members only by a conversion.
is_like_a_sequence(G, T) :-
    (   derives(G, T, 'scala.collection.Seq')
    ->  true
    ;   once(( member(Size, [lengthCompare, length]), selected(G, T, Size, _) )),
        \+ ( member(Name, [drop, toSeq]), \+ gives_a_sequence(G, T, Name) )
    ).

gives_a_sequence(G, T, Name) :-
    selected(G, T, Name, shape([], _, Result)), derives(G, Result, 'scala.collection.Seq').

each_element([], _, _, []) --> [].
each_element([Pattern|Patterns], Subject, Element, [Part|Parts]) -->
    (   Pattern = rest(Inner)
    ->  { value_type(repeated(Element), T) }, Rest = subject{value: assumed(T), type: T | Subject},
        matched(Inner, Rest, Typed, _), Part = rest(Typed)
    ;   First = subject{value: assumed(Element), type: Element | Subject},
        matched(Pattern, First, Part, _)
    ),
    each_element(Patterns, Subject, Element, Parts).

% The widest arguments with which a value of the scrutinee's type is an instance of Open.
arguments_against(G, Parameters, Open, S, Pairs) :-
    no_constraints(None), fresh_unknowns(G, Parameters, Unknowns, None, Before),
    substituted(Unknowns, Open, T),
    (   class_type(T, C, _), \+ derives(G, S, C), may_be_refined_variantly(G, C, S)
    ->  Constraints = none
    ;   class_type(T, C, _), \+ derives(G, S, C), class_bound(G, S, U), below(G, T, U, Before, Next)
    ->  Constraints = Next
    ;   below(G, S, T, Before, Next)
    ->  Constraints = Next
    ;   Constraints = none
    ),
    findall(Y-A,
            (   member(Y-X, Unknowns), member(param(Y, Variance, _, _), Parameters),
                (   Variance == inv, Open = app(Class, _), parameters(G, Class, Parameters)
                ->  V = new
                ;   V = Variance
                ),
                (   Constraints \== none, widest(G, Constraints, X, V, Found), \+ has_unknown(Found)
                ->  A = Found
                ;   A = gap('a type that a pattern leaves open')
                )
            ),
            Pairs).

% 8.3: a subclass of an open class may extend a variant ancestor again, with narrower arguments.
may_be_refined_variantly(G, C, S) :-
    \+ has_flag(C, final), \+ has_flag(C, case), \+ has_flag(C, sealed),
    classes_of(G, S, [D]), D \= gap(_), class_parameters(D, Parameters),
    member(param(_, Variance, _, _), Parameters), Variance \== inv.

class_bound(G, S, U) :-
    (   U = S
    ;   S = and(A, B), member(Part, [A, B]), class_bound(G, Part, U)
    ;   bounded(G, S, _, H), class_bound(G, H, U)
    ).

% An invariant parameter that is only bounded is a new type, which the rules of a case state.
widest(G, Constraints, X, V, T) :-
    (   proper_bounds(Constraints, X, Lowers, Uppers)
    ->  (   Lowers \== []
        ->  united(G, Lowers, T), \+ ( V == new, \+ member(T, Uppers) )
        ;   V \== new, ( V == co ; Uppers \== [] ), narrowed(G, Uppers, T)
        )
    ;   instantiated(Constraints, X, T)
    ).

% The result of calling the extractor on the scrutinee, with its givens.
extractor_result(Subject, alternative(_, Shape, _, Flags, _), Narrow, Result) :-
    Subject = subject{env: Env, type: S}, Env = env{context: G},
    \+ ( Env = env{mode: strict}, member(undescribed, Flags) ),
    Shape = shape(Parameters, [args(plain, [arg(X, Open)])|Later], Declared),
    arguments_against(G, Parameters, Open, S, Pairs),
    substituted(Pairs, Open, Taken),
    tested(Subject, Taken, Narrow),
    (   Env = env{mode: assume_well_typed}
    ->  true
    ;   needs_expansion(Flags, What)
    ->  undecided(What), fail
    ;   \+ ( member(List, Later), substituted(Pairs, List, Needed), \+ is_supplied(Env, Needed) )
    ),
    approximated(G, up, [X-range(nothing, Narrow)|Pairs], Declared, Result).

is_supplied(Env, args(Passing, Formals)) :-
    Passing \== plain,
    no_constraints(None),
    \+ (   member(arg(_, T), Formals),
           \+ ( \+ has_gap(T), given_argument(Env, T, required, _, _, None, _) )
       ).

% Reference, "Alternative-less pattern matching": how the result of an extractor is taken apart.

'Boolean-Match' @ extraction(unapply, Result, Patterns, Subject, []) -->
    { Subject = subject{env: env{context: G}}, derives(G, Result, 'scala.Boolean') }, !,
    {   Patterns == []
    ->  is_refutable(Subject)
    ;   violation('an extractor that gives a Boolean takes no patterns'), fail
    }.

'Product-Match' @ extraction(unapply, Result, Patterns, Subject, Parts) -->
    {   selectors(Subject, Result, Patterns, Fields),
        Subject = subject{env: env{context: G}}, derives(G, Result, 'scala.Product')
    },
    !,
    fields_matched(Fields, Patterns, Subject, Result, Parts).

'Single-Match' @ extraction(unapply, Result, [Pattern], Subject, [Part]) --> !,
    { extracted(Subject, Result, Value) },
    matched(Pattern, Value, Part, _).

'Name-Based-Match' @ extraction(unapply, Result, Patterns, Subject, Parts) --> !,
    { extracted(Subject, Result, subject{type: T}), selectors(Subject, T, Patterns, Fields) },
    fields_matched(Fields, Patterns, Subject, T, Parts).

% The last component of a tuple may be the sequence.
'Sequence-Match' @ extraction(unapplySeq, Result, Patterns, Subject, Parts) -->
    {   is_refutable(Subject), extracted(Subject, Result, Value),
        Value = subject{env: env{context: G}, type: T}
    },
    (   { dealiased(G, T, app(cls(none, C), Types)), length(Types, Count), is_tuple(C, Count) }
    ->  {   fact(case_fields(C), All), append(First, [Name-_], All),
            append(First, [Name-repeated], Fields)
        },
        fields_matched(Fields, Patterns, Subject, T, Parts)
    ;   elements_matched(Patterns, Value, Parts)
    ).

extracted(Subject, Result, Value) :-
    Subject = subject{env: env{context: G}, demand: Demand},
    component(Subject, Result, isEmpty, subject{type: Empty}), derives(G, Empty, 'scala.Boolean'),
    (   ( Demand == refutable ; derives(G, Result, 'scala.Some') )
    ->  component(Subject, Result, get, Value)
    ;   classes_of(G, Result, ['scala.Option'])
    ->  violation('an extractor that may fail needs `case` before its generator'), fail
    ;   undecided('whether a pattern matches every value'), fail
    ).

selectors(subject{env: env{context: G}}, T, Patterns, Fields) :-
    classes_of(G, T, [C]), C \= gap(_), C \== 'scala.Some', fact(case_fields(C), Fields),
    Fields \== [], zipped(Fields, Patterns, _).
