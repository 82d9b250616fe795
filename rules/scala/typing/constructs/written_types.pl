% The conditions on a type that an expression spells out (chapter 3 of the specification).
%
% Example: In `(x: List)` the type lacks its argument, and in `(x: v.type)` v must be no var.

:- module(written_types, [is_value_type/2, is_type_argument/2, is_type_pattern/2]).
:- judgement(type_complaint(+, +, +, -)).

%! is_value_type(+Env, +Type) is semidet.
%  The type is well-formed, and takes no arguments. It complains if not.
is_value_type(Env, T) :- is_well_formed(Env, value, T).

%! is_type_argument(+Env, +Type) is semidet.
%  The type, of any kind, is well-formed. It complains if not.
is_type_argument(Env, T) :- is_well_formed(Env, argument, T).

%! is_type_pattern(+Env, +Type) is semidet.
%  The type is well-formed but for the bounds of its arguments, and takes none. It complains if not.
is_type_pattern(Env, T) :- is_well_formed(Env, pattern, T).

is_well_formed(env{context: G, mode: Mode}, Use, T) :-
    (   Mode == strict, type_complaint(G, Use, T, Why)
    ->  complain(Why), fail
    ;   true
    ).

'Unread' @ type_complaint(_, _, T, unsure(gap(What))) :- part_of(T, gap(What)).

% Chapter 3, "Parameterized Types".
'Wildcard' @ type_complaint(_, _, T, wrong(violates(Text, []))) :-
    wildcard(T, _, _), Text = 'a wildcard stands only for a type argument'.

% Chapter 4, "By-Name Parameters" and "Repeated Parameters".
'Parameter-Type' @ type_complaint(_, _, T, wrong(violates(Text, []))) :-
    ( T = byname(_) ; T = repeated(_) ),
    Text = 'only a parameter of a method is repeated or by name'.

% Chapter 3, "Term Designators".
'Unstable-Path' @ type_complaint(_, _, T, wrong(violates(Text, [P]))) :-
    part_of(T, P), P = val(_), fact(info(P), Info), Info \= stable(_), Info \= gap(_),
    Text = '{} names a def or a var, and a path has none'.

% Reference, "Dropped: General Type Projection".
'Projection' @ type_complaint(G, _, T, unsure('a projection from an abstract type')) :-
    part_of(T, sel(Prefix, _)), \+ is_path(Prefix), dealiased(G, Prefix, U),
    ( U = ref(_) ; U = sel(_, _) ).

% Chapter 3, "Parameterized Types".
'Wildcard-Argument' @ type_complaint(G, _, T, unsure(What)) :-
    part_of(T, app(F, Arguments)), member(Argument, Arguments), wildcard(Argument, _, _),
    dealiased(G, app(F, Arguments), U), \+ class_type(U, _, _),
    What = 'an abstract type that is applied to a wildcard'.

% Chapter 3, "Types". The compiler does not hold a pattern's arguments to their bounds.
'Ill-Formed' @ type_complaint(G, Use, T, Why) :-
    (   Use == pattern
    ->  fault_but_of_bounds(G, T, Fault)
    ;   fault(G, T, Fault)
    ),
    fault_complaint(Fault, Why).

% Chapter 3, "Proper Types".
'Type-Constructor' @ type_complaint(G, Use, T, wrong(violates('{} needs type arguments', [T]))) :-
    Use \== argument, parameters(G, T, [_|_]).

fault_complaint(Fault, Why) :-
    (   Fault = outside(Whole, Argument, _, _)
    ->  Why = wrong(violates('{} is outside the bounds of its parameter in {}', [Argument, Whole]))
    ;   Fault = arity(F)
    ->  Why = wrong(violates('{} has a wrong number of type arguments', [F]))
    ;   Why = unsure('a type that may be ill-formed')
    ).

part_of(T, Part) :- ( Part = T ; node(T, _, Parts), member(Inner, Parts), part_of(Inner, Part) ).
