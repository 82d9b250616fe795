% Derives a goal by a plan. That is how a derivation is grown, mutated and shrunk.
%
% A plan is plan(Fixed, How), where Fixed lists Position-Value for the context, at 0, and the parts.
%
%   kept(Step)            a derivation that is at hand
%   drawn(Wanted)         one that is drawn at random
%   built(Wanted)         likewise, but mostly that of a value
%   by(Number, Plans)     that rule, with Position-Plan for its premises
%   chain(Stages, Links)  a chain of small derivations, each of which may use the earlier ones
%
% A link lists Number-Position for the rules from a goal down to the one that goes on with the chain.
% A stage is stage(Name, Outlines), and what it binds follows the outline, if it has one. The note
% stage(Name) has the weight of each Aim-Sizes for an attempt at it.
%
% Example: With the rule of `let` as its link, a chain is let x = ref 0 in let y = !x in succ y.

:- module(plans, [
    followed/2, all_followed/2, all_replayed/3, fixed/2, unproved/2, descended/4, split_at/4
]).
:- logic_variables.
:- mode(extent(+, -, -, -)).

%! followed(+Plan, ?Goal) is nondet.
%  Afterwards the goal has no unknown, and the kernel has accepted its proof.
followed(plan(Fixed, How), Posed) :-
    Posed = goal{context: G, parts: Parts, proof: Proof},
    fixed(Fixed, [G|Parts]),
    Goal = goal{proof: _ | Posed},
    carried_out(How, Goal, Steps),
    Proof = ready(Steps).

%! fixed(+Fixed, ?Terms) is semidet.
%  Fixed lists Position-Value for some of the terms. A value may have holes.
fixed([], _).
fixed([Position-Value|Fixed], Terms) :-
    nth0(Position, Terms, Term), lifted(Value, _, Given), same(Term, Given), fixed(Fixed, Terms).

%! unproved(?Goals, -Others) is det.
%  Those that have no proof yet.
unproved([], []).
unproved([Goal|Goals], Others) :-
    (   Goal = goal{proof: Proof}, nonvar(Proof)
    ->  Others = Rest
    ;   Others = [Goal|Rest]
    ),
    unproved(Goals, Rest).

carried_out(kept(Step), _, [Step]) :- sound(Step).
carried_out(drawn(Wanted), Goal, Steps) :- again, once(derived(Goal, Wanted, Steps)).
carried_out(built(Wanted), Goal, Steps) :-
    Goal = goal{proof: Proof}, again, attempt(building, Wanted, Effort),
    once(( drawn([Goal], [Proof], [], [], Effort, _), completed(Proof, Steps) )).
carried_out(by(Number, Plans), Goal, Steps) :-
    applied(Number, Goal, 0, 0, Goals), all_followed(Plans, Goals), unproved(Goals, Others),
    finished(Others, Goal, Steps).
carried_out(chain(Stages, Links), Goal, Steps) :- chained(Stages, Links, Goal, Goal, Steps).

chained(Stages, Links, First, Goal, Steps) :-
    (   Stages = [stage(Stage, Outlines)|Later], aim_of(Stage, Aim, Wanted), purpose(Aim, Goal, Purpose, Used),
        once(by_weight(Links, Link)),
        linked(Link, Outlines, Purpose-Wanted, Goal, Next, Waiting)
    ->  noted_use(Used), Rest = goal{proof: _ | Next}, chained(Later, Links, First, Rest, Inner),
        Next = goal{proof: ready(Inner)}, finished(Waiting, Goal, Steps)
    ;   findall(X, ( First = goal{context: Outer}, Goal = goal{context: G},
                     bound_in(G, X, _), \+ bound_in(Outer, X, _) ), Locals),
        again,
        (   is_plain, recall(escapes, seen), limit(ending_without_them, Percent), now_and_then(Percent)
        ->  ended_without_them(First, Goal, Steps)
        ;   ended(First, Locals, Goal, Steps)
        )
    ).

% The type that a chain passes on must not mention its variables. Once one has, as a dependent type may,
% the batch asks for their absence, and invents what is unknown in the context of the first goal.
ended(goal{context: Outer, parts: Whole}, Locals, Goal, Steps) :-
    Goal = goal{name: F, parts: Parts, proof: Proof},
    shared(Parts, Whole, Passed),
    (   recall(escapes, seen)
    ->  all_absent(Locals, Passed, Absences), attempt(any, 0, Effort),
        once(( drawn([Goal|Absences], [by(link, Outer, F, Parts, [Proof])], [], [], Effort, _),
               completed(Proof, Steps) ))
    ;   once(derived(Goal, 0, Steps)),
        \+ ( are_ground([Passed], [Value]), member(X, Locals), \+ is_fresh_for(X, Value),
             remember(escapes, seen) )
    ).

% What can be derived without the variables of the chain has a type that can leave it. One such claim
% serves the whole batch.
ended_without_them(goal{context: Outer}, Goal, Steps) :-
    Goal = goal{name: F, parts: Parts},
    (   recall(ending(F), claim(Values)), are_these(Parts, Values)
    ->  true
    ;   Outside = goal{context: Outer, proof: Proof | Goal}, attempt(building, 1, Effort),
        once(( drawn([Outside], [Proof], [], [], Effort, _), completed(Proof, _) ))
    ),
    once(derived(Goal, 0, Steps)),
    are_ground(Parts, Derived), remember(ending(F), claim(Derived)).

shared([], _, []).
shared([Part|Parts], Whole, Shared) :-
    (   var(Part), member(Other, Whole), Other == Part
    ->  Shared = l(_, '[|]', [Part, Rest])
    ;   Shared = Rest
    ),
    shared(Parts, Whole, Rest).

all_absent([], _, []).
all_absent([X|Locals], Node, [fresh(X, Node, any-0)|Goals]) :- all_absent(Locals, Node, Goals).

aim_of(Stage, Aim, Wanted) :-
    attempt(any, 0, _), recall(stage(Stage), Weighted), findall(Any, by_weight(Weighted, Any), Aims),
    member(Aim-Sizes, Aims), once(by_weight(Sizes, Wanted)).

% What was computed last is used next, unless that only repeats a type. Else a variable is the likelier
% the larger its type is, and the less often the same rule has had to be used on it again.
purpose(any, _, any, none).
purpose(building, _, building, none).
purpose(consuming, _, consuming, none).
purpose(newest, Goal, using(X), X-Entry) :-
    declarations(Goal, [X-Entry|Older]), Older \= [_-Entry|_], to_be_used(X-Entry).
purpose(older, Goal, using(X), X-Entry) :-
    declarations(Goal, Declarations),
    findall(Weight-Any, ( member(Any, Declarations), promise(Any, Weight) ), Choices),
    once(by_weight(Choices, X-Entry)),
    to_be_used(X-Entry).

promise(X-Entry, Weight) :-
    extent(Entry, _, _, Size), uses(X-Entry, _, Repeats), limit(repeated_use, Rarer),
    Weight is Size * Size * Rarer // (1 + Rarer * Repeats).

uses(Declaration, Last, Repeats) :-
    (   recall(uses(Declaration), uses(Rule, Count))
    ->  Last = Rule, Repeats = Count
    ;   Last = none, Repeats = 0
    ).

to_be_used(Declaration) :- uses(Declaration, Last, _), remember(last_use, Last).

noted_use(Declaration) :-
    uses(Declaration, Last, Before),
    recall(use, Rule),
    (   Rule == Last
    ->  Repeats is Before + 1
    ;   Repeats = 0
    ),
    remember(uses(Declaration), uses(Rule, Repeats)).

% The newest comes first. An Ott file's context is a part of the claim, and lists pairs.
declarations(goal{context: G, name: F, parts: Parts}, Declarations) :-
    own_parts(F, Parts, _, Contexts),
    findall(X-Value, ( ( bound_in(G, X, Entry) ; member(List, Contexts), listed_in(List, X, Entry) ),
                       are_ground([X, Entry], [_, Value]) ),
            Declarations).

listed_in(List, Key, Entry) :-
    nonvar(List), List = l(_, '[|]', [Pair, Rest]),
    ( nonvar(Pair), Pair = l(_, '-', [Key, Entry]) ; listed_in(Rest, Key, Entry) ).

again :- limit(attempts_at_a_part, Most), between(1, Most, _).

%! all_followed(+Plans, ?Goals) is nondet.
%  Plans lists Position-Plan for some of the goals.
all_followed([], _).
all_followed([Position-Plan|Plans], Goals) :-
    nth0(Position, Goals, Goal), followed(Plan, Goal), all_followed(Plans, Goals).

%! all_replayed(+Outlines, ?Goals, -Inner) is nondet.
%  Outlines lists Position-outline(Number, Outlines): a rule for that goal, and so on for its premises.
%  Inner are all the goals of those rules. Nothing else is chosen yet.
all_replayed([], _, []).
all_replayed([Position-outline(Number, Above)|Outlines], Goals, Inner) :-
    nth0(Position, Goals, Goal),
    applied(Number, Goal, 0, 0, Premises),
    all_replayed(Above, Premises, Higher),
    all_replayed(Outlines, Goals, Others),
    variable_parts(Number, Premises, Variables),
    append(Higher, Others, Last), append(Premises, Last, Later), append(Variables, Later, Inner).

finished(Pool, goal{proof: Proof}, Steps) :-
    attempt(any, 0, Effort),
    once(( drawn(Pool, [Proof], [], [], Effort, _), completed(Proof, Steps) )).

% Everything is derived but Next, whose context then has no unknown.
linked(Link, Outlines, Purpose-Wanted, Goal, Next, Waiting) :-
    descended(Link, Goal, Next, Beside),
    attempt(Purpose, Wanted, Usual),
    routed(Outlines, Beside, Pool, Usual, Effort),
    Next = goal{context: G, name: F, parts: Parts},
    proofs_of(Beside, Proofs),
    own_parts(F, Parts, Proper, _),
    drawn(Pool, [by(link, G, F, Parts, Proofs)], Proper, Waiting, Effort, _),
    not_to_be_varied,
    nonvar(G),
    \+ member(goal{name: _}, Waiting),
    \+ \+ all_completed(Proofs, _).

routed([], Goals, Goals, Effort, Effort).
routed([Outline], Goals, Pool, Before, After) :-
    first_premise(Goals, First), all_replayed([Outline], [First], Inner),
    append(Inner, Goals, Every), unproved(Every, Pool),
    recall(plain, forms(_, _, Counts)), once(by_weight(Counts, Forms)), After = effort{forms: Forms | Before}.

% If the kernel refuses a plain link, another is sooner drawn than a variant of it that will do.
not_to_be_varied :-
    (   is_plain
    ->  ( true ; remember(attempt, given_up), fail )
    ;   true
    ).

%! descended(+Link, ?Goal, -Next, -Beside) is nondet.
%  The rules of the link lead from the goal to Next, and need the goals Beside as well.
descended([], Goal, Goal, []).
descended([Number-Position|Link], Goal, Next, Beside) :-
    applied(Number, Goal, 0, 0, Goals),
    split_at(Position, Goals, Before, [Premise|After]),
    descended(Link, Premise, Next, Inner),
    variable_parts(Number, Goals, Variables),
    append(Before, After, Rest), append(Variables, Rest, Others), append(Inner, Others, Beside).

%! split_at(+Position, ?Goals, -Before, -After) is semidet.
%  Before has the first Position goals.
split_at(Position, Goals, Before, After) :-
    (   Position == 0
    ->  Before = [], After = Goals
    ;   Earlier is Position - 1, Goals = [Goal|Later], Before = [Goal|Others],
        split_at(Earlier, Later, Others, After)
    ).

proofs_of([], []).
proofs_of([Goal|Goals], Proofs) :-
    (   Goal = goal{proof: Proof}
    ->  Proofs = [Proof|Others]
    ;   Proofs = Others
    ),
    proofs_of(Goals, Others).
