% The givens that the compiler makes itself, where none is declared. Their types are those of
% compiler_makes/4, which the kernel checks.
%
% Example: ClassTag[List[A]] needs only the class List, and ClassTag[A] is not made.

:- module(synthesized, [synthesized//3]).
:- judgement(made_for(+, +, -, -, +, -)).

%! synthesized(+Search, -Tree, -Type)// is semidet.
%  The instance that the compiler makes for the goal. It fails with a gap where it might make one.
synthesized(Search, Tree, T) -->
    Search = search{env: env{context: G}, task: value(Goal)}, state(Constraints),
    { conversion_target(G, Goal, Constraints, Aim), dealiased(G, Aim, Plain) },
    made_for(Search, Plain, Tree, T),
    ( Aim == Goal ; Aim \== Goal, below(G, T, Goal) ).

% An array has a ClassTag if its element has one, and any other type if it has an erasure.
'Class-Tag' @ made_for(Search, app(cls(none, 'scala.reflect.ClassTag'), [Open]), Tree, T) --> !,
    { Search = search{env: Env, history: History}, Env = env{context: G} },
    subject_of(G, Open, Subject), Tag = cls(none, 'scala.reflect.ClassTag'),
    (   { dealiased(G, Subject, app(cls(none, 'scala.Array'), [Element])) },
        { \+ wildcard(Element, _, _) }
    ->  state(Before),
        { sought(Env, app(Tag, [Element]), History, Before, found(Inner, S, After, _)) },
        state(_, After), Tree = call(on(Inner, S, wrap), [], [], never), T = app(Tag, [Subject])
    ;   Tree = made(class_tag, Subject), { compiler_makes(G, class_tag, Subject, T) }
    ).

% A singleton type has one value.
'Value-Of' @ made_for(Search, app(cls(none, 'scala.ValueOf'), [Open]), Tree, T) --> !,
    { Search = search{env: env{context: G}} }, subject_of(G, Open, Subject),
    Tree = made(value_of, Subject), { compiler_makes(G, value_of, Subject, T) }.

% The reference's "Type Class Derivation". Only the mirrors of proper types are made here.
'Higher-Kinded-Mirror' @ made_for(search{env: env{context: G}}, Goal, none, Goal) -->
    {   derives(G, Goal, 'scala.deriving.Mirror'), type_member(G, Goal, 'MirroredType', T, T),
        \+ type_member(G, Goal, 'MirroredMonoType', T, T)
    }, !,
    { depends_on_unread(gap('a Mirror that the compiler may make')) }, fail.

'Mirror' @ made_for(search{env: env{context: G}}, Goal, made(mirror, Subject), T) -->
    { derives(G, Goal, 'scala.deriving.Mirror') }, !,
    { type_member(G, Goal, 'MirroredMonoType', Open, Open) }, solution(G, Open, Subject),
    (   { compiler_makes(G, mirror, Subject, Mirror), \+ may_be_out_of_reach(G, Subject) }
    ->  T = Mirror, below(G, T, Goal)
    ;   { once(( may_be_out_of_reach(G, Subject) ; \+ has_no_mirror(G, Subject) )),
          depends_on_unread(gap('a Mirror that the compiler may make')) }, fail
    ).

% Only implicit methods of one parameter are among the candidates.
'Function' @ made_for(search{env: env{context: G}}, Goal, none, Goal) -->
    { function_parts(G, Goal, Parameters, Result) }, !,
    { Parameters \= [_] ; function_parts(G, Result, _, _) },
    { depends_on_unread(gap('an implicit method that the compiler may expand to a function')) },
    fail.

'Otherwise' @ made_for(search{env: env{context: G}}, Goal, none, Goal) -->
    { classes_of(G, Goal, [C]), C \= gap(_), fact(is_made_otherwise(C), Why), Why \== none },
    { depends_on_unread(gap(Why)) }, fail.

% An unknown that is bounded only from above stands for that bound, and not for Nothing.
subject_of(G, Open, Subject) -->
    state(Constraints),
    (   { Open = tv(_), proper_bounds(Constraints, Open, [], [_|_]) }
    ->  chosen(G, Open, contravariant)
    ;   []
    ),
    solution(G, Open, Subject).

% A Mirror calls the constructor of a product, and names each case of a sum.
may_be_out_of_reach(G, Subject) :-
    dealiased(G, Subject, T), class_type(T, C, _),
    (   fact(about(C, this), [about{flags: Flags}|_]), \+ has_flag(C, abstract),
        ( member(private, Flags) ; member(qualified_or_protected, Flags) )
    ;   has_flag(C, sealed), fact(children(C), Children), member(Child, Children),
        class_type(Child, D, _), D \== C,
        (   may_be_out_of_reach(G, Child)
        ;   fact(class(D), class(_, _, Outer, _)), Outer \== none, \+ has_flag(Outer, module),
            \+ fact(class(C), class(_, _, Outer, _))
        )
    ).

has_no_mirror(G, Subject) :-
    dealiased(G, Subject, T),
    (   T = ref(_)
    ->  bounded(G, T, _, any)
    ;   T = val(_)
    ->  classes_of(G, T, [C]), C \= gap(_), has_flag(C, module), \+ has_flag(C, case),
        \+ subclass(C, 'scala.Tuple')
    ;   class_type(T, C, Arguments), C \== 'scala.*:',
        (   has_flag(C, sealed)
        ->  ( fact(children(C), []) ; \+ has_flag(C, abstract), \+ has_flag(C, case) )
        ;   ( Arguments == [] ; \+ has_flag(C, case) )
        )
    ).
