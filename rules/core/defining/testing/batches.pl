% What the bridge asks when it tests a conjecture: a batch of instances, and what is new in each.
%
% A feature of a derivation is Rule-over(Inner) for a rule of one of its premises, or Rule-at(Form,
% Inner) for the outer forms of its last part, such as the type. The note known(Rule) lists those seen.
%
% Example: The first application at the type Ref Nat has the feature App-at(ref, [constant]).

:- module(batches, [test/4, meets/4]).
:- entry(test(+, +, +, -)).
:- entry(meets(+, +, +, +)).
:- memo(function, rules_in(+, -)).

%! test(+Conjecture, +Batch, +Notes, -Event) is nondet.
%  Batch is listed(Least, Fixed), random(Times, Attempts), or failing(Attempts), which looks in each
%  attempt for an instance that is not proved. An event is tried(Status, Rules, Features, Values,
%  Context, Claim, Steps), where Steps is [] if the status is `proved` and no feature is new. Or it is
%  failed(Context), with the last context that was grown to meet the conditions, or else [].
test(Conjecture, Batch, Notes, Event) :-
    all_noted(Notes),
    noted(seeds, Seeds), seeded(Seeds),
    in_batch(Batch, Conjecture, Instance),
    (   event(Batch, Instance, Tried)
    ->  Event = Tried
    ;   Batch = random(_, _), noted(changed_context, Context), Event = failed(Context)
    ).

event(Batch, Instance, tried(Status, Rules, Features, Values, Context, Claim, Shown)) :-
    Instance = instance(Values, Context, F, Parts, Steps),
    node_of(F, Parts, Claim),
    counted(seen(Context, Claim, Values), 1),
    note(new_features, []),
    all_rules_in(Steps, [], Assumed),
    \+ ( noted(aim, rule(Aim)), \+ member(Aim, Assumed) ),
    note(barren_attempts, 0),
    (   Batch \= failing(_), is_proved(Instance, Proof)
    ->  Status = proved, all_rules_in([Proof], Assumed, Rules)
    ;   Status = open, Rules = Assumed
    ),
    noted(new_features, Features),
    (   Status == proved, Features == []
    ->  Shown = []
    ;   Shown = Steps
    ).

in_batch(listed(Least, Fixed), Conjecture, Instance) :-
    listed_instance(Conjecture, Fixed, Guesses, Instance), Guesses >= Least.
in_batch(random(Times, Attempts), Conjecture, Instance) :-
    between(1, Times, _), member(Attempt, Attempts), note(premises_derived, 0),
    (   random_instance(Conjecture, Attempt, Found)
    ->  Instance = Found
    ;   Instance = none
    ).
in_batch(failing(Attempts), Conjecture, Instance) :-
    member(Attempt, Attempts),
    once(( random_instance(Conjecture, Attempt, Instance), counts_a_step(0), \+ is_proved_aside(Instance) )).

is_proved(instance(_, Context, F, Parts, _), Proof) :-
    noted(conclusions, tried), proof_at_hand(Context, F, Parts, Proof).

% The attempt at the conclusion must not renew the patience of the attempt at the premises.
is_proved_aside(Instance) :-
    noted(steps_taken, Taken),
    findall(Proof, is_proved(Instance, Proof), Proofs),
    note(steps_taken, Taken), note(attempt, running),
    Proofs \== [].

all_rules_in([], Rules, Rules).
all_rules_in([Step|Steps], Before, Rules) :-
    rules_in(Step, Inner), with_rules(Inner, Before, Both), all_rules_in(Steps, Both, Rules).

with_rules([], Rules, Rules).
with_rules([Rule|Others], Before, Rules) :-
    (   member(Rule, Before)
    ->  with_rules(Others, Before, Rules)
    ;   with_rules(Others, [Rule|Before], Rules)
    ).

rules_in(step(Rule, _, Claim, Premises), Rules) :-
    \+ ( feature(Claim, Premises, Feature), seen_feature(Rule, Feature), fail ),
    all_rules_in(Premises, [Rule], Rules).

feature(_, Premises, over(Inner)) :- member(step(Inner, _, _, _), Premises).
feature(n(_, Parts), _, at(Form, Inner)) :-
    append(_, [n(Form, Inside)], Parts), findall(F, ( member(Part, Inside), form_of(Part, F) ), Inner).

form_of(Node, Form) :-
    (   Node = n(F, _)
    ->  Form = F
    ;   ( Node = named(_) ; Node = bound(_) )
    ->  Form = variable
    ;   Form = constant
    ).

seen_feature(Rule, Feature) :-
    noted(known(Rule), Known),
    \+ member(Feature, Known),
    note(known(Rule), [Feature|Known]),
    noted(new_features, Earlier),
    note(new_features, [Rule-Feature|Earlier]).

%! meets(+Conjecture, +Count, +Sizes, +Notes) is semidet.
%  The first Count goals of the conjecture hold in an attempt of one of these sizes.
meets(Conjecture, Count, Sizes, Notes) :-
    all_noted(Notes), once(( member(Wanted, Sizes), can_be_met(Conjecture, Count, Wanted) )).
