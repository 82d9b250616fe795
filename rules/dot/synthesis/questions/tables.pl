% What the reports show: the members of a path, and the bounds that a context implies.
%
% Example: Under x: {A <: U; A >: L}, the members of x are {A <: U} and {A >: L}.

:- module(tables, [member_row/5, bound_row/6]).
:- entry(member_row(+, +, +, -, -)).
:- entry(bound_row(+, +, -, -, -, -)).

%! member_row(+Mode, +G, +Path, -Type, -Derivation) is nondet.
%  Type is a member of Path. A declaration is left out if another one is tighter.
member_row(Mode, G, P, T, Derivation) :-
    world(Mode, G, W), findall(S, member_type(W, G, P, S), Found), distinct(Found, Types),
    tightest(Types, W, [], Kept), member(T, Kept), derived(W, G, types(P), T, Derivation).

tightest([], _, Kept, Ordered) :- reverse(Kept, Ordered).
tightest([T|Types], W, Kept, Result) :-
    (   (   member(S, Kept), tighter(W, S, T)
        ;   member(S, Types), tighter(W, S, T), \+ tighter(W, T, S)
        )
    ->  tightest(Types, W, Kept, Result)
    ;   tightest(Types, W, [T|Kept], Result)
    ).

%! bound_row(+Mode, +G, -Abstract, -Side, -Bound, -Derivation) is nondet.
%  Each projection of G with the Side `none`, and then each of its lower and upper bounds.
bound_row(Mode, G, sel(P, A), Side, Bound, Derivation) :-
    world(Mode, G, W), findall(Found, abstract_type(W, G, Found), Types), distinct(Types, Abstract),
    member(sel(P, A), Abstract),
    (   Side = none, Bound = sel(P, A), Derivation = none
    ;   member(Side-Question, [lower-subtypes(sel(P, A)), upper-supertypes(sel(P, A))]),
        findall(T, ( entailed_bound(W, G, Question, T), T \== sel(P, A) ), All),
        distinct(All, Bounds),
        member(Bound, Bounds), derived(W, G, Question, Bound, Derivation)
    ).
