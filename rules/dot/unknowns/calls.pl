% Walks a term, puts in the type arguments that its calls leave out, and gathers their bounds.
%
% Example: With id: all[A] A -> A, `id x` becomes `let t = new {T = ?} in let f = id t in f x`, and
% x flows into the unknown. In the context that the bridge sends here, a parameter that was written
% in brackets has the label bracketed(T, first) or bracketed(T, further), and a type argument that
% was has bracketed(T, given(Place, IsLast)). No derivation ever holds such a label.
%
% A site is site(Reading, W, G). Wanted is a type, `value` for any that is not polymorphic, or
% `none`. The term that comes out keeps its variables free, and arguments.pl closes it.
% What has no type has '?', as a field that waits for inference does.

:- module(calls, [walked/7, is_type/1, binding/4, type_of_path/3, written_hole/2]).

%! walked(+Site, +Term, +Wanted, -Out, -Type, +Before, -After) is det.
walked(Site, Term, Wanted, Out, T, Before, After) :-
    Site = site(_, W, _),
    (   Term = let(Bound, Body)
    ->  later_need(W, Bound, Body, Need),
        named(Site, Bound, Need, Lets, Near, S, Before, Half),
        needed_now(W, Body, S, Declared, Half, Then),
        binding(Near, Declared, X, Inner),
        open(Body, X, Rest),
        walked(Inner, Rest, Wanted, Last, U, Then, After),
        leaving(Site, Inner, U, T),
        with_lets(Lets, Last, Out)
    ;   Term = fun(S, Body), is_type(Wanted), demands(W, Wanted, [all(Given, Result)])
    ->  asks_of(W, Given, S, Before, Then),
        binding(Site, S, X, Inner),
        open(Body, X, Rest),
        open(Result, X, U),
        walked(Inner, Rest, U, Last, _, Then, After),
        Out = fun(S, Last),
        T = Wanted
    ;   Term = case(P, Pattern, Matched, Else)
    ->  binding(Site, and(single(P), Pattern), X, Inner),
        open(Matched, X, Rest),
        walked(Inner, Rest, Wanted, First, _, Before, Then),
        walked(Site, Else, Wanted, Second, T, Then, After),
        Out = case(P, Pattern, First, Second)
    ;   path(Term)
    ->  as_argument(Site, Term, Wanted, Lets, Inner, P, Before, Then),
        with_lets(Lets, P, Out),
        Inner = site(_, Near, _),
        type_of_path(Near, P, U),
        leaving(Site, Inner, U, Found),
        meeting(Near, typed(P), Found, Wanted, T, Then, After)
    ;   simple(Site, Term, Earlier, Inner, Last, U, Before, Then),
        with_lets(Earlier, Last, Out),
        leaving(Site, Inner, U, Found),
        meeting(W, Found, Found, Wanted, T, Then, After)
    ).

%! is_type(+Wanted) is semidet.
is_type(Wanted) :- Wanted \== none, Wanted \== value.

meeting(W, Source, Found, Wanted, T, Before, After) :-
    (   is_type(Wanted)
    ->  asks_of(W, Source, Wanted, Before, After), T = Wanted
    ;   After = Before, T = Found
    ).

%! binding(+Site, +S, -X, -Inner) is semidet.
binding(site(Reading, W, G), S, X, site(Reading, Inner, Extended)) :-
    enter(W, G, S, X, Extended, Inner).

leaving(site(_, _, G), site(_, W, _), U, T) :-
    context_length(G, Length), in_scope(W, before(Length), U, T).

with_lets([], Last, Last).
with_lets([Bound|Lets], Last, let(Bound, Body)) :- with_lets(Lets, Last, Body).

%! type_of_path(+W, +P, -T) is semidet.
type_of_path(W, P, T) :-
    findall(S, source(W, P, S, _), Types),
    (   Types == []
    ->  T = '?'
    ;   meet_all(Types, T)
    ).

% The lets that a call needs stay beside its own, since its type may mention them.
named(Site, Bound, Need, Lets, Near, S, Before, After) :-
    (   Bound = app(_, _)
    ->  simple(Site, Bound, Earlier, Near, Last, S, Before, After), append(Earlier, [Last], Lets)
    ;   walked(Site, Bound, Need, Last, S, Before, After), Lets = [Last], Near = Site
    ).

later_need(W, Bound, Body, Need) :-
    (   ( Bound = fun(_, _) ; Bound = let(_, _) ; Bound = case(_, _, _, _) ),
        argument_of(Body, 0, F),
        fact(W, F, function, all(S, _), _),
        \+ bracket(S, _),
        S \= hole(_, _)
    ->  Need = S
    ;   Need = none
    ).

% A variable whose members are selected, or that is called, cannot wait for its type.
needed_now(W, Body, S, Declared, Before, After) :-
    (   has_unknown(S),
        S \= mu(_),
        \+ written_hole(S, Before),
        eliminated(Body, 0, How),
        ( How == selected ; conjunct(S, hole(_, _)) )
    ->  (   How == called,
            cell_of(S, Before, cell(Scope, bounds(Lowers, _))),
            member(all(_, _), Lowers),
            new_unknown(Scope, Parameter, Before, Half),
            new_unknown(Scope, Result, Half, Then),
            flows(W, S, all(Parameter, Result), Then, Changed)
        ->  Declared = all(Parameter, Result), After = Changed
        ;   settled(W, S, Declared, Before, After)
        )
    ;   Declared = S, After = Before
    ).

%! written_hole(+Unknown, +Store) is semidet.
written_hole(Unknown, Store) :-
    Unknown = hole(_, _), cell_of(Unknown, Store, cell(seeing(_), bounds([], []))).

eliminated(Node, Depth, How) :-
    dangling(Node, Count), Count > Depth,
    (   ( Node = get(bound(Depth), _) ; Node = sel(bound(Depth), _) ), How = selected
    ;   Node = app(bound(Depth), _), How = called
    ;   Node \= hole(_, _), once(parts(Node, _, Parts)), member(Binders-Part, Parts),
        Inner is Depth + Binders, eliminated(Part, Inner, How)
    ).

%! simple(+Site, +Term, -Lets, -Inner, -Out, -Type, +Before, -After) is det.
simple(Site, Term, Lets, Inner, Out, T, Before, After) :-
    (   Term = app(P, Q)
    ->  called(Site, P, Q, Lets, Inner, Out, T, Before, After)
    ;   Lets = [], Inner = Site,
        (   formed(Site, Term, Made, S, Before, Then)
        ->  Out = Made, T = S, After = Then
        ;   Out = Term, T = '?', After = Before
        )
    ).

formed(_, hole(Number, Seen), sought(Number, Seen), hole(Number, Seen), Store, Store).
formed(_, tag(A, T), tag(A, T), typ(A, T, T), Store, Store).
formed(site(_, W, _), get(P, A), get(P, A), T, Store, Store) :- field(W, P, A, T, _).
formed(Site, fun(S, Body), fun(S, Out), all(S, Result), Before, After) :-
    binding(Site, S, X, Inner),
    open(Body, X, Term),
    walked(Inner, Term, value, Out, U, Before, Then),
    Inner = site(_, W, G),
    (   \+ has_unknown(S), own(W, X, member(_), _, _), holds_only_types(G, S)
    ->  settled(W, U, T, Then, After)
    ;   T = U, After = Then
    ),
    close(T, X, Result).
formed(Site, new(Self, Tag, D), new(Self, Tag, Out), mu(Known), Before, After) :-
    object_walked(Site, Self, D, Out, Known, Before, After).

% Fields may use one another in any order, so go round until no more gain a type.
object_walked(Site, Self, Body, Out, Known, Before, After) :-
    binding(Site, Self, X, Inner),
    open(Self, X, T),
    open(Body, X, D),
    defined(Inner, D, T, Made, Filled, Before, Then),
    close(Filled, X, Next),
    (   Next \== Self, eliminated(Body, 0, _), subterm(D, get(X, _))
    ->  object_walked(Site, Next, Body, Out, Known, Then, After)
    ;   Out = Made, Known = Next, After = Then
    ).

defined(Site, D, T, Out, Filled, Before, After) :-
    Site = site(_, W, _),
    (   D = def_and(D1, D2), T = and(T1, T2)
    ->  defined(Site, D1, T1, Out1, Filled1, Before, Then),
        defined(Site, D2, T2, Out2, Filled2, Then, After),
        Out = def_and(Out1, Out2),
        Filled = and(Filled1, Filled2)
    ;   D = def_fld(A, Term), T = fld(A, S), ( has_rule('Def-Trm') ; \+ path(Term) )
    ->  (   unfinished(S)
        ->  Wanted = none
        ;   Wanted = S
        ),
        walked(Site, Term, Wanted, Made, Found, Before, Then), Out = def_fld(A, Made),
        (   Wanted == none
        ->  settled(W, Found, U, Then, After),
            (   unfinished(U), Term \= new(_, _, _)
            ->  Filled = T
            ;   Filled = fld(A, U)
            )
        ;   Filled = T, After = Then
        )
    ;   Out = D, Filled = T, After = Before
    ).
