% Finishes the tables that a question needs, and lists them for checking.pl. Nothing rests on this.
%
% Example: The tables of f x : ? are its own, and those of f : ? and of x : S.

:- module(collecting, [finished_table/2, premise/2]).
:- entry(finished_table(+, -)).
:- memo(all, answer(+, -)).

%! finished_table(+Goal, -Table) is nondet.
%  Table is Goal-Answers, and then that of each goal that it needs, unless it has been given before.
finished_table(Goal, Table) :-
    noted(listed(Goal), []),
    note(listed(Goal), yes),
    findall(Answer, answer(Goal, Answer), Answers),
    needs(Goal, Needed),
    (   Table = Goal-Answers
    ;   member(Next, Needed), finished_table(Next, Table)
    ).

answer(goal(G, Judgement, Mode), Outputs) :- tabled(Judgement, Mode, G, Outputs, _).

% The first pass finishes each table that the second looks into, so that only its own premises
% are recorded, and none of theirs.
needs(Goal, Needed) :-
    applied(Goal),
    note(premises, recorded([])),
    applied(Goal),
    noted(premises, recorded(Reversed)),
    note(premises, []),
    reverse(Reversed, Needed).

applied(goal(G, Judgement, Mode)) :- \+ ( tabled(Judgement, Mode, G, _, _), fail ).

%! premise(+Goal, -Answer) is nondet.
%  The rules derive this answer.
premise(Goal, Answer) :-
    (   noted(premises, recorded(Earlier)), \+ member(Goal, Earlier)
    ->  note(premises, recorded([Goal|Earlier]))
    ;   true
    ),
    answer(Goal, Answer).
