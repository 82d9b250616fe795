% The judgements that a batch has derived, filed by their contexts, to be premises of larger ones.
%
% A scope lists the context of a judgement, and then those of its parts that are contexts. A member is
% Weight-member(Parts, Likeness, Step), and gives way to a newer one of the same last rules and classifier;
% but only now and then to a less likely one, or the pool would fill with large terms.
%
% Example: Once fun (x : Top) x : Top -> Top is kept, App may take it for either premise.

:- module(pool, [kept_in_the_pool/1, seeded/1, members_in/3, scopes_of/2, claim_of/4]).
:- mode(claim_of(+, -, -, -)).
:- mode(kept_in_the_pool(+)).
:- mode(members_in(+, +, -)).
:- mode(scopes_of(+, -)).
:- memo(function, has_a_step_by(+, +)).

%! claim_of(+Step, -G, -F, -Parts) is det.
%  What the step concludes.
claim_of(step(_, G, Claim, _), G, F, Parts) :- parts_of(Claim, F, Parts).

%! members_in(+F, +Scope, -Members) is det.
%  The newest comes first.
members_in(F, Scope, Members) :- noted(members(F, Scope), Members).

%! scopes_of(+F, -Scopes) is det.
%  Those in which the judgement has had its first member most lately.
scopes_of(F, Scopes) :- noted(scopes(F), Scopes).

%! seeded(+Steps) is det.
%  Each part of these derivations is kept, and the scope of the first counts as the last one.
seeded([]).
seeded([Step|Steps]) :-
    Step = step(_, G, Claim, Premises), seeded(Premises), kept_in_the_pool(Step), seeded(Steps),
    parts_of(Claim, F, Parts), once(own_parts(F, Parts, _, Contexts)), note(last_scope, [G|Contexts]).

%! kept_in_the_pool(+Step) is det.
%  Unless it is too large.
kept_in_the_pool(Step) :-
    Step = step(Rule, G, Claim, Premises),
    parts_of(Claim, F, Parts),
    once(own_parts(F, Parts, Proper, Contexts)),
    joint_extent(Proper, [], _, _, Size),
    (   noted(largest_member, size(Largest)), Size =< Largest
    ->  classifier(F, Parts, Classifier), weight_of(Step, Size, Weight),
        findall(Inner, member(step(Inner, _, _, _), Premises), Above),
        filed(F, [G|Contexts], Weight-member(Parts, [Rule|Above]-Classifier, Step))
    ;   true
    ).

classifier(F, Parts, Classifier) :-
    length(Parts, Arity),
    (   noted(about(F, Arity), about(judgement, [[Position|_]|_])), nth0(Position, Parts, Subject)
    ->  findall(Part, ( member(Part, Parts), Part \== Subject ), Classifier)
    ;   Classifier = Parts
    ).

% What a doubtful rule has let through does harm only once it is used.
weight_of(Step, Size, Weight) :-
    limit(size_of_a_likely_member, Likely),
    Usual is 1 + 100 * Likely // (Likely + Size),
    (   noted(aim, rule(Aim)), has_a_step_by(Step, Aim)
    ->  limit(member_with_the_aim, Favour), Weight is Usual * Favour
    ;   Weight = Usual
    ).

has_a_step_by(step(Rule, _, _, Premises), Wanted) :-
    ( Rule == Wanted ; member(Premise, Premises), has_a_step_by(Premise, Wanted) ).

filed(F, Scope, Member) :-
    noted(members(F, Scope), Earlier),
    Member = Weight-member(_, Likeness, _),
    findall(Other, ( member(Other, Earlier), Other \= _-member(_, Likeness, _) ), Unlike),
    (   member(Rival, Earlier), Rival = Higher-member(_, Likeness, _), Higher > Weight,
        limit(keeping_the_likelier, Percent), now_and_then(Percent)
    ->  Kept = Rival
    ;   Kept = Member
    ),
    limit(members_in_a_scope, Most),
    first_few(Most, [Kept|Unlike], Members),
    note(members(F, Scope), Members),
    (   Earlier == []
    ->  noted(scopes(F), Scopes), first_few(Most, [Scope|Scopes], Latest), note(scopes(F), Latest)
    ;   true
    ).

first_few(Most, Items, Few) :-
    (   Most > 0, Items = [Item|Later]
    ->  Fewer is Most - 1, first_few(Fewer, Later, Others), Few = [Item|Others]
    ;   Few = []
    ).
