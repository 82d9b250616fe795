% Why a claim fails: for each rule that matches it, the first of its goals that does not hold.
%
% Example: For f f : Nat under f: Nat -> Nat, App needs f : Nat, for which Var needs another entry.

:- module(blame, [blame/5]).
:- logic_variables.

%! blame(+Context, +F, +Patterns, +Numbers, -Chain) is det.
%  Each link is link(Need, Others), for the rule that is followed and the others that matched. A
%  need is needs(Rule, Position, Context, Parts), and the next link is about that goal.
blame(Context, F, Patterns, Numbers, Chain) :-
    posed(Context, F, Patterns, Numbers, _, Goal), once(blamed(Goal, Chain)).

blamed(Goal, Chain) :-
    findall(Score-Need, failure(Goal, Score, Need), Failures),
    (   highest(Failures, _-Followed),
        Followed = needs(Number, Position, Context, MarkedParts),
        counted(blamed(Number, Context, MarkedParts), 1),
        attempted(Number, Goal, Position, Inner)
    ->  findall(Other, ( member(_-Other, Failures), Other \== Followed ), Others),
        Chain = [link(Followed, Others)|Deeper],
        (   Inner = goal{name: F}, ( form(judgement, F, _) ; recall(goes_through_lists(F), yes) )
        ->  blamed(Inner, Deeper)
        ;   Deeper = []
        )
    ;   Chain = []
    ).

failure(Goal, Score, needs(Number, Position, Context, MarkedParts)) :-
    Goal = goal{name: F, parts: Parts},
    once(rules_for(F, Parts, Rules, _)),
    member(_-rule(Number, _, Need), Rules),
    \+ looks_up_no_variable(Number, Goal),
    once(first_failing(Number, Goal, 0, Position)),
    once(attempted(Number, Goal, Position, Failing)),
    \+ ( Failing = binds(_, Variable, _), Variable \= named(_) ),
    Failing \= variable(_),
    marked_goal(Failing, Context, MarkedParts),
    closeness(Number, Need, Failing, Position, Score).

% A rule for variables does not match another node, whichever of its goals fails first.
looks_up_no_variable(Number, goal(G, F, Parts, _, _, Supply)) :-
    applied(Number, goal(G, F, Parts, _, trail(0, 0, []), Supply), 0, 0, Goals),
    member(binds(_, Variable, _), Goals), Variable \= named(_).

% The rule that was asked about comes first. Else the one that was meant most likely takes the goal
% apart, fails for a premise rather than for a side condition, and came furthest.
closeness(Number, Need, Failing, Position, [IsAsked, IsShaped, IsPremise, Position]) :-
    truth(Number, asked, IsAsked), truth(Need, shaped, IsShaped), truth(Failing, premise, IsPremise).

truth(Value, Test, Truth) :-
    (   passes(Test, Value)
    ->  Truth = 1
    ;   Truth = 0
    ).

passes(asked, Number) :- recall(asked(Number), yes).
passes(shaped, shaped).
passes(premise, goal{name: F}) :- form(judgement, F, _).

first_failing(Number, Goal, From, Position) :-
    \+ \+ goals_upto(Number, Goal, From, _, _),
    (   \+ ( goals_upto(Number, Goal, From, _, Upto), holds(Upto) )
    ->  Position = From
    ;   Next is From + 1, first_failing(Number, Goal, Next, Position)
    ).

% The goal as it is after the first solution of those before it.
attempted(Number, Goal, Position, Failing) :-
    goals_upto(Number, Goal, Position, Failing, Upto), append(Earlier, [_], Upto), once(holds(Earlier)).

% Where depth abstraction has refuted the claim, a search would fail on its limits as well.
holds(Goals) :-
    (   recall(abstraction, [])
    ->  solved(Goals, task(lenient, [], []), 0, _)
    ;   may_hold(Goals)
    ).

goals_upto(Number, goal(G, F, Parts, _, _, Supply), Position, Last, Upto) :-
    applied(Number, goal(G, F, Parts, _, trail(0, 0, []), Supply), 0, 0, Goals),
    upto(Position, Goals, Last, Upto).

upto(Position, [First|Goals], Goal, [First|Upto]) :-
    (   Position == 0
    ->  Goal = First, Upto = []
    ;   Earlier is Position - 1, upto(Earlier, Goals, Goal, Upto)
    ).

highest([Score-Item|Scores], Best) :-
    (   highest(Scores, Higher-Other), is_above(Higher, Score)
    ->  Best = Higher-Other
    ;   Best = Score-Item
    ).

is_above([A|As], [B|Bs]) :- ( A > B ; A == B, is_above(As, Bs) ).

marked_goal(Goal, Context, MarkedParts) :-
    once(shown(Goal, G, Parts)), all_with_unknowns_marked([G|Parts], [Context|MarkedParts]).

shown(goal{context: G, parts: Parts}, G, Parts).
shown(binds(G, Variable, Entry), G, [G, Variable, Entry]).
shown(extend(G, Entry, Variable, Extended, _), empty, [G, Entry, Variable, Extended]).
shown(fresh(Variable, Node, _), empty, [Variable, Node]).
shown(open(Body, _, Node, Opened, _), empty, [Body, Node, Opened]).
shown(test(_, Parts), empty, Parts).
