% What the rest of a term asks of a variable, so that an annotation can be chosen to suit.
%
% Example: In `let o = ... in g o.f`, with g: T -> U, o is asked to have the type {f: T}.

:- module(uses, [later_uses/6, as_used/6, asked_atom/3, asked_results/4, asked_field/4]).

%! later_uses(+W, +G, +Bound, +Body, +Wanted, -Types) is det.
later_uses(W, G, Bound, Body, Wanted, Types) :-
    variable_type(W, G, Bound, Body, S), enter(W, G, S, X, Extended, Inner), open(Body, X, Term),
    findall(T, ( use(Inner, Extended, Term, Wanted, X, Asked), outside(X, G, Asked, T) ), Found),
    distinct(Found, Types).

%! as_used(+W, +G, +Bound, +Body, +Goal, -Type) is semidet.
%  Inference does not fold the result of a function into a recursive type, but a later use may ask.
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

use(W, G, Term, Wanted, X, T) :-
    mentions(Term, X),
    (   ( Term = var(_) ; Term = get(_, _) )
    ->  member(U, Wanted), of_root(Term, U, X, T)
    ;   use_within(W, G, Term, Wanted, X, T)
    ).

of_root(P, U, X, T) :-
    (   P = get(Owner, A)
    ->  of_root(Owner, fld(A, U), X, T)
    ;   P == X, T = U
    ).

use_within(W, _, app(P, Q), Wanted, X, T) :-
    (   fact(W, P, function, all(S, _), _), of_root(Q, S, X, T)
    ;   member(U, Wanted), ( dependent_on(U, Q, Result) ; Result = U ),
        of_root(P, all(bot, Result), X, T)
    ).
use_within(W, G, let(Bound, Body), Wanted, X, T) :-
    finish(modest, W, G, Bound, [], Finished),
    (   mentions(Bound, X), later_uses(W, G, Finished, Body, Wanted, Uses),
        use(W, G, Finished, Uses, X, T)
    ;   variable_type(W, G, Finished, Body, S), use_under(W, G, S, Body, Wanted, X, T)
    ).
use_within(W, G, fun(S, Body), Wanted, X, T) :-
    extend(G, S, Y, _), asked_results(W, Wanted, Y, Results),
    use_under(W, G, S, Body, Results, X, T).
use_within(W, G, case(P, Pattern, Then, Else), Wanted, X, T) :-
    (   use_under(W, G, and(single(P), Pattern), Then, Wanted, X, T)
    ;   use(W, G, Else, Wanted, X, T)
    ).
use_within(W, G, new(Self, _, Body), Wanted, X, T) :-
    enter(W, G, Self, Y, Extended, Inner), open(Body, Y, D), definition(D, A, def_fld(A, Term)),
    findall(U, asked_field(Inner, [mu(Self)|Wanted], Y, fld(A, U)), Asked),
    use(Inner, Extended, Term, Asked, X, T).

dependent_on(U, Q, Result) :- Q = var(_), mentions(U, Q), close(U, Q, Result).

use_under(W, G, S, Body, Wanted, X, T) :-
    enter(W, G, S, Y, Extended, Inner), open(Body, Y, Term),
    use(Inner, Extended, Term, Wanted, X, T).

%! asked_atom(+W, +Wanted, -Atom) is nondet.
asked_atom(W, Wanted, Atom) :-
    member(T, Wanted), conjunct(T, Part), demands(W, Part, Atoms), member(Own, Atoms),
    (   Atom = Own
    ;   Own = mu(Body), dangling(Body, 0), conjunct(Body, Inner), Inner \= sel(_, _),
        asked_atom(W, [Inner], Atom)
    ).

%! asked_results(+W, +Wanted, +X, -Results) is semidet.
asked_results(W, Wanted, X, Results) :-
    findall(U, ( asked_atom(W, Wanted, all(_, Result)), open(Result, X, U) ), Results).

%! asked_field(+W, +Wanted, +X, -Field) is nondet.
%  A recursive type is opened once or twice; one that a bound leads back to would go on for ever.
asked_field(W, Wanted, X, Field) :- asked_field(W, Wanted, X, 3, Field).

asked_field(W, Wanted, X, Depth, fld(A, T)) :-
    asked_atom(W, Wanted, Atom),
    (   Atom = fld(A, T)
    ;   Atom = mu(Body), Depth > 0, Less is Depth - 1, open(Body, X, U),
        asked_field(W, [U], X, Less, fld(A, T))
    ).
