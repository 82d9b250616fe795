% Removing a let variable from a type, by way of its aliases and its bounds.
%
% Example: Under x: {A <: U}, leaving x turns {a: x.A} into {a: U}.

:- module(avoidance, [avoiding/4, extreme/2, flip/2]).

%! avoiding(+W, +Variable, +Type, -Supertype) is det.
%  Supertype is above Type, and does not mention Variable.
avoiding(W, X, T, Supertype) :- avoid(up, T, W-X, [], Supertype).

avoid(Direction, T, W-X, Seen, Result) :-
    (   \+ may_mention(T, X)
    ->  Result = T
    ;   avoid_form(T, Direction, W-X, Seen, Found)
    ->  Result = Found
    ;   extreme(Direction, Result),
        (   T == single(X)
        ->  true
        ;   doubt(avoidance_dropped_a_part)
        )
    ).

%! extreme(+Direction, -Type) is semidet.
%  Type is the furthest in Direction: Top for `up`, Bot for `down`.
extreme(up, top).
extreme(down, bot).

%! flip(?Direction, -Other) is nondet.
%  Other is the opposite of Direction.
flip(up, down).
flip(down, up).

avoid_form(fld(A, T), Direction, Place, Seen, fld(A, Result)) :-
    avoid(Direction, T, Place, Seen, Result).
avoid_form(typ(A, L, U), Direction, Place, Seen, typ(A, Lower, Upper)) :-
    flip(Direction, Other), avoid(Other, L, Place, Seen, Lower),
    avoid(Direction, U, Place, Seen, Upper).
avoid_form(all(S, T), Direction, Place, Seen, all(Parameter, Result)) :-
    flip(Direction, Other), avoid(Other, S, Place, Seen, Parameter),
    avoid(Direction, T, Place, Seen, Result).
avoid_form(and(S, T), Direction, Place, Seen, Result) :-
    avoid(Direction, S, Place, Seen, Left), avoid(Direction, T, Place, Seen, Right),
    meet(Left, Right, Result).
avoid_form(single(P), _, W-X, _, single(Q)) :- outside_alias(W, X, P, Q).
avoid_form(mu(T), _, W-X, _, Result) :-
    findall(P-Q, ( subterm(T, Node), ( Node = sel(P, _) ; Node = single(P) ), may_mention(P, X),
                   once(outside_alias(W, X, P, Q)) ), Pairs),
    rewritten(mu(T), Pairs, Result), \+ may_mention(Result, X).
avoid_form(sel(P, A), Direction, W-X, Seen, Result) :-
    (   outside_alias(W, X, P, Q)
    ->  Result = sel(Q, A)
    ;   member(Direction-sel(P, A), Seen)
    ->  doubt(avoidance), fail
    ;   (   Direction == up
        ->  Side = upper
        ;   Side = lower
        ),
        findall(Avoided,
                (   member_bound(W, P, A, Side, Bound, _),
                    avoid(Direction, Bound, W-X, [Direction-sel(P, A)|Seen], Avoided)
                ),
                Found),
        distinct(Found, Bounds),
        (   Direction == up
        ->  meet_all(Bounds, Result)
        ;   Bounds = [Result|Others],
            (   Others == []
            ->  true
            ;   doubt(avoidance)
            )
        )
    ).

outside_alias(W, X, P, Q) :- furthest(W, P, Q, _), \+ may_mention(Q, X).
outside_alias(W, X, P, Q) :- neighbour(W, P, Q, _), \+ may_mention(Q, X).
outside_alias(W, X, get(P, A), get(Q, A)) :- outside_alias(W, X, P, Q).
