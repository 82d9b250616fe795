% Inert contexts. Every variable has a function type, or a recursive type of a tight record.
%
% Example: x: {s => A = Top} is inert, and x: {s => A <: Top} is not.

:- module(inertness, [non_inert_binding/4, fault/4]).
:- entry(non_inert_binding(+, -, -, -)).

%! non_inert_binding(+G, -Variable, -Part, -Fault) is semidet.
%  The first binding that is not inert.
non_inert_binding(G, X, Part, Fault) :-
    findall(Y, variable(G, Y), Newest), reverse(Newest, Variables),
    once(( member(X, Variables), declared(X, T), fault(X, T, Part, Fault) )).

%! fault(+Path, +Type, -Part, -Fault) is nondet.
%  Type, which Path is declared with, is not inert because of Part. Fault is `form`, `bounds`,
%  `repeated` or `entry`.
fault(P, T, Part, Fault) :-
    (   T = mu(Body)
    ->  open(Body, P, Record), record_fault(P, Record, Part, Fault)
    ;   T \= all(_, _), Part = T, Fault = form
    ).

record_fault(P, Record, Part, Fault) :-
    conjunct(Record, Entry),
    (   Entry = typ(A, L, U)
    ->  Part = Entry,
        (   L \== U
        ->  Fault = bounds
        ;   findall(A, conjunct(Record, typ(A, _, _)), [_, _|_]), Fault = repeated
        )
    ;   Entry = fld(A, T)
    ->  (   field_fault(get(P, A), T, Part, Fault)
        ;   has_rule('Fld-I'),
            findall(A, conjunct(Record, fld(A, _)), [_, _|_]),
            Part = Entry,
            Fault = repeated
        )
    ;   Part = Entry, Fault = entry
    ).
