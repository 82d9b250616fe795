% The givens that a search looks at: those that are visible at the place, or else those in the
% implicit scope of a type (section 7.2 of the specification).
%
% A candidate of a higher level is nested more deeply. It `takes` a class or `any` if it is a
% conversion, and else `none`; it `yields` a class or `any`. Those two spare reading its signature.
%
% Example: In `def f(using a: T) = { given b: T = ...; summon[T] }`, b has the higher level.

:- module(candidates, [
    visible_candidates/3, doubt_unread_givens/2, unnamed_given/2, next_nesting/2,
    scope_candidates/5, candidate_alternative/3
]).
:- record(candidate(path, level, owner, flags, takes, yields)).
:- interned(candidate/6, alternative/5).
:- memo(function, declared_around(+, +, -)).
:- memo(function, offered_by(+, +, +, -)).
:- memo(all, candidate_alternative(+, +, -)).

%! visible_candidates(+Env, +Which, -Candidates) is det.
%  Those that need no prefix at the place. Which is `all`, `values` to leave out conversions, or
%  `views` to leave out the values that are no functions.
visible_candidates(env{site: Site, givens: Givens}, Which, Candidates) :-
    declared_around(Site, Which, Declared),
    findall(candidate{path: witness(1, given, T), level: Level, owner: none, flags: [given],
                      takes: none, yields: any},
            unnamed_given(Givens, Level-T),
            Unnamed),
    (   Unnamed == []
    ->  Candidates = Declared
    ;   findall(Moved, ( member(Candidate, Declared), beside(Unnamed, Candidate, Moved) ), All),
        append(Unnamed, All, Candidates)
    ).

% An import is nested no more deeply than the parameters of the function that it is in.
beside(Unnamed, Candidate, Moved) :-
    Candidate = candidate{level: Level, flags: Flags},
    (   member(imported_at(Depth), Flags), member(candidate{level: Function}, Unnamed),
        Level < Function, Function < Depth
    ->  Moved = candidate{level: Function | Candidate}
    ;   Moved = Candidate
    ).

declared_around(Site, Which, Candidates) :-
    nested_givens(Site, All, _),
    findall(Candidate,
            (   member(Candidate, All),
                is_among(Which, Candidate),
                is_accessible_at(Site, Candidate)
            ),
            Candidates).

is_among(Which, candidate{takes: Takes, yields: Yields}) :-
    (   Which == values
    ->  Takes == none
    ;   Which == views, Takes == none
    ->  Yields \== any, subclass(Yields, 'scala.Function1')
    ;   true
    ).

is_accessible_at(Site, candidate{owner: Owner, flags: Flags}) :-
    (   ( member(private, Flags) ; member(qualified_or_protected, Flags) )
    ->  fact(inside(Site), Inside),
        is_accessible(at([], []), Inside, none, alternative(none, none, Owner, Flags, []))
    ;   true
    ).

%! doubt_unread_givens(+Env, +Level) is det.
%  Records a gap for whatever was not read and may bring in a given of this level or a higher one.
doubt_unread_givens(env{site: Site, givens: Givens}, Level) :-
    nested_givens(Site, _, Unread),
    findall(Gap,
            (   ( member(Other-Gap, Unread), Other >= Level ; unnamed_given(Givens, Gap) ),
                depends_on_unread(Gap)
            ),
            _).

%! unnamed_given(+Givens, -Given) is nondet.
%  Level-Type for a parameter of a context function, or a gap if those are not known. `outer` stands
%  for the functions around the whole expression, which the bridge works out only on demand.
unnamed_given(Givens, Given) :-
    member(Entry, Givens),
    (   Entry == outer
    ->  fact(outer_givens(all), Outer), member(Given, Outer)
    ;   Given = Entry
    ).

%! next_nesting(+Env, -Level) is det.
%  The level of a context function at the place. Those of two scopes leave room for it between them.
next_nesting(Env, Level) :-
    visible_candidates(Env, values, Candidates),
    highest(Candidates, 0, Top),
    Level is Top + 1.

highest([], Top, Top).
highest([candidate{level: Level, flags: Flags}|Candidates], Earlier, Top) :-
    (   member(imported_at(Depth), Flags)
    ->  Higher is max(Earlier, Depth)
    ;   Higher is max(Earlier, Level)
    ),
    highest(Candidates, Higher, Top).

%! scope_candidates(+Env, +Which, +Types, +Constraints, -Candidates) is det.
%  The accessible implicit members of the implicit scope of these types.
scope_candidates(env{context: G, site: Site}, Which, Types, Constraints, Candidates) :-
    implicit_scope(G, Types, Constraints, Paths),
    findall(Candidate,
            (   member(P, Paths), offered_by(G, Which, P, Offers), member(Candidate, Offers),
                is_accessible_at(Site, Candidate)
            ),
            Candidates).

offered_by(G, Which, P, Candidates) :-
    classes_of(G, P, Classes),
    findall(Candidate,
            (   member(C, Classes), \+ depends_on_unread(C), fact(implicits(C), Rows),
                member(Row, Rows),
                \+ depends_on_unread(Row), Row = offer(Name, Owner, Flags, Takes, Yields),
                Candidate = candidate{path: dot(P, Name), level: 0, owner: Owner, flags: Flags,
                                      takes: Takes, yields: Yields},
                is_among(Which, Candidate)
            ),
            Candidates).

%! candidate_alternative(+Env, +Candidate, -Alternative) is nondet.
%  Its signature, as an alternative of a call. There are several if its name is overloaded.
candidate_alternative(Env, Candidate, alternative(Callee, Shape, Owner, Flags, Defaults)) :-
    Candidate = candidate{owner: Owner, flags: Marks},
    declared_alternative(Env, Candidate, alternative(Callee, Shape, _, Declared, Defaults)),
    append(Marks, Declared, Flags).

declared_alternative(env{context: G, site: Site}, Candidate, Alternative) :-
    Candidate = candidate{path: P, owner: Owner, flags: Flags, takes: Takes},
    (   P = witness(_, _, T)
    ->  Alternative = alternative(named(P), shape([], [], T), Owner, [stable|Flags], [])
    ;   member(class, Flags)
    ->  (   P = dot(Q, Name)
        ->  type_member(G, Q, Name, _, Class)
        ;   Class = P
        ),
        once(constructor_alternative(G, Class, Alternative))
    ;   (   owned_alternatives(G, P, Owner, Found)
        ->  Alternatives = Found
        ;   named_alternatives(env(G, Site, assume_well_typed, []), P, Alternatives)
        ),
        member(Alternative, Alternatives),
        Alternative = alternative(_, shape(_, Lists, _), _, Declared, _),
        once(( member(implicit, Declared) ; Alternatives = [_] )),
        ( first_list(Lists, _), Takes \== none ; \+ first_list(Lists, _), Takes == none )
    ).

% Its owner is known, which spares a walk through the hundred traits that a library's syntax has.
owned_alternatives(G, dot(Q, Name), Owner, [Alternative]) :-
    Owner \== none, is_path(Q),
    declared_in([Owner], G, Owner, Q, term(Name), [entry(_, Info)]), Info \= gap(_),
    fact(about(Owner, Name), Notes),
    entry_alternative(G, Q, Name, Info, Notes, Alternative).
