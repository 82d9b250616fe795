% Why a goal fails: the trail of failing subgoals, down to one that no rule fits.
%
% A trail lists goal(Claim), binder(Variable, Node) for each variable bound on the way,
% and at last because(Reason).
%
% Example: {a: Top} <: {a: Bot} needs Top <: Bot, but nothing leads from Top to Bot.

:- module(blame, [trail/5, subgoal/4]).

%! trail(+W, +G, +Claim, +Seen, -Trail) is semidet.
%  Trail leads from the failing Claim through failing subgoals, none in Seen, to a reason.
trail(W, G, Claim, Seen, [goal(Claim)|Rest]) :-
    (   Claim = (new(Self, Tag, D) : T), holds(W, G, let(new(Self, Tag, D), bound(0)) : T, _)
    ->  Rest = [because(unnamed)]
    ;   length(Seen, Depth),
        limit(longest_trail, Most), Depth < Most,
        subgoal(W, G, Claim, Subgoal),
        Subgoal = subgoal{binders: Bound, world: Inner, context: Extended, claim: Next},
        \+ member(Next, [Claim|Seen]),
        \+ holds(Inner, Extended, Next, _)
    ->  trail(Inner, Extended, Next, [Claim|Seen], Deeper), append(Bound, Deeper, Rest)
    ;   once(reason(W, Claim, Reason)), Rest = [because(Reason)]
    ).

%! subgoal(+W, +G, +Claim, -Subgoal) is nondet.
%  A premise that some rule for Claim would need.
subgoal(W, G, Claim, subgoal{binders: [], world: W, context: G, claim: Next}) :-
    plain_subgoal(W, G, Claim, Next).
subgoal(W, G, S <: Right, subgoal{binders: Binders, world: Inner, context: G, claim: Next}) :-
    Right = all(_, Result2), above(W, S, function, Left, _), Left = all(_, Result1),
    under_functions(W, Left, Right, _, X, Inner), open(Result1, X, T1), open(Result2, X, T2),
    Binders = [binder(X, Right), binder(X, Left)], Next = (T1 <: T2).
subgoal(W, G, Term : T, subgoal{binders: Binders, world: Inner, context: Extended, claim: Next}) :-
    bound_by(W, G, Term, S), enter(W, G, S, X, Extended, Inner), inside(W, Term, T, X, Next),
    Binders = [binder(X, Term)].
subgoal(W, G, Term : T, subgoal{binders: [], world: W, context: G, claim: (S <: T)}) :-
    \+ path(Term), best_type(W, G, Term, S, _).

bound_by(_, _, fun(S, _), S).
bound_by(_, _, new(S, _, _), S).
bound_by(_, _, case(P, Pattern, _, _), and(single(P), Pattern)).
bound_by(W, G, let(Bound, Body), S) :-
    (   let_binding(W, G, modest, let(Bound, Body), Found, _)
    ->  S = Found
    ;   once(let_binding(W, G, generous, let(Bound, Body), S, _))
    ).

inside(_, let(_, Body), T, X, Term : T) :- open(Body, X, Term).
inside(_, case(_, _, Body, _), T, X, Term : T) :- open(Body, X, Term).
inside(W, fun(_, Body), T, X, Term : U) :-
    (   function_demands(W, T, Functions), member(all(_, Result), Functions), open(Result, X, U)
    ;   U = top
    ),
    open(Body, X, Term).
inside(_, new(Self, _, Body), _, X, defines(X, D, T)) :- open(Self, X, T), open(Body, X, D).
inside(_, new(_, sel(Q, A), _), _, X, X : Class) :- open(sel(Q, A), X, Class).

plain_subgoal(_, _, S <: and(T, U), S <: Part) :- conjunct(and(T, U), Part).
plain_subgoal(W, _, S <: T, Next) :-
    key(T, Key), above(W, S, Key, Atom, _), component(Atom, T, Next).
plain_subgoal(W, _, S <: sel(P, A), S <: Lower) :- lower_bound(W, P, A, Lower, _).
plain_subgoal(W, _, P : T, Next) :- path(P), typeable(W, P, _), path_subgoal(W, P, T, Next).
plain_subgoal(W, _, get(P, A) : T, Next) :-
    (   path(get(P, A))
    ->  \+ typeable(W, get(P, A), _), Next = (P : fld(A, top))
    ;   Next = (P : fld(A, T))
    ).
plain_subgoal(W, _, app(P, Q) : _, Next) :-
    (   fact(W, P, function, all(S, _), _)
    ->  Next = (Q : S)
    ;   Next = (P : all(bot, top))
    ).
plain_subgoal(_, _, let(Bound, _) : _, Bound : top).
plain_subgoal(_, _, case(P, sel(Q, _), _, Else) : T, Next) :-
    member(Next, [P : top, Q : top, Else : T]).
plain_subgoal(W, _, fun(S, _) : T, Given <: S) :-
    function_demands(W, T, Functions), member(all(Given, _), Functions).
plain_subgoal(_, _, defines(P, def_and(D1, D2), and(T1, T2)), Next) :-
    member(Next, [defines(P, D1, T1), defines(P, D2, T2)]).
plain_subgoal(_, _, defines(_, def_fld(A, Term), fld(A, T)), Term : U) :-
    (   has_rule('Def-Trm')
    ->  U = T
    ;   Term = fun(_, _)
    ->  U = T
    ;   path(Term), U = top
    ).
plain_subgoal(_, _, defines(P, def_fld(A, new(Self, _, Body)), fld(A, mu(Self))),
        defines(get(P, A), D, T)) :-
    open(Self, get(P, A), T), open(Body, get(P, A), D).

component(fld(_, S), fld(_, T), S <: T).
component(typ(_, S1, T1), typ(_, S2, T2), Next) :- member(Next, [S2 <: S1, T1 <: T2]).
component(all(S1, _), all(S2, _), S2 <: S1).

path_subgoal(_, P, and(S, T), P : Part) :- conjunct(and(S, T), Part).
path_subgoal(_, P, mu(Body), P : T) :- open(Body, P, T).
path_subgoal(W, P, fld(A, T), get(P, A) : T) :- has_rule('Fld-I'), typeable(W, get(P, A), _).
path_subgoal(W, P, T, Atom <: T) :-
    ( T = fld(_, _) ; T = typ(_, _, _) ; T = all(_, _) ), key(T, Key), fact(W, P, Key, Atom, _).
path_subgoal(W, P, sel(Q, A), P : Lower) :- lower_bound(W, Q, A, Lower, _).

reason(_, defines(_, D, _), Reason) :-
    (   D = def_typ(_, _)
    ->  Reason = exact_member
    ;   D = def_fld(_, Term)
    ->  (   path(Term)
        ->  Reason = exact_path
        ;   Reason = exact_field
        )
    ;   Reason = unlike_definitions
    ).
reason(W, Claim, Reason) :-
    ( Claim = (_ <: T) ; Claim = (_ : T) ),
    (   T = sel(P, A)
    ->  (   lower_bound(W, P, A, _, _)
        ->  Reason = circular
        ;   Reason = no_lower_bound(T)
        )
    ;   key(T, Key), Reason = lacks(Key)
    ).
reason(_, _, no_rule).
