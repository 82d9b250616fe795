% Terms for a goal, proposed by unification (calls.pl) and ranked. None is an answer until checked.
%
% Example: For all(a: {T}) List[a.T] -> a.T the parameters are bound first, and `head a x` is
% proposed for the body. The proposer may miss terms, so it never shows that there is none.

:- module(proposals, [has_polymorphism/3, proposal/7, with_parameters/5, required/4]).
:- entry(proposal(+, +, +, +, +, -, -)).
:- entry(has_polymorphism(+, +, +)).

%! has_polymorphism(+G, +Type, +Hidden) is semidet.
%  G, or a parameter of Type, has a value that takes type arguments.
has_polymorphism(G, T, Hidden) :-
    with_parameters(G, T, Inner, _, _), polymorphic(plain(Inner), Inner, Hidden).

%! proposal(+G, +Type, +Hidden, +Demanded, +Largest, -Size, -Proposal) is nondet.
%  Each term that unification finds for Type, by size up to Largest. Demanded is using(Variables),
%  or relevant(Variables, Arguments). Proposal is ranked(Kind, Rank, Parameters, Steps), or `done`
%  after the last of a size.
proposal(G, T, Hidden, Demanded, Largest, Size, Proposal) :-
    with_parameters(G, T, Inner, Parameters, Result),
    W = plain(Inner),
    required(Inner, Demanded, Parameters, Required),
    shape(W, [], Result, Shape),
    library(W, Inner, Hidden, Required, Library),
    proposed(Library, Shape, Required, Largest, Size, Found),
    (   Found = found(Term, Kind)
    ->  \+ needless_function(Term),
        worth_giving(Kind, Term),
        written(Term, Steps, Rank),
        Proposal = ranked(Kind, Rank, Parameters, Steps)
    ;   Proposal = done
    ).

worth_giving(proper, _).
worth_giving(empty, Term) :-
    \+ doubted(enough_empty_terms), rank(empty, Term, Earlier), limit(empty_terms, Most),
    (   Earlier < Most
    ->  true
    ;   doubt(enough_empty_terms)
    ).

%! with_parameters(+G, +Type, -Inner, -Parameters, -Result) is semidet.
%  Inner is G with every parameter of the function type bound. Parameters lists
%  Variable-FunctionType.
with_parameters(G, T, Inner, Parameters, Result) :-
    (   T = all(S, Body)
    ->  extend(G, S, X, Extended),
        open(Body, X, U),
        with_parameters(Extended, U, Inner, Rest, Result),
        Parameters = [X-T|Rest]
    ;   Inner = G, Parameters = [], Result = T
    ).

%! required(+Inner, +Demanded, +Parameters, -Variables) is semidet.
%  The variables that a proposal must use.
required(_, using(Variables), _, Variables).
required(G, relevant(Variables, Arguments), Parameters, Required) :-
    findall(X, ( ( member(X, Arguments) ; member(X-_, Parameters) ), is_argument(G, X) ), Found),
    append(Variables, Found, All), distinct(All, Required).

is_argument(G, X) :- X = var(bind(_, _, S)), \+ holds_only_types(G, S).

inner_term(Steps, Term) :-
    member(Step, Steps),
    (   ( Step = to(Term) ; Step = on(Term) ; Step = lambda(_, _, Term) )
    ;   Step = object(Members), member(field(_, Term), Members)
    ).

uses_local(Steps, Number) :-
    ( member(local(Number), Steps) ; inner_term(Steps, Term), uses_local(Term, Number) ).

% fun(x) f x says no more than f, which is smaller.
needless_function([lambda(Number, _, [to([local(Number)])|Function])]) :-
    \+ uses_local(Function, Number).
needless_function(Steps) :- inner_term(Steps, Term), needless_function(Term).

%! written(+Term, -Steps, -Rank) is det.
%  Steps has types for shapes. Of two terms of one size, the one with the plainer types is likelier
%  to be meant; a type that nothing fixes, or a parameter that nothing uses, is a sign of waste.
written([], [], 0).
written([Step|Steps], [Written|Rest], Rank) :-
    written_step(Step, Written, StepRank), written(Steps, Rest, Others), Rank is StepRank + Others.

written_step(anything, anything, 0).
written_step(from(P), from(P), 0).
written_step(pick(A), pick(A), 0).
written_step(local(Number), local(Number), 0).
written_step(to(Term), to(Steps), Rank) :- written(Term, Steps, Rank).
written_step(on(Term), on(Steps), Rank) :- written(Term, Steps, Rank).
written_step(field(A, Term), field(A, Steps), Rank) :- written(Term, Steps, Rank).
written_step(type(A, Shape), type(A, T), 0) :- restored(Shape, T).
written_step(A-Shape, type(A, T), Rank) :- restored(Shape, T), weight(Shape, Rank).
written_step(of(Function, Given), of(Function, Types), Rank) :- written(Given, Types, Rank).
written_step(object(Members), object(Written), Rank) :- written(Members, Written, Rank).
written_step(lambda(Number, Shape, Body), lambda(Number, T, Steps), Rank) :-
    restored(Shape, T), written(Body, Steps, Inner),
    (   uses_local(Body, Number)
    ->  Rank is Inner + 1
    ;   Rank is Inner + 4
    ).

weight(Shape, Weight) :-
    (   Shape = [Atom|Atoms]
    ->  weight(Atom, AtomWeight), weight(Atoms, Others), Weight is AtomWeight + Others
    ;   Shape = free(_)
    ->  Weight = 4
    ;   ( Shape = field(_, T) ; Shape = member(_, _, T) ; Shape = frame(_, T) )
    ->  weight(T, Weight)
    ;   Shape = arrow(S, T)
    ->  weight([S, T], Inner), Weight is Inner + 1
    ;   Shape == []
    ->  Weight = 0
    ;   Weight = 1
    ).
