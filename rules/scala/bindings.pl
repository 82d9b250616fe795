% Which binding of a simple name counts, after chapter 2 of the specification.
%
% A binding has a kind, the number of scopes between it and the reference, and what it binds.
%
% Example: In `val x = 1; locally { import p.x; x }` neither binding of x shadows the other.

:- module(bindings, [precedence/2, kind_of_binding/1, shadows_all/2]).
:- entry(kind_of_binding(-)).
:- entry(shadows_all(+, -)).
:- record(binding(kind, distance, entity)).
:- judgement(shadows(+, +)).

%! precedence(?Kind, ?Precedence) is nondet.
%  A packaged definition is in the file of the reference, and another member of a package is not.
precedence(definition, 4).
precedence(inherited, 4).
precedence(packaged_definition, 4).
precedence(named_import, 3).
precedence(wildcard_import, 2).
precedence(package_member, 1).

%! kind_of_binding(-Kind) is multi.
%  The kinds from the highest precedence down, which is the order in which a scope is searched.
kind_of_binding(Kind) :- precedence(Kind, _).

%! shadows_all(+Bindings, -Entity) is semidet.
%  What the name refers to. It fails if the reference is ambiguous.
shadows_all(Bindings, Entity) :-
    once((   member(Binding, Bindings),
             \+ ( member(Other, Bindings), \+ shadows(Binding, Other) )
         )),
    Binding = binding{entity: Entity}.

% Several bindings of one entity are permitted.
'Same-Entity' @ shadows(binding{entity: Entity}, binding{entity: Entity}) :- !.

'Same-Scope' @ shadows(binding{kind: Kind, distance: N}, binding{kind: Other, distance: N}) :- !,
    precedence(Kind, High), precedence(Other, Low), High > Low.

'Inner-Scope' @ shadows(binding{kind: Kind, distance: Near}, binding{kind: Other, distance: Far}) :-
    Near < Far, \+ is_ambiguous_by_inheritance(Kind, Other),
    precedence(Kind, High), precedence(Other, Low), High >= Low.

% Scala 3 has added that an inherited member does not shadow what is defined around its class.
is_ambiguous_by_inheritance(inherited, definition).
