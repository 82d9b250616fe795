% What a term does with values, apart from the types that it passes.
%
% Example: `cons a x (nil a)` and `cons (new {T = a.T}) x (nil a)` have one outline: cons x nil. It
% shows that x is used and a is not. What is passed where Top is asked for is left out too.

:- module(relevance, [relevant_outline/5]).
:- entry(relevant_outline(+, +, +, +, -)).
:- interned(applying/2, abstracted/1, parameter/1, holding/3, either/3).
:- memo(first, outline_uses(+, +)).
% `named` lists Variable-Outline for the variables that the term has bound, in `depth` functions.
:- record(view(world, context, named, depth)).

%! relevant_outline(+G, +Term, +Type, +Arguments, -Outline) is semidet.
%  Outline is Term without its types. Fails if Term leaves out one of Arguments, or a parameter of
%  Type.
relevant_outline(G, Term, T, Arguments, Outline) :-
    with_parameters(G, T, Inner, Parameters, _),
    required(Inner, relevant([], Arguments), Parameters, Required),
    once(outline(view{world: full(G, G), context: G, named: [], depth: 0}, Term, Outline)),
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

outline(view{named: Named}, var(G), Outline) :-
    (   member(var(G)-Known, Named)
    ->  Outline = Known
    ;   Outline = var(G)
    ).
outline(View, get(P, A), get(Owner, A)) :- outline(View, P, Owner).
outline(_, tag(_, _), types).
outline(View, app(P, Q), Outline) :-
    View = view{world: W, context: G, depth: Depth}, outline(View, P, Function),
    (   fact(W, P, function, all(S, _), _), has(W, Q, S, _), holds_only_types(G, S)
    ->  Outline = Function
    ;   outline(View, Q, Argument),
        (   Function = abstracted(parameter(Depth))
        ->  Outline = Argument
        ;   Outline = applying(Function, Argument)
        )
    ).
outline(View, fun(S, Body), abstracted(Outline)) :-
    View = view{depth: Depth}, Deeper is Depth + 1, Inside = view{depth: Deeper | View},
    outline_under(Inside, S, parameter(Depth), Body, Outline).
outline(View, let(Bound, Body), Outline) :-
    View = view{world: W, context: G}, outline(View, Bound, First),
    (   let_binding(W, G, generous, let(Bound, Body), Found, _)
    ->  S = Found
    ;   S = top
    ),
    outline_under(View, S, First, Body, Outline).
outline(View, new(S, _, D), Outline) :- outline_under(View, S, self, D, Outline).
outline(View, case(P, Pattern, Then, Else), either(Subject, Matched, Unmatched)) :-
    outline(View, P, Subject), outline(View, Else, Unmatched),
    outline_under(View, and(single(P), Pattern), Subject, Then, Matched).
outline(_, def_typ(_, _), types).
outline(View, def_fld(A, Term), holding(A, Held, types)) :- outline(View, Term, Held).
outline(View, def_and(D1, D2), holding(both, First, Second)) :-
    outline(View, D1, First), outline(View, D2, Second).

outline_under(View, S, Meaning, Body, Outline) :-
    View = view{world: W, context: G, named: Named},
    enter(W, G, S, X, Extended, Inner), open(Body, X, Term),
    Inside = view{world: Inner, context: Extended, named: [X-Meaning|Named] | View},
    outline(Inside, Term, Outline).
