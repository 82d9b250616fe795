/*  Synthesis by plain unification, with no subtyping and no derivation.

    component(Name, Type) is the library. main/3 prints the first terms that use every argument.
*/

term(Type, Arguments, Size, Term) :-
    ( member(Head-Declared, Arguments) ; component(Head, Declared) ),
    Rest is Size - 1,
    applied(Declared, Type, Rest, Wanted),
    arguments(Wanted, Arguments, Rest, Given),
    Term =.. [Head|Given].

applied(Declared, Type, _, []) :- unify_with_occurs_check(Declared, Type).
applied(Declared, Type, Most, [Parameter|Wanted]) :-
    Most > 0, nonvar(Declared), Declared = (Parameter -> Result), Less is Most - 1,
    applied(Result, Type, Less, Wanted).

arguments([], _, 0, []).
arguments([Type|Types], Arguments, Total, [Term|Terms]) :-
    length(Types, Later), Most is Total - Later, between(1, Most, Size),
    ( Later == 0 -> Size == Total ; true ),
    term(Type, Arguments, Size, Term), Rest is Total - Size,
    arguments(Types, Arguments, Rest, Terms).

uses(Term, Name) :- sub_term(Part, Term), functor(Part, Name, _), !.

main(Arguments, Type, Count) :-
    forall(limit(Count, distinct(Term, ( between(1, 12, Size), term(Type, Arguments, Size, Term),
                                         forall(member(Name-_, Arguments), uses(Term, Name)) ))),
           ( writeq(Term), nl, flush_output )).
