% Members that have conditions beyond their signature. Each rule gives the complaint.
%
% Example: x.isInstanceOf[Null] has a type, but no test at run time.

:- module(restrictions, [restriction/4, needs_expansion/2]).
:- judgement(restriction(+, +, +, -)).
:- judgement(unmet_condition(+, +, +, -)).

%! restriction(+Use, +Usage, +Constraints, -Complaint) is nondet.
%  Use is selected(Receiver, Name, Alternatives), or resolved(Alternative) once the overload is
%  chosen.

'Opaque-Member' @ restriction(selected(known(Tree, S), Name, _), Usage, _, unsure(What)) :-
    Usage = usage{env: env{context: G}},
    may_be_sealed(G, Tree, S), members(G, any, term(Name), []), sealing(What).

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

% 12.1, Root Classes. The compiler boxes the operand of these, and no other for an AnyRef.
'Identity' @ unmet_condition(resolved(alternative{callee: Callee}), Usage, Constraints, Why) :-
    ( Callee = named(dot(_, Name)) ; Callee = on(_, _, Name) ), member(Name, [eq, ne]),
    operand_class(Usage, Constraints, C), subclass(C, 'scala.AnyVal'),
    Why = unsure('whether a value that is no reference may be an operand of `eq`').

% Scala 3 hides this member of the library that it shares with Scala 2.
'Hidden' @ unmet_condition(resolved(alternative{callee: Callee}), _, _,
                           unsure('`any2stringadd`')) :-
    ( Callee = named(dot(_, any2stringadd)) ; Callee = new(cls(_, 'scala.Predef.any2stringadd')) ).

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

%! needs_expansion(+Flags, -What) is semidet.
%  A call with these flags has the type of its expansion, which the rules do not make.
needs_expansion(Flags, 'a macro') :- member(macro, Flags).
needs_expansion(Flags, 'a `transparent inline` method') :- member(transparent, Flags).
