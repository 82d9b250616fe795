% The proofs that the search builds, and their expansion into derivations for the kernel.
%
%   by(Rule, Claim, Premises)  a step of a paper rule, in the shortest context that it needs
%   at(G, Proof)               a step that binds a variable, and so fixes its context
%   lemma(Claim, Reason)       many steps, written out by expansion/3 only if they are used
%
% Example: lemma(S & T <: S, projection) becomes one step of And1-<:.

:- module(proofs, [claim/2, rule_step/4, binding_step/5, derivation/4]).
:- interned(by/3, at/2, lemma/2).
:- memo(function, placed(+, +, -)).
:- hook(expansion/3, placed/3).

%! expansion(+Reason, +Claim, -Proof) is nondet.
%  Proof has the steps that lemma(Claim, Reason) stands for.

%! claim(+Proof, ?Claim) is semidet.
%  Proof concludes Claim.
claim(by(_, Claim, _), Claim).
claim(lemma(Claim, _), Claim).
claim(at(_, Proof), Claim) :- claim(Proof, Claim).

%! rule_step(+Rule, +Claim, +Premises, -Proof) is semidet.
%  Proof is one step of Rule. Fails where an extension has taken the rule out.
rule_step(Rule, Claim, Premises, by(Rule, Claim, Premises)) :- has_rule(Rule).

%! binding_step(+Rule, +G, +Claim, +Premises, -Proof) is semidet.
%  As rule_step/4, for a rule that binds a variable after G.
binding_step(Rule, G, Claim, Premises, at(G, Proof)) :- rule_step(Rule, Claim, Premises, Proof).

%! derivation(+G, +Claim, +Proof, -Derivation) is det.
%  Proof written out and checked by the kernel, or else `rejected`. Nothing leaves the search but
%  through here.
derivation(G, Claim, Proof, Derivation) :-
    (   placed(G, Proof, Steps), certifies(Steps, G, Claim)
    ->  Derivation = Steps
    ;   Derivation = rejected
    ).

%! placed(+Enclosing, +Proof, -Derivation) is semidet.
%  Proof with its lemmas expanded, each step in the shortest extension of Enclosing that it needs.
placed(Enclosing, lemma(Claim, Reason), Step) :-
    expansion(Reason, Claim, Proof), placed(Enclosing, Proof, Step).
placed(Enclosing, at(G, by(Rule, Claim, Proofs)), step(Rule, G, Claim, Premises)) :-
    all_placed(Proofs, Enclosing, Premises, _).
placed(Enclosing, by(Rule, Claim, Proofs), step(Rule, G, Claim, Premises)) :-
    all_placed(Proofs, Enclosing, Premises, Needed),
    once(parts(Claim, _, Parts)), home_of_parts(Parts, Home), longer(Needed, Home, G).

all_placed([], Enclosing, [], Enclosing).
all_placed([Proof|Proofs], Enclosing, [Step|Steps], G) :-
    placed(Enclosing, Proof, Step), Step = step(_, Needed, _, _),
    all_placed(Proofs, Enclosing, Steps, Others), longer(Needed, Others, G).
