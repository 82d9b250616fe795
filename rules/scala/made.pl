% The types of the givens that the compiler makes itself.
%
% Example: For `case class P(x: Int)` it makes a Mirror.Product whose MirroredElemTypes is Int *:
% EmptyTuple.

:- module(made, [compiler_makes/4, has_erasure/2]).

%! compiler_makes(+G, +Kind, +Subject, -Type) is semidet.
%  That no instance exists is for the search to say: NotGiven.value has each such type.
compiler_makes(_, not_given, T, app(cls(none, 'scala.util.NotGiven'), [T])).
compiler_makes(G, class_tag, T, app(cls(none, 'scala.reflect.ClassTag'), [T])) :-
    has_erasure(G, T),
    \+ ( member(Bottom, [nothing, cls(none, 'scala.Null')]), erases_to(G, T, Bottom) ).
compiler_makes(G, value_of, T, app(cls(none, 'scala.ValueOf'), [T])) :-
    dealiased(G, T, U),
    once(( is_path(U) ; U == cls(none, 'scala.Unit') ; U = cls(_, C), has_flag(C, module) )).
compiler_makes(G, mirror, T, Mirror) :-
    dealiased(G, T, U),
    once(mirrored(G, U, Kind, Name, Labels, Elements)),
    fact(label(Name), Label),
    findall(L, ( member(Text, Labels), fact(label(Text), L) ), Names),
    as_pairs(Names, NameTuple),
    as_pairs(Elements, Types),
    with_members(['MirroredMonoType'-T, 'MirroredType'-T, 'MirroredLabel'-Label,
                  'MirroredElemTypes'-Types, 'MirroredElemLabels'-NameTuple],
                 sel(val('scala.deriving.Mirror'), Kind), Mirror).

%! has_erasure(+G, +Type) is semidet.
%  Its class at run time depends on no abstract type.
has_erasure(G, T) :-
    dealiased(G, T, U),
    (   U = app(cls(none, 'scala.Array'), [Element])
    ->  ( wildcard(Element, _, _) ; has_erasure(G, Element) )
    ;   ( U = or(A, B) ; U = and(A, B) )
    ->  has_erasure(G, A), has_erasure(G, B)
    ;   ( unrefined(U, Wider) ; is_path(U), bounded(G, U, _, Wider) )
    ->  has_erasure(G, Wider)
    ;   U = sel(P, Name), members(G, P, type(Name), [entry(_, opaque(_, _, _, _))])
    ->  depends_on_unread(gap('the ClassTag of an opaque type')), fail
    ;   U = app(F, _), F \= cls(_, _)
    ->  depends_on_unread(gap('the ClassTag of an abstract type constructor')), fail
    ;   once(( member(U, [any, nothing, java_object]) ; class_type(U, _, _) ))
    ).

erases_to(G, T, Bottom) :-
    dealiased(G, T, U),
    (   U = and(A, B)
    ->  once(( erases_to(G, A, Bottom) ; erases_to(G, B, Bottom) ))
    ;   U = or(A, B)
    ->  erases_to(G, A, Bottom), erases_to(G, B, Bottom)
    ;   ( unrefined(U, Wider) ; is_path(U), bounded(G, U, _, Wider) )
    ->  erases_to(G, Wider, Bottom)
    ;   U == Bottom
    ).

with_members([], T, T).
with_members([Name-U|Members], T, Refined) :-
    with_members(Members, refined(T, type(Name), bounds(U, U)), Refined).

mirrored(G, T, 'Singleton', Name, [], []) :-
    (   T = val(_), fact(enum_value(T), yes)
    ->  fact(simple_name(T), Name)
    ;   ( is_path(T) ; T = cls(_, _) ), classes_of(G, T, [C]), C \= gap(_), has_flag(C, module),
        has_flag(C, case), fact(simple_name(C), Name)
    ).
mirrored(G, T, 'Product', Name, Labels, Elements) :-
    class_type(T, C, _), has_flag(C, case), \+ has_flag(C, abstract),
    \+ subclass(C, 'scala.AnyVal'),
    fact(constructor(C), takes(_, Lists)), \+ Lists = [_, _|_],
    fact(simple_name(C), Name), fact(case_fields(C), Fields),
    findall(Label, member(Label-_, Fields), Labels),
    findall(U, ( member(Label, Labels), once(selected(G, T, Label, shape([], [], U))) ), Elements).
mirrored(G, T, 'Sum', Name, Labels, Elements) :-
    class_type(T, C, _), is_sum(C), fact(children(C), Children), Children \== [],
    fact(simple_name(C), Name),
    findall(Label-U,
            (   member(Child, Children), pattern_for(G, T, Child, 1, Case),
                once(mirrored(G, Case, Kind, Label, _, _)),
                (   Kind == 'Singleton', Case = cls(none, D)
                ->  fact(object(D), U)
                ;   U = Case
                ),
                measure(U, _, 0)
            ),
            Cases),
    zipped(Cases, Children, _),
    findall(Label, member(Label-_, Cases), Labels),
    findall(U, member(_-U, Cases), Elements).
