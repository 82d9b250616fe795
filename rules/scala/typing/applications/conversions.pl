% Makes a value fit the type that is expected: as it is, or by one of the conversions of 6.26.1.
%
% Example: For a List[Long], the element of List(n) has the bound Long, so an Int n is int2long(n).

:- module(conversions, [adapted//4, conversion_target/4, converted//4, view_applied_to//4]).
:- judgement(adapted(+, +, +, -, +, -)).
:- judgement(converted(+, +, +, -, +, -)).

%! adapted(+Env, +Typed, +Expected, -Adapted)// is semidet.
%  The value, converted if that makes it conform to the expected type. It complains if nothing does.

% Reference, "Context Functions".
'Context-Application' @ adapted(Env, known(Tree, Open), Expected, Adapted) -->
    Tree \= lambda(_, _, _), Env = env{context: G}, state(Constraints),
    {   instantiated(Constraints, Open, S), without_singleton(G, S, Wide),
        context_function(G, Wide, _, _)
    }, !,
    typed_application(select(known(Tree, S), apply), usage(Env, [], Expected), Call),
    adapted(Env, Call, Expected, Adapted).

'Unconstrained' @ adapted(_, known(Tree, Open), open, known(Tree, T)) --> !,
    state(Constraints), { instantiated(Constraints, Open, T) }.

% The static members of a Java class are selected from its name, which is no value.
'Java-Statics' @ adapted(env{mode: strict}, known(use(P), P), _, none) -->
    P = val(_), { fact(is_java_companion(P), yes) }, !,
    { violation('a class of Java is no value') }, fail.

% 12.2.3, Class Unit: its companion is there only for the compiler.
'Unit-Companion' @ adapted(env{mode: strict}, known(use(val('scala.Unit')), _), _, none) --> !,
    { violation('the companion of Unit is no value; write `()`') }, fail.

'Conforming' @ adapted(env{context: G}, known(Tree, Open), Expected, known(Tree, T)) -->
    state(Constraints), { instantiated(Constraints, Open, T) },
    below(G, T, Expected), !.

'Converted' @ adapted(Env, known(Tree, Open), Expected, Adapted) -->
    Env = env{context: G}, state(Constraints),
    {   instantiated(Constraints, Open, S), instantiated(Constraints, Expected, Goal),
        conversion_target(G, Goal, Constraints, Aim)
    },
    (   (   S = tv(_)
        ->  solution(G, S, Source)
        ;   Source = S
        ),
        converted(Env, known(Tree, Source), Aim, known(Conversion, T)),
        ( Aim == Goal ; below(G, T, Goal) )
    ->  Adapted = known(Conversion, T)
    ;   { once(mismatch(Env, known(Tree, S), Goal-Aim, Constraints, Why)), complain(Why) }, fail
    ).

%! conversion_target(+G, +Expected, +Constraints, -Aim) is det.
%  What a value is converted to: where an unknown is expected, that is its upper bound.
conversion_target(G, Expected, Constraints, Aim) :-
    (   Expected = tv(_), proper_bounds(Constraints, Expected, _, [First|Others])
    ->  narrowed(G, [First|Others], Aim)
    ;   Aim = Expected
    ).

%! converted(+Env, +Typed, +Expected, -Converted)// is nondet.
%  The value under the first conversion of 6.26.1 that gives the expected type.

'Value-Discarding' @ converted(env{context: G}, known(Tree, S), Expected, known(Block, T)) -->
    T = cls(none, 'scala.Unit'), { dealiased(G, Expected, Goal) }, Goal == T, !,
    Tree \= lambda(_, _, _), Block = block([ascribed(Tree, S)], unit).

'Numeric-Literal' @ converted(env{context: G}, known(use(P), P), Expected, known(Number, T)) -->
    { dealiased(G, Expected, T), T = cls(none, C), is_literal_of(P, C) }, !,
    Number = ascribed(use(P), T).

'SAM' @ converted(Env, known(lambda(Function, Xs, Body), _), Expected, known(Literal, T)) -->
    Env = env{context: G}, state(Constraints),
    {   dealiased(G, Expected, Goal), literal_target(G, Goal, Constraints, T, Inputs, Result),
        literal_type(G, Function, Takes, Gives), inputs_taken(Inputs, Takes, Xs, Goals, Ys)
    }, !,
    all_below(Goals, G),
    adapted(Env, known(Body, Gives), Result, known(Last, _)),
    Literal = lambda(T, Ys, Last).

% The companion of a case class stands for its `apply`.
'Companion' @ converted(Env, known(Tree, S), Expected, known(Function, T)) -->
    Env = env{context: G},
    { function_parts(G, Expected, _, _), companion_class(G, S, cls(_, C)), has_flag(C, case) }, !,
    typed_as(Env, select(known(Tree, S), apply), Expected, Function, T).

'View' @ converted(Env, Value, Expected, Converted) -->
    view_applied_to(Env, Value, Expected, Converted).

%! view_applied_to(+Env, +Typed, +Expected, -Converted)// is semidet.
%  7.3, Views. The result of a view is more specific than Object and AnyVal.
view_applied_to(Env, known(Tree, S), Expected, Converted) -->
    Env = env{context: G},
    {   dealiased(G, Expected, Goal),
        \+ member(Goal, [cls(none, 'java.lang.Object'), cls(none, 'scala.AnyVal')])
    },
    (   Goal = app(tv(_), _)
    ->  { \+ derives(G, S, 'scala.AnyVal') }, viewed(Env, known(Tree, S), Expected, Converted),
        (   Env = env{mode: strict}
        ->  { undecided('a conversion to a type whose constructor is inferred') }, fail
        ;   []
        )
    ;   viewed(Env, known(Tree, S), Expected, Direct)
    ->  Converted = Direct
    ;   % A literal is converted to the class that a view takes.
        Tree = use(S), S = lit('scala.Int', _),
        { \+ ( alternative(Goal, Part), derives(G, Part, 'scala.AnyVal') ) },
        findall(Indirect-After,
                (   { is_literal_of(S, C) }, Number = cls(none, C),
                    viewed(Env, known(ascribed(Tree, Number), Number), Expected, Indirect),
                    state(After)
                ),
                [Converted-Constraints]),
        state(_, Constraints)
    ).

viewed(Env, known(Value, S), Expected, known(Tree, T)) -->
    view_found(search{env: Env, task: view(Value, S, to(Expected)), history: []}, Tree, T).

% A method with several parameters also takes them as one tuple.
inputs_taken(Inputs, Takes, Xs, Goals, Ys) :-
    (   zipped(Inputs, Takes, Both)
    ->  Goals = Both, Ys = Xs
    ;   Inputs = [Input], Takes = [_, _|_], is_expanded(Xs), length(Takes, Count),
        fact(tuple(Count), C), Goals = [Input-app(cls(none, C), Takes)], Ys = [none]
    ).

is_expanded(Xs) :- \+ ( member(X, Xs), X \== none ).

% The complaint for a value that does not fit. It blames the code only if no conversion that the
% rules lack, and no other choice of a type argument, could have helped.
mismatch(env{context: G}, known(lambda(_, _, _), _), _-Aim, _, unsure(What)) :-
    dealiased(G, Aim, cls(none, 'scala.Unit')), What = 'whether a function may be discarded'.
mismatch(Env, known(lambda(Function, Xs, _), S), _-Aim, Constraints, unsure(What)) :-
    Env = env{context: G}, is_expanded(Xs), literal_target(G, Aim, Constraints, Target, Inputs, _),
    (   has_unknown(S)
    ;   dealiased(G, Aim, Written), Written \== Target
    ;   literal_type(G, Function, Takes, _), zipped(Inputs, Takes, Both), member(Input-Taken, Both),
        \+ below(G, Input, Taken, Constraints, _),
        converted(Env, known(assumed(Input), Input), Taken, _, Constraints, _)
    ),
    What = 'the parameters of a method that is used as a function'.
mismatch(Env, known(Tree, S), _-Aim, Constraints, unsure('the value of a constant expression')) :-
    Env = env{context: G}, may_be_constant(G, Tree),
    dealiased(G, Aim, Goal), without_singleton(G, S, cls(none, C)),
    Literal = lit('scala.Int', '1'),
    (   C == 'scala.Double', Goal == cls(none, 'scala.Float')
    ;   Tree \= use(_), alternative(Goal, lit(_, _))
    ;   member(C, ['scala.Byte', 'scala.Short', 'scala.Char', 'scala.Int']),
        Tree \= use(lit('scala.Int', _)),
        converted(Env, known(use(Literal), Literal), Goal, _, Constraints, _)
    ).
mismatch(env{context: G}, known(_, S), _-app(tv(_), _), _, wrong(violates(Text, [Wide]))) :-
    without_singleton(G, S, Wide), Wide = cls(none, C), has_flag(C, final),
    fact(class(C), class([], [cls(none, 'scala.AnyVal')], _, _)),
    Text = '{} stands where a type with arguments is required'.
mismatch(env{context: G}, known(_, S), _-Aim, Constraints, wrong(Fault)) :-
    (   has_unknown(and(S, Aim))
    ->  solution(G, and(S, Aim), and(Open, Required), Constraints, _)
    ;   Open = S, Required = Aim
    ),
    without_singleton(G, Open, Found),
    (   is_settled(G, S, Aim), \+ may_be_a_default(Aim, Constraints)
    ->  Fault = mismatch(Found, Required)
    ;   Fault = inferred_mismatch(Found, Required)
    ).

% An unknown without bounds became Nothing, where the compiler may have left it open.
may_be_a_default(nothing, store{solved: Solved}) :- member(_-nothing, Solved).

% The compiler widens the seed of a fold, such as Nil, where the rules have instantiated it.
is_settled(G, S, Aim) :-
    \+ ( Aim \== nothing, mentions(Aim, nothing) ),
    \+ ( classes_of(G, Aim, [Object]), Object \= gap(_), has_flag(Object, module) ),
    (   has_unknown(and(S, Aim))
    ->  dealiased(G, Aim, Goal), class_type(Goal, C, _), C \== 'scala.Singleton',
        classes_of(G, S, [_|_]), \+ derives(G, S, C),
        \+ ( derives(G, S, 'scala.*:'), subclass(C, 'scala.*:') )
    ;   true
    ).
