% What a name may call. An option is option(Callee, Shape, Owner, Flags, Defaults), and Defaults
% are the parameters that need no argument.
%
% Example: On a Map, `map` has two options, and those of its parents that they override are left
% out.

:- memo(first, member_options(+, +, +, +, -)).

%! options(+Env, +Core, +Type, +Name, -Options) is semidet.
%  It fails, with a complaint, if a part that was not read may have more.
options(env(G, Site, Manner, _), Core, T, Name, Options) :-
    fact(inside(Site), Inside),
    member_options(G, Inside, T, Name, Found),
    (   member(option(_, gap(Why), _, _, _), Found)
    ->  complain(unsure(gap(Why))), fail
    ;   findall(option(Callee, Shape, Owner, Flags, Defaults),
                (   member(option(Own, Shape, Owner, Flags, Defaults), Found),
                    \+ ( Manner == strict, member(guarded, Flags), \+ may_see(Inside, Owner) ),
                    (   Own = named(dot(_, Member)), \+ ( Core = use(_), is_path(T) )
                    ->  Callee = on(Core, T, Member)
                    ;   Callee = Own
                    )
                ),
                Options)
    ).

%! may_see(+Inside, +Owner) is semidet.
%  A member that is protected, or private to a package.
may_see(Inside, Owner) :-
    member(Around, Inside),
    ( Around = class(C), subclass(C, Owner) ; fact(package_of(Owner), Around) ).

member_options(G, Inside, T, Name, Options) :-
    instance_of(T, T, Self),
    classes_of(G, T, Classes),
    (   fact(field_number(Name), N), N \== none, member(C, Classes), C \= gap(_),
        fact(case_fields(C), Fields), nth0(N, Fields, Field-_)
    ->  true
    ;   Field = Name
    ),
    members(G, Self, term(Field), Entries),
    findall(Row, ( member(C, Classes), C \= gap(_), fact(about(C, Field), Rows),
                   member(Row, Rows) ),
            Notes),
    findall(Option,
            (   member(entry(Access, Info), Entries),
                entry_option(G, Self, Field, Info, Notes, Option),
                \+ ( Access == private, Option = option(_, _, Owner, _, _),
                     \+ member(class(Owner), Inside) )
            ),
            Declared),
    findall(Option, generated(G, T, Name, Declared, Option), Added),
    findall(Option,
            (   member(Option, Declared),
                \+ ( Option = option(_, gap(_), _, _, _), member(C, Classes), C \= gap(_),
                     fact(is_read_whole(C), yes), member(Name, [apply, unapply, copy]) ),
                \+ ( Option = option(_, gap(_), _, _, _), is_in_the_prelude(Classes, Declared) )
            ),
            Read),
    append(Read, Added, All),
    not_overridden(All, G, Options).

% The prelude declares what a class's member is, unless a subclass may give its own class instead.
is_in_the_prelude(Classes, Options) :-
    member(option(_, shape(_, _, Result), Owner, Flags, _), Options),
    member(partial, Flags),
    ( Classes == [Owner] ; \+ class_in(Result, Owner) ).

%! entry_option(+G, +Self, +Name, +Info, +Notes, -Option) is nondet.
entry_option(G, Self, Name, Info, Notes, Option) :-
    (   Info = gap(_)
    ->  Option = option(none, Info, none, [], [])
    ;   shape_of(Info, Own),
        (   Self = witness(_, self, T), mentions(Info, Self)
        ->  Own = shape(_, _, Result),
            (   matches_on(G, Result, Self)
            ->  Shape = gap('a match type on a value that has no name')
            ;   from_outside(G, [Self-range(nothing, T)], Own, Shape)
            )
        ;   Shape = Own
        ),
        (   Shape = gap(_)
        ->  Option = option(none, Shape, none, [], [])
        ;   noted_option(named(dot(Self, Name)), Info, Shape, Notes, Option)
        )
    ).

%! noted_option(+Callee, +Info, +Shape, +Notes, -Option) is det.
%  A note is about(Parameters, Owner, Flags, Defaults).
noted_option(Callee, Info, Shape, Notes, option(Callee, Shape, Owner, Flags, Defaults)) :-
    Shape = shape(_, Lists, _),
    findall(X, ( member(args(_, Formals), Lists), member(arg(X, _), Formals) ), Names),
    (   member(about(Names, Class, Own, _), Notes)
    ->  Owner = Class
    ;   Owner = none, Own = []
    ),
    (   Info = stable(_)
    ->  Flags = [stable|Own]
    ;   Flags = Own
    ),
    findall(X, ( member(about(Names, _, _, Xs), Notes), member(X, Xs) ), Defaults).

% A class is made without `new`, and a case class is copied.
generated(G, T, apply, Declared, Option) :-
    companion_class(G, T, Class),
    Class = cls(_, C),
    (   fact(is_sugared(C), yes)
    ->  once(constructor_option(G, Class, Own))
    ;   Declared == [], constructor_option(G, Class, Own)
    ),
    Own = option(Callee, Shape, Owner, Flags, Defaults),
    Option = option(Callee, Shape, Owner, [apply|Flags], Defaults).
generated(G, T, copy, Declared, option(Callee, Shape, C, [copy], Defaults)) :-
    \+ member(option(_, shape(_, _, _), _, _, _), Declared),
    classes_of(G, T, Classes), member(C, Classes), C \= gap(_), fact(is_sugared(C), yes),
    base_type(G, T, C, Base), class_prefix(Base, Prefix),
    once(constructor_option(G, cls(Prefix, C), option(Callee, Shape, _, _, _))),
    Shape = shape(_, [args(_, Formals)|_], _),
    findall(X, member(arg(X, _), Formals), Defaults).

%! companion_class(+G, +Object, -Class) is semidet.
companion_class(G, T, cls(Prefix, C)) :-
    classes_of(G, T, [Object]), Object \= gap(_), fact(class_of_object(Object), cls(Own, C)),
    (   Own \== none, base_type(G, T, Object, cls(Seen, _))
    ->  Prefix = Seen
    ;   Prefix = Own
    ).

%! constructor_option(+G, +Class, -Option) is nondet.
constructor_option(G, Class, Option) :-
    Class = cls(_, C),
    fact(about(C, this), Notes),
    signature(G, new(Class), Shape),
    noted_option(new(Class), none, Shape, Notes, Option).

%! named_options(+Env, +Path, -Options) is semidet.
named_options(Env, P, Options) :-
    (   P = dot(Q, Name)
    ->  options(Env, use(Q), Q, Name, Options)
    ;   P = this(_)
    ->  Options = [option(named(P), shape([], [], P), none, [stable], [])]
    ;   P = gap(_)
    ->  complain(unsure(P)), fail
    ;   fact(overloads(P), Paths),
        findall(Option,
                (   member(Q, Paths), fact(info(Q), Info), fact(about(Q), Notes),
                    shape_of(Info, Shape), noted_option(named(Q), Info, Shape, Notes, Option)
                ),
                Options)
    ).

% Of those with the same parameters, the one with the narrowest result stays.
not_overridden([], _, []).
not_overridden([First|Others], G, Options) :-
    findall(Other, ( member(Other, Others), same_parameters(G, First, Other) ), Twins),
    (   First = option(_, shape(Own, _, S), _, _, _), \+ has_gap(S), member(Twin, Twins),
        renamed(Twin, Own, _, T), S \== T, quietly(( sub(G, T, S, _), \+ sub(G, S, T, _) ))
    ->  not_overridden(Others, G, Options)
    ;   findall(Other, ( member(Other, Others), \+ member(Other, Twins) ), Rest),
        not_overridden(Rest, G, Later), Options = [First|Later]
    ).

same_parameters(G, option(_, shape(Parameters, Lists, _), _, _, _), Other) :-
    renamed(Other, Parameters, Types, _),
    formal_types(Lists, Own),
    zipped(Own, Types, Both),
    \+ ( member(S-T, Both), \+ is_same_type(G, S, T) ).

%! is_same_signature(+G, +Info, +Other) is semidet.
is_same_signature(G, Info, Other) :-
    shape_of(Info, Own), shape_of(Other, Shape),
    Own = shape(Parameters, _, S),
    same_parameters(G, option(none, Own, none, [], []), option(none, Shape, none, [], [])),
    renamed(option(none, Shape, none, [], []), Parameters, _, T),
    is_same_type(G, S, T).

%! is_same_type(+G, +S, +T) is semidet.
is_same_type(G, S, T) :- ( S == T ; quietly(( sub(G, S, T, _), sub(G, T, S, _) )) ).

renamed(option(_, shape(Own, Lists, Result), _, _, _), Parameters, Types, T) :-
    variables_of(Parameters, Xs), paired(Own, Xs, Pairs), formal_types(Lists, Written),
    all_substituted(Pairs, [Result|Written], [T|Types]).

%! formal_types(+Lists, -Types) is det.
formal_types(Lists, Types) :-
    findall(T, ( member(args(_, Formals), Lists), member(arg(_, T), Formals) ), Types).
