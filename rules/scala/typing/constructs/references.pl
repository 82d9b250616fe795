% Which definitions of its own sequence a statement may refer to (chapter 4 of the specification).
%
% A row is row(Definitions, Steps): what a statement defines, and what it was typed to. The flags
% of a definition say whether it is `eager`, as a val or a var that is not lazy, whether it is
% `implicit`, and whether its type is `inferred`.
%
% Example: In { def f = x; val x = 1; f }, the reference to x extends over the definition of x.

:- module(references, [reference_complaint/4]).
:- record(definition(reference, name, flags)).
:- judgement(reference_complaint(+, +, +, -)).

%! reference_complaint(+G, +Rows, +Result, -Complaint) is nondet.
%  What is wrong with a reference among the rows. Result is the last expression of their block, or
%  `none` if they are the members of a class.

% Chapter 4: no statement from a forward reference to its target defines a value that is not lazy.
'Forward' @ reference_complaint(G, Rows, Result, Why) :-
    Result \== none, \+ is_folded_away(G, Rows, Result),
    append(_, [Row|Later], Rows), Row = row(_, Steps),
    behind_a_value(Row, Later, Target), is_referred_to(Target, Steps),
    Target = definition{name: Name, flags: Flags},
    (   ( member(implicit, Flags) ; may_be_constant(G, Result) )
    ->  Why = unsure(text('a forward reference to `{}`', [text(Name)]))
    ;   Text = 'the reference to `{}` extends forward over the definition of a value',
        Why = wrong(violates(Text, [text(Name)]))
    ).

% 4.6.4, Method Result Type Inference: a recursive definition states its type.
'Recursive' @ reference_complaint(_, Rows, _, unsure(text(Text, [text(Name)]))) :-
    append(_, [Row|Later], Rows), Row = row(Definitions, Steps),
    once(defines_one(Definitions, inferred, _)),
    member(row(Others, _), [Row|Later]), defines_one(Others, inferred, Target),
    Target = definition{name: Name}, is_referred_to(Target, Steps),
    Text = 'the type of `{}`, which may be recursive and is not written'.

defines_one(Definitions, Flag, Definition) :-
    member(Definition, Definitions), Definition = definition{flags: Flags}, member(Flag, Flags).

behind_a_value(row(Definitions, _), _, Target) :- defines_one(Definitions, eager, Target).
behind_a_value(Row, Later, Target) :-
    once(( append(_, [row(Values, Steps)|Behind], [Row|Later]), defines_one(Values, eager, _) )),
    (   Row = row(Values, Steps)
    ->  Reached = Behind
    ;   Reached = [row(Values, Steps)|Behind]
    ),
    member(row(Definitions, _), Reached), member(Target, Definitions).

% The compiler puts its constant for a pure block before it looks for forward references.
is_folded_away(G, Rows, Result) :-
    constant_value(G, Result, _),
    \+ ( member(row(_, Steps), Rows), member(Step, Steps), \+ is_pure(Step) ).

is_pure(defines(X, E)) :- fact(info(X), stable(_)), is_pure(E).
is_pure(ascribed(E, _)) :- is_pure(E).
is_pure(use(P)) :- ( P = lit(_, _) ; P = val(_) ).
is_pure(lambda(_, _, _)).

is_referred_to(definition{reference: X}, Steps) :-
    once(( member(Step, Steps), node(Step, _, Parts), member(Part, Parts), refers_to(Part, X) )).

refers_to(E, X) :-
    (   E == X
    ;   E = named(P), refers_to(P, X)
    ;   node(E, _, Parts), member(Part, Parts), refers_to(Part, X)
    ).
