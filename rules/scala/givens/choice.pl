% Tries the eligible givens, the most preferred first, and takes the best that succeeds (section 7.2
% of the specification). search.pl says what an outcome is.
%
% Example: If `ints` is preferred to `list` and succeeds, `list` is not tried.

:- module(choice, [chosen_among/4, chosen_at_level/5]).
:- judgement(choice(+, +, +, -, -)).

%! chosen_among(+Search, +Candidates, +Constraints, -Outcome) is det.
%  The outcome of the candidate that succeeds and is preferred to all others that do.
chosen_among(Search, Candidates, Constraints, Outcome) :-
    chosen_at_level(Search, Candidates, Constraints, _, Outcome).

%! chosen_at_level(+Search, +Candidates, +Constraints, -Level, -Outcome) is det.
%  The outcome among the candidates, and the nesting level of those that decided it, or else 0.
chosen_at_level(Search, Candidates, Constraints, Level, Outcome) :-
    eligible_among(Search, Candidates, Constraints, Eligible),
    in_turn(Eligible, Search, Constraints, Results),
    findall(Given-Result, ( member(Given-Result, Results), is_final(Result) ), Standing),
    once(choice(Search, attempts(Eligible, Results, Standing), Constraints, Level, Outcome)).

% 7.2: of several eligible arguments, the most specific one is chosen.
'Most-Specific' @ choice(Search, attempts(Eligible, Results, Standing), Constraints, Level,
                         found(Tree, T, After, tried(Goal, [Winner|Rows]))) :-
    Search = search{env: env{context: G}, task: Task}, subject_of(Task, Goal),
    preferred_to_all(G, Standing, Best-found(Tree, T, After, Traces)),
    findall(Row,
            (   member(Rival, Eligible), Rival \== Best,
                status_beside(Search, Constraints, Best, Rival-Results, Status),
                row(Rival, Status, Row)
            ),
            Rows),
    row(Best, won(Traces), Winner), Best = eligible{level: Level}.

% Point 4 of the reference's "Changes in Implicit Resolution": an ambiguity is passed on.
'Ambiguous' @ choice(search{task: Task}, attempts(_, _, Standing), _, Level, Outcome) :-
    Standing = [eligible{level: Level}-_|_],
    subject_of(Task, Goal), rows(Standing, Rows), Outcome = failed(ambiguous, tried(Goal, Rows)).

% Point 5: a candidate that diverges fails, and is reported only if no other succeeds.
'Diverging' @ choice(search{task: Task}, attempts(_, Results, _), _, 0, Outcome) :-
    member(_-failed(diverging, _), Results),
    subject_of(Task, Goal), rows(Results, Rows), Outcome = failed(diverging, tried(Goal, Rows)).

'Missing' @ choice(search{task: Task}, attempts(_, Results, _), _, 0, Outcome) :-
    subject_of(Task, Goal), rows(Results, Rows), Outcome = failed(missing, tried(Goal, Rows)).

subject_of(value(Goal), Goal).
subject_of(view(_, T, _), T).

row(eligible{alternative: alternative{callee: Callee}}, Status, Callee-Status).

rows(Results, Rows) :-
    findall(Row,
            (   member(Given-Result, Results),
                ( Result = failed(_, Status) ; Result = found(_, _, _, _), Status = tied ),
                row(Given, Status, Row)
            ),
            Rows).

% Why a rival lost. One that was not tried is told only where a user may ask.
status_beside(Search, Constraints, Best, Rival-Results, Status) :-
    Search = search{env: env{context: G, mode: Mode}},
    (   member(Rival-failed(_, Failure), Results)
    ->  Status = Failure
    ;   Mode == strict, preferred(G, givens, Best, Rival, Why),
        Best = eligible{alternative: alternative{callee: Winner}},
        (   Status = lost(Why, Winner)
        ;   quietly(( preferred(G, general, Rival, Best, _),
                      attempted(Search, Rival, Constraints, found(_, _, _, _)) )),
            Status = preferred_later
        )
    ).

% Only one that none of those left beats is tried, and one that stands spares those that it beats.
in_turn([], _, _, []).
in_turn([First|Others], Search, Constraints, [Next-Result|Results]) :-
    Search = search{env: env{context: G}},
    strongest(Others, G, First, Next),
    attempted(Search, Next, Constraints, Result),
    findall(Given,
            (   member(Given, [First|Others]), Given \== Next,
                \+ ( is_final(Result), preferred(G, givens, Next, Given, _) )
            ),
            Left),
    in_turn(Left, Search, Constraints, Results).

strongest([], _, Best, Best).
strongest([Given|Others], G, Leader, Best) :-
    (   preferred(G, givens, Given, Leader, _)
    ->  strongest(Others, G, Given, Best)
    ;   strongest(Others, G, Leader, Best)
    ).
