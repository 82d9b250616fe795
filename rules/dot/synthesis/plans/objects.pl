% New objects. The type members are chosen first, and then each field is a subgoal.
%
% The self variable has only what was chosen, and is no head, so no field can lean on itself.
% Draft stands for it until its type is known.
%
% Example: The goal {A >: S; a: T} has the plan `new {A = S; a = ?}`.

:- module(objects, [object/5]).

%! object(+Place, +Type, +Draft, +Declarations, -Plan) is nondet.
%  Plan builds an object with Declarations, which mention it as Draft.
object(Place, T, Draft, Declarations, Plan) :-
    chosen(Declarations, Draft, Place, Declarations, Choices),
    Place = place{setting: Setting, world: W, context: G, heads: Heads},
    meet_all(Declarations, Whole),
    findall(Choice, self_declaration(Choices, Choice), Known),
    (   \+ may_mention(Whole, Draft), Setting = setting{loops: no_loops}
    ->  Self = none, Inner = Place, Settled = Choices,
        \+ (   member(Member, Declarations),
               Member = typ(A, _, _),
               member(typ(A, L, U), Choices),
               \+ sub(W, typ(A, L, U), Member, _)
           )
    ;   meet_all(Known, Declared),
        self_variable(Place, Draft, Declared, Self, Bare),
        Bare = place{world: Within},
        \+ (   member(Member, Declarations),
               Member = typ(_, _, _),
               moved_to(Member, Draft, Self, Wanted),
               \+ has(Within, Self, Wanted, _)
           ),
        findall(Moved,
                ( member(Choice, Choices), choice_moved(Choice, Draft, Self, Moved) ),
                Settled),
        Bare = place{context: Extended},
        with_loops(Setting, Settled, Heads, More),
        Inner = place{world: Within, context: Extended, heads: More | Place},
        G \== Extended
    ),
    entries(Settled, Inner, Entries, Subgoals, OfEntries), Cost is OfEntries + 1,
    Plan = plan{cost: Cost, shape: object(Self, T, Entries), subgoals: Subgoals}.

self_variable(Place, Draft, Declared, Self, Inner) :-
    close(Declared, Draft, Body), with_variable(Place, Body, Self, Inner).

moved_to(Node, Draft, Self, Moved) :- close(Node, Draft, Body), open(Body, Self, Moved).

choice_moved(typ(A, T, _), Draft, Self, typ(A, U, U)) :- moved_to(T, Draft, Self, U).
choice_moved(held(A, P), Draft, Self, held(A, Q)) :- moved_to(P, Draft, Self, Q).
choice_moved(filled(A, T, Shown), Draft, Self, filled(A, U, Shown)) :- moved_to(T, Draft, Self, U).

self_declaration(Choices, typ(A, T, T)) :- member(typ(A, T, _), Choices).
self_declaration(Choices, fld(A, single(P))) :- member(held(A, P), Choices).
self_declaration(Choices, fld(A, Shown)) :- member(filled(A, _, Shown), Choices), Shown \== top.

% With loops allowed, a field may use the object's fields, itself among them.
with_loops(setting{loops: no_loops}, _, Heads, Heads).
with_loops(setting{loops: loops}, Choices, Heads, More) :-
    findall(fld(A, T), member(filled(A, T, _), Choices), Fields), meet_all(Fields, Record),
    with_head(Heads, own(Record), More).

entries([], _, [], [], 0).
entries([Choice|Choices], Place, [Entry|Entries], Subgoals, Cost) :-
    entries(Choices, Place, Entries, Later, Rest),
    (   Choice = typ(A, T, _)
    ->  Entry = type(A, T), Subgoals = Later, Cost is Rest + 1
    ;   Choice = held(A, P)
    ->  Entry = field(A, single(P), path(P)), Subgoals = Later, Cost is Rest + 1
    ;   Choice = filled(A, T, _),
        Entry = field(A, T, slot),
        Subgoals = [term(Place, T)|Later],
        Cost = Rest
    ).

%! chosen(+Declarations, +Owner, +Place, +All, -Choices) is nondet.
%  A choice is typ(A, T, T), held(A, Path), or filled(A, Goal, what the self variable shows of it).
chosen([], _, _, _, []).
chosen([Declaration|Declarations], Owner, Place, All, [Choice|Choices]) :-
    key(Declaration, Key),
    findall(Same, ( member(Same, [Declaration|Declarations]), key(Same, Key) ), Group),
    findall(Other, ( member(Other, Declarations), \+ key(Other, Key) ), Others),
    choice(Key, Group, Owner, Place, All, Choice), chosen(Others, Owner, Place, All, Choices).

choice(member(A), Group, Owner, Place, All, typ(A, T, T)) :-
    findall(Found, member_candidate(sel(Owner, A), Group, Place, All, Found), Types),
    distinct(Types, Candidates), member(T, Candidates).
choice(field(A), Group, Owner, Place, All, Choice) :-
    findall(S, member(fld(_, S), Group), Types), meet_all(Types, T),
    (   has_rule('Def-Path'),
        conjunct(T, single(P)),
        P \== get(Owner, A),
        Choice = held(A, P)
    ;   member(Declaration, All), mentions(Declaration, get(Owner, A))
    ->  doubt(members), named_field(A, T, Owner, Place, All, Choice)
    ;   Choice = filled(A, T, top)
    ).

% Other declarations speak of this field, so its own type members are fixed here.
named_field(A, T, _, place{world: W, context: G}, _, held(A, P)) :-
    named_path(W, G, P), has(W, P, T, _).
named_field(A, T, Owner, Place, All, filled(A, Goal, Shown)) :-
    Place = place{world: W},
    demands(W, T, Atoms),
    unfolded(Atoms, W, get(Owner, A), Inside),
    findall(Member, ( member(Member, Inside), Member = typ(_, _, _) ), Members),
    append(Inside, All, Around),
    chosen(Members, get(Owner, A), Place, Around, Exact),
    meet_all(Exact, Some),
    meet_all([T|Exact], Goal),
    (   Some == top
    ->  Shown = mu(top)
    ;   Shown = Some
    ).

% A member that the fields only produce is best at its upper bound, and one that they only
% consume at its lower. Otherwise any type of the goal may be the one.
member_candidate(Member, Group, place{setting: setting{loops: Loops}}, All, T) :-
    findall(U, member(typ(_, _, U), Group), Uppers), meet_all(Uppers, Upper),
    (   member(typ(_, Exact, Exact), Group)
    ->  T = Exact
    ;   doubt(answers_differ_in_annotations),
        (   (   Loops == no_loops, subterm(Upper, Member)
            ->  doubt(members), fail
            ;   T = Upper
            )
        ;   member(typ(_, T, _), Group)
        ;   occurs(All, Member, down),
            ( occurs(All, Member, up) ; Group = [_, _|_] ),
            doubt(members),
            member(Declaration, All),
            subterm(Declaration, T),
            T = sel(_, _),
            dangling(T, 0),
            Member = sel(Owner, _),
            path_root(Owner, Root),
            \+ may_mention(T, Root)
        ;   occurs(All, Member, down),
            occurs(All, Member, up),
            member(fld(_, Field), All),
            subterm(Field, T),
            ( T = all(_, _) ; T = fld(_, _) ; T = and(_, _) ),
            dangling(T, 0),
            Member = sel(Owner, _),
            path_root(Owner, Root),
            \+ may_mention(T, Root)
        )
    ).

occurs(Declarations, Part, Direction) :-
    member(Declaration, Declarations), position(Declaration, up, Part, Direction).
