% Checks finished tables: goals, each with all of its answers. If one application of the rules to a
% listed goal needs only listed goals and gives only listed answers, then nothing else is derivable,
% by induction on a derivation.
%
% A goal is goal(G, Judgement, Mode), and an answer lists the parts that the mode leaves out. Here
% tabled/5 applies the rules once: it has its premises from premise/2.
%
% Example: Where no rule concludes top <: bot, one table with that goal and no answer has no fault.

:- module(checking, [fault/2, premise/2]).
:- entry(fault(+, -)).

%! fault(+Tables, -Fault) is nondet.
%  Tables lists Goal-Answers, the question first and each goal after one that needs it. Nothing is
%  proved if there is a fault, or a doubt. A surplus would do no harm, but shows an alteration.
fault(Tables, Fault) :-
    Tables = [Question-_|_],
    note(needed(Question), yes),
    \+ ( member(Goal-Answers, Tables), note(listed(Goal), answers(Answers)), fail ),
    member(Table, Tables),
    table_fault(Table, Fault).

table_fault(Goal-Listed, Fault) :-
    (   noted(needed(Goal), yes)
    ->  Goal = goal(G, Judgement, Mode),
        findall(Outputs, tabled(Judgement, Mode, G, Outputs, _), Derived),
        (   noted(unlisted, found(Needed)), Fault = missing_goal(Needed)
        ;   member(Answer, Derived), \+ member(Answer, Listed), Fault = missing_answer(Goal)
        ;   member(Answer, Listed), \+ member(Answer, Derived), Fault = surplus_answer(Goal)
        )
    ;   Fault = surplus_goal(Goal)
    ).

%! premise(+Goal, -Answer) is nondet.
%  The tables list this answer.
premise(Goal, Answer) :-
    (   noted(listed(Goal), answers(Answers))
    ->  note(needed(Goal), yes), member(Answer, Answers)
    ;   note(unlisted, found(Goal)), fail
    ).
