% Beside an opaque type at the top of a file, the compiler always lets its alias conform. But it
% finds members and givens by the alias only where the type is written at the value itself.
%
% Example: After `opaque type Id = String` and `def id: Id`, id.length does not compile.

:- module(opaque, [may_stay_opaque/3, names_a_half_open_type/2, half_open_doubt/1]).

%! may_stay_opaque(+G, +Tree, +Type) is semidet.
%  The value has such a type, and is neither a parameter nor a local that says so.
may_stay_opaque(G, Tree, T) :-
    is_beside_an_opaque_type(G),
    Tree \= ascribed(_, _),
    \+ ( T = val(_), fact(has_own_annotation(T), yes) ),
    without_singleton(G, T, Wide),
    leads_to_opaque(G, Wide).

%! names_a_half_open_type(+G, +Type) is semidet.
%  A part of the type is an opaque type at the top of the place's file.
names_a_half_open_type(G, T) :-
    is_beside_an_opaque_type(G),
    (   leads_to_opaque(G, T)
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), names_a_half_open_type(G, Part)
    ->  true
    ).

%! half_open_doubt(-What) is det.
%  The text of a complaint about such a type.
half_open_doubt('an opaque type at the top of its file, which the compiler half opens').

is_beside_an_opaque_type(at(Homes, _)) :- once(member(file(_), Homes)).

leads_to_opaque(G, T) :- limit(bounds_followed, Count), leads_to_opaque(G, T, Count).

leads_to_opaque(G, T, Count) :-
    Count > 0,
    G = at(Homes, _),
    (   ( T = app(F, _) ; F = T ), F = ref(_), fact(info(F), opaque(file(Name), _, _, _))
    ->  once(member(file(Name), Homes))
    ;   bounded(G, T, _, U), Fewer is Count - 1, leads_to_opaque(G, U, Fewer)
    ).
