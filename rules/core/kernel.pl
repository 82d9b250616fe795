% The kernel. It accepts a derivation when each step is an instance of a named rule.
%
% A derivation is step(Rule, G, Claim, Premises). The loader reads rule_allows/3 off the named
% rules: a premise of a rule becomes a pattern for the stated premise, and a call of weakens/2.
% A calculus defines weakens/2 and well_scoped/2.
%
% Example: step('Top', G, T <: top, []) is accepted, and with T <: bot for its claim it is not.

:- module(kernel, [verify/2, certifies/3, sound/1, all_weaken/2]).
:- interned(step/4).
:- memo(function, sound(+)).
:- entry(verify(+, -)).
:- hook(rule_allows/3).

%! rule_allows(+Rule, +Conclusion, +Stated) is semidet.
%  A step from the Stated premises to the Conclusion is an instance of the Rule.

%! verify(+Derivation, -Outcome) is det.
%  Outcome is `accepted`, or rejected(Step) for a step whose premises are sound and which is not.
verify(Derivation, Outcome) :-
    (   sound(Derivation)
    ->  Outcome = accepted
    ;   first_unsound(Derivation, Step), Outcome = rejected(Step)
    ).

%! certifies(+Derivation, +G, +Claim) is semidet.
%  Derivation is sound, and concludes Claim in G.
certifies(Derivation, G, Claim) :- Derivation = step(_, G, Claim, _), sound(Derivation).

%! sound(+Derivation) is semidet.
%  Each step is well scoped, and an instance of the rule that it names.
sound(step(Rule, G, Claim, Premises)) :-
    sound_premises(Premises, Stated),
    well_scoped(Claim, G),
    rule_allows(Rule, G |- Claim, Stated).

sound_premises([], []).
sound_premises([Premise|Premises], [G |- Claim|Stated]) :-
    sound(Premise), Premise = step(_, G, Claim, _), sound_premises(Premises, Stated).

first_unsound(Derivation, Step) :-
    Derivation = step(_, _, _, Premises),
    (   member(Premise, Premises), \+ sound(Premise)
    ->  first_unsound(Premise, Step)
    ;   Step = Derivation
    ).

%! all_weaken(+Stated, +Asked) is semidet.
%  Each stated premise is the one that a rule asks for, in a context that weakens to the rule's.
all_weaken([], []).
all_weaken([Stated |- Claim|Premises], [Asked |- Claim|Wanted]) :-
    weakens(Stated, Asked), all_weaken(Premises, Wanted).
