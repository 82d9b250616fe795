% The calls that a search with examples may make: of each method that the model of evaluation knows
% by name, and of each of the user's. Such a search tries a call on thousands of operands, so the
% solver types it once for each choice of the types in play, and not once for each operand.
%
% An operation is operation(Form, Takes, Gives). Its form is method(Name, Counts), whose receiver is
% the first type that it takes, function(Path, Counts), factory(Path), or constructor(Type, Class).
% Counts has the length of each list of arguments.
%
% Example: With Set[Int] in play, `map` gives an operation from it and an Int => Int to a Set[Int].

:- module(signatures, [operations_on/4, constructor_of/3, functions_on/4, methods_of/3]).
:- memo(function, functions_on(+, +, +, -)).
:- memo(function, operations_on(+, +, +, -)).
:- memo(function, methods_of(+, +, -)).
:- memo(function, operand_types(+, +, +, -)).

%! operations_on(+G, +Types, +Receiver, -Operations) is det.
%  The methods of Receiver that take only Types. A fold is typed only at the goal, their first.
operations_on(G, Types, T, Operations) :-
    methods_of(G, T, Methods),
    findall(operation(method(Name, Counts), [T|Arguments], Gives),
            ( member(Name-Shape, Methods), typed_call(G, Types, Shape, Counts, Arguments, Gives) ),
            All),
    distinct(All, Operations).

%! constructor_of(+G, +Type, -Operation) is nondet.
%  Each case of the type that has fields, and the factory of a sequence for one item and for two.
constructor_of(G, T, operation(Form, Takes, T)) :-
    (   cases_of_type(G, T, Cases), member(case(Class, Pattern, Fields), Cases), Fields \== [],
        class_type(Pattern, Name, _), class_prefix(Pattern, Prefix),
        Form = constructor(cls(Prefix, Name), Class), findall(S, member(_-S, Fields), Takes)
    ;   sequence_type(T, Class, A), member(Takes, [[A], [A, A]]),
        Form = factory(dot(val(Class), apply))
    ).

%! functions_on(+G, +Types, +Paths, -Operations) is det.
%  The calls of these functions that take only Types.
functions_on(G, Types, Paths, Operations) :-
    findall(operation(function(Path, Counts), Takes, Gives),
            (   member(Path, Paths), once(signature(G, named(Path), Shape)),
                typed_call(G, Types, Shape, Counts, Takes, Gives)
            ),
            Operations).

%! methods_of(+G, +Type, -Methods) is det.
%  Name-Shape for each method that may be evaluated. Of the overloads of an operator, the one for
%  two values of the receiver's type is enough.
methods_of(G, T, Methods) :-
    findall(Name-Shape,
            (   seen_as(G, T, View), member_shape(G, View, Name, Declared),
                as_called(G, T, Declared, Shape)
            ),
            All),
    findall(Name-Shape,
            (   member(Name-Shape, All),
                \+ ( Shape = shape([], [args(plain, [arg(_, S)])], _), S \== T,
                     member(Name-shape([], [args(plain, [arg(_, T)])], _), All) )
            ),
            Methods).

% The type itself, and what each conversion of the model makes of it. An Option is not taken for a
% collection.
seen_as(_, T, T).
seen_as(G, T, View) :-
    class_type(T, Class, _), Class \== 'scala.Option', fact(is_of_a_source(Class), no),
    fact(conversions(modelled), Paths), member(Path, Paths), once(signature(G, named(Path), Shape)),
    Shape = shape(_, [args(plain, [arg(_, Formal)])], Result), Formal \= bv(_),
    class_of_type(G, Formal, Class), instantiated_for(G, Shape, open, Start),
    refined_by_argument(G, Formal, T, Start, Solved), substituted(Solved, Formal, Taken),
    fits(G, T, Taken), substituted(Solved, Result, View).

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

% A fold may give any type, and is tried only for the goal. Of the givens only evidence bears on the
% types; the others are sought when the whole answer is typed.
typed_call(G, Types, Shape, Counts, Takes, Gives) :-
    Shape = shape(Parameters, Lists, Result), instantiated_for(G, Shape, open, Open),
    (   member(Result-open, Open)
    ->  Types = [Goal|_], instantiated_for(G, Shape, Goal, Start)
    ;   Start = Open
    ),
    findall(Formal, ( member(args(plain, Formals), Lists), member(arg(_, Formal), Formals) ),
            Written),
    operands_for(Written, G, Types, Start, Passed, Takes),
    findall(Given,
            ( member(args(Passing, Formals), Lists), Passing \== plain,
              member(arg(_, Given), Formals), is_evidence(Given, _, _) ),
            Evidence),
    with_evidence(Evidence, G, Passed, Solved),
    substituted(Solved, Result, Made), \+ mentions(Made, open), plain_type(G, Made, Gives),
    findall(A, member(_-A, Solved), Arguments), within_bounds(G, Parameters, Arguments),
    findall(Count, ( member(args(plain, Formals), Lists), length(Formals, Count) ), Counts).

operands_for([], _, _, Solved, Solved, []).
operands_for([Declared|Formals], G, Types, Before, Solved, [S|Takes]) :-
    Declared \= repeated(_), one_argument_of(Declared, Formal),
    substituted(Before, Formal, Wanted), operand_types(G, Types, Wanted, Fitting),
    member(S, Fitting), refined_by_argument(G, Formal, S, Before, After),
    operands_for(Formals, G, Types, After, Solved, Takes).

with_evidence([], _, Solved, Solved).
with_evidence([Given|Others], G, Before, Solved) :-
    findall(X-T, ( member(X-T, Before), \+ mentions(T, open) ), Closed),
    substituted(Closed, Given, Sought), evidence_instantiation(G, Sought, Found),
    refined_by(Found, Before, After), with_evidence(Others, G, After, Solved).

% The types in play that an argument may have. Where the wanted type is itself in play, no subtype
% is tried; but every collection is an Iterable.
operand_types(G, Types, Written, Fitting) :-
    plain_type(G, Written, Wanted),
    (   function_parts(G, Wanted, Inputs, Result), Wanted = app(Function, _)
    ->  findall(S, member(arg(_, S), Inputs), Takes), operand_types(G, Types, Result, Results),
        findall(app(Function, Sides),
                (   \+ ( member(S, Takes), \+ member(S, Types) ), member(U, Results),
                    append(Takes, [U], Sides)
                ),
                Fitting)
    ;   member(Wanted, Types), Wanted \= app(cls(none, 'scala.collection.Iterable'), _)
    ->  Fitting = [Wanted]
    ;   findall(T, ( member(T, Types), fits(G, T, Wanted) ), Fitting)
    ).
