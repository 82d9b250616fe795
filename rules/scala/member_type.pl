% Member type: the declarations that a type has under a name, as seen from a prefix.
% Each is entry(Access, Info), and a key is type(Name) or term(Name).
%
% Example: From s: Shelf, `val top: Item` is stable(s.Item).

:- module(member_type, [
    members/4, members_of/5, declared_in/6, owners/3, subclass/2, classes_of/3, shared_class/4,
    joined_class/3, alternative/2, type_member/5
]).
:- memo(first, members_found(+, +, +, +, -)).
:- memo(first, owners(+, +, -)).
:- memo(first, classes_of(+, +, -)).
:- memo(first, subclass(+, +)).
:- public(members/4).

'Member-Class' @ G |- has(T, Prefix, Key, Entries) :-
    class_type(T, C, _), owners(C, Key, Owners), declared_in(Owners, G, C, Prefix, Key, Entries).

'Member-Refined' @ G |- has(refined(Parent, Refined, Info), Prefix, Key, Entries) :-
    G |- has(Parent, Prefix, Key, Inherited),
    refines(Refined, Info, Key, Inherited, Entries).

'Member-Self' @ G |- has(rec(Self, Body), Prefix, Key, Entries) :-
    substituted([Self-Prefix], Body, T),
    G |- has(T, Prefix, Key, Entries).

'Member-And' @ G |- has(and(S, T), Prefix, Key, Entries) :-
    G |- has(S, Prefix, Key, Left),
    G |- has(T, Prefix, Key, Right),
    members_of_both(G, Key, S-Left, T-Right, Entries).

'Member-Or' @ G |- has(or(S, T), Prefix, Key, Entries) :-
    common_owners(G, S, T, Key, Owners, Class), declared_in(Owners, G, Class, Prefix, Key, Entries).

'Member-Any' @ G |- has(any, Prefix, Key, Entries) :-
    declared_in(['scala.Any'], G, none, Prefix, Key, Entries).

'Member-Named' @ G |- has(app(F, Parts), Prefix, term(Name), [entry(public, Gap)]) :-
    F = sel(val('scala.NamedTuple'), 'NamedTuple'), Gap = gap('a field of a named tuple').

'Member-Upper' @ G |- has(T, Prefix, Key, Entries) :-
    bounded(G, T, _, H),
    G |- has(H, Prefix, Key, Entries).

'Member-Gap' @ G |- has(gap(Why), Prefix, Key, [entry(public, gap(Why))]).

%! members(+G, +Prefix, +Key, -Entries) is det.
%  Entries are the members that the type Prefix has under Key, as seen from itself.
members(G, Prefix, Key, Entries) :- members_of(G, Prefix, Prefix, Key, Entries).

%! members_of(+G, +Type, +Prefix, +Key, -Entries) is det.
%  Entries are the members of Type under Key, as seen from Prefix.
members_of(G, T, Prefix, Key, Entries) :-
    (   members_found(G, T, Prefix, Key, Found)
    ->  Entries = Found
    ;   Entries = []
    ).

members_found(G, T, Prefix, Key, Entries) :-
    measure(T, Depth, _),
    (   \+ within(depth, Depth)
    ->  Entries = [entry(public, gap('a type that keeps growing'))]
    ;   rule(direct, _, G |- has(T, Prefix, Key, Found), _),
        Entries = Found
    ).

premise(direct, G |- has(T, Prefix, Key, Entries), computed) :-
    members_of(G, T, Prefix, Key, Entries).

% The alias of a class overrides what its ancestor declares, as in a self type `Impl & Api`.
members_of_both(G, Key, S-Left, T-Right, Entries) :-
    (   Key = type(_), member(Sub-Aliased-Super, [S-Left-T, T-Right-S]),
        Aliased = [entry(public, bounds(Same, Same))],
        class_type(Sub, _, _), class_type(Super, C, _), base_type(G, Sub, C, Super)
    ->  Entries = Aliased
    ;   append(Left, Right, Both), distinct(Both, Entries)
    ).

declared_by(C, Key, Entries) :- fact(declares(C, Key), Entries).

%! declared_in(+Owners, +G, +Class, +Prefix, +Key, -Entries) is det.
%  Entries are what the classes Owners declare under Key, as seen from Prefix. Only Class gives its
%  private ones.
declared_in(Owners, G, Class, Prefix, Key, Entries) :-
    findall(Entry,
            (   member(Owner, Owners),
                (   Owner = gap(_)
                ->  Entry = entry(public, Owner)
                ;   declared_by(Owner, Key, Declared), member(entry(Access, Info), Declared),
                    (   Access == private
                    ->  Owner == Class
                    ;   true
                    ),
                    (   Owner == 'scala.Any'
                    ->  substituted([this(Owner)-Prefix], Info, Seen)
                    ;   is_the_same_from_any_prefix(Info, Owner)
                    ->  Seen = Info
                    ;   seen_from(G, Info, Owner, Prefix, Seen)
                    ),
                    (   Seen = forward(P)
                    ->  exported(G, P, Entry)
                    ;   Entry = entry(Access, Seen)
                    )
                )
            ),
            Entries).

% As-seen-from has nothing to replace in it. That spares the base type of the prefix, which for the
% syntax of a library is a walk through a hundred traits.
is_the_same_from_any_prefix(Info, Owner) :-
    fact(class(Owner), class([], _, none, _)), \+ mentions(Info, this(Owner)).

exported(G, dot(P, Name), entry(Access, Info)) :-
    members(G, P, term(Name), Entries), member(entry(Access, Original), Entries),
    (   Original = stable(_)
    ->  Info = stable(dot(P, Name))
    ;   Info = Original
    ).
exported(_, val(Id), entry(public, stable(val(Id)))).

refines(Refined, Info, Key, Inherited, Entries) :-
    (   Refined \== Key
    ->  Entries = Inherited
    ;   Info = bounds(Same, Same)
    ->  Entries = [entry(public, Info)]
    ;   member(entry(_, bounds(Same, Same)), Inherited)
    ->  Entries = Inherited
    ;   Entries = [entry(public, Info)|Inherited]
    ).

%! owners(+Class, +Key, -Owners) is semidet.
%  The classes whose declarations are not overridden. Methods may be overloaded, so all count.
owners(C, Key, Owners) :-
    declared_by(C, Key, Declared),
    (   settles(Key, Declared)
    ->  Owners = [C]
    ;   parents_towards(C, Key, Parents), classes_of(at([], []), Parents, Classes),
        findall(Owner,
                (   member(D, Classes),
                    (   D = gap(_)
                    ->  Owner = D
                    ;   owners(D, Key, Found), member(Owner, Found)
                    )
                ),
                All),
        distinct(All, Distinct),
        findall(Owner, ( member(Owner, Distinct), \+ overridden(Owner, Key, Distinct) ), Inherited),
        (   ( Declared == [] ; takes_inherited_type(Declared, Key, Inherited) )
        ->  Owners = Inherited
        ;   Owners = [C|Inherited]
        )
    ).

settles(Key, Entries) :-
    member(entry(Access, Info), Entries), Access \== private,
    ( Key = type(_) ; Info = stable(T), T \= gap(inferred(_)) ).

% A value without a declared type has that of the value that it overrides.
takes_inherited_type([entry(_, stable(gap(inferred(_))))], Key, Owners) :-
    member(D, Owners), D \= gap(_), declared_by(D, Key, Declared), settles(Key, Declared).

overridden(C, Key, Owners) :-
    C \= gap(_), member(D, Owners), D \== C, D \= gap(_), declared_by(D, Key, Declared),
    settles(Key, Declared), subclass(D, C).

%! subclass(+Class, +Ancestor) is semidet.
%  Class is Ancestor, or is known to extend it.
subclass(D, C) :-
    (   D == C
    ->  true
    ;   parents_towards(D, class(C), Parents), derives(at([], []), Parents, C)
    ).

%! classes_of(+G, +Type, -Classes) is semidet.
%  The nearest classes that its values are instances of, and the gaps that may hide more.
classes_of(G, T, Classes) :-
    (   class_type(T, C, _)
    ->  Classes = [C]
    ;   T == any
    ->  Classes = ['scala.Any']
    ;   T = gap(_)
    ->  Classes = [T]
    ;   T = and(S, U)
    ->  classes_of(G, S, Left), classes_of(G, U, Right), append(Left, Right, Classes)
    ;   unrefined(T, Parent)
    ->  classes_of(G, Parent, Classes)
    ;   measure(T, Depth, _),
        limit(depth_of_a_bounded_type, Most), Depth < Most,
        bounded(G, T, _, H),
        classes_of(G, H, Found)
    ->  Classes = Found
    ;   Classes = []
    ).

% A union has the members of the classes that both its sides extend.
common_owners(G, S, T, Key, Owners, Class) :-
    findall(Shared, joined_class(G, or(S, T), Shared), Join),
    findall(Owner,
            (   member(Shared, Join),
                (   Shared = gap(_)
                ->  Owner = Shared
                ;   owners(Shared, Key, Found), member(Owner, Found)
                )
            ),
            All),
    distinct(All, Owners),
    (   member(Nearest, Join), declares_privately(Nearest, Key),
        \+ ( member(Other, Join), Other \= gap(_), Other \== Nearest, subclass(Other, Nearest) )
    ->  Class = Nearest
    ;   Class = none
    ).

% A union has the private members of the classes in its join, though its sides do not inherit them.
declares_privately(C, Key) :-
    C \= gap(_), declared_by(C, Key, Declared), member(entry(private, _), Declared).

%! joined_class(+G, +Type, -Class) is nondet.
%  Class is a gap, or a nearest class that all the sides extend of a union that bounds the type.
joined_class(G, T, Class) :-
    (   T = or(S, _)
    ->  once(alternative(S, First)), classes_of(G, First, Classes), member(C, Classes),
        shared_class(G, C, T, Class)
    ;   T = and(S, U)
    ->  ( joined_class(G, S, Class) ; joined_class(G, U, Class) )
    ;   unrefined(T, Parent)
    ->  joined_class(G, Parent, Class)
    ;   \+ class_type(T, _, _), measure(T, Depth, _),
        limit(depth_of_a_bounded_type, Most), Depth < Most, bounded(G, T, _, H)
    ->  joined_class(G, H, Class)
    ).

%! shared_class(+G, +Class, +Union, -Shared) is nondet.
%  Shared is a nearest ancestor of Class, or Class itself, that Union extends; or a gap.
shared_class(G, C, Union, Shared) :-
    (   ( C = gap(_) ; C == 'scala.Any' ; derives(G, Union, C) )
    ->  Shared = C
    ;   parents(C, Parents),
        classes_of(G, Parents, Classes),
        member(D, Classes),
        shared_class(G, D, Union, Shared)
    ).

%! alternative(+Type, ?Part) is nondet.
%  Part is a side of the union Type, or Type itself if that is no union.
alternative(T, Part) :-
    (   T = or(A, B)
    ->  ( alternative(A, Part) ; alternative(B, Part) )
    ;   Part = T
    ).

%! type_member(+G, +Prefix, +Name, -Lower, -Upper) is det.
%  The bounds of Prefix.Name, over all its declarations. They are gaps if it has none.
type_member(G, Prefix, Name, L, H) :-
    members(G, Prefix, type(Name), Entries),
    findall(Lower-Upper,
            (   member(entry(_, Declared), Entries),
                (   Declared = opaque(Home, A, B, C), is_named_value(Home)
                ->  Info = opaque(Prefix, A, B, C)
                ;   Info = Declared
                ),
                opened(G, Info, Lower, Upper)
            ),
            All),
    (   All == []
    ->  L = gap(missing(sel(Prefix, Name))), H = L
    ;   All = [Same-Same|Others], Same \= gap(_), \+ ( member(_-U, Others), U \= gap(_) )
    ->  L = Same, H = Same
    ;   findall(Lower, member(Lower-_, All), Lowers),
        join_all(Lowers, L),
        findall(Upper, member(_-Upper, All), Uppers),
        meet_all(Uppers, H)
    ).
