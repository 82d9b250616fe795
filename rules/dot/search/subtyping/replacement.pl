% Writes out a comparison modulo aliases as the single replacements of Sngl-pq-<: and Sngl-qp-<:.
%
% Example: Under y: x.type, {a: y.A; b: y.A} <: {a: x.A; b: x.A} takes two.

:- module(replacement, []).

expansion(edits(Edits), S <: _, Proof) :- edited(Edits, by('Refl', S <: S, []), Proof).
expansion(repointed(Pointing, Route), P : single(Q), Proof) :-
    claim(Pointing, _ : single(Target)),
    (   Target == Q
    ->  Proof = Pointing
    ;   hops(Route, forward, [], [forward-hop(Direct, _)]), claim(Direct, P : single(Q))
    ->  Proof = Direct
    ;   subsume(Pointing, lemma(single(Target) <: single(Q), edits([[1]-Route])), Proof)
    ).

edited([], Proof, Proof).
edited([Position-Route|Edits], Before, Proof) :-
    hops(Route, forward, [], Hops), replaced(Hops, Position, Before, After),
    edited(Edits, After, Proof).

%! hops(+Route, +Direction, +Later, -Hops) is det.
%  A hop that the next one undoes is dropped with it.
hops(here, _, Hops, Hops).
hops(back(Route), Direction, Later, Hops) :-
    opposite(Direction, Other), hops(Route, Other, Later, Hops).
hops(then(First, Second), Direction, Later, Hops) :-
    (   Direction == forward
    ->  Near = First, Far = Second
    ;   Near = Second, Far = First
    ),
    hops(Far, Direction, Later, Rest), hops(Near, Direction, Rest, Hops).
hops(hop(Pointing, Known), Direction, Later, Hops) :-
    opposite(Direction, Other),
    (   Later = [Other-hop(Pointing, _)|Rest]
    ->  Hops = Rest
    ;   Hops = [Direction-hop(Pointing, Known)|Later]
    ).

opposite(forward, backward).
opposite(backward, forward).

replaced([], _, Proof, Proof).
replaced([Direction-hop(Pointing, Known)|Hops], Position, Before, Proof) :-
    claim(Pointing, P : single(Q)), claim(Before, _ <: T),
    (   Direction == forward
    ->  Rule = 'Sngl-pq-<:', replace_at(Position, P, Q, T, New)
    ;   Rule = 'Sngl-qp-<:', replace_at(Position, Q, P, T, New)
    ),
    trans(Before, by(Rule, T <: New, [Pointing, Known]), After),
    replaced(Hops, Position, After, Proof).

replace_at([], Old, New, Path, Replaced) :- replace_prefix(Path, Old, New, Replaced).
replace_at([Index|Position], Old, New, Node, Replaced) :-
    once(parts(Node, Shape, Parts)), replace_nth(Parts, Index, Position, Old, New, Changed),
    once(parts(Replaced, Shape, Changed)).

replace_nth([Binders-Part|Parts], Index, Position, Old, New, Changed) :-
    (   Index == 1
    ->  replace_at(Position, Old, New, Part, Replaced), Changed = [Binders-Replaced|Parts]
    ;   Next is Index - 1,
        replace_nth(Parts, Next, Position, Old, New, Rest),
        Changed = [Binders-Part|Rest]
    ).

replace_prefix(Path, Old, New, Replaced) :-
    (   Path == Old
    ->  Replaced = New
    ;   Path = get(Prefix, A),
        replace_prefix(Prefix, Old, New, Shorter),
        Replaced = get(Shorter, A)
    ).
