% The side conditions that are themselves judgements. The search only proposes their derivations.
%
% Example: Ref[A] & Ref[B] merges if A and B conform to each other, and the kernel checks both.

:- module(subproofs, [conforms/3, reduced/3, underivable/3]).
:- hook(proposal/2).
:- memo(first, derivable(+, +)).

%! proposal(+Goal, -Derivation) is semidet.
%  A derivation from the search, not yet checked, for `G |- S <: T` or reduct(G, Match).

%! conforms(+G, +S, +T) is semidet.
%  S <: T holds, by a derivation that the kernel has checked.
conforms(G, S, T) :-
    once(proposal(G |- S <: T, Derivation)),
    certifies(Derivation, G, S <: T).

%! reduced(+G, +Match, -Type) is semidet.
%  The match type reduces to Type, by a derivation that the kernel has checked.
reduced(G, Match, T) :-
    once(proposal(reduct(G, Match), Derivation)),
    Derivation = step(_, _, _ ~> T, _),
    certifies(Derivation, G, Match ~> T).

%! underivable(+G, +S, +T) is semidet.
%  No rule derives S <: T. The search can show that a subtyping holds, but not that it fails. For
%  that every rule is tried.
underivable(G, S, T) :-
    \+ derivable(G, S <: T).

derivable(G, S <: T) :-
    measure_all([S, T], Depth, _),
    (   within(depth, Depth)
    ->  rule(blind, _, G |- S <: T, _)
    ;   true
    ).

premise(blind, G |- S <: T, tried) :-
    derivable(G, S <: T).
premise(blind, G |- Match ~> T, tried) :-
    reduced(G, Match, T).

premises(blind, Goals, []) :-
    \+ ( member(G |- Claim, Goals), \+ derivable(G, Claim) ).
