% Which of two eligible givens is preferred: points 2, 7 and 8 of the reference's "Changes in
% Implicit Resolution", over the relative weights of section 6.26.3 of the specification.
%
% Example: `ints: Show[List[Int]]` is preferred to `list[A]: Show[List[A]]`, by its specificity.

:- module(priority, [preferred/5, preferred_to_all/3]).
:- judgement(compared(+, +, +, +, -)).
:- memo(function, compared(+, +, +, +, -)).

%! preferred(+G, +Kind, +Given, +Rival, -Why) is semidet.
%  The first wins for this reason. Kind is `givens`, or `general` for the priorities of Scala 3.7.
preferred(G, Kind, Given, Rival, Why) :- compared(G, Kind, Given, Rival, won(Why)).

%! preferred_to_all(+G, +Results, -Best) is nondet.
%  Of pairs Given-Result, one whose given is preferred to each other one.
preferred_to_all(G, Results, Given-Result) :-
    member(Given-Result, Results),
    \+ ( member(Rival-_, Results), Rival \== Given, \+ preferred(G, givens, Given, Rival, _) ).

% Point 2.
'Nested' @ compared(_, _, eligible{level: Level}, eligible{level: Other}, won(nesting)) :-
    Level > Other, !.
'Outer' @ compared(_, _, eligible{level: Level}, eligible{level: Other}, not_won) :-
    Level < Other, !.

% Section 6.26.3 and point 8. The priorities of 3.7 hold only between two `given` definitions.
'Relative-Weight' @ compared(G, Kind, eligible{alternative: Given}, eligible{alternative: Rival},
                             Outcome) :-
    Given = alternative{owner: Owner, flags: Flags},
    Rival = alternative{owner: RivalOwner, flags: RivalFlags},
    (   member(given, Flags), member(given, RivalFlags)
    ->  Rules = Kind
    ;   Rules = givens
    ),
    preference(G, Rules, Given, Rival, Winner), Winner \== neither, !,
    (   Winner == second
    ->  Outcome = not_won
    ;   is_derived(Owner, RivalOwner)
    ->  Outcome = won(inheritance)
    ;   Outcome = won(specificity)
    ).

% A type that converts to another is as specific as that, and the numbers convert by themselves.
'Narrower-Number' @ compared(_, _, Given, Rival, won(specificity)) :-
    Given = eligible{alternative: alternative{shape: shape(_, Lists, S)}}, \+ first_list(Lists, _),
    Rival = eligible{alternative: alternative{shape: shape(_, _, T)}}, is_narrower_number(S, T), !.

% Point 7.
'No-Context-Parameters' @ compared(_, _, Given, Rival, won(no_conditions)) :-
    \+ as_plain_method(Given, _), as_plain_method(Rival, _), !.
'Context-Parameters' @ compared(G, _, Given, Rival, won(conditions)) :-
    as_plain_method(Given, Method), as_plain_method(Rival, Other),
    Method = alternative{shape: shape(_, [args(_, Formals)|_], _)},
    Other = alternative{shape: shape(_, [args(_, OtherFormals)|_], _)},
    zipped(Formals, OtherFormals, _),
    preference(G, methods, Method, Other, first), !.

'Tie' @ compared(_, _, _, _, not_won).

% The method that has its context parameters as plain ones. It fails if there are none.
as_plain_method(eligible{alternative: alternative(_, shape(Parameters, Lists, _), Owner, _, _)},
                alternative(none, shape(Parameters, [First|Others], any), Owner, [], [])) :-
    findall(args(plain, Formals), ( member(args(Passing, Formals), Lists), Passing \== plain ),
            [First|Others]).
