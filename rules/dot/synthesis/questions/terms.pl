% Inhabitants, from plans. A plan is one way to meet a goal: a shape with a slot for each subgoal.
%
% plan(Goal, Cost, Shape, Subgoals) is all that a calculus supplies. The goals form a graph that
% is finite for the propositional fragment, so memoising decides it. A term is node(Shape, Terms),
% and its size is the sum of its costs. Options are for first_goal/5.
%
% Example: t.A -> t.A has one plan, a function, whose subgoal has one too: the parameter.

:- module(terms, [witness/5, size_bound/6, inhabitant/7]).
:- interned(node/2).
:- memo(all, plan(+, -, -, -)).
:- memo(first, inhabited(+, -)).
:- memo(first, has_size(+, +)).
:- memo(first, all_have_size(+, +)).
:- memo(first, largest(+, -, -)).
:- hook(doubt_about/1).
:- entry(witness(+, +, +, +, -)).
:- entry(size_bound(+, +, +, +, -, -)).
:- entry(inhabitant(+, +, +, +, +, -, -)).

%! doubt_about(+Goal) is semidet.
%  Records a doubt if Goal may have an inhabitant that no plan builds.

%! witness(+Mode, +G, +Type, +Options, -Term) is semidet.
%  Term is some inhabitant of Type.
witness(Mode, G, T, Options, Term) :- first_goal(Mode, G, T, Options, Goal), inhabited(Goal, Term).

inhabited(Goal, node(Shape, Terms)) :-
    plan(Goal, _, Shape, Subgoals), all_inhabited(Subgoals, Terms).
inhabited(Goal, _) :- doubt_about(Goal), fail.

all_inhabited([], []).
all_inhabited([Goal|Goals], [Term|Terms]) :- inhabited(Goal, Term), all_inhabited(Goals, Terms).

%! size_bound(+Mode, +G, +Type, +Options, -Size, -Doubt) is semidet.
%  No inhabitant of Type is larger than Size. Fails if the inhabitants have no end. Doubt is 0 if no
%  plan was missed, 1 if a guess may have missed one, and 2 if a limit may have.
size_bound(Mode, G, T, Options, Size, Doubt) :-
    first_goal(Mode, G, T, Options, Goal), largest(Goal, Size, Doubt).

largest(Goal, Size, Doubt) :-
    findall(Cost-Subgoals, ( plan(Goal, Cost, _, Subgoals), all_inhabited(Subgoals, _) ), Plans),
    degree_of_doubt(Here), largest_plan(Plans, Size, Below), Doubt is max(Here, Below).

degree_of_doubt(Degree) :-
    (   ( doubted(openings) ; doubted(paths) ; doubted(binders) ; doubted(unfoldings) )
    ->  Degree = 2
    ;   ( doubted(witnesses) ; doubted(inversions) )
    ->  Degree = 2
    ;   ( doubted(answers_differ_in_annotations) ; doubted(instantiation) ; doubted(members) )
    ->  Degree = 1
    ;   ( doubted(inversion) ; doubted(bad_bounds) )
    ->  Degree = 1
    ;   Degree = 0
    ).

largest_plan([], 0, 0).
largest_plan([Cost-Subgoals|Plans], Size, Doubt) :-
    largest_sum(Subgoals, Sum, First), largest_plan(Plans, Others, Rest),
    Size is max(Cost + Sum, Others), Doubt is max(First, Rest).

largest_sum([], 0, 0).
largest_sum([Goal|Goals], Sum, Doubt) :-
    largest(Goal, Size, First), largest_sum(Goals, Later, Rest), Sum is Size + Later,
    Doubt is max(First, Rest).

%! inhabitant(+G, +Type, +Options, +Least, +Most, -Size, -Term) is nondet.
%  Each term of Type whose size is between Least and Most. Smallest first. No branch is entered that
%  holds no term of the size at hand.
inhabitant(G, T, Options, Least, Most, Size, Term) :-
    first_goal(full, G, T, Options, Goal), between(Least, Most, Size), sized(Goal, Size, Term).

sized(Goal, Size, node(Shape, Terms)) :-
    plan(Goal, Cost, Shape, Subgoals), Rest is Size - Cost, all_sized(Subgoals, Rest, Terms).

all_sized([], 0, []).
all_sized([Goal|Goals], Total, [Term|Terms]) :-
    split(Goal, Goals, Total, Size, Rest), sized(Goal, Size, Term), all_sized(Goals, Rest, Terms).

split(Goal, Goals, Total, Size, Rest) :-
    (   Goals == []
    ->  Total > 0,
        Size = Total,
        Rest = 0,
        has_size(Goal, Size)
    ;   length(Goals, Count),
        Most is Total - Count,
        between(1, Most, Size),
        has_size(Goal, Size),
        Rest is Total - Size,
        all_have_size(Goals, Rest)
    ).

has_size(Goal, Size) :-
    plan(Goal, Cost, _, Subgoals), Rest is Size - Cost,
    (   Subgoals = [First|Others]
    ->  split(First, Others, Rest, _, _)
    ;   Rest == 0
    ).

all_have_size([Goal|Goals], Total) :- split(Goal, Goals, Total, _, _).
