% Which givens a place can name without a prefix, and how deeply each is nested (section 7.2 of the
% specification; Reference, "Importing Givens", and point 2 of "Changes in Implicit Resolution").
%
% The bridge lists the origins of givens around a place, the outermost first. Each has the depth of
% its scope, the definition that owns its code, a key for the implicit members that it offers, and a
% gap for what it may have besides. Its kind is `definitions`, or import(Order, Selectors, Bound),
% where a selector is Name-Alias, `all_names` or `all_givens`, and Bound is a type or `none`.
%
% Example: After `import Kit.*`, Kit's `implicit val` is visible, and its `given` is not.

:- module(nesting, [nested_givens/3]).
:- record(origin(kind, depth, owner, offers, gaps)).
:- record(enclosing(level, owner)).
:- judgement(brings_in(+, +, -)).
:- judgement(nesting_of(+, +, +, -, -)).
:- memo(function, nested_givens(+, -, -)).
:- memo(function, brought_in(+, +, -)).
:- memo(function, placed(+, +, +, +, -)).

%! nested_givens(+Site, -Candidates, -Unread) is det.
%  The candidates at the place, the innermost first. Unread has Level-Gap for each import or parent
%  that may bring in more.
nested_givens(Site, Candidates, Unread) :-
    fact(givens(Site), Origins),
    with_levels(Origins, enclosing(0, none), Groups),
    findall(Level, member(group(Level, _, _), Groups), Outward),
    distinct(Outward, Levels), reverse(Levels, Inward),
    findall(Candidate,
            ( member(Level, Inward), member(group(Level, Group, _), Groups),
              member(Candidate, Group) ),
            Candidates),
    findall(Level-Gap, ( member(group(Level, _, Gaps), Groups), member(Gap, Gaps) ), Unread).

with_levels([], _, []).
with_levels([Origin|Origins], Enclosing, [group(Level, Candidates, Gaps)|Groups]) :-
    Origin = origin{kind: Kind, offers: Key, gaps: Gaps},
    brought_in(Kind, Key, Visible),
    nesting_of(Origin, Visible, Enclosing, Level, Inner),
    level_of_scope(Origin, OfScope),
    placed(Kind, Key, Level, OfScope, Candidates),
    with_levels(Origins, Inner, Groups).

% Most places of a file have the same imports, so these two are worked out once for all of them.
brought_in(Kind, Key, Visible) :-
    fact(offers_named(Key), Offers),
    findall(Offer-Marks, ( member(Offer, Offers), brings_in(Kind, Offer, Marks) ), Visible).

placed(Kind, Key, Level, OfScope, Candidates) :-
    brought_in(Kind, Key, Visible),
    (   Kind == definitions
    ->  Placement = []
    ;   Placement = [imported_at(OfScope)]
    ),
    findall(candidate(Path, Level, Owner, Flags, Takes, Yields),
            (   member(offer(Path, Owner, Declared, Takes, Yields)-Marks, Visible),
                append(Placement, Marks, Added), append(Added, Declared, Flags)
            ),
            Candidates).

% Two scopes leave room between their levels for those of context functions.
level_of_scope(origin{depth: Depth}, Level) :-
    limit(nested_context_functions, Room), Level is 1 + Depth * Room.

'Without-Givens' @ nesting_of(Origin, [], Enclosing, Level, Enclosing) :- !,
    level_of_scope(Origin, Level).

% The compiler nests an import no more deeply than the last givens, if it has the same owner.
'Import-Beside' @ nesting_of(origin{kind: import(_, _, _), owner: Owner}, _, Enclosing, Level,
                             Enclosing) :-
    Enclosing = enclosing{level: Level, owner: Owner}, !.

'Nested' @ nesting_of(Origin, _, _, Level, enclosing(Level, Owner)) :-
    Origin = origin{owner: Owner}, level_of_scope(Origin, Level).

'Defined' @ brings_in(definitions, _, [bound_by(definition, 0)]).

% 4.7, Import Clauses. Beside a wildcard, the compiler takes a member that is renamed for hidden.
% Under two names it is two candidates.
'By-Name' @ brings_in(import(Order, Selectors, _), offer(_, _, Flags, _, _), Marks) :-
    member(Name-_, Selectors), member(name(Name), Flags), !,
    member(Name-Alias, Selectors),
    (   has_wildcard(Selectors)
    ->  Alias == Name, Marks = [bound_by(wildcard_import, Order)]
    ;   Alias \== '_', Marks = [bound_by(named_import, Order), renamed(Alias)]
    ).

% A `given` selector takes Scala 2's implicits too, and `*` takes only those. The types of `given`
% selectors also limit what a `*` beside them brings in.
'By-Wildcard' @ brings_in(import(Order, Selectors, Bound), offer(_, _, Flags, _, _), Marks) :-
    once(( member(all_givens, Selectors) ; member(all_names, Selectors), \+ member(given, Flags) )),
    (   Bound == none
    ->  Marks = [bound_by(wildcard_import, Order)]
    ;   Marks = [bound_by(wildcard_import, Order), only(Bound)]
    ).

has_wildcard(Selectors) :- once(( member(all_names, Selectors) ; member(all_givens, Selectors) )).
