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

:- module(syntax, [may_define/2]).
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
%  Term is a path. A calculus with long paths adds its own clause.
path(var(_)).

%! may_define(+Definitions, +Label) is semidet.
%  Fails for a label that was first seen after all of Definitions, and so cannot be among them.
%  That keeps the check of a wide object linear.
may_define(D, A) :- newest_label(D, Newest), rank(label, A, Rank), Rank =< Newest.

newest_label(D, Rank) :-
    (   D = def_and(D1, D2)
    ->  newest_label(D1, Left), newest_label(D2, Right), Rank is max(Left, Right)
    ;   definition(D, A, _), rank(label, A, Rank)
    ).
