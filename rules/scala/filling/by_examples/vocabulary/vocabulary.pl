% The types, cases and constants that are in play in a search with examples.
%
% A sum is sum(Type, Cases), and each of its cases is case(Class, Type, Fields), with Name-Type for
% each field.
%
% Example: For List[Int] => Int, a narrow search has Int, Boolean, List[Int] and Option[Int], and a
% wide one also what one call makes of the list, such as a Set[Int] or a List[(Int, Int)].

:- module(vocabulary, [value_types/3, plain_type/3, vocabulary_for/7, cases_of_type/3]).
:- entry(value_types(+, +, -)).
% The first of the `types` is the goal. `functions` are the paths of those in scope.
:- record(vocabulary(context, types, sums, constants, functions)).
:- interned(vocabulary/5).
:- memo(function, plain_type(+, +, -)).
:- memo(function, cases_of_type(+, +, -)).
:- memo(function, vocabulary_for(+, +, +, +, +, +, -)).

%! value_types(+G, +Written, -Types) is det.
%  The type of each path, and each type as it is, without singletons and aliases.
value_types(G, Written, Types) :-
    findall(T, ( member(S, Written), without_singleton(G, S, Wide), plain_type(G, Wide, T) ),
            Types).

%! plain_type(+G, +Written, -Type) is det.
%  The type without aliases, so that equal types are one term.
plain_type(G, Written, T) :-
    (   Written = this(_), bounded(G, Written, _, Instance)
    ->  plain_type(G, Instance, T)
    ;   value_type(Written, Passed), dealiased(G, Passed, Head),
        (   Head = app(F, Arguments)
        ->  findall(U, ( member(S, Arguments), plain_type(G, S, U) ), Plain), T = app(F, Plain)
        ;   T = Head
        )
    ).

%! vocabulary_for(+G, +Width, +Goal, +Variables, +Functions, +Rows, -Vocabulary) is det.
%  Width is `narrow`, has more `constants`, or is `wide` in its types too. Variables has Path-Type
%  for each value that the rows bind.
vocabulary_for(G, Width, Goal, Variables, Functions, Rows,
               vocabulary(G, Types, Sums, Constants, Functions)) :-
    findall(T, member(_-T, Variables), Inputs), stated_types(G, [Goal|Inputs], Functions, Stated),
    findall(T, implied_type(Stated, T), Implied), with_new_types(Implied, Stated, Near),
    (   Width == wide
    ->  widened(G, Stated, Inputs, Near, Types)
    ;   Types = Near
    ),
    findall(sum(T, Cases), ( member(T, Types), cases_of_type(G, T, Cases), Cases \== [] ), Sums),
    once(( Width == narrow, Choice = narrow ; Choice = wide )),
    begin, once(constants(Choice, Sums, Variables, Goal, Rows, Constants)).

% Those of the signature, what the user's own functions and methods make of them, and their parts.
stated_types(G, Given, Functions, Types) :-
    parts_of_all(G, Given, Parts),
    findall(T,
            (   (   member(Path, Functions), once(signature(G, named(Path), Shape))
                ;   declared_method(G, Parts, Shape)
                ),
                result_on(G, Shape, Parts, T)
            ),
            Results),
    append(Given, Results, Wholes), parts_of_all(G, Wholes, Types).

parts_of_all(G, Wholes, Types) :-
    limit(depth_of_parts, Depth),
    findall(T, ( member(Whole, Wholes), part_of_type(G, Whole, Depth, T) ), Parts),
    distinct(Parts, Types).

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
    \+ ( member(args(_, Formals), Lists), member(arg(_, Formal), Formals), plain_type(G, Formal, S),
         \+ member(S, [cls(none, 'scala.Int'), cls(none, 'scala.Boolean')|Types]) ),
    plain_type(G, Declared, T), \+ has_gap(T), T \== cls(none, 'scala.Unit').

% Anything may be tested. A container has a size and items, and may lack the one that is asked for.
implied_type(_, Boolean) :- scalar_type(truth, Boolean).
implied_type(Stated, T) :-
    member(S, Stated), container_of(S, Item),
    (   T = cls(none, 'scala.Int')
    ;   scalar_type(text, S), T = Item
    ;   ( sequence_type(S, _, A) ; map_type(S, _, A) ), T = app(cls(none, 'scala.Option'), [A])
    ).

% The methods of each type have to be typed, so only a few collections are added: sequences first,
% and each with its items.
widened(G, Stated, Inputs, Near, Types) :-
    findall(T, one_call_away(G, Stated, Inputs, T), Found),
    findall(T, ( member(T, Found), sequence_type(T, _, _) ; member(T, Found) ), Ordered),
    with_new_types(Ordered, Near, All), append(Near, New, All),
    limit(collections_on_the_way, Most), split_at(Most, New, Few, _),
    findall(T, ( member(S, Few), ( T = S ; \+ map_type(S, _, _), collection_of(S, T) ) ), Added),
    with_new_types(Added, Near, Types).

% A collection that one call makes of an input. A function that the call takes gives a number or a
% stated type, but no collection.
one_call_away(G, Stated, Inputs, T) :-
    findall(S, ( member(S, Stated), \+ collection_of(S, _) ), Simple),
    distinct(Inputs, Receivers), member(Receiver, Receivers),
    ( container_of(Receiver, Item) ; scalar_type(number, Receiver), Item = Receiver ),
    distinct([Item, cls(none, 'scala.Int')|Stated], Types),
    operations_on(G, Types, Receiver, Operations),
    member(operation(_, Takes, T), Operations), collection_of(T, _),
    \+ ( member(Function, Takes), function_of(Function, _, Result),
         \+ member(Result, [cls(none, 'scala.Int')|Simple]) ).

% The model does not tell the classes of sequences apart, so one for each type of item is enough.
with_new_types([], Types, Types).
with_new_types([T|Others], Known, Types) :-
    (   member(Other, Known), ( Other == T ; sequence_type(T, _, A), sequence_type(Other, _, A) )
    ->  More = Known
    ;   append(Known, [T], More)
    ),
    with_new_types(Others, More, Types).

%! cases_of_type(+G, +Type, -Cases) is det.
%  The cases of a sealed type or of a case class, those that end a recursion first.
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
    answered(case_of(Pattern), case(Class, Names)),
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
