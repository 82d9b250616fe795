% Where the compiler looks for a given: around the place, and then in the implicit scope of a type.
%
% A candidate is candidate(Path, Level, Owner, Flags, Takes, Yields). A higher level is nested more
% deeply. A conversion Takes a class, or `any`, and another `none`. Yields is a class, or `any`.
%
% Example: The scope of Show[List[Cat]] has the companions of Show, List, Cat and their parents.

:- interned(candidate/6, option/5).
:- memo(function, declared_around(+, +, -)).
:- memo(function, anchors(+, +, -)).
:- memo(function, class_anchors(+, -)).
:- memo(function, offered_by(+, +, -)).
:- memo(all, candidate_option(+, +, -)).

%! nearby(+Env, +Which, -Candidates) is det.
%  Which is `all`, or `values`: most of those around a place are conversions.
nearby(env(_, Site, _, Givens), Which, Candidates) :-
    declared_around(Site, Which, Declared),
    findall(candidate(witness(1, given, T), Level, none, [given], none, any),
            unnamed_given(Givens, Level-T), Own),
    append(Own, Declared, Candidates).

%! unnamed_given(+Givens, -Given) is nondet.
%  Level-Type for a parameter of a context function. `outer` stands for those of the functions
%  around the whole expression, which the bridge works out only when they are needed.
unnamed_given(Givens, Given) :-
    member(One, Givens),
    (   One == outer
    ->  fact(outer_givens(all), Outer), member(Given, Outer)
    ;   Given = One
    ).

%! next_nesting(+Env, -Level) is det.
%  The levels of scopes are far apart, which leaves room for the functions between two of them.
next_nesting(Env, Level) :-
    nearby(Env, values, Candidates),
    findall(Own, member(candidate(_, Own, _, _, _, _), Candidates), Levels),
    once(( member(Top, [0|Levels]), \+ ( member(Other, Levels), Other > Top ) )),
    Level is Top + 1.

declared_around(Site, Which, Candidates) :-
    fact(givens(Site), All),
    findall(One, ( member(One, All), once(( Which == all ; One = candidate(_, _, _, _, none, _) )) ),
            Candidates).

%! in_scope_of(+Env, +Types, +Store, -Paths) is det.
in_scope_of(env(G, _, _, _), Types, Store, Paths) :-
    findall(P,
            (   member(Open, Types), so_far(Store, Open, T),
                (   U = T
                ;   unknown_in(T, X), proper_bounds(Store, X, Lowers, Uppers),
                    ( member(U, Lowers) ; member(U, Uppers) )
                ),
                anchors(G, U, Own), member(P, Own)
            ),
            All),
    distinct(All, Paths).

%! afar(+Env, +Types, +Store, -Candidates) is det.
afar(Env, Types, Store, Candidates) :-
    in_scope_of(Env, Types, Store, Paths),
    Env = env(G, Site, _, _),
    fact(inside(Site), Inside),
    findall(Candidate,
            (   member(P, Paths), offered_by(G, P, Own), member(Candidate, Own),
                Candidate = candidate(_, _, Owner, Flags, _, _),
                \+ ( member(private, Flags), \+ member(class(Owner), Inside) ),
                \+ ( member(guarded, Flags), \+ may_see(Inside, Owner) )
            ),
            Candidates).

offered_by(G, P, Candidates) :-
    classes_of(G, P, Classes),
    findall(candidate(dot(P, Name), 0, Owner, Flags, Takes, Yields),
            (   member(C, Classes), \+ touches(C), fact(implicits(C), Rows), member(Row, Rows),
                \+ touches(Row), Row = offer(Name, Owner, Flags, Takes, Yields)
            ),
            Candidates).

anchors(G, T, Paths) :- findall(P, anchor(G, T, 12, P), All), distinct(All, Paths).

anchor(G, T, Count, P) :-
    Count > 0,
    Fewer is Count - 1,
    (   T = cls(Prefix, C)
    ->  ( class_anchors(C, Own), member(Static, Own), seen_anchor(G, Prefix, C, Static, P)
        ; prefix_anchor(Prefix, P) )
    ;   T = gap(_)
    ->  touches(T), fail
    ;   wildcard(T, L, H)
    ->  member(Bound, [L, H]), anchor(G, Bound, Fewer, P)
    ;   alias(G, T, U)
    ->  anchor(G, U, Fewer, P)
    ;   T = sel(Prefix, Name)
    ->  (   prefix_anchor(Prefix, P)
        ;   is_path(Prefix), members(G, Prefix, term(Name), [entry(_, stable(_))|_]),
            P = dot(Prefix, Name)
        ;   bounded(G, T, _, U), anchor(G, U, Fewer, P)
        )
    ;   ( T = ref(_) ; T = fresh(_, _, _) ; T = captured(_, _, _) ; is_path(T) )
    ->  (   T = ref(_), fact(homes(T), Own), member(P, Own)
        ;   T = dot(Prefix, _), prefix_anchor(Prefix, P)
        ;   bounded(G, T, _, U), Half is Count // 3, anchor(G, U, Half, P)
        )
    ;   node(T, _, Parts), member(Part, Parts), anchor(G, Part, Count, P)
    ).

prefix_anchor(Prefix, P) :-
    is_path(Prefix), Prefix \= witness(_, _, _), Prefix \= bp(_), Prefix \= this(_),
    (   P = Prefix
    ;   Prefix = dot(Outer, _), prefix_anchor(Outer, P)
    ;   Prefix = val(_), fact(homes(Prefix), Around), member(P, Around)
    ).

seen_anchor(G, Prefix, C, Declared, P) :-
    outer_pairs(G, Prefix, C, Pairs), substituted(Pairs, Declared, P),
    \+ ( P = dot(Q, _), \+ is_path(Q) ).

% Its companion and the objects around it, and those of the classes that its parents name.
class_anchors(C, Paths) :-
    named_classes([C], [], Classes),
    findall(P, ( member(D, Classes), fact(homes(D), Own), member(P, Own) ), All),
    distinct(All, Paths).

named_classes([], Seen, Classes) :- reverse(Seen, Classes).
named_classes([C|Waiting], Seen, Classes) :-
    (   member(C, Seen)
    ->  named_classes(Waiting, Seen, Classes)
    ;   parents(C, Parents), findall(D, class_in(Parents, D), New), append(Waiting, New, Next),
        named_classes(Next, [C|Seen], Classes)
    ).

%! class_in(+Type, -Class) is nondet.
class_in(T, C) :-
    (   T = cls(_, Own)
    ->  C = Own
    ;   ( T = sel(_, _) ; T = app(sel(_, _), _) ), alias(at([], []), T, U)
    ->  class_in(U, C)
    ;   \+ touches(T), node(T, _, Parts), member(Part, Parts), class_in(Part, C)
    ).

%! candidate_option(+Env, +Candidate, -Option) is nondet.
candidate_option(Env, Candidate, option(Callee, Shape, Owner, Flags, Defaults)) :-
    Candidate = candidate(_, _, Owner, Marks, _, _),
    declared_option(Env, Candidate, option(Callee, Shape, _, Own, Defaults)),
    append(Marks, Own, Flags).

declared_option(Env, candidate(P, _, Owner, Flags, Takes, _), Option) :-
    Env = env(G, _, _, _),
    (   P = witness(_, _, T)
    ->  Option = option(named(P), shape([], [], T), Owner, [stable|Flags], [])
    ;   member(class, Flags)
    ->  (   P = dot(Q, Name)
        ->  type_member(G, Q, Name, _, Class)
        ;   Class = P
        ),
        once(constructor_option(G, Class, Option))
    ;   Env = env(_, Site, _, _),
        (   owned_options(G, P, Owner, Found)
        ->  Options = Found
        ;   named_options(env(G, Site, trusting, []), P, Options)
        ),
        member(Option, Options),
        Option = option(_, shape(_, Lists, _), _, Own, _),
        once(( member(implicit, Own) ; Options = [_] )),
        ( first_list(Lists, _), Takes \== none ; \+ first_list(Lists, _), Takes == none )
    ).

% Its owner is known, which spares a walk through the hundred traits that a library's syntax has.
owned_options(G, dot(Q, Name), Owner, [Option]) :-
    Owner \== none, is_path(Q),
    declared_in([Owner], G, Owner, Q, term(Name), [entry(_, Info)]), Info \= gap(_),
    fact(about(Owner, Name), Notes),
    entry_option(G, Q, Name, Info, Notes, Option).
