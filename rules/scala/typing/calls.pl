% Calls one of the options of a name with its suffixes, a list of arguments at a time.
%
% Example: In xs.foldLeft(0)(f), B is an unknown, which the first list bounds by Int.

%! called(+Env, +Receiver, +Options, +Suffixes, +Wanted, +Before, -Core, -Type, -After) is semidet.
called(Env, Receiver, Options, Suffixes, Wanted, Before, Core, T, After) :-
    (   Env = env(_, _, trusting, _), Options = [_, _|_], one_result(Options, Suffixes, T)
    ->  Core = assumed(T), After = Before
    ;   one_option(Env, Options, Suffixes, Wanted, Before, Best, Typed, Next),
        by_result(Env, Options, Best, Typed, Wanted, Next, Option),
        (   option_called(Env, Receiver, Option, Typed, Wanted, Next, Core, T, After)
        ->  true
        ;   % The compiler heeds the expected type only from the last list of arguments on.
            Wanted \== open, Option = option(_, shape([_|_], _, _), _, _, _),
            findall(x, member(args(plain, _), Typed), [_, _|_]),
            option_called(Env, Receiver, Option, Typed, open, Next, Core, T, After)
        )
    ).

% Then it does not matter which is called.
one_result(Options, [args(plain, Arguments)], T) :-
    \+ has_probe([args(plain, Arguments)]),
    Options = [option(_, shape(_, _, T), _, _, _)|_],
    \+ has_parameter(T),
    \+ ( member(option(_, shape(_, Lists, U), _, Flags, _), Options),
         \+ ( U == T, findall(x, member(args(plain, _), Lists), [_]), \+ is_opaque(Flags, _),
              \+ member(partial, Flags) ) ).

has_probe(Suffixes) :-
    member(args(_, Arguments), Suffixes), member(Argument, Arguments),
    ( Argument = named(_, E) ; Argument = spread(E) ; E = Argument ),
    is_probed(E), E \= known(_, _).

:- memo(function, has_parameter(+)).

%! has_parameter(+Type) is semidet.
has_parameter(T) :-
    (   ( T = bv(_) ; T = bp(_) )
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_parameter(Part)
    ->  true
    ).

%! is_opaque(+Flags, -Why) is semidet.
is_opaque(Flags, 'a macro') :- member(macro, Flags).
is_opaque(Flags, 'a `transparent inline` method') :- member(transparent, Flags).

%! instantiated_option(+G, +Option, +Suffixes, +Before, -Pairs, -Rest, -After) is semidet.
%  The type arguments of an extension method are those after its extension's.
instantiated_option(G, option(_, shape(Parameters, _, _), _, Flags, _), Suffixes, Before, Pairs,
                    Rest, After) :-
    new_unknowns(G, Parameters, Before, Pairs, Begun),
    (   Parameters \== [],
        (   Suffixes = [types(Types)|Later]
        ;   member(extension, Flags), Suffixes = [Receiver, types(Types)|Others],
            Later = [Receiver|Others]
        )
    ->  once(( append(First, Last, Pairs), zipped(Last, Types, Both) )),
        ( First == [] ; member(extension, Flags) ),
        all_given(Both, G, Begun, After), Rest = Later
    ;   Rest = Suffixes, After = Begun
    ).

all_given([], _, Store, Store).
all_given([_-X-T|Others], G, Before, After) :-
    (   assigned(G, X, T, Before, Next)
    ->  all_given(Others, G, Next, After)
    ;   complain(wrong(bound(T))), fail
    ).

%! option_called(+Env, +Receiver, +Option, +Suffixes, +Wanted, +Before, -Core, -Type, -After)
option_called(Env, Receiver, Option, Suffixes, Wanted, Before, Core, T, After) :-
    Option = option(Callee, shape(_, Lists, Declared), _, Flags, Defaults),
    Env = env(G, _, Manner, _),
    (   is_opaque(Flags, Why)
    ->  complain(unsure(Why)), fail
    ;   Wanted \== open, takes_any_signature(Option)
    ->  complain(unsure('a method that takes its signature from the call')), fail
    ;   member(stable, Flags), Callee = named(P)
    ->  continued(Env, use(P), P, Suffixes, Wanted, Before, Core, T, After)
    ;   instantiated_option(G, Option, Suffixes, Before, Pairs, Given, Begun),
        (   Given == [], Lists = [args(plain, [])], Wanted \== open,
            function_parts(G, Wanted, [], _)
        ->  Rows = [args(plain, [])-eta], Rest = []
        ;   Given == [], Lists = [args(plain, [])], Manner == strict, member(parenthesised, Flags)
        ->  complain(unsure('whether this method may be called without `()`')), fail
        ;   shared_out(Lists, Given, Rows, Rest)
        ),
        substituted(Pairs, Declared, Open),
        (   Rest == [], \+ member(_-eta, Rows)
        ->  expecting(G, Open, Wanted, Begun, Expecting)
        ;   Expecting = Begun
        ),
        so_far(Expecting, Open, Known),
        (   Manner == trusting, \+ has_unknown(Known), \+ has_probe(Given),
            \+ member(partial, Flags),
            \+ ( member(args(_, Formals), Lists), member(arg(X, _), Formals), mentions(Known, X) )
        ->  Care = idle
        ;   Care = Flags
        ),
        Call = calling(Env, Receiver, Care, Defaults, Declared, Lists),
        lists_passed(Rows, Call, Pairs, Expecting, Passed, Meanings, Next),
        so_far(Next, Open, Late),
        results_of(G, Meanings, Next, Late, Result),
        findall(X, member(_-X, Pairs), Types),
        (   member(_-eta, Rows)
        ->  as_created(G, Option, Result, open, Next, S)
        ;   as_created(G, Option, Result, Wanted, Next, S)
        ),
        expanded(Rows, Pairs, call(Callee, Types, Passed, never), S, Own, U),
        continued(Env, Own, U, Rest, Wanted, Next, Core, T, After)
    ).

% The JVM lets these return whatever is expected.
takes_any_signature(option(_, shape(_, [args(_, [arg(_, repeated(_))])], T), Owner, _, _)) :-
    member(Owner, ['java.lang.invoke.MethodHandle', 'java.lang.invoke.VarHandle']),
    member(T, [java_object, cls(none, 'java.lang.Object')]).

%! results_of(+G, +Meanings, +Store, +Declared, -Type) is det.
results_of(G, Meanings, Store, Declared, T) :-
    findall(X-U, ( member(X-S, Meanings), so_far(Store, S, U) ), Pairs),
    (   member(X-range(_, _), Pairs), matches_on(G, Declared, X)
    ->  T = gap('a match type on a value that has no name')
    ;   approximated(G, up, Pairs, Declared, T)
    ).

%! matches_on(+G, +Type, +Value) is semidet.
%  The compiler reduces such a match type before it widens the value, and the rules cannot.
matches_on(G, T, X) :-
    mentions(T, X),
    once(( is_a_match(G, T) ; node(T, _, Parts), member(Part, Parts), matches_on(G, Part, X) )).

is_a_match(G, T) :-
    (   T = match(_, _, _)
    ->  true
    ;   T = app(F, _), F \= cls(_, _), alias(G, T, U), is_a_match(G, U)
    ).

expecting(G, Result, Wanted, Before, After) :-
    (   ( Wanted == open ; \+ has_unknown(Result) ; has_parameter(Result) )
    ->  After = Before
    ;   dealiased(G, Wanted, U), ( U = or(_, _) ; U == cls(none, 'scala.Unit') )
    ->  After = Before
    ;   perhaps_below(G, Result, Wanted, Before, After)
    ).

% A case of an enum that is made without `new` has the type of the enum.
as_created(G, option(Callee, _, _, Flags, _), S, Wanted, Store, T) :-
    (   ( member(apply, Flags) ; Callee = named(dot(_, apply)) ),
        class_type(S, C, _), fact(enum_of(C), Enum), Enum \== none, base_type(G, S, Enum, U),
        ( Wanted == open ; below(G, U, Wanted, Store, _) )
    ->  T = U
    ;   T = S
    ).

continued(Env, Own, S, Rest, Wanted, Before, Core, T, After) :-
    (   Rest == []
    ->  Core = Own, T = S, After = Before
    ;   head_called(Env, known(Own, S), Rest, Wanted, Before, Core, T, After)
    ).

% Each list gets its arguments, or is `found` among the givens, or is left to a function.
shared_out([], Suffixes, [], Suffixes).
shared_out([args(Passing, Formals)|Lists], Suffixes, [args(Passing, Formals)-Row|Rows], Rest) :-
    (   Passing \== plain, Suffixes = [args(plain, [])|Others], \+ first_list(Lists, _)
    ->  Row = found, Later = Others
    ;   Suffixes = [args(Written, Arguments)|Others],
        ( Written == Passing ; Passing == implicit ; Passing == plain, Written == using )
    ->  Row = Arguments, Later = Others
    ;   Later = Suffixes,
        (   Passing \== plain
        ->  Row = found
        ;   Formals == []
        ->  Row = []
        ;   Row = eta
        )
    ),
    shared_out(Lists, Later, Rows, Rest).

expanded([], _, Core, T, Core, T).
expanded([args(_, Formals)-Row|Rows], Pairs, Call, Result, Core, T) :-
    expanded(Rows, Pairs, Call, Result, Inner, S),
    (   Row == eta
    ->  findall(U, ( member(arg(_, Own), Formals), substituted(Pairs, Own, V), value_type(V, U) ),
                Inputs),
        findall(none, member(_, Inputs), Xs), function_type(plain, Inputs, S, T),
        Core = lambda(T, Xs, Inner)
    ;   Core = Inner, T = S
    ).

lists_passed([], _, Pairs, Store, [], Pairs, Store).
lists_passed([args(Passing, Formals)-Row|Rows], Call, Pairs, Before, [args(Passing, Given)|Lists],
             All, After) :-
    Call = calling(env(G, _, _, _), _, _, Defaults, _, Declared),
    (   ( Row == found ; Row == eta )
    ->  findall(Formal-Row, member(Formal, Formals), Aligned)
    ;   aligned(Formals, Row, Defaults, Own)
    ->  Aligned = Own
    ;   Formals = [_], Row = [_, _|_], length(Row, Count), fact(tuple(Count), C), C \== none
    ->  Tuple = apply(new(cls(none, C)), plain, Row),
        (   has_probe([args(plain, Row)])
        ->  aligned(Formals, [probed(Tuple)], [], Aligned)
        ;   aligned(Formals, [Tuple], [], Aligned)
        )
    ;   complain(wrong(arity)), fail
    ),
    (   Row == found
    ->  findall(T, ( member(args(plain, Own), Declared), member(arg(_, S), Own),
                     substituted(Pairs, S, T) ), Earlier),
        settled_by_arguments(G, Formals, Pairs, Earlier, Before, Begun)
    ;   Begun = Before
    ),
    arguments_passed(Aligned, Call, Pairs, Begun, Given, More, Next),
    lists_passed(Rows, Call, More, Next, Lists, All, After).

% What the arguments have bounded from below is settled before a given is sought.
settled_by_arguments(G, Formals, Pairs, Earlier, Before, After) :-
    (   member(arg(_, Declared), Formals), substituted(Pairs, Declared, Open),
        so_far(Before, Open, Goal), unknown_in(Goal, X), proper_bounds(Before, X, [_|_], _),
        member(S, Earlier), so_far(Before, S, T), mentions(T, X)
    ->  chosen(G, X, least, Before, Next),
        settled_by_arguments(G, Formals, Pairs, Earlier, Next, After)
    ;   After = Before
    ).

%! aligned(+Formals, +Arguments, +Defaults, -Rows) is semidet.
%  A row is Formal-one(E), several(Es), spread(E) or default.
aligned([], [], _, []).
aligned([Formal|Formals], Arguments, Defaults, [Formal-Row|Rows]) :-
    Formal = arg(X, T),
    (   X = bp(Name), append(Earlier, [named(Name, E)|Later], Arguments)
    ->  append(Earlier, Later, Rest),
        (   T = repeated(_), E \= spread(_)
        ->  Row = several([E])
        ;   E = spread(_)
        ->  Row = E
        ;   Row = one(E)
        )
    ;   T = repeated(_)
    ->  Rest = [],
        (   Arguments = [spread(E)]
        ->  Row = spread(E)
        ;   \+ ( member(E, Arguments), ( E = named(_, _) ; E = spread(_) ) ),
            Row = several(Arguments)
        )
    ;   Arguments = [E|Others], E \= named(_, _)
    ->  E \= spread(_), Row = one(E), Rest = Others
    ;   once(member(X, Defaults)), Row = default, Rest = Arguments
    ),
    aligned(Formals, Rest, Defaults, Rows).

arguments_passed([], _, Pairs, Store, [], Pairs, Store).
arguments_passed([arg(X, Declared)-Row|Rows], Call, Pairs, Before, [passed(Core)|Given], All,
                 After) :-
    Call = calling(env(G, _, _, _), _, _, _, Result, Lists),
    one_argument_of(Declared, Single),
    findall(Y-U, ( member(Y-S, Pairs), so_far(Before, S, U) ), Known),
    approximated(G, down, Known, Single, Formal),
    (   ( mentions(Result, X) ; member(args(_, Own), Lists), member(Later, Own),
          mentions(Later, X) )
    ->  once(argument(Row, Call, X, depended_on, Formal, Before, Value, T, Next)),
        (   Value = use(T)
        ->  Core = Value, More = [X-T|Pairs]
        ;   Core = ascribed(Value, T), More = [X-range(nothing, T)|Pairs]
        )
    ;   once(argument(Row, Call, X, free, Formal, Before, Core, _, Next)), More = Pairs
    ),
    arguments_passed(Rows, Call, More, Next, Given, All, After).

argument(Row, calling(Env, Receiver, Care, Defaults, _, _), X, Role, T, Before, Core, S, After) :-
    Env = env(G, _, Manner, _),
    (   Row = one(known(_, _)), Row = one(E)
    ->  typed(Env, E, T, Before, Core, S, After)
    ;   ( Care == idle ; Row == eta )
    ->  Core = assumed(T), S = T, After = Before
    ;   Row = one(E)
    ->  (   ( Role == depended_on ; member(partial, Care) )
        ->  typed(Env, probed(E), T, Before, Core, S, After)
        ;   typed(Env, E, T, Before, Core, S, After)
        )
    ;   Row = several(Es)
    ->  each_typed(Es, Env, T, Before, Cores, After), Core = several(Cores), S = T
    ;   Row = spread(E)
    ->  closed_type(Env, E, Before, Own, U, Next), spread_type(G, U, T, Wanted),
        adapted(Env, Own, U, Wanted, Next, All, _, After), Core = spread(All, Wanted), S = T
    ;   Row == found, ( Manner == strict ; Role == depended_on ; has_unknown(T) )
    ->  given_argument(Env, T, Defaults, X, Before, Core, S, After)
    ;   Row == default, member(copy, Care), X = bp(Name), has_unknown(T)
    ->  typed(Env, select(Receiver, Name), T, Before, Core, S, After)
    ;   has_unknown(T), Row == default, \+ ( unknown_in(T, Y), bounds_so_far(Before, Y, [_|_], _) )
    ->  complain(unsure('a default argument that decides a type argument')), fail
    ;   Core = assumed(T), S = T, After = Before
    ).

each_typed([], _, _, Store, [], Store).
each_typed([E|Es], Env, T, Before, [Core|Cores], After) :-
    typed(Env, E, T, Before, Core, _, Next), each_typed(Es, Env, T, Next, Cores, After).

%! spread_type(+G, +Given, +Element, -Wanted) is det.
spread_type(G, S, Element, T) :-
    (   derives(G, S, 'scala.Array')
    ->  T = app(cls(none, 'scala.Array'), [wild(nothing, Element)])
    ;   value_type(repeated(Element), T)
    ).
