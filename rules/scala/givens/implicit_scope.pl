% The implicit scope of a type, after point 3 of the reference's "Changes in Implicit Resolution".
%
% Example: The scope of Show[List[Cat]] has the companions of Show, List, Cat and their parents.

:- module(implicit_scope, [implicit_scope/4, class_in/2]).
:- memo(function, scope_of_type(+, +, -)).
:- memo(function, scope_of_class(+, -)).
:- judgement(constituents(+, +, -)).
:- judgement(contributes(+, +, -)).

%! implicit_scope(+G, +Types, +Constraints, -Paths) is det.
%  The values whose implicit members are candidates for these types. An unknown stands for its
%  bounds.
implicit_scope(G, Types, Constraints, Paths) :-
    findall(P,
            (   member(Open, Types), instantiated(Constraints, Open, T),
                (   U = T
                ;   unknown_in(T, X), proper_bounds(Constraints, X, Lowers, Uppers),
                    ( member(U, Lowers) ; member(U, Uppers) )
                ),
                scope_of_type(G, U, Scope), member(P, Scope)
            ),
            All),
    distinct(All, Paths).

scope_of_type(G, T, Paths) :-
    parts([T], G, [], Parts),
    findall(P, ( member(Part, Parts), contributes(G, Part, P) ), All),
    distinct(All, Paths).

% The types that are reached through constituents/3, each once, since a bound may name its type.
parts([], _, Seen, Parts) :- reverse(Seen, Parts).
parts([T|Waiting], G, Seen, Parts) :-
    (   ( member(T, Seen) ; measure(T, Depth, _), \+ within(depth, Depth) )
    ->  parts(Waiting, G, Seen, Parts)
    ;   constituents(G, T, Inner), append(Inner, Waiting, Next), parts(Next, G, [T|Seen], Parts)
    ).

% Point 3, the definition of anchors: a type has the anchors of these others.
'Unread' @ constituents(_, T, []) :- depends_on_unread(T), !.
'Class' @ constituents(_, cls(Prefix, _), [Prefix]) :- !.
'This' @ constituents(_, this(C), [cls(none, C)]) :- !.
'Match-Alias' @ constituents(G, app(F, Arguments), [anchor(F), Bound|Arguments]) :-
    alias(G, app(F, Arguments), U), dealiased(G, U, match(_, Bound, _)), !.
'Alias' @ constituents(G, T, [U]) :-
    \+ wildcard(T, _, _), alias(G, T, U), \+ has_equal_bounds(G, T), !.
% The reference names both bounds of a type parameter, but the compiler takes only the upper one.
'Type-Parameter' @ constituents(G, ref(Id), [H]) :-
    fact(is_type_parameter(ref(Id)), yes), bounded(G, ref(Id), _, H), !.
% In 3.4 it also drops the arguments of one that is applied, but for those that its bound keeps.
'Applied-Parameter' @ constituents(G, app(ref(Id), Arguments), [H]) :-
    fact(is_type_parameter(ref(Id)), yes), bounded(G, app(ref(Id), Arguments), _, H), !.
'Abstract-Type' @ constituents(G, T, [anchor(T), L, H]) :-
    ( T = sel(_, _) ; T = ref(_) ; T = fresh(_, _, _) ; T = captured(_, _, _) ),
    bounded(G, T, L, H), !.
'Prefix' @ constituents(_, anchor(sel(Prefix, _)), [Prefix]) :- !.
'Selection' @ constituents(G, dot(Prefix, Name), [Prefix, U]) :-
    bounded(G, dot(Prefix, Name), _, U), !.
'Singleton' @ constituents(G, P, [U]) :- is_path(P), bounded(G, P, _, U), !.
'Compound' @ constituents(_, T, Parts) :- node(T, _, Parts), !.
'Other' @ constituents(_, _, []).

% It conforms as an alias does, but is declared as an abstract type.
has_equal_bounds(G, sel(Prefix, Name)) :-
    classes_of(G, Prefix, [C]), C \= gap(_), fact(is_abstract_type(C, Name), yes).

% Point 3, the definition of the implicit scope: what an anchor adds to it.
'Companion' @ contributes(G, cls(Prefix, C), P) :-
    scope_of_class(C, Declared), member(Inside, Declared),
    outer_pairs(G, Prefix, C, Pairs), substituted(Pairs, Inside, P),
    \+ ( P = dot(Q, _), \+ is_path(Q) ).
'Namesake' @ contributes(G, anchor(sel(Prefix, Name)), dot(Prefix, Name)) :-
    is_path(Prefix), members(G, Prefix, term(Name), [entry(_, stable(_))|_]).
'Top-Level-Namesake' @ contributes(_, anchor(ref(Id)), P) :-
    fact(companions(ref(Id)), Paths), member(P, Paths).
'Path' @ contributes(_, T, P) :-
    ( T = cls(Prefix, _) ; T = anchor(sel(Prefix, _)) ), on_the_path(Prefix, P).

on_the_path(Path, P) :-
    ( Path = dot(_, _) ; Path = val(_) ),
    (   P = Path
    ;   Path = dot(Outer, _), on_the_path(Outer, P)
    ;   Path = val(_), fact(companions(Path), Around), member(P, Around)
    ).

% Its companion and the objects around it; and those of the classes that its parents name, and of
% the classes and objects that it is a member of.
scope_of_class(C, Paths) :-
    associated_classes([C], [], Classes),
    findall(P, ( member(D, Classes), fact(companions(D), Companions), member(P, Companions) ), All),
    distinct(All, Paths).

associated_classes([], Seen, Classes) :- reverse(Seen, Classes).
associated_classes([C|Waiting], Seen, Classes) :-
    (   member(C, Seen)
    ->  associated_classes(Waiting, Seen, Classes)
    ;   parents(C, Parents),
        findall(D, ( class_in(Parents, D) ; fact(enclosing_class(C), D), D \== none ), New),
        append(Waiting, New, Next),
        associated_classes(Next, [C|Seen], Classes)
    ).

%! class_in(+Type, -Class) is nondet.
%  The type names the class, or an alias in it does.
class_in(T, C) :-
    (   T = cls(_, Named)
    ->  C = Named
    ;   ( T = sel(_, _) ; T = app(sel(_, _), _) ), alias(at([], []), T, U)
    ->  class_in(U, C)
    ;   \+ depends_on_unread(T), node(T, _, Parts), member(Part, Parts), class_in(Part, C)
    ).
