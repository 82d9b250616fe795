% The types of a path. It has more than its declared type has supertypes:
% Rec-I, And-I, Fld-I and the singleton rules apply to it, also below a projection.
%
% Example: Under x: {A; a: x.A}, the path x has mu(s: {a: s.A}), which no supertype gives.

:- module(path_typing, [has/4]).
:- memo(first, has(+, +, +, -)).
:- hook(added_typing/5).

%! added_typing(+W, +G, +Term, +Type, -Typing) is semidet.
%  Term has Type with a rule of an extension.

%! has(+W, +Path, +Type, -Typing) is semidet.
%  Typing shows that Path has Type.
has(W, P, T, Typing) :- source(W, P, T, Typing).
has(W, P, T, Typing) :- typeable(W, P, Known), has_form(W, P, Known, T, Typing).
has(W, P, T, Typing) :- world_context(W, G), added_typing(W, G, P, T, Typing).

has_form(_, _, Known, top, Typing) :-
    claim(Known, _ : T), rule_step('Top', T <: top, [], Any), subsume(Known, Any, Typing).
has_form(W, P, _, and(S, T), Typing) :-
    has(W, P, S, Left), has(W, P, T, Right),
    rule_step('And-I', P : and(S, T), [Left, Right], Typing).
has_form(W, P, _, T, Typing) :- key(T, Key), fact(W, P, Key, T, Typing).
has_form(W, P, _, T, Typing) :- from_bottom(W, P, T, Typing).
has_form(W, P, _, mu(Body), Typing) :-
    doubt(goal_needs_rec_i), open(Body, P, T), has(W, P, T, Unfolded),
    rule_step('Rec-I', P : mu(Body), [Unfolded], Typing).
has_form(W, P, _, fld(A, T), Typing) :-
    has_rule('Fld-I'), has(W, get(P, A), T, Field),
    rule_step('Fld-I', P : fld(A, T), [Field], Typing).
has_form(W, P, _, single(Q), Typing) :- points_at(W, P, Q, Typing).
has_form(W, P, _, T, Typing) :-
    key(T, Key), \+ ( has_rule('Fld-I'), Key = field(_) ),
    fact(W, P, Key, Atom, Known), matches(W, Atom, T, Match), subsume(Known, Match, Typing).
has_form(W, P, _, sel(Q, A), Typing) :-
    lower_bound(W, Q, A, Lower, Bound), has(W, P, Lower, Known), subsume(Known, Bound, Typing).
% Assumptions are in the facts already; what follows is not, since it depends on the goal.
has_form(W, P, _, T, Typing) :-
    joined_gateway(W, T, Lower, Bound), has(W, P, Lower, Known), subsume(Known, Bound, Typing).
