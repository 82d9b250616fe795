% Big-step evaluation of πDOT. Hong, Park and Ryu 2018, Figure 7.
% G is the environment: it binds each variable to its value. TE-New is given a member at a time.
%
% Example: let x = e1 in e2 evaluates e2 with x bound to the value of e1.

:- module(evaluation, [value/1, held/4]).

'TE-Var' @ G |- evaluates(X, V) :-
    binds(G, X, V), value(V).

'TE-Field' @ G |- evaluates(get(Term, F), V) :-
    G |- evaluates(Term, new_record(Fields)),
    listed(Fields, def_fld(F, V)).

'TE-New' @ G |- evaluates(new_record(entry(def_fld(F, Term), Rest)),
        new_record(entry(def_fld(F, V), Fields))) :-
    G |- evaluates(Term, V), value(V),
    G |- evaluates(new_record(Rest), new_record(Fields)).

'TE-New-Type' @ G |- evaluates(new_record(entry(Member, Rest)), new_record(Fields)) :-
    Member \= def_fld(_, _),
    G |- evaluates(new_record(Rest), new_record(Fields)).

'TE-New-Empty' @ G |- evaluates(new_record(none), new_record(none)).

'TE-Let' @ G |- evaluates(let_typed(_, Bound, Body), Result) :-
    G |- evaluates(Bound, V), value(V),
    extend(G, V, X, G1), open(Body, X, Term),
    G1 |- evaluates(Term, Result).

'TE-Var-Stuck' @ G |- evaluates(X, stuck(X, unknown(X))) :-
    binds(G, X, assumed).

'TE-Field-Stuck' @ G |- evaluates(get(Term, F), stuck(get(Term, F), no_field(Term, F))) :-
    G |- evaluates(Term, new_record(Fields)),
    \+ listed(Fields, def_fld(F, _)).

'TE-Part-Stuck' @ G |- evaluates(Term, stuck(Where, Why)) :-
    needed(Term, Part),
    G |- evaluates(Part, stuck(Where, Why)).

needed(get(Term, _), Term).
needed(let_typed(_, Term, _), Term).
needed(new_record(Members), Term) :- listed(Members, def_fld(_, Term)).

%! value(+Value) is semidet.
%  Value is a record, the only form of value here: base/conditions.pl is not loaded for πDOT.
value(new_record(_)).

%! held(+Object, +Path, +Label, ?Value) is nondet.
%  The field Label of Object holds Value.
held(new_record(Fields), _, F, V) :- listed(Fields, def_fld(F, V)).
