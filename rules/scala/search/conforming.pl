% The search for conformance. It runs the named rules themselves, and only chooses their order.
%
% The solver `open` leaves a rule's premises as goals, so that the search can commit to a rule
% before it proves them, and blame.pl can say which one failed.
%
% Example: For A | B <: C it takes the union apart first, since no other rule proves more.

:- module(conforming, [warm/1, sub/4, attempt/5, decisive/1, all_proved/2, surely_not/3]).
:- memo(first, sub(+, +, +, -)).
:- memo(first, refuted(+, +, +)).
:- memo(first, reduction(+, +, -, -)).
:- hook(added_subtyping/4, proved/2).
:- entry(warm(+)).

%! added_subtyping(+G, +S, +T, -Proof) is semidet.
%  S <: T holds by a rule of an extension.

%! warm(+Questions) is det.
%  Fetches facts that many questions will want, so that their runs can share them.
warm(Questions) :- \+ ( member(Question, Questions), \+ given(Question, _) ).

%! sub(+G, +S, +T, -Derivation) is semidet.
%  Derivation shows S <: T. The kernel has not checked it yet.
sub(G, S, T, Proof) :-
    (   S == T, has_rule('Refl'), \+ has_gap(S)
    ->  Proof = step('Refl', G, S <: T, [])
    ;   measure(S, D1, _),
        measure(T, D2, _),
        Depth is max(D1, D2),
        within(depth, Depth),
        (   attempt(G, S, T, Name, Goals),
            all_proved(Goals, Proofs),
            Proof = step(Name, G, S <: T, Proofs)
        ;   added_subtyping(G, S, T, Proof)
        ;   (   depends_on_unread(S)
            ;   depends_on_unread(T)
            ;   unknown_constructor(G, S, T)
            ;   shared_prefix(G, S, T)
            ;   operation_on_values(S, T)
            ),
            fail
        )
    ).

% The rules that ask for the parameters of a constructor cannot tell that a gap hid them.
unknown_constructor(G, S, T) :-
    T = lam(_, _), \+ parameters(G, S, _),
    depends_on_unread(gap('a type constructor that is not known')).

% Where y: C & x.type, the compiler takes x.A for y.A in some cases, by how it looks members up.
% It also takes x for a y.type. The type that is compared with y.A may be a value of x.A.
shared_prefix(G, S, T) :-
    ( T = sel(Q, _) ; is_path(S), Q = T ),
    is_path(Q), bounded(G, Q, _, Declared), dealiased(G, Declared, and(A, B)),
    intersected(and(A, B), P), is_path(P),
    depends_on_unread(gap('a prefix whose type is an intersection with a singleton type')).

% The compiler takes an operation of compiletime.ops on singleton types for a singleton type.
operation_on_values(S, cls(none, 'scala.Singleton')) :-
    operation(S, _, _),
    depends_on_unread(gap('whether the result of an operation is a singleton type')).

%! attempt(+G, +S, +T, -Name, -Goals) is nondet.
%  The rule Name concludes S <: T from the premises Goals. A decisive rule shuts out all others but
%  Prefix.
attempt(G, S, T, Name, Goals) :-
    (   Name = 'Prefix',
        rule(open, Name, G |- S <: T, Goals)
    ;   (   decisive(First),
            rule(open, First, G |- S <: T, Premises),
            \+ opens_a_gap(S, T, Premises)
        ->  Name = First, Goals = Premises
        ;   rule(open, Name, G |- S <: T, Goals),
            Name \== 'Prefix'
        )
    ).

%! decisive(-Name) is nondet.
%  Where one of these applies, no other rule proves more.
decisive('Any').
decisive('Nothing').
decisive('Alias-R').
decisive('Alias-L').
decisive('Reduce-R').
decisive('Reduce-L').
decisive('Or-L').
decisive('And-R').

% An alias equals itself, though the gap that it stands for does not.
opens_a_gap(S, T, Goals) :-
    member(_ |- A <: B, Goals), member(Old-New, [S-A, T-B]), has_gap(New), \+ has_gap(Old).

%! all_proved(+Goals, -Proofs) is semidet.
%  Each of Goals has a proof.
all_proved([], []).
all_proved([Goal|Goals], [Proof|Proofs]) :- proved(Goal, Proof), all_proved(Goals, Proofs).

%! proved(+Goal, -Proof) is semidet.
%  Proof shows a premise that a rule left open.
proved(found(Proof), Proof).
proved(G |- S <: T, Proof) :- sub(G, S, T, Proof).

premise(open, G |- S <: T, G |- S <: T).
premise(eager, G |- S <: T, Proof) :- sub(G, S, T, Proof).
premise(open, G |- M ~> T, found(Proof)) :- reduction(G, M, T, Proof).
premise(eager, G |- M ~> T, Proof) :- reduction(G, M, T, Proof).

premises(open, Goals, Goals).
premises(eager, Goals, Proofs) :- all_proved(Goals, Proofs).

reduction(G, M, T, step(Name, G, M ~> T, Proofs)) :-
    measure(M, Depth, _), within(depth, Depth), rule(eager, Name, G |- M ~> T, Proofs).

%! proposal(+Form, -Derivation) is semidet.
%  The derivation that the search offers where a side condition needs a conformance or a reduction.
proposal(G |- S <: T, Derivation) :- sub(G, S, T, Derivation).
proposal(reduct(G, Match), Derivation) :- reduction(G, Match, _, Derivation).

%! surely_not(+G, +S, +T) is semidet.
%  S <: T fails, and no gap, limit or extension may have decided that.
surely_not(G, S, T) :- quietly(refuted(G, S, T)).

refuted(G, S, T) :- \+ sub(G, S, T, _), \+ in_doubt.
