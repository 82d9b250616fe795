% Calls of whatever is public on the classpath. The index offers members by the names of the classes
% that they take and give; here their signatures are read, and they are called as any other.
%
% An offer is offer(Key, Result, Flaws). What its key stands for is a
% component(Home, Defaults, Written, Origin), and a home is method(Owner, Name, Info),
% static(Owner, Path, Info) or constructor(Class, Overload).
%
% Example: For an Option[Int] from text: String, the index offers augmentString and its toIntOption.

:- module(library, [library_call/6, operand/6, callable_methods/4]).
:- entry(callable_methods(+, +, +, -)).
:- interned(need/2).
% The goal, and what the index is asked for it.
:- record(aim(goal, need)).
% The `view` is `none`, or the conversion that adds the method.
:- record(offered(name, component, shape, flaws, view)).
:- memo(all, operand(+, +, +, -, -, proof)).
:- memo(all, method_on(+, +, +, +, +, -)).
:- memo(first, converted_type(+, +, +, -, -, -)).
:- memo(first, given_instantiation(+, +, +, -)).
:- memo(function, heads(+, +, -)).

%! library_call(+Scope, +Goal, +Size, -Type, -Key, -Made) is nondet.
%  A call of a method or of a static member, whose receiver and arguments have Size calls in all.
library_call(Scope, Goal, Size, T, Key, Made) :-
    between(0, Size, ReceiverSize), Rest is Size - ReceiverSize,
    operand(Scope, open, ReceiverSize, S, key(_, Uses, Major), made(Receiver, Minor)),
    may_receive(Scope, Receiver, Uses), without_resources(Scope, Uses, Others),
    Scope = scope{context: G}, need(Others, Goal, Rest, Need),
    (   Receiver = use(P), is_stable(G, P)
    ->  Prefix = P
    ;   instance_of(S, S, Prefix)
    ),
    (   ReceiverSize == 0, Need \= need(open, _), \+ member(resource(_, element, _), Uses),
        \+ is_a_field_of_a_fix(Scope, Receiver)
    ->  Syntax = general
    ;   Syntax = specific
    ),
    method_on(G, Prefix, S, aim(Goal, Need), Syntax, Method),
    Method = offered(Name, Component, Shape, Flaws, View), costs(Flaws, MoreMajor, MoreMinor),
    AllMajor is Major + MoreMajor, AllMinor is Minor + MoreMinor,
    (   View = view(Conversion, Types, U, Written, Givens)
    ->  Callee = on(call(Conversion, Types, [args(plain, [arg(Receiver, S)])], Written), U, Name)
    ;   Callee = on(Receiver, S, Name), Givens = []
    ),
    component_call(Others, target(Callee, Shape), Component,
                   request(Goal, Rest, spent(Uses, AllMajor, AllMinor)), proposal(T, Key, Made)),
    \+ ( member(Given, Givens), \+ has_given(Scope, Given, _) ).
library_call(Scope, Goal, Size, T, Key, Made) :-
    Scope = scope{context: G, values: Values}, need(Scope, Goal, Size, Need),
    findall(Head, ( member(value(_, S, [_|_], _), Values), head_of(G, S, Head) ), Inputs),
    likeliest_offers(statics_for(Inputs, Need), Offers), limit(most_statics, Most),
    split_at(Most, Offers, Few, _), member(offer(Offered, _, Flaws), Few),
    fact(component(Offered), Component), Component = component(Home, _, _, _),
    static_callee(G, Home, Callee, Shape), costs(Flaws, Major, Minor),
    component_call(Scope, target(Callee, Shape), Component,
                   request(Goal, Size, spent([], Major, Minor)), proposal(T, Key, Made)),
    ( Inputs == [] ; Key = key(_, [_|_], _) ).

%! operand(+Scope, +Goal, +Size, -Type, -Key, -Made) is nondet.
%  A receiver or an argument. Of the calls that have one type, use the same resources and are as
%  good, the first stands for all.
operand(Scope, Goal, Size, T, key(Head, Uses, Major), Made) :-
    term(Scope, Goal, Size, T, key(Inner, Uses, Major), Made), loses_nothing(Major),
    (   ( Size == 0 ; Inner == fun )
    ->  Head = Inner
    ;   Uses \== [], Head = operand
    ).

:- memo(function, likeliest_offers(+, -)).

likeliest_offers(Question, Offers) :-
    fact(Question, Listed),
    findall(Cost-Offer,
            (   member(Offer, Listed), Offer = offer(_, _, Flaws), costs(Flaws, Major, Minor),
                Cost is Major + Minor
            ),
            Priced),
    sorted_by_cost(Priced, Sorted), findall(Offer, member(_-Offer, Sorted), Offers).

% A fix works on the value that was written, or asks a type class about it.
may_receive(scope{values: Values, functions: library(_, Receivers, _)}, Receiver, Uses) :-
    (   Uses \== []
    ->  true
    ;   Receiver = use(P), member(value(P, _, _, Passing), Values),
        ( Receivers == any ; Passing == given )
    ->  true
    ).

% A field of the value that was written is as good as a call on it, and is at hand no more.
is_a_field_of_a_fix(scope{functions: library(_, inputs, _)}, use(dot(_, _))).

% No argument uses again what its receiver has used.
without_resources(Scope, Uses, Rest) :-
    Scope = scope{values: Values},
    findall(Value,
            (   member(Value, Values), Value = value(_, _, Resources, _),
                \+ ( member(R, Resources), member(R, Uses) )
            ),
            Others),
    Rest = scope{values: Others | Scope}.

% What the index is asked for: the classes of the goal, and of what an argument of Size calls may
% be.
need(scope{context: G, values: Values}, Goal, Size, need(Wanted, AtHand)) :-
    wanted_heads(G, Goal, Wanted),
    findall(Head, ( member(value(_, T, _, _), Values), head_of(G, T, Head) ), All),
    distinct(All, Heads),
    (   Size == 0
    ->  AtHand = Heads
    ;   member(value(_, _, [_|_], _), Values)
    ->  AtHand = open
    ;   AtHand = [cls(none, 'scala.Function1')|Heads]
    ).

wanted_heads(G, Goal, Wanted) :-
    dealiased(G, Goal, T),
    findall(Head, ( alternative(T, Part), once(wanted_head(G, Part, Head)) ), Heads),
    (   member(open, Heads)
    ->  Wanted = open
    ;   Wanted = Heads
    ).

wanted_head(G, Written, Head) :-
    dealiased(G, Written, T),
    (   ( T = app(Inner, _) ; T = and(Inner, _) ; unrefined(T, Inner) )
    ->  wanted_head(G, Inner, Head)
    ;   T = cls(_, C), C \== 'java.lang.Object'
    ->  Head = cls(none, C)
    ;   ( T = ref(_) ; T = sel(_, _) ; T = fresh(_, _, _) )
    ->  Head = T
    ;   Head = open
    ).

head_of(G, T, Head) :- heads(G, T, Heads), member(Head, Heads).

% The nearest classes of a type; and an abstract type itself, which may have extension methods.
heads(G, Written, Heads) :-
    dealiased(G, Written, T), classes_of(G, T, Classes),
    findall(Head,
            (   ( T = app(Head, _) ; Head = T ), ( Head = sel(_, _) ; Head = ref(_) )
            ;   member(C, Classes), C \= gap(_), Head = cls(none, C)
            ),
            Heads).

%! method_on(+G, +Prefix, +Type, +Aim, +Syntax, -Method) is nondet.
%  A method that may give the goal: one of the receiver's own, with the view `none`, or one that a
%  conversion adds. A conversion in scope hides the later ones' methods of the same names.
%  `general` syntax includes the conversions that take any class. A library has hundreds of those,
%  so they are tried only for a last call, on a value that is at hand.
method_on(G, Prefix, S, Aim, Syntax, Method) :-
    heads(G, S, Heads), Aim = aim{need: Need},
    (   offered_member(G, Prefix, S, [], Aim, Method)
    ;   fact(conversions_for(Heads, Need, Syntax), Offers),
        converted_member(Offers, G, S, Heads, Aim, Method)
    ).

converted_member([offer(Key, _, Flaws)|Offers], G, S, Hidden, Aim, Method) :-
    (   converted_type(G, Key, S, U, View, IsSure)
    ->  (   instance_of(U, U, Prefix), offered_member(G, Prefix, U, Hidden, Aim, Member),
            Member = offered{flaws: OfMember}, append(Flaws, OfMember, All),
            Method = offered{flaws: All, view: View | Member}
        ;   (   IsSure == true
            ->  heads(G, U, Heads), append(Hidden, Heads, More)
            ;   More = Hidden
            ),
            converted_member(Offers, G, S, More, Aim, Method)
        )
    ;   converted_member(Offers, G, S, Hidden, Aim, Method)
    ).

% The givens of a conversion are the dearest to find, so that is put off until a call fits.
converted_type(G, Key, S, U, view(Callee, Types, U, Written, Givens), IsSure) :-
    fact(component(Key), component(Home, _, Written, _)), static_callee(G, Home, Callee, Shape),
    Shape = shape(Parameters, Lists, Result), member(args(plain, [arg(X, Declared)]), Lists),
    one_argument_of(Declared, Formal), instantiated_for(G, Shape, open, Start),
    refined_by_argument(G, Formal, S, Start, Refined),
    findall(Y-T, ( member(Y-Bound, Refined), substituted([open-nothing], Bound, T) ),
            Instantiation),
    substituted(Instantiation, Formal, Taken), fits(G, S, Taken),
    findall(T, member(_-T, Instantiation), Types), within_bounds(G, Parameters, Types),
    approximated(G, up, [X-range(nothing, S)|Instantiation], Result, U),
    findall(T,
            (   member(args(Passing, Formals), Lists), Passing \== plain,
                member(arg(_, Given), Formals), substituted(Refined, Given, T)
            ),
            Givens),
    (   Givens == [], Written = implied(none)
    ->  IsSure = true
    ;   IsSure = false
    ).

offered_member(G, Prefix, S, Hidden, aim(Goal, Need),
               offered(Name, Component, Shape, Flaws, none)) :-
    heads(G, S, Heads), likeliest_offers(methods_for(Heads, Hidden, Need), Offers),
    member(offer(Key, Result, Flaws), Offers), may_give_goal(G, Result, S, Need),
    fact(component(Key), Component), Component = component(method(Owner, Name, Info), _, _, _),
    shape_seen_from(G, Info, Owner, Prefix, Shape), instantiated_for(G, Shape, Goal, _).

% A result that is a type parameter of its class has the class that the receiver gives to that.
may_give_goal(G, Result, S, need(Wanted, _)) :-
    (   Result == receiver
    ->  may_be_among(G, S, Wanted)
    ;   Result = parameter(Owner, N), base_type(G, S, Owner, app(_, Arguments))
    ->  nth0(N, Arguments, T), may_be_among(G, T, Wanted)
    ;   true
    ).

may_be_among(G, T, Wanted) :-
    (   T = lam(_, Body)
    ->  may_be_among(G, Body, Wanted)
    ;   ( wildcard(T, _, _) ; T = or(_, _) ; T = bv(_) )
    ->  true
    ;   member(Head, Wanted),
        (   Head = cls(_, C)
        ->  classes_of(G, T, Classes), member(D, Classes), D \= gap(_), subclass(D, C)
        ;   dealiased(G, T, U), \+ class_type(U, _, _)
        )
    ->  true
    ).

shape_seen_from(G, Info, Owner, Prefix, Shape) :-
    (   Owner == none
    ->  Seen = Info
    ;   Owner == 'scala.Any'
    ->  substituted([this(Owner)-Prefix], Info, Seen)
    ;   seen_from(G, Info, Owner, Prefix, Seen)
    ),
    shape_of(Seen, Inside),
    (   Prefix = witness(_, self, T), mentions(Seen, Prefix)
    ->  from_outside(G, [Prefix-range(nothing, T)], Inside, Shape)
    ;   Shape = Inside
    ),
    Shape = shape(_, _, Result), \+ has_gap(Result), \+ returns_any_type(Shape).

% A library's syntax is an object of a hundred traits, so the way to the owner is sought only if the
% signature depends on it.
static_callee(G, static(Owner, P, Info), named(P), Shape) :-
    (   P = dot(Prefix, _), Owner \== none,
        ( mentions(Info, this(Owner)) ; class_parameters(Owner, [_|_]) )
    ->  shape_seen_from(G, Info, Owner, Prefix, Shape)
    ;   shape_seen_from(G, Info, none, none, Shape)
    ).
static_callee(G, constructor(Class, Overload), new(Class), Shape) :-
    findall(Each, signature(G, new(Class), Each), Shapes), nth0(Overload, Shapes, Shape).

% Such a method has any type that is asked of it, as a cast does.
returns_any_type(shape(Parameters, Lists, Result)) :-
    member(param(Result, _, nothing, _), Parameters),
    \+ ( member(args(_, Formals), Lists), member(arg(_, T), Formals), mentions(T, Result) ).

% The arguments that are written come first, since they tell which givens are needed.
component_call(Scope, Target, component(Home, Defaults, Written, Origin), Request,
               proposal(T, key(Head, Uses, Major), made(Call, Minor))) :-
    Target = target(Callee, Shape), Request = request(Goal, Size, Spent),
    Scope = scope{context: G}, instantiated_for(G, Shape, Goal, Start), slots(G, Shape, Slots),
    findall(Slot, ( member(Slot, Slots), Slot = slot(X, _, plain, _), \+ member(X, Defaults) ),
            Plain),
    filled(Plain, data, Scope, Size, Start, Passed, Arguments),
    Shape = shape(_, Lists, _),
    findall(Passing-Formal,
            (   member(args(Passing, Formals), Lists), member(Formal, Formals), Formal = arg(X, _),
                \+ member(slot(X, _, _, _), Plain)
            ),
            Unwritten),
    supplied(Unwritten, Scope, Arguments, Passed, Instantiation, All),
    completed(G, Target, Goal, Instantiation-All, Spent,
              proposal(T, key(_, Uses, Before), made(call(_, Types, Given, Inferred), Base))),
    findall(function_literal, member(got(_, _, key(fun, _, _), _), Arguments), Literals),
    costs(Literals, _, More), Minor is Base + More,
    repeats(Uses, 0), loses_nothing(Before),
    type_arguments_written(Shape, Types, Written, Inferred, How),
    Call = call(Callee, Types, Given, How),
    (   Origin == judged_by_type, \+ keeps_the_value(G, Call, Shape, Instantiation)
    ->  cost(changed_value, Price), Major is Before + Price
    ;   Major = Before
    ),
    (   Home = method(Owner, Name, _)
    ->  Head = method(Owner, Name)
    ;   Head = Callee
    ).

% A reader of `a.pure[F]` is told which effect is meant, though the compiler could infer it.
type_arguments_written(shape(Parameters, Lists, Result), Types, Written, Inferred, How) :-
    (   Written \== plainly
    ->  How = Written
    ;   Parameters = [param(X, _, _, _)], Result = app(X, _), Types \= [lam(_, _)],
        \+ ( member(args(plain, Formals), Lists), member(arg(_, T), Formals), mentions(T, X) )
    ->  How = always
    ;   How = Inferred
    ).

% A default is left out. A given is a value that ought to be used, or else what the compiler finds.
supplied([], _, Filled, Instantiation, Instantiation, Filled).
supplied([Passing-arg(X, Declared)|Formals], Scope, Filled, Before, Instantiation, All) :-
    Scope = scope{context: G, values: Values}, one_argument_of(Declared, Formal),
    approximated(G, down, Before, Formal, Wanted),
    (   Passing == plain
    ->  Got = got(X, Wanted, key(default, [], 0), made(assumed(Wanted), 0)), After = Before
    ;   \+ function_parts(G, Wanted, _, _), member(value(P, S, Uses, _), Values), Uses \== [],
        \+ ( member(got(_, _, key(_, Used, _), _), Filled), member(R, Uses), member(R, Used) ),
        fits(G, S, Wanted)
    ->  refined_by_argument(G, Formal, S, Before, After),
        Got = got(X, S, key(P, Uses, 0), made(use(P), 0))
    ;   findall(Y-T, ( member(Y-T, Before), \+ mentions(T, open) ), Closed),
        approximated(G, down, Closed, Formal, Sought), has_given(Scope, Sought, Found),
        refined_by(Found, Before, After),
        (   is_evidence(Sought, _, _)
        ->  Minor = 0
        ;   cost(sought_given, Minor)
        ),
        Got = got(X, Wanted, key(given, [], 0), made(assumed(Wanted), Minor))
    ),
    supplied(Formals, Scope, [Got|Filled], After, Instantiation, All).

has_given(scope{context: G, functions: library(Site, _, _)}, Goal, Instantiation) :-
    given_instantiation(G, Site, Goal, Instantiation).

% A goal such as Ordering[B], of which nothing is known, would be met by any instance.
given_instantiation(G, Site, Goal, Instantiation) :-
    \+ ( Goal = app(_, Arguments), \+ ( member(A, Arguments), A \= bv(_), A \== open ) ),
    (   is_evidence(Goal, _, _)
    ->  evidence_instantiation(G, Goal, Instantiation)
    ;   with_unknowns(Goal, [], Unknowns, store(0, [], []), Store, Open),
        quietly(sought(env(G, Site, assume_well_typed, [outer]), Open, [], Store, Outcome)),
        Outcome = found(_, _, Solved, _), solution_of(Unknowns, below, Solved, Instantiation)
    ).

%! callable_methods(+G, +Type, +Goal, -Keys) is det.
%  The methods of a receiver of this type that may give the goal, whatever they take. Without a
%  goal no signature is read.
callable_methods(G, S, Goal, Keys) :-
    wanted_heads(G, Goal, Wanted), Need = need(Wanted, open), heads(G, S, Heads),
    instance_of(S, S, Self), fact(conversions_for(Heads, Need, general), Conversions),
    findall(Key,
            (   (   Prefix-U-Hidden = Self-S-[]
                ;   member(offer(View, _, _), Conversions), converted_type(G, View, S, U, _, _),
                    instance_of(U, U, Prefix), Hidden = Heads
                ),
                heads(G, U, Classes), fact(methods_for(Classes, Hidden, Need), Offers),
                member(offer(Key, Result, _), Offers),
                (   Wanted == open
                ->  true
                ;   may_give_goal(G, Result, U, Need),
                    fact(component(Key), component(method(Owner, _, Info), _, _, _)),
                    shape_seen_from(G, Info, Owner, Prefix, Shape),
                    instantiated_for(G, Shape, Goal, _)
                )
            ),
            Keys).
