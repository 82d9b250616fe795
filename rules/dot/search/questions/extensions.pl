% Brings the rules of an extension into the search, with no help from their author.
%
% added_rule/4 runs such a rule in whichever directions its side conditions allow, and asks
% premise/3 for its premises. Nothing says that this finds every derivation.
%
% Example: With mu-subtyping, a goal between two recursive types also tries that rule.

:- module(extensions, [added_step/5, is_within_depth/1, guess/4]).
:- interned(solver/4).
:- memo(function, depth(+, -)).
:- memo(first, defined(+, +, +, +, +, -)).
% The bridge writes its clauses, for each judgement that an extension adds.
:- memo(first, added_claim(+, +, +, -)).
:- hook(added_claim/4).
:- memo(all, added_above(+, +, -, proof)).
:- memo(all, added_below(+, +, -, proof)).

%! added_claim(+Solver, +G, +Claim, -Proof) is semidet.
%  Proof shows a claim of a judgement that an extension adds.

solver_for(W, S, T, G, solver(W, G, S, T)) :- shortest_context(W, S, T, G).

%! added_step(+G, +Rule, +Claim, +Premises, -Proof) is det.
%  Proof is a step of an extension's rule, in the context G.
added_step(G, Name, Claim, Proofs, at(G, by(Name, Claim, Proofs))).

%! added_form_subtyping(+W, +S, +T, -Proof) is semidet.
%  The rules of a new form come before any detour.
added_form_subtyping(W, S, T, Proof) :-
    once(( is_added(S) ; is_added(T) )),
    solver_for(W, S, T, G, Solver), added_rule(Solver, Name, G |- S <: T, Proofs),
    added_step(G, Name, S <: T, Proofs, Proof).

is_added(T) :- parts(T, added(_, _), _).

% A new form is built only from another: its own rules find it when a goal asks for it.
leads_somewhere(From, To) :-
    (   parts(To, added(Name, _), _)
    ->  parts(From, added(Other, _), _), Other \== Name
    ;   From \== To
    ).

added_subtyping(W, S, T, Proof) :-
    ( Start = S, First = by('Refl', S <: S, []) ; above(W, S, _, Start, First) ),
    (   solver_for(W, Start, T, G, Solver), added_rule(Solver, Name, G |- Start <: T, Proofs),
        added_step(G, Name, Start <: T, Proofs, Rest)
    ;   added_above(W, Start, Upper, Step), sub(W, Upper, T, Last), trans(Step, Last, Rest)
    ),
    trans(First, Rest, Proof).

joined_gateway(W, T, Lower, Proof) :- added_below(W, T, Lower, Proof).

added_above(W, S, T, Proof) :-
    solver_for(W, S, S, G, Solver), added_rule(Solver, Name, G |- S <: T, Proofs),
    leads_somewhere(S, T), is_within_depth(T), added_step(G, Name, S <: T, Proofs, Proof).

added_below(W, T, S, Proof) :-
    solver_for(W, T, T, G, Solver), added_rule(Solver, Name, G |- S <: T, Proofs),
    \+ is_added(T), leads_somewhere(T, S), is_within_depth(S),
    added_step(G, Name, S <: T, Proofs, Proof).

%! inverted(+W, -S, -T, -Proof) is nondet.
%  A rule that needs neither side makes assumptions, as inversion does.
inverted(W, S, T, Proof) :-
    solver_for(W, top, top, G, Solver), added_rule(Solver, Name, G |- S <: T, Proofs),
    \+ is_added(S), \+ is_added(T),
    is_within_depth(S), is_within_depth(T), informative(W, S, T),
    added_step(G, Name, S <: T, Proofs, Proof).

added_typing(W, Enclosing, Term, T, Typing) :-
    home(Term : T, Home), longer(Enclosing, Home, G),
    (   added_rule(solver(W, G, T, T), Name, G |- Term : T, Proofs),
        added_step(G, Name, Term : T, Proofs, Typing)
    ;   known_type(W, G, Term, S, Known), sub(W, S, T, Widening), subsume(Known, Widening, Typing)
    ).

added_fact(W, P, T, Typing) :-
    (   known_type(W, empty, P, S, Known), added_above(W, S, T, Step), subsume(Known, Step, Typing)
    ;   shortest_context(W, P, P, G), added_type(W, G, P, T, Typing)
    ).

infers_form(W, G, _, Term, T, Typing) :- added_type(W, G, Term, T, Typing).

added_type(W, G, Term, T, Typing) :-
    added_rule(solver(W, G, top, top), Name, G |- Term : T, Proofs), is_within_depth(T),
    added_step(G, Name, Term : T, Proofs, Typing).

added_definition(W, G, Self, D, T, Typing) :-
    added_rule(solver(W, G, T, T), Name, G |- defines(Self, D, T), Proofs),
    added_step(G, Name, defines(Self, D, T), Proofs, Typing).

known_type(W, G, Term, T, Typing) :-
    (   path(Term)
    ->  ( source(W, Term, T, Typing) ; fact(W, Term, _, T, Typing) )
    ;   style(W, Style), infers(W, G, Style, Term, T, Typing)
    ).

%! is_within_depth(+Node) is semidet.
%  Node is no deeper than the level allows. A rule may build ever larger types.
is_within_depth(Node) :- depth(Node, Depth), within(goals, Depth).

depth(Node, Depth) :-
    (   parts(Node, _, Parts)
    ->  deepest(Parts, Below), Depth is Below + 1
    ;   Depth = 1
    ).

deepest([], 0).
deepest([_-Part|Parts], Depth) :-
    depth(Part, First), deepest(Parts, Others), Depth is max(First, Others).

inner_world(solver(W, Outer, _, _), G, Inner) :-
    (   ( G == Outer ; W = plain(_) )
    ->  Inner = W
    ;   context_length(G, Length), within(binders, Length), Inner = full(G, G)
    ).

premise(Solver, G |- S <: T, Proof) :-
    inner_world(Solver, G, W),
    (   known(S)
    ->  (   known(T)
        ->  true
        ;   supertype(W, S, T)
        )
    ;   known(T)
    ->  subtype(Solver, W, T, S)
    ;   assumption(W, Lower, Upper, _), ( S = Lower ; conjunct(Lower, S) ), supertype(W, Upper, T)
    ),
    is_within_depth(S), is_within_depth(T), sub(W, S, T, Proof).
premise(Solver, G |- Term : T, Proof) :-
    inner_world(Solver, G, W),
    (   known(Term)
    ->  true
    ;   variable(G, X), explored(W, X, Term)
    ),
    (   known(T)
    ->  is_within_depth(T), checks(W, G, Term, T, Proof)
    ;   known_type(W, G, Term, T, Proof)
    ).
premise(Solver, G |- defines(Self, D, T), Proof) :-
    inner_world(Solver, G, W),
    (   known(T)
    ->  true
    ;   natural_type(W, G, D, T)
    ),
    defined(W, G, Self, D, T, Proof).

defined(W, G, Self, D, T, Proof) :- checks_definitions(W, G, Self, D, T, Proof).

supertype(W, S, T) :-
    (   T = S
    ;   ( Start = S ; assumption(W, _, Start, _) ), above(W, Start, _, Atom, _),
        ( T = Atom ; Atom = fld(A, _), T = fld(A, top) )
    ).

% The last two meet T with a copy that has a part of the goal in it.
subtype(solver(_, _, Left, Right), W, T, S) :-
    (   S = T
    ;   T = sel(P, A), lower_bound(W, P, A, S, _)
    ;   assumption(W, S, Upper, _), climbs(W, Upper, T, _)
    ;   T = fld(A, _), member(Part, [Left, Right, top]), S = and(fld(A, Part), T)
    ;   T = typ(A, _, _), member(Part, [Left, Right]), S = and(typ(A, Part, Part), T)
    ).

natural_type(_, _, def_typ(A, T), typ(A, T, T)).
natural_type(W, G, def_and(D1, D2), and(T1, T2)) :-
    natural_type(W, G, D1, T1), natural_type(W, G, D2, T2).
natural_type(W, G, def_fld(A, Term), fld(A, T)) :-
    (   path(Term), has_rule('Def-Path')
    ->  T = single(Term)
    ;   once(best_type(W, G, Term, T, _))
    ).

%! guess(+Solver, +Functor, +Position, -Part) is nondet.
%  A type or a label to try at this position. For a premise of which the rule fixes neither side.
guess(solver(_, _, Left, Right), Functor, Position, Part) :-
    (   Functor == fld, Position == 1
    ->  ( Part = a ; subterm(and(Left, Right), fld(Part, _)) )
    ;   Functor == typ, Position == 1
    ->  ( Part = 'A' ; subterm(and(Left, Right), typ(Part, _, _)) )
    ;   member(Part, [top, bot])
    ).

has_other_ways(_).
