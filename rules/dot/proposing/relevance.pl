% What a term does with values, apart from the types that it passes.
%
% Example: `cons a x (nil a)` and `cons (new {T = a.T}) x (nil a)` have one outline: cons x nil. It
% shows that x is used and a is not. What is passed where Top is asked for is left out too.

:- module(relevance, [relevant_outline/5]).
:- entry(relevant_outline(+, +, +, +, -)).
:- interned(applying/2, abstracted/1, parameter/1, holding/3, either/3).
:- memo(first, outline_uses(+, +)).

%! relevant_outline(+G, +Term, +Type, +Arguments, -Outline) is semidet.
%  Fails if Term leaves out one of Arguments, or a parameter of Type.
relevant_outline(G, Term, T, Arguments, Outline) :-
    with_parameters(G, T, Inner, Parameters, _),
    required(Inner, relevant([], Arguments), Parameters, Required),
    once(outline(full(G, G), G, [], 0, Term, Outline)),
    \+ ( member(X, Required), \+ argument_used(Outline, Parameters, 0, X) ).

% A term that is not written as a function passes its parameters on.
argument_used(Outline, Parameters, Number, X) :-
    (   Parameters = [Parameter-_|Later], member(X-_, Parameters)
    ->  (   Outline \= abstracted(_)
        ->  true
        ;   Parameter == X
        ->  outline_uses(Outline, parameter(Number))
        ;   Outline = abstracted(Body), Next is Number + 1, argument_used(Body, Later, Next, X)
        )
    ;   outline_uses(Outline, X)
    ).

outline_uses(Outline, X) :-
    (   Outline == X
    ;   ( Outline = get(Part, _) ; Outline = abstracted(Part) ), outline_uses(Part, X)
    ;   ( Outline = applying(S, T) ; Outline = holding(_, S, T) ), member(Part, [S, T]),
        outline_uses(Part, X)
    ;   Outline = either(P, S, T), member(Part, [P, S, T]), outline_uses(Part, X)
    ).

%! outline(+W, +G, +Named, +Depth, +Term, -Outline) is semidet.
%  Named lists Variable-Outline for the variables that the term has bound.
outline(_, _, Named, _, var(G), Outline) :-
    (   member(var(G)-Known, Named)
    ->  Outline = Known
    ;   Outline = var(G)
    ).
outline(W, G, Named, Depth, get(P, A), get(Owner, A)) :- outline(W, G, Named, Depth, P, Owner).
outline(_, _, _, _, tag(_, _), types).
outline(W, G, Named, Depth, app(P, Q), Outline) :-
    outline(W, G, Named, Depth, P, Function),
    (   fact(W, P, function, all(S, _), _), has(W, Q, S, _), holds_only_types(G, S)
    ->  Outline = Function
    ;   outline(W, G, Named, Depth, Q, Argument),
        (   Function = abstracted(parameter(Depth))
        ->  Outline = Argument
        ;   Outline = applying(Function, Argument)
        )
    ).
outline(W, G, Named, Depth, fun(S, Body), abstracted(Outline)) :-
    Deeper is Depth + 1, outline_under(W, G, Named, Deeper, S-parameter(Depth), Body, Outline).
outline(W, G, Named, Depth, let(Bound, Body), Outline) :-
    outline(W, G, Named, Depth, Bound, First),
    (   let_binding(W, G, generous, Bound, Body, Found, _)
    ->  S = Found
    ;   S = top
    ),
    outline_under(W, G, Named, Depth, S-First, Body, Outline).
outline(W, G, Named, Depth, new(S, _, D), Outline) :-
    outline_under(W, G, Named, Depth, S-self, D, Outline).
outline(W, G, Named, Depth, case(P, Pattern, Then, Else), either(Subject, Matched, Unmatched)) :-
    outline(W, G, Named, Depth, P, Subject), outline(W, G, Named, Depth, Else, Unmatched),
    outline_under(W, G, Named, Depth, and(single(P), Pattern)-Subject, Then, Matched).
outline(_, _, _, _, def_typ(_, _), types).
outline(W, G, Named, Depth, def_fld(A, Term), holding(A, Held, types)) :-
    outline(W, G, Named, Depth, Term, Held).
outline(W, G, Named, Depth, def_and(D1, D2), holding(both, First, Second)) :-
    outline(W, G, Named, Depth, D1, First), outline(W, G, Named, Depth, D2, Second).

outline_under(W, G, Named, Depth, S-Meaning, Body, Outline) :-
    enter(W, G, S, X, Extended, Inner), open(Body, X, Term),
    outline(Inner, Extended, [X-Meaning|Named], Depth, Term, Outline).
