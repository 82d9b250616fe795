% Proposes the fixes of an error, the cheapest first. A goal is one way to edit the code, and costs
% the least that any of its edits does. So it is searched only when all cheaper edits have failed.
%
% The code is a term of typing/terms.pl in which each part is code(Id, Form), so that the bridge can
% keep its layout. An edit is edit(Code, Changes), and is checked once the bridge has written it.
%
% Example: For `walk(Some(dog))`, `walk(dog)` is proposed before any conversion is sought.

:- module(agenda, [fix/3, least_flawed/2, total_cost/2]).
:- entry(fix(+, +, -)).
:- hook(edit_for/4).

%! edit_for(+Goal, +G, -Flaws, -Outcome) is nondet.
%  An edit that meets the goal, or a further goal(Goal), with the flaws that it adds to the goal's.
%  A change is rename(Selection, Name), exchange(Argument, Other), map_over(Call, Receiver, Method)
%  or replace(Code, Term). The term may be a value(Text) in scope, or a conversion(Key) that the
%  search has found.

%! fix(+G, +Error, -Step) is nondet.
%  The next proposal(Flaws, Value, Edit), where Value is `kept` or `changed`. Before each goal the
%  step is `search`, at which a caller that has a fix can stop.
fix(G, Error, Step) :-
    findall(Cost-goal(Flaws, Goal), ( fix_goal(Error, Goal, Flaws), total_cost(Flaws, Cost) ),
            Goals),
    sorted_by_cost(Goals, Agenda),
    next_step(Agenda, G, Step).

next_step([_-goal(_, _)|_], _, search).
next_step([_-goal(Flaws, Goal)|Agenda], G, Step) :-
    findall(Cost-Item,
            (   edit_for(Goal, G, Added, Outcome), append(Flaws, Added, All),
                total_cost(All, Cost),
                (   Outcome = goal(Further)
                ->  Item = goal(Flaws, Further)
                ;   Item = proposal(All, Outcome)
                )
            ),
            Items),
    % At the same cost, new items come before the old.
    append(Items, Agenda, Unsorted), sorted_by_cost(Unsorted, Next),
    next_step(Next, G, Step).
next_step([Cost-proposal(Flaws, Edit)|_], _, proposal(Flaws, Value, Edit)) :-
    cost(changed_value, Change),
    (   Cost < Change
    ->  Value = kept
    ;   Value = changed
    ).
next_step([_-proposal(_, _)|Agenda], G, Step) :- next_step(Agenda, G, Step).

%! total_cost(+Flaws, -Cost) is det.
%  Besides those of ranking/criteria.pl, a flaw is times(Count, Flaw), or the priced(Cost) of the
%  flaws that the search has counted in a conversion.
total_cost([], 0).
total_cost([Flaw|Flaws], Total) :-
    (   Flaw = priced(Known)
    ->  Cost = Known
    ;   Flaw = times(Count, Single)
    ->  cost(Single, Each), Cost is Count * Each
    ;   cost(Flaw, Cost)
    ),
    total_cost(Flaws, Rest), Total is Cost + Rest.

%! least_flawed(+Choices, -Choice) is nondet.
%  Each of the few cheapest among these pairs Flaws-Name, in their order.
least_flawed(Choices, Choice) :-
    findall(Cost-(Flaws-Name), ( member(Flaws-Name, Choices), total_cost(Flaws, Cost) ), Priced),
    sorted_by_cost(Priced, Ranked),
    limit(proposals_of_a_kind, Most),
    between(1, Most, Place), Index is Place - 1, nth0(Index, Ranked, _-Choice).
