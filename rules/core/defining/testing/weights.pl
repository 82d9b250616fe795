% How likely each rule is for a goal, by what is known or wished of its subject.
%
% The note rules(Name, Arity) lists choice(Number, Class, Role, Weights), where Role is `introduction`,
% `name` if its subject must be a variable, or `other`. The note favour(Number) has the percentage of its
% usual weight that a batch gives a rule.
%
% Example: Where a `larger` term is wished, App has about ten times the weight of a constant.

:- module(weights, [weighted_rules/6, alternatives/5]).
:- mode(weighted_rules(+, +, +, +, +, -)).
:- mode(alternatives(+, +, +, +, -)).
:- memo(function, weighted_rules(+, +, +, +, +, -)).
:- record(weights(larger, smaller, least, building, using, variable, fresh, shaped, ground)).

%! weighted_rules(+F, +Arity, +Wish, +Stalls, +Avoided, -Choices) is det.
%  Each choice is Weight-(Number-Class). Avoided is the number of a rule that is to come last, or
%  `names` to leave out those of that role.
weighted_rules(F, Arity, Wish, Stalls, Avoided, Choices) :-
    noted(rules(F, Arity), Rules),
    findall(Weight-(Number-Class),
            ( member(Rule, Rules), Rule = choice(Number, Class, Role, _), \+ ( Avoided == names, Role == name ),
              \+ is_needless_if_plain(Class, Wish, Stalls),
              weight_in_the_batch(Rule, Wish, Full), lessened(Full, Number-Class, Stalls, Avoided, Weight) ),
            Choices).

% A plain derivation has a rule like subsumption only once, and only where a type is asked of it.
is_needless_if_plain(stall, Wish, Stalls) :-
    noted(plain, forms(_, _, _)),
    ( Stalls > 0 ; member(Wish, [larger, smaller, least, building, using, fresh]) ).

% A plain subtyping is the least one, but for the rules that the batch favours.
weight_in_the_batch(choice(Number, _, _, weights{least: Least, shaped: Shaped}), plain, Weight) :-
    noted(favour(Number), Favour),
    (   Favour \== [], Favour > 0
    ->  Weight = Shaped
    ;   Weight = Least
    ).
weight_in_the_batch(choice(Number, Class, Role, Weights), Wish, Weight) :-
    usual_weight(Wish, Weights, Usual),
    Usual > 0,
    noted(favour(Number), Favour),
    (   Wish == ground, Class == iteration, noted(reductions, stop_early)
    ->  limit(early_iteration, Weight)
    ;   ( Wish == ground ; Wish == least ; Favour == [] )
    ->  Weight = Usual
    ;   cannot_be_spared(Wish, Class, Role)
    ->  limit(left_out_at_a_form, Least), Weight is 1 + Usual * max(Favour, Least) // 100
    ;   Weight is 1 + Usual * Favour // 100
    ).

% Some types have no other small term, so these are not left out when the attempt is to end.
cannot_be_spared(shaped, _, _).
cannot_be_spared(smaller, Class, Role) :- ( Role == introduction ; Class == leaf ; Class == variable ).

usual_weight(larger, weights{larger: Weight}, Weight).
usual_weight(smaller, weights{smaller: Weight}, Weight).
usual_weight(least, weights{least: Weight}, Weight).
usual_weight(building, weights{building: Weight}, Weight).
usual_weight(using, weights{using: Weight}, Weight).
usual_weight(variable, weights{variable: Weight}, Weight).
usual_weight(operand, weights{variable: Weight}, Weight).
usual_weight(fresh, weights{fresh: Weight}, Weight).
usual_weight(shaped, weights{shaped: Weight}, Weight).
usual_weight(ground, weights{ground: Weight}, Weight).

% A rule like subsumption seldom helps twice in a row.
lessened(Full, Number-Class, Stalls, Avoided, Weight) :-
    (   Number == Avoided
    ->  Weight = 1
    ;   Class == stall, Stalls > 0
    ->  limit(repeated_stall, Rarer), Weight is 1 + Full // (Rarer * Stalls)
    ;   Weight = Full
    ).

%! alternatives(+Choices, +First, +Wish, +Stalls, -Others) is det.
%  Those that are worth trying when First has failed. One like subsumption or application mostly fails
%  too, but only after long, since it asks for another term of much the same type.
alternatives(Choices, First, Wish, Stalls, Others) :-
    findall(Choice,
            ( member(Choice, Choices), Choice = _-Rule, Rule \== First,
              Rule = _-Class, \+ is_a_detour(Class, Wish, Stalls) ),
            Others).

is_a_detour(stall, Wish, Stalls) :-
    ( Stalls > 1 ; Stalls > 0, Wish \== ground ; member(Wish, [using, variable, least, plain]) ).
is_a_detour(elimination, Wish, _) :- ( Wish == smaller ; Wish == least ).
