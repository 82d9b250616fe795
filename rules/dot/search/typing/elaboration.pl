% Fills in the self types that `new {...}` leaves out: there a field's type reads '?'.
%
% Example: In `new {f = fun(u: Top) e} : mu(s: {f: Top -> {A}})` the expected type gives f's.
% Otherwise the `modest` way takes the type that inference reads best, and the `directed` way all
% that inference finds, with whatever later uses ask of the field (uses.pl). Wanted lists what is
% asked of a term.

:- module(elaboration, [
    elaborate/6, unfinished/1, finish/4, variable_type/5, strengthened/6, conceivable/3
]).
:- memo(function, unfinished(+)).
:- entry(elaborate(+, +, +, +, +, -)).
:- entry(conceivable(+, +, +)).
:- interned(granted/1).
:- record(pass(way, world, context)).

%! elaborate(+Mode, +G, +Term, +Type, +Way, -Finished) is det.
%  Finished is Term with the self types that it leaves out, chosen to suit Type.
elaborate(Mode, G, Term, T, Way, Finished) :-
    world(Mode, G, W), once(finish(pass{way: Way, world: W, context: G}, Term, [T], Finished)).

%! unfinished(+Node) is semidet.
%  Node has a '?' in it.
unfinished('?').
unfinished(Node) :- parts(Node, _, Parts), member(_-Part, Parts), unfinished(Part).

%! finish(+Pass, +Term, +Wanted, -Finished) is semidet.
%  Finished is Term with a type for each '?', chosen in the way of Pass to suit the types Wanted.
finish(Pass, Term, Wanted, Finished) :-
    (   unfinished(Term)
    ->  finish_form(Pass, Term, Wanted, Finished)
    ;   Finished = Term
    ).

entered(Pass, T, X, Inside) :-
    Pass = pass{world: W, context: G}, enter(W, G, T, X, Extended, Inner),
    Inside = pass{world: Inner, context: Extended | Pass}.

finish_under(Pass, T, Body, Wanted, Finished) :-
    entered(Pass, T, X, Inside), open(Body, X, Term),
    finish(Inside, Term, Wanted, Open), close(Open, X, Finished).

finish_form(Pass, fun(T, Body), Wanted, fun(T, Finished)) :-
    Pass = pass{world: W, context: G}, extend(G, T, X, _), asked_results(W, Wanted, X, Results),
    finish_under(Pass, T, Body, Results, Finished).
finish_form(Pass, let(Bound, Body), Wanted, let(First, Second)) :-
    Pass = pass{way: Way, world: W, context: G},
    (   Way == directed, unfinished(Bound)
    ->  Modest = pass{way: modest | Pass}, finish(Modest, Bound, [], Trial),
        later_uses(W, G, Trial, Body, Wanted, Uses)
    ;   Uses = []
    ),
    finish(Pass, Bound, Uses, First),
    variable_type(W, G, First, Body, T),
    finish_under(Pass, T, Body, Wanted, Second).
finish_form(Pass, case(P, Pattern, Then, Else), Wanted, case(P, Pattern, Matched, Unmatched)) :-
    finish_under(Pass, and(single(P), Pattern), Then, Wanted, Matched),
    finish(Pass, Else, Wanted, Unmatched).
finish_form(Pass, new(T, Tag, D), Wanted, Finished) :-
    Pass = pass{world: W, context: G},
    (   asked_atom(W, Wanted, mu(Asked)),
        completed(T, Asked, Exact),
        \+ unfinished(Exact),
        with_self(Pass, new(Exact, Tag, D), Object),
        infers(W, G, modest, Object, _, _)
    ->  Finished = Object
    ;   settled_self(Pass, T, D, Wanted, Self), with_self(Pass, new(Self, Tag, D), Finished)
    ).

%! variable_type(+W, +G, +Bound, +Body, -Type) is det.
%  The type that a let gives its variable, or Top if Bound has none.
variable_type(W, G, Bound, Body, T) :-
    style(W, Style),
    (   let_binding(W, G, Style, let(Bound, Body), Found, _)
    ->  T = Found
    ;   T = top
    ).

% The rest of the two types may differ, in aliases.
completed(Draft, Model, T) :-
    (   Draft == '?'
    ->  T = Model
    ;   \+ unfinished(Draft)
    ->  T = Draft
    ;   once(parts(Draft, Shape, Ours)),
        parts(Model, Shape, Theirs),
        all_completed(Ours, Theirs, Parts),
        once(parts(T, Shape, Parts))
    ).

all_completed([], [], []).
all_completed([Binders-Draft|Ours], [_-Model|Theirs], [Binders-T|Parts]) :-
    completed(Draft, Model, T), all_completed(Ours, Theirs, Parts).

with_self(Pass, new(Self, Tag, Body), new(Self, Tag, Finished)) :-
    entered(Pass, Self, X, Inside), open(Self, X, T), open(Body, X, D),
    finished_definitions(Inside, D, T, Open), close(Open, X, Finished).

finished_definitions(Pass, D, T, Finished) :-
    (   \+ unfinished(D)
    ->  Finished = D
    ;   D = def_and(D1, D2)
    ->  (   T = and(T1, T2)
        ->  true
        ;   T1 = top, T2 = top
        ),
        finished_definitions(Pass, D1, T1, First),
        finished_definitions(Pass, D2, T2, Second),
        Finished = def_and(First, Second)
    ;   D = def_fld(A, new(Draft, Tag, Inside)), T = fld(A, mu(Self)), completed(Draft, Self, Self)
    ->  with_self(Pass, new(Self, Tag, Inside), Object), Finished = def_fld(A, Object)
    ;   D = def_fld(A, Term),
        (   T = fld(A, U)
        ->  true
        ;   U = top
        ),
        finish(Pass, Term, [U], Done), Finished = def_fld(A, Done)
    ).

% Fields may use one another in any order, so go round until no more can be inferred. Those that
% are left lean on themselves, and get what can be said without that.
settled_self(Pass, T, D, Wanted, Settled) :-
    (   unfinished(T),
        member(Round, [patient, last]),
        filled_self(Pass, Round, T, D, Wanted, Next),
        Next \== T
    ->  settled_self(Pass, Next, D, Wanted, Settled)
    ;   rewritten(T, ['?'-top], Settled)
    ).

filled_self(Pass, Round, T, D, Wanted, Next) :-
    entered(Pass, T, X, Inside), Inside = pass{world: Inner},
    open(T, X, Open), open(D, X, Definitions),
    findall(Field, asked_field(Inner, Wanted, X, Field), Asked),
    inferred_fields(Open, Definitions, Inside, Round, Asked, Filled), close(Filled, X, Next).

inferred_fields(T, D, Pass, Round, Asked, Filled) :-
    (   \+ unfinished(T)
    ->  Filled = T
    ;   T = and(T1, T2), D = def_and(D1, D2)
    ->  inferred_fields(T1, D1, Pass, Round, Asked, First),
        inferred_fields(T2, D2, Pass, Round, Asked, Second),
        Filled = and(First, Second)
    ;   T = fld(A, Draft),
        D = def_fld(A, Term),
        findall(U, member(fld(A, U), Asked), Wanted),
        field_type(Pass, Round, Draft, Term, Wanted, Found)
    ->  Filled = fld(A, Found)
    ;   Filled = T
    ).

field_type(Pass, Round, mu(Nested), new(_, _, Inside), Wanted, mu(Filled)) :-
    (   Pass = pass{way: directed, world: W},
        asked_atom(W, Wanted, mu(Exact)),
        completed(Nested, Exact, Exact),
        \+ unfinished(Exact)
    ->  Filled = Exact
    ;   filled_self(Pass, Round, Nested, Inside, Wanted, Filled)
    ).
field_type(Pass, Round, '?', Term, Wanted, T) :-
    Pass = pass{way: Way, world: W, context: G}, finish(Pass, Term, Wanted, Finished),
    (   (   Way == modest
        ->  best_type(W, G, Finished, Found, _)
        ;   infers(W, G, generous, Finished, Found, _)
        ),
        ( Round == last ; \+ unfinished(Found) )
    ->  rewritten(Found, ['?'-top], Known),
        (   Way == modest
        ->  T = Known
        ;   strengthened(Wanted, W, G, Finished, Known, T)
        )
    ;   Round == last, ( Way == directed, Wanted = [T|_] ; assumed_type(Way, Term, T) )
    ).

%! strengthened(+Wanted, +W, +G, +Term, +Type, -Stronger) is semidet.
%  Stronger is Type, met with whatever of Wanted the term can be checked against.
strengthened([], _, _, _, T, T).
strengthened([Asked|Wanted], W, G, Term, Before, After) :-
    findall(U, ( askable(W, Before, Asked, U), \+ sub(W, Before, U, _), checks(W, G, Term, U, _) ),
        Holding),
    meet_fields(Holding, Before, Then), strengthened(Wanted, W, G, Term, Then, After).

askable(W, Known, Asked, T) :-
    asked_atom(W, [Asked], Atom),
    (   Known = all(S, _), Atom = all(_, Result)
    ->  T = all(S, Result)
    ;   has_rule('Def-Trm'), T = Atom
    ).
askable(_, _, Asked, Asked) :- has_rule('Def-Trm').

% A function has one function type, so its results are met.
meet_fields([], T, T).
meet_fields([U|Types], Before, After) :-
    (   Before = all(S, Old), U = all(S, New)
    ->  meet(Old, New, Result), Then = all(S, Result)
    ;   meet(Before, U, Then)
    ),
    meet_fields(Types, Then, After).

assumed_type(Way, Term, T) :-
    (   Term = fun(S, Body)
    ->  assumed_type(Way, Body, Result), T = all(S, Result)
    ;   Way == modest
    ->  T = top
    ;   T = bot
    ).

%! conceivable(+Mode, +G, +Claim) is semidet.
%  Some choice of the missing self types might make Claim hold. Fails only if no annotations would
%  do: each such field is granted the best type of its form. Where a recursive type or a bound is
%  asked for, a better type may be a wrong one.
conceivable(Mode, G, Term : T) :-
    world(Mode, G, W), granting(Term, Granted),
    ( checks(W, G, Granted, T, _) ; doubted(goal_needs_rec_i) ).

granting(Node, Granted) :-
    (   \+ unfinished(Node)
    ->  Granted = Node
    ;   Node = new(T, Tag, D)
    ->  granted_fields(T, D, Self, Definitions), Granted = new(Self, Tag, Definitions)
    ;   once(parts(Node, Shape, Parts)),
        findall(Binders-New, ( member(Binders-Part, Parts), once(granting(Part, New)) ), Changed),
        once(parts(Granted, Shape, Changed))
    ).

granted_fields(T, D, Self, Definitions) :-
    (   T = and(T1, T2), D = def_and(D1, D2)
    ->  granted_fields(T1, D1, S1, First),
        granted_fields(T2, D2, S2, Second),
        Self = and(S1, S2),
        Definitions = def_and(First, Second)
    ;   T = fld(A, '?'), D = def_fld(A, Term)
    ->  granting(Term, Inner), Definitions = def_fld(A, granted(Inner)),
        (   Term = fun(S, _)
        ->  Self = fld(A, all(S, bot))
        ;   Self = fld(A, bot)
        )
    ;   granting(D, Definitions),
        (   unfinished(T), Definitions = def_fld(A, new(Nested, _, _))
        ->  Self = fld(A, mu(Nested))
        ;   Self = T
        )
    ).

parts(granted(Term), granted, [0-Term]).

% No derivation holds a granted term, so the step that stands for it is never checked.
definition_premises(W, G, defines(_, def_fld(A, granted(Term)), fld(A, _)), 'Def-Typ', []) :-
    checks(W, G, Term, top, _).
