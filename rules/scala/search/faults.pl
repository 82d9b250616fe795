% What makes a type in a question ill-formed.
%
% Example: With `class Box[A <: Pet]`, Box[Int] has an argument outside its bounds.

:- module(faults, [fault/3, fault_but_of_bounds/3, kinds_differ/4]).
:- memo(first, fault(+, +, -)).

%! fault(+G, +Type, -Fault) is semidet.
%  Type, or a part of it, is ill-formed: it has a missing or unstable member, or an argument of the
%  wrong number, kind or bounds.
fault(G, T, Fault) :-
    (   inner_type(T, Part), fault(G, Part, Fault)
    ;   outer_fault(T, G, Fault)
    ).

%! fault_but_of_bounds(+G, +Type, -Fault) is nondet.
%  Each fault of the type other than an argument outside its bounds.
fault_but_of_bounds(G, T, Fault) :-
    (   inner_type(T, Part), fault_but_of_bounds(G, Part, Fault)
    ;   outer_fault(T, G, Fault), Fault \= outside(_, _, _, _)
    ).

inner_type(T, Part) :-
    (   ( T = lam(Parameters, Body) ; T = poly(Parameters, Body) )
    ->  fresh_types([T], Parameters, Xs), instantiated(Parameters, Xs, Body, Part)
    ;   T = method(_, Arguments, Result)
    ->  fresh_values([T], Arguments, Pairs),
        ( member(_-witness(_, _, Part), Pairs) ; substituted(Pairs, Result, Part) )
    ;   T = rec(X, Body)
    ->  instance_of(T, T, Self), substituted([X-Self], Body, Part)
    ;   T = match(Scrutinee, _, _)
    ->  Part = Scrutinee
    ;   node(T, _, Parts), member(Part, Parts)
    ).

outer_fault(sel(P, Name), G, missing(sel(P, Name))) :- members(G, P, type(Name), []).
outer_fault(sel(P, _), _, unstable(P)) :-
    P = val(_), fact(info(P), Info), ( Info = nullary(_) ; Info = stable(byname(_)) ).
outer_fault(dot(P, Name), G, Fault) :-
    members(G, P, term(Name), Entries),
    (   Entries == []
    ->  Fault = missing(dot(P, Name))
    ;   \+ ( member(entry(_, Info), Entries), ( Info = stable(_) ; Info = gap(_) ) ),
        Fault = unstable(dot(P, Name))
    ).
outer_fault(app(F, Arguments), G, Fault) :-
    parameters(G, F, Parameters),
    (   paired(Parameters, Arguments, Pairs)
    ->  member(param(X, _, L, H), Parameters),
        member(X-A, Pairs),
        argument_fault(G, app(F, Arguments), Pairs, A, L, H, Fault)
    ;   Fault = arity(F)
    ).
outer_fault(and(S, T), G, Fault) :- kinds_differ(G, S, T, Fault).
outer_fault(or(S, T), G, Fault) :- kinds_differ(G, S, T, Fault).
outer_fault(refined(Parent, _, _), G, Fault) :- kinds_differ(G, Parent, any, Fault).
outer_fault(stable(T), G, Fault) :- kinds_differ(G, T, any, Fault).
outer_fault(nullary(T), G, Fault) :- kinds_differ(G, T, any, Fault).

argument_fault(G, T, Pairs, A, L0, H0, Fault) :-
    with_ranges(Pairs, Ranges),
    approximated(G, down, Ranges, L0, L),
    approximated(G, up, Ranges, H0, H),
    (   wildcard(A, Low, High)
    ->  member(S-U, [Low-High, Low-H, L-High]),
        U \== any,
        S \== nothing,
        surely_not(G, S, U),
        Fault = outside(T, A, S, U)
    ;   kinds_differ(G, A, H, _)
    ->  (   parameters(G, H, [])
        ->  Fault = arity(A)
        ;   Fault = kind(T, A, H)
        )
    ;   member(S-U, [A-H, L-A]),
        U \== any,
        S \== nothing,
        surely_not(G, S, U),
        Fault = outside(T, A, S, U)
    ).

%! kinds_differ(+G, +S, +T, -Fault) is semidet.
%  S and T take different numbers of type arguments.
kinds_differ(G, S, T, arity(Higher)) :-
    \+ member(nothing, [S, T]),
    T \== anykind,
    parameters(G, S, Given),
    parameters(G, T, Wanted),
    \+ paired(Given, Wanted, _),
    \+ ( member(U, [S, T]), dealiased(G, U, V), member(V, [nothing, anykind]) ),
    (   Given == []
    ->  Higher = T
    ;   Higher = S
    ).
