% Checks an expression, by running the rules of expressions.pl.
%
% Example: f(a) checks against B where f: A => B and a: A.

:- module(checking, [checks/4, type_check/6, is_partial_for/3]).
:- memo(first, checks(+, +, +, -)).
:- memo(function, forgets_partiality(+)).
:- entry(type_check(+, +, +, +, +, -)).

%! checks(+G, +Expression, +Type, -Proof) is semidet.
%  Proof shows that Expression has Type. The kernel has not checked it yet.
checks(G, E, T, step(Name, G, E : T, Proofs)) :-
    rule(open, Name, G |- E : T, Goals), all_proved(Goals, Proofs).

premise(open, G |- E : T, G |- E : T).

proved(G |- E : T, Proof) :- checks(G, E, T, Proof).

%! type_check(+G, +Expression, +Type, +Written, +Wanted, -Outcome) is semidet.
%  The rules know only some expressions, so a failure is no refutation.
type_check(G, E, T, _, Wanted, Outcome) :-
    (   checks(G, E, T, Proof), \+ forgets_partiality(Proof)
    ->  (   \+ certifies(Proof, G, E : T)
        ->  Outcome = rejected
        ;   Wanted == verdict
        ->  Outcome = yes(none)
        ;   Outcome = yes(Proof)
        )
    ;   doubt(candidates), fail
    ).

% A List or a Map is a function to the compiler, but one that may throw.
forgets_partiality(step(_, G, Claim, Premises)) :-
    (   Claim = (S <: T),
        is_partial_for(G, S, T)
    ;   member(Premise, Premises),
        forgets_partiality(Premise)
    ).

%! is_partial_for(+G, +Type, +Goal) is semidet.
%  Goal asks for a function, and Type is only a partial one, such as a Map or a List; or that
%  is so of one of their type arguments.
is_partial_for(G, T, Goal) :-
    mentions(Goal, cls(none, 'scala.Function1')), class_type(Goal, C, Wanted),
    (   C == 'scala.Function1', \+ class_type(T, C, _), derives(G, T, 'scala.PartialFunction')
    ->  true
    ;   base_type(G, T, C, app(_, Given)), zipped(Given, Wanted, Pairs), member(S-U, Pairs),
        is_partial_for(G, S, U)
    ->  true
    ).
