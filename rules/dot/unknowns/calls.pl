% Walks a term, puts in the type arguments that its calls leave out, and gathers their bounds.
%
% Example: With id: all[A] A -> A, `id x` becomes `let t = new {T = ?} in let f = id t in f x`, and
% x flows into the unknown. In the context that the bridge sends here, a parameter that was written
% in brackets has the label bracketed(T, first) or bracketed(T, further), and a type argument that
% was has bracketed(T, given(Place, IsLast)). No derivation ever holds such a label.
%
% Wanted is a type, `value` for any that is not polymorphic, or `none`. The term that comes out
% keeps its variables free, and arguments.pl closes it. What has no type has '?', as a field that
% waits for inference does.

:- module(calls, [walked//5, is_type/1, binding/4, type_of_path/3, written_hole//1]).
:- record(site(reading, world, context)).
% A term with the lets that must come before it, and the site inside them.
:- record(prefixed(lets, site, term)).

%! walked(+Site, +Term, +Wanted, -Out, -Type)// is det.
%  Out is Term with an unknown for each type argument that it leaves out, and has Type.
walked(Site, Term, Wanted, Out, T) -->
    Site = site{world: W},
    (   Term = let(Bound, Body)
    ->  { later_need(W, Bound, Body, Need) },
        let_bound(Site, Bound, Need, prefixed{lets: Earlier, site: Near, term: Value}, S),
        needed_now(W, Body, S, Declared),
        { binding(Near, Declared, X, Inner), open(Body, X, Rest) },
        walked(Inner, Rest, Wanted, Last, U),
        { leaving(Site, Inner, U, T), with_lets(Earlier, let(Value, Last), Out) }
    ;   Term = fun(S, Body), { is_type(Wanted), demands(W, Wanted, [all(Given, Result)]) }
    ->  asks_of(W, Given, S),
        { binding(Site, S, X, Inner), open(Body, X, Rest), open(Result, X, U) },
        walked(Inner, Rest, U, Last, _),
        Out = fun(S, Last), T = Wanted
    ;   Term = case(P, Pattern, Matched, Else)
    ->  { binding(Site, and(single(P), Pattern), X, Inner), open(Matched, X, Rest) },
        walked(Inner, Rest, Wanted, First, _),
        walked(Site, Else, Wanted, Second, T),
        Out = case(P, Pattern, First, Second)
    ;   { path(Term) }
    ->  as_argument(Site, Term, Wanted, prefixed{lets: Lets, site: Inner, term: P}),
        Inner = site{world: Near},
        { with_lets(Lets, P, Out), type_of_path(Near, P, U), leaving(Site, Inner, U, Found) },
        meeting(Near, typed(P), Found, Wanted, T)
    ;   simple(Site, Term, prefixed{lets: Lets, site: Inner, term: Last}, U),
        { with_lets(Lets, Last, Out), leaving(Site, Inner, U, Found) },
        meeting(W, Found, Found, Wanted, T)
    ).

%! is_type(+Wanted) is semidet.
%  A certain type is wanted, and not just any.
is_type(Wanted) :- Wanted \== none, Wanted \== value.

meeting(W, Source, Found, Wanted, T) -->
    (   { is_type(Wanted) }
    ->  asks_of(W, Source, Wanted), T = Wanted
    ;   T = Found
    ).

%! binding(+Site, +Type, -Variable, -Inner) is semidet.
%  Inner is Site with a new Variable of this type.
binding(Site, S, X, Inner) :-
    Site = site{world: W, context: G}, enter(W, G, S, X, Extended, Within),
    Inner = site{world: Within, context: Extended | Site}.

leaving(site{context: G}, site{world: W}, U, T) :-
    context_length(G, Length), in_scope(W, before(Length), U, T).

with_lets([], Last, Last).
with_lets([Bound|Lets], Last, let(Bound, Body)) :- with_lets(Lets, Last, Body).

%! type_of_path(+W, +Path, -Type) is semidet.
%  The intersection of the types that Path is declared with, or '?' if it has none.
type_of_path(W, P, T) :-
    findall(S, source(W, P, S, _), Types),
    (   Types == []
    ->  T = '?'
    ;   meet_all(Types, T)
    ).

% The lets that a call needs stay beside its own, since its type may mention them.
let_bound(Site, Bound, Need, Prefixed, S) -->
    (   Bound = app(_, _)
    ->  simple(Site, Bound, Prefixed, S)
    ;   walked(Site, Bound, Need, Out, S), Prefixed = prefixed{lets: [], site: Site, term: Out}
    ).

later_need(W, Bound, Body, Need) :-
    (   ( Bound = fun(_, _) ; Bound = let(_, _) ; Bound = case(_, _, _, _) ),
        argument_of(Body, 0, F),
        fact(W, F, function, all(S, _), _),
        \+ bracket(S, _),
        S \= hole(_, _)
    ->  Need = S
    ;   Need = none
    ).

% A variable whose members are selected, or that is called, cannot wait for its type.
needed_now(W, Body, S, Declared) -->
    (   { has_unknown(S), S \= mu(_) },
        \+ written_hole(S),
        { eliminated(Body, 0, How), ( How == selected ; conjunct(S, hole(_, _)) ) }
    ->  (   How == called,
            cell(S, cell(Scope, bounds(Lowers, _))), { member(all(_, _), Lowers) },
            new_unknown(Scope, Parameter), new_unknown(Scope, Result),
            flows(W, S, all(Parameter, Result))
        ->  Declared = all(Parameter, Result)
        ;   settled(W, S, Declared)
        )
    ;   Declared = S
    ).

%! written_hole(+Type)// is semidet.
%  Type is a hole that the user wrote, and nothing bounds it yet.
written_hole(Unknown) --> Unknown = hole(_, _), cell(Unknown, cell(seeing(_), bounds([], []))).

eliminated(Node, Depth, How) :-
    dangling(Node, Count), Count > Depth,
    (   ( Node = get(bound(Depth), _) ; Node = sel(bound(Depth), _) ), How = selected
    ;   Node = app(bound(Depth), _), How = called
    ;   Node \= hole(_, _), once(parts(Node, _, Parts)), member(Binders-Part, Parts),
        Inner is Depth + Binders, eliminated(Part, Inner, How)
    ).

simple(Site, Term, Prefixed, T) -->
    (   Term = app(P, Q)
    ->  application(Site, P, Q, Prefixed, T)
    ;   (   formed(Site, Term, Made, S)
        ->  Out = Made, T = S
        ;   Out = Term, T = '?'
        ),
        Prefixed = prefixed{lets: [], site: Site, term: Out}
    ).

formed(_, hole(Number, Seen), sought(Number, Seen), hole(Number, Seen)) --> [].
formed(_, tag(A, T), tag(A, T), typ(A, T, T)) --> [].
formed(site{world: W}, get(P, A), get(P, A), T) --> { field(W, P, A, T, _) }.
formed(Site, fun(S, Body), fun(S, Out), all(S, Result)) -->
    { binding(Site, S, X, Inner), open(Body, X, Term) },
    walked(Inner, Term, value, Out, U),
    Inner = site{world: W, context: G},
    (   { \+ has_unknown(S), declared_fact(W, X, member(_), _, _), holds_only_types(G, S) }
    ->  settled(W, U, T)
    ;   T = U
    ),
    { close(T, X, Result) }.
formed(Site, new(Self, Tag, D), new(Self, Tag, Out), mu(Known)) -->
    object_walked(Site, Self, D, Out, Known).

% Fields may use one another in any order, so go round until no more gain a type.
object_walked(Site, Self, Body, Out, Known) -->
    { binding(Site, Self, X, Inner), open(Self, X, T), open(Body, X, D) },
    definitions_walked(Inner, D, T, Made, Filled),
    { close(Filled, X, Next) },
    (   { Next \== Self, eliminated(Body, 0, _), subterm(D, get(X, _)) }
    ->  object_walked(Site, Next, Body, Out, Known)
    ;   Out = Made, Known = Next
    ).

definitions_walked(Site, D, T, Out, Filled) -->
    Site = site{world: W},
    (   D = def_and(D1, D2), T = and(T1, T2)
    ->  definitions_walked(Site, D1, T1, Out1, Filled1),
        definitions_walked(Site, D2, T2, Out2, Filled2),
        Out = def_and(Out1, Out2), Filled = and(Filled1, Filled2)
    ;   D = def_fld(A, Term), T = fld(A, S), { has_rule('Def-Trm') ; \+ path(Term) }
    ->  (   { unfinished(S) }
        ->  Wanted = none
        ;   Wanted = S
        ),
        walked(Site, Term, Wanted, Made, Found), Out = def_fld(A, Made),
        (   Wanted == none
        ->  settled(W, Found, U),
            (   { unfinished(U) }, Term \= new(_, _, _)
            ->  Filled = T
            ;   Filled = fld(A, U)
            )
        ;   Filled = T
        )
    ;   Out = D, Filled = T
    ).
