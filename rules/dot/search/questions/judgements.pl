% Which search answers which judgement.
%
% Example: S <: T goes to subtyping.pl, and a typing to checking.pl.

:- module(judgements, [doubt_missing_rec_i/0, declaration_for/4]).
:- hook(holds/4).

%! holds(+W, +G, +Claim, -Proof) is semidet.
%  Proof shows Claim, a subtyping or the typing of a term or of definitions.
holds(W, _, S <: T, Proof) :- sub(W, S, T, Proof).
holds(W, G, Term : T, Proof) :- checks(W, G, Term, T, Proof).
holds(W, G, defines(Self, D, T), Proof) :- checks_definitions(W, G, Self, D, T, Proof).

%! doubt_missing_rec_i is det.
%  Records a doubt if inference left out the folded types of some path, and some goal failed that
%  wanted one.
doubt_missing_rec_i :-
    (   doubted(path_typed_without_rec_i), doubted(goal_needs_rec_i)
    ->  doubt(avoidance)
    ;   true
    ).

%! declaration_for(+G, +Term, +Type, -Declared) is semidet.
%  Declared is what a variable for Term is bound to, which in DOT is just Type.
declaration_for(_, _, T, T).

prepared(W) :- ( assumption(W, _, _, _) ; link(W, none, _, _, _) ).
