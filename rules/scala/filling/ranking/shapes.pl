% The ways in which an answer that uses everything may still fail to keep the shape of its input.
%
% Example: Node(f(right), f(left)) uses both parts, but crosses them.

:- module(shapes, [
    is_misshapen/6, prefers_the_later/4, falls_back/3, folds_backwards/4, swaps_a_constructor/3,
    twins/4, leaves_a_collection/3, made_of/4
]).
:- memo(function, collections_in(+, +, -)).
:- memo(all, twins(+, +, -, -)).

%! is_misshapen(+Scope, +Goal, +Head, +Uses, +Resources, +Expression) is semidet.
%  What is done to the first element is most likely meant for the rest too.
is_misshapen(Scope, Goal, Head, Uses, Resources, E) :-
    Scope = scope{context: G, recursion: recursion(Method, _, Parts)},
    member(resource(P, _, _), Uses), is_of_own_kind(G, P, Parts),
    (   \+ recurs_in(Method, E)
    ->  true
    ;   Head == recursive
    ->  is_all_of_its_node(G, P, Resources)
    ;   reverses(G, P, Goal, Uses, Resources)
    ).
% A node that holds only another is rebuilt. Example: case Not(inner) => traverse(inner, f)
is_misshapen(scope{context: G, values: Values}, Goal, _, [_|_], _, E) :-
    member(value(split_here, gap(Node), _, _), Values), fields_of(G, Node, [Name]),
    member(value(dot(witness(_, _, Node), Name), T, _, _), Values), class_of_type(G, T, Family),
    is_recursive(Family), derives(G, Node, Family), holds_class(G, Goal, Family),
    class_of_type(G, Node, C), \+ subexpression(E, call(new(cls(_, C)), _, _, _)).

% Example: case Succ(rest) => length(rest)
is_all_of_its_node(G, dot(Node, Field), Resources) :-
    Node = witness(_, _, T), fields_of(G, T, Names),
    \+ ( member(Name, Names), Name \== Field,
         \+ member(resource(dot(Node, Name), spare, _), Resources) ).

%! prefers_the_later(+Scope, +Expression, +Uses, +Resources) is semidet.
%  Example: case Cons(head, tail) => first(tail).orElse(Some(head))
prefers_the_later(scope{context: G, recursion: recursion(Method, _, _)}, E, [R|Later], Resources) :-
    member(Q, Later), are_siblings(R, Q), comes_before(Q, R, Resources),
    falls_back(G, E, Receiver), is_recursive_call(Receiver, Method).

%! falls_back(+G, +Expression, -Receiver) is semidet.
%  Expression calls a method on Receiver that gives a fallback where Receiver is empty.
falls_back(G, E, Receiver) :-
    subexpression(E, call(on(Receiver, T, Name), _, _, _)),
    once(offer(G, T, offer(Name, falling_back))).

%! folds_backwards(+Scope, +Goal, +Uses, +Resources) is semidet.
%  An accumulator goes through the parts from the side on which the step function takes it.
folds_backwards(Scope, Goal, Uses, Resources) :-
    Scope = scope{context: G, values: Values, recursion: recursion(_, _, Parts)},
    findall(R, ( member(R, Uses), R = resource(P, _, _), is_of_own_kind(G, P, Parts) ),
        [Outer, Inner]),
    (   member(value(_, T, _, _), Values), function_parts(G, T, [arg(_, Goal), arg(_, S)], Goal),
        S \== Goal
    ->  comes_before(Outer, Inner, Resources)
    ;   comes_before(Inner, Outer, Resources)
    ).

%! swaps_a_constructor(+Scope, +Goal, +Maker) is semidet.
%  Example: case Or(l, r) => And(map(l, f), map(r, f))
swaps_a_constructor(scope{context: G, values: Values}, Goal, Maker) :-
    member(value(split_here, gap(Pattern), _, _), Values), twins(G, Goal, Some, Twin),
    Some == Maker,
    (   Twin = new(cls(_, C))
    ->  class_of_type(G, Pattern, C)
    ;   fits(G, Twin, Pattern)
    ).

%! twins(+G, +Type, ?Maker, -Other) is nondet.
%  Two cases that are made of the same things.
twins(G, T, Maker, Other) :-
    made_of(G, T, Maker, Types), made_of(G, T, Other, Same), Same == Types, Other \== Maker.

% Example: case Snoc(init, last) => last :: toList(init)
reverses(G, P, Goal, Uses, Resources) :-
    class_of_type(G, Goal, C), is_recursive(C),
    append(_, [R|Later], Uses), member(Q, Later), member(resource(P, _, _), [R, Q]),
    are_siblings(R, Q), comes_before(Q, R, Resources).

%! leaves_a_collection(+G, +Left, +Goal) is semidet.
%  A case leaves a collection aside, though its result could hold one.
leaves_a_collection(G, Left, Goal) :-
    member(resource(P, _, _), Left), bounded(G, P, _, T),
    (   class_of_type(G, T, C), is_recursive(C), class_of_type(G, Goal, C)
    ;   collections_in(G, Goal, Wanted), member(S, Wanted),
        ( S = app(_, [T]) ; collections_in(G, T, Held), member(S, Held) )
    ).

collections_in(G, Written, Found) :-
    findall(S,
            (   dealiased(G, Written, T),
                ( Held = T ; made_of(G, T, _, Fields), member(Held, Fields) ),
                dealiased(G, Held, S), class_type(S, C, _),
                (   is_recursive(C)
                ->  true
                ;   once(offer(G, S, offer(_, appending)))
                )
            ),
            Found).

%! made_of(+G, +Type, -Maker, -Fields) is nondet.
%  Maker builds a value of Type from arguments of the types Fields.
made_of(G, T, Maker, Types) :-
    maker(G, T, Maker, Shape), Maker \= named(_),
    findall(Field, (
        Shape = shape(_, [args(_, Fields)|_], _), instantiated_for(G, Shape, T, Pairs),
        member(arg(_, Declared), Fields), substituted(Pairs, Declared, Field)
    ), Types).
