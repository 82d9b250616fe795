% The types of the standard library whose values a search with examples makes and takes apart.
%
% Example: List[Int] is a sequence type, and the items of a Map[K, V] have the type (K, V).

:- module(types, [
    sequence_type/3, map_type/3, collection_of/2, container_of/2, scalar_type/2, function_of/3
]).

%! sequence_type(+Type, -Class, -Item) is semidet.
%  Whether its values are lists in the model.
sequence_type(app(cls(none, Class), [Item]), Class, Item) :- is_sequence_class(Class).

%! map_type(+Type, -Key, -Value) is semidet.
%  Whether it is an immutable Map.
map_type(app(cls(none, 'scala.collection.immutable.Map'), [Key, Value]), Key, Value).

%! collection_of(+Type, -Item) is semidet.
%  The type of the items of a sequence, a set, a map or another collection.
collection_of(T, Item) :-
    (   map_type(T, Key, Value)
    ->  Item = app(cls(none, 'scala.Tuple2'), [Key, Value])
    ;   T = app(cls(none, Class), [Argument])
    ->  (   sequence_type(T, _, _)
        ->  true
        ;   member(Class, ['scala.collection.immutable.Set', 'scala.collection.Iterable',
                           'scala.Array'])
        ),
        Item = Argument
    ;   member(T, [cls(none, 'scala.collection.immutable.Range'),
                   cls(none, 'scala.collection.immutable.Range.Inclusive')]),
        Item = cls(none, 'scala.Int')
    ).

%! container_of(+Type, -Item) is semidet.
%  The same for a collection or a text.
container_of(T, Item) :-
    (   scalar_type(text, T)
    ->  scalar_type(char, Item)
    ;   collection_of(T, Item)
    ).

%! scalar_type(?Kind, ?Type) is nondet.
%  The kind of the values of a type that has literals.
scalar_type(number, cls(none, 'scala.Int')).
scalar_type(number, cls(none, 'scala.Long')).
scalar_type(truth, cls(none, 'scala.Boolean')).
scalar_type(char, cls(none, 'scala.Char')).
scalar_type(text, cls(none, 'java.lang.String')).

%! function_of(+Type, -Takes, -Gives) is semidet.
%  The types of the parameters and of the result of a function.
function_of(app(cls(none, Class), Arguments), Takes, Gives) :-
    member(Class, ['scala.Function1', 'scala.Function2', 'scala.Function3']),
    append(Takes, [Gives], Arguments).
