% What a program that is grown from examples may call, read off the signatures: each method that the
% model of evaluation knows by name, and each of the user's, at the types that are in play.
%
% An operation is operation(Form, Takes, Gives). Its form is method(Name, Counts), whose receiver is
% the first type that it takes, function(Path, Counts), factory(Path), or constructor(Type, Class).
% Counts has the length of each list of arguments. A sum is sum(Type, Cases), and each of its cases
% is case(Class, Type, Fields), with Name-Type for each field.
%
% Example: With Set[Int] in play, `map` gives an operation from it and an Int => Int to a Set[Int].

:- module(signatures, [value_types/3, vocabulary/5]).
:- entry(value_types(+, +, -)).
:- entry(vocabulary(+, +, +, +, -)).
:- memo(function, plain_type(+, +, -)).
:- memo(function, seen_as(+, +, -)).
:- memo(function, cases_of_type(+, +, -)).
:- memo(function, methods_of(+, +, -)).
:- memo(function, standing_for(+, +, +, -)).

%! value_types(+G, +Written, -Types) is det.
%  The type of each path, and each type as it is, without singletons and aliases.
value_types(G, Written, Types) :-
    findall(T, ( member(S, Written), without_singleton(G, S, Wide), plain_type(G, Wide, T) ),
            Types).

plain_type(G, Written, T) :-
    (   Written = this(_), bounded(G, Written, _, Instance)
    ->  plain_type(G, Instance, T)
    ;   value_type(Written, Passed), dealiased(G, Passed, Head),
        (   Head = app(F, Arguments)
        ->  findall(U, ( member(S, Arguments), plain_type(G, S, U) ), Plain), T = app(F, Plain)
        ;   T = Head
        )
    ).

%! vocabulary(+G, +Width, +Given, +Functions, -Vocabulary) is det.
%  The sums and the operations for a hole whose goal and variables have the Given types, and which
%  may call these functions. Width is `narrow` or `wide`.
vocabulary(G, Width, Given, Functions, vocabulary(Sums, Operations)) :-
    Given = [Goal|_],
    findall(Path-Shape, ( member(Path, Functions), once(signature(G, named(Path), Shape)) ),
            Shapes),
    types_in_play(G, Width, Given, Shapes, Types),
    findall(sum(T, Cases), ( member(T, Types), cases_of_type(G, T, Cases), Cases \== [] ), Sums),
    findall(Operation,
            (   member(Path-Shape, Shapes), instance(G, Shape, Goal, Types, Counts, Takes, Gives),
                Operation = operation(function(Path, Counts), Takes, Gives)
            ;   member(T, Types), operation_on(G, T, Goal, Types, Operation)
            ),
            All),
    distinct(All, Operations).

% Those of the signature, their parts, and what lies on the way between them.
types_in_play(G, Width, Given, Shapes, Types) :-
    parts_of_all(G, Given, Stated),
    findall(T, ( ( member(_-Shape, Shapes) ; declared_method(G, Stated, Shape) ),
                 result_on(G, Shape, Stated, T) ),
            Results),
    append(Given, Results, Wholes), parts_of_all(G, Wholes, Direct),
    findall(T, on_the_way(Width, Direct, T), Others),
    append(Direct, Others, All), distinct(All, Types).

parts_of_all(G, Wholes, Types) :-
    limit(depth_of_parts, Depth),
    findall(T, ( member(Whole, Wholes), part_of_type(G, Whole, Depth, T) ), Parts),
    distinct([cls(none, 'scala.Boolean')|Parts], Types).

part_of_type(G, Whole, Depth, T) :-
    (   T = Whole
    ;   Depth > 0, Less is Depth - 1,
        (   Whole = app(_, Arguments), member(Part, Arguments), Part \= wild(_, _)
        ;   cases_of_type(G, Whole, Cases), member(case(_, _, Fields), Cases),
            member(_-Part, Fields), Part \== Whole
        ),
        part_of_type(G, Part, Less, T)
    ).

% Every class has `toString`, which is no reason to bring texts into play.
declared_method(G, Types, Shape) :-
    member(T, Types), class_type(T, Class, _), fact(is_of_a_source(Class), yes),
    methods_of(G, T, Methods), member(Name-Shape, Methods), Name \== toString.

result_on(G, shape([], Lists, Declared), Types, T) :-
    \+ ( member(args(_, Formals), Lists), member(arg(_, Formal), Formals),
         plain_type(G, Formal, S), \+ member(S, [cls(none, 'scala.Int')|Types]) ),
    plain_type(G, Declared, T), \+ has_gap(T), T \== cls(none, 'scala.Unit').

% This table was chosen with the tasks of scala-everyday at hand. Types begins with Boolean and the
% goal, so a range is in play if the goal is a sequence of numbers.
on_the_way(_, Types, cls(none, 'scala.Int')) :-
    member(T, Types), ( T == cls(none, 'java.lang.String') ; collection_of(T, _) ).
on_the_way(_, Types, app(cls(none, 'scala.Option'), [A])) :-
    member(T, Types), ( sequence_type(T, _, A) ; map_type(T, _, A) ).
on_the_way(_, Types, app(Map, [K, T])) :-
    member(app(Map, [K, V]), Types), map_type(app(Map, [K, V]), _, _),
    member(T, Types), sequence_type(T, _, _).
on_the_way(_, Types, cls(none, 'scala.Char')) :- member(cls(none, 'java.lang.String'), Types).
on_the_way(wide, Types, T) :-
    member(S, Types), sequence_type(S, Class, A), Int = cls(none, 'scala.Int'),
    (   member(B, [Int|Types]), ( B == Int ; member(app(cls(none, Class), [B]), Types) ),
        Pair = app(cls(none, 'scala.Tuple2'), [A, B]),
        member(T, [Pair, app(cls(none, Class), [Pair])])
    ;   member(B, [Int, cls(none, 'java.lang.String')]), member(B, Types),
        T = app(cls(none, Class), [B])
    ;   A == Int, member(Range, ['scala.collection.immutable.Range',
                                 'scala.collection.immutable.Range.Inclusive']),
        Types = [_, S|_], T = cls(none, Range)
    ).
on_the_way(wide, Types, T) :-
    member(S, Types), List = cls(none, 'scala.collection.immutable.List'),
    (   S == cls(none, 'java.lang.String'),
        member(T, [app(List, [S]), app(List, [cls(none, 'scala.Char')]),
                   app(cls(none, 'scala.Array'), [S])])
    ;   map_type(S, K, V),
        member(T, [app(cls(none, 'scala.Tuple2'), [K, V]),
                   app(cls(none, 'scala.collection.Iterable'), [V]),
                   app(cls(none, 'scala.collection.immutable.Set'), [K])])
    ).

% The cases of a sealed type or of a case class, those that end a recursion first.
cases_of_type(G, T, Cases) :-
    (   class_type(T, Class, _), ( is_sum(Class) ; has_flag(Class, case) ),
        quietly(arms_of(G, T, 1, Arms)),
        findall(Case, ( member(Pattern-_, Arms), once(case_of(G, Pattern, Case)) ), Found),
        zipped(Arms, Found, _)
    ->  findall(Case, ( member(Case, Found), \+ is_recursive_case(T, Case) ), Base),
        append(Base, Found, All), distinct(All, Cases)
    ;   Cases = []
    ).

is_recursive_case(T, case(_, _, Fields)) :- member(_-T, Fields).

case_of(G, Pattern, case(Class, Pattern, Fields)) :-
    fact(case_of(Pattern), case(Class, Names)),
    findall(Name-T,
            (   member(Name, Names), field_type(G, Pattern, Name, Declared),
                plain_type(G, Declared, T)
            ),
            Fields),
    zipped(Names, Fields, _).

% The constructor says it too where the field is private, as the tail of a list is.
field_type(G, Pattern, Name, T) :-
    class_type(Pattern, Class, Arguments), class_prefix(Pattern, Prefix),
    once(signature(G, new(cls(Prefix, Class)), shape(Parameters, [args(_, Formals)|_], _))),
    member(arg(bp(Name), Declared), Formals), paired(Parameters, Arguments, Pairs),
    substituted(Pairs, Declared, T).

operation_on(G, T, Goal, Types, operation(Form, Takes, Gives)) :-
    (   cases_of_type(G, T, Cases), member(case(Class, Pattern, Fields), Cases), Fields \== [],
        class_type(Pattern, Name, _), class_prefix(Pattern, Prefix),
        Form = constructor(cls(Prefix, Name), Class), findall(S, member(_-S, Fields), Takes),
        Gives = T
    ;   sequence_type(T, Class, A), member(Takes, [[A], [A, A]]), Gives = T,
        Form = factory(dot(val(Class), apply))
    ;   methods_of(G, T, Methods), member(Name-Shape, Methods),
        instance(G, Shape, Goal, Types, Counts, Arguments, Gives),
        Form = method(Name, Counts), Takes = [T|Arguments]
    ).

% Of the overloads of an operator, the one for two values of the receiver's type is enough.
methods_of(G, T, Methods) :-
    seen_as(G, T, Views),
    findall(Name-Shape,
            (   member(View, Views), \+ ( T = app(cls(none, 'scala.Option'), _), View \== T ),
                member_shape(G, View, Name, Declared), as_called(G, T, Declared, Shape)
            ),
            All),
    findall(Name-Shape,
            (   member(Name-Shape, All),
                \+ ( Shape = shape([], [args(plain, [arg(_, S)])], _), S \== T,
                     member(Name-shape([], [args(plain, [arg(_, T)])], _), All) )
            ),
            Methods).

% The model knows a method of the library without the parameters that have defaults.
member_shape(G, T, Name, shape(Parameters, Required, Result)) :-
    once(( classes_of(G, T, [Class|_]) ; Class = 'scala.Any' )),
    fact(evaluable(Class), Members), member(evaluable(Name, Owners, Optional), Members),
    declared_in(Owners, G, Class, T, term(Name), Entries), member(entry(_, Info), Entries),
    shape_of(Info, shape(Parameters, Lists, Result)),
    findall(args(Passing, Kept),
            (   member(args(Passing, Formals), Lists),
                findall(arg(X, S), ( member(arg(X, S), Formals), \+ member(X, Optional) ), Kept)
            ),
            Required).

% A method of Java needs no `()`. A parameter that takes anything gets a value of the receiver's
% type. A function that a method gives, as `lift` does, is applied at once.
as_called(G, T, Declared, Shape) :-
    (   Declared = shape([], [args(plain, [])], Result), class_type(T, Class, _),
        fact(is_of_a_source(Class), no)
    ->  Shape = shape([], [], Result)
    ;   Declared = shape([], [args(plain, [arg(X, S)])], Result), member(S, [any, java_object])
    ->  Shape = shape([], [args(plain, [arg(X, T)])], Result)
    ;   Declared = shape([], [], Function), collection_of(T, _),
        function_parts(G, Function, Formals, Result)
    ->  Shape = shape([], [args(plain, Formals)], Result)
    ;   Shape = Declared
    ).

% The type itself, and what each conversion of the model makes of it.
seen_as(G, T, [T|Views]) :-
    fact(conversions(modelled), Paths),
    findall(View,
            (   member(Path, Paths), once(signature(G, named(Path), Shape)),
                Shape = shape(Parameters, [args(plain, [arg(_, Formal)])], Result), Formal \= bv(_),
                (   Parameters == []
                ->  Pairs = []
                ;   T = app(_, Arguments), paired(Parameters, Arguments, Pairs)
                ),
                substituted(Pairs, Formal, Taken), plain_type(G, Taken, T),
                substituted(Pairs, Result, View)
            ),
            Views).

% One way to give a method type arguments with which it takes and gives only types in play.
instance(G, shape(Parameters, Lists, Result), Goal, Types, Counts, Takes, Gives) :-
    length(Parameters, Arity), limit(type_parameters_of_an_operation, Most), Arity =< Most,
    type_arguments(Parameters, Result, Goal, Types, Pairs),
    substituted(Pairs, Result, Made), plain_type(G, Made, Gives), once(member(Gives, Types)),
    \+ ( member(param(X, _, _, Upper), Parameters), Upper \== any, member(X-A, Pairs),
         substituted(Pairs, Upper, Bound), \+ quietly(sub(G, A, Bound, _)) ),
    \+ ( member(args(Passing, Formals), Lists), Passing \== plain, member(arg(_, Formal), Formals),
         substituted(Pairs, Formal, Given), \+ may_be_given(G, Given) ),
    findall(Count, ( member(args(plain, Formals), Lists), length(Formals, Count) ), Counts),
    findall(T,
            (   member(args(plain, Formals), Lists), member(arg(_, Formal), Formals),
                substituted(Pairs, Formal, T)
            ),
            Wanted),
    argument_types(Wanted, G, Types, Takes).

% A fold may give any type, and is tried only for the goal.
type_arguments([], _, _, _, []).
type_arguments([param(X, _, Lower, _)|Parameters], Result, Goal, Types, [X-A|Pairs]) :-
    (   Lower \== nothing
    ->  A = Lower
    ;   Result == X
    ->  A = Goal
    ;   member(A, Types)
    ),
    type_arguments(Parameters, Result, Goal, Types, Pairs).

% Evidence of a subtyping is checked. Orderings and sums are tried only on numbers and texts.
may_be_given(G, Given) :-
    class_type(Given, Class, Arguments),
    (   member(Class, ['scala.<:<', 'scala.Function1'])
    ->  Arguments = [S, T], is_passed_as(G, S, T)
    ;   member(Class, ['scala.math.Ordering', 'scala.math.Numeric'])
    ->  Arguments = [T], scalar_type(Kind, T), Kind \== truth
    ;   Class == 'scala.reflect.ClassTag'
    ).

argument_types([], _, _, []).
argument_types([Formal|Formals], G, Types, [T|Takes]) :-
    Formal \= repeated(_), plain_type(G, Formal, Wanted),
    (   function_parts(G, Wanted, Inputs, Result), Wanted = app(Function, _)
    ->  findall(S, member(arg(_, S), Inputs), Taken), \+ ( member(S, Taken), \+ member(S, Types) ),
        standing_for(G, Result, Types, Results), member(U, Results),
        append(Taken, [U], Arguments), T = app(Function, Arguments)
    ;   standing_for(G, Wanted, Types, Candidates), member(T, Candidates)
    ),
    argument_types(Formals, G, Types, Takes).

standing_for(G, Wanted, Types, Candidates) :-
    (   member(Wanted, Types), Wanted \= app(cls(none, 'scala.collection.Iterable'), _)
    ->  Candidates = [Wanted]
    ;   findall(T, ( member(T, Types), is_passed_as(G, T, Wanted) ), Candidates)
    ).

% An argument is taken as it is: a List[Int] would do for a List[Any], but is seldom meant.
is_passed_as(G, T, Wanted) :-
    class_type(Wanted, Class, Arguments), seen_as(G, T, Views),
    once((   member(View, Views), class_type(View, _, _), quietly(base_type(G, View, Class, Base)),
             class_type(Base, Class, Found), value_types(G, Found, Arguments)
         )).
