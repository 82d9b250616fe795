% Checks an expression, by running the rules of expressions.pl.

:- memo(first, checks(+, +, +, -)).
:- entry(type_check(+, +, +, +, +, -)).

checks(G, E, T, step(Name, G, E : T, Proofs)) :-
    rule(open, Name, G |- E : T, Goals), all_proved(Goals, Proofs).

premise(open, G |- E : T, G |- E : T).

proved(G |- E : T, Proof) :- checks(G, E, T, Proof).

%! type_check(+G, +Expression, +Type, +Written, +Wanted, -Outcome) is semidet.
%  The rules know only some expressions, so a failure is no refutation.
type_check(G, E, T, _, Wanted, Outcome) :-
    (   checks(G, E, T, Proof)
    ->  (   \+ certifies(Proof, G, E : T) -> Outcome = rejected
        ;   Wanted == verdict -> Outcome = yes(none)
        ;   Outcome = yes(Proof)
        )
    ;   doubt(candidates), fail
    ).
