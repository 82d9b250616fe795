% The bounds of a type that is no class, and the parameters of a type constructor.
%
% Example: With `type Id[A] = A`, both bounds of Id[Int] are Int.

:- module(bounds, [
    bounded/4, declared_bounds/3, value_type/2, opened/4, alias/3, dealiased/3, parameters/3
]).
:- memo(first, bounds_found(+, +, -, -)).
:- memo(first, parameters(+, +, -)).
:- hook(argument_type/6).
:- public(bounded/4, alias/3, parameters/3).

%! argument_type(+G, +Callee, +Given, +Result, +Position, -Type) is semidet.
%  Type is expected of the argument at Position in a call of Callee.

%! bounded(+G, +Type, -Lower, -Upper) is semidet.
%  Type lies between these bounds, which are equal for an alias. Fails for a class type, an
%  intersection, a union, Any and Nothing.
bounded(G, T, L, H) :- \+ is_rigid(T), bounds_found(G, T, L, H).

is_rigid(any).
is_rigid(nothing).
is_rigid(cls(_, _)).
is_rigid(app(cls(_, _), _)).
is_rigid(and(_, _)).
is_rigid(or(_, _)).

bounds_found(G, T, L, H) :- bounds_of(T, G, L, H).

bounds_of(ref(Id), G, L, H) :-
    fact(info(ref(Id)), Info), opened(G, Info, Lower, Upper),
    with_learned(G, ref(Id), Lower, Upper, L, H).
bounds_of(sel(P, Name), G, L, H) :- type_member(G, P, Name, L, H).
bounds_of(app(F, Arguments), G, L, H) :-
    (   F = lam(Parameters, Body)
    ->  (   paired(Parameters, Arguments, Pairs)
        ->  substituted(Pairs, Body, L)
        ;   L = gap('a wrong number of type arguments')
        ),
        H = L
    ;   F = and(F1, F2)
    ->  applied(F1, Arguments, S),
        applied(F2, Arguments, T),
        L = and(S, T),
        H = L
    ;   F = or(F1, F2)
    ->  applied(F1, Arguments, S),
        applied(F2, Arguments, T),
        L = or(S, T),
        H = L
    ;   ( F = gap(_) ; F == nothing ; F == any )
    ->  L = F, H = F
    ;   F = app(cls(_, _), _)
    ->  L = gap('a wrong number of type arguments'), H = L
    ;   operation(app(F, Arguments), _, _)
    ->  bounded(G, F, _, lam(_, Result)), operation_bounds(G, app(F, Arguments), Result, L, H)
    ;   bounded(G, F, Lower, Upper), applied(Lower, Arguments, L), applied(Upper, Arguments, H)
    ).
bounds_of(fresh(Level, Parameters, X), G, L, H) :-
    declared_bounds(fresh(Level, Parameters, X), Lower, Upper),
    with_learned(G, fresh(Level, Parameters, X), Lower, Upper, L, H).
bounds_of(captured(Path, T, X), G, L, H) :-
    class_type(T, C, Written), class_parameters(C, Parameters), paired(Parameters, Written, Given),
    member(X-Wildcard, Given), wildcard(Wildcard, L1, H1), member(param(X, _, L0, H0), Parameters),
    capture(Path, T, Captured), instance_pairs(G, Captured, Pairs),
    all_substituted(Pairs, [L0, H0], [L2, H2]), join(L1, L2, L), meet(H1, H2, H).
bounds_of(match(Scrutinee, Bound, Cases), G, L, H) :-
    (   reduced(G, match(Scrutinee, Bound, Cases), T)
    ->  L = T, H = T
    ;   in_doubt
    ->  L = gap('a match type that may reduce'), match_bound(G, Bound, Cases, U), H = and(U, L)
    ;   L = nothing, match_bound(G, Bound, Cases, H)
    ).
bounds_of(depfun(C, method(Passing, Arguments, Result)), G, T, T) :-
    findall(X-range(nothing, S), member(arg(X, S), Arguments), Pairs),
    findall(S, ( member(arg(_, U), Arguments), approximated(G, down, Pairs, U, S) ), Inputs),
    approximated(G, up, Pairs, Result, Output), append(Inputs, [Output], All),
    T = refined(app(cls(none, C), All), term(apply), method(Passing, Arguments, Result)).
bounds_of(typeof(Path), G, T, T) :- bounded(G, Path, _, T).
bounds_of(part(Function, C, Position), G, T, T) :-
    (   base_type(G, Function, C, app(_, Arguments)), nth0(Position, Arguments, Found)
    ->  T = Found
    ;   T = gap('an inferred type')
    ).
bounds_of(expected(Callee, Given, Result, Position), G, T, T) :-
    (   argument_type(G, Callee, Given, Result, Position, Found)
    ->  T = Found
    ;   T = gap('an inferred type')
    ).
% Java's Object takes any value, and gives a reference.
bounds_of(java_object, _, any, cls(none, 'java.lang.Object')).
bounds_of(range(L, H), _, L, H).
bounds_of(wild(_, _), _, T, T) :- T = gap('a wildcard that is no argument of a class').
bounds_of(some(_, _), _, T, T) :- T = gap('a wildcard that is no argument of a class').
bounds_of(lit(C, _), _, nothing, cls(none, C)).
bounds_of(witness(_, _, T), _, nothing, U) :- value_type(T, U).
bounds_of(this(C), _, nothing, T) :- fact(info(this(C)), stable(T)).
bounds_of(val(Id), G, nothing, T) :-
    fact(info(val(Id)), Info),
    (   type_of_value(G, Info, Found)
    ->  T = Found
    ;   T = gap('a method as a value')
    ).
bounds_of(dot(P, Name), G, nothing, T) :-
    members(G, P, term(Name), Entries),
    findall(S, ( member(entry(_, Info), Entries), type_of_value(G, Info, S) ), Types),
    (   Types == []
    ->  T = gap(missing(dot(P, Name)))
    ;   distinct(Types, Distinct), meet_all(Distinct, T)
    ).

%! declared_bounds(+Variable, -Lower, -Upper) is nondet.
%  The bounds of a type variable as it was declared, without what a case has learned.
declared_bounds(ref(Id), L, H) :- fact(info(ref(Id)), bounds(L, H)).
declared_bounds(fresh(Level, Parameters, X), L, H) :-
    findall(Y-fresh(Level, Parameters, Y), member(param(Y, _, _, _), Parameters), Pairs),
    member(param(X, _, Lower, Upper), Parameters), all_substituted(Pairs, [Lower, Upper], [L, H]).

type_of_value(_, stable(T), U) :- value_type(T, U).
type_of_value(_, nullary(T), T).
type_of_value(_, gap(Why), gap(Why)).

%! value_type(+Declared, -Type) is det.
%  Type is that of a parameter inside its method: T for `=> T`, and Seq[T] for `T*`.
value_type(T, U) :-
    (   T = byname(Inner)
    ->  U = Inner
    ;   T = repeated(Inner)
    ->  U = app(cls(none, 'scala.collection.immutable.Seq'), [Inner])
    ;   U = T
    ).

%! opened(+G, +Info, ?Lower, ?Upper) is semidet.
%  The bounds that the declaration Info has in G. An opaque type is its alias only at home.
opened(_, bounds(L, H), L, H).
opened(_, gap(Why), gap(Why), gap(Why)).
opened(at(Homes, _), opaque(Home, Lower, Upper, Alias), L, H) :-
    (   member(Home, Homes)
    ->  L = Alias, H = Alias
    ;   Homes \== [], limit(names_of_a_home, Hops), home_behind(Home, Homes, Hops, Behind)
    ->  (   Behind = this(_)
        ->  L = Alias, H = Alias
        ;   Gap = gap('another name for the object of an opaque type'),
            join(Lower, Gap, L),
            meet(Upper, Gap, H)
        )
    ;   L = Lower, H = Upper
    ).

% A value of the type this.type opens them too. In an object, that and its own type look alike.
home_behind(P, Homes, Hops, Home) :-
    Hops > 0,
    is_named_value(P),
    bounded(at([], []), P, _, T),
    dealiased(at([], []), T, Q),
    is_path(Q),
    Fewer is Hops - 1,
    (   member(Q, Homes)
    ->  Home = Q
    ;   home_behind(Q, Homes, Fewer, Home)
    ).

%! alias(+G, +Type, -Meaning) is semidet.
%  Type is an alias of Meaning.
alias(G, T, U) :- \+ is_path(T), T \= ref(_), T \= fresh(_, _, _), bounded(G, T, U, U).
alias(G, ref(Id), U) :- fact(info(ref(Id)), Info), opened(G, Info, U, U).

%! dealiased(+G, +Type, -Meaning) is det.
%  Meaning is Type after all its aliases are followed.
dealiased(G, T, U) :- dealiased(G, T, 0, U).

dealiased(G, T, Count, U) :-
    (   alias(G, T, Next)
    ->  (   limit(aliases_followed, Most), Count < Most
        ->  More is Count + 1, dealiased(G, Next, More, U)
        ;   U = gap('an alias that never ends')
        )
    ;   U = T
    ).

%! parameters(+G, +Type, -Parameters) is semidet.
%  The type parameters of a constructor, and none for a proper type. It fails if the declaration
%  that has the parameters was not read.
parameters(G, T, Parameters) :-
    (   T = lam(Declared, _)
    ->  Parameters = Declared
    ;   T = cls(Prefix, C)
    ->  class_parameters(C, Declared),
        outer_pairs(G, Prefix, C, Outer),
        findall(ref(Id)-bv(Id), member(param(ref(Id), _, _, _), Declared), Renamed),
        append(Renamed, Outer, Pairs),
        findall(param(bv(Id), V, L, H),
                (   member(param(ref(Id), V, L0, H0), Declared),
                    all_substituted(Pairs, [L0, H0], [L, H])
                ),
                Parameters)
    ;   ( T = and(S, U) ; T = or(S, U) )
    ->  (   parameters(G, S, Declared)
        ->  Parameters = Declared
        ;   parameters(G, U, Parameters)
        )
    ;   ( is_path(T) ; T = match(_, _, _) ; T = depfun(_, _) )
    ->  Parameters = []
    ;   bounded(G, T, _, H)
    ->  parameters(G, H, Parameters)
    ;   T \= gap(_), Parameters = []
    ).
