% Checking a term against a type. The type is pushed into let bodies, branches and functions,
% where that loses nothing; other terms are inferred (inference.pl) and then compared.
%
% Example: `let x = t in u : T` asks for a type of t, and then for u : T.

:- module(checking, [
    checks/5, function_demands/3, demands/3, let_binding/6, argument_of/3, checks_definitions/6,
    object_premises/5
]).
:- memo(first, checks(+, +, +, +, -)).
:- memo(all, demands(+, +, -)).
:- hook(added_definition/6, definition_premises/5, style/2).

%! added_definition(+W, +G, +Self, +Definitions, +Type, -Typing) is semidet.
%  As checks_definitions/6, by a rule of an extension.

%! checks(+W, +G, +Term, +Type, -Typing) is semidet.
%  Typing shows that Term has Type.
checks(W, G, Term, T, Typing) :-
    (   path(Term)
    ->  has(W, Term, T, Typing)
    ;   checks_form(W, G, Term, T, Typing)
    ;   added_typing(W, G, Term, T, Typing)
    ).

checks_form(W, _, get(X, A), T, Typing) :-
    has(W, X, fld(A, T), Owner), rule_step('Fld-E', get(X, A) : T, [Owner], Typing).
checks_form(W, G, let(Bound, Body), T, Typing) :-
    style(W, Style),
    (   let_binding(W, G, Style, let(Bound, Body), S, First)
    ;   Body == bound(0), S = T, checks(W, G, Bound, T, First)
    ;   W = full(_, _), doubted(goal_needs_rec_i), as_used(W, G, Bound, Body, T, S),
        checks(W, G, Bound, S, First)
    ),
    enter(W, G, S, X, Extended, Inner), open(Body, X, Term),
    checks(Inner, Extended, Term, T, Second),
    binding_step('Let', G, let(Bound, Body) : T, [First, Second], Typing).
checks_form(W, G, case(P, sel(Q, A), Body, Else), T, Typing) :-
    typeable(W, P, Scrutinee), typeable(W, Q, Pattern),
    enter(W, G, and(single(P), sel(Q, A)), Y, Extended, Inner), open(Body, Y, Then),
    checks(Inner, Extended, Then, T, Matched), checks(W, G, Else, T, Unmatched),
    binding_step('Case', G, case(P, sel(Q, A), Body, Else) : T,
        [Scrutinee, Pattern, Matched, Unmatched], Typing).
checks_form(W, G, fun(S, Body), T, Typing) :-
    function_demands(W, T, Functions), Functions \== [],
    findall(Result, member(all(_, Result), Functions), Results), quietly(meet_all(Results, Wanted)),
    \+ ( member(all(Given, _), Functions), \+ sub(W, Given, S, _) ),
    enter(W, G, S, X, Extended, Inner), open(Body, X, Term), open(Wanted, X, U),
    checks(Inner, Extended, Term, U, Returned),
    binding_step('All-I', G, fun(S, Body) : all(S, Wanted), [Returned], Function),
    sub(W, all(S, Wanted), T, Widening), subsume(Function, Widening, Typing).
checks_form(W, G, Term, T, Typing) :-
    needs_inference(W, Term, T), style(W, Style),
    infers(W, G, Style, Term, S, Inferred), sub(W, S, T, Widening),
    subsume(Inferred, Widening, Typing).

needs_inference(_, app(_, _), _).
needs_inference(_, new(_, _, _), _).
needs_inference(_, tag(_, _), _).
% A narrower parameter may relate the results, though the body must do without it.
needs_inference(W, fun(S, _), T) :-
    function_demands(W, T, Functions),
    (   Functions == []
    ;   member(all(Given, _), Functions), sub(W, Given, S, _), \+ sub(W, S, Given, _)
    ).

%! style(+W, -Style) is semidet.
%  Style is how inference types a path in W (inference.pl).
style(plain(_), modest).
style(full(_, _), generous).

%! function_demands(+W, +Type, -Atoms) is nondet.
%  As demands/3, where all of Atoms are function types.
function_demands(W, T, Atoms) :-
    demands(W, T, Atoms), \+ ( member(Atom, Atoms), Atom \= all(_, _) ).

%! demands(+W, +Type, -Atoms) is nondet.
%  Atoms that a new value can have by itself, and that are together below Type.
demands(W, T, Atoms) :-
    (   T == top
    ->  Atoms = []
    ;   T = and(Left, Right)
    ->  demands(W, Left, Some),
        demands(W, Right, More),
        append(Some, More, Both),
        distinct(Both, Atoms)
    ;   T \= sel(_, _),
        T \= single(_),
        T \== bot,
        Atoms = [T]
    ;   gateway(W, T, Lower, _), demands(W, Lower, Atoms)
    ).

%! let_binding(+W, +G, +Style, +Let, -Type, -Typing) is nondet.
%  A type for the variable of Let, with the typing of its bound term. Inference may lose what a
%  later call needs of the variable; then that need is checked instead.
let_binding(W, G, Style, let(Bound, Body), T, Typing) :-
    (   imprecise(Bound),
        argument_of(Body, 0, F),
        fact(W, F, function, all(Parameter, _), _),
        \+ ( infers(W, G, Style, Bound, S, _), sub(W, S, Parameter, _) ),
        \+ ( infers(W, G, Style, Bound, S, _), extend(G, S, X, _), has(W, X, Parameter, _) ),
        checks(W, G, Bound, Parameter, Typing)
    ->  T = Parameter, doubt(avoidance)
    ;   infers(W, G, Style, Bound, T, Typing)
    ).

imprecise(fun(_, _)).
imprecise(let(_, _)).
imprecise(case(_, _, _, _)).
imprecise(get(_, _)).
imprecise(var(_)).

%! argument_of(+Node, +Depth, -Function) is nondet.
%  Node applies the path Function to the variable that is bound Depth binders outside it.
argument_of(Node, Depth, F) :-
    dangling(Node, Count), Count > Depth,
    (   Node = app(F, bound(Depth))
    ->  dangling(F, 0)
    ;   once(parts(Node, _, Parts)),
        member(Binders-Part, Parts),
        Inner is Depth + Binders,
        argument_of(Part, Inner, F)
    ).

%! checks_definitions(+W, +G, +Self, +Definitions, +Type, -Typing) is semidet.
%  The definitions of the object at the path Self have Type.
checks_definitions(W, G, Self, D, T, Typing) :-
    (   Claim = defines(Self, D, T), definition_premises(W, G, Claim, Rule, Premises),
        rule_step(Rule, Claim, Premises, Typing)
    ->  true
    ;   once(added_definition(W, G, Self, D, T, Typing))
    ).

%! definition_premises(+W, +G, +Claim, -Rule, -Premises) is nondet.
%  A rule for the claim defines(Self, Definitions, Type), with the proofs of its premises.
definition_premises(_, _, defines(_, def_typ(A, T), typ(A, T, T)), 'Def-Typ', []).
definition_premises(W, G, defines(Self, def_and(D1, D2), and(T1, T2)), 'AndDef-I', [Left, Right]) :-
    checks_definitions(W, G, Self, D1, T1, Left), checks_definitions(W, G, Self, D2, T2, Right).
definition_premises(W, G, defines(_, def_fld(A, Term), fld(A, T)), 'Def-Trm', [Typing]) :-
    has_rule('Def-Trm'), checks(W, G, Term, T, Typing).
definition_premises(W, G, defines(_, def_fld(A, Term), fld(A, T)), 'Def-All', [Typing]) :-
    has_rule('Def-All'), Term = fun(_, _), T = all(_, _), checks(W, G, Term, T, Typing).
definition_premises(W, _, defines(_, def_fld(A, Q), fld(A, single(Q))), 'Def-Path', [Typing]) :-
    typeable(W, Q, Typing).
definition_premises(W, G, defines(Self, def_fld(A, Object), fld(A, mu(T))), 'Def-New', Premises) :-
    has_rule('Def-New'), Object = new(T, _, _), tight(T),
    object_premises(W, G, get(Self, A), Object, Premises).

%! object_premises(+W, +G, +Self, +Object, -Premises) is semidet.
%  The proofs that the definitions of Object, at the path Self, have its self type, and that it has
%  its tag.
object_premises(W, G, Self, new(Type, Tag, Body), [Defined|Tagged]) :-
    open(Type, Self, T), open(Body, Self, D), checks_definitions(W, G, Self, D, T, Defined),
    (   Tag == untagged
    ->  Tagged = []
    ;   open(Tag, Self, Class), has(W, Self, Class, Fits), Tagged = [Fits]
    ).
