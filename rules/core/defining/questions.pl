% What the bridge asks of a defined calculus. Notes are pairs that the search recalls: the words
% that it may choose from, its manner, and its tables: used, unused or inventing. Where each hole is
% one whole part, the note `mode` has the roles of the parts.
%
% Example: solve/6 for the claim 0 : hole(1) gives the filling int, with a checked derivation.

:- module(questions, [solve/6, is_possible/4, explain/5, all_noted/1]).
:- entry(solve(+, +, +, +, -, -)).
:- entry(is_possible(+, +, +, +)).
:- entry(explain(+, +, +, +, -)).

%! solve(+G, +Claim, +Holes, +Notes, -Values, -Step) is nondet.
%  The kernel has accepted Step. It may refuse one of the tables, if a helper lets a fresh variable out.
solve(G, Claim, Holes, Notes, Values, Step) :-
    all_noted(Notes),
    found(G, Claim, Holes, Values, Step),
    (   sound(Step)
    ->  true
    ;   doubt(refused), fail
    ).

found(G, Claim, Holes, Values, Step) :-
    parts_of(Claim, F, Parts),
    (   noted(manner, fair), noted(tables, used), noted(mode, roles(Mode)), has_mode(F, Mode)
    ->  tabled(F, Mode, G, Values, Step)
    ;   noted(tables, inventing)
    ->  noted(mode, roles(Wanted)), tabled(F, Wanted, G, Values, Step)
    ;   answer(G, F, Parts, Holes, Values, Step)
    ).

%! is_possible(+G, +Claim, +Holes, +Notes) is semidet.
%  Depth abstraction does not refute the claim.
is_possible(G, Claim, Holes, Notes) :-
    all_noted(Notes), parts_of(Claim, F, Parts), once(may_be_derived(G, F, Parts, Holes)).

%! all_noted(+Notes) is det.
%  Each Key-Value can be recalled from now on.
all_noted(Notes) :- \+ ( member(Key-Value, Notes), note(Key, Value), fail ).

%! explain(+G, +Claim, +Holes, +Notes, -Chain) is semidet.
%  blame/5, for a claim that has failed.
explain(G, Claim, Holes, Notes, Chain) :-
    all_noted(Notes), parts_of(Claim, F, Parts), once(blame(G, F, Parts, Holes, Chain)).
