% Gives the entries of a library (components.pl) logic variables for their unknowns.
%
% Example: `head xs` has scheme(A, [List[A]-Xs], Bounds, [to(Xs), of(_, [T-A]), from(head)]):
% its result, its arguments with their shapes, its type arguments, and the term to be.

:- module(schemes, [schemes/2]).
:- logic_variables.

%! schemes(+Entries, -Library) is semidet.
%  Library has a scheme for each entry, under the same key.
schemes(library(Required, Open, Every, Filed), library(OfRequired, OfOpen, OfEvery, ByKey)) :-
    entry_schemes(Required, OfRequired), entry_schemes(Open, OfOpen), entry_schemes(Every, OfEvery),
    findall(Key-Schemes, ( member(Key-Entries, Filed), entry_schemes(Entries, Schemes) ), ByKey).

entry_schemes(Entries, Schemes) :-
    findall(usable(Arity, Root, scheme(Result, Wanted, Types, Term)),
        (   member(entry(Arity, Root, Steps, Shape), Entries),
            unknowns(Shape, Table, Result), step_schemes(Steps, Table, Term, Wanted, Types)
        ), Schemes).

% The last argument comes first. It is most often the data, which fixes the unknowns soonest.
step_schemes([], _, [], [], []).
step_schemes([from(P)|Steps], Table, [from(P)|Term], Wanted, Types) :-
    step_schemes(Steps, Table, Term, Wanted, Types).
step_schemes([pick(A)|Steps], Table, [pick(A)|Term], Wanted, Types) :-
    step_schemes(Steps, Table, Term, Wanted, Types).
step_schemes([to(S)|Steps], Table, [to(Given)|Term], [Shape-Given|Wanted], Types) :-
    unknowns(S, Table, Shape), step_schemes(Steps, Table, Term, Wanted, Types).
step_schemes([on(S)|Steps], Table, [on(Given)|Term], [Shape-Given|Wanted], Types) :-
    unknowns(S, Table, Shape), step_schemes(Steps, Table, Term, Wanted, Types).
step_schemes([as(S, T)|Steps], Table, Term, Wanted, Types) :-
    unknowns(S, Table, Shape), unknowns(T, Table, Shape),
    step_schemes(Steps, Table, Term, Wanted, Types).
step_schemes([of(Function, Members)|Steps], Table, [of(Function, Given)|Term], Wanted, Types) :-
    step_schemes(Steps, Table, Term, Wanted, Earlier),
    member_schemes(Members, Table, Given, Later), append(Earlier, Later, Types).

member_schemes([], _, [], []).
member_schemes([type(A, V, L, U)|Members], Table, [A-T|Given], [type(A, T, Lower, Upper)|Types]) :-
    unknowns(V, Table, T), unknowns(L, Table, Lower), unknowns(U, Table, Upper),
    member_schemes(Members, Table, Given, Types).

%! unknowns(+Shape, ?Table, -Lifted) is det.
%  Table is a list without an end, which gains each unknown as it is met.
unknowns(any, _, any).
unknowns(none, _, none).
unknowns(v(N), Table, Variable) :- once(member(N-Found, Table)), Variable = Found.
unknowns([], _, []).
unknowns([Part|Parts], Table, [Lifted|Rest]) :-
    unknowns(Part, Table, Lifted), unknowns(Parts, Table, Rest).
unknowns(name(T, Above), _, name(T, Above)).
unknowns(field(A, S), Table, field(A, T)) :- unknowns(S, Table, T).
unknowns(member(A, L, U), Table, member(A, Lower, Upper)) :-
    unknowns([L, U], Table, [Lower, Upper]).
unknowns(arrow(S, T), Table, arrow(Parameter, Result)) :-
    unknowns([S, T], Table, [Parameter, Result]).
unknowns(frame(Frame, Parts), Table, frame(Frame, Lifted)) :- unknowns(Parts, Table, Lifted).
