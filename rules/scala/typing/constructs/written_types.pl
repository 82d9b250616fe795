% The conditions on a type that an expression spells out (chapter 3 of the specification).
%
% Example: In `(x: List)` the type lacks its argument, and in `(x: v.type)` v must be no var.

:- module(written_types, [is_value_type/2, is_type_argument/2, is_type_pattern/2]).

%! is_value_type(+Env, +Type) is semidet.
%  The type is well-formed, and takes no arguments. It complains if not.
is_value_type(Env, T) :-
    is_type_argument(Env, T),
    takes_no_arguments(Env, T).

%! is_type_argument(+Env, +Type) is semidet.
%  The type, of any kind, is well-formed. It complains if not.
is_type_argument(env{context: G, manner: Manner}, T) :-
    (   Manner == strict, type_complaint(G, T, Why)
    ->  complain(Why), fail
    ;   true
    ).

%! is_type_pattern(+Env, +Type) is semidet.
%  As is_value_type/2. The compiler does not hold the arguments of a pattern to their bounds.
is_type_pattern(Env, T) :-
    Env = env{context: G, manner: Manner},
    (   Manner == strict, \+ fault(G, T, outside(_, _, _, _))
    ->  is_value_type(Env, T)
    ;   true
    ).

takes_no_arguments(env{context: G, manner: Manner}, T) :-
    (   Manner == strict, parameters(G, T, [_|_])
    ->  violation('{} needs type arguments', [T]), fail
    ;   true
    ).

type_complaint(_, T, unsure(gap(What))) :- part_of(T, gap(What)).
type_complaint(_, T, wrong(violates('a wildcard stands only for a type argument', []))) :-
    wildcard(T, _, _).
type_complaint(_, T, wrong(violates('only a parameter of a method is repeated or by name', []))) :-
    ( T = byname(_) ; T = repeated(_) ).
type_complaint(_, T, wrong(violates('{} names a def or a var, and a path has none', [P]))) :-
    part_of(T, P), P = val(_), fact(info(P), Info), Info \= stable(_), Info \= gap(_).
type_complaint(G, T, unsure('a projection from an abstract type')) :-
    part_of(T, sel(Prefix, _)), \+ is_path(Prefix), dealiased(G, Prefix, U),
    ( U = ref(_) ; U = sel(_, _) ).
type_complaint(G, T, unsure('an abstract type that is applied to a wildcard')) :-
    part_of(T, app(F, Arguments)), member(Argument, Arguments), wildcard(Argument, _, _),
    dealiased(G, app(F, Arguments), U), \+ class_type(U, _, _).
type_complaint(G, T, Why) :- fault(G, T, Fault), fault_complaint(Fault, Why).

fault_complaint(Fault, Why) :-
    (   Fault = outside(Whole, Argument, _, _)
    ->  Why = wrong(violates('{} is outside the bounds of its parameter in {}', [Argument, Whole]))
    ;   Fault = arity(F)
    ->  Why = wrong(violates('{} has a wrong number of type arguments', [F]))
    ;   Why = unsure('a type that may be ill-formed')
    ).

part_of(T, Part) :- ( Part = T ; node(T, _, Parts), member(Inner, Parts), part_of(Inner, Part) ).
