% The syntax of πDOT, locally nameless.
%
%   types    sel(P, L)  record(Entries), of fld(F, T), typ(L, S, U) and upper(L, U)
%   terms    a variable  get(Term, F)  let_typed(T, Bound, Body)
%            new_record(Entries), of def_fld(F, Term), typ(L, S, U) and upper(L, U)
%   entries  none  entry(First, Rest)
%
% A variable is bound to holding(Type, Equalities), so a context carries the partition of paths.
%
% Example: {type A <: {}} is record(entry(upper('A', record(none)), none)).

:- module(syntax, [path/1, listed/2, label/2, distinct_labels/1]).
:- interned(sel/2, record/1, entry/2, fld/2, typ/3, upper/2).
:- interned(new_record/1, def_fld/2, let_typed/3, holding/2).
:- public(path/1, listed/2).

parts(sel(P, L), sel(L), [0-P]).
parts(record(Entries), record, [0-Entries]).
parts(entry(First, Rest), entry, [0-First, 0-Rest]).
parts(fld(F, T), fld(F), [0-T]).
parts(typ(L, S, U), typ(L), [0-S, 0-U]).
parts(upper(L, U), upper(L), [0-U]).
parts(new_record(Entries), new_record, [0-Entries]).
parts(def_fld(F, Term), def_fld(F), [0-Term]).
parts(let_typed(T, Bound, Body), let_typed, [0-T, 0-Bound, 1-Body]).

%! path(+Term) is semidet.
%  Term is a variable, or selects fields from one.
path(var(_)).
path(get(P, _)) :- path(P).

%! listed(+Entries, ?Entry) is nondet.
%  Entry is one of Entries.
listed(entry(First, Rest), Entry) :- ( Entry = First ; listed(Rest, Entry) ).

%! label(+Entry, ?Label) is semidet.
%  Entry declares or defines Label.
label(fld(F, _), F).
label(def_fld(F, _), F).
label(typ(L, _, _), L).
label(upper(L, _), L).

%! distinct_labels(+Members) is semidet.
%  No two members have one label.
distinct_labels(none).
distinct_labels(entry(First, Rest)) :-
    label(First, Label), \+ ( listed(Rest, Other), label(Other, Label) ), distinct_labels(Rest).
