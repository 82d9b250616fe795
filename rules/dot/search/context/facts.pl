% What is known of a path: the atoms that its declaration leads to.
%
% A path's own facts are closed under &, Rec-E, upper bounds and assumptions. It may borrow more
% from its aliases. A member may be declared many times, and every declaration is kept.
%
% Example: Under x: {s => A <: {b: Top}; a: s.A}, the path x.a has x.A and {b: Top}.

:- module(facts, [
    source/4, path_length/2, field/5, from_bottom/4, typeable/3, declared_fact/5, fact/5,
    upper_bound/5, lower_bound/5, member_bound/6, shared/5
]).
:- memo(all, declared_fact(+, +, index, -, proof)).
:- memo(all, member_bound(+, +, +, index, -, proof)).
:- memo(first, typeable(+, +, -)).
:- memo(function, path_length(+, -)).
:- hook(added_fact/4, joined_fact/2, tight_bound/2).

%! added_fact(+W, +Path, -Type, -Typing) is nondet.
%  Path has Type by a rule of an extension.

%! joined_fact(+W, +Path) is semidet.
%  Records a doubt if inversion may give Path facts that cannot be listed.

%! tight_bound(+Path, +Member) is semidet.
%  Tight subtyping may use the bounds of this member of Path.

%! source(+W, +Path, -Type, -Typing) is nondet.
%  Path has Type by its declaration: Var, or Fld-E on a fact of its prefix.
source(_, var(G), T, Typing) :- declared(var(G), T), rule_step('Var', var(G) : T, [], Typing).
source(W, get(P, A), T, Typing) :-
    path(get(P, A)), field(W, P, A, T, Owner),
    path_length(get(P, A), Length), within(paths, Length),
    rule_step('Fld-E', get(P, A) : T, [Owner], Typing).

%! path_length(+Path, -Length) is det.
%  Length counts the variable and the fields of Path.
path_length(P, Length) :-
    (   P = get(Prefix, _)
    ->  path_length(Prefix, Shorter), Length is Shorter + 1
    ;   Length = 1
    ).

%! field(+W, +Path, +Label, -Type, -Typing) is nondet.
%  Path has the field Label with Type, or has Bot and so every field.
field(W, P, A, T, Typing) :- fact(W, P, field(A), fld(_, T), Typing).
field(W, P, A, bot, Typing) :- from_bottom(W, P, fld(A, bot), Typing).

%! from_bottom(+W, +Path, +Type, -Typing) is semidet.
%  Path has Bot, and so Type.
from_bottom(W, P, T, Typing) :-
    once(fact(W, P, bottom, _, Empty)), rule_step('Bot', bot <: T, [], Any),
    subsume(Empty, Any, Typing).

%! typeable(+W, +Path, -Typing) is semidet.
%  Path has some type.
typeable(W, P, Typing) :- source(W, P, _, Typing).

%! declared_fact(+W, +Path, ?Key, -Atom, -Typing) is nondet.
%  Path has Atom by its own declaration, without the help of an alias.
declared_fact(W, P, Key, Atom, Typing) :-
    source(W, P, T, Whole), typed_atom(T, Whole, Key, Atom, Typing).
declared_fact(W, P, Key, Atom, Typing) :-
    declared_fact(W, P, _, Known, Before), unfolds(W, P, Known, Before, T, Whole),
    typed_atom(T, Whole, Key, Atom, Typing).
declared_fact(W, P, Key, Atom, Typing) :-
    W = full(_, _), once(source(W, P, _, _)),
    (   assumption_for(W, P, Lower, T, Assumed), has(W, P, Lower, Before),
        subsume(Before, Assumed, Whole)
    ;   added_fact(W, P, T, Whole)
    ;   joined_fact(W, P), fail
    ),
    typed_atom(T, Whole, Key, Atom, Typing).

typed_atom(T, Whole, Key, Atom, Typing) :-
    atom_of(T, Key, Atom, Part), subsume(Whole, Part, Typing).

unfolds(_, P, mu(Body), Folded, T, Typing) :-
    open(Body, P, T), rule_step('Rec-E', P : T, [Folded], Typing).
unfolds(W, _, sel(Q, A), Before, Upper, Typing) :-
    upper_bound(W, Q, A, Upper, Bound), subsume(Before, Bound, Typing).

%! fact(+W, +Path, ?Key, -Atom, -Typing) is nondet.
%  Path has Atom, by its own declaration or that of an alias.
fact(W, P, Key, Atom, Typing) :- declared_fact(W, P, Key, Atom, Typing).
fact(W, P, Key, Atom, Typing) :- has_rule('Sngl-Trans'), inherited(W, P, Key, Atom, Typing).

%! upper_bound(+W, +Path, +Label, -Upper, -Proof) is nondet.
%! lower_bound(+W, +Path, +Label, -Lower, -Proof) is nondet.
%  Top and Bot are left out: they say nothing.
upper_bound(W, P, A, Upper, Proof) :- member_bound(W, P, A, upper, Upper, Proof).
lower_bound(W, P, A, Lower, Proof) :- member_bound(W, P, A, lower, Lower, Proof).

%! member_bound(+W, +Path, +Label, ?Side, -Bound, -Proof) is nondet.
%  Bound is a bound of Path.Label, on the Side `upper` or `lower`.
member_bound(W, P, A, Side, Bound, Proof) :-
    declaration(W, P, A, Lower, Upper, held(Owner, Typing, Route)),
    (   Upper \== top,
        Side = upper,
        Bound = Upper,
        rule_step('Sel-<:', sel(Owner, A) <: Upper, [Typing], Step),
        (   Route == here
        ->  Proof = Step
        ;   trans(lemma(sel(P, A) <: sel(Owner, A), edits([[1]-Route])), Step, Proof)
        )
    ;   Lower \== bot,
        Side = lower,
        Bound = Lower,
        rule_step('<:-Sel', Lower <: sel(Owner, A), [Typing], Step),
        (   Route == here
        ->  Proof = Step
        ;   trans(Step, lemma(sel(Owner, A) <: sel(P, A), edits([[1]-back(Route)])), Proof)
        )
    ).

member_bound(W, P, A, Side, Bound, Proof) :-
    W = near(_, _, _), member(Side, [upper, lower]),
    implied_bound(W, sel(P, A), Side, Bound, Proof).

% Bounds come from every alias of P, whichever way types flow between them.
declaration(W, P, A, Lower, Upper, Held) :-
    shared(W, P, member(A), typ(_, Lower, Upper), Held),
    (   W = tight(_)
    ->  Held = held(Owner, _, _), tight_bound(Owner, typ(A, Lower, Upper))
    ;   true
    ).
declaration(W, P, A, top, bot, held(Owner, Typing, Route)) :-
    W \= tight(_), once(shared(W, P, bottom, _, held(Owner, Empty, Route))),
    rule_step('Bot', bot <: typ(A, top, bot), [], Any), subsume(Empty, Any, Typing).

%! shared(+W, +Path, ?Key, -Atom, -Held) is nondet.
%  Path or an alias has Atom. Held is held(Owner, Typing, Route), with the route from Path to Owner.
shared(W, P, Key, Atom, held(P, Typing, here)) :- declared_fact(W, P, Key, Atom, Typing).
shared(W, P, Key, Atom, Held) :- has_rule('Sngl-Trans'), alias_fact(W, P, Key, Atom, Held).
