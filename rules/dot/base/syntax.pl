% The syntax of the DOT calculi, locally nameless.
%
%   paths        var(Context)  bound(Index)  get(P, A)
%   types        top  bot  fld(A, T)  typ(A, L, U)  and(S, T)  all(S, T)  mu(T)
%                sel(P, A)  single(P)
%   terms        P  fun(T, Body)  app(P, Q)  let(Bound, Body)  new(T, Tag, Definitions)
%                tag(A, T)  case(P, sel(Q, A), Then, Else)
%   definitions  def_typ(A, T)  def_fld(A, Term)  def_and(D1, D2)
%
% Example: all(x: Top) x.A is all(top, sel(bound(0), 'A')).

:- module(syntax, [conjunct/2, definition/3, disjoint/2, tight/1]).
:- hook(path/1).
:- interned(fld/2, typ/3, and/2, all/2, mu/1, sel/2, single/1).
:- interned(fun/2, app/2, let/2, new/3, tag/2, case/4, def_typ/2, def_fld/2, def_and/2).
:- memo(function, newest_label(+, -)).
:- public(path/1, conjunct/2, tight/1).
:- extensible(value/1, framed/3).

parts(fld(A, T), fld(A), [0-T]).
parts(typ(A, L, U), typ(A), [0-L, 0-U]).
parts(and(S, T), and, [0-S, 0-T]).
parts(all(S, T), all, [0-S, 1-T]).
parts(mu(T), mu, [1-T]).
parts(sel(P, A), sel(A), [0-P]).
parts(single(P), single, [0-P]).
parts(fun(T, Body), fun, [0-T, 1-Body]).
parts(app(P, Q), app, [0-P, 0-Q]).
parts(let(Bound, Body), let, [0-Bound, 1-Body]).
parts(new(T, Tag, D), new, [1-T, 1-Tag, 1-D]).
parts(tag(A, T), tag(A), [0-T]).
parts(case(P, Pattern, Then, Else), case, [0-P, 0-Pattern, 1-Then, 0-Else]).
parts(def_typ(A, T), def_typ(A), [0-T]).
parts(def_fld(A, Term), def_fld(A), [0-Term]).
parts(def_and(D1, D2), def_and, [0-D1, 0-D2]).
parts(defines(P, D, T), defines, [0-P, 0-D, 0-T]).

%! path(+Term) is semidet.
%  A calculus with long paths adds its own clause.
path(var(_)).

%! value(+Value) is semidet.
value(fun(_, _)).
value(new(_, _, _)).
value(tag(_, _)).

%! conjunct(+Type, -Part) is multi.
conjunct(T, Part) :-
    (   T = and(S, U)
    ->  ( conjunct(S, Part) ; conjunct(U, Part) )
    ;   Part = T
    ).

%! definition(+Definitions, ?Label, -Definition) is nondet.
definition(def_typ(A, T), A, def_typ(A, T)).
definition(def_fld(A, Term), A, def_fld(A, Term)).
definition(def_and(D1, D2), A, D) :- ( definition(D2, A, D) ; definition(D1, A, D) ).

%! disjoint(+Definitions, +Others) is semidet.
%  No label is in both. One that was first seen after all of Definitions needs no search there,
%  which keeps a wide object linear.
disjoint(D1, D2) :-
    newest_label(D1, Newest),
    \+ ( definition(D2, A, _), rank(label, A, Rank), Rank =< Newest, definition(D1, A, _) ).

newest_label(D, Rank) :-
    (   D = def_and(D1, D2)
    ->  newest_label(D1, One), newest_label(D2, Other), Rank is max(One, Other)
    ;   definition(D, A, _), rank(label, A, Rank)
    ).

%! tight(+Type) is semidet.
%  Every member reached through mu, & and fields has equal bounds.
tight(T) :- \+ loose_member(T).

loose_member(typ(_, L, U)) :- L \== U.
loose_member(mu(T)) :- loose_member(T).
loose_member(fld(_, T)) :- loose_member(T).
loose_member(and(S, T)) :- ( loose_member(S) ; loose_member(T) ).
