% What the bridge asks about expressions and givens.
%
% Example: elaborate/6 of List(1) gives the call of apply with the type argument Int, and List[Int].

:- module(questions, [
    elaborate/6, definition_type/5, find_given/5, failed_view/6, expression_check/6
]).
:- entry(elaborate(+, +, +, +, +, -)).
:- entry(definition_type(+, +, +, +, -)).
:- entry(find_given(+, +, +, +, -)).
:- entry(failed_view(+, +, +, +, +, -)).
:- entry(expression_check(+, +, +, +, +, -)).

% A core expression is a node too, so that its unknowns can be replaced.
node(call(Callee, Types, Lists, Written), called(Written), [Callee, types(Types)|Lists]).
node(types(Types), types, Types).
node(args(Passing, Arguments), args(Passing), Arguments).
node(on(E, T, Name), on(Name), [E, T]).
node(use(P), use, [P]).
node(assumed(T), assumed, [T]).
node(default(T), default, [T]).
node(ascribed(E, T), ascribed, [E, T]).
node(lambda(T, Xs, Body), lambda(Xs), [T, Body]).
node(fun(Xs, Body), fun(Xs), [Body]).
node(block(Steps, E), block, [E|Steps]).
node(defines(X, E), defines(X), [E]).
node(declares(X, E), declares(X), [E]).
node(case(Pattern, Steps, Guard, Body), case(Pattern), [Guard, Body|Steps]).
node(interpolated(Name, Es), interpolated(Name), Es).
node(while(Test, Body), while, [Test, Body]).
node(return(E, T), return, [E, T]).
node(if(Test, Yes, No), if, [Test, Yes, No]).
node(matching(E, S, Clauses), matching, [E, S|Clauses]).
node(try(E, Clauses, Last), try, [E, Last|Clauses]).
node(throw(E), throw, [E]).
node(assign(Variable, T, E), assign, [Variable, T, E]).
node(several(Es), several, Es).
node(spread(E, T), spread, [E, T]).
node(made(Kind, T), made(Kind), [T]).
node(recursive(X, E), recursive(X), [E]).
node(passed(E), passed, [E]).

%! elaborate(+G, +Site, +Mode, +Expression, +Expected, -Outcome) is semidet.
%  The outcome has the type that a val would get. It fails after a complaint, or with a doubt.
elaborate(G, Site, Mode, E, Expected, typed(Tree, T, Wide)) :-
    Env = env(G, Site, Mode, [outer]),
    no_constraints(None),
    once(typed_as(Env, to_be_typed(E), Expected, Written, Open, None, Typed)),
    solution(G, Open, S, Typed, Next),
    all_solved(G, Next, Constraints),
    instantiated(Constraints, Written, Tree),
    avoiding(G, [], S, T),
    of_a_value(G, T, Wide),
    \+ has_gap_in(Wide),
    \+ in_doubt.

has_gap_in(T) :-
    ( depends_on_unread(T) ; has_gap(T), node(T, _, Parts), member(Part, Parts), has_gap_in(Part) ).

%! definition_type(+G, +Site, +Definition, +Expression, -Type) is semidet.
%  The type that a definition leaves out. Definition is `plain`, `constant`, or
%  member(Class, Name, TypeParameters, Parameters).
definition_type(G, Site, Definition, E, T) :-
    (   Definition = member(C, Name, Types, Values), overridden_result(G, C, Name, Types, Values, U)
    ->  T = U
    ;   elaborate(G, Site, assume_well_typed, E, open, typed(Tree, S, Wide)),
        (   \+ ( checks(G, Tree, Wide, Proof), certifies(Proof, G, Tree : Wide) )
        ->  undecided(unchecked(Tree, Wide)), fail
        ;   Definition == constant,
            ( S = lit(_, _), Literal = S ; constant_value(G, Tree, Literal) )
        ->  T = Literal
        ;   T = Wide
        )
    ).

% A definition without a type has that of the one that it overrides.
overridden_result(G, C, Name, Types, Values, T) :-
    parents(C, Parents),
    fact(self(C), Self),
    members_of(G, Parents, Self, term(Name), Entries),
    findall(U,
            (   member(entry(Access, Info), Entries), Access \== private,
                (   Info = gap(_)
                ->  U = Info
                ;   shape_of(Info, shape(Parameters, Lists, Result)),
                    paired(Parameters, Types, Renamed),
                    findall(F, ( member(args(_, List), Lists), member(F, List) ), Formals),
                    zipped(Formals, Values, Both),
                    findall(X-P, member(arg(X, _)-(P-_), Both), Paths),
                    append(Renamed, Paths, Pairs),
                    \+ ( member(arg(_, Declared)-(_-Written), Both),
                         substituted(Pairs, Declared, S),
                         \+ is_same_type(G, S, Written) ),
                    substituted(Pairs, Result, U)
                )
            ),
            [First|Others]),
    narrowed(G, [First|Others], T).

%! find_given(+G, +Site, +Givens, +Goal, -Outcome) is nondet.
%  The first solution is the outcome of the search. There is none if a doubt may have decided it.
find_given(G, _, _, Goal, ill_formed(Fault)) :- quietly(fault(G, Goal, Fault)).
find_given(G, Site, Givens, Goal, Outcome) :-
    no_constraints(None),
    once(sought(env(G, Site, strict, Givens), Goal, [], None, Result)),
    \+ in_doubt,
    (   Result = found(Written, _, Found, Trace)
    ->  all_solved(G, Found, Constraints), instantiated(Constraints, Written, Tree),
        Constraints = store{solved: Solved}, Outcome = found(Tree, Trace, Solved)
    ;   Outcome = Result
    ).

%! failed_view(+G, +Site, +Mode, +Type, +Name, -Trace) is semidet.
%  A visible conversion would give a value of the type this member, but lacks a given of its own.
failed_view(G, Site, Mode, S, Name, Trace) :-
    Env = env(G, Site, Mode, [outer]), no_constraints(None),
    visible_candidates(Env, views, Candidates),
    Search = search{env: Env, task: view(assumed(S), S, member(Name)), history: []},
    once(chosen_among(Search, Candidates, None, failed(missing, Trace))),
    Trace = tried(_, Rows), once(member(_-needs(_), Rows)).

%! expression_check(+G, +Tree, +Type, +Written, +Wanted, -Outcome) is semidet.
%  Has the kernel check what inference wrote out. A failure is no refutation.
expression_check(G, Tree, T, _, Wanted, Outcome) :-
    (   checks(G, Tree, T, Proof)
    ->  (   \+ certifies(Proof, G, Tree : T)
        ->  Outcome = rejected
        ;   Wanted == verdict
        ->  Outcome = yes(none)
        ;   Outcome = yes(Proof)
        )
    ;   doubt(elaboration), fail
    ).
