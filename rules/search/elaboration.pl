% Filling in the self types that `new {...}` leaves to inference: a field's type reads '?'.

:- memo(function, unfinished(+)).
:- entry(elaborate(+, +, +, -, -)).

%! elaborate(+Mode, +G, +Term, -Finished, -Outcome) is det.
%  A field whose term has no type gets Top, and so fails where the object is checked.
elaborate(Mode, G, Term, Finished, Outcome) :-
    world(Mode, G, W), once(finish(W, G, Term, Finished)),
    ( doubted(mark_untyped) -> weigh_marks, Outcome = untyped ; Outcome = typed ).

unfinished('?').
unfinished(Node) :- parts(Node, _, Parts), member(_-Part, Parts), unfinished(Part).

finish(W, G, Term, Finished) :-
    ( unfinished(Term) -> finish_form(W, G, Term, Finished) ; Finished = Term ).

finish_under(W, G, T, Body, Finished) :-
    enter(W, G, T, X, Extended, Inner), open(Body, X, Term),
    finish(Inner, Extended, Term, Open), close(Open, X, Finished).

finish_form(W, G, fun(T, Body), fun(T, Finished)) :- finish_under(W, G, T, Body, Finished).
finish_form(W, G, let(Bound, Body), let(First, Second)) :-
    finish(W, G, Bound, First), style(W, Style),
    ( let_binding(W, G, Style, First, Body, Found, _) -> T = Found ; T = top ),
    finish_under(W, G, T, Body, Second).
finish_form(W, G, case(P, Pattern, Then, Else), case(P, Pattern, Matched, Unmatched)) :-
    finish_under(W, G, and(single(P), Pattern), Then, Matched), finish(W, G, Else, Unmatched).
finish_form(W, G, def_and(D1, D2), def_and(First, Second)) :-
    finish(W, G, D1, First), finish(W, G, D2, Second).
finish_form(W, G, def_fld(A, Term), def_fld(A, Finished)) :- finish(W, G, Term, Finished).
finish_form(W, G, new(T, Tag, D), new(Self, Tag, Finished)) :-
    settled_self(W, G, T, D, Found),
    ( unfinished(Found) -> doubt(mark_untyped), rewritten(Found, ['?'-top], Self) ; Self = Found ),
    finish_under(W, G, Self, D, Finished).

% Fields may use one another in any order, so go round until no more can be inferred.
settled_self(W, G, T, D, Settled) :-
    (   unfinished(T),
        enter(W, G, T, X, Extended, Inner), open(T, X, Open), open(D, X, Definitions),
        inferred_fields(Open, Definitions, Inner, Extended, X, Filled), close(Filled, X, Next),
        Next \== T
    ->  settled_self(W, G, Next, D, Settled)
    ;   Settled = T
    ).

inferred_fields(T, D, W, G, Self, Filled) :-
    (   \+ unfinished(T) -> Filled = T
    ;   T = and(T1, T2), D = def_and(D1, D2)
    ->  inferred_fields(T1, D1, W, G, Self, First), inferred_fields(T2, D2, W, G, Self, Second),
        Filled = and(First, Second)
    ;   T = fld(A, mu(Nested)), D = def_fld(A, new(_, _, Inside))
    ->  settled_self(W, G, Nested, Inside, Settled), Filled = fld(A, mu(Settled))
    ;   T = fld(A, '?'), D = def_fld(A, Term), finish(W, G, Term, Finished),
        best_type(W, G, Finished, Found, _), \+ unfinished(Found)
    ->  Filled = fld(A, Found)
    ;   Filled = T
    ).
