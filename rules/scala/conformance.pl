% Conformance, S <: T, after chapter 3 of the Scala 3 specification. There is no transitivity.
% A rule whose name starts with `Compiler-` is one that the compiler has and the specification
% lacks.
%
% Example: List[Int] <: Seq[Any], by the base type Seq[Int] and the variance of Seq.

:- module(conformance, []).

'Refl' @ G |- T <: T :-
    \+ has_gap(T).

'Any' @ G |- S <: T :-
    is_top(T).

'Nothing' @ G |- nothing <: T.

'Alias-R' @ G |- S <: T :-
    T \= match(_, _, _), alias(G, T, U),
    G |- S <: U.

'Alias-L' @ G |- S <: T :-
    S \= match(_, _, _), alias(G, S, U),
    G |- U <: T.

'Reduce-R' @ G |- S <: match(X, Bound, Cases) :-
    G |- match(X, Bound, Cases) ~> U,
    G |- S <: U.

'Reduce-L' @ G |- match(X, Bound, Cases) <: T :-
    G |- match(X, Bound, Cases) ~> U,
    G |- U <: T.

'Or-L' @ G |- or(S1, S2) <: T :-
    G |- S1 <: T,
    G |- S2 <: T.

'And-R' @ G |- S <: and(T1, T2) :-
    G |- S <: T1,
    G |- S <: T2.

'Prefix' @ G |- S <: T :-
    same_selection(S, T, P, Q),
    G |- P <: Q.

'Arguments' @ G |- app(F, As) <: app(F, Bs) :-
    parameters(G, F, Parameters), argument_goals(G, Parameters, As, Bs, Goals),
    premises(Goals).

'Constructor' @ G |- app(F1, As) <: app(F2, Bs) :-
    same_selection(F1, F2, P, Q), F1 \== F2,
    G |- P <: Q,
    G |- app(F2, As) <: app(F2, Bs).

% A class without its arguments is a type constructor, which only 'Lambda' compares.
'Extends' @ G |- S <: T :-
    class_type(T, C, _), \+ class_type(S, C, _), \+ ( T = cls(_, _), class_parameters(C, [_|_]) ),
    base_type(G, S, C, B), B \== none, B \== S,
    G |- B <: T.

'Tuple' @ G |- S <: app(cls(none, C), Elements) :-
    \+ class_type(S, C, _), length(Elements, Count), is_tuple(C, Count),
    derives(G, S, 'scala.*:'), as_pairs(Elements, T),
    G |- S <: T.

'Null' @ G |- cls(none, 'scala.Null') <: T :-
    nullable(G, T).

'Singleton' @ G |- P <: cls(none, 'scala.Singleton') :-
    is_path(P).

% The class of an object has no other instance.
'Module' @ G |- cls(Prefix, C) <: P :-
    is_path(P), has_flag(C, module), bounded(G, P, _, cls(Other, C)),
    G |- cls(Prefix, C) <: cls(Other, C).

'Or-R' @ G |- S <: or(T1, T2) :-
    offered(G, or(T1, T2), S, T),
    G |- S <: T.

'Refined-R' @ G |- S <: refined(Parent, Key, Info) :-
    G |- S <: Parent,
    instance_of(S, refined(Parent, Key, Info), Self), member_goal(G, Self, Parent, Key, Info, M, N),
    G |- M <: N.

'Compiler-Same-Refinement' @ G |- refined(S, Key, Info) <: refined(T, Key, Info) :-
    \+ has_gap(Info),
    G |- S <: T.

'Self-R' @ G |- S <: rec(X, Body) :-
    instance_of(S, rec(X, Body), Self), substituted([X-Self], Body, T),
    G |- Self <: T.

'Lambda' @ G |- S <: T :-
    constructors(G, S, T, Given, Wanted), variances_agree(G, S, T, Given),
    fresh_types([S, T], Wanted, Xs), bound_goals(G, Given, Xs, Goals),
    G |- app(S, Xs) <: app(T, Xs),
    premises(Goals).

'Path-L' @ G |- P <: T :-
    is_path(P), bounded(G, P, _, U),
    G |- U <: T.

'Upper' @ G |- S <: T :-
    \+ is_path(S), bounded(G, S, _, H),
    G |- H <: T.

'Lower' @ G |- S <: T :-
    \+ is_path(T), bounded(G, T, L, _), L \== nothing,
    G |- S <: L.

'Path-R' @ G |- P <: Q :-
    is_path(P), is_named_value(Q), bounded(G, Q, _, T), dealiased(G, T, R), stands_for_path(R),
    G |- P <: R.

'Refined-L' @ G |- refined(Parent, Key, Info) <: T :-
    G |- Parent <: T.

'Self-L' @ G |- rec(X, Body) <: T :-
    instance_of(rec(X, Body), T, Self), substituted([X-Self], Body, S),
    G |- S <: T.

'And-L1' @ G |- and(S1, S2) <: T :-
    G |- S1 <: T.

'And-L2' @ G |- and(S1, S2) <: T :-
    G |- S2 <: T.

'And-Merge' @ G |- and(S1, S2) <: T :-
    dealiased(G, S1, U1), dealiased(G, S2, U2), merged(G, U1, U2, S),
    G |- S <: T.

'Compiler-Distribute-L' @ G |- and(S1, S2) <: T :-
    split_union(G, and(S1, S2), Left, Right),
    G |- Left <: T,
    G |- Right <: T.

'Compiler-Distribute-R' @ G |- S <: or(T1, T2) :-
    split_intersection(G, or(T1, T2), Left, Right),
    G |- S <: Left,
    G |- S <: Right.

'Match' @ G |- match(X1, B1, Cases1) <: match(X2, B2, Cases2) :-
    case_goals(G, Cases1, Cases2, Goals),
    G |- X1 <: X2,
    G |- X2 <: X1,
    premises(Goals).

'By-Name' @ G |- byname(S) <: byname(T) :-
    G |- S <: T.

'Compiler-By-Name' @ G |- byname(S) <: T :-
    G |- S <: T.

'Repeated' @ G |- repeated(S) <: repeated(T) :-
    G |- S <: T.

'Bounds' @ G |- bounds(L1, H1) <: bounds(L2, H2) :-
    G |- L2 <: L1,
    G |- H1 <: H2.

'Val' @ G |- stable(S) <: stable(T) :-
    G |- S <: T.

'Def' @ G |- Member <: nullary(T) :-
    without_arguments(Member, S),
    G |- S <: T.

'Compiler-Def-As-Val' @ G |- Member <: stable(T) :-
    Member \= stable(_), without_arguments(Member, S),
    G |- S <: T.

'Method' @ G |- method(Passing1, As, R1) <: method(Passing2, Bs, R2) :-
    opened_methods(G, method(Passing1, As, R1), method(Passing2, Bs, R2), S, T, Goals),
    G |- S <: T,
    premises(Goals).

'Polymorphic' @ G |- poly(Given, R1) <: poly(Wanted, R2) :-
    fresh_types([poly(Given, R1), poly(Wanted, R2)], Wanted, Xs), bound_goals(G, Given, Xs, Goals),
    instantiated(Given, Xs, R1, S), instantiated(Wanted, Xs, R2, T),
    G |- S <: T,
    premises(Goals).
