% Erases a type to a first-order shape, and restores it.
%
% Example: with a.T as v(0), lib.List & {E <: a.T} is [name(lib.List, []), member(E, none, v(0))].
% A shape is any, none, an unknown, or a list of these atoms:
%
%   name(Type, Above)   a projection or a singleton, with the atoms that its upper bounds give
%   member(A, L, U)     field(A, S)     arrow(S, T)
%   frame(Type, Parts)  a type that binds a variable, with `slot` for each part that does not use it

:- module(shapes, [shape/4, expands/3, restored/2]).
:- memo(all, alias_reaches(+, +, -)).
:- memo(first, expands(+, +, -)).
:- memo(first, name_atom(+, +, +, -)).

%! shape(+W, +Unknowns, +Type, -Shape) is semidet.
%  Shape is what is left of Type for unification. Unknowns lists Projection-Unknown. Fails for an
%  unknown inside an intersection. Upper bounds are followed two deep, since they may mention their
%  own member.
shape(W, Unknowns, T, Shape) :- shape_within(erasing(W, Unknowns, 2), T, Shape).

shape_within(How, T, Shape) :-
    How = erasing(W, Unknowns, _),
    (   member(T-Unknown, Unknowns)
    ->  Shape = Unknown
    ;   T == top
    ->  Shape = any
    ;   T == bot
    ->  Shape = none
    ;   T = and(S, U)
    ->  shape_within(How, S, Left), shape_within(How, U, Right), both_shapes(Left, Right, Shape)
    ;   T = sel(_, _), expands(W, T, U)
    ->  shape_within(How, U, Shape)
    ;   once(shape_atom(T, How, Atom)), Shape = [Atom]
    ).

both_shapes(Left, Right, Shape) :-
    (   ( Left == any ; Right == none )
    ->  Shape = Right
    ;   ( Right == any ; Left == none )
    ->  Shape = Left
    ;   Right = [_|_], append(Left, Right, Shape)
    ).

shape_atom(fld(A, T), How, field(A, S)) :- shape_within(How, T, S).
shape_atom(typ(A, L, U), How, member(A, Lower, Upper)) :-
    shape_within(How, U, Upper),
    (   L == U
    ->  Lower = Upper
    ;   shape_within(How, L, Lower)
    ).
shape_atom(all(S, T), How, arrow(Parameter, Result)) :-
    dangling(T, 0), shape_within(How, S, Parameter), shape_within(How, T, Result).
shape_atom(single(P), _, name(single(P), [])).
shape_atom(sel(P, A), erasing(W, _, Depth), Atom) :- name_atom(W, Depth, sel(P, A), Atom).
shape_atom(T, How, frame(Frame, Shapes)) :-
    ( T = mu(_) ; T = all(_, _) ), framed(T, How, Frame, Shapes, []).

name_atom(W, Depth, T, name(T, Atoms)) :-
    findall(Atom, ( Depth > 0, Less is Depth - 1, above(W, T, _, U, _), U \== T,
                    shape_within(erasing(W, [], Less), U, [Atom]) ), Atoms).

framed(Node, How, Frame, Shapes, Later) :-
    (   parts(Node, Form, Parts)
    ->  framed_parts(Parts, How, Framed, Shapes, Later), once(parts(Frame, Form, Framed))
    ;   Frame = Node, Shapes = Later
    ).

framed_parts([], _, [], Later, Later).
framed_parts([Binders-Part|Parts], How, [Binders-Frame|Frames], Shapes, Later) :-
    framed_parts(Parts, How, Frames, Rest, Later),
    (   dangling(Part, 0)
    ->  Frame = slot, shape_within(How, Part, Shape), Shapes = [Shape|Rest]
    ;   framed(Part, How, Frame, Shapes, Rest)
    ).

%! expands(+W, +Projection, -Type) is semidet.
%  Projection is an alias of Type. An alias is its definition, unless that is recursive: a class is
%  better known by its name.
expands(W, T, Definition) :-
    alias_of(W, T, Definition), Definition \= mu(_), \+ alias_reaches(W, T, T).

alias_of(W, sel(P, A), T) :- once(fact(W, P, member(A), typ(_, T, T), _)).

alias_reaches(W, T, Other) :-
    ( From = T ; alias_reaches(W, T, From) ),
    alias_of(W, From, Definition), subterm(Definition, Other), Other = sel(P, _), dangling(P, 0).

%! restored(+Shape, -Type) is det.
%  The type that Shape stands for. An unknown that nothing fixed is Top.
restored(any, top).
restored(none, bot).
restored(free(_), top).
restored([Atom|Atoms], T) :- restored_atom(Atom, First), restored_onto(Atoms, First, T).

restored_onto([], T, T).
restored_onto([Atom|Atoms], Left, T) :-
    restored_atom(Atom, Right), restored_onto(Atoms, and(Left, Right), T).

restored_atom(name(T, _), T).
restored_atom(field(A, S), fld(A, T)) :- restored(S, T).
restored_atom(member(A, S, T), typ(A, L, U)) :- restored(S, L), restored(T, U).
restored_atom(arrow(S, T), all(Parameter, Result)) :- restored(S, Parameter), restored(T, Result).
restored_atom(frame(Frame, Shapes), T) :- unframed(Frame, Shapes, T, _).

unframed(Frame, Shapes, T, Rest) :-
    (   Frame == slot
    ->  Shapes = [Shape|Rest], restored(Shape, T)
    ;   parts(Frame, Form, Parts)
    ->  unframed_parts(Parts, Shapes, Filled, Rest), once(parts(T, Form, Filled))
    ;   T = Frame, Rest = Shapes
    ).

unframed_parts([], Rest, [], Rest).
unframed_parts([Binders-Frame|Frames], Shapes, [Binders-T|Parts], Rest) :-
    unframed(Frame, Shapes, T, Others), unframed_parts(Frames, Others, Parts, Rest).
