% The members that a name may stand for (6.4, Designators), each as an alternative for overloading
% resolution. The defaults of an alternative are the parameters that need no argument.
%
% Example: On a Map, `map` has two alternatives, and those of its parents that they override are
% left out.

:- module(alternatives, [
    alternatives/5, named_alternatives/3, constructor_alternatives/3, constructor_alternative/3,
    member_alternatives/4,
    entry_alternative/6, companion_class/3, is_same_signature/3, is_same_type/3, formal_types/2,
    first_list/2
]).
:- record(alternative(callee, shape, owner, flags, defaults)).
:- record(about(parameters, owner, flags, defaults)).
:- judgement(generated(+, +, +, +, -)).
:- memo(first, member_alternatives(+, +, +, -)).

%! alternatives(+Env, +Tree, +Type, +Name, -Alternatives) is semidet.
%  The accessible members of a value. It fails, and complains, if an unread part may have more.
alternatives(Env, Tree, T, Name, Alternatives) :-
    Env = env{context: G},
    member_alternatives(G, T, Name, Members),
    (   member(alternative{shape: gap(Why)}, Members)
    ->  undecided(gap(Why)), fail
    ;   findall(Alternative,
                (   member(Member, Members), may_use(Env, T, Member),
                    on_receiver(known(Tree, T), Member, Alternative)
                ),
                Accessible),
        (   member(Private, Accessible), is_private(Private)
        ->  not_overridden(Accessible, G, Alternatives)
        ;   Alternatives = Accessible
        )
    ).

is_private(alternative{flags: Flags}) :- member(private, Flags).

% Of code that compiles, only a private member is passed over: it hides no inherited one.
may_use(env{context: G, site: Site, mode: Mode}, Prefix, Alternative) :-
    Alternative = alternative{flags: Flags},
    (   ( member(private, Flags) ; Mode == strict, member(qualified_or_protected, Flags) )
    ->  fact(inside(Site), Inside), is_accessible(G, Inside, Prefix, Alternative)
    ;   true
    ).

on_receiver(known(Tree, T), Member, Alternative) :-
    Member = alternative{callee: Callee, flags: Flags},
    (   Callee = named(dot(_, Name)), \+ ( Tree = use(_), is_path(T) )
    ->  Alternative = alternative{callee: on(Tree, T, Name) | Member}
    ;   member(copy, Flags)
    ->  Alternative = alternative{flags: [original(known(Tree, T))|Flags] | Member}
    ;   Alternative = Member
    ).

%! named_alternatives(+Env, +Path, -Alternatives) is semidet.
%  The accessible definitions that a simple name stands for, once it is resolved to the path.
named_alternatives(Env, P, Alternatives) :-
    (   P = dot(Q, Name)
    ->  alternatives(Env, use(Q), Q, Name, Alternatives)
    ;   P = this(_)
    ->  Alternatives = [alternative(named(P), shape([], [], P), none, [stable], [])]
    ;   P = gap(_)
    ->  undecided(P), fail
    ;   fact(overloads(P), Paths),
        findall(Alternative,
                (   member(Q, Paths), fact(info(Q), Info), fact(about(Q), Notes),
                    shape_of(Info, Shape), with_names_of(Shape, Notes, Matching),
                    described(named(Q), Info, Shape, Matching, Alternative),
                    may_use(Env, none, Alternative)
                ),
                Alternatives)
    ).

%! constructor_alternatives(+Env, +Class, -Alternatives) is det.
%  The accessible constructors of a class.
constructor_alternatives(Env, Class, Alternatives) :-
    Env = env{context: G},
    findall(Alternative,
            ( constructor_alternative(G, Class, Alternative), may_use(Env, none, Alternative) ),
            Alternatives).

%! constructor_alternative(+G, +Class, -Alternative) is nondet.
%  Each constructor but the private auxiliary ones, and the primary one first.
constructor_alternative(G, Class, Alternative) :-
    Class = cls(_, C),
    fact(about(C, this), Notes),
    findall(Shape, signature(G, new(Class), Shape), Shapes),
    append(OfShapes, _, Notes), zipped(Shapes, OfShapes, Both),
    member(Shape-Note, Both),
    described(new(Class), none, Shape, [Note], Alternative).

%! member_alternatives(+G, +Type, +Name, -Alternatives) is det.
%  The members that are not overridden, accessible or not. The shape of an unread one is a gap.
member_alternatives(G, T, Name, Alternatives) :-
    instance_of(T, T, Self),
    classes_of(G, T, Found),
    findall(C, ( member(C, Found), C \= gap(_) ), Classes),
    field_name(Classes, Name, Field),
    members(G, Self, term(Field), Entries),
    notes_on(Classes, Field, OfClasses),
    (   OfClasses == [], member(entry(_, Known), Entries), Known \= gap(_)
    ->  findall(C, ( joined_class(G, T, C), C \= gap(_) ), Join), notes_on(Join, Field, All)
    ;   All = OfClasses
    ),
    findall(Alternative,
            (   member(entry(Access, Info), Entries), with_access(Access, All, Notes),
                entry_alternative(G, Self, Field, Info, Notes, Alternative)
            ),
            Declared),
    findall(Alternative, generated(G, T, Name, Declared, Alternative), Generated),
    findall(Alternative,
            (   member(Alternative, Declared),
                \+ ( Alternative = alternative{shape: gap(_)},
                     is_known_fully(Classes, Name, Declared) )
            ),
            Read),
    findall(Alternative,
            (   member(Alternative, Generated), Alternative = alternative{shape: Shape},
                \+ ( member(alternative{shape: Written}, Read), matching(G, Written, Shape) )
            ),
            Added),
    append(Read, Added, Both),
    findall(Alternative, ( member(Alternative, Both), is_private(Alternative) ), Private),
    findall(Alternative, ( member(Alternative, Both), \+ is_private(Alternative) ), Inheritable),
    not_overridden(Inheritable, G, Visible),
    append(Private, Visible, Alternatives).

notes_on(Classes, Name, All) :-
    findall(Note, ( member(C, Classes), fact(about(C, Name), Notes), member(Note, Notes) ), All).

% A private member overrides none, and none overrides it.
with_access(Access, All, Notes) :-
    findall(Note,
            (   member(Note, All), Note = about{flags: Flags},
                (   member(private, Flags)
                ->  Access == private
                ;   Access \== private
                )
            ),
            Notes).

% 5.3.2, Case Classes: `_1` is the first field.
field_name(Classes, Name, Field) :-
    (   fact(field_number(Name), N), N \== none, member(C, Classes),
        fact(case_fields(C), Fields), nth0(N, Fields, Declared-_)
    ->  Field = Declared
    ;   Field = Name
    ).

% The rules generate these for a case class.
is_known_fully(Classes, Name, _) :-
    member(Name, [apply, unapply, copy]), member(C, Classes), fact(is_read_whole(C), yes).
% The prelude declares what a class's member is, unless a subclass may give its own class instead.
is_known_fully(Classes, _, Alternatives) :-
    member(alternative{shape: shape(_, _, Result), owner: Owner, flags: Flags}, Alternatives),
    member(partial, Flags),
    ( Classes == [Owner] ; \+ class_in(Result, Owner) ).

%! entry_alternative(+G, +Self, +Name, +Info, +Notes, -Alternative) is semidet.
%  The alternative for a member of Self, with what the bridge has noted of its declaration.
entry_alternative(G, Self, Name, Info, Notes, Alternative) :-
    outside_shape(G, Self, Info, Shape),
    (   Shape = gap(_)
    ->  Alternative = alternative(none, Shape, none, [], [])
    ;   with_names_of(Shape, Notes, Matching),
        (   Matching = [_, _|_], member(Note, Matching), is_note_of(G, dot(Self, Name), Info, Note)
        ->  Note = about{owner: Owner},
            findall(Other, ( member(Other, Matching), Other \= about{owner: Owner} ), Inherited),
            Relevant = [Note|Inherited]
        ;   Relevant = Matching
        ),
        described(named(dot(Self, Name)), Info, Shape, Relevant, Exact),
        (   takes_types_of(Self, Info)
        ->  Exact = alternative{flags: Flags},
            Alternative = alternative{flags: [approximated|Flags] | Exact}
        ;   Alternative = Exact
        )
    ).

% The compiler has a name for such a receiver, where the rules narrow the types of the parameters.
takes_types_of(Self, Info) :-
    Self = witness(_, self, _), shape_of(Info, shape(_, Lists, _)), formal_types(Lists, Types),
    member(T, Types), mentions(T, Self).

outside_shape(G, Self, Info, Shape) :-
    (   Info = gap(_)
    ->  Shape = Info
    ;   shape_of(Info, Inner), Inner = shape(_, _, Result),
        (   \+ ( Self = witness(_, self, _), mentions(Info, Self) )
        ->  Shape = Inner
        ;   matches_on(G, Result, Self)
        ->  Shape = gap('a match type on a value that has no name')
        ;   Self = witness(_, _, T), from_outside(G, [Self-range(nothing, T)], Inner, Shape)
        )
    ).

with_names_of(shape(_, Lists, _), Notes, Matching) :-
    findall(X, ( member(args(_, Formals), Lists), member(arg(X, _), Formals) ), Names),
    findall(Note, ( member(Note, Notes), Note = about{parameters: Names} ), Matching).

% Overloads may name their parameters alike.
is_note_of(G, dot(Self, Name), Info, about{owner: Owner, flags: Flags}) :-
    member(position(N), Flags),
    fact(declares(Owner, term(Name)), Entries), nth0(N, Entries, entry(_, Declared)),
    seen_from(G, Declared, Owner, Self, Seen), Seen == Info.

% The first note is of the declaration, and the others of those whose defaults it inherits.
described(Callee, Info, Shape, Notes, alternative(Callee, Shape, Owner, Flags, Defaults)) :-
    (   Notes = [about{owner: Class, flags: Noted}|_]
    ->  Owner = Class
    ;   Owner = none, Noted = [undescribed]
    ),
    (   Info = stable(_)
    ->  Flags = [stable|Noted]
    ;   Flags = Noted
    ),
    findall(X, ( member(about{defaults: Xs}, Notes), member(X, Xs) ), Defaults).

% 5.3.2, Case Classes. Both members are as accessible as the constructor.
'Case-Apply' @ generated(G, T, apply, _, Alternative) :-
    companion_class(G, T, Class), Class = cls(_, C), fact(is_sugared(C), yes), !,
    once(constructor_alternative(G, Class, Constructor)),
    Constructor = alternative{flags: Flags},
    Alternative = alternative{flags: [apply|Flags] | Constructor}.

'Case-Copy' @ generated(G, T, copy, Declared, Alternative) :-
    \+ member(alternative{shape: shape(_, _, _)}, Declared),
    classes_of(G, T, Classes), member(C, Classes), C \= gap(_), fact(is_sugared(C), yes),
    base_type(G, T, C, Base), class_prefix(Base, Prefix),
    once(constructor_alternative(G, cls(Prefix, C), Constructor)),
    Constructor = alternative{shape: shape(_, [args(_, Formals)|_], _), flags: Flags},
    \+ member(arg(_, repeated(_)), Formals),
    findall(X, member(arg(X, _), Formals), Defaults),
    Alternative = alternative{flags: [copy|Flags], defaults: Defaults | Constructor}.

% Reference, "Universal Apply Methods".
'Constructor-Proxy' @ generated(G, T, apply, [], Alternative) :-
    companion_class(G, T, Class), constructor_alternative(G, Class, Constructor),
    Constructor = alternative{flags: Flags},
    Alternative = alternative{flags: [proxy|Flags] | Constructor}.

%! companion_class(+G, +Object, -Class) is semidet.
%  The class whose companion has the type.
companion_class(G, T, cls(Prefix, C)) :-
    classes_of(G, T, [Object]), Object \= gap(_), fact(class_of_object(Object), cls(Declared, C)),
    (   Declared \== none, base_type(G, T, Object, cls(Seen, _))
    ->  Prefix = Seen
    ;   Prefix = Declared
    ).

% 5.1.3, Class Members. Of those that match, the one with the narrowest result stays.
not_overridden([], _, []).
not_overridden([First|Others], G, Alternatives) :-
    First = alternative{shape: Shape},
    findall(Other,
            ( member(Other, Others), Other = alternative{shape: Rival}, matching(G, Shape, Rival) ),
            Matching),
    (   Shape = shape(Parameters, _, S), \+ has_gap(S), member(alternative{shape: Rival}, Matching),
        renamed(Rival, Parameters, _, T), S \== T, quietly(( sub(G, T, S, _), \+ sub(G, S, T, _) ))
    ->  not_overridden(Others, G, Alternatives)
    ;   findall(Other, ( member(Other, Others), \+ member(Other, Matching) ), Rest),
        not_overridden(Rest, G, Later),
        (   member(Other, Matching), is_merged_with(G, First, Other)
        ->  Gap = gap('the intersection of the types of two inherited members'),
            Alternatives = [alternative(none, Gap, none, [], [])|Later]
        ;   Alternatives = [First|Later]
        )
    ).

is_merged_with(G, First, alternative{shape: Rival, owner: Other}) :-
    First = alternative{shape: shape(Parameters, _, S), owner: Owner, flags: Flags},
    Owner \== none, Other \== none, \+ member(stable, Flags),
    \+ subclass(Owner, Other), \+ subclass(Other, Owner),
    renamed(Rival, Parameters, _, T), \+ has_gap(and(S, T)), \+ has_parameter(and(S, T)),
    surely_not(G, S, T).

matching(G, shape(Parameters, Lists, _), Other) :-
    renamed(Other, Parameters, OtherTypes, _),
    formal_types(Lists, Types),
    zipped(Types, OtherTypes, Both),
    \+ ( member(S-T, Both), \+ is_same_type(G, S, T) ).

%! is_same_signature(+G, +Info, +Other) is semidet.
%  The two members take the same types, and give the same.
is_same_signature(G, Info, Other) :-
    shape_of(Info, Shape), shape_of(Other, OtherShape),
    matching(G, Shape, OtherShape),
    Shape = shape(Parameters, _, S), renamed(OtherShape, Parameters, _, T),
    is_same_type(G, S, T).

%! is_same_type(+G, +S, +T) is semidet.
%  Each conforms to the other.
is_same_type(G, S, T) :- ( S == T ; quietly(( sub(G, S, T, _), sub(G, T, S, _) )) ).

renamed(shape(Declared, Lists, Result), Parameters, Types, T) :-
    variables_of(Parameters, Xs), paired(Declared, Xs, Pairs), formal_types(Lists, Written),
    all_substituted(Pairs, [Result|Written], [T|Types]).

%! formal_types(+Lists, -Types) is det.
%  The types of the parameters of all the lists.
formal_types(Lists, Types) :-
    findall(T, ( member(args(_, Formals), Lists), member(arg(_, T), Formals) ), Types).

%! first_list(+Lists, -Formals) is semidet.
%  The parameters of the first list that is not implicit.
first_list(Lists, Formals) :- once(member(args(plain, Formals), Lists)).
