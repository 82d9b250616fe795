% Members that have conditions beyond their signature. Each rule gives the complaint.
%
% Example: x.isInstanceOf[Null] has a type, but no test at run time.

:- module(restrictions, [restriction/4, is_opaque/2]).
:- judgement(restriction(+, +, +, -)).

%! restriction(+Use, +Usage, +Constraints, -Complaint) is nondet.
%  Use is selected(Receiver, Name, Options), or resolved(Option) once the overload is chosen.

'Opaque-Member' @ restriction(selected(known(Core, S), Name, _), Usage, _, unsure(What)) :-
    Usage = usage{env: env{context: G}},
    may_be_sealed(G, Core, S), members(G, any, term(Name), []), sealing(What).

% Reference, "Inline".
'Expansion' @ restriction(resolved(option{flags: Flags}), _, _, unsure(What)) :-
    is_opaque(Flags, What).

% 6.6.2, Signature Polymorphic Methods: the JVM lets these return whatever is expected.
'Signature-Polymorphic' @ restriction(resolved(Option), usage{expected: Expected}, _, Why) :-
    Option = option{shape: shape(_, [args(_, [arg(_, repeated(_))])], T), owner: Owner},
    member(Owner, ['java.lang.invoke.MethodHandle', 'java.lang.invoke.VarHandle']),
    member(T, [java_object, cls(none, 'java.lang.Object')]), Expected \== open,
    Why = unsure('a method that takes its signature from the call').

% Code that compiles meets the remaining conditions.
'Trusted' @ restriction(_, usage{env: env{manner: trusting}}, _, none) :- !, fail.

% Reference, "Multiversal Equality": a number, a Boolean or a String is compared with its like.
'Equality' @ restriction(selected(known(_, S), Name, _), Usage, Constraints, Why) :-
    member(Name, ['==', '!=']), operand_class(Usage, Constraints, D),
    Usage = usage{env: env{context: G}}, classes_of(G, S, [C]),
    member(Side-Other, [C-D, D-C]),
    ( Side == 'java.lang.String', Other \== 'scala.Null' ; subclass(Side, 'scala.AnyVal') ),
    \+ subclass(Side, Other), \+ subclass(Other, Side), \+ ( is_number(C), is_number(D) ),
    Why = unsure('a CanEqual that the compiler may make').

% There too: a type that has a CanEqual with itself needs one with any other.
'Declared-Equality' @ restriction(selected(known(_, S), Name, _), Usage, Constraints, Why) :-
    member(Name, ['==', '!=']), operand_type(Usage, Constraints, T),
    Usage = usage{env: Env}, Env = env{context: G},
    compared_class(G, S, Left, C), compared_class(G, T, Right, D),
    \+ ( is_number(C), is_number(D) ),
    \+ below(G, Left, Right, Constraints, _), \+ below(G, Right, Left, Constraints, _),
    once((   member(Side, [Left, Right]),
             ( has_own_equality(G, Side) ; can_equal(Env, Side, Side, Constraints) )
         )),
    \+ can_equal(Env, Left, Right, Constraints),
    Why = unsure('a CanEqual that the compiler may make').

% Reference, "Inline": an abstract inline method is called only from code that is inlined.
'Deferred-Inline' @ restriction(resolved(option{flags: Flags}), _, _, Why) :-
    member(inline, Flags), member(abstract, Flags),
    Why = unsure('whether a call of an abstract `inline` method is inlined').

% 12.1, Root Classes. The compiler boxes the operand of these, and no other for an AnyRef.
'Identity' @ restriction(resolved(option{callee: Callee}), Usage, Constraints, Why) :-
    ( Callee = named(dot(_, Name)) ; Callee = on(_, _, Name) ), member(Name, [eq, ne]),
    operand_class(Usage, Constraints, C), subclass(C, 'scala.AnyVal'),
    Why = unsure('whether a value that is no reference may be an operand of `eq`').

% Scala 3 hides this member of the library that it shares with Scala 2.
'Hidden' @ restriction(resolved(option{callee: Callee}), _, _, unsure('`any2stringadd`')) :-
    ( Callee = named(dot(_, any2stringadd)) ; Callee = new(cls(_, 'scala.Predef.any2stringadd')) ).

'Type-Test' @ restriction(selected(known(_, S), isInstanceOf, _), Usage, _, Why) :-
    Usage = usage{env: env{context: G}, suffixes: [types([Written])|_]},
    dealiased(G, Written, T),
    (   member(T, [nothing, cls(none, 'scala.Null'), cls(none, 'scala.Singleton')])
    ->  Why = wrong(violates('there is no test for {} at run time', [Written]))
    ;   derives(G, S, 'scala.AnyVal'), \+ derives(G, T, 'scala.AnyVal'), T \== any,
        Why = unsure('whether a value that is no reference may be tested for a class')
    ).

'Class-Literal' @ restriction(resolved(Option), Usage, _, Why) :-
    Option = option{callee: named(dot(val('scala.Predef'), classOf))},
    Usage = usage{env: env{context: G}, suffixes: Suffixes},
    (   Suffixes = [types([Written])|_]
    ->  dealiased(G, Written, T), \+ class_type(T, _, _), T \== any, T \== nothing,
        (   ( T = or(_, _) ; T = ref(_) )
        ->  Why = wrong(violates('{} is no class', [Written]))
        ;   Why = unsure('whether `classOf` is given a class')
        )
    ;   Why = unsure('whether `classOf` is given a class')
    ).

% The compiler merges what the refinements in an intersection say of one method.
'Merged-Refinements' @ restriction(selected(known(_, S), Name, [_, _|_]), Usage, _, Why) :-
    Usage = usage{env: env{context: G}}, without_singleton(G, S, Wide), dealiased(G, Wide, T),
    findall(Part, ( intersected(T, Part), dealiased(G, Part, refined(_, term(Name), _)) ), Parts),
    Parts = [_, _|_],
    Why = unsure('a method that several refinements of an intersection declare').

% Reference, "Programmatic Structural Types": what only a refinement declares is called by name.
'Structural' @ restriction(selected(known(Core, S), Name, [Option]), Usage, Constraints, Why) :-
    Option = option{shape: shape(_, Lists, _), flags: Flags}, member(undescribed, Flags),
    Usage = usage{env: Env}, Env = env{context: G},
    classes_of(G, S, Classes), Classes \== [], \+ derives(G, S, 'scala.PolyFunction'),
    \+ ( member(C, Classes), ( C = gap(_) ; owners(C, term(Name), [_|_]) ) ),
    (   Lists == []
    ->  Method = selectDynamic
    ;   Method = applyDynamic
    ),
    \+ (   adapted(Env, known(Core, S), cls(none, 'scala.Selectable'), known(Selectable, T),
                   Constraints, After),
           ( members(G, T, term(Method), [_|_]) ; is_offered(Env, Selectable, T, Method, After) )
       ),
    Why = wrong(violates('a member of a refinement needs a Selectable with `{}`', [text(Method)])).

operand_type(usage{env: Env, suffixes: [args(plain, [E])]}, Constraints, T) :-
    \+ needs_inputs(E), typed_alone(Env, E, _, T, Constraints, _).

operand_class(Usage, Constraints, C) :-
    Usage = usage{env: env{context: G}}, operand_type(Usage, Constraints, T), classes_of(G, T, [C]).

% Null, None and Nil have a CanEqual with each type that holds them.
compared_class(G, T, Wide, C) :-
    without_singleton(G, T, Wide), dealiased(G, Wide, Plain), class_type(Plain, C, _),
    C \== 'scala.Null', \+ ( has_flag(C, module), is_standard_container(C) ).

is_standard_container(C) :- ( subclass(C, 'scala.Option') ; subclass(C, 'scala.collection.Seq') ).

can_equal(Env, S, T, Constraints) :-
    Goal = app(cls(none, 'scala.CanEqual'), [S, T]),
    quietly(sought(Env, Goal, [], Constraints, found(_, _, _, _))).

is_number(C) :-
    (   C == 'scala.Double'
    ;   is_narrower_number(cls(none, C), cls(none, 'scala.Double'))
    ;   subclass(C, 'java.lang.Number')
    ).

%! is_opaque(+Flags, -What) is semidet.
%  A call with these flags has the type of its expansion, which the rules do not make.
is_opaque(Flags, 'a macro') :- member(macro, Flags).
is_opaque(Flags, 'a `transparent inline` method') :- member(transparent, Flags).
