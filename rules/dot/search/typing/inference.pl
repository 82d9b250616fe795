% Inferring a type for a term.
%
% A path has no best type, since Rec-I and Fld-I fold its facts in endless ways. The modest style
% gives it the type that it was declared with, the generous style all of its facts. The marks
% record when a fold was left out and when one was wanted; both together make a doubt (queries.pl).
%
% Example: `fun(x: S) let y = f x in y` gets all(x: S) T, where T is the result of f.

:- module(inference, [infers/6, strongest/4, best_type/5]).
:- hook(infers_form/6).
:- memo(all, infers(+, +, +, +, -, proof)).
:- memo(first, infers_whole(+, +, +, -, -)).

%! infers(+W, +G, +Style, +Term, -Type, -Typing) is nondet.
%  Term has Type, with its paths typed in Style.
infers(W, G, Style, Term, T, Typing) :-
    (   path(Term)
    ->  path_type(W, Style, Term, T), has(W, Term, T, Typing)
    ;   infers_form(W, G, Style, Term, T, Typing)
    ).

%! infers_form(+W, +G, +Style, +Term, -Type, -Typing) is nondet.
%  As infers/6, for a term that is no path, by the rule of its form.
infers_form(W, _, _, get(X, A), T, Typing) :-
    field(W, X, A, T, Owner), rule_step('Fld-E', get(X, A) : T, [Owner], Typing).
infers_form(_, _, _, tag(A, T), typ(A, T, T), Typing) :-
    rule_step('Typ-I', tag(A, T) : typ(A, T, T), [], Typing).
infers_form(W, _, _, app(P, Q), T, Typing) :-
    (   fact(W, P, function, all(S, Result), Function)
    ;   S = top, Result = bot, from_bottom(W, P, all(top, bot), Function)
    ),
    has(W, Q, S, Argument), open(Result, Q, T),
    rule_step('All-E', app(P, Q) : T, [Function, Argument], Typing).
infers_form(W, G, Style, fun(S, Body), all(S, Result), Typing) :-
    enter(W, G, S, X, Extended, Inner),
    open(Body, X, Term),
    infers(Inner, Extended, Style, Term, U, Returned),
    close(U, X, Result),
    (   Inner == W
    ->  true
    ;   doubt(path_typed_without_rec_i)
    ),
    binding_step('All-I', G, fun(S, Body) : all(S, Result), [Returned], Typing).
infers_form(W, G, _, new(T, Tag, D), mu(T), Typing) :-
    enter(W, G, T, Self, Extended, Inner),
    object_premises(Inner, Extended, Self, new(T, Tag, D), Premises),
    binding_step('{}-I', G, new(T, Tag, D) : mu(T), Premises, Typing).
infers_form(W, G, Style, let(Bound, Body), T, Typing) :-
    let_binding(W, G, Style, let(Bound, Body), S, First),
    enter(W, G, S, X, Extended, Inner),
    open(Body, X, Term),
    infers(Inner, Extended, Style, Term, U, Inferred),
    (   Inner == W
    ->  true
    ;   doubt(avoidance)
    ),
    avoiding(Inner, X, U, T),
    sub(Inner, U, T, Widening),
    subsume(Inferred, Widening, Second),
    binding_step('Let', G, let(Bound, Body) : T, [First, Second], Typing).
% Without unions, two branches have no best common type: keep what of each holds for both.
infers_form(W, G, Style, Case, T, Typing) :-
    Case = case(P, Pattern, Body, Else), doubt(avoidance),
    enter(W, G, and(single(P), Pattern), Y, Extended, Inner), open(Body, Y, Then),
    findall(Atom, ( member(Way, [Style, generous]),
                    once(infers(Inner, Extended, Way, Then, Matched, _)),
                    avoiding(Inner, Y, Matched, Outside),
                    once(infers(W, G, Way, Else, Unmatched, _)),
                    (   above(W, and(Unmatched, Outside), _, Atom, _)
                    ;   quietly(join(W,  Unmatched, Outside, Join)), conjunct(Join, Atom)
                    ),
                    checks(W, G, Case, Atom, _) ), Common),
    strongest(W, Common, [], Some), reverse(Some, Back), strongest(W, Back, [], Few),
    reverse(Few, Kept), meet_all(Kept, T), checks(W, G, Case, T, Typing).

%! strongest(+W, +Types, +Kept, -Ordered) is semidet.
%  Ordered is Kept, reversed, and then each of Types that nothing before it is a subtype of.
strongest(_, [], Kept, Ordered) :- reverse(Kept, Ordered).
strongest(W, [T|Types], Kept, Result) :-
    (   member(S, Kept), quietly(sub(W, S, T, _))
    ->  strongest(W, Types, Kept, Result)
    ;   strongest(W, Types, [T|Kept], Result)
    ).

path_type(W, Style, P, T) :-
    typeable(W, P, _),
    (   \+ has_rule('Rec-I')
    ->  once(source(W, P, T, _))
    ;   doubt(path_typed_without_rec_i),
        (   Style == modest
        ->  findall(S, source(W, P, S, _), Types)
        ;   findall(S, fact_to_keep(W, P, 2, S), Types)
        ),
        (   aliased(W, P, _, _), \+ member(single(_), Types)
        ->  append(Types, [single(P)], All)
        ;   All = Types
        ),
        meet_all(All, T)
    ).

fact_to_keep(W, P, _, Atom) :- fact(W, P, _, Atom, _).
% What a field points at would be lost with the variable that names it.
fact_to_keep(W, P, Depth, fld(A, T)) :-
    has_rule('Fld-I'), Depth > 0, Deeper is Depth - 1,
    fact(W, P, _, fld(A, Held), _), ( Held = single(_) ; Held = mu(_) ),
    findall(S, fact_to_keep(W, get(P, A), Deeper, S), Types), Types \== [], meet_all(Types, T).

%! best_type(+W, +G, +Term, -Type, -Typing) is nondet.
%  The type of Term to show a user. The modest type reads better, unless leaving a let took part of
%  it away.
best_type(W, G, Term, T, Typing) :-
    (   quietly(infers_whole(W, G, Term, _, _))
    ->  infers(W, G, modest, Term, T, Typing)
    ;   infers(W, G, generous, Term, T, Typing)
    ).

infers_whole(W, G, Term, T, Typing) :-
    infers(W, G, modest, Term, T, Typing), \+ doubted(avoidance_dropped_a_part).
