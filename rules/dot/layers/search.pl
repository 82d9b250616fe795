% The search for the layers.
%
% Tight typing is the general search in a world that heeds only precise, equal bounds; its
% derivation is then restated rule by rule. The other layers have nothing to guess.
%
% Example: Under x: {A: Top..Bot}, Top <: Bot holds in general typing and not in tight typing.

:- module(search, [
    prove_in_layer/5, eliminated_type/5, only_eliminates/1, in_layer/4, layer_step/5, eliminates/4
]).
:- interned(tight/1).
:- hook(further_layer/4, introduction_premises/6, replaced_type/4).
:- entry(prove_in_layer(+, +, +, +, -)).
:- entry(eliminated_type(+, +, +, -, -)).
:- entry(only_eliminates(+)).
:- memo(all, eliminates(+, +, -, proof)).
:- memo(first, introduces(+, +, +, +, -)).
:- memo(all, replaced_type(+, +, -, proof)).
:- memo(first, tightened(+, -)).

%! further_layer(+G, +Layer, +Claim, -Proof) is semidet.
%  Claim holds in a layer that only one calculus has.

world_known(tight(G), G).

world_context(tight(G), G).

style(tight(_), generous).

tight_bound(P, Member) :-
    Member = typ(_, T, T), bounds_layer(Layer), eliminates(Layer, P, Member, _).

%! prove_in_layer(+Mode, +G, +Layer, +Claim, -Derivation) is semidet.
%  Claim holds in the relation Layer, by a derivation that the kernel has checked.
prove_in_layer(_, G, Layer, Claim, Derivation) :-
    (   in_layer(G, Layer, Claim, Proof)
    ->  derivation(G, layer(Layer, Claim), Proof, Derivation)
    ;   doubt_missing_rec_i,
        % Trans would relate two precise bounds of one member, which this search does not try.
        \+ only_eliminates(Layer),
        variable(G, X),
        explored(tight(G), X, P),
        bound_pair(tight(G), P, _, _, _),
        doubt(layers),
        fail
    ).

%! eliminated_type(+G, +Layer, +Path, -Type, -Derivation) is nondet.
%  Each type of Path in a layer that only eliminates, with its checked derivation.
eliminated_type(G, Layer, P, T, Derivation) :-
    only_eliminates(Layer), eliminates(Layer, P, T, Proof),
    derivation(G, layer(Layer, P : T), Proof, Derivation).

%! only_eliminates(+Layer) is semidet.
%  Layer has only elimination rules, so the types of a path in it can be listed.
only_eliminates(Layer) :- Layer \== tight, Layer \== 'invertible-subtyping', \+ introducing(Layer).

%! in_layer(+G, +Layer, +Claim, -Proof) is nondet.
%  Proof shows Claim in the relation Layer.
in_layer(G, Layer, Claim, Proof) :-
    (   Layer == tight
    ->  once(holds(tight(G), G, Claim, General)), placed(G, General, Step),
        (   tightened(Step, Proof)
        ->  true
        ;   doubt(layers), fail
        )
    ;   further_layer(G, Layer, Claim, Proof)
    ;   Claim = (Term : T),
        (   introducing(Layer)
        ->  introduces(G, Layer, Term, T, Proof)
        ;   base_type(G, Layer, Term, T, Proof)
        )
    ).

%! layer_step(+Rule, +Layer, +Claim, +Premises, -Proof) is semidet.
%  As rule_step/4, for a claim of Layer.
layer_step(Rule, Layer, Claim, Premises, by(Rule, layer(Layer, Claim), Premises)) :- has_rule(Rule).

%! eliminates(+Layer, +Path, -Type, -Proof) is nondet.
%  Path has Type in Layer, by elimination rules alone.
eliminates(Layer, P, T, Proof) :-
    first_layer(Layer),
    (   P = var(_), declared(P, T), Rule = 'Var-!', Premises = []
    ;   P = get(Q, A), eliminates(Layer, Q, fld(A, T), Owner), Rule = 'Fld-E-!', Premises = [Owner]
    ;   eliminates(Layer, P, S, Known), Premises = [Known],
        (   S = mu(Body), open(Body, P, T), Rule = 'Rec-E-!'
        ;   S = and(T, _), Rule = 'And1-E-!'
        ;   S = and(_, T), Rule = 'And2-E-!'
        )
    ),
    layer_step(Rule, Layer, P : T, Premises, Proof).
eliminates(Layer, P, T, Proof) :-
    rests_on(Layer, Beneath), eliminates(Beneath, P, T, Known),
    layer_step('Base-##', Layer, P : T, [Known], Proof).
eliminates('elim-2', get(P, A), single(get(Q, A)), Proof) :-
    eliminates('elim-2', P, single(Q), Pointing), path_length(Q, Length), within(paths, Length),
    once(eliminates('elim-2', get(Q, A), _, Known)),
    layer_step('Sngl-E-!!', 'elim-2', get(P, A) : single(get(Q, A)), [Pointing, Known], Proof).
eliminates('elim-3', P, T, Proof) :-
    eliminates('elim-2', P, single(Q), Pointing), eliminates('elim-3', Q, T, Known),
    layer_step('Sngl-Trans-!!!', 'elim-3', P : T, [Pointing, Known], Proof).

% A value has the type that its introduction rule gives, at each level of elimination.
base_type(G, Layer, Term, T, Proof) :-
    (   path(Term)
    ->  eliminates(Layer, Term, T, Proof)
    ;   first_layer(Layer)
    ->  value_type(G, Term, T, Rule, Premises),
        Proof = at(G, by(Rule, layer(Layer, Term : T), Premises))
    ;   rests_on(Layer, Beneath),
        base_type(G, Beneath, Term, T, Known),
        layer_step('Base-##', Layer, Term : T, [Known], Proof)
    ).

value_type(G, fun(S, Body), T, 'All-I-!', [Inside]) :-
    extend(G, S, X, Extended), open(Body, X, Term), W = full(Extended, Extended),
    (   known(T)
    ->  T = all(S, Result), open(Result, X, U), checks(W, Extended, Term, U, Inside)
    ;   best_type(W, Extended, Term, U, Inside), close(U, X, Result), T = all(S, Result)
    ).
value_type(G, new(Self, Tag, D), mu(Self), '{}-I-!', Premises) :-
    extend(G, Self, X, Extended),
    object_premises(full(Extended, Extended), Extended, X, new(Self, Tag, D), Premises).

introduces(G, Layer, Term, T, Proof) :-
    introduction_premises(G, Layer, Term, T, Rule, Premises),
    layer_step(Rule, Layer, Term : T, Premises, Proof).
introduces(G, Layer, Term, all(S2, Result2), at(G, Proof)) :-
    widening(Layer),
    (   Term = fun(S1, _), Result1 = Result2, lifted(G, Layer, Term, all(S1, Result1), Known)
    ;   lifted(G, Layer, Term, Given, Known), Given = all(S1, Result1)
    ),
    in_layer(G, tight, S2 <: S1, Parameters), extend(G, S2, X, Extended),
    open(Result1, X, T1), open(Result2, X, T2), sub(full(Extended, Extended), T1, T2, Results),
    layer_step('All-##', Layer, Term : all(S2, Result2), [Known, Parameters, Results], Proof).
introduces(G, 'intro-pq', Term, T, Proof) :-
    has_rule('Sngl-pq-##'), replaced_type(G, Term, T, Proof).

lifted(G, Layer, Term, T, Proof) :-
    rests_on(Layer, Beneath), base_type(G, Beneath, Term, T, Known),
    layer_step('Base-##', Layer, Term : T, [Known], Proof).

%! introduction_premises(+G, +Layer, +Term, +Type, -Rule, -Premises) is nondet.
%  An introduction rule that gives Term this type in Layer, with the proofs of its premises.
introduction_premises(G, Layer, Term, T, 'Base-##', [Known]) :-
    rests_on(Layer, Beneath), in_layer(G, Beneath, Term : T, Known).
introduction_premises(G, Layer, Term, and(S, T), 'And-I-##', [Left, Right]) :-
    introduces(G, Layer, Term, S, Left), introduces(G, Layer, Term, T, Right).
introduction_premises(G, Layer, Term, top, 'Top-##', [Known]) :-
    widening(Layer), lifted(G, Layer, Term, _, Known).
introduction_premises(G, Layer, P, fld(A, U), 'Fld-<:-##', [Known, Inner]) :-
    widening(Layer), lifted(G, Layer, P, Given, Known), Given = fld(A, T),
    in_layer(G, tight, T <: U, Inner).
introduction_premises(G, Layer, P, typ(A, S2, T2), 'Typ-<:-##', [Known, Lower, Upper]) :-
    widening(Layer), lifted(G, Layer, P, Given, Known), Given = typ(A, S1, T1),
    in_layer(G, tight, S2 <: S1, Lower), in_layer(G, tight, T1 <: T2, Upper).
introduction_premises(G, Layer, P, mu(Body), 'Rec-I-##', [Known]) :-
    folding(Layer), path(P), open(Body, P, T), introduces(G, Layer, P, T, Known).
introduction_premises(G, Layer, Term, sel(Q, A), 'Sel-##', [Known, Bound]) :-
    folding(Layer), first_layer(Precise), eliminates(Precise, Q, typ(A, T, T), Bound),
    introduces(G, Layer, Term, T, Known).
introduction_premises(G, 'intro-qp', P, fld(A, T), 'Fld-I-##', [Known]) :-
    path(P), path_length(P, Length), within(paths, Length),
    introduces(G, 'intro-qp', get(P, A), T, Known).
introduction_premises(G, 'intro-qp', Term, T, 'Sngl-qp-##', [Pointing, Typeable, Known]) :-
    has_rule('Sngl-qp-##'), replacement(T, S, Pointing, Typeable),
    introduces(G, 'intro-qp', Term, S, Known).

%! replaced_type(+G, +Term, -Type, -Proof) is nondet.
%  Term has Type in intro-pq, after any number of replacements of a path by its target.
replaced_type(G, Term, T, Proof) :- lifted(G, 'intro-pq', Term, T, Proof).
replaced_type(G, Term, T, Proof) :-
    replaced_type(G, Term, S, Known), replacement(S, T, Pointing, Typeable),
    layer_step('Sngl-pq-##', 'intro-pq', Term : T, [Pointing, Typeable, Known], Proof).

% T with one path replaced by the one that it points at.
replacement(T, Replaced, Pointing, Typeable) :-
    has_rule('Sngl-pq-##'), holds_paths(T), subterm(T, P), path(P),
    eliminates('elim-1', P, single(Q), Pointing),
    path_length(Q, Length), within(paths, Length), once(eliminates('elim-2', Q, _, Typeable)),
    replaces(P, Q, T, Replaced).

tightened(step(Rule, G, Claim, Steps), at(G, by(Tight, layer(tight, Claim), Premises))) :-
    tight_name(Rule, Tight), tight_premises(Rule, Steps, Premises).

tight_premises(Rule, Steps, Premises) :-
    (   member(Rule, ['<:-Sel', 'Sel-<:'])
    ->  Steps = [step(_, _, P : Member, _)],
        bounds_layer(Layer),
        eliminates(Layer, P, Member, Bound),
        Premises = [Bound]
    ;   member(Rule, ['Sngl-pq-<:', 'Sngl-qp-<:'])
    ->  Steps = [step(_, _, P : single(Q), _), _],
        eliminates('elim-3', P, single(Q), Pointing),
        eliminates('elim-2', Q, _, Typeable),
        Premises = [Pointing, Typeable]
    ;   member(Rule, ['All-I', '{}-I'])
    ->  findall(checked(Inside), member(Inside, Steps), Premises)
    ;   Rule == 'Case'
    ->  Steps = [Subject, Pattern, Inside, Else],
        all_tightened([Subject, Pattern, Else], [First, Second, Last]),
        Premises = [First, Second, checked(Inside), Last]
    ;   member(Rule, ['Let', 'All-<:-All'])
    ->  Steps = [First, Inside], tightened(First, Proof), Premises = [Proof, checked(Inside)]
    ;   all_tightened(Steps, Premises)
    ).

all_tightened([], []).
all_tightened([Step|Steps], [Proof|Proofs]) :- tightened(Step, Proof), all_tightened(Steps, Proofs).

placed(_, checked(Step), Step).

tight_name(Rule, Tight) :-
    member(Rule-Tight, [
        'Var'-'Var-#', 'All-I'-'All-I-#', 'All-E'-'All-E-#', '{}-I'-'{}-I-#', 'Fld-E'-'Fld-E-#',
        'Let'-'Let-#', 'Rec-I'-'Rec-I-#', 'Rec-E'-'Rec-E-#', 'And-I'-'And-I-#', 'Sub'-'Sub-#',
        'Top'-'Top-#', 'Bot'-'Bot-#', 'Refl'-'Refl-#', 'Trans'-'Trans-#', 'And1-<:'-'And1-<:-#',
        'And2-<:'-'And2-<:-#', '<:-And'-'<:-And-#', 'Fld-<:-Fld'-'Fld-<:-Fld-#',
        'Typ-<:-Typ'-'Typ-<:-Typ-#', '<:-Sel'-'<:-Sel-#', 'Sel-<:'-'Sel-<:-#',
        'All-<:-All'-'All-<:-All-#', 'Fld-I'-'Fld-I-#', 'Sngl-Trans'-'Sngl-Trans-#',
        'Sngl-E'-'Sngl-E-#', 'Sngl-pq-<:'-'Sngl-pq-<:-#', 'Sngl-qp-<:'-'Sngl-qp-<:-#',
        'Sngl-Self'-'Sngl-Self-#', 'Case'-'Case-#'
    ]).
