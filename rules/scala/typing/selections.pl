% What a name, a selection or `new` may call. A head is followed by suffixes: types(Types) and
% args(Passing, Es).
%
% Example: xs.foldLeft(0)(f) is the head xs.foldLeft and two suffixes.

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
