% What a context implies beyond the paths that a goal names: assumptions and aliases.
%
% q: {A: L..U} makes L <: U true, and so does each pair of a lower and an upper bound from
% different declarations. Such a pair may sit behind fields and behind other assumptions.
% An inert context has none.
%
% Example: x: {a: {A: Top..Bot}} gives the assumption Top <: Bot, though no goal names x.a.

:- module(survey, [
    assumption/4, assumed/4, surveyed/3, assumes_bound_or_alias/1, may_bound_or_alias/1,
    bound_pair/5, informative/3, holds_plainly/3, linked/5, alias_in/6, explored/3,
    singletons_matter/1, needs_singleton/2, mere_alias/2
]).
:- memo(all, assumed(+, -, -, proof)).
:- memo(all, linked(+, index, -, -, proof)).
:- memo(all, explored(+, +, -)).
:- memo(all, bound_pair(+, +, -, -, proof)).
:- memo(first, holds_plainly(+, +, +)).
:- memo(first, assumes_bound_or_alias(+)).
:- memo(function, may_bound_or_alias(+)).
:- hook(inverted/4, link/5).

%! inverted(+W, -Lower, -Upper, -Proof) is nondet.
%  A further assumption, which inversion or an extension derives from the others.

%! assumption(+W, -Lower, -Upper, -Proof) is nondet.
%  The bounds of some member imply Lower <: Upper. Only the full world has assumptions.
assumption(full(Known, _), Lower, Upper, Proof) :- assumed(Known, Lower, Upper, Proof).

%! assumed(+Known, -Lower, -Upper, -Proof) is nondet.
%  The assumptions of the context Known. What plain declarations give comes first, so that the fixed
%  point needs fewer rounds.
assumed(Known, Lower, Upper, Proof) :-
    ( W = plain(Known) ; W = full(Known, Known) ),
    surveyed(W, Known, X), explored(W, X, P), bound_pair(W, P, Lower, Upper, Proof).
assumed(Known, Lower, Upper, Proof) :- inverted(full(Known, Known), Lower, Upper, Proof).

%! surveyed(+W, +Known, -Variable) is nondet.
%  A variable of Known that may bring an assumption or an alias. Most variables can be passed over
%  at sight, unless an assumption adds to what they declare.
surveyed(W, Known, X) :-
    (   assumes_bound_or_alias(W)
    ->  variable(Known, X)
    ;   variable(Known, X), X = var(bind(_, _, T)), may_bound_or_alias(T)
    ).

%! assumes_bound_or_alias(+W) is semidet.
%  Some assumption may give a path a lower bound or an alias.
assumes_bound_or_alias(W) :- assumption(W, _, Upper, _), may_bound_or_alias(Upper).

%! may_bound_or_alias(+Type) is semidet.
%  A path of this type, or one below it, may have a lower bound or an alias.
may_bound_or_alias(bot).
may_bound_or_alias(single(_)).
may_bound_or_alias(sel(_, _)).
may_bound_or_alias(typ(_, Lower, _)) :- Lower \== bot.
may_bound_or_alias(fld(_, T)) :- may_bound_or_alias(T).
may_bound_or_alias(mu(T)) :- may_bound_or_alias(T).
may_bound_or_alias(and(S, T)) :- ( may_bound_or_alias(T) ; may_bound_or_alias(S) ).

%! bound_pair(+W, +Path, -Lower, -Upper, -Proof) is nondet.
%  A member of Path lies between Lower and Upper, and that is informative.
bound_pair(W, P, Lower, Upper, Proof) :-
    (   once(shared(W, P, bottom, _, _))
    ->  A = 'A'
    ;   shared(W, P, _, typ(A, Declared, _), _), Declared \== bot
    ),
    lower_bound(W, P, A, Lower, First),
    upper_bound(W, P, A, Upper, Second),
    informative(W, Lower, Upper),
    trans(First, Second, Proof).

%! informative(+W, +Lower, +Upper) is semidet.
%  Lower <: Upper does not hold in the plain world. A pair that holds without any assumption adds
%  nothing, since Trans is admissible there.
informative(W, Lower, Upper) :-
    Lower \== Upper, Lower \== bot, Upper \== top,
    world_known(W, Known), \+ quietly(holds_plainly(Known, Lower, Upper)).

%! holds_plainly(+Known, +Lower, +Upper) is semidet.
%  Lower <: Upper holds in Known without any assumption.
holds_plainly(Known, Lower, Upper) :- sub(plain(Known), Lower, Upper, _).

%! link(+W, +Name, -End, -Far, -Route) is nondet.
%  Each alias of the context, seen from both of its ends, by the last name of End.
link(full(Known, _), Name, End, Far, Route) :- linked(Known, Name, End, Far, Route).

%! linked(+Known, -Name, -End, -Far, -Route) is nondet.
%  As link/5, for the context Known, in its plain and its full world.
linked(Known, Name, End, Far, Route) :-
    ( W = plain(Known) ; W = full(Known, Known) ), alias_in(W, Known, Name, End, Far, Route).

%! alias_in(+W, +Known, -Name, -End, -Far, -Route) is nondet.
%  End and Far are a path of Known and its target, in either order. Name is the last name of End.
alias_in(W, Known, Name, End, Far, Route) :-
    surveyed(W, Known, X), explored(W, X, P), target(W, P, Q, Hop), P \== Q,
    ( End = P, Far = Q, Route = Hop ; End = Q, Far = P, Route = back(Hop) ),
    last_name(End, Name).

%! explored(+W, +Variable, -Path) is multi.
%  The paths from Variable that may hold an assumption or an alias.
explored(W, X, P) :- explore(W, X, [], P).

explore(_, P, _, P).
explore(W, P, Ancestors, Path) :-
    has_rule('Fld-I'),
    \+ declared_fact(W, P, bottom, _, _),
    findall(A, explorable_field(W, P, A), Labels),
    distinct(Labels, Unique),
    member(A, Unique),
    findall(T, source(W, get(P, A), T, _), Types),
    Types \== [],
    (   member(Earlier-EarlierTypes, Ancestors), repeats(get(P, A), Types, Earlier, EarlierTypes)
    ->  W = full(_, _),
        position_matters(W, Earlier),
        findall(Other, member(Other-_, Ancestors), Trail),
        length(Trail, Depth),
        within(unfoldings, Depth)
    ;   true
    ),
    explore(W, get(P, A), [get(P, A)-Types|Ancestors], Path).

% An alias's fields repeat those of its target, but they have singleton types that the
% target's lack, and an assumption may tell the two apart.
explorable_field(W, P, A) :- declared_fact(W, P, _, fld(A, _), _).
explorable_field(W, P, A) :-
    \+ has_rule('Sngl-Self'), singletons_matter(W), fact(W, P, _, fld(A, _), _).

:- memo(first, singletons_matter(+)).

%! singletons_matter(+W) is semidet.
%  Some assumption applies only to what has a singleton type.
singletons_matter(W) :- assumption(W, Lower, _, _), needs_singleton(W, Lower).

:- memo(first, needs_singleton(+, +)).

%! needs_singleton(+W, +Type) is semidet.
%  A path may need a singleton type in order to have Type.
needs_singleton(_, single(_)).
needs_singleton(W, and(S, T)) :- ( needs_singleton(W, S) ; needs_singleton(W, T) ).
needs_singleton(W, fld(_, T)) :- needs_singleton(W, T).
needs_singleton(W, mu(T)) :- needs_singleton(W, T).
needs_singleton(W, sel(P, A)) :-
    (   dangling(P, 0)
    ->  lower_bound(W, P, A, Lower, _), needs_singleton(W, Lower)
    ;   true
    ).

% Below a path that is declared as an ancestor was, everything repeats.
repeats(get(Parent, _), Types, get(EarlierParent, _), EarlierTypes) :-
    (   Types == EarlierTypes
    ->  true
    ;   findall(Moved,
                ( member(T, Types), rewritten(T, [Parent-EarlierParent], Moved) ),
                EarlierTypes)
    ).

% The repeats say nothing new unless what was found speaks of the place where it was found.
position_matters(W, Earlier) :-
    assumption(W, Lower, Upper, _), ( mentions(Lower, Earlier) ; mentions(Upper, Earlier) ).
position_matters(W, Earlier) :-
    link(W, _, P, _, hop(_, _)), mentions(P, Earlier), \+ mere_alias(W, P).

%! mere_alias(+W, +Path) is semidet.
%  Path brings nothing to the class that it joins.
mere_alias(W, P) :- findall(Atom, ( declared_fact(W, P, _, Atom, _), Atom \== top ), [single(_)]).
