% What a judgement asks of each of its holes, found by following its subgoals down to them.
%
% These are suggestions: the bridge fills them in and has the whole judgement checked.
%
% Example: {a: S} <: {a: ?} asks for the supertypes of S.

:- module(holes, [demand/6, suggestion/3, forced_demand/3, weakest/2]).
:- entry(demand(+, +, +, -, -, -)).
:- entry(suggestion(+, +, -)).
:- entry(forced_demand(+, +, -)).
:- entry(weakest(+, -)).
:- memo(all, demand_within(+, +, +, +, -)).
:- record(demand(hole, context, question)).

%! demand(+Mode, +G, +Claim, -Hole, -Context, -Question) is nondet.
%  Claim asks Question of Hole, in Context. Question is one of types.pl, or terms(Type).
demand(Mode, G, Claim, Hole, Context, Question) :-
    world(Mode, G, W),
    demand_within(W, G, Claim, 0, demand{hole: Hole, context: Context, question: Question}).

demand_within(W, G, Claim, Depth, Demand) :-
    once(subterm(Claim, hole(_, _))), limit(depth_of_a_hole, Most), Depth < Most,
    (   asks(Claim, Hole, Question), Hole = hole(_, _),
        Demand = demand{hole: Hole, context: G, question: Question}
    ;   (   subgoal(W, G, Claim, subgoal{world: Inner, context: Extended, claim: Next})
        ;   hole_subgoal(W, G, Claim, Inner, Extended, Next)
        ),
        Next \== Claim, home(Next, Home), longer(Extended, Home, Scope), Deeper is Depth + 1,
        demand_within(Inner, Scope, Next, Deeper, Demand)
    ).

asks(S <: T, T, supertypes(S)).
asks(S <: T, S, subtypes(T)).
asks(Term : T, T, types(Term)).
asks(Term : T, Term, terms(T)).

%! suggestion(+G, +Question, -Type) is nondet.
%  A type of the basis of Question, or one near it that answers Question.
suggestion(G, Question, T) :-
    world(full, G, W),
    (   basis(W, G, Question, T)
    ;   near(W, G, Question, T), about(Question, T, Claim), once(holds(W, G, Claim, _))
    ).

%! forced_demand(+G, +Claim, -Hole) is semidet.
%  The claim holds exactly if its one hole meets its demand.
forced_demand(_, hole(Site, Seen) : _, hole(Site, Seen)).
forced_demand(G, fun(S, Body) : all(S, Result), Hole) :-
    \+ assumes(G), extend(G, S, X, Extended), open(Body, X, Term), open(Result, X, T),
    forced_demand(Extended, Term : T, Hole).

%! weakest(+Claim, -Weakened) is semidet.
%  If any filling of the type holes makes Claim hold, Weakened holds.
weakest(Claim, Weakened) :-
    findall(hole(Site, Seen)-T,
        ( hole_position(Claim, hole(Site, Seen), Direction), extreme(Direction, T) ), Found),
    distinct(Found, Pairs),
    \+ ( member(Hole-Filling, Pairs), member(Hole-Other, Pairs), Filling \== Other ),
    rewritten(Claim, Pairs, Weakened), \+ subterm(Weakened, hole(_, _)).

hole_position(S <: T, Hole, Direction) :-
    ( position(S, down, Hole, Direction) ; position(T, up, Hole, Direction) ).
hole_position(_ : T, Hole, Direction) :- position(T, up, Hole, Direction).
