% The model of the library's objects: those that make collections, its conversions, and its givens.
% An object is known by its full name.
%
% Example: List.fill(2)("a") is [text([97]), text([97])].

:- module(objects, [of_object/4]).

%! of_object(+Object, +Name, +Arguments, -Value) is nondet.
%  The methods of an object. Repeated arguments come as one list.
of_object(Object, Name, Arguments, V) :-
    is_sequence_class(Object), of_sequence_factory(Name, Arguments, V).
of_object('scala.collection.immutable.Set', apply, [Items], V) :- set_of(Items, V).
of_object('scala.collection.immutable.Set', empty, [], set([])).
of_object('scala.collection.immutable.Map', apply, [Pairs], V) :- map_of(Pairs, V).
of_object('scala.collection.immutable.Map', empty, [], map([])).
of_object('scala.Option', apply, [X], V) :- optional([X], V).
of_object('scala.Option', empty, [], V) :- optional([], V).
of_object('scala.Option', when, [false, _], V) :- optional([], V).
of_object('scala.Option', when, [true, Argument], V) :- forced(Argument, X), optional([X], V).
of_object('scala.Option', option2Iterable, [Option], V) :- items_of(Option, V).
of_object('scala.math.package', Name, [A|Others], V) :-
    member(Name, [max, min, abs]), small_number(A), of_number(Name, A, Others, V).
of_object('scala.Int', int2long, [V], V).
of_object('scala.Char', Name, [char(V)], V) :- member(Name, [char2int, char2long]).
of_object('scala.Predef', Name, Arguments, V) :- of_predef(Name, Arguments, V).
of_object('scala.runtime.stdLibPatches.Predef', assert, Arguments, V) :-
    of_predef(assert, Arguments, V).
of_object('scala.math.Ordering', Name, [], standard) :-
    member(Name, ['Int', 'Long', 'Char', 'String', 'Boolean', 'Tuple2', 'Tuple3']).
of_object('scala.math.Numeric', Name, [], standard) :-
    member(Name, ['IntIsIntegral', 'LongIsIntegral']).
of_object('scala.<:<', refl, [], standard).
% The companion of a case class makes its instances.
of_object(Class, apply, Fields, V) :-
    member(Class, ['scala.Some', 'scala.util.Left', 'scala.util.Right',
                   'scala.collection.immutable.::']),
    constructed(Class, Fields, V).

of_sequence_factory(apply, [Items], Items).
of_sequence_factory(empty, [], []).
of_sequence_factory(fill, [Count, Argument], V) :-
    of_number(to, 1, [Count], Places),
    (   Places == []
    ->  V = []
    ;   forced(Argument, X), charged(X), repeated(Places, X, V)
    ).
of_sequence_factory(range, [From, To], V) :- small_number(From), of_number(until, From, [To], V).

repeated([], _, []).
repeated([_|Places], X, [X|Xs]) :- repeated(Places, X, Xs).

% The methods of a wrapper are modelled with those of the value that it wraps.
of_predef(Name, [V], V) :-
    member(Name, [identity, augmentString, intWrapper, longWrapper, charWrapper, 'ArrowAssoc',
                  refArrayOps, intArrayOps, charArrayOps, genericArrayOps]).
of_predef(Name, [Wrapped], V) :-
    member(Name, [wrapString, wrapRefArray, wrapIntArray, wrapCharArray, genericWrapArray]),
    items_of(Wrapped, V).
of_predef('$conforms', [], standard).
of_predef(Name, [Truth|_], unit) :-
    member(Name, [assert, require]), ( Truth == true ; Truth == false, halt(throws) ).
