% Names, selections and `new`, with all that they are applied to. A head is followed by suffixes:
% types(Types) and args(Passing, Es). A typed expression is known(Tree, Type).
%
% Example: xs.foldLeft(0)(f) is the head xs.foldLeft and two suffixes.

:- module(designators, [typed_application//3, closed_receiver//4]).
:- record(usage(env, suffixes, expected)).
:- judgement(typed_application(+, +, -, +, -)).

%! typed_application(+Head, +Usage, -Typed)// is semidet.
%  The type of a head with its suffixes, before it is adapted to the expected one.

% 6.4, Designators. The compiler looks past a name that is not accessible.
'Name' @ typed_application(name(P), Usage, Typed) --> !,
    { Usage = usage{env: Env}, named_alternatives(Env, P, Alternatives) },
    (   Alternatives == []
    ->  { undecided('what a name means whose nearest definition is not accessible') }, fail
    ;   resolved_call(Alternatives, Usage, Typed)
    ).

% 6.5, This and Super.
'Super' @ typed_application(select(E, Name), Usage, Typed) -->
    { bare(E, super(This, Parents)) }, !,
    { Usage = usage{env: Env}, super_alternatives(Env, This, Parents, Name, Alternatives) },
    resolved_call(Alternatives, Usage, Typed).

% 6.10, Instance Creation Expressions.
'New' @ typed_application(new(Written), Usage, Typed) --> !,
    {   Usage = usage{env: Env, suffixes: Suffixes}, Env = env{context: G},
        created_class(G, Written, Class, Types), append(Types, Suffixes, Given),
        (   member(args(_, _), Given)
        ->  All = Given
        ;   append(Given, [args(plain, [])], All)
        ),
        Creation = usage{suffixes: All | Usage},
        creation_alternatives(Env, Written, Class, Alternatives)
    },
    (   resolved_call(Alternatives, Creation, Created)
    ->  Typed = Created
    ;   { sees_a_private_constructor(Env, Class), undecided('a private constructor') }, fail
    ).

% 6.4, Designators.
'Selection' @ typed_application(select(E, Name), Usage, Typed) --> !,
    receiver(E, Name, Usage, Receiver),
    selection(Receiver, Name, Usage, Typed).

% 6.6 and 6.8: a value is applied by its `apply`, which is inserted only once.
'Apply' @ typed_application(E, Usage, Typed) -->
    receiver(E, apply, Usage, Receiver),
    (   { takes_nothing(Receiver, Usage) }
    ->  { undecided('an `apply` without parameters') }, fail
    ;   selection(Receiver, apply, Usage, Typed)
    ).

takes_nothing(known(_, T), usage{env: env{context: G}, suffixes: [Suffix|_]}) :-
    member_alternatives(G, T, apply, [alternative{shape: shape(Parameters, [], _)}]),
    ( Suffix = args(_, _) ; Parameters == [] ).

created_class(G, Written, Class, Types) :-
    dealiased(G, Written, T),
    (   T = cls(_, _)
    ->  Class = T, Types = []
    ;   T = app(Class, Arguments), Class = cls(_, _)
    ->  Types = [types(Arguments)]
    ;   T = lam(_, Body), dealiased(G, Body, app(Class, _)), Class = cls(_, _)
    ->  Types = []
    ;   T = gap(_)
    ->  undecided(T), fail
    ;   undecided('`new` of what is no class'), fail
    ).

creation_alternatives(Env, Written, Class, Alternatives) :-
    Env = env{context: G, mode: Mode},
    constructor_alternatives(Env, Class, Alternatives),
    (   Mode == strict, class_type(Written, C, _), \+ is_accessible_class(Env, C)
    ->  violation('{} is not accessible here', [Class]), fail
    ;   Alternatives \== []
    ->  true
    ;   constructor_alternative(G, Class, _), \+ sees_a_private_constructor(Env, Class)
    ->  violation('no constructor of {} is accessible here', [Class]), fail
    ;   undecided('a constructor that is not read'), fail
    ).

% The kernel knows no private auxiliary constructor, and none that Java leaves to its package.
sees_a_private_constructor(env{site: Site}, cls(_, C)) :-
    fact(inside(Site), Inside), fact(unread_constructors(C), Boundary), member(Boundary, Inside).

% A member whose type depends on its object is selected from `this`, if that changes no type.
super_alternatives(Env, This, Parents, Name, Alternatives) :-
    Env = env{context: G, mode: Mode},
    member_alternatives(G, Parents, Name, Members),
    (   member(alternative{shape: gap(Why)}, Members)
    ->  undecided(gap(Why)), fail
    ;   Mode == strict, super_complaint(G, This, Name, Members, Why)
    ->  complain(Why), fail
    ;   \+ depends_on_its_object(G, Parents, Name)
    ->  findall(Alternative,
                (   member(Member, Members), Member = alternative{flags: Flags},
                    \+ member(private, Flags),
                    Alternative = alternative{callee: on(assumed(Parents), Parents, Name) | Member}
                ),
                Alternatives)
    ;   keeps_its_types(G, This, Parents, Name)
    ->  alternatives(Env, use(This), This, Name, Alternatives)
    ;   undecided('a member of `super` whose type depends on `this`'), fail
    ).

super_complaint(_, _, Name, Members, wrong(violates('`super` has no member `{}`', [text(Name)]))) :-
    \+ ( member(alternative{flags: Flags}, Members), \+ member(private, Flags) ).
super_complaint(_, _, _, Members, wrong(violates('`super` selects no val or var', []))) :-
    member(alternative{flags: Flags}, Members), ( member(stable, Flags) ; member(var, Flags) ).
super_complaint(G, This, Name, Members, Why) :-
    member(alternative{shape: Shape, flags: Flags}, Members), member(abstract, Flags),
    classes_of(G, This, Classes),
    findall(Marks-Owner,
            ( member(C, Classes), fact(about(C, Name), Notes),
              member(about{owner: Owner, flags: Marks}, Notes) ),
            Declarations),
    \+ ( member(Marks-_, Declarations), member(abstract_override, Marks) ),
    (   Members = [_],
        \+ ( member(Marks-Owner, Declarations), \+ member(abstract, Marks), This \== this(Owner) )
    ->  Why = wrong(violates('`super` selects no abstract method', []))
    ;   Why = unsure('whether the member of `super` is abstract')
    ).

depends_on_its_object(G, T, Name) :-
    instance_of(T, T, Self), members(G, Self, term(Name), Entries),
    member(entry(_, Info), Entries), mentions(Info, Self).

keeps_its_types(G, This, Parents, Name) :-
    members(G, This, term(Name), Entries),
    members_of(G, Parents, This, term(Name), Inherited),
    \+ ( member(entry(_, Info), Entries),
         \+ ( member(entry(_, Other), Inherited), is_same_signature(G, Info, Other) ) ).

receiver(E, Name, usage{env: Env, suffixes: Suffixes}, Receiver) -->
    Env = env{context: G},
    % The receiver of this `apply` may be a context function, which is not to be called twice.
    (   Name == apply, E = known(Tree, Open), Suffixes \= [args(plain, _)|_]
    ->  []
    ;   typed_as(Env, E, open, Tree, Open)
    ),
    (   deferred(G, Open, Name, T)
    ->  Receiver = known(Tree, T)
    ;   closed_receiver(G, Open, Suffixes, S),
        (   { without_null(G, S, T), sub(G, S, T, _) }
        ->  Receiver = known(ascribed(Tree, T), T)
        ;   { without_singleton(G, S, Wide), dealiased(G, Wide, nothing) },
            { members(G, any, term(Name), [_|_]) }
        ->  Receiver = known(ascribed(Tree, any), any)
        ;   Receiver = known(Tree, S)
        )
    ).

% 6.26.4, Case 1: an invariant type argument of the receiver is inferred with the whole selection.
deferred(G, Open, Name, T) -->
    { has_unknown(Open) },
    variant_unknowns_solved(G, Open, T),
    {   has_unknown(T), T = app(cls(_, _), _),
        members(G, T, term(Name), Entries), member(entry(public, _), Entries)
    }.

%! closed_receiver(+G, +Open, +Suffixes, -Type)// is semidet.
%  The type of a receiver, with its unknowns instantiated. It complains if that is too early.
closed_receiver(G, Open, Suffixes, T) -->
    state(Constraints),
    (   {   member(args(_, [_|_]), Suffixes), instantiated(Constraints, Open, S), unknown_in(S, X),
            current_bounds(Constraints, X, [], _), occurs(G, X, S, co, inv)
        }
    ->  { undecided('a type argument that a later call decides') }, fail
    ;   solution(G, Open, T)
    ).

% It fails unless the type is a union with Null or Nothing.
without_null(G, T, Rest) :-
    without_singleton(G, T, Wide), dealiased(G, Wide, or(A, B)),
    findall(Part, alternative(or(A, B), Part), Parts), Bottoms = [nothing, cls(none, 'scala.Null')],
    findall(Part, ( member(Part, Parts), \+ member(Part, Bottoms) ), [First|Others]),
    Parts \== [First|Others],
    join_all([First|Others], Rest).

selection(known(Tree, S), Name, Usage, Typed) -->
    { Usage = usage{env: Env}, alternatives(Env, Tree, S, Name, Alternatives) },
    (   Alternatives == []
    ->  without_member(known(Tree, S), Name, Usage, Typed)
    ;   state(Constraints),
        { restriction(selected(known(Tree, S), Name, Alternatives), Usage, Constraints, Why) }
    ->  { complain(Why) }, fail
    ;   with_member(known(Tree, S), Name-Alternatives, Usage, Typed)
    ).

% 7.3, Views: an extension or a conversion is tried only if no member is applicable.
with_member(known(Tree, S), Name-Alternatives, Usage, Typed) -->
    { Usage = usage{env: Env, suffixes: Suffixes}, noted(unsure, Earlier) },
    state(Constraints),
    { examined(known(Tree, S), Name, Usage, Constraints, Examined) },
    (   resolved_call(Alternatives, Examined, Call)
    ->  Typed = Call
    ;   { noted(unsure, Earlier), member(args(_, _), Suffixes) },
        \+ ( Env = env{mode: strict}, is_some_applicable(Alternatives, Usage) ),
        Env = env{context: G}, solution(G, S, Closed),
        extension_call(known(Tree, Closed), Name, Usage, Typed)
    ).

without_member(known(Tree, S), Name, Usage, Typed) -->
    { Usage = usage{env: Env, suffixes: Suffixes}, Env = env{context: G} },
    (   {   Suffixes \== [], is_path(S),
            members(G, S, type(Name), [entry(_, bounds(Class, Class))|_]),
            members(G, S, term(Name), [])
        }
    ->  { \+ ( may_lack_a_proxy(Env, Class), undecided('a protected constructor without `new`') ) },
        typed_application(new(Class), Usage, Typed)
    ;   state(Constraints),
        { enum_case_made(G, Tree, Constraints, Case), member_alternatives(G, Case, Name, [_|_]) },
        Case \== S
    ->  selection(known(Tree, Case), Name, Usage, Typed)
    ;   extension_call(known(Tree, S), Name, Usage, Call)
    ->  Typed = Call
    ;   state(Constraints),
        { is_dynamic(G, S, Name), \+ is_offered(Env, Tree, S, Name, Constraints) }
    ->  dynamic_selection(known(Tree, S), Name, Usage, Typed)
    ;   { once(missing_member(G, known(Tree, S), Name, Why)), complain(Why) }, fail
    ).

% A constructor may be accessible where its proxy is not.
may_lack_a_proxy(Env, Class) :-
    Env = env{context: G, site: Site, mode: strict}, fact(inside(Site), Inside),
    constructor_alternatives(Env, Class, Constructors), member(Constructor, Constructors),
    Constructor = alternative{flags: Flags},
    Proxy = alternative{flags: [proxy|Flags] | Constructor},
    \+ is_accessible(G, Inside, none, Proxy).

% Reference, "Translation of Enums", rule 9: a case is widened only if the enum will do.
enum_case_made(G, call(Callee, Types, _, _), Constraints, Case) :-
    ( Callee = new(_) ; Callee = named(dot(_, apply)) ),
    signature(G, Callee, shape(Parameters, _, Declared)),
    class_type(Declared, C, _), fact(enum_of(C), Enum), Enum \== none,
    paired(Parameters, Types, Pairs), substituted(Pairs, Declared, Open),
    instantiated(Constraints, Open, Case).

missing_member(G, known(Tree, S), _, unsure(What)) :-
    may_stay_opaque(G, Tree, S), half_open_doubt(What).
missing_member(G, known(_, S), _, unsure('the members of a Selectable')) :-
    derives(G, S, 'scala.Selectable'),
    \+ ( without_singleton(G, S, Wide), dealiased(G, Wide, refined(_, _, _)) ).
missing_member(G, known(_, S), Name, unsure('the fields of a tuple that is written with `*:`')) :-
    fact(field_number(Name), N), N \== none, without_singleton(G, S, Wide),
    dealiased(G, Wide, app(cls(none, 'scala.*:'), _)).
missing_member(G, known(_, S), Name, unsure('a class as a value')) :-
    is_path(S), members(G, S, type(Name), [entry(_, bounds(cls(_, C), cls(_, C)))|_]),
    members(G, S, term(Name), []).
missing_member(G, known(_, S), Name, Why) :-
    member_alternatives(G, S, Name, [_|_]), without_singleton(G, S, Wide),
    (   S = this(_)
    ->  Why = unsure('how far a member of a self type is seen')
    ;   Why = wrong(violates('`{}` of {} is not accessible here', [text(Name), Wide]))
    ).
missing_member(G, known(_, S), Name, wrong(no_member(Wide, Name))) :- without_singleton(G, S, Wide).

% That a call compiles does not show that its arguments fit the member, if an extension or a
% conversion offers the same name. Then they are typed too.
examined(known(Tree, S), Name, Usage, Constraints, Examined) :-
    Usage = usage{env: Env, suffixes: Suffixes},
    (   Env = env{mode: assume_well_typed}, once(append(Types, [args(plain, Es)|Later], Suffixes)),
        once(( member(E, Es), \+ needs_inputs(E), \+ must_be_typed(E) )),
        quietly(is_offered(Env, Tree, S, Name, Constraints))
    ->  findall(Marked, ( member(Argument, Es), argument_to_type(Argument, Marked) ), All),
        append(Types, [args(plain, All)|Later], Given),
        Examined = usage{suffixes: Given | Usage}
    ;   Examined = Usage
    ).

argument_to_type(E, Marked) :-
    (   ( E = named(_, _) ; E = spread(_) ; must_be_typed(E) )
    ->  Marked = E
    ;   Marked = to_be_typed(E)
    ).
