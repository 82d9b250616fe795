% The partition of paths. Hong, Park and Ryu 2018, Figures 3, 4 and 9.
%
% The paper expands a set of sets at each let. Here the let's variable keeps what its term
% implies, and a class is named by its oldest path.
%
% Example: After let y = x.f, the paths y and x.f are in one class.

:- module(partition, [implies/2, expand/5, equated/3, oldest/2, one_class/2]).
:- memo(function, oldest(+, -)).
:- public(one_class/2).

%! implies(+Term, -Equalities) is det.
%  The equalities that binding Term to a variable adds. Each is Fields-Path, or Fields-null where no
%  earlier path is equal.
implies(Term, Equalities) :-
    (   path(Term)
    ->  Equalities = [[]-Term]
    ;   Term = new_record(Entries)
    ->  entries_imply(Entries, Inner), append(Inner, [[]-null], Equalities)
    ;   Equalities = [[]-null]
    ).

entries_imply(none, []).
entries_imply(entry(First, Rest), Equalities) :-
    entries_imply(Rest, Later),
    (   First = def_fld(F, Term)
    ->  implies(Term, OfField),
        findall([F|Fields]-P, member(Fields-P, OfField), Longer),
        append(Longer, Later, Equalities)
    ;   Equalities = Later
    ).

%! expand(+G, +Type, +Equalities, -Variable, -Extended) is det.
%  Extended is G with a Variable of Type, which brings Equalities.
expand(G, T, Equalities, X, Extended) :- extend(G, holding(T, Equalities), X, Extended).

make(P, [], P).
make(P, [F|Fields], Path) :- make(get(P, F), Fields, Path).

%! equated(+Variable, -Path, -Earlier) is nondet.
%  The let of Variable made Path, which begins with it, equal to Earlier, or to `null`.
equated(X, Path, Earlier) :-
    X = var(bind(_, _, holding(_, Equalities))), member(Fields-Earlier, Equalities),
    make(X, Fields, Path).

%! oldest(+Path, -Oldest) is semidet.
%  Oldest names the class of Path. An equality reaches the longer paths too, since the prefix is
%  replaced first.
oldest(P, Oldest) :-
    (   P = get(Prefix, F)
    ->  oldest(Prefix, Owner), Path = get(Owner, F)
    ;   Path = P
    ),
    root(Path, X),
    (   equated(X, Path, Earlier), Earlier \== null
    ->  oldest(Earlier, Oldest)
    ;   Oldest = Path
    ).

root(P, X) :-
    (   P = get(Prefix, _)
    ->  root(Prefix, X)
    ;   X = P
    ).

%! one_class(+P, +Q) is semidet.
%  P and Q are equal paths.
one_class(P, Q) :- path(P), path(Q), oldest(P, Class), oldest(Q, Class).
