% Names, selections and calls. A head is followed by suffixes: types(Types) and args(Passing, Es).
%
% Example: xs.foldLeft(0)(f) is the head xs.foldLeft and two suffixes. Its B is an unknown, which
% the first bounds by Int.

%! head_called(+Env, +Head, +Suffixes, +Wanted, +Before, -Core, -Type, -After) is semidet.
head_called(Env, Head, Suffixes, Wanted, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    (   Head = name(P)
    ->  named_options(Env, P, Options),
        called(Env, none, Options, Suffixes, Wanted, Before, Core, T, After)
    ;   Head = select(Receiver, Name), bare(Receiver, super(This, Parents)),
        depends_on_its_object(G, Parents, Name)
    ->  (   keeps_its_types(G, This, Parents, Name)
        ->  head_called(Env, select(name(This), Name), Suffixes, Wanted, Before, Core, T, After)
        ;   complain(unsure('a member of `super` whose type depends on `this`')), fail
        )
    ;   Head = new(Written)
    ->  made_class(G, Written, Class, Types), append(Types, Suffixes, All),
        findall(Option, constructor_option(G, Class, Option), Options),
        (   Options == []
        ->  complain(unsure('a constructor that is not read')), fail
        ;   \+ member(args(_, _), All)
        ->  append(All, [args(plain, [])], Given)
        ;   Given = All
        ),
        (   called(Env, none, Options, Given, Wanted, Before, Core, T, After)
        ->  true
        ;   sees_a_private_constructor(Env, Class), complain(unsure('a private constructor')), fail
        )
    ;   (   Head = select(E, Name)
        ->  true
        ;   E = Head, Name = apply
        ),
        % The receiver of this `apply` may be a context function, which is not to be called twice.
        (   Name == apply, E = known(Own, Open), Suffixes \= [args(plain, _)|_]
        ->  Typed = Before
        ;   typed(Env, E, open, Before, Own, Open, Typed)
        ),
        as_receiver(G, Open, Suffixes, Typed, S, Next),
        (   without_null(G, S, U), sub(G, S, U, _)
        ->  member_called(Env, ascribed(Own, U), U, Name, Suffixes, Wanted, Next, Core, T, After)
        ;   member_called(Env, Own, S, Name, Suffixes, Wanted, Next, Core, T, After)
        )
    ).

%! as_receiver(+G, +Open, +Suffixes, +Before, -Type, -After) is semidet.
as_receiver(G, Open, Suffixes, Before, T, After) :-
    (   member(args(_, [_|_]), Suffixes), is_left_open(G, Open, Before)
    ->  complain(unsure('a type argument that a later call decides')), fail
    ;   solved(G, Open, Before, T, After)
    ).

%! without_null(+G, +Type, -Rest) is semidet.
%  It fails unless the type is a union with Null.
without_null(G, T, Rest) :-
    without_singleton(G, T, Wide), dealiased(G, Wide, or(A, B)),
    findall(Part, alternative(or(A, B), Part), Parts), once(member(cls(none, 'scala.Null'), Parts)),
    findall(Part, ( member(Part, Parts), Part \== cls(none, 'scala.Null') ), [First|Others]),
    join_all([First|Others], Rest).

% In Set.empty + 1 the compiler keeps the element type open, where these rules would take Nothing.
is_left_open(G, Open, Store) :-
    so_far(Store, Open, T), unknown_in(T, X), bounds_so_far(Store, X, [], _),
    occurs(G, X, T, co, inv).

depends_on_its_object(G, T, Name) :-
    instance_of(T, T, Self), members(G, Self, term(Name), Entries),
    member(entry(_, Info), Entries), mentions(Info, Self).

% Then super.m has the type of this.m.
keeps_its_types(G, This, Parents, Name) :-
    members(G, This, term(Name), Entries),
    members_of(G, Parents, This, term(Name), Inherited),
    \+ ( member(entry(_, Info), Entries),
         \+ ( member(entry(_, Other), Inherited), is_same_signature(G, Info, Other) ) ).

sees_a_private_constructor(env(_, Site, _, _), cls(_, C)) :-
    fact(inside(Site), Inside), member(class(C), Inside),
    fact(about(C, this), Notes), member(about(_, _, Flags, _), Notes), member(private, Flags).

made_class(G, Written, Class, Types) :-
    dealiased(G, Written, T),
    (   T = cls(_, _)
    ->  Class = T, Types = []
    ;   T = app(Class, Arguments), Class = cls(_, _)
    ->  Types = [types(Arguments)]
    ;   T = lam(_, Body), dealiased(G, Body, app(Class, _)), Class = cls(_, _)
    ->  Types = []
    ;   T = gap(_)
    ->  complain(unsure(T)), fail
    ;   complain(unsure('`new` of what is no class')), fail
    ).

% An extension is tried only if the member is known not to fit.
member_called(Env, Own, S, Name, Suffixes, Wanted, Before, Core, T, After) :-
    options(Env, Own, S, Name, Options),
    noted(unsure, Earlier),
    Env = env(G, _, _, _),
    (   Options \== [], may_be_sealed(G, Own, S), members(G, any, term(Name), [])
    ->  complain_of_sealing, fail
    ;   may_be_incomparable(Env, S, Name, Suffixes, Before)
    ->  complain(unsure('a CanEqual that the compiler may make')), fail
    ;   Options \== [], examined(Env, Own, S, Name, Before, Suffixes, Given),
        called(Env, known(Own, S), Options, Given, Wanted, Before, Core, T, After)
    ->  true
    ;   Options \== [], \+ noted(unsure, Earlier)
    ->  fail
    ;   Options == [], Suffixes \== [], is_path(S),
        members(G, S, type(Name), [entry(_, bounds(Class, Class))|_])
    ->  head_called(Env, new(Class), Suffixes, Wanted, Before, Core, T, After)
    ;   ( Options == [] ; Suffixes \== [] ),
        extension_called(Env, Own, S, Name, Suffixes, Wanted, Before, Core, T, After)
    ->  true
    ;   Options == [],
        (   may_be_sealed(G, Own, S)
        ->  complain_of_sealing, fail
        ;   ( derives(G, S, 'scala.Dynamic') ; derives(G, S, 'scala.Selectable') )
        ->  complain(unsure('a dynamic selection')), fail
        ;   hides(G, S, Name)
        ->  complain(unsure('how far a protected or private member is seen')), fail
        ;   without_singleton(G, S, Wide), complain(wrong(no_member(Wide, Name))), fail
        )
    ).

% A number, a Boolean or a String is compared only with its like.
may_be_incomparable(Env, S, Name, [args(plain, [E])], Store) :-
    Env = env(G, _, strict, _),
    member(Name, ['==', '!=']),
    \+ needs_inputs(E),
    closed_type(Env, E, Store, _, T, _),
    classes_of(G, S, [C]), classes_of(G, T, [D]),
    member(Own-Other, [C-D, D-C]),
    ( Own == 'java.lang.String', Other \== 'scala.Null' ; subclass(Own, 'scala.AnyVal') ),
    \+ subclass(Own, Other), \+ subclass(Other, Own), \+ ( is_numeric(C), is_numeric(D) ).

is_numeric(C) :-
    (   C == 'scala.Double'
    ;   is_narrower_number(cls(none, C), cls(none, 'scala.Double'))
    ;   subclass(C, 'java.lang.Number')
    ).

hides(G, T, Name) :- members(G, T, term(Name), Entries), member(entry(guarded, _), Entries).

% That a call compiles does not show that its arguments fit the member, if an extension or a
% conversion offers the same name. Then they are typed too.
examined(Env, Own, S, Name, Store, Suffixes, Given) :-
    (   Env = env(_, _, trusting, _), once(append(Types, [args(plain, Es)|Later], Suffixes)),
        once(( member(E, Es), \+ needs_inputs(E), \+ is_probed(E) )),
        quietly(is_offered(Env, Own, S, Name, Store))
    ->  findall(Probed, ( member(One, Es), probed_argument(One, Probed) ), All),
        append(Types, [args(plain, All)|Later], Given)
    ;   Given = Suffixes
    ).

probed_argument(E, Probed) :-
    (   ( E = named(_, _) ; E = spread(_) ; is_probed(E) )
    ->  Probed = E
    ;   Probed = probed(E)
    ).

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
