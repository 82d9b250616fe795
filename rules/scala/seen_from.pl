% As seen from: what a type that was written inside a class means outside it.
%
% Example: Seen from xs: List[Cat], the A of List is Cat, and its `this` is xs.

:- module(seen_from, [seen_from/5, instance_pairs/3, outer_pairs/4, with_ranges/2]).
:- memo(first, seen_pairs(+, +, +, -)).

'Seen-From' @ G |- seen(T, C, Prefix, U) :-
    seen_pairs(G, Prefix, C, Pairs), substituted(Pairs, T, U).

'Seen-In-Instance' @ G |- inherited(T, Instance, U) :-
    instance_pairs(G, Instance, Exact), with_ranges(Exact, Pairs), approximated(G, up, Pairs, T, U).

premise(direct, G |- inherited(T, Instance, U), computed) :-
    (   T == none
    ->  U = none
    ;   rule(direct, _, G |- inherited(T, Instance, Found), _)
    ->  U = Found
    ;   U = gap('the parents of a class that lacks the right type arguments')
    ).

%! seen_from(+G, +Type, +Class, +Prefix, -Seen) is det.
%  Seen is Type, which was written in Class, as seen from Prefix; or a gap.
seen_from(G, T, C, Prefix, U) :-
    (   rule(direct, _, G |- seen(T, C, Prefix, Found), _)
    ->  U = Found
    ;   U = gap('a member whose class is not known in full')
    ).

%! seen_pairs(+G, +Prefix, +Class, -Pairs) is semidet.
%  `this` and the parameters of the class, and those of the classes around it.
seen_pairs(G, Prefix, C, Pairs) :-
    (   Prefix == this(C)
    ->  Pairs = []
    ;   base_type(G, Prefix, C, B), first_instance(B, Instance)
    ->  instance_pairs(G, Instance, Others), Pairs = [this(C)-Prefix|Others]
    ).

first_instance(B, Instance) :-
    (   B = and(S, T)
    ->  (   first_instance(S, Found)
        ->  Instance = Found
        ;   first_instance(T, Instance)
        )
    ;   class_type(B, _, _), Instance = B
    ).

%! instance_pairs(+G, +Instance, -Pairs) is semidet.
%  Pairs maps the parameters of the class of Instance, and of the classes around it, to their
%  arguments.
instance_pairs(G, Instance, Pairs) :-
    class_type(Instance, C, Arguments), class_prefix(Instance, Prefix),
    class_parameters(C, Parameters), paired(Parameters, Arguments, Inner),
    outer_pairs(G, Prefix, C, Outer), append(Inner, Outer, Pairs).

%! outer_pairs(+G, +Prefix, +Class, -Pairs) is det.
%  Pairs maps `this` and the parameters of the classes around Class to what Prefix makes them.
outer_pairs(G, Prefix, C, Pairs) :-
    (   Prefix \== none,
        fact(class(C), class(_, _, Outer, _)),
        Outer \== none,
        seen_pairs(G, Prefix, Outer, Found)
    ->  Pairs = Found
    ;   Pairs = []
    ).

%! with_ranges(+Exact, -Pairs) is det.
%  Pairs is Exact, with range(Lower, Upper) for each wildcard.
with_ranges(Exact, Pairs) :-
    findall(X-U,
            (   member(X-T, Exact),
                (   wildcard(T, L, H)
                ->  U = range(L, H)
                ;   U = T
                )
            ),
            Pairs).
