% Brings the rules of an extension into the search for πDOT (see search/questions/extensions.pl).
%
% Example: A rule that concludes S <: T is tried on each such goal.

:- module(extensions, []).
:- hook(guess/4).

%! guess(+Solver, +Functor, +Position, -Part) is nondet.
%  A part of a premise of which the rule fixes neither side. This search guesses none.

added_subtyping(G, S, T, at(G, by(Name, S <: T, Proofs))) :-
    added_rule(G, Name, G |- S <: T, Proofs).

added_typing(_, G, Term, T, at(G, by(Name, Term : T, Proofs))) :-
    added_rule(G, Name, G |- Term : T, Proofs).

premise(_, G |- S <: T, Proof) :- sub(G, S, T, Proof).
premise(_, G |- Term : T, Proof) :-
    (   known(T)
    ->  checks(G, Term, T, Proof)
    ;   widens(G, Term, T, Proof)
    ).
