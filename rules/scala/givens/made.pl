% The givens that the compiler makes itself. Their types are those of compiler_makes/4.
%
% Example: ClassTag[List[A]] needs only the class List, and ClassTag[A] is not made.

%! made_by_the_compiler(+Env, +Goal, +History, +Before, -Core, -Type, -After) is semidet.
made_by_the_compiler(Env, Goal, History, Before, Core, T, After) :-
    Env = env(G, _, _, _),
    dealiased(G, Goal, U),
    (   U = app(cls(none, C), [Open]),
        member(C-Kind, ['scala.reflect.ClassTag'-class_tag, 'scala.ValueOf'-value_of])
    ->  solved(G, Open, Before, Subject, Next),
        (   Kind == class_tag, dealiased(G, Subject, app(cls(none, 'scala.Array'), [Element]))
        ->  sought(Env, app(cls(none, C), [Element]), History, Next, found(Inner, Tag, After, _)),
            Core = call(on(Inner, Tag, wrap), [], [], never), T = app(cls(none, C), [Subject])
        ;   Core = made(Kind, Subject), compiler_makes(G, Kind, Subject, T), After = Next
        )
    ;   derives(G, U, 'scala.deriving.Mirror')
    ->  type_member(G, U, 'MirroredMonoType', Open, Open), solved(G, Open, Before, Subject, Next),
        Core = made(mirror, Subject),
        (   compiler_makes(G, mirror, Subject, Own)
        ->  T = Own, below(G, T, Goal, Next, After)
        ;   dealiased(G, Subject, Plain), \+ ( Plain = cls(_, D), \+ has_flag(D, sealed) ),
            \+ ( Plain = app(cls(_, D), _), \+ has_flag(D, sealed), \+ has_flag(D, case) ),
            \+ ( Plain = ref(_), bounded(G, Plain, _, any) ),
            touches(gap('a Mirror that the compiler may make')), fail
        )
    ;   function_parts(G, U, [arg(_, Input)], Output), \+ member(begun(view, _), History)
    ->  solved(G, Input, Before, S, Next),
        viewed(Env, use(witness(1, converted, S)), S, to(Output), Next, Body, _, After),
        T = Goal, Core = fun([witness(1, converted, S)], Body)
    ;   classes_of(G, U, [C]), C \= gap(_), fact(is_made_otherwise(C), Why), Why \== none,
        touches(gap(Why)), fail
    ).
