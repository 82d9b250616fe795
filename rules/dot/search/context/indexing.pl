% Files the assumptions, so that a goal meets only those that can bear on it.
%
% Example: t.A <: {a: t.B} is filed under field(a), which it can conclude, and under t.A, which a
% path must have before it applies.

:- module(indexing, [assumption_towards/5, assumption_for/5]).
:- memo(all, concluding(+, index, -, -, proof)).
:- memo(all, triggered(+, index, -, -, proof)).
:- memo(first, has_links(+)).
:- hook(has_other_ways/1).

%! has_other_ways(+W) is semidet.
%  Inversion or an extension may give a path a type that is none of its facts.

%! assumption_towards(+W, +Atom, -Lower, -Upper, -Proof) is nondet.
%  Those from whose Upper a climb may reach Atom.
assumption_towards(full(Known, _), T, Lower, Upper, Proof) :-
    once(assumed(Known, _, _, _)),
    ( sought_under(Known, T, Key), Key \== bottom ; Key = bottom ),
    concluding(Known, Key, Lower, Upper, Proof).

concluding(Known, Key, Lower, Upper, Proof) :-
    assumed(Known, Lower, Upper, Proof), above(full(Known, Known), Upper, _, Atom, _),
    filed_under(Known, Atom, Key).

% A projection on a path with an alias may be met under another path, and so goes by its label.
filed_under(Known, T, Key) :-
    (   T = sel(P, A)
    ->  ( Key = T ; Key = projection(A) ; may_be_aliased(Known, P), Key = aliased(A) )
    ;   key(T, Key)
    ).

sought_under(Known, T, Key) :-
    (   T = sel(P, A)
    ->  (   may_be_aliased(Known, P)
        ->  Key = projection(A)
        ;   member(Key, [T, aliased(A)])
        )
    ;   key(T, Key)
    ).

may_be_aliased(Known, P) :-
    (   has_links(Known)
    ;   declared_fact(full(Known, Known), P, singleton, _, _)
    ;   P = get(Owner, _), may_be_aliased(Known, Owner)
    ).

has_links(Known) :- linked(Known, _, _, _, _).

%! assumption_for(+W, +Path, -Lower, -Upper, -Proof) is nondet.
%  Those whose Lower the path may have.
assumption_for(W, P, Lower, Upper, Proof) :-
    W = full(Known, _), once(assumed(Known, _, _, _)),
    (   Key = always
    ;   fact(W, P, projection, Atom, _), sought_under(Known, Atom, Key)
    ;   once(fact(W, P, bottom, _, _)), Key = ever
    ),
    triggered(Known, Key, Lower, Upper, Proof).

% Only a path that is known to have a projection has it, unless something lies below that.
triggered(Known, Key, Lower, Upper, Proof) :-
    assumed(Known, Lower, Upper, Proof), W = full(Known, Known),
    (   conjunct(Lower, sel(Q, A))
    ->  (   filed_under(Known, sel(Q, A), Key)
        ;   Key = ever
        ;   once(( lower_bound(W, Q, A, _, _) ; has_other_ways(W) )), Key = always
        )
    ;   Key = always
    ).
