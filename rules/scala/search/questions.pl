% What the bridge asks.
%
% Example: decide/6 gives yes(Derivation) for Int <: Any, and no(Blame) for Any <: Int.

:- module(questions, [
    decide/6, examine/3, breaks_variance/3, types_of/3, entries_of/5, outline/3, holder_of/3
]).
:- entry(decide(+, +, +, +, +, -)).
:- entry(examine(+, +, -)).
:- entry(breaks_variance(+, +, -)).
:- entry(types_of(+, +, -)).
:- entry(entries_of(+, +, +, -, -)).
:- entry(outline(+, +, -)).
:- entry(holder_of(+, +, -)).

%! decide(+G, +S, +T, +Written, +Wanted, -Outcome) is semidet.
%  Outcome is yes(Derivation), no(Blame) or fault(Fault) for S <: T, or `rejected` if the kernel
%  refuses the proof. Written are the types that the user wrote. It fails, with doubts, for
%  `unknown`.
decide(G, S, T, Written, Wanted, Outcome) :-
    (   quietly(( examine(G, Written, Fault) ; Written \== [], kinds_differ(G, S, T, Fault) ))
    ->  Outcome = fault(Fault)
    ;   sub(G, S, T, Proof)
    ->  (   \+ certifies(Proof, G, S <: T)
        ->  Outcome = rejected
        ;   Wanted == verdict
        ->  Outcome = yes(none)
        ;   Outcome = yes(Proof)
        )
    ;   \+ in_doubt,
        (   Wanted == why
        ->  blamed(G, S, T, [], Chain)
        ;   Chain = []
        ),
        Outcome = no(Chain)
    ).

%! examine(+G, +Types, -Fault) is semidet.
%  Fault is the first that makes one of Types ill-formed.
examine(G, Written, Fault) :- once(( member(T, Written), fault(G, T, Fault) )).

%! breaks_variance(+G, +Constructor, -Parameter) is semidet.
%  The body of the type lambda uses this parameter against the variance that it declares.
breaks_variance(G, lam(Parameters, Body), X) :-
    once((   member(param(X, Declared, _, _), Parameters), member(Declared, [co, contra]),
             occurs(G, X, Body, co, Used), Used \== Declared
         )).

%! types_of(+G, +Type, -Wider) is nondet.
%  Its declared type, which may have gaps; its bounds in turn; and then each class that it extends.
types_of(G, T, Wider) :-
    (   bounded(G, T, _, Found)
    ;   upward(G, T, [], Found)
    ;   classes_of(G, T, Classes), ancestors(Classes, [], Reversed), reverse(Reversed, All),
        member(C, All), base_type(G, T, C, Found), is_instance(Found)
    ),
    nameable(G, 0, Found, Wider).

% A supertype that a program could write. Neither what is left to a pattern has a name, nor the
% parameters of the class that it tests for.
nameable(G, Depth, T, Wider) :-
    (   limit(nameless_parts, Most), Depth < Most,
        once(nameless_part(T, Part)), bounded(G, Part, Lower, Upper)
    ->  (   Lower == Upper
        ->  substituted([Part-Upper], T, Next)
        ;   approximated(G, up, [Part-range(Lower, Upper)], T, Next)
        ),
        Deeper is Depth + 1, nameable(G, Deeper, Next, Wider)
    ;   T = and(Left, Right)
    ->  nameable(G, Depth, Left, S), nameable(G, Depth, Right, U),
        (   quietly(sub(G, S, U, _)), \+ has_gap(U)
        ->  Wider = S
        ;   Wider = and(S, U)
        )
    ;   Wider = T
    ).

nameless_part(T, Part) :-
    (   ( T = typeof(_) ; T = part(_, _, _) ; T = expected(_, _, _, _) )
    ->  Part = T
    ;   T = ref(_)
    ->  fact(origin(T), nameless), Part = T
    ;   node(T, _, Parts), member(Inner, Parts), nameless_part(Inner, Part)
    ).

upward(G, T, Seen, Wider) :-
    bounded(G, T, _, H), \+ member(H, Seen), length(Seen, Count),
    limit(bounds_listed, Most), Count < Most, H \= gap(_), H \== any,
    ( Wider = H ; upward(G, H, [H|Seen], Wider) ).

ancestors([], Seen, Seen).
ancestors([C|Cs], Seen, All) :-
    (   ( C = gap(_) ; member(C, Seen) )
    ->  ancestors(Cs, Seen, All)
    ;   parents(C, Parents),
        classes_of(at([], []), Parents, Next),
        append(Cs, Next, Queue),
        ancestors(Queue, [C|Seen], All)
    ).

%! entries_of(+G, +Path, +Keys, -Key, -Info) is nondet.
%  Path has a public member under Key, one of Keys. An opaque type is given by the bounds that it
%  has in G.
entries_of(G, P, Keys, Key, Info) :-
    member(Key, Keys), members(G, P, Key, Entries), member(entry(public, Found), Entries),
    (   Found = opaque(_, _, _, _)
    ->  opened(G, Found, L, H), Info = bounds(L, H)
    ;   Info = Found
    ).

%! outline(+G, +Type, -Classes) is semidet.
%  All the classes that it extends, and the gaps that may hide more.
outline(G, T, Classes) :-
    classes_of(G, T, Nearest), ancestors(Nearest, [], Reversed), reverse(Reversed, All),
    findall(Gap,
            (   (   member(Gap, Nearest)
                ;   member(C, All),
                    parents(C, Ps),
                    classes_of(G, Ps, Cs),
                    member(Gap, Cs)
                ),
                Gap = gap(_)
            ),
            Gaps),
    append(All, Gaps, Classes).

%! holder_of(+Depth, +Type, -Holder) is nondet.
%  The nearest classes and the refinements whose members a value of the type has. An import from
%  such a value, or a class that extends the type, brings their names into scope.
holder_of(Depth, T, Holder) :-
    limit(depth_of_a_holder, Most), Depth < Most, Deeper is Depth + 1, G = at([], []),
    (   class_type(T, C, _)
    ->  Holder = cls(none, C)
    ;   T = refined(Parent, _, _)
    ->  ( Holder = T ; holder_of(Deeper, Parent, Holder) )
    ;   T = and(S, U)
    ->  ( holder_of(Deeper, S, Holder) ; holder_of(Deeper, U, Holder) )
    ;   T = or(S, _)
    ->  holder_of(Deeper, S, cls(_, C)),
        shared_class(G, C, T, Shared),
        Shared \= gap(_),
        Holder = cls(none, Shared)
    ;   ( T = rec(_, Body) ; T = lam(_, Body) )
    ->  holder_of(Deeper, Body, Holder)
    ;   bounded(G, T, _, Upper), holder_of(Deeper, Upper, Holder)
    ).
