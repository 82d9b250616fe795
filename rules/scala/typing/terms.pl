% Gives an expression its type, and writes it out for the rules of expressions.pl to check: with
% every type argument, given and conversion. Those check its types only; that it is the code that
% was written, and legal, rests on this folder and on givens/. There is one rule for each form, with
% its section of the specification; the constraints on unknown types are threaded.
%
% In the mode `strict` each condition of a construct is checked, or named in a complaint. In the
% mode `assume_well_typed` the code is taken to compile, so a part whose type does not matter is not
% looked at, unless it is to_be_typed(Part). The expected type may be `open`.
%
% Example: if c then Some(1) else None becomes if(...), of the type Option[Int].

:- module(terms, [
    typed_as//5, checked//4, typed_alone//4, must_be_typed/1, bare/2, complain/1, violation/1,
    violation/2, undecided/1, undecided/2
]).
:- record(env(context, site, mode, givens)).
:- judgement(typed_as(+, +, +, -, -, +, -)).
:- judgement(inferred(+, +, +, -, -, +, -)).

%! typed_as(+Env, +Expression, +Expected, -Tree, -Type)// is semidet.
%  The expression has a type that conforms to the expected one, after any conversion.

% Code that compiles has the type that is expected of it.
'Compiles' @ typed_as(env{mode: assume_well_typed}, E, Expected, assumed(T), T) -->
    expected_type(Expected, T), { T \== open, \+ has_unknown(T), \+ must_be_typed(E) }, !.

% Reference, "Context Functions": an expression is the body of the one that is expected.
'Context-Function' @ typed_as(Env, E, Expected, lambda(T, Xs, Body), T) -->
    expected_type(Expected, Known), Known \== open, state(Constraints),
    {   Env = env{context: G},
        conversion_target(G, Known, Constraints, T), context_function(G, T, Inputs, Result),
        \+ bare(E, function(using, _, _))
    },
    !,
    in_context_function(Env, Inputs, Inner, Xs),
    checked(Inner, E, Result, Body),
    below(G, T, Known).

'Dependent-Context-Function' @ typed_as(env{context: G, mode: strict}, E, Expected, none, none)
    -->
    expected_type(Expected, Known),
    { dependent_function(G, Known, depfun(_, method(using, _, _))) },
    { \+ bare(E, function(using, _, _)) }, !,
    { undecided('the parameters of a dependent context function that are not written') }, fail.

% 6.1, Expression Typing.
'Adapted' @ typed_as(Env, E, Expected, Tree, T) -->
    expected_type(Expected, Known),
    once(inferred(E, Env, Known, Inferred, Found)),
    { folded_if_needed(Env, Known, Inferred, Found, Folded, S) },
    adapted(Env, known(Folded, S), Known, known(Tree, T)).

expected_type(Expected, T) --> state(Constraints), { instantiated(Constraints, Expected, T) }.

%! checked(+Env, +Expression, +Expected, -Tree)// is semidet.
%  As typed_as//5, where the type that was found does not matter.
checked(Env, E, Expected, Tree) --> typed_as(Env, E, Expected, Tree, _).

%! typed_alone(+Env, +Expression, -Tree, -Type)// is semidet.
%  The type of an expression of which nothing is expected, with its unknowns instantiated.
typed_alone(Env, E, Tree, T) -->
    typed_as(Env, E, open, Tree, Open), Env = env{context: G}, solution(G, Open, T).

%! inferred(+Expression, +Env, +Expected, -Tree, -Type)// is semidet.
%  The type of an expression before it is adapted. The expected type only guides its parts.

'To-Be-Typed' @ inferred(to_be_typed(E), Env, Expected, Tree, T) -->
    !, inferred(E, Env, Expected, Tree, T).

'Place' @ inferred(within(Site, E), Env, Expected, Tree, T) --> !,
    Inner = env{site: Site | Env}, inferred(E, Inner, Expected, Tree, T).

'Known' @ inferred(known(Tree, T), _, _, Tree, T) --> !.

'Unread' @ inferred(unread(What), _, _, none, none) --> !, { undecided(What) }, fail.

'Illegal' @ inferred(illegal(Why), _, _, none, none) --> !, { violation(Why) }, fail.

'Missing' @ inferred(missing(Name), _, _, none, none) --> !,
    { complain(wrong(no_value(Name))) }, fail.

% The bridge asks what is expected here, and which context functions are around.
'Expected-Type-Query' @ inferred(expected_type_query, env{context: G, givens: Givens}, Expected,
                                 assumed(nothing), nothing) --> !,
    state(Constraints),
    {   findall(X-range(nothing, U),
                (   unknown_in(Expected, X), proper_bounds(Constraints, X, _, Uppers),
                    narrowed(G, Uppers, U)
                ),
                Pairs),
        approximated(G, up, Pairs, Expected, T),
        findall(Given, ( member(Given, Givens), Given \== outer ), Unnamed),
        fact(reached(T, Unnamed), _)
    }.

% 6.2, Literals.
'Literal' @ inferred(literal(P), _, _, use(P), P) --> !.

'Number' @ inferred(number(Default, Others), env{context: G}, Expected, use(P), P) --> !,
    { number_read(G, Default, Others, Expected, P) }.

'Interpolation' @ inferred(interpolated(Name, Parts), Env, _, interpolated(Name, Trees), T) --> !,
    T = cls(none, 'java.lang.String'), splices(Parts, Env, Trees).

'Unit' @ inferred(unit, _, _, unit, cls(none, 'scala.Unit')) --> !.

% 6.3, The Null Value.
'Null' @ inferred(null, _, _, null, cls(none, 'scala.Null')) --> !.

% 6.5, This and Super.
'Super' @ inferred(super(_, Parents), _, _, assumed(Parents), Parents) --> !.

% 6.7, Method Values. Only Scala 2 takes what is no method with parameters before the `_`.
'Method-Value' @ inferred(method_value(E), Env, Expected, Tree, T) --> !,
    (   inferred(E, Env, Expected, Tree, T), Tree = lambda(_, _, _)
    ->  (   Env = env{mode: strict}, Expected == open, state(Constraints),
            { instantiated(Constraints, T, Function), has_unknown(Function) }
        ->  { undecided('the type arguments of a method before `_`') }, fail
        ;   []
        )
    ;   { undecided('a `_` after what may be no method with parameters') }, fail
    ).

% 6.10, Instance Creation Expressions, with a body or several parents.
'Anonymous-Class' @ inferred(instance(Parents, Parts), Env, Expected, Tree, T) --> !,
    anonymous_instance(Env, Parents, Parts, Expected, Tree, T).

% 6.11, Blocks.
'Block' @ inferred(block(Statements, Last, Locals), Env, Expected, Tree, T) --> !,
    block_typed(Env, Statements, Last, Locals, Expected, Tree, T).

% 6.12.4, Assignment Operators.
'Assignment-Operator' @ inferred(updating(Target, Operator, Plain, E), Env, Expected, Tree, T) -->
    !,
    assignment_operation(Env, Target, Operator, Plain, E, Meaning),
    inferred(Meaning, Env, Expected, Tree, T).

% 6.13, Typed Expressions.
'Ascription' @ inferred(ascribed(E, T), Env, _, ascribed(Tree, T), T) --> !,
    { is_value_type(Env, T) }, checked(Env, E, T, Tree).

% 6.15, Assignments.
'Assignment' @ inferred(assign(Target, E), Env, _, Tree, cls(none, 'scala.Unit')) --> !,
    assignment(Env, Target, E, Tree).

% 6.16, Conditional Expressions.
'If' @ inferred(if(Test, Yes, No), Env, Expected, if(Condition, First, Second), T) --> !,
    checked(Env, Test, cls(none, 'scala.Boolean'), Condition),
    common_type(Expected, T),
    checked(Env, Yes, T, First),
    checked(Env, No, T, Second).

'If-Without-Else' @ inferred(if(Test, Yes), Env, _, Tree, T) --> !,
    inferred(if(Test, Yes, unit), Env, cls(none, 'scala.Unit'), Tree, T).

% 6.17, While Loop Expressions.
'While' @ inferred(while(Test, E), Env, _, while(Condition, Body), T) --> !,
    T = cls(none, 'scala.Unit'),
    checked(Env, Test, cls(none, 'scala.Boolean'), Condition),
    checked(Env, E, T, Body).

% 6.19, Return Expressions. Result is the declared type of the method.
'Return' @ inferred(return(E, Result), Env, _, return(Tree, Result), nothing) --> !,
    checked(Env, E, Result, Tree).

% 6.20, Throw Expressions.
'Throw' @ inferred(throw(E), Env, _, throw(Tree), nothing) --> !,
    checked(Env, E, cls(none, 'java.lang.Throwable'), Tree).

% 6.21, Try Expressions.
'Try' @ inferred(try(E, Cases, Last), Env, Expected, try(Body, Clauses, Final), T) --> !,
    common_type(Expected, T),
    checked(Env, E, T, Body),
    clauses(Cases, Env, cls(none, 'java.lang.Throwable'), T, Clauses),
    checked(Env, Last, cls(none, 'scala.Unit'), Final).

% 6.22, Anonymous Functions; and 8.5, Pattern Matching Anonymous Functions.
'Function' @ inferred(E, Env, Expected, Tree, T) -->
    ( E = function(_, _, _) ; E = partial(_) ), !,
    function_typed(Env, E, Expected, Tree, T).

'Polymorphic-Function' @ inferred(polymorphic(Xs, Function), Env, Expected, Tree, T) --> !,
    polymorphic_function(Env, Xs, Function, Expected, Tree, T).

% 8.4, Pattern Matching Expressions.
'Match' @ inferred(match(E, Cases), Env, Expected, matching(Subject, S, Clauses), T) --> !,
    (   typed_alone(Env, E, Tree, Found)
    ->  Subject = Tree, S = Found
    ;   Env = env{mode: assume_well_typed}, S = gap('an inferred type'), Subject = assumed(nothing)
    ),
    common_type(Expected, T),
    clauses(Cases, Env, S, T, Clauses).

% 6.4, Designators; 6.6, Method Applications; 6.8, Type Applications; and 6.10, `new` of a class.
'Application' @ inferred(E, Env, Expected, Tree, T) -->
    ( E = name(_) ; E = select(_, _) ; E = apply(_, _, _) ; E = typed(_, _) ; E = new(_) ), !,
    {   head_and_suffixes(E, [], Head, Suffixes),
        \+ ( member(types(Types), Suffixes), member(S, Types), \+ is_type_argument(Env, S) ),
        \+ ( Head = new(Class), \+ is_instantiable(Env, Class) )
    },
    typed_application(Head, usage(Env, Suffixes, Expected), known(Tree, T)),
    with_element_tag(Env, Head, Tree),
    state(Constraints),
    { \+ ( may_match_no_case(Env, Constraints, T), undecided('whether a match type has a case') ) }.

% In 3.4 it is an error if the scrutinee of a result is known, and disjoint from each pattern.
may_match_no_case(env{context: G, mode: strict}, Constraints, Open) :-
    Open = app(F, _), F \= cls(_, _), instantiated(Constraints, Open, T),
    quietly(dealiased(G, T, match(Scrutinee, _, _))),
    (   Scrutinee = tv(_)
    ->  proper_bounds(Constraints, Scrutinee, [Known|_], _)
    ;   Known = Scrutinee
    ),
    without_singleton(G, Known, Wide), class_type(Wide, _, _).

head_and_suffixes(E, Later, Head, Suffixes) :-
    (   E = apply(F, Passing, Arguments)
    ->  head_and_suffixes(F, [args(Passing, Arguments)|Later], Head, Suffixes)
    ;   E = typed(F, Types)
    ->  head_and_suffixes(F, [types(Types)|Later], Head, Suffixes)
    ;   E = to_be_typed(F)
    ->  head_and_suffixes(F, Later, Head, Suffixes)
    ;   Head = E, Suffixes = Later
    ).

% The branches give an unknown its lower bounds, and so their union is widened as any other.
common_type(Expected, T) -->
    (   Expected == open
    ->  fresh_unknown(T)
    ;   T = Expected
    ).

%! must_be_typed(+Expression) is semidet.
%  It is typed even in code that is taken to compile.
must_be_typed(to_be_typed(_)).
must_be_typed(within(_, E)) :- must_be_typed(E).
must_be_typed(known(_, _)).

%! bare(+Expression, -Bare) is det.
%  The expression without the marks and braces around it.
bare(E, Bare) :-
    (   ( E = to_be_typed(Inner) ; E = within(_, Inner) ; E = block([], Inner, []) )
    ->  bare(Inner, Bare)
    ;   Bare = E
    ).

%! complain(+Why) is det.
%  Tells the bridge why typing fails: wrong(What) if the code is at fault, and else unsure(What).
complain(Why) :-
    fact(complaint(Why), _),
    noted(complaints, All), note(complaints, [x|All]),
    (   Why = unsure(_)
    ->  noted(unsure, Earlier), note(unsure, [x|Earlier])
    ;   true
    ).

%! violation(+Text) is det.
%  Complains that the code breaks the condition that the text states.
violation(Text) :- violation(Text, []).

%! violation(+Text, +Types) is det.
%  The same, where each `{}` of the text stands for one of the types, or for a text(Name).
violation(Text, Types) :- complain(wrong(violates(Text, Types))).

%! undecided(+What) is det.
%  Complains that the rules do not check what the text names.
undecided(What) :- complain(unsure(What)).

%! undecided(+Text, +Types) is det.
%  The same, with a text as violation/2 takes it.
undecided(Text, Types) :- complain(unsure(text(Text, Types))).
