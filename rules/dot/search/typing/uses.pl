% What the rest of a term asks of a variable, so that an annotation can be chosen to suit.
%
% Example: In `let o = ... in g o.f`, with g: T -> U, o is asked to have the type {f: T}.

:- module(uses, [later_uses/6, as_used/6, asked_atom/3, asked_results/4, asked_field/4]).
% Where the uses of a variable are looked for.
:- record(usage(world, context, variable)).

%! later_uses(+W, +G, +Bound, +Body, +Wanted, -Types) is det.
%  Types are what the Body of a let asks of its variable, if the types Wanted are asked of Body.
later_uses(W, G, Bound, Body, Wanted, Types) :-
    variable_type(W, G, Bound, Body, S), enter(W, G, S, X, Extended, Inner), open(Body, X, Term),
    Usage = usage{world: Inner, context: Extended, variable: X},
    findall(T, ( use(Usage, Term, Wanted, Asked), outside(X, G, Asked, T) ), Found),
    distinct(Found, Types).

%! as_used(+W, +G, +Bound, +Body, +Goal, -Type) is semidet.
%  Type is a stronger type for the function Bound, which suits its uses in Body. Inference does not
%  fold the result of a function into a recursive type, but a later use may ask.
as_used(W, G, Bound, Body, Goal, T) :-
    ( Bound = fun(_, _) ; Bound = let(_, _) ), once(infers(W, G, generous, Bound, Whole, _)),
    once(( conjunct(Whole, S), S = all(_, _) )), later_uses(W, G, Bound, Body, [Goal], Uses),
    once(strengthened(Uses, W, G, Bound, S, T)), T \== S.

% What is asked may mention the variable itself, but none that is bound after it.
outside(X, G, Asked, T) :-
    (   may_mention(Asked, X)
    ->  close(Asked, X, Body), T = mu(Body)
    ;   T = Asked
    ),
    home(T, Home), prefix(Home, G), \+ unfinished(T).

use(Usage, Term, Wanted, T) :-
    Usage = usage{variable: X}, mentions(Term, X),
    (   ( Term = var(_) ; Term = get(_, _) )
    ->  member(U, Wanted), of_root(Term, U, X, T)
    ;   use_within(Usage, Term, Wanted, T)
    ).

of_root(P, U, X, T) :-
    (   P = get(Owner, A)
    ->  of_root(Owner, fld(A, U), X, T)
    ;   P == X, T = U
    ).

use_within(usage{world: W, variable: X}, app(P, Q), Wanted, T) :-
    (   fact(W, P, function, all(S, _), _), of_root(Q, S, X, T)
    ;   member(U, Wanted), ( dependent_on(U, Q, Result) ; Result = U ),
        of_root(P, all(bot, Result), X, T)
    ).
use_within(Usage, let(Bound, Body), Wanted, T) :-
    Usage = usage{world: W, context: G, variable: X},
    finish(pass{way: modest, world: W, context: G}, Bound, [], Finished),
    (   mentions(Bound, X), later_uses(W, G, Finished, Body, Wanted, Uses),
        use(Usage, Finished, Uses, T)
    ;   variable_type(W, G, Finished, Body, S), use_under(Usage, S, Body, Wanted, T)
    ).
use_within(Usage, fun(S, Body), Wanted, T) :-
    Usage = usage{world: W, context: G}, extend(G, S, Y, _), asked_results(W, Wanted, Y, Results),
    use_under(Usage, S, Body, Results, T).
use_within(Usage, case(P, Pattern, Then, Else), Wanted, T) :-
    ( use_under(Usage, and(single(P), Pattern), Then, Wanted, T) ; use(Usage, Else, Wanted, T) ).
use_within(Usage, new(Self, _, Body), Wanted, T) :-
    entered(Usage, Self, Y, Inside), Inside = usage{world: Inner},
    open(Body, Y, D), definition(D, A, def_fld(A, Term)),
    findall(U, asked_field(Inner, [mu(Self)|Wanted], Y, fld(A, U)), Asked),
    use(Inside, Term, Asked, T).

dependent_on(U, Q, Result) :- Q = var(_), mentions(U, Q), close(U, Q, Result).

use_under(Usage, S, Body, Wanted, T) :-
    entered(Usage, S, Y, Inside), open(Body, Y, Term), use(Inside, Term, Wanted, T).

entered(Usage, S, Y, Inside) :-
    Usage = usage{world: W, context: G}, enter(W, G, S, Y, Extended, Inner),
    Inside = usage{world: Inner, context: Extended | Usage}.

%! asked_atom(+W, +Wanted, -Atom) is nondet.
%  Atom is one that a new value would need in order to have a type of Wanted.
asked_atom(W, Wanted, Atom) :-
    member(T, Wanted), conjunct(T, Part), demands(W, Part, Atoms), member(Demanded, Atoms),
    (   Atom = Demanded
    ;   Demanded = mu(Body), dangling(Body, 0), conjunct(Body, Inner), Inner \= sel(_, _),
        asked_atom(W, [Inner], Atom)
    ).

%! asked_results(+W, +Wanted, +Parameter, -Results) is det.
%  The result types of the function types in Wanted, opened with Parameter.
asked_results(W, Wanted, X, Results) :-
    findall(U, ( asked_atom(W, Wanted, all(_, Result)), open(Result, X, U) ), Results).

%! asked_field(+W, +Wanted, +X, -Field) is nondet.
%  Wanted asks the object X to have Field, perhaps inside a recursive type.
asked_field(W, Wanted, X, Field) :-
    limit(openings_of_a_wanted_type, Depth), asked_field(W, Wanted, X, Depth, Field).

asked_field(W, Wanted, X, Depth, fld(A, T)) :-
    asked_atom(W, Wanted, Atom),
    (   Atom = fld(A, T)
    ;   Atom = mu(Body), Depth > 0, Less is Depth - 1, open(Body, X, U),
        asked_field(W, [U], X, Less, fld(A, T))
    ).
