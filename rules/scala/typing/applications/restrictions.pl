% Members that have conditions beyond their signature. Each rule gives the complaint.
%
% Example: x.isInstanceOf[Null] has a type, but no test at run time.

:- module(restrictions, [restriction/4, nameless_capture/2, needs_expansion/2]).
:- judgement(restriction(+, +, +, -)).
:- judgement(unmet_condition(+, +, +, -)).

%! restriction(+Use, +Usage, +Constraints, -Complaint) is nondet.
%  Use is selected(Receiver, Name, Alternatives), or resolved(Alternative) once the overload is
%  chosen.

'Opaque-Member' @ restriction(selected(known(Tree, S), Name, _), Usage, _, unsure(What)) :-
    Usage = usage{env: env{context: G}},
    may_stay_opaque(G, Tree, S), members(G, any, term(Name), []), half_open_doubt(What).

% Reference, "Inline".
'Expansion' @ restriction(resolved(alternative{flags: Flags}), _, _, unsure(What)) :-
    needs_expansion(Flags, What).

% 6.6.2, Signature Polymorphic Methods: the JVM lets these return whatever is expected.
'Signature-Polymorphic' @ restriction(resolved(Alternative), usage{expected: Expected}, _, Why) :-
    Alternative = alternative{shape: shape(_, [args(_, [arg(_, repeated(_))])], T), owner: Owner},
    member(Owner, ['java.lang.invoke.MethodHandle', 'java.lang.invoke.VarHandle']),
    member(T, [java_object, cls(none, 'java.lang.Object')]), Expected \== open,
    Why = unsure('a method that takes its signature from the call').

% Code that compiles meets the remaining conditions.
'Checked' @ restriction(Use, Usage, Constraints, Why) :-
    Usage = usage{env: env{mode: strict}}, unmet_condition(Use, Usage, Constraints, Why).

% Reference, "Multiversal Equality".
'Equality' @ unmet_condition(selected(known(_, S), Name, _), Usage, Constraints, Why) :-
    member(Name, ['==', '!=']), operand_type(Usage, Constraints, T),
    Usage = usage{env: Env}, may_lack_equality(Env, S, T, Constraints),
    Why = unsure('a CanEqual that the compiler may make').

% Reference, "Inline": an abstract inline method is called only from code that is inlined.
'Deferred-Inline' @ unmet_condition(resolved(alternative{flags: Flags}), _, _, Why) :-
    member(inline, Flags), member(abstract, Flags),
    Why = unsure('whether a call of an abstract `inline` method is inlined').

% Reference, "Compile-time operations": most of these are allowed only in code that is inlined.
'Compile-Time' @ unmet_condition(resolved(alternative{flags: Flags}), _, _, Why) :-
    member(compile_time, Flags), Why = unsure('a method of `scala.compiletime`').

% 12.1, Root Classes. The compiler boxes the operand of these, and no other for an AnyRef.
'Identity' @ unmet_condition(resolved(alternative{callee: Callee}), Usage, Constraints, Why) :-
    ( Callee = named(dot(_, Name)) ; Callee = on(_, _, Name) ), member(Name, [eq, ne]),
    operand_class(Usage, Constraints, C), subclass(C, 'scala.AnyVal'),
    Why = unsure('whether a value that is no reference may be an operand of `eq`').

% Scala 3 hides this member of the library that it shares with Scala 2.
'Hidden' @ unmet_condition(resolved(alternative{callee: Callee}), _, _,
                           unsure('`any2stringadd`')) :-
    ( Callee = named(dot(_, any2stringadd)) ; Callee = new(cls(_, 'scala.Predef.any2stringadd')) ).

% 3.6.1: two values without a name may have different types for one wildcard.
'Captured-Wildcard' @ unmet_condition(resolved(Alternative), Usage, _, unsure(What)) :-
    Alternative = alternative{callee: on(_, _, _), shape: shape(_, Lists, _)},
    Usage = usage{env: env{context: G}},
    formal_types(Lists, Types), member(Declared, Types), one_argument_of(Declared, T),
    nameless_capture(T, Captured), occurs(G, Captured, T, co, Variance), Variance \== contra,
    What = 'an argument for a wildcard of a value that has no name'.

% Reference, "Universal Apply Methods": only the name of an accessible class stands for `new`.
'Constructor-Proxy' @ unmet_condition(selected(known(Tree, _), apply, [Proxy|_]), Usage, _, Why) :-
    Proxy = alternative{callee: new(cls(_, C)), flags: Flags}, member(proxy, Flags),
    Usage = usage{env: Env}, \+ ( Tree = use(_), is_accessible_class(Env, C) ),
    Why = unsure('whether this application stands for `new`').

% 7.4, Context Bounds. Up to 3.4 their list is `implicit`, and so takes plain arguments too.
'Context-Bound' @ unmet_condition(resolved(Alternative), usage{suffixes: Suffixes}, _, Why) :-
    Alternative = alternative{shape: shape(_, Lists, _), flags: Flags},
    member(context_bounds, Flags),
    findall(plain, member(args(plain, _), Lists), Declared),
    findall(plain, member(args(plain, _), Suffixes), Written), append(Declared, [_|_], Written),
    \+ member(args(using, _), Suffixes),
    Why = unsure('whether plain arguments are for a context bound').

'Type-Test' @ unmet_condition(selected(known(_, S), isInstanceOf, _), Usage, _, Why) :-
    Usage = usage{env: env{context: G}, suffixes: [types([Written])|_]},
    dealiased(G, Written, T),
    (   is_untestable(T)
    ->  Why = wrong(violates('there is no test for {} at run time', [Written]))
    ;   derives(G, S, 'scala.AnyVal'), \+ derives(G, T, 'scala.AnyVal'), T \== any,
        Why = unsure('whether a value that is no reference may be tested for a class')
    ).

'Class-Literal' @ unmet_condition(resolved(Alternative), Usage, _, Why) :-
    Alternative = alternative{callee: named(dot(val('scala.Predef'), classOf))},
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
'Merged-Refinements' @ unmet_condition(selected(known(_, S), Name, [_, _|_]), Usage, _, Why) :-
    Usage = usage{env: env{context: G}}, without_singleton(G, S, Wide), dealiased(G, Wide, T),
    findall(Part, ( intersected(T, Part), dealiased(G, Part, refined(_, term(Name), _)) ), Parts),
    Parts = [_, _|_],
    Why = unsure('a method that several refinements of an intersection declare').

% Reference, "Programmatic Structural Types": what only a refinement declares is called by name.
'Structural' @ unmet_condition(selected(known(Tree, S), Name, [Alternative]), Usage, Constraints,
                               Why) :-
    Alternative = alternative{shape: shape(_, Lists, _), flags: Flags}, member(undescribed, Flags),
    Usage = usage{env: Env}, Env = env{context: G},
    classes_of(G, S, Classes), Classes \== [], \+ derives(G, S, 'scala.PolyFunction'),
    \+ ( member(C, Classes), ( C = gap(_) ; owners(C, term(Name), [_|_]) ) ),
    (   Lists == []
    ->  Method = selectDynamic
    ;   Method = applyDynamic
    ),
    \+ (   adapted(Env, known(Tree, S), cls(none, 'scala.Selectable'), known(Selectable, T),
                   Constraints, After),
           ( members(G, T, term(Method), [_|_]) ; is_offered(Env, Selectable, T, Method, After) )
       ),
    Why = wrong(violates('a member of a refinement needs a Selectable with `{}`', [text(Method)])).

operand_type(usage{env: Env, suffixes: [args(plain, [E])]}, Constraints, T) :-
    \+ needs_inputs(E), typed_alone(Env, E, _, T, Constraints, _).

operand_class(Usage, Constraints, C) :-
    Usage = usage{env: env{context: G}}, operand_type(Usage, Constraints, T), classes_of(G, T, [C]).

%! nameless_capture(+Type, -Captured) is nondet.
%  A part of the type is what a wildcard stands for in a value that is no path.
nameless_capture(T, Captured) :-
    (   T = captured(witness(_, self, _), _, _)
    ->  Captured = T
    ;   node(T, _, Parts), member(Part, Parts), nameless_capture(Part, Captured)
    ).

%! needs_expansion(+Flags, -What) is semidet.
%  A call with these flags has the type of its expansion, which the rules do not make.
needs_expansion(Flags, 'a macro') :- member(macro, Flags).
needs_expansion(Flags, 'a `transparent inline` method') :- member(transparent, Flags).
