% Checks a countermodel. It shares nothing with semantics.lp, which the solver reads.
%
% model(Values, Facts): Values is a list of numbers. Facts lists is(Variable, V), has(V, A, W) for
% a field, set(V, A, Elements) for a type member, and calls(V, Pairs) for a function.
%
% Example: One value with no field refutes Top <: {a: Top}.

:- module(evaluator, [refutes/4]).
:- interned(model/2).
:- memo(function, inside(+, +, +)).
:- memo(all, recorded(+, index, -)).
:- entry(refutes(+, +, +, -)).

%! refutes(+Model, +G, +Claim, -Finding) is det.
%  Finding is how Claim fails in Model; or `holds`; or unsatisfied(Variable) if Model is no model of
%  G.
refutes(Model, G, Claim, Finding) :-
    (   variable(G, X), declared(X, T), \+ ( denotes(Model, X, V), inside(Model, V, T) )
    ->  Finding = unsatisfied(X)
    ;   fails(Claim, Model, Failure)
    ->  Finding = Failure
    ;   Finding = holds
    ).

fails(S <: T, Model, outside(V, Why)) :-
    universe(Model, V), inside(Model, V, S), \+ inside(Model, V, T), why_outside(T, Model, V, Why).
fails(P : T, Model, Failure) :-
    (   denotes(Model, P, V)
    ->  \+ inside(Model, V, T), why_outside(T, Model, V, Why), Failure = outside(V, Why)
    ;   Failure = undefined
    ).

universe(model(Values, _), V) :- member(V, Values).

recorded(model(_, Facts), Key, Value) :-
    member(Fact, Facts),
    (   Fact = is(Key, Value)
    ;   Fact = has(V, A, Value), Key = has(V, A)
    ;   Fact = set(V, A, Value), Key = set(V, A)
    ;   Fact = calls(V, Value), Key = calls(V)
    ).

denotes(_, given(V), V).
denotes(Model, var(G), V) :- recorded(Model, var(G), V).
denotes(Model, get(P, A), V) :- denotes(Model, P, Owner), recorded(Model, has(Owner, A), V).

inside(_, _, top).
inside(Model, V, and(S, T)) :- inside(Model, V, S), inside(Model, V, T).
inside(Model, V, fld(A, T)) :- recorded(Model, has(V, A), Held), inside(Model, Held, T).
inside(Model, V, typ(A, Lower, Upper)) :-
    recorded(Model, set(V, A), Set), \+ bounds_violation(Model, Set, Lower, Upper, _).
inside(Model, V, all(S, T)) :-
    recorded(Model, calls(V), Pairs), \+ wrong_call(Model, Pairs, S, T, _).
inside(Model, V, mu(Body)) :- open(Body, given(V), T), inside(Model, V, T).
inside(Model, V, sel(P, A)) :-
    denotes(Model, P, Owner), recorded(Model, set(Owner, A), Set), member(V, Set).
inside(Model, V, single(P)) :- denotes(Model, P, V).

bounds_violation(Model, Set, Lower, _, missing(V)) :-
    universe(Model, V), inside(Model, V, Lower), \+ member(V, Set).
bounds_violation(Model, Set, _, Upper, surplus(V)) :- member(V, Set), \+ inside(Model, V, Upper).

wrong_call(Model, Pairs, S, Body, Argument-Result) :-
    member(Argument-Result, Pairs), inside(Model, Argument, S),
    open(Body, given(Argument), T), \+ inside(Model, Result, T).

why_outside(bot, _, V, [empty(V)]).
why_outside(and(S, T), Model, V, Why) :-
    (   inside(Model, V, S)
    ->  why_outside(T, Model, V, Why)
    ;   why_outside(S, Model, V, Why)
    ).
why_outside(mu(Body), Model, V, Why) :- open(Body, given(V), T), why_outside(T, Model, V, Why).
why_outside(fld(A, T), Model, V, Why) :-
    (   recorded(Model, has(V, A), Held)
    ->  why_outside(T, Model, Held, Rest), Why = [field(V, A, Held)|Rest]
    ;   Why = [no_field(V, A)]
    ).
why_outside(typ(A, Lower, Upper), Model, V, Why) :-
    (   recorded(Model, set(V, A), Set)
    ->  bounds_violation(Model, Set, Lower, Upper, Stray),
        (   Stray = missing(W), Why = [missing(V, A, W)]
        ;   Stray = surplus(W), why_outside(Upper, Model, W, Rest), Why = [surplus(V, A, W)|Rest]
        )
    ;   Why = [no_member(V, A)]
    ).
why_outside(all(S, Body), Model, V, Why) :-
    (   recorded(Model, calls(V), Pairs)
    ->  wrong_call(Model, Pairs, S, Body, Argument-Result),
        open(Body, given(Argument), T),
        why_outside(T, Model, Result, Rest),
        Why = [call(V, Argument, Result)|Rest]
    ;   Why = [no_function(V)]
    ).
why_outside(sel(P, A), Model, V, [Why]) :-
    (   denotes(Model, P, Owner)
    ->  Why = not_in(V, Owner, A)
    ;   Why = no_path(V)
    ).
why_outside(single(P), Model, V, [Why]) :-
    (   denotes(Model, P, Other)
    ->  Why = differs(V, Other)
    ;   Why = no_path(V)
    ).
