% Instances of a conjecture: its premises are derived together, and the rest is invented.
%
% Example: For preservation, the rule of a reduction is chosen, and typing fills in the term.

:- module(instances, [instance/7]).
:- logic_variables.
:- hook(conjecture/7).

%! conjecture(+Number, -Roots, -Variables, +Supply, -Goals, -Proofs, -Conclusion) is det.
%  A fresh copy of a conjecture: the contexts that it starts from, its variables, its premises as
%  goals, and its conclusion. The bridge writes the clauses.

%! instance(+Number, +Manner, +Fixed, -Guesses, -Values, -Conclusion, -Steps) is nondet.
%  Steps derive the premises. Fixed lists Position-Value for some of the variables.
instance(Number, Manner, Fixed, Guesses, Values, claim(Context, F, Claimed), Steps) :-
    findall(Value, member(_-Value, Fixed), Given),
    newest_in(Given, Supply),
    conjecture(Number, Roots, Variables, Supply, Goals, Proofs, Conclusion),
    Conclusion = by(_, G, F, Parts, []),
    Task = task(Manner, [], [Conclusion|Proofs]),
    fixed(Fixed, Variables),
    contexts(Roots, Task, 0, Begun),
    solved(Goals, Task, Begun, Spent),
    places_in([Conclusion], Places),
    invented(Places, Task, Spent, Guesses),
    once(all_completed([Conclusion|Proofs], [_|Steps])),
    all_sealed([G|Parts], [Context|Claimed]),
    all_pictured(Variables, Values).

fixed([], _).
fixed([Position-Value|Fixed], Variables) :-
    nth0(Position, Variables, Variable), lifted(Value, _, Variable), fixed(Fixed, Variables).

contexts([], _) --> [].
contexts([G|Roots], Task) -->
    (   { nonvar(G) }
    ->  []
    ;   longer(empty, Task, G)
    ),
    contexts(Roots, Task).

% At random, a context goes on three times in five.
longer(Shorter, Task, G, Before, Guesses) :-
    (   Task = task{manner: random(_)}
    ->  random_below(5, Number), Choices = [Number]
    ;   Choices = [0, 4]
    ),
    member(Choice, Choices),
    (   Choice < 2
    ->  G = Shorter, Guesses = Before
    ;   guessed(Task, Before, Spent, _), binding(extend(Shorter, _, _, Extended, fresh-0), fair, []),
        longer(Extended, Task, G, Spent, Guesses)
    ).

invented(Places, Task) -->
    (   { unknowns(Places, [First|Others]) }
    ->  invention(First, Task, Inner), { append(Inner, Others, Next) }, invented(Next, Task)
    ;   []
    ).

% By size, the number 0 is free. Else the variants of small terms would come before larger ones.
invention(Place, Task, Inner, Before, Guesses) :-
    (   Task = task{manner: fair}, Place = place(Term, Sort, _, _), primitive(Sort, number)
    ->  (   Term = 0, Guesses = Before, Inner = []
        ;   Dearer is Before + 1, guessed(Task, Dearer, Guesses, Order),
            shape(Place, Order, Inner), Term \== 0
        )
    ;   guessed(Task, Before, Guesses, Order), shape(Place, Order, Inner)
    ).
