% Expressions without a match, by their number of calls. Of those that have one type and use the
% same resources in the same order, one is kept.
%
% An answer is made(Expression, Minor). Its key is key(Head, Uses, Major): the costs are in
% ranking/criteria.pl.
%
% Example: With f: A => B and a: A, the expressions of one call include f(a).

:- module(terms, [
    term/6, elimination/6, offered_method/7, offer/3, maker/4, slots/3, filled/7, completed/6
]).
:- interned(key/3, made/2, slot/4).
% What is called, and its signature.
:- record(target(callee, shape)).
% A call must fit the goal and have `size` calls in its arguments. Its receiver has `spent` some.
:- record(request(goal, size, spent)).
:- record(proposal(type, key, made)).
:- memo(all, term(+, +, +, -, -, proof)).
:- memo(all, elimination(+, +, +, -, -, proof)).
:- memo(all, receiver(+, +, -, -, proof)).
:- memo(all, offered_method(+, +, +, +, -, -, -)).
:- memo(all, maker(+, +, -, -)).
:- memo(all, useful(+, +, +, -, -)).
:- memo(function, slots(+, +, -)).

%! term(+Scope, +Goal, +Size, -Type, -Key, -Made) is nondet.
%  Each expression of Size calls that fits Goal: one that takes a value apart, or one that builds
%  the goal.
term(Scope, Goal, Size, T, Key, Made) :-
    Scope = scope{context: G},
    (   elimination(Scope, Goal, Size, T, Key, Made)
    ;   Goal \== open, buildable(G, Goal, Wanted), introduction(Scope, Wanted, Size, T, Key, Made)
    ).

% Inside a case, an abstract goal may have learned a lower bound that can be built.
buildable(G, Goal, Wanted) :-
    (   function_parts(G, Goal, _, _)
    ->  Wanted = Goal
    ;   dealiased(G, Goal, T),
        (   T = or(_, _)
        ->  alternative(T, Part), buildable(G, Part, Wanted)
        ;   class_type(T, _, _)
        ->  Wanted = T
        ;   \+ mentions(T, open), bounded(G, T, L, _), L \== nothing, alternative(L, Part),
            dealiased(G, Part, Wanted), class_type(Wanted, _, _)
        )
    ).

%! elimination(+Scope, +Goal, +Size, -Type, -Key, -Made) is nondet.
%  Each expression of Size calls that fits Goal and is a value in scope, or a call on one or of a
%  function.
elimination(scope{context: G, values: Values}, Goal, 0, T, key(P, Uses, 0), made(use(P), Minor)) :-
    member(value(P, T, Uses, _), Values), P \== split_here,
    (   Uses == []
    ->  cost(ambient, Minor)
    ;   Minor = 0
    ),
    (   fits(G, T, Goal)
    ->  true
    ;   \+ mentions(Goal, open), \+ class_type(Goal, _, _), value_of(G, P, S), fits(G, S, Goal)
    ).
elimination(scope{values: Values}, P, 0, P, key(P, [], 0), made(use(P), 0)) :-
    ( P = val(_) ; P = lit(_, _) ), \+ member(value(P, _, _, _), Values).
elimination(Scope, Goal, Size, T, Key, Made) :-
    Size > 0, Scope = scope{context: G, functions: Functions}, Functions \= library(_, _, _),
    Inner is Size - 1, between(0, Inner, Calls),
    Rest is Inner - Calls, receiver(Scope, Calls, S, key(_, Uses, Major), made(E, Minor)),
    (   E = use(_)
    ->  Subject = E
    ;   Subject = unit
    ),
    choice_of(Functions, Choice), offered_method(G, Choice, Subject, S, Name, Shape, Price),
    More is Major + Price, with_elements(Scope, on(E, S, Name), Shape, Inside),
    application(Inside, target(on(E, S, Name), Shape),
                request(Goal, Rest, spent(Uses, More, Minor)), proposal(T, Key, Made)).
elimination(Scope, Goal, Size, T, key(ambient, Uses, Major), Made) :-
    Scope = scope{context: G, functions: Vocabulary},
    ( Functions = Vocabulary ; Vocabulary = library(_, _, Functions) ),
    Functions = functions(_, Deepest), measure(Goal, Depth, _),
    Depth =< Deepest, useful(G, Functions, Goal, P, Shape), cost(ambient, Minor),
    (   Shape = shape(_, [], _)
    ->  Size == 0, Rest = 0
    ;   Size > 0, Rest is Size - 1
    ),
    application(Scope, target(named(P), Shape), request(Goal, Rest, spent([], 0, Minor)),
                proposal(T, key(_, Uses, Major), Made)),
    \+ (   Size > 0, between(0, Rest, Smaller),
           term(Scope, Goal, Smaller, T, key(_, Uses, Less), _), Less =< Major
       ).
elimination(Scope, Goal, Size, T, Key, Made) :-
    Size > 0, Rest is Size - 1, recurs(Scope, Goal, Rest, T, Key, Made).
elimination(Scope, Goal, Size, T, Key, Made) :-
    Size > 0, Scope = scope{functions: library(_, _, _)}, Rest is Size - 1,
    library_call(Scope, Goal, Rest, T, Key, Made).

:- interned(functions/2, library/3).

useful(G, Functions, Goal, P, Shape) :-
    once(( Goal = app(cls(_, Class), _) ; Class = none )),
    functions_for_a_class(G, Functions, Class, Candidates), member(P-Shape, Candidates),
    instantiated_for(G, Shape, Goal, _).

:- memo(function, functions_for_a_class(+, +, +, -)).

% Many goals have one class, and a result of an unrelated class needs no solver to be refused. The
% class of a tuple also depends on its arguments.
functions_for_a_class(G, functions(Paths, _), Class, Candidates) :-
    findall(P-Shape,
            (   member(P, Paths), signature(G, named(P), Shape), Shape = shape(_, _, Result),
                Result \== nothing, \+ has_gap(Result),
                \+ (   Class \== none, Result = app(cls(_, Other), _), Other \== 'scala.*:',
                       base_type(G, Result, Class, none)
                   )
            ),
            Candidates).

receiver(Scope, Size, T, Key, Made) :-
    Scope = scope{context: G, functions: Functions},
    (   Size > 1, Functions = functions(_, _)
    ->  Plain = scope{functions: none | Scope}
    ;   Plain = Scope
    ),
    elimination(Plain, open, Size, T, Key, Made), Made = made(E, _), E \= use(this(_)),
    (   Functions \= functions(_, _)
    ->  true
    ;   Key = key(_, [_|_], _)
    ->  true
    ;   Size == 0
    ),
    choice_of(Functions, Choice), once(( offer(G, T, Offer), is_chosen(Choice, Offer) )).

choice_of(Functions, Choice) :-
    (   member(Functions, [essential, joining])
    ->  Choice = Functions
    ;   Choice = all
    ).

is_chosen(Choice, offer(_, Kind)) :-
    (   ( Choice == all ; Kind == essential )
    ->  true
    ;   Choice == joining, member(Kind, [mapping, appending])
    ).

%! offered_method(+G, +Choice, +Subject, +Type, -Name, -Shape, -Price) is nondet.
%  The signatures of a real collection take many steps, so only those of the choice are worked out.
offered_method(G, Choice, Subject, T, Name, Shape, Price) :-
    offer(G, T, offer(Name, Kind)), is_chosen(Choice, offer(Name, Kind)), fields_of(G, T, Fields),
    (   member(Name, Fields)
    ->  \+ ( Subject = use(P), is_stable(G, P) ),
        (   Fields = [_]
        ->  Price = 0
        ;   cost(part_of_result, Price)
        )
    ;   Kind == summarising
    ->  cost(summary, Price)
    ;   Price = 0
    ),
    findall(Each, signature(G, on(Subject, T, Name), Each), Shapes),
    overload(Kind, G, T, Shapes, Shape), Shape = shape(_, _, Result), Result \== nothing,
    \+ has_gap(Result).

%! offer(+G, +Type, -Offer) is nondet.
%  Offer is offer(Name, Role), for a method that filling may call on a value of Type.
offer(G, T, Offer) :-
    classes_of(G, T, Classes), member(C, Classes), C \= gap(_), fact(offers(C), Offers),
    member(Offer, Offers).

% Of a library's overloads one is taken, and a collection is combined only with its own kind.
overload(Kind, G, T, Shapes, Shape) :-
    (   ( Kind == concrete ; Kind == essential )
    ->  append(Earlier, [Shape|_], Shapes), Shape = shape(_, Lists, _),
        \+ ( member(Other, Earlier), same_lists(Other, Lists) )
    ;   member(Same, Shapes), Same = shape(_, [args(_, [arg(_, T)])], _)
    ->  Shape = Same
    ;   (   member(First, Shapes), First = shape(_, _, Gives), class_of_type(G, T, F),
            class_of_type(G, Gives, F)
        ->  true
        ;   Shapes = [First|_]
        ),
        First = shape(Parameters, Wide, Result),
        findall(cls(none, D)-cls(none, C),
                (   classes_of(G, T, [C]), class_parameters(C, [_]),
                    member(D, ['scala.collection.IterableOnce', 'scala.collection.Iterable'])
                ),
                Pairs),
        findall(args(Passing, New),
                ( member(args(Passing, Old), Wide), all_substituted(Pairs, Old, New) ),
                Lists),
        Shape = shape(Parameters, Lists, Result)
    ).

same_lists(shape(Parameters, Ours, _), Lists) :-
    zipped(Ours, Lists, Both),
    \+ ( member(args(_, As)-args(_, Bs), Both),
         \+ ( zipped(As, Bs, Pairs), \+ ( Parameters == [], member(arg(_, S)-arg(_, T), Pairs),
             S \== T ) ) ).

introduction(Scope, Goal, Size, T, key(fun, Uses, Major), made(fun(Variables, Body), Minor)) :-
    Scope = scope{context: G, level: Level}, function_parts(G, Goal, Arguments, Open),
    limit(nested_functions, Deepest), Level < Deepest,
    \+ ( member(arg(_, S), Arguments), mentions(S, open) ),
    variables_for(Arguments, Level, Variables, Pairs), substituted(Pairs, Open, Result),
    bound_in(Scope, Variables, element, Inner, Bound),
    term(Inner, Result, Size, U, key(_, All, Before), made(Body, Minor)),
    findall(R, ( member(R, All), \+ member(R, Bound) ), Uses), unused(Bound, All, Lost),
    swaps(All, Bound, Swaps), cost(crossed, Swapped), Major is Before + Lost + Swaps * Swapped,
    is_affordable(Major), \+ ( Swaps > 0, falls_back(G, Body, _) ),
    (   mentions(Goal, open)
    ->  \+ ( member(X, Variables), mentions(U, X) ), U \== nothing,
        dealiased(G, Goal, app(F, Parts)),
        append(Inputs, [_], Parts), append(Inputs, [U], Known), T = app(F, Known)
    ;   T = Goal
    ).
introduction(_, Unit, 0, Unit, key(unit, [], 0), made(unit, 0)) :- Unit = cls(none, 'scala.Unit').
introduction(Scope, Goal, Size, T, Key, Made) :-
    Scope = scope{context: G}, maker(G, Goal, Maker, Shape),
    \+ swaps_a_constructor(Scope, Goal, Maker),
    (   Shape == none
    ->  Size == 0, cost(empty, Minor),
        (   mentions(Goal, open)
        ->  bounded(G, Maker, _, T)
        ;   T = Goal
        ),
        Key = key(empty(Maker), [], 0), Made = made(use(Maker), Minor)
    ;   Maker = named(dot(_, empty))
    ->  Size == 0, \+ mentions(Goal, open), Key = key(empty(Maker), [], 0),
        application(Scope, target(Maker, Shape), request(Goal, 0, spent([], 0, 0)),
                    proposal(T, _, made(E, _))),
        cost(empty, Minor), Made = made(E, Minor)
    ;   Size > 0, Rest is Size - 1,
        application(Scope, target(Maker, Shape), request(Goal, Rest, spent([], 0, 0)),
                    proposal(T, Key, Made))
    ).

%! maker(+G, +Goal, -Maker, -Shape) is nondet.
%  A constructor, the `apply` of a companion, or a value that has no shape.
%  What is written as `head :: tail` has only the type List.
maker(G, Goal, Maker, Shape) :-
    class_type(Goal, C, _), C \== 'scala.collection.immutable.::',
    (   fact(factories(C), Paths), member(P, Paths), Maker = named(P),
        once(signature(G, Maker, Shape))
    ;   (   is_sum(C)
        ->  leaf_of(G, Goal, C, Child)
        ;   class_prefix(Goal, Prefix), Child = cls(Prefix, C)
        ),
        (   Child = cls(_, D)
        ->  (   has_flag(D, module)
            ->  fact(may_name(D), yes), object_of(Child, Maker), Shape = none
            ;   fact(may_construct(D), yes), Maker = new(Child), signature(G, Maker, Shape)
            )
        ;   is_path(Child), Maker = Child, Shape = none
        )
    ),
    (   Shape == none
    ->  fits(G, Maker, Goal)
    ;   instantiated_for(G, Shape, Goal, _)
    ).

object_of(cls(Prefix, C), P) :-
    fact(object(C), Object),
    (   Object = dot(_, Name), Prefix \== none
    ->  P = dot(Prefix, Name)
    ;   P = Object
    ).

%! application(+Scope, +Target, +Request, -Proposal) is nondet.
%  Each call of the target that meets the request.
application(Scope, Target, request(Goal, Size, Spent), Proposal) :-
    Target = target(Callee, Shape),
    Scope = scope{context: G}, instantiated_for(G, Shape, Goal, Start), slots(G, Shape, Slots),
    (   Callee = new(_)
    ->  Takes = anything
    ;   Takes = data
    ),
    filled(Slots, Takes, Scope, Size, Start, Pairs, Filled),
    completed(G, Target, Goal, Pairs-Filled, Spent, Proposal).

%! slots(+G, +Shape, -Slots) is semidet.
%  Functions come last, since the other arguments tell what they take.
slots(G, shape(_, Lists, Result), Slots) :-
    findall(slot(X, T, Passing, Kind),
            (   member(args(Passing, Arguments), Lists), member(arg(X, Declared), Arguments),
                one_argument_of(Declared, T),
                (   function_parts(G, T, _, _)
                ->  Kind = function
                ;   ( T = bv(_) ; T == Result )
                ->  Kind = variable
                ;   T = app(_, [Held]), function_parts(G, Held, _, _)
                ->  Kind = holder
                ;   Kind = other
                )
            ),
            All),
    findall(Slot,
            (   member(Kind, [other, holder, variable, function]), member(Slot, All),
                Slot = slot(_, _, _, Kind)
            ),
            Slots).

%! filled(+Slots, +Takes, +Scope, +Size, +Before, -Pairs, -Filled) is nondet.
%  Filled has an argument for each slot, with Size calls in all. Pairs is Before with what they say
%  of the type parameters. Nothing is learned from taking an empty collection apart, so only a
%  constructor is given one.
filled([], _, _, 0, Pairs, Pairs, []).
filled([slot(X, Formal, Passing, Kind)|Slots], Takes, Scope, Size, Before, Pairs,
       [got(X, S, Key, Made)|Filled]) :-
    Scope = scope{context: G, values: Values}, approximated(G, down, Before, Formal, Wanted),
    Wanted \== nothing,
    (   Passing \== plain
    ->  Calls = 0
    ;   Slots == []
    ->  Calls = Size
    ;   between(0, Size, Calls)
    ),
    Rest is Size - Calls,
    (   Calls > 0, Scope = scope{functions: library(_, _, _)}
    ->  operand(Scope, Wanted, Calls, S, Key, Made)
    ;   term(Scope, Wanted, Calls, S, Key, Made)
    ),
    Made = made(E, _),
    \+ (   Takes == data, Kind == other, Key = key(Head, [], _),
           ( Head = empty(_) ; Head == ambient, E = call(_, [_|_], _, _) )
       ),
    (   Passing == plain
    ->  true
    ;   E = use(P), member(value(P, _, _, How), Values), How \== plain
    ->  true
    ),
    refined_by_argument(G, Formal, S, Before, After), stands_for(G, E, S, Meaning),
    filled(Slots, Takes, Scope, Rest, [X-Meaning|After], Pairs, Filled).

%! completed(+G, +Target, +Goal, +Arguments, +Spent, -Proposal) is nondet.
%  The call on these arguments, which are the Pairs-Filled of filled/7, if its result fits Goal, its
%  type arguments are within their bounds, and it is no padding.
completed(G, target(Callee, shape(Parameters, Declared, Result)), Goal, Open-Filled,
          spent(First, Major0, Minor0), proposal(T, key(Head, Uses, Major), made(E, Minor))) :-
    findall(Got,
            (   member(args(_, As), Declared), member(arg(X, _), As), member(Got, Filled),
                Got = got(X, _, _, _)
            ),
            Ordered),
    summed(Ordered, Later, Major1, Minor1), append(First, Later, Uses), repeats(Uses, Repeats),
    limit(repeats_in_a_call, Most), Repeats =< Most, Major is Major0 + Major1, is_affordable(Major),
    (   (   Uses \== []
        ;   Callee = new(_)
        ;   Filled == []
        ;   Callee = on(_, _, _)
        ;   Callee = named(dot(_, apply))
        )
    ->  true
    ),
    findall(X-U, ( member(X-S, Open), substituted([open-nothing], S, U) ), Pairs),
    approximated(G, up, Pairs, Result, T), T \== nothing, fits(G, T, Goal),
    findall(U, ( member(param(X, _, _, _), Parameters), once(member(X-U, Pairs)) ), Types),
    within_bounds(G, Parameters, Types),
    findall(args(Passing, Given),
            (   member(args(Passing, As), Declared),
                findall(arg(A, U),
                        (   member(arg(X, F), As), member(got(X, _, _, made(A, _)), Filled),
                            one_argument_of(F, S), substituted(Pairs, S, U)
                        ),
                        Given)
            ),
            Lists),
    type_arguments_needed(G, Parameters, Declared, Filled, Pairs, Written),
    E = call(Callee, Types, Lists, Written), \+ is_padding(G, E, T),
    (   Callee = on(_, _, Name)
    ->  Head = Name
    ;   Head = Callee
    ),
    cost(call, Call), Minor is Minor0 + Minor1 + Call.

summed([], [], 0, 0).
summed([got(_, _, key(_, First, H), made(_, S))|Filled], Uses, Major, Minor) :-
    summed(Filled, Later, H1, S1), append(First, Later, Uses), Major is H + H1, Minor is S + S1.

% Scala infers what a function literal takes only from the exact types of earlier lists, and
% Scala 2 keeps to what the first list suggests.
type_arguments_needed(G, Parameters, Lists, Filled, Pairs, Written) :-
    (   append(Earlier, [args(_, As)|_], Lists), member(arg(X, F), As),
        member(got(X, _, key(fun, _, _), _), Filled), one_argument_of(F, Function),
        member(param(Y, _, L, _), Parameters),
        (   function_parts(G, Function, Inputs, _)
        ->  member(arg(_, Input), Inputs)
        ;   Input = Function
        ),
        mentions(Input, Y),
        \+ (   member(args(_, Bs), Earlier), member(arg(Z, B), Bs), mentions(B, Y), L == nothing,
               member(got(Z, S, _, made(use(P), _)), Filled), bounded(G, P, _, S),
               substituted(Pairs, B, S)
           )
    ->  Written = always
    ;   append(_, [args(_, As), args(plain, _)|_], Lists), member(arg(X, F), As), has_variable(F),
        member(got(X, S, _, made(E, _)), Filled),
        ( E = call(_, _, _, unless_expected) ; one_argument_of(F, U), \+ substituted(Pairs, U, S) )
    ->  Written = always
    ;   member(param(Y, _, _, _), Parameters),
        \+ ( member(args(_, As), Lists), member(arg(_, F), As), mentions(F, Y) )
    ->  Written = unless_expected
    ;   Written = never
    ).
