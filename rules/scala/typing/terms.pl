% Gives an expression its type, and writes it out for the rules of expressions.pl to check: with
% every type argument, given and conversion. Nothing here is trusted.
%
% An environment is env(G, Site, Manner, Givens). In the manner `trusting` the code is taken to
% compile, so a part whose type does not matter is not looked at, unless it is probed(Part).
% The expected type may be `open`.
%
% Example: if c then Some(1) else None becomes branches(if, ...), of the type Option[Int].

%! typed(+Env, +Expression, +Expected, +Before, -Core, -Type, -After) is semidet.
typed(Env, E, Expected, Before, Core, T, After) :-
    so_far(Before, Expected, Wanted),
    Env = env(G, _, Manner, _),
    (   Manner == trusting, Wanted \== open, \+ has_unknown(Wanted), \+ is_probed(E)
    ->  Core = assumed(Wanted), T = Wanted, After = Before
    ;   Wanted \== open, aim_of(G, Wanted, Before, Aim), context_function(G, Aim, Inputs, Result),
        \+ is_contextual(E)
    ->  under_givens(Env, Inputs, Before, Inner, Xs, Next),
        typed(Inner, E, Result, Next, Body, _, Typed),
        Core = lambda(Aim, Xs, Body), T = Aim, below(G, T, Wanted, Typed, After)
    ;   once(inferred(E, Env, Wanted, Before, Own, S, Next)),
        adapted(Env, Own, S, Wanted, Next, Core, T, After)
    ).

%! closed_type(+Env, +Expression, +Before, -Core, -Type, -After) is semidet.
closed_type(Env, E, Before, Core, T, After) :-
    typed(Env, E, open, Before, Core, Open, Next),
    Env = env(G, _, _, _),
    solved(G, Open, Next, T, After).

%! is_probed(+Expression) is semidet.
is_probed(probed(_)).
is_probed(within(_, E)) :- is_probed(E).
is_probed(known(_, _)).

%! bare(+Expression, -Bare) is det.
bare(E, Bare) :-
    (   ( E = probed(Inner) ; E = within(_, Inner) ; E = block([], Inner, []) )
    ->  bare(Inner, Bare)
    ;   Bare = E
    ).

is_contextual(E) :- bare(E, function(using, _, _)).

%! complain(+Why) is det.
%  Why is wrong(What) if the code is at fault, and else unsure(What).
complain(Why) :-
    fact(complaint(Why), _),
    (   Why = unsure(_)
    ->  noted(unsure, Earlier), note(unsure, [x|Earlier])
    ;   true
    ).

inferred(probed(E), Env, Wanted, Before, Core, T, After) :-
    inferred(E, Env, Wanted, Before, Core, T, After).
inferred(within(Site, E), env(G, _, Manner, Givens), Wanted, Before, Core, T, After) :-
    inferred(E, env(G, Site, Manner, Givens), Wanted, Before, Core, T, After).
inferred(known(Core, T), _, _, Store, Core, T, Store).
inferred(super(_, Parents), _, _, Store, assumed(Parents), Parents, Store).
inferred(literal(P), _, _, Store, use(P), P, Store).
inferred(unit, _, _, Store, unit, cls(none, 'scala.Unit'), Store).
inferred(null, _, _, Store, null, cls(none, 'scala.Null'), Store).
inferred(unread(Why), _, _, _, none, none, none) :- complain(unsure(Why)), fail.
inferred(missing(Name), _, _, _, none, none, none) :- complain(wrong(no_value(Name))), fail.
inferred(spot, env(G, _, _, Givens), Wanted, Store, assumed(nothing), nothing, Store) :-
    findall(X-range(nothing, U),
            ( unknown_in(Wanted, X), proper_bounds(Store, X, _, Uppers), narrowed(G, Uppers, U) ),
            Pairs),
    approximated(G, up, Pairs, Wanted, T),
    findall(One, ( member(One, Givens), One \== outer ), Own),
    fact(reached(T, Own), _).
inferred(ascribed(E, S), Env, _, Before, ascribed(Core, S), S, After) :-
    typed(Env, E, S, Before, Core, _, After).
inferred(instance(Parents), env(G, _, Manner, _), Wanted, Store, assumed(T), T, Store) :-
    (   Manner == strict
    ->  complain(unsure('the body of an anonymous class')), fail
    ;   Parents == []
    ->  Wanted \== open, T = Wanted
    ;   member(Parent, Parents), \+ parameters(G, Parent, [])
    ->  complain(unsure('an anonymous class whose type arguments are inferred')), fail
    ;   narrowed(G, Parents, T)
    ).
inferred(block(Statements, Last, Locals), Env, Wanted, Before, block(Steps, Core), T, After) :-
    statements(Statements, Env, Before, Steps, Next),
    typed(Env, Last, Wanted, Next, Core, S, Typed),
    Env = env(G, _, _, _),
    so_far(Typed, S, Known),
    (   Wanted \== open, names_a_local(Known, Locals)
    ->  T = Wanted
    ;   avoiding(G, Locals, Known, T)
    ),
    without_locals(G, Locals, Typed, After).
inferred(if(Test, Yes, No), Env, Wanted, Before, if(Condition, First, Second), T, After) :-
    typed(Env, Test, cls(none, 'scala.Boolean'), Before, Condition, _, Tested),
    (   No == unit
    ->  T = cls(none, 'scala.Unit'), Begun = Tested
    ;   common_type(Wanted, Tested, T, Begun)
    ),
    typed(Env, Yes, T, Begun, First, _, Next),
    typed(Env, No, T, Next, Second, _, After).
inferred(match(E, Cases), Env, Wanted, Before, matching(Subject, S, Clauses), T, After) :-
    (   closed_type(Env, E, Before, Own, Found, Next)
    ->  Subject = Own, S = Found, Typed = Next
    ;   Env = env(_, _, trusting, _), S = gap('an inferred type'), Subject = assumed(nothing),
        Typed = Before
    ),
    common_type(Wanted, Typed, T, Begun),
    clauses(Cases, Env, S, T, Begun, Clauses, After).
inferred(try(E, Cases, Last), Env, Wanted, Before, try(Body, Clauses, Final), T, After) :-
    common_type(Wanted, Before, T, Begun),
    typed(Env, E, T, Begun, Body, _, Tried),
    clauses(Cases, Env, cls(none, 'java.lang.Throwable'), T, Tried, Clauses, Caught),
    typed(Env, Last, cls(none, 'scala.Unit'), Caught, Final, _, After).
inferred(throw(E), Env, _, Before, throw(Core), nothing, After) :-
    typed(Env, E, cls(none, 'java.lang.Throwable'), Before, Core, _, After).
inferred(return, env(_, _, Manner, _), _, Store, assumed(nothing), nothing, Store) :-
    (   Manner == trusting
    ->  true
    ;   complain(unsure('`return`')), fail
    ).
inferred(while(Test, Body), Env, Wanted, Before, Core, T, After) :-
    inferred(if(Test, Body, unit), Env, Wanted, Before, Core, T, After).
inferred(assign(Target, E), Env, _, Before, Core, cls(none, 'scala.Unit'), After) :-
    (   Env = env(_, _, trusting, _), \+ is_probed(E)
    ->  Core = unit, After = Before
    ;   closed_type(Env, Target, Before, Variable, S, Next),
        (   \+ is_assignable(Env, Variable)
        ->  complain(unsure('an assignment to what is no `var`')), fail
        ;   other_setter(Env, Variable, S, Setter)
        ->  typed(Env, apply(Setter, plain, [E]), cls(none, 'scala.Unit'), Next, Core, _, After)
        ;   typed(Env, E, S, Next, Value, _, After), Core = assign(Variable, S, Value)
        )
    ).
inferred(updating(Target, Operator, Plain, E), Env, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    typed(Env, Target, open, Before, Own, Open, Typed),
    as_receiver(G, Open, [args(plain, [E])], Typed, S, Next),
    (   members(G, S, term(Operator), []), is_assignable(Env, Own)
    ->  Value = apply(select(known(Own, S), Plain), plain, [E]),
        (   is_probed(E)
        ->  Whole = assign(known(Own, S), probed(Value))
        ;   Whole = assign(known(Own, S), Value)
        )
    ;   Whole = apply(select(known(Own, S), Operator), plain, [E])
    ),
    inferred(Whole, Env, Wanted, Next, Core, T, After).
inferred(function(Passing, Parameters, Body), Env, Wanted, Before, Core, T, After) :-
    literal_typed(Env, function(Passing, Parameters, Body), Wanted, Before, Core, T, After).
inferred(partial(Cases), Env, Wanted, Before, Core, T, After) :-
    literal_typed(Env, partial(Cases), Wanted, Before, Core, T, After).
inferred(E, Env, Wanted, Before, Core, T, After) :-
    once(( E = name(_) ; E = select(_, _) ; E = apply(_, _, _) ; E = typed(_, _) ; E = new(_) )),
    in_parts(E, [], Head, Suffixes),
    head_called(Env, Head, Suffixes, Wanted, Before, Core, T, After).

in_parts(E, Later, Head, Suffixes) :-
    (   E = apply(F, Passing, Arguments)
    ->  in_parts(F, [args(Passing, Arguments)|Later], Head, Suffixes)
    ;   E = typed(F, Types)
    ->  in_parts(F, [types(Types)|Later], Head, Suffixes)
    ;   E = probed(F)
    ->  in_parts(F, Later, Head, Suffixes)
    ;   Head = E, Suffixes = Later
    ).

% The branches give an unknown its lower bounds, and so their union is widened as any other.
common_type(Wanted, Before, T, After) :-
    (   Wanted == open
    ->  new_unknown(Before, T, After)
    ;   T = Wanted, After = Before
    ).

statements([], _, Store, [], Store).
statements([E|Others], Env, Before, [ascribed(Core, T)|Steps], After) :-
    closed_type(Env, E, Before, Core, T, Next), statements(Others, Env, Next, Steps, After).

%! without_locals(+G, +Locals, +Before, -After) is det.
%  What a block's result said of the unknowns outside must not name what the block declares.
without_locals(G, Variables, Before, store(N, Solved, Open)) :-
    findall(Local, ( member(Local, Variables), Local \== none ), Locals),
    Before = store(N, Solved, Old),
    findall(open(X, Lowers, Uppers, H),
            (   member(open(X, Own, Uppers, H), Old),
                findall(L,
                        (   member(S, Own),
                            (   names_a_local(S, Locals)
                            ->  avoiding(G, Locals, S, L)
                            ;   L = S
                            )
                        ),
                        Lowers)
            ),
            Open).

is_assignable(env(G, _, _, _), call(Callee, [], Lists, _)) :-
    (   Lists = [_]
    ->  true
    ;   Callee = named(val(Id))
    ->  fact(about(val(Id)), [about(_, _, Flags, _)]), member(var, Flags)
    ;   ( Callee = named(dot(T, Name)) ; Callee = on(_, T, Name) ),
        fact(setter(Name), Setter), members(G, T, term(Setter), [_|_])
    ).

% It may take another type than its getter gives.
other_setter(env(G, _, _, _), call(Callee, _, _, _), S, select(known(E, T), Setter)) :-
    ( Callee = named(dot(T, Name)), E = use(T) ; Callee = on(E, T, Name) ),
    fact(setter(Name), Setter), members(G, T, term(Setter), Entries),
    member(entry(_, Info), Entries), Info \= method(_, [arg(_, S)], _).
