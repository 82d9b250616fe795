% The types of Scala, and substitution in them. docs/formats.md lists the forms.
%
% A path stands for its singleton type. A bound variable is bv(Name) or bp(Name), and a free one
% is never either, so substitution captures nothing.
%
% Example: List[p.A] is app(cls(none, List), [sel(val(p), 'A')]), with full names for List and p.

:- module(syntax, [
    is_path/1, binder_of/2, substituted/3, all_substituted/3, rebuilt/3, wildcard/3, paired/3,
    variables_of/2, mentions/2, measure/3, measure_all/3, next_level/2, fresh_types/3,
    fresh_values/3, witnesses/4, instance_of/3, meet/3, join/3, meet_all/2, join_all/2
]).
:- hook(node/3).
:- interned(cls/2, sel/2, ref/1, app/2, wild/2, some/2, lam/2, param/4, and/2, or/2, refined/3).
:- interned(rec/2, match/3, case/3, depfun/2, typeof/1, gap/1, range/2, byname/1, repeated/1).
:- interned(val/1, dot/2, this/1, lit/2, bv/1, bp/1, fresh/3, witness/3, captured/3).
:- interned(bounds/2, opaque/4, stable/1, nullary/1, method/3, arg/2, poly/2, forward/1).
:- interned(part/3, expected/4, map/1, at/2).
:- memo(function, rewritten(+, +, -)).
:- memo(function, measure(+, -, -)).
:- memo(function, mentions(+, +)).
:- public(is_path/1, substituted/3).

%! node(?Type, ?Shape, ?Parts) is semidet.
%  Type is made of Shape and Parts. Inference adds the nodes of expressions.
node(cls(Prefix, C), class_named(C), [Prefix]).
node(sel(Prefix, Name), type_named(Name), [Prefix]).
node(dot(Prefix, Name), term_named(Name), [Prefix]).
node(app(F, Arguments), app, [F|Arguments]).
node(wild(L, H), wild, [L, H]).
node(some(L, H), some, [L, H]).
node(lam(Parameters, Body), lam, [Body|Parameters]).
node(param(X, Variance, L, H), parameter(X, Variance), [L, H]).
node(and(S, T), and, [S, T]).
node(or(S, T), or, [S, T]).
node(refined(Parent, Key, Info), refining(Key), [Parent, Info]).
node(rec(Self, Body), self(Self), [Body]).
node(match(Scrutinee, Bound, Cases), match, [Scrutinee, Bound|Cases]).
node(case(Variables, Pattern, Result), capturing(Variables), [Pattern, Result]).
node(depfun(C, Method), function_named(C), [Method]).
node(typeof(Path), typeof, [Path]).
node(part(T, C, Position), part_of(C, Position), [T]).
node(range(L, H), range, [L, H]).
node(byname(T), byname, [T]).
node(repeated(T), repeated, [T]).
node(bounds(L, H), bounds, [L, H]).
node(opaque(Home, L, H, Alias), opaque, [Home, L, H, Alias]).
node(stable(T), stable, [T]).
node(nullary(T), nullary, [T]).
node(method(Passing, Arguments, Result), passing(Passing), [Result|Arguments]).
node(arg(X, T), argument(X), [T]).
node(poly(Parameters, Result), poly, [Result|Parameters]).
node(forward(Path), forward, [Path]).

%! is_path(+Path) is semidet.
%  Path is a stable path, and so stands for its singleton type.
is_path(val(_)).
is_path(dot(_, _)).
is_path(this(_)).
is_path(lit(_, _)).
is_path(bp(_)).
is_path(witness(_, _, _)).

%! binder_of(+Type, -Variable) is nondet.
%  The outermost node of Type binds Variable.
binder_of(lam(Parameters, _), X) :- member(param(X, _, _, _), Parameters).
binder_of(poly(Parameters, _), X) :- member(param(X, _, _, _), Parameters).
binder_of(method(_, Arguments, _), X) :- member(arg(X, _), Arguments).
binder_of(rec(X, _), X).
binder_of(case(Variables, _, _), X) :- member(X, Variables).

%! substituted(+Pairs, +Type, -Result) is det.
%  Result is Type with New for Old, for each Old-New of Pairs. A binder hides its variable.
substituted(Pairs, T, U) :-
    (   Pairs == []
    ->  U = T
    ;   rewritten(map(Pairs), T, U)
    ).

rewritten(Map, T, U) :-
    Map = map(Pairs),
    (   member(T-Given, Pairs)
    ->  U = Given
    ;   binder_of(T, X), member(X-_, Pairs)
    ->  findall(Y-V, ( member(Y-V, Pairs), Y \== X ), Others), substituted(Others, T, U)
    ;   node(T, Shape, Parts)
    ->  all_rewritten(Parts, Map, New), rebuilt(Shape, New, U)
    ;   U = T
    ).

all_rewritten([], _, []).
all_rewritten([T|Ts], Map, [U|Us]) :- rewritten(Map, T, U), all_rewritten(Ts, Map, Us).

%! all_substituted(+Pairs, +Types, ?Results) is semidet.
%  As substituted/3, for each of Types.
all_substituted(Pairs, Ts, Us) :- all_rewritten(Ts, map(Pairs), Us).

%! rebuilt(+Shape, +Parts, -Type) is semidet.
%  Type is the node with this shape and these parts. An alias of a wildcard has the wildcard's
%  bounds.
rebuilt(Shape, Parts, T) :-
    (   Shape == bounds, Parts = [Same, Same], wildcard(Same, L, H)
    ->  T = bounds(L, H)
    ;   once(node(T, Shape, Parts))
    ).

%! wildcard(+Type, -Lower, -Upper) is semidet.
%  Type is a wildcard with these bounds, as Scala 3 or Scala 2 writes one.
wildcard(wild(L, H), L, H).
wildcard(some(L, H), L, H).

%! paired(+Parameters, +Arguments, -Pairs) is semidet.
%  Pairs has Variable-Argument for each parameter. Fails if their numbers differ.
paired([], [], []).
paired([param(X, _, _, _)|Parameters], [T|Ts], [X-T|Pairs]) :- paired(Parameters, Ts, Pairs).

%! variables_of(+Parameters, -Variables) is det.
%  Variables are those that Parameters bind.
variables_of(Parameters, Xs) :- findall(X, member(param(X, _, _, _), Parameters), Xs).

%! mentions(+Type, +Part) is semidet.
%  Part occurs in Type. The part `a_range` stands for any range.
mentions(T, Part) :-
    (   T == Part
    ->  true
    ;   Part == a_range, T = range(_, _)
    ->  true
    ;   node(T, _, Parts), member(Inner, Parts), mentions(Inner, Part)
    ->  true
    ).

%! measure(+Type, -Depth, -Level) is det.
%  Depth is how deeply Type nests. Level is that of the newest variable that a rule made. A long
%  union is wide, not deep.
measure(T, Depth, Level) :-
    (   ( T = fresh(Made, _, _) ; T = witness(Made, _, _) )
    ->  Depth = Made, Level = Made
    ;   T = captured(Path, _, _)
    ->  measure(Path, Depth, Level)
    ;   node(T, Shape, Parts)
    ->  measure_all(Parts, Inner, Level),
        (   ( Shape == or ; Shape == and )
        ->  Depth = Inner
        ;   Depth is Inner + 1
        )
    ;   Depth = 0, Level = 0
    ).

%! measure_all(+Types, -Depth, -Level) is det.
%  The greatest depth and level among Types.
measure_all([], 0, 0).
measure_all([T|Ts], Depth, Level) :-
    measure(T, D1, L1), measure_all(Ts, D2, L2), Depth is max(D1, D2), Level is max(L1, L2).

%! next_level(+Types, -Level) is det.
%  A variable of Level is fresh for Types.
next_level(Types, Next) :- measure_all(Types, _, Level), Next is Level + 1.

%! fresh_types(+Avoided, +Parameters, -Variables) is det.
%  A type variable for each parameter, fresh for the types Avoided. Each variable carries its own
%  bounds, so no context grows.
fresh_types(Avoided, Parameters, Variables) :-
    next_level(Avoided, Level),
    findall(fresh(Level, Parameters, X), member(param(X, _, _, _), Parameters), Variables).

%! fresh_values(+Avoided, +Arguments, -Pairs) is det.
%  Pairs has Parameter-Witness for each of a method's Arguments, fresh for the types Avoided.
fresh_values(Avoided, Arguments, Pairs) :-
    next_level(Avoided, Level), witnesses(Arguments, Level, [], Pairs).

%! witnesses(+Arguments, +Level, +Earlier, ?Pairs) is semidet.
%  Pairs is Earlier, reversed, and a witness of Level for each argument, whose type may mention
%  those before it.
witnesses([], _, Earlier, Pairs) :- reverse(Earlier, Pairs).
witnesses([arg(X, T)|Arguments], Level, Earlier, Pairs) :-
    substituted(Earlier, T, U),
    witnesses(Arguments, Level, [X-witness(Level, X, U)|Earlier], Pairs).

%! instance_of(+Type, +Other, -Path) is det.
%  The type itself if it is a path, or else a new value of it.
instance_of(T, Other, Path) :-
    (   is_path(T)
    ->  Path = T
    ;   next_level([T, Other], Level), Path = witness(Level, self, T)
    ).

%! meet(+S, +T, ?Meet) is semidet.
%  Meet is S & T, or just one of them if they are equal or one is Any or Nothing.
meet(S, T, U) :-
    (   ( S == T ; T == any ; S == nothing )
    ->  U = S
    ;   ( S == any ; T == nothing )
    ->  U = T
    ;   U = and(S, T)
    ).

%! join(+S, +T, ?Join) is semidet.
%  Join is S | T, or just one of them if they are equal or one is Any or Nothing.
join(S, T, U) :-
    (   ( S == T ; T == nothing ; S == any )
    ->  U = S
    ;   ( S == nothing ; T == any )
    ->  U = T
    ;   U = or(S, T)
    ).

%! meet_all(+Types, ?Meet) is semidet.
%  The meet of Types, or Any if there is none.
meet_all([], any).
meet_all([T|Ts], U) :- meet_all(Ts, Rest), meet(T, Rest, U).

%! join_all(+Types, ?Join) is semidet.
%  The join of Types, or Nothing if there is none.
join_all([], nothing).
join_all([T|Ts], U) :- join_all(Ts, Rest), join(T, Rest, U).
