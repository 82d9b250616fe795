% The questions that the bridge asks. Mode is plain or full (worlds.pl).
%
% Example: prove/5 for Bot <: Top gives a derivation of one step, which the kernel has checked.

:- module(queries, [prove/5, infer/5, define/7, found_type/3, explain/4, prepare/2]).
:- entry(prove(+, +, +, +, -)).
:- entry(infer(+, +, +, -, -)).
:- entry(define(+, +, +, +, +, -, -)).
:- entry(found_type(+, +, -)).
:- entry(explain(+, +, +, -)).
:- entry(prepare(+, +)).
:- hook(prepared/1).
:- hook(implies_no_bounds/2).
% A premise of a claim, with the variables that are bound on the way to it.
:- record(subgoal(binders, world, context, claim)).

%! prepared(+W) is nondet.
%  Fills a table that many questions in W will read.

%! implies_no_bounds(+W, +Claim) is semidet.
%  W adds nothing that could prove Claim, so it is not searched.

%! prove(+Mode, +G, +Claim, +Wanted, -Reply) is semidet.
%  Claim holds. Wanted is `derivation` or `verdict`, and Reply the derivation or `checked`; or
%  `rejected` if the kernel refuses the proof.
prove(Mode, G, Claim, Wanted, Reply) :-
    world(Mode, G, W), \+ implies_no_bounds(W, Claim),
    (   holds(W, G, Claim, Proof)
    ->  reply(G, Claim, Proof, Wanted, Reply)
    ;   doubt_missing_rec_i, fail
    ).

%! infer(+Mode, +G, +Term, -Type, -Derivation) is semidet.
%  Type is the best that inference finds for Term.
infer(Mode, G, Term, T, Derivation) :-
    world(Mode, G, W),
    (   best_type(W, G, Term, T, Typing)
    ->  derivation(G, Term : T, Typing, Derivation)
    ;   doubt_missing_rec_i, fail
    ).

%! define(+Mode, +G, +Term, +Annotation, +Wanted, -Declared, -Reply) is semidet.
%  Declared is what a variable for Term is bound to. Annotation is a type, or `inferred`.
%  Wanted is as for prove/5, or `type` for the type alone, which is then not yet checked.
define(Mode, G, Term, Annotation, Wanted, Declared, Reply) :-
    world(Mode, G, W),
    (   Annotation == inferred
    ->  once(best_type(W, G, Term, T, Typing))
    ;   T = Annotation, once(holds(W, G, Term : T, Typing))
    ),
    declaration_for(G, Term, T, Declared),
    (   Wanted == type
    ->  Reply = unchecked
    ;   reply(G, Term : T, Typing, Wanted, Reply)
    ).

reply(G, Claim, Proof, Wanted, Reply) :-
    derivation(G, Claim, Proof, Derivation),
    (   Wanted == verdict, Derivation \== rejected
    ->  Reply = checked
    ;   Reply = Derivation
    ).

%! found_type(+G, +Term, -Type) is semidet.
%  A type of Term in the plain world. For a term that a trail names, which may lie under binders.
found_type(G, Term, T) :-
    home(Term, Home), longer(G, Home, Inner), once(best_type(plain(Inner), Inner, Term, T, _)).

%! explain(+Mode, +G, +Claim, -Trail) is det.
%  Trail says why Claim fails, as blame.pl describes.
explain(Mode, G, Claim, Trail) :- world(Mode, G, W), once(trail(W, G, Claim, [], Trail)).

%! prepare(+Mode, +G) is det.
%  The work that every question about G would repeat.
prepare(Mode, G) :-
    skip(G, _), world(Mode, G, W),
    \+ ( prepared(W), fail ).
