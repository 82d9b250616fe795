% Answers to a claim with holes, the premise that a failure lacks, and instances of a conjecture.
%
% Example: For ? : Int, a round with room for one node gives 0, and a later one head nil.

:- logic_variables.
:- hook(conjecture/6).

%! answer(+Context, +F, +Patterns, +Numbers, -Values, -Step) is nondet.
%  Numbers are those of the holes, and Values their fillings.
answer(Context, F, Patterns, Numbers, Values, Step) :-
    posed(Context, F, Patterns, Numbers, Holes, Goal),
    Goal = goal(G, _, Parts, Proof, _),
    solved([Goal], task(fair, Holes, [Proof]), 0, _),
    claim_places(G, F, Parts, Places),
    enumerated(Places, Holes),
    all_sealed(Holes, Values),
    recall(answered(Values), []),
    once(completed(Proof, Step)),
    remember(answered(Values), yes).

posed(Context, F, Patterns, Numbers, Holes, goal(G, F, Parts, _, trail(0, 0))) :-
    lifted_context(Context, G), with_holes(Numbers, Holes, Table), all_lifted(Patterns, Table, Parts).

with_holes([], [], []).
with_holes([Number|Numbers], [Hole|Holes], [Number-Hole|Table]) :- with_holes(Numbers, Holes, Table).

enumerated(Places, Holes) :-
    is_small(Holes),
    (   unknowns(Places, [First|Others])
    ->  shape(First, listed, Inner), append(Inner, Others, Next), enumerated(Next, Holes)
    ;   true
    ).

%! blame(+Context, +F, +Patterns, +Numbers, -Chain) is det.
%  Each link is needs(Rule, Position, Context, Parts): the first goal of that rule which fails.
blame(Context, F, Patterns, Numbers, Chain) :-
    posed(Context, F, Patterns, Numbers, _, Goal), once(blamed(Goal, Chain)).

blamed(goal(G, F, Parts, _, _), Chain) :-
    once(rules_for(F, Parts, Rules, _)),
    findall(Score-(Number-Position), closeness(Rules, G, Parts, Number, Position, Score), Scores),
    (   highest(Scores, _-(Number-Position)),
        attempted(Number, G, Parts, Position, Goal),
        pictured_goal(Goal, Context, Pictures),
        counted(blamed(Number, Context, Pictures), 1)
    ->  Chain = [needs(Number, Position, Context, Pictures)|Deeper],
        (   Goal = goal(_, _, _, Proof, _), Proof \== side
        ->  blamed(Goal, Deeper)
        ;   Deeper = []
        )
    ;   Chain = []
    ).

% The rule that came furthest is most likely the one that was meant.
closeness(Rules, G, Parts, Number, Position, Score) :-
    member(_-rule(Number, _, Need), Rules),
    once(( between(0, 99, Position), attempted(Number, G, Parts, Position, Goal, Upto),
           \+ solved(Upto, task(lenient, [], []), 0, _) )),
    \+ ( Goal = binds(_, Variable, _), Variable \= named(_) ),
    (   Need == shaped
    ->  Score is Position + 100
    ;   Score = Position
    ).

attempted(Number, G, Parts, Position, Goal) :-
    attempted(Number, G, Parts, Position, Goal, Upto),
    append(Earlier, [_], Upto),
    once(solved(Earlier, task(lenient, [], []), 0, _)).

attempted(Number, G, Parts, Position, Goal, Upto) :-
    applies(Number, G, Parts, trail(0, 0), trail(0, 0), Goals, _), upto(Position, Goals, Goal, Upto).

upto(Position, [First|Goals], Goal, [First|Upto]) :-
    (   Position == 0
    ->  Goal = First, Upto = []
    ;   Earlier is Position - 1, upto(Earlier, Goals, Goal, Upto)
    ).

highest([Score-Item|Scores], Best) :-
    (   highest(Scores, Higher-Other), Higher > Score
    ->  Best = Higher-Other
    ;   Best = Score-Item
    ).

pictured_goal(Goal, Context, Pictures) :-
    (   ( Goal = goal(G, _, Parts, _, _) ; Goal = binds(G, X, Entry), Parts = [X, Entry] )
    ->  pictured(G, Context), all_pictured(Parts, Pictures)
    ;   Goal = test(_, Parts)
    ->  Context = '?', all_pictured(Parts, Pictures)
    ;   Context = '?', Pictures = []
    ).

pictured(Term, Picture) :-
    sealed(Term, Value),
    (   nonvar(Value)
    ->  Picture = Value
    ;   nonvar(Term), Term = l(_, F, Parts)
    ->  all_pictured(Parts, Pictures), node_of(F, Pictures, Picture)
    ;   Picture = '?'
    ).

all_pictured([], []).
all_pictured([Term|Terms], [Picture|Pictures]) :-
    pictured(Term, Picture), all_pictured(Terms, Pictures).

%! instance(+Number, +Manner, +Fixed, -Guesses, -Values, -Conclusion, -Steps) is nondet.
%  Derives the premises of a conjecture together. Fixed lists Position-Value for some variables.
instance(Number, Manner, Fixed, Guesses, Values, claim(Context, F, Claimed), Steps) :-
    conjecture(Number, Roots, Variables, Goals, Proofs, Conclusion),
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
    upto(Position, Variables, Variable, _),
    (   Value == empty
    ->  lifted_context(empty, Variable)
    ;   lifted(Value, _, Variable)
    ),
    fixed(Fixed, Variables).

contexts([], _, Guesses, Guesses).
contexts([G|Roots], Task, Before, Guesses) :-
    (   nonvar(G)
    ->  Spent = Before
    ;   longer(c(empty, _, 0, _), Task, G, Before, Spent)
    ),
    contexts(Roots, Task, Spent, Guesses).

longer(Shorter, Task, G, Before, Guesses) :-
    (   Task = task(random(_), _, _)
    ->  random_below(5, Number), Choices = [Number]
    ;   Choices = [0, 4]
    ),
    member(Choice, Choices),
    (   Choice < 2
    ->  G = Shorter, Guesses = Before
    ;   guessed(Task, Before, Spent, _), extended(Shorter, _, _, Extended),
        longer(Extended, Task, G, Spent, Guesses)
    ).

invented(Places, Task, Before, Guesses) :-
    (   unknowns(Places, [First|Others])
    ->  invention(First, Task, Before, Spent, Inner),
        append(Inner, Others, Next), invented(Next, Task, Spent, Guesses)
    ;   Guesses = Before
    ).

% By size, the number 0 is free. Else the variants of small terms would come before larger ones.
invention(Place, Task, Before, Guesses, Inner) :-
    (   Task = task(fair, _, _), Place = place(Term, Sort, _, _), primitive(Sort, number)
    ->  (   Term = 0, Guesses = Before, Inner = []
        ;   Dearer is Before + 1, guessed(Task, Dearer, Guesses, Order),
            shape(Place, Order, Inner), Term \== 0
        )
    ;   guessed(Task, Before, Guesses, Order), shape(Place, Order, Inner)
    ).
