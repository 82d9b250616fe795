% The focused search: it looks only for derivations without detours. So it finds the everyday ones
% at once, also by rules that guess, but it may miss others, and never gives a no.
%
% The bridge reads a role off each rule: role(Kind, Number, Position), where Position is that of the
% premise which the role is about. focus/5 tells the subject of a goal from its classifier.
%
% Where the subject is known, the rule for its form comes first, and then the instantiations and one
% subsumption that lead to the goal. Where it is not, introductions run backward from the goal, and
% eliminations forward from each variable. The stalls of a goal then count its height.
%
% Example: For id 0 under id: forall a. a -> a, it takes App, then Var, then Inst with an unknown.

:- module(focusing, [has_focus/2, has_stalls/2, focused_rules/2, focused_rank/2, focused_step/2]).
:- logic_variables.
:- hook(focus/5, roles/4).

%! focus(+F, +Parts, -Subject, -Classifier, -Blanks) is semidet.
%  Classifier lists the parts beside the subject. Blanks is Parts with a new variable for each.

%! roles(+F, +Parts, -Contexts, -Roles) is semidet.
%  The role of each rule of the judgement. Its Contexts are `growing`, or may be `split`.

%! has_focus(+F, +Parts) is semidet.
%  The judgement has a subject and a classifier.
has_focus(F, Parts) :- once(roles(F, Parts, _, _)).

%! has_stalls(+F, +Parts) is semidet.
%  Some rule of the judgement leaves its subject as it is.
has_stalls(F, Parts) :-
    once(( roles(F, Parts, _, Roles), member(role(Kind, _, _), Roles), \+ is_directed(Kind) )).

is_directed(head).
is_directed(introduction).
is_directed(elimination).
is_directed(case_analysis).
is_directed(cut).

role(goal{name: F, parts: Parts}, Kind, Number, Position) :-
    once(roles(F, Parts, _, Roles)), member(role(Kind, Number, Position), Roles).

subject(goal{name: F, parts: Parts}, Subject, Classifier) :-
    once(focus(F, Parts, Subject, Classifier, _)).

% A goal about the same subject, whose classifier is still open.
reopened(goal(G, F, Parts, _, Trail, Supply), goal(G, F, Blanks, _, Trail, Supply)) :-
    once(focus(F, Parts, _, _, Blanks)).

is_the_same(goal(G, _, Parts, Proof, _, _), goal(Context, _, Others, Proof, _, _)) :-
    all_same([G|Parts], [Context|Others]).

has_a_form(Classifier) :- \+ \+ ( member(Part, Classifier), nonvar(Part) ).

% An instance of the rule, with its principal premise apart from its other goals.
instance(Number, Position, Goal, Premise, Others) :-
    Goal = goal{trail: trail{stalls: Stalls}},
    Higher is Stalls + 1,
    applied(Number, Goal, Higher, Higher, Goals),
    taken_out(Position, Goals, Premise, Others).

taken_out(Position, [First|Goals], Goal, Others) :-
    (   Position == 0
    ->  Goal = First, Others = Goals
    ;   Earlier is Position - 1, Others = [First|Rest], taken_out(Earlier, Goals, Goal, Rest)
    ).

%! focused_rules(?Goal, -Goals) is nondet.
%  The goal holds if these do.
focused_rules(Posed, Goals) :-
    without_a_loop(Posed, Goal),
    subject(Goal, Subject, Classifier),
    (   var(Subject)
    ->  synthesised(Goal, Classifier, Goals)
    ;   has_a_form(Classifier)
    ->  ( checked_as_general(Goal, Goals) ; by_its_form(Goal, Goals) )
    ;   generality(Goal, Subject, Count), Count > 0, generalised(Goal, Count, Goals)
    ;   by_its_form(Goal, Goals)
    ).

% A goal that is one of its own ancestors is a detour.
without_a_loop(Posed, Goal) :-
    Posed = goal{context: G, name: F, parts: Parts, trail: trail(Stalls, Depth, Above)},
    identities([G|Parts], Key),
    \+ ( member(Ancestor, Above), Ancestor == F-Key ),
    Goal = goal{trail: trail(Stalls, Depth, [F-Key|Above]) | Posed}.

identities([], []).
identities([Term|Terms], [Identity|Identities]) :-
    (   are_ground([Term], [Value])
    ->  Identity = Value
    ;   Identity = Term
    ),
    identities(Terms, Identities).

%! focused_rank(+Step, -Rank) is det.
%  A step that goes on from a premise waits for that premise to have a classifier.
focused_rank(Step, Rank) :-
    (   Step = coerced(Fact, _), subject(Fact, _, Classifier), \+ has_a_form(Classifier)
    ->  Rank = nothing_is_known
    ;   Rank = decided
    ).

%! focused_step(+Step, -Goals) is nondet.
%  The steps that the focused search puts into the pool, to be taken after a premise is derived.
focused_step(coerced(Fact, Goal), Goals) :- coerced(Fact, Goal, Goals).
focused_step(reached(Fact, Goal), Goals) :-
    ( is_the_same(Fact, Goal), Goals = [] ; Goals = [focused(coerced(Fact, Goal))] ).
focused_step(generalised(Goal, Count), Goals) :-
    (   Count > 0
    ->  generalised(Goal, Count, Goals)
    ;   by_its_form(Goal, Goals)
    ).
focused_step(bound_by(Variable, Premise), []) :-
    local_unknowns(Premise, Unknowns), append(_, [Variable], Unknowns).

% ---- A subject that is known

checked_as_general(Goal, Goals) :-
    role(Goal, generalisation, Number, _), stalling(Number, Goal, Goals).

% A premise about a part of the subject starts afresh.
stalling(Number, Goal, Goals) :-
    Goal = goal{trail: trail{stalls: Stalls}},
    Longer is Stalls + 1,
    applied(Number, Goal, 0, Longer, Goals).

% The classifier is pushed into the premises if it can be. Else the rule gives one that is coerced.
by_its_form(Goal, Goals) :-
    role(Goal, Kind, Number, _),
    is_directed(Kind),
    (   stalling(Number, Goal, Goals)
    ;   once(( role(Goal, Coercion, _, _), is_a_coercion(Coercion) )),
        reopened(Goal, Fact),
        stalling(Number, Fact, Premises),
        \+ \+ coercion(Fact, _, _, _),
        append(Premises, [focused(coerced(Fact, Goal))], Goals)
    ).

is_a_coercion(instantiation).
is_a_coercion(subsumption).

coercion(Fact, Kind, Coerced, Goals) :-
    role(Fact, Kind, Number, Position),
    is_a_coercion(Kind),
    reopened(Fact, Coerced),
    instance(Number, Position, Coerced, Premise, Goals),
    is_the_same(Premise, Fact).

% Any number of instantiations, and then at most one subsumption.
coerced(Fact, Goal, Goals) :-
    subject(Fact, _, Classifier),
    Fact = goal{trail: trail(Stalls, Depth, Above)},
    is_within(depth, Depth),
    coercion(Fact, Kind, Coerced, Others),
    (   Kind == subsumption
    ->  is_the_same(Coerced, Goal), Goals = Others
    ;   has_a_form(Classifier), \+ opens_an_unknown(Others),
        Deeper is Depth + 1, Next = goal{trail: trail(Stalls, Deeper, Above) | Coerced},
        append(Others, [focused(reached(Next, Goal))], Goals)
    ).

% The form was only given to the classifier by the instantiation itself.
opens_an_unknown(Goals) :- member(open(Body, _, _, _, _), Goals), var(Body).

% ---- Generalisation
%
% A classifier that is asked for gets a binder for each unknown which its context does not have, as
% a principal type does. They are counted by deriving the goal once without any.

generality(Goal, Subject, Count) :-
    role(Goal, generalisation, _, _),
    are_ground([Subject], _),
    findall(Found, once(unknowns_left(Goal, Found)), [Count]).

unknowns_left(Goal, Count) :-
    Goal = goal{proof: Proof},
    by_its_form(Goal, Goals),
    solved(Goals, task(focused, [], [Proof]), 0, _),
    local_unknowns(Goal, Unknowns),
    length(Unknowns, Count).

local_unknowns(goal{context: G, name: F, parts: Parts}, Unknowns) :-
    claim_places(G, F, Parts, [_, Claim]), unknowns([Claim], Places), local_among(Places, [G], Unknowns).

local_among([], _, []).
local_among([place(Unknown, Sort, _, _)|Places], Outer, Unknowns) :-
    (   variables(Sort, _), \+ holds_unknown(Outer, Unknown)
    ->  Unknowns = [Unknown|Others], local_among(Places, [Unknown|Outer], Others)
    ;   local_among(Places, Outer, Unknowns)
    ).

% The fresh variable takes the place of an unknown once the premise is derived, and only then is the
% binder closed around it.
generalised(Goal, Count, Goals) :-
    role(Goal, generalisation, Number, Position),
    Goal = goal{name: F, trail: trail{stalls: Stalls}},
    applied(Number, Goal, Stalls, Stalls, All),
    taken_out(Position, All, Premise, Others),
    closings(Others, Variable, Closings, First),
    Fewer is Count - 1,
    (   Premise = goal{name: F}
    ->  Inner = focused(generalised(Premise, Fewer))
    ;   Inner = Premise
    ),
    append(First, [Inner, focused(bound_by(Variable, Premise))|Closings], Goals).

closings([], _, [], []).
closings([Goal|Goals], Variable, Closings, Others) :-
    (   Goal = open(Body, Place, Name, Opened, fresh), var(Body)
    ->  Variable = Name, Closings = [open(Body, Place, Name, Opened, unchanged)|Later], Others = Rest
    ;   Closings = Later, Others = [Goal|Rest]
    ),
    closings(Goals, Variable, Later, Rest).

% ---- A subject that is not known

% A ground goal gets one subject, which is remembered; others are looked for only if all are wanted,
% and there is one. Where contexts only grow, goals with the same set of entries fail alike, and one
% that meets itself is not tried again.
synthesised(Goal, Classifier, Goals) :-
    Goal = goal{context: G, name: F, parts: Parts, proof: Proof, trail: trail{stalls: Height}},
    own_parts(F, Parts, _, Contexts), append(Classifier, Contexts, Told),
    (   are_ground([G|Told], [Context|Values])
    ->  (   roles(F, Parts, growing, _)
        ->  hypotheses(Context, Entries)
        ;   Entries = Context
        ),
        inhabitant(Goal, inhabited(Context, F, Values), attempted(Entries, F, Values), Height, Found),
        (   recall(subjects, all)
        ->  normal_form(Goal, Goals)
        ;   Found = found(Value, Steps),
            subject(Goal, Subject, _), lifted(Value, [], Subject), Proof = ready(Steps), Goals = []
        )
    ;   normal_form(Goal, Goals)
    ).

inhabitant(Goal, Exactly, Alike, Height, Found) :-
    (   recall(Exactly, Found), Found \== []
    ->  true
    ;   \+ ( recall(Alike, from(Lower)), Lower =< Height ),
        remember(Alike, from(Height)),
        recall(subjects, Wanted), remember(subjects, first),
        findall(First, once(derived(Goal, First)), Firsts),
        remember(subjects, Wanted),
        Firsts = [Found],
        remember(Alike, []), remember(Exactly, Found)
    ).

derived(Goal, found(Value, Steps)) :-
    Goal = goal{proof: Proof},
    normal_form(Goal, Goals),
    solved(Goals, task(focused, [], [Proof]), 0, _),
    completed(Proof, Steps),
    subject(Goal, Subject, _),
    are_ground([Subject], [Value]).

normal_form(Goal, Goals) :-
    (   neutral(Goal, Fact, Pending), ending(Fact, Goal, Last), append(Pending, Last, Goals)
    ;   role(Goal, Kind, Number, _), introduces(Kind, Goal),
        Goal = goal{trail: trail{stalls: Height}}, Higher is Height + 1,
        applied(Number, Goal, Higher, Higher, Goals)
    ;   role(Goal, case_analysis, Number, Position),
        neutral(Goal, Fact, Pending), subject(Fact, _, Classifier), has_a_form(Classifier),
        instance(Number, Position, Goal, Premise, Branches), is_the_same(Premise, Fact),
        append(Pending, Branches, Goals)
    ).

introduces(introduction, _).
introduces(generalisation, Goal) :- subject(Goal, _, Classifier), has_a_form(Classifier).

ending(Fact, Goal, Goals) :-
    (   is_the_same(Fact, Goal), Goals = []
    ;   coercion(Fact, subsumption, Coerced, Goals), is_the_same(Coerced, Goal)
    ).

% A variable or a constant, with some eliminations around it. Their other premises are left pending.
neutral(Goal, Fact, Pending) :-
    head(Goal, Head, First), eliminated(Head, 0, Fact, First, Pending).

head(Goal, Head, Pending) :-
    Goal = goal(G, F, Parts, _, Trail, Outer),
    role(Goal, head, Number, _),
    newest_name([G], Outer, Supply),
    blanked(F, Parts, Blanks),
    Head = goal(Context, F, Blanks, _, Trail, Supply),
    (   roles(F, Parts, growing, _)
    ->  Context = G, head_holds(Number, Head), Pending = []
    ;   findall(Values, head_alone(G, Number, Head, Values), All), distinct(All, Heads),
        member(Values, Heads), all_lifted(Values, [], Blanks), stalling(Number, Head, Pending)
    ).

blanked(F, Parts, Blanks) :-
    own_parts(F, Parts, Own, Contexts), same_length(Own, Unknown), append(Unknown, Contexts, Blanks).

head_holds(Number, Head) :-
    Head = goal{proof: Proof},
    stalling(Number, Head, Goals),
    solved(Goals, task(focused, [], [Proof]), 0, _).

% Where contexts are split, the share of a head is known only at the end. What it would be is seen
% in the whole context, and in one that has only its own entry.
head_alone(G, Number, Head, Values) :-
    Head = goal{context: Context, parts: Parts},
    (   Context = G
    ;   Context = empty
    ;   bound_in(G, named(Name), Entry), Context = c(_, empty, Name, Entry)
    ),
    head_holds(Number, Head),
    are_ground(Parts, Values).

eliminated(Fact, Length, Result, Before, Pending) :-
    (   Result = Fact, Pending = Before
    ;   subject(Fact, _, Classifier), has_a_form(Classifier),
        Fact = goal(_, F, Parts, _, Trail, Supply), blanked(F, Parts, Blanks),
        Next = goal(_, F, Blanks, _, Trail, Supply),
        role(Fact, Kind, Number, Position),
        ( Kind == elimination ; Kind == instantiation ),
        instance(Number, Position, Next, Premise, Others),
        is_the_same(Premise, Fact),
        is_within(stalls, Length), counts_a_step(0),
        opened(Others, Left), append(Before, Left, Gathered),
        Longer is Length + 1,
        eliminated(Next, Longer, Result, Gathered, Pending)
    ).

% What an elimination substitutes is needed at once, to see what may come after it.
opened([], []).
opened([Goal|Goals], Left) :-
    (   Goal = open(Body, _, _, _, _), nonvar(Body), binding_rank(Goal, decided)
    ->  binding(Goal, focused, Inner), append(Inner, Goals, Next), opened(Next, Left)
    ;   Left = [Goal|Others], opened(Goals, Others)
    ).
