% Widens a type as the compiler does where it infers one (Reference, "Union Types" and "Transparent
% Traits and Classes"; and 6.11, Blocks, for avoidance).
%
% Example: The join of Some[Int] and None.type is Option[Int].

:- module(inferred_types, [
    without_singleton/3, united/3, narrowed/3, union_join/3, without_transparent/2, of_a_value/3,
    normal/3, avoiding/4, names_a_local/2
]).
:- memo(first, union_join(+, +, -)).

%! without_singleton(+G, +Type, -Wide) is det.
%  A singleton type widened to the type of its value.
without_singleton(G, T, Wide) :-
    (   ( T = byname(_) ; T = repeated(_) )
    ->  value_type(T, U), without_singleton(G, U, Wide)
    ;   T == java_object
    ->  Wide = cls(none, 'java.lang.Object')
    ;   dealiased(G, T, P), ( is_path(P) ; T = typeof(_) ), bounded(G, T, _, U), U \== T
    ->  without_singleton(G, U, Wide)
    ;   T = and(S, U), ( is_path(S) ; is_path(U) )
    ->  without_singleton(G, S, A), without_singleton(G, U, B), narrowed(G, [A, B], Wide)
    ;   Wide = T
    ).

%! united(+G, +Types, -Union) is det.
%  The union of the types, without those that conform to another.
united(G, Types, T) :-
    findall(Part, ( member(S, Types), alternative(S, Part) ), Parts),
    outermost(Parts, G, up, [], Kept), join_all(Kept, T).

%! narrowed(+G, +Types, -Intersection) is det.
%  The intersection of the types, without those that another conforms to.
narrowed(G, Types, T) :- outermost(Types, G, down, [], Kept), meet_all(Kept, T).

outermost([], _, _, Kept, Types) :- reverse(Kept, Types).
outermost([T|Ts], G, Direction, Kept, Types) :-
    (   member(Other, Kept), covers(G, Direction, Other, T)
    ->  Next = Kept
    ;   findall(Other, ( member(Other, Kept), \+ covers(G, Direction, T, Other) ), Rest),
        Next = [T|Rest]
    ),
    outermost(Ts, G, Direction, Next, Types).

covers(G, Direction, S, T) :-
    (   S == T
    ->  true
    ;   ( has_unknown(S) ; has_unknown(T) )
    ->  fail
    ;   Direction == up
    ->  sub(G, T, S, _)
    ;   sub(G, S, T, _)
    ).

%! union_join(+G, +Types, -Join) is semidet.
%  The nearest classes that all extend. A type that was written as a union stays one.
union_join(G, Types, Join) :-
    outermost(Types, G, up, [], Kept),
    (   Kept = [Join]
    ->  true
    ;   Kept = [First|_], join_all(Kept, Union),
        findall(D,
                (   once(alternative(First, Part)), classes_of(G, Part, Classes),
                    member(C, Classes),
                    shared_class(G, C, Union, D)
                ),
                Found),
        distinct(Found, Shared),
        \+ ( member(Gap, Shared), depends_on_unread(Gap) ),
        findall(T,
                (   member(C, Shared), C \== 'scala.Any',
                    \+ ( member(D, Shared), D \== C, subclass(D, C) ),
                    base_type(G, Union, C, Base), simplified(G, Base, T)
                ),
                Bases),
        meet_all(Bases, Join)
    ).

simplified(G, T, U) :-
    (   T = or(_, _)
    ->  united(G, [T], U)
    ;   T = and(A, B)
    ->  narrowed(G, [A, B], U)
    ;   ( T = app(cls(_, _), _) ; T = wild(_, _) )
    ->  node(T, Shape, Parts), findall(New, ( member(Part, Parts), simplified(G, Part, New) ), All),
        rebuilt(Shape, All, U)
    ;   U = T
    ).

%! without_transparent(+Type, -Visible) is semidet.
%  An intersection without its transparent classes. It fails if nothing else is left.
without_transparent(T, U) :-
    findall(Part, ( intersected(T, Part), \+ is_transparent(Part) ), [First|Others]),
    meet_all([First|Others], U).

is_transparent(T) :- ( T == any ; class_type(T, C, _), fact(transparent(C), yes) ).

is_transparent_trait(T) :- is_transparent(T), class_type(T, C, _), has_flag(C, trait).

%! of_a_value(+G, +Type, -Wide) is det.
%  The type that a definition gets from its right side. It keeps a class that is transparent.
of_a_value(G, T, Wide) :-
    without_singleton(G, T, S),
    (   S = and(_, _), without_transparent(S, _)
    ->  findall(Part, ( intersected(S, Part), \+ is_transparent_trait(Part) ), Kept),
        meet_all(Kept, U)
    ;   U = S
    ),
    normal(G, U, Wide).

%! normal(+G, +Type, -Normal) is det.
%  The type with its lambdas applied, and its match types reduced.
normal(G, T, U) :-
    (   T == java_object
    ->  U = cls(none, 'java.lang.Object')
    ;   is_reducible(G, T), alias(G, T, Next)
    ->  normal(G, Next, U)
    ;   ( T = app(_, _) ; T = or(_, _) ; T = and(_, _) ; T = wild(_, _) )
    ->  node(T, Shape, Parts), findall(New, ( member(Part, Parts), normal(G, Part, New) ), All),
        rebuilt(Shape, All, U)
    ;   U = T
    ).

is_reducible(G, T) :-
    (   ( T = app(lam(_, _), _) ; T = match(_, _, _) ; T = typeof(_) ; T = part(_, _, _) )
    ->  true
    ;   operation(T, _, _)
    ->  true
    ;   T = app(F, _), F \= cls(_, _), alias(G, T, app(lam(_, match(_, _, _)), _)),
        dealiased(G, T, U), U \= match(_, _, _)
    ).

%! avoiding(+G, +Locals, +Type, -Wider) is det.
%  A type that names neither these values and classes, nor what the rules made up.
avoiding(G, Locals, T, Wider) :-
    (   once(local_part(T, Locals, _))
    ->  limit(bounds_followed, Count), avoiding(G, Locals, Count, T, Wider)
    ;   Wider = T
    ).

avoiding(G, Locals, Count, T, Wider) :-
    (   once(local_part(T, Locals, Part))
    ->  (   Count > 0, stand_in(G, Part, Other)
        ->  approximated(G, up, [Part-Other], T, Next), Fewer is Count - 1,
            avoiding(G, Locals, Fewer, Next, Wider)
        ;   Wider = gap('a type that has no name outside its block')
        )
    ;   Wider = T
    ).

%! names_a_local(+Type, +Locals) is semidet.
%  The type mentions one of these values or classes.
names_a_local(T, Locals) :-
    Locals \== [], once(( local_part(T, Locals, Part), Part \= witness(_, _, _) )).

local_part(T, Locals, Part) :-
    (   ( member(T, Locals) ; T = witness(_, _, _) ; T = captured(P, _, _),
          local_part(P, Locals, _) )
    ->  Part = T
    ;   node(T, _, Parts), member(Inner, Parts), local_part(Inner, Locals, Part)
    ).

stand_in(G, Part, Other) :-
    (   alias(G, Part, U)
    ->  Other = U
    ;   Part = cls(_, C)
    ->  class_parameters(C, []), parents(C, All), Other = range(nothing, All)
    ;   % A pattern may tell what its type variable is, and the rules do not learn that.
        \+ ( Part = ref(_), fact(origin(Part), pattern) ),
        bounded(G, Part, L, H), Other = range(L, H)
    ).
