% Blocks and their definitions (6.11 and 6.24), and assignments (6.15 and 6.12.4).
%
% Example: { val n = 1; n + 1 } is block([defines(n, ...)], ...), of the type Int.

:- module(blocks, [
    block_typed//7, statements//3, steps_of/4, without_locals/4, assignment//4,
    assignment_operation//6
]).
:- judgement(statement(+, +, -, +, -)).
:- judgement(assignment(+, +, +, -, +, -)).

%! block_typed(+Env, +Statements, +Last, +Locals, +Expected, -Tree, -Type)// is semidet.
%  The type of a block is that of its last expression, but names none of its definitions.
block_typed(Env, Statements, Last, Locals, Expected, block(Steps, Tree), T) -->
    statements(Statements, Env, Rows),
    typed_as(Env, Last, Expected, Tree, Open),
    state(Constraints),
    {   Env = env{context: G}, steps_of(G, Rows, Tree, Steps),
        instantiated(Constraints, Open, S),
        (   Expected \== open, names_a_local(S, Locals)
        ->  T = Expected
        ;   avoiding(G, Locals, S, T)
        )
    },
    without_locals(G, Locals).

%! statements(+Statements, +Env, -Rows)// is semidet.
%  Each statement checks. One that defines names is defining(Definitions, Parts). Its row has the
%  steps that it takes when it runs.
statements([], _, []) --> [].
statements([Statement|Others], Env, [row(Definitions, Steps)|Rows]) -->
    (   Statement = defining(Definitions, Parts)
    ->  []
    ;   Definitions = [], Parts = [Statement]
    ),
    parts_checked(Parts, Env, Steps), statements(Others, Env, Rows).

parts_checked([], _, []) --> [].
parts_checked([Part|Others], Env, Steps) -->
    statement(Part, Env, First), parts_checked(Others, Env, Later),
    { append(First, Later, Steps) }.

%! steps_of(+G, +Rows, +Result, -Steps) is semidet.
%  The steps of all the rows. It complains of a reference among them that is not allowed.
steps_of(G, Rows, Result, Steps) :-
    \+ ( reference_complaint(G, Rows, Result, Why), complain(Why) ),
    findall(Step, ( member(row(_, Some), Rows), member(Step, Some) ), Steps).

% 4.1 and 4.2: a val or a var. Its type may be `open`.
'Value' @ statement(value(X, Declared, E), Env, [defines(X, Tree)]) --> !,
    right_side(Env, E, Declared, Tree).

% 4.6: a def; and a lazy val or a given, which are not run where they stand either.
'Method' @ statement(method(X, Declared, E), Env, [declares(X, Tree)]) --> !,
    right_side(Env, E, Declared, Tree).

'Parameter' @ statement(parameter(Declared), Env, []) --> !,
    { one_argument_of(Declared, T), is_value_type(Env, T) }.

'Type-Bound' @ statement(bound(T), Env, []) --> !, { is_type_argument(Env, T) }.

% 4.7: the prefix of an import is a path.
'Import' @ statement(imports_from(P), env{context: G}, []) --> !,
    {   is_stable(G, P)
    ->  true
    ;   undecided('an import from what may be no path'), fail
    }.

% 6.26.2, Method Conversions: a method that lacks arguments is not expanded only to be discarded.
'Expression' @ statement(E, Env, [ascribed(Tree, T)]) -->
    typed_alone(Env, E, Tree, T),
    {   Tree = lambda(_, [none|_], _), bare(E, Form), Form \= function(_, _, _)
    ->  undecided('a statement that may be a method without its arguments'), fail
    ;   true
    }.

right_side(Env, E, Declared, Tree) -->
    (   Declared == open
    ->  typed_alone(Env, E, Value, T), Tree = ascribed(Value, T)
    ;   { is_value_type(Env, Declared) }, checked(Env, E, Declared, Value),
        Tree = ascribed(Value, Declared)
    ).

%! without_locals(+G, +Locals)// is det.
%  What the result of a block said of the unknowns outside must not name what the block declares.
without_locals(G, Variables, Before, After) :-
    Before = store{open: Old},
    findall(Local, ( member(Local, Variables), Local \== none ), Locals),
    findall(open(X, Lowers, Uppers, H),
            (   member(open(X, Bounds, Uppers, H), Old),
                findall(L,
                        (   member(S, Bounds),
                            (   names_a_local(S, Locals)
                            ->  avoiding(G, Locals, S, L)
                            ;   L = S
                            )
                        ),
                        Lowers)
            ),
            Open),
    After = store{open: Open | Before}.

%! assignment(+Env, +Target, +Value, -Tree)// is semidet.
%  The target is a variable that the value fits, or has a setter that takes it (6.15).

'Compiles' @ assignment(env{mode: assume_well_typed}, _, E, unit) --> { \+ must_be_typed(E) }, !.

% 6.26.6, Dynamic Member Selection.
'Dynamic-Update' @ assignment(Env, Target, E, Tree) -->
    dynamic_update(Env, Target, E, Update), !,
    typed_alone(Env, Update, Tree, T),
    (   T == cls(none, 'scala.Unit')
    ->  []
    ;   { undecided('an `updateDynamic` that has a result') }, fail
    ).

'Assigned' @ assignment(Env, Target, E, Tree) -->
    typed_alone(Env, Target, Variable, S),
    (   Env = env{mode: strict}, { nameless_capture(S, _) }
    ->  { undecided('an assignment to a member whose type is a wildcard') }, fail
    ;   { is_variable(Env, Variable, S) }
    ->  checked(Env, E, S, Value), Tree = assign(Variable, S, Value)
    ;   { setter(Variable, Setter) }
    ->  checked(Env, apply(Setter, plain, [E]), cls(none, 'scala.Unit'), Tree)
    ;   Variable = use(val(_))
    ->  { violation('a val or a parameter cannot be assigned to') }, fail
    ;   { undecided('an assignment to what is no `var`') }, fail
    ).

% It is a var, or behaves as one: the only setter that is accessible takes the getter's type.
is_variable(Env, Variable, S) :-
    (   Variable = call(named(val(Id)), [], [], _)
    ->  fact(about(val(Id)), [about(_, _, Flags, _)]), member(var, Flags)
    ;   selection(Variable, E, T, Name),
        (   alternatives(Env, E, T, Name, [alternative(_, _, _, Flags, _)]), member(var, Flags)
        ;   fact(setter(Name), Setter),
            alternatives(Env, E, T, Setter,
                         [alternative(_, shape([], [args(_, [arg(_, S)])], _), _, _, _)])
        )
    ).

setter(Variable, select(known(E, T), Setter)) :-
    selection(Variable, E, T, Name), fact(setter(Name), Setter).

selection(Variable, E, T, Name) :-
    (   Variable = call(Callee, [], [], _)
    ;   Variable = use(P), Callee = named(P)
    ),
    ( Callee = named(dot(T, Name)), E = use(T) ; Callee = on(E, T, Name) ).

%! assignment_operation(+Env, +Target, +Operator, +Plain, +Value, -Meaning)// is semidet.
%  `l += r` calls `+=` if l has or is offered one, and else it is `l = l + r` (6.12.4).
assignment_operation(Env, Target, Operator, Plain, E, Meaning) -->
    Env = env{context: G},
    typed_as(Env, Target, open, Tree, Open),
    closed_receiver(G, Open, [args(plain, [E])], S),
    state(Constraints),
    {   Operation = apply(select(known(Tree, S), Plain), plain, [E]),
        (   must_be_typed(E)
        ->  Value = to_be_typed(Operation)
        ;   Value = Operation
        ),
        (   members(G, S, term(Operator), []),
            assigning(Target, Tree, S, Value, Assignment),
            \+ quietly(is_offered(Env, Tree, S, Operator, Constraints))
        ->  Meaning = Assignment
        ;   Meaning = apply(select(known(Tree, S), Operator), plain, [E])
        )
    }.

assigning(Target, Tree, S, Value, Assignment) :-
    (   bare(Target, apply(F, plain, Arguments))
    ->  Tree = call(Callee, _, _, _),
        ( Callee = named(dot(_, apply)) ; Callee = on(_, _, apply) ),
        append(Arguments, [Value], All), Assignment = apply(select(F, update), plain, All)
    ;   Tree = call(_, _, _, _), Assignment = assign(known(Tree, S), Value)
    ).
