% The kernel. It accepts a derivation when each step is an instance of a named rule.
%
% A derivation is step(Rule, G, Claim, Premises). The loader reads rule_allows/3 off the named
% rules: a premise of a rule becomes a pattern for the stated premise, and a call of weakens/2.

:- interned(step/4).
:- memo(function, sound(+)).
:- memo(function, scope(+, -)).
:- entry(verify(+, -)).

%! verify(+Derivation, -Outcome) is det.
verify(Derivation, Outcome) :-
    (   sound(Derivation)
    ->  Outcome = accepted
    ;   first_unsound(Derivation, Step), Outcome = rejected(Step)
    ).

%! certifies(+Derivation, +G, +Claim) is semidet.
certifies(Derivation, G, Claim) :- Derivation = step(_, G, Claim, _), sound(Derivation).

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

% A premise may be stated in a prefix of the context that its rule asks for.
weakens(Stated, Asked) :- prefix(Stated, Asked).

all_weaken([], []).
all_weaken([Stated |- Claim|Premises], [Asked |- Claim|Wanted]) :-
    weakens(Stated, Asked), all_weaken(Premises, Wanted).

% This also stands for each side condition "x not free in U": U is in a conclusion, x is not.
well_scoped(Claim, G) :-
    parts(Claim, _, Parts), \+ ( member(_-Part, Parts), \+ closed_in(Part, G) ).

closed_in(Node, G) :- dangling(Node, 0), scope(Node, Needed), prefix(Needed, G).

%! scope(+Node, -G) is semidet.
%  As home/2, but fails unless one context holds all the variables.
scope(Node, G) :-
    (   Node = var(Own) -> G = Own
    ;   parts(Node, _, Parts) -> scope_of_parts(Parts, G)
    ;   G = empty
    ).

scope_of_parts([], empty).
scope_of_parts([_-Part|Parts], G) :-
    scope(Part, Own), scope_of_parts(Parts, Others),
    longer(Own, Others, G), prefix(Own, G), prefix(Others, G).
