% The side conditions of conformance.pl.
%
% Example: For List[S] <: List[T] the arguments give the goal S <: T, since List is covariant.

:- module(conditions, [
    is_top/1, same_selection/4, is_named_value/1, stands_for_path/1, is_tuple/2, as_pairs/2,
    instantiated/4, argument_goals/5, nullable/2, offered/4, split_union/4, split_intersection/4,
    member_goal/7, without_arguments/2, opened_methods/6, constructors/5, variances_agree/4,
    bound_goals/4, case_goals/4
]).
:- memo(all, filed(+, index, -)).
:- memo(first, nearest_offer(+, +, -)).
:- memo(first, nullable(+, +)).

%! is_top(+Type) is semidet.
%  Type is Any or AnyKind.
is_top(any).
is_top(anykind).

%! same_selection(+S, +T, -P, -Q) is nondet.
%  S and T select the same class or member, from the prefixes P and Q.
same_selection(cls(P, C), cls(Q, C), P, Q) :- P \== none, Q \== none.
same_selection(sel(P, Name), sel(Q, Name), P, Q).
% A class may be what defines a type member.
same_selection(cls(Prefix, C), sel(Q, Name), P, Q) :-
    fact(selection(C), sel(Owner, Name)),
    (   Prefix == none
    ->  P = Owner
    ;   P = Prefix
    ).
same_selection(dot(P, Name), dot(Q, Name), P, Q).

%! is_named_value(+Path) is semidet.
%  Path names a value, perhaps as a member of another.
is_named_value(val(_)).
is_named_value(dot(_, _)).

%! stands_for_path(+Type) is semidet.
%  Type is a path, or a gap that may be one.
stands_for_path(T) :-
    (   is_path(T)
    ->  true
    ;   T = gap(_)
    ).

%! is_tuple(+Class, +Count) is semidet.
%  Class is that of the tuples with Count elements.
is_tuple(C, Count) :- Count =< 22, fact(tuple(Count), C).

%! as_pairs(+Elements, ?Type) is semidet.
%  Type is the tuple of Elements, written with `*:` and EmptyTuple.
as_pairs([], val('scala.EmptyTuple')).
as_pairs([T|Ts], app(cls(none, 'scala.*:'), [T, Rest])) :- as_pairs(Ts, Rest).

%! instantiated(+Parameters, +Arguments, +Type, -Instance) is semidet.
%  Instance is Type with Arguments for Parameters. Fails if their numbers differ.
instantiated(Parameters, Arguments, T, U) :-
    paired(Parameters, Arguments, Pairs), substituted(Pairs, T, U).

%! argument_goals(+G, +Parameters, +Given, +Wanted, -Goals) is semidet.
%  Goals are the subtypings by which the arguments Given conform to Wanted, by the variance of
%  Parameters.
argument_goals(G, Parameters, As, Bs, Goals) :-
    paired(Parameters, As, Written), within_declared_bounds(Parameters, G, Written, Pairs),
    each_argument(Parameters, As, Bs, G, Pairs, Goals).

% For `class C[T <: String, U <: T]`, the second wildcard of C[?, ?] is below String too.
within_declared_bounds([], _, Pairs, Pairs).
within_declared_bounds([param(X, _, _, Declared)|Parameters], G, Written, Pairs) :-
    (   Declared \== any, Declared \= lam(_, _), append(Earlier, [X-A|Later], Written),
        wildcard(A, L, H), member(param(_, _, _, Dependent), Parameters), mentions(Dependent, X)
    ->  with_ranges(Written, Ranges), approximated(G, up, Ranges, Declared, Upper),
        meet(H, Upper, Narrow), append(Earlier, [X-wild(L, Narrow)|Later], Next)
    ;   Next = Written
    ),
    within_declared_bounds(Parameters, G, Next, Pairs).

each_argument([], [], [], _, _, []).
each_argument([Parameter|Parameters], [A|As], [B|Bs], G, Pairs, Goals) :-
    argument_pair(G, Parameter, Pairs, A, B, First),
    each_argument(Parameters, As, Bs, G, Pairs, Rest),
    append(First, Rest, Goals).

% A wildcard on the right admits any argument between its bounds. For one on the left, the compiler
% also assumes the bounds that the class declares for that parameter.
argument_pair(G, param(_, V, L0, H0), Pairs, Given, Wanted, Goals) :-
    (   Given == Wanted, \+ has_gap(Given)
    ->  Goals = []
    ;   as_argument(V, Wanted, B), as_argument(V, Given, A),
        (   wildcard(Given, _, _)
        ->  with_ranges(Pairs, Ranges),
            approximated(G, down, Ranges, L0, Lower),
            approximated(G, up, Ranges, H0, Upper)
        ;   Lower = nothing, Upper = any
        ),
        (   wildcard(B, L, Written)
        ->  (   Upper = lam(_, _)
            ->  meet(Written, Upper, H)
            ;   H = Written
            ),
            (   wildcard(Given, L1, H1)
            ->  join(L1, Lower, Low),
                (   Upper = lam(_, _), H1 \== any
                ->  High = H1
                ;   meet(H1, Upper, High)
                )
            ;   Low = A, High = A
            ),
            findall(G |- S <: T, ( member(S-T, [L-Low, High-H]), S \== nothing, T \== any ), Goals)
        ;   V == co
        ->  (   wildcard(A, _, _)
            ->  S = Upper
            ;   meet(A, Upper, S)
            ),
            Goals = [G |- S <: B]
        ;   V == contra
        ->  (   wildcard(A, _, _)
            ->  T = Lower
            ;   join(A, Lower, T)
            ),
            Goals = [G |- B <: T]
        ;   \+ wildcard(A, _, _),
            Goals = [G |- A <: B, G |- B <: A]
        )
    ).

%! nullable(+G, +Type) is semidet.
%  Null conforms to Type.
nullable(G, T) :-
    (   fact(setting(explicit_nulls), yes)
    ->  fail
    ;   class_type(T, C, _)
    ->  C \== 'scala.AnyVal', \+ has_flag(C, module), \+ subclass(C, 'scala.AnyVal')
    ;   unrefined(T, Parent)
    ->  conforms(G, cls(none, 'scala.Null'), Parent)
    ;   once(( is_named_value(T) ; T = this(_) )), bounded(G, T, _, U),
        conforms(G, cls(none, 'scala.Null'), U)
    ).

%! offered(+G, +Union, +Type, -Alternative) is nondet.
%  The alternatives of a union, first those with the same class, so that a wide one is not scanned.
offered(G, Union, S, T) :-
    (   Union = or(or(_, _), or(_, _)),
        (   filed(Union, S, T)
        ;   classes_of(G, S, Classes), member(C, Classes), nearest_offer(Union, C, T)
        )
    ;   alternative(Union, T)
    ).

filed(Union, Key, T) :- alternative(Union, T), ( Key = T ; class_type(T, Key, _) ).

nearest_offer(Union, C, T) :-
    C \= gap(_),
    (   filed(Union, C, T)
    ;   parents(C, Parents), classes_of(at([], []), Parents, Classes), member(D, Classes),
        nearest_offer(Union, D, T)
    ).

%! split_union(+G, +Type, ?Left, ?Right) is semidet.
%  Type is an intersection with a union in it, and so distributes into Left | Right.
split_union(G, and(S1, S2), and(A, Other), and(B, Other)) :-
    once(( member(Part-Other, [S1-S2, S2-S1]), dealiased(G, Part, U), as_union(G, U, A, B) )).

as_union(G, T, A, B) :-
    (   T = or(S, U)
    ->  A = S, B = U
    ;   split_union(G, T, A, B)
    ).

%! split_intersection(+G, +Type, -Left, -Right) is semidet.
%  Type is a union with an intersection in it, and so distributes into Left & Right.
split_intersection(G, or(T1, T2), or(A, Other), or(B, Other)) :-
    once(( member(Part-Other, [T1-T2, T2-T1]), dealiased(G, Part, and(A, B)) )).

%! member_goal(+G, +Self, +Parent, +Key, +Info, -Given, -Wanted) is nondet.
%  Self meets the refinement of Parent that declares Info under Key, if its member Given conforms to
%  Wanted.
member_goal(G, Self, Parent, Key, Info, Given, Wanted) :-
    members(G, Self, Key, Entries), member(entry(Access, Found), Entries), Access \== private,
    (   Access == qualified_or_protected
    ->  Given = gap('a member that is not public'), Wanted = Info
    ;   Key = type(Name)
    ->  Given = bounds(sel(Self, Name), sel(Self, Name)), Wanted = Info
    ;   Key = term(Name), Wanted = Info,
        (   Found = stable(_), Self \= witness(_, _, _)
        ->  Given = stable(dot(Self, Name))
        ;   callable_as(G, Self-Found, Parent, Key, Info), Given = Found
        )
    ).

% A method that only a refinement declares is called by reflection, with its exact parameters.
callable_as(G, Self-Found, Parent, Key, Wanted) :-
    (   (   members(G, Parent, Key, [_|_])
        ;   derives(G, Parent, 'scala.Selectable.WithoutPreciseParameterTypes')
        )
    ->  true
    ;   as_declared_in_class(G, Self, Key, Found, Declared),
        erased_parameters(G, Declared, Erased),
        erased_parameters(G, Wanted, Others),
        \+ erasures_differ(Erased, Others),
        \+ widens_polymorphic(G, Found, Wanted)
    ).

% A parameter of the type A is erased as its class declares it, whatever A is in the instance.
as_declared_in_class(G, Self, Key, Found, Declared) :-
    (   Found = method(_, [_|_], _), classes_of(G, Self, Classes), member(C, Classes), C \= gap(_),
        owners(C, Key, Owners), member(Owner, Owners), Owner \= gap(_),
        fact(declares(Owner, Key), Entries), member(entry(_, Info), Entries),
        seen_from(G, Info, Owner, Self, Seen), Seen == Found
    ->  Declared = Info
    ;   Declared = Found
    ).

% For a polymorphic method the erasures are not enough.
widens_polymorphic(G, poly(Given, R1), poly(Wanted, R2)) :-
    fresh_types([poly(Given, R1), poly(Wanted, R2)], Wanted, Xs),
    instantiated(Given, Xs, R1, S), instantiated(Wanted, Xs, R2, T),
    opened_methods(G, S, T, _, _, Goals), member(Goal, Goals), Goal = (_ |- B <: A),
    \+ conforms(G, A, B).

erased_parameters(G, Info, Classes) :-
    (   Info = poly(Parameters, Result)
    ->  findall(X-H, member(param(X, _, _, H), Parameters), Pairs),
        substituted(Pairs, Result, T),
        erased_parameters(G, T, Classes)
    ;   Info = method(_, Arguments, Result)
    ->  findall(C, ( member(arg(_, T), Arguments), erased(G, T, C) ), First),
        erased_parameters(G, Result, Later),
        append(First, Later, Classes)
    ;   Classes = []
    ).

erased(G, T, Erased) :-
    (   T = byname(_)
    ->  Erased = 'scala.Function0'
    ;   erasure_class(G, T, C), C \= gap(_)
    ->  (   member(C, ['scala.Any', 'scala.AnyVal', 'scala.Matchable', 'scala.Singleton'])
        ->  Erased = 'java.lang.Object'
        ;   Erased = C
        )
    ;   Erased = unknown
    ).

erasure_class(G, T, C) :-
    dealiased(G, T, U),
    (   U = or(_, _)
    ->  once(( alternative(U, First), classes_of(G, First, [D]), shared_class(G, D, U, C) ))
    ;   classes_of(G, U, [C])
    ).

erasures_differ([C|Cs], [D|Ds]) :-
    ( C \== D, C \== unknown, D \== unknown ; erasures_differ(Cs, Ds) ).

%! without_arguments(+Member, ?Type) is semidet.
%  Member is a value, or a method with no parameter, of Type.
without_arguments(stable(T), T).
without_arguments(nullary(T), T).
without_arguments(method(_, [], T), T).

%! opened_methods(+G, +Given, +Wanted, -S, -T, -Goals) is semidet.
%  S and T are the results of two method types, over the same fresh parameters. Goals ask that each
%  parameter of Wanted conform to that of Given.
opened_methods(G, Given, Wanted, S, T, Goals) :-
    Given = method(_, As, R1),
    Wanted = method(_, Bs, R2),
    fresh_values([Given, Wanted], Bs, Pairs),
    same_values(As, Pairs, Renamed),
    substituted(Renamed, R1, S),
    substituted(Pairs, R2, T),
    findall(G |- B <: A,
            (   member(arg(X, Declared), As),
                member(X-witness(_, _, B), Renamed),
                substituted(Renamed, Declared, A)
            ),
            Goals).

same_values([], [], []).
same_values([arg(X, _)|Arguments], [_-Value|Pairs], [X-Value|Rest]) :-
    same_values(Arguments, Pairs, Rest).

%! constructors(+G, +S, +T, -Given, -Wanted) is semidet.
%  S and T are constructors, with the equally many parameters Given and Wanted. One side at least is
%  a lambda or a class: abstract constructors go by their bounds.
constructors(G, S, T, Given, Wanted) :-
    once(( T = lam(_, _) ; T = cls(_, C), class_parameters(C, [_|_]) ; S = lam(_, _) )),
    parameters(G, T, Wanted), Wanted = [_|_], parameters(G, S, Given), paired(Given, Wanted, _).

%! variances_agree(+G, +S, +T, +Given) is semidet.
%  The parameters Given, of S, have each variance that the lambda T declares. A lambda that declares
%  no variance has that of its body.
variances_agree(G, S, T, Given) :-
    \+ (   T = lam(Wanted, _),
           paired(Given, Wanted, Pairs),
           member(param(X, Has, _, _), Given),
           member(X-param(_, Needs, _, _), Pairs),
           ( Needs == co ; Needs == contra ),
           Has \== Needs,
           (   Has == free, S = lam(_, Body)
           ->  occurs(G, X, Body, co, V), V \== Needs
           ;   true
           )
       ).

%! bound_goals(+G, +Parameters, +Arguments, -Goals) is semidet.
%  Goals ask that each of Arguments lie within the bounds of its parameter.
bound_goals(G, Parameters, Arguments, Goals) :-
    paired(Parameters, Arguments, Pairs),
    findall(G |- S <: T,
            (   member(param(X, _, L0, H0), Parameters),
                member(X-A, Pairs),
                all_substituted(Pairs, [L0, H0], [L, H]),
                member(S-T, [L-A, A-H]),
                S \== nothing,
                T \== any
            ),
            Goals).

%! case_goals(+G, +Cases1, +Cases2, -Goals) is semidet.
%  Goals ask that corresponding cases of two match types have equivalent patterns and conforming
%  results.
case_goals(_, [], [], []).
case_goals(G, [Given|Cases], [Wanted|Others], [G |- P <: Q, G |- Q <: P, G |- S <: T|Goals]) :-
    Given = case(Xs, P0, S0), Wanted = case(Ys, Q0, T0), unbounded(Xs, Left), unbounded(Ys, Right),
    fresh_types([Given, Wanted], Right, Zs), instantiated(Left, Zs, and(P0, S0), and(P, S)),
    instantiated(Right, Zs, and(Q0, T0), and(Q, T)), case_goals(G, Cases, Others, Goals).

unbounded(Xs, Parameters) :- findall(param(X, inv, nothing, any), member(X, Xs), Parameters).
