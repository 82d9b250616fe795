% πDOT. Hong, Park and Ryu 2018, Figures 2 and 5. The paper leaves out T-New and Sub-Record.
%
% Example: Under p: {type A <: T}, p.A <: T.

:- module(rules, [member_premises/4, record_premises/4, match_premises/4]).

'T-Var' @ G |- X : T :-
    binds(G, X, holding(T, _)).

'T-Field' @ G |- get(Term, F) : T :-
    G |- Term : record(entry(fld(F, T), none)).

'T-Sub' @ G |- Term : U :-
    G |- Term : T,
    G |- T <: U.

'T-Let' @ G |- let_typed(T, Bound, Body) : U :-
    G |- Bound : T,
    implies(Bound, Equalities), expand(G, T, Equalities, X, G1), open(Body, X, Term),
    G1 |- Term : U.

'T-New' @ G |- new_record(Members) : record(Declarations) :-
    distinct_labels(Members),
    member_premises(Members, Declarations, G, Judgements), premises(Judgements).

'Sub-Path' @ G |- sel(P, L) <: sel(Q, L) :-
    one_class(P, Q).

'Sub-Type-LU-L' @ G |- sel(P, L) <: T :-
    G |- Q : record(entry(typ(L, _, U), none)),
    G |- U <: T,
    one_class(P, Q).

'Sub-Type-U' @ G |- sel(P, L) <: T :-
    G |- Q : record(entry(upper(L, U), none)),
    G |- U <: T,
    one_class(P, Q).

'Sub-Type-LU-R' @ G |- T <: sel(P, L) :-
    G |- Q : record(entry(typ(L, S, _), none)),
    G |- T <: S,
    one_class(P, Q).

'Sub-Record' @ G |- record(Left) <: record(Right) :-
    record_premises(Right, Left, G, Judgements), premises(Judgements).

%! member_premises(+Members, +Declarations, +G, -Judgements) is semidet.
%  The premises of T-New, by which the members of a new record have these declarations.
member_premises(none, none, _, []).
member_premises(entry(Member, Members), entry(Declaration, Declarations), G, Judgements) :-
    member_premises(Members, Declarations, G, Later),
    (   Member = def_fld(F, Term)
    ->  Declaration = fld(F, T),
        Judgements = [G |- Term : T|Later]
    ;   Member = typ(_, S, U)
    ->  Declaration == Member,
        Judgements = [G |- S <: U|Later]
    ;   Declaration == Member, Judgements = Later
    ).

%! record_premises(+Right, +Left, +G, -Judgements) is nondet.
%  The premises of Sub-Record, by which each entry of Right is met by one of Left.
record_premises(none, _, _, []).
record_premises(entry(Wanted, Rest), Left, G, Judgements) :-
    listed(Left, Given), match_premises(Given, Wanted, G, Matching),
    record_premises(Rest, Left, G, Later), append(Matching, Later, Judgements).

%! match_premises(+Given, +Wanted, +G, -Judgements) is semidet.
%  The subtypings by which the declaration Given meets Wanted.
match_premises(fld(F, S), fld(F, T), G, [G |- S <: T]).
match_premises(typ(L, S1, U1), typ(L, S2, U2), G, [G |- S2 <: S1, G |- U1 <: U2]).
match_premises(typ(L, _, U1), upper(L, U2), G, [G |- U1 <: U2]).
match_premises(upper(L, U1), upper(L, U2), G, [G |- U1 <: U2]).
