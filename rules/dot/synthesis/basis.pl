% The types of DOT by size, and the few from which a path's or a type's others follow.
%
% Example: Under x: {A <: U}, y: x.A, the basis of y is x.A and U.

:- module(basis, [
    long_paths/0, form/4, basis/4, near/4, member_type/4, tighter/3, abstract_type/3,
    entailed_bound/4
]).
:- memo(all, beneath(+, +, -)).

%! long_paths is semidet.
%  The calculus has paths that select fields.
long_paths :- has_rule('Fld-I').

%! form(+Words, +Binders, +Size, -Type) is nondet.
%  Each type of this size over the labels and variables of Words. With telling(Words), a type is
%  left out if it says no more than it would without some part.
form(Words, Binders, Size, T) :-
    (   Words = telling(All)
    ->  any_form(Words, All, Binders, Size, T), \+ padding(T)
    ;   any_form(Words, Words, Binders, Size, T)
    ).

% Parts that add nothing to a type, whatever the context.
padding(and(S, T)) :- ( S == T ; member(Side, [S, T]), member(Side, [top, bot]) ).
padding(all(bot, _)).
padding(mu(T)) :- \+ uses_binder(T, 0).

uses_binder(Node, Index) :-
    (   Node == bound(Index)
    ;   parts(Node, _, Parts), member(Binders-Part, Parts), Inner is Index + Binders,
        uses_binder(Part, Inner)
    ).

any_form(Words, All, Binders, Size, T) :-
    All = words(Fields, Members, _), Less is Size - 1, Inner is Binders + 1,
    (   path_form(All, Binders, Size, P),
        ( member(A, Members), T = sel(P, A) ; long_paths, T = single(P) )
    ;   Size == 1, ( T = top ; T = bot )
    ;   Size > 1, has_rule('Fld-E'), member(A, Fields), sized_form(Words, Binders, Less, S),
        T = fld(A, S)
    ;   member(A, Members), two_forms(Words, Binders, Binders, Size, L, U), T = typ(A, L, U)
    ;   two_forms(Words, Binders, Inner, Size, S, U), T = all(S, U)
    ;   has_rule('<:-And'), two_forms(Words, Binders, Binders, Size, S, U), T = and(S, U)
    ;   Size > 1, has_rule('Rec-I'), sized_form(Words, Inner, Less, S), T = mu(S)
    ).

%! basis(+W, +G, +Question, -Type) is nondet.
%  The answers to Question that facts, bounds and assumptions lead to directly.
basis(W, G, types(Term), T) :-
    (   path(Term)
    ->  (   source(W, Term, T, _)
        ;   fact(W, Term, _, T, _), T \== top
        ;   has_rule('Sngl-Trans'),
            named_path(W, G, Q),
            T = single(Q),
            points_at(W, Term, Q, _)
        )
    ;   best_type(W, G, Term, S, _), basis(W, G, supertypes(S), T)
    ).
basis(_, _, supertypes(S), S).
basis(W, _, supertypes(S), T) :-
    ( Start = S ; assumption(W, Lower, Start, _), sub(W, S, Lower, _) ), above(W, Start, _, T, _),
    T \== top.
basis(W, _, subtypes(T), S) :- beneath(W, T, S), ( S == T ; S \== bot ).

beneath(_, T, T).
beneath(W, T, Lower) :- beneath(W, T, S), S \== top, key(S, _), gateway(W, S, Lower, _).

%! near(+W, +G, +Question, -Type) is nondet.
%  Candidates a step away from the basis. Each is tried before it is an answer.
near(W, G, Question, T) :-
    (   Question = subtypes(_)
    ->  Direction = down
    ;   Direction = up
    ),
    basis(W, G, Question, S), shifted(W, Direction, S, T).
near(W, G, _, sel(P, A)) :- named_path(W, G, P), fact(W, P, _, typ(A, _, _), _).

shifted(W, Direction, fld(A, S), fld(A, T)) :- next_to(W, Direction, S, T).
shifted(W, Direction, typ(A, L, U), T) :-
    (   next_to(W, Direction, U, New), T = typ(A, L, New)
    ;   flip(Direction, Other), next_to(W, Other, L, New), T = typ(A, New, U)
    ).
shifted(W, Direction, all(S, U), T) :-
    (   dangling(U, 0), next_to(W, Direction, U, New), T = all(S, New)
    ;   flip(Direction, Other), next_to(W, Other, S, New), T = all(New, U)
    ).

next_to(W, up, S, T) :- above(W, S, _, T, _), T \== S.
next_to(W, down, T, S) :- beneath(W, T, S), T \== S.
next_to(W, Direction, S, T) :- shifted(W, Direction, S, T).

%! member_type(+W, +G, +Path, -Type) is nondet.
%  A field, one bound of a type member, an alias or Bot, which Path has.
member_type(W, G, P, T) :-
    basis(W, G, types(P), S),
    (   S = typ(A, L, U)
    ->  ( T = typ(A, L, top) ; T = typ(A, bot, U) )
    ;   ( S = fld(_, _) ; S = single(Q), Q \== P ; S == bot ), T = S
    ).

%! tighter(+W, +S, +T) is semidet.
%  S declares what T does, and is a subtype of it. Without assumptions, since under bad bounds every
%  type is tighter than every other.
tighter(W, S, T) :-
    key(S, Key), key(T, Key), Key \== singleton, world_known(W, G), quietly(holds_plainly(G, S, T)).

%! abstract_type(+W, +G, -T) is nondet.
%  Each projection that a variable of G, or a path from one, declares. Oldest first.
abstract_type(W, G, sel(P, A)) :-
    findall(X, variable(G, X), Newest), reverse(Newest, Variables), member(X, Variables),
    explored(W, X, P), declared_fact(W, P, _, typ(A, _, _), _).

%! entailed_bound(+W, +G, +Question, -T) is nondet.
%  The bounds of a projection that a report lists, which are its basis.
entailed_bound(W, G, Question, T) :- basis(W, G, Question, T).
