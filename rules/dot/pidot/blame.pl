% Why a goal of πDOT fails (as search/questions/blame.pl), and the partition that --why shows.
%
% Example: {} <: {val f: {}} fails since {} has no field f.

:- module(blame, [trail/5, subgoal/4, partition/2]).
:- entry(partition(+, -)).

%! trail(+W, +G, +Claim, +Seen, -Trail) is semidet.
%  Trail leads from the failing Claim through failing subgoals, none in Seen, to a reason.
trail(W, G, Claim, Seen, [goal(Claim)|Rest]) :-
    (   subgoal(W, G, Claim, subgoal{binders: Bound, context: Extended, claim: Next}),
        \+ member(Next, [Claim|Seen]),
        \+ holds(W, Extended, Next, _)
    ->  trail(W, Extended, Next, [Claim|Seen], Deeper), append(Bound, Deeper, Rest)
    ;   once(reason(G, Claim, Reason)), Rest = [because(Reason)]
    ).

%! subgoal(+W, +G, +Claim, -Subgoal) is nondet.
%  A premise that some rule for Claim would need.
subgoal(W, G, Claim, subgoal{binders: [], world: W, context: G, claim: Next}) :-
    plain_subgoal(G, Claim, Next).
subgoal(W, G, Let : T, subgoal{binders: Binders, world: W, context: Extended, claim: (Term : T)}) :-
    inside_let(G, Let, X, Extended, Term), Binders = [binder(X, Let)].

plain_subgoal(_, let_typed(S, Bound, _) : _, Bound : S).
plain_subgoal(G, new_record(Members) : T, Next) :-
    listed(Members, Member),
    (   Member = typ(_, S, U), Next = (S <: U)
    ;   Member = def_fld(F, Term),
        (   T = record(Wanted), listed(Wanted, fld(F, S))
        ->  true
        ;   S = record(none)
        ),
        Next = (Term : S)
    ;   bound(G, T, typ(_, Lower, _), _), Next = (new_record(Members) : Lower)
    ).
plain_subgoal(G, Term : T, S <: T) :- Term \= let_typed(_, _, _), infers(G, Term, S, _).
plain_subgoal(_, get(Term, F) : T, Term : record(entry(fld(F, T), none))).
plain_subgoal(G, record(Left) <: record(Right), Next) :-
    listed(Right, Wanted), listed(Left, Given), match_premises(Given, Wanted, G, Judgements),
    member(_ |- Next, Judgements).
plain_subgoal(G, S <: T, S <: Lower) :- bound(G, T, typ(_, Lower, _), _).
plain_subgoal(G, S <: record(Right), U <: record(Right)) :-
    bound(G, S, Entry, _), upper_of(Entry, U, _).

reason(_, _ <: sel(P, L), other_class(sel(P, L))).
reason(G, record(Left) <: record(Right), lacks(Key)) :-
    listed(Right, Wanted),
    \+ ( listed(Left, Given), match_premises(Given, Wanted, G, _) ),
    label(Wanted, Label),
    (   Wanted = fld(_, _)
    ->  Key = field(Label)
    ;   Key = member(Label)
    ).
reason(_, _, no_rule).

%! partition(+G, -Classes) is det.
%  Classes lists the classes of equal paths in G, oldest first.
partition(G, Classes) :-
    findall(Class, ( variable(G, X), ( P = X ; equated(X, P, _) ), oldest(P, Class) ), Newest),
    reverse(Newest, Found), distinct(Found, Oldest),
    findall(Paths, ( member(Class, Oldest), findall(Q, same_class(G, Class, Q), Paths) ), Classes).
