% The typing of expressions, after chapter 6 of the specification, once all that the compiler infers
% is written out. A variable of a source is val(Id), and one that a search made is a witness, which
% carries its type.
%
% Example: fun([X], use(X)) has the type A => A, if X is witness(1, v(0), A).

:- module(expressions, [
    is_literal_of/2, literal_type/4, value_of/3, is_stable/2, signature/3, selected/4,
    from_outside/4, shape_of/2, zipped/3, one_argument_of/2, stands_for/4, function_parts/4,
    arms_of/4, is_sum/1, leaf_of/4, pattern_for/5, opened_shape/5, dependent_parts/4
]).
:- interned(whole/1, use/1, call/4, args/2, fun/2, cases/3, arm/3, instance/2, defining/4).
:- interned(named/1, on/3, new/1, shape/3).
:- memo(all, signature(+, +, -)).
:- memo(first, arms_of(+, +, +, -)).

'Expression' @ G |- whole(E) : T :-
    is_closed(E, []),
    G |- E : T.

'Value' @ G |- use(P) : T :-
    value_of(G, P, S),
    G |- S <: T.

'Unit' @ G |- unit : T :-
    G |- cls(none, 'scala.Unit') <: T.

'Call' @ G |- call(Callee, Types, Lists, Written) : T :-
    signature(G, Callee, Shape), call_goals(G, Callee, Shape, Types, Lists, Result, Goals),
    G |- Result <: T,
    premises(Goals).

'Function' @ G |- fun(Variables, Body) : T :-
    function_result(G, T, Variables, Result),
    G |- Body : Result.

'Cases' @ G |- cases(E, S, Arms) : T :-
    G |- E : S,
    exhausts(G, S, Arms, T, Goals),
    premises(Goals).

'Instance' @ G |- instance(S, Definitions) : T :-
    implements(G, S, Definitions, Goals),
    G |- S <: T,
    premises(Goals).

'Number' @ G |- use(lit('scala.Int', Text)) : T :-
    fact(narrows(lit('scala.Int', Text)), Classes), member(C, Classes),
    G |- cls(none, C) <: T.

'Null-Literal' @ G |- null : T :-
    G |- cls(none, 'scala.Null') <: T.

'Default-Argument' @ G |- default(S) : T :-
    G |- S <: T.

% It stands for a parameter of a method value, a value that a pattern has tested, or code that
% compiles.
'Assumed' @ G |- assumed(S) : T :-
    G |- S <: T.

'Ascription' @ G |- ascribed(E, S) : T :-
    G |- E : S,
    G |- S <: T.

'Function-Literal' @ G |- lambda(S, Variables, Body) : T :-
    literal_type(G, S, Inputs, Result), variable_goals(Variables, Inputs, G, Goals),
    G |- Body : Result,
    G |- S <: T,
    premises(Goals).

'Dependent-Function-Literal' @ G |- lambda(S, Variables, Body) : T :-
    dependent_parts(S, Variables, Inputs, Result), variable_goals(Variables, Inputs, G, Goals),
    G |- Body : Result,
    G |- S <: T,
    premises(Goals).

'Block' @ G |- block(Steps, E) : T :-
    each_of(Steps, G, any, Goals),
    G |- E : T,
    premises(Goals).

'Pattern-Variable' @ G |- defines(val(Id), E) : any :-
    bounded(G, val(Id), _, S),
    G |- E : S.

'Local-Method' @ G |- declares(X, Body) : any :-
    G |- Body : any.

'Interpolation' @ G |- interpolated(Name, Parts) : T :-
    each_of(Parts, G, any, Goals),
    G |- cls(none, 'java.lang.String') <: T,
    premises(Goals).

'While' @ G |- while(Test, Body) : T :-
    G |- if(Test, Body, unit) : cls(none, 'scala.Unit'),
    G |- cls(none, 'scala.Unit') <: T.

'Return' @ G |- return(E, Result) : T :-
    G |- E : Result.

'Case-Clause' @ G |- case(Pattern, Steps, Guard, Body) : T :-
    findall(G |- Guard : cls(none, 'scala.Boolean'), Guard \== none, Goals),
    G |- block(Steps, Body) : T,
    premises(Goals).

'If' @ G |- if(Test, Yes, No) : T :-
    G |- Test : cls(none, 'scala.Boolean'),
    G |- Yes : T,
    G |- No : T.

'Match-Expression' @ G |- matching(E, S, Clauses) : T :-
    each_of(Clauses, G, T, Goals),
    G |- E : S,
    premises(Goals).

'Try' @ G |- try(E, Clauses, Last) : T :-
    each_of([E|Clauses], G, T, Goals),
    G |- Last : cls(none, 'scala.Unit'),
    premises(Goals).

'Throw' @ G |- throw(E) : T :-
    G |- E : cls(none, 'java.lang.Throwable').

'Assignment' @ G |- assign(Variable, S, E) : T :-
    G |- Variable : S,
    G |- E : S,
    G |- cls(none, 'scala.Unit') <: T.

'Repeated-Arguments' @ G |- several(Es) : T :-
    each_of(Es, G, T, Goals),
    premises(Goals).

'Spread' @ G |- spread(E, S) : T :-
    member(C, ['scala.collection.immutable.Seq', 'scala.Array']),
    G |- E : S,
    G |- S <: app(cls(none, C), [wild(nothing, T)]).

'Recursive-Given' @ G |- recursive(witness(Level, Name, S), E) : T :-
    G |- E : S,
    G |- S <: T.

'Compiler-Given' @ G |- made(Kind, Subject) : T :-
    compiler_makes(G, Kind, Subject, S),
    G |- S <: T.

each_of(Es, G, T, Goals) :- findall(G |- E : T, member(E, Es), Goals).

variable_goals([], [], _, []).
variable_goals([X|Xs], [Input|Inputs], G, Goals) :-
    variable_goals(Xs, Inputs, G, Later),
    (   X == none
    ->  Goals = Later
    ;   bounded(G, X, _, T), value_type(Input, S), Goals = [G |- S <: T|Later]
    ).

%! is_literal_of(+Literal, +Class) is semidet.
%  The value of the Int literal is in the range of the class of numbers.
is_literal_of(P, C) :- P = lit('scala.Int', _), fact(narrows(P), Classes), member(C, Classes).

%! literal_type(+G, +Type, -Inputs, -Result) is semidet.
%  A function literal may be a function, a partial one, or an instance of a class with one method.
literal_type(G, Written, Inputs, Result) :-
    dealiased(G, Written, T),
    class_type(T, C, All),
    (   append(First, [Last], All), length(First, Count),
        (   C == 'scala.PartialFunction'
        ;   fact(is_context_function(C), Count)
        ;   fact(function(Count), C)
        )
    ->  Inputs = First, Result = Last
    ;   fact(single_method(C), method(Name, Count)),
        once(( selected(G, T, Name, shape([], [args(plain, Formals)], Result)),
               length(Formals, Count) )),
        findall(S, member(arg(_, S), Formals), Inputs)
    ).

%! dependent_parts(+Type, +Variables, -Inputs, -Result) is semidet.
%  What a dependent function type takes and gives, with these variables for its parameters.
dependent_parts(depfun(_, method(_, Formals, Open)), Variables, Inputs, Result) :-
    zipped(Formals, Variables, Both), \+ member(none, Variables),
    findall(X-V, member(arg(X, _)-V, Both), Pairs), findall(S, member(arg(_, S), Formals), Taken),
    all_substituted(Pairs, [Open|Taken], [Result|Inputs]).

%! is_closed(+Expression, +Bound) is semidet.
%  Each variable that a search made is among Bound, or is bound inside the expression.
is_closed(unit, _).
is_closed(use(P), Bound) :- in_reach(P, Bound).
is_closed(fun(Variables, Body), Bound) :- with_binders(Variables, Bound, All), is_closed(Body, All).
is_closed(call(Callee, _, Lists, _), Bound) :-
    (   Callee = on(E, _, _)
    ->  is_closed(E, Bound)
    ;   Callee = named(P)
    ->  in_reach(P, Bound)
    ;   true
    ),
    \+ ( member(args(_, Given), Lists), member(arg(A, _), Given), \+ is_closed(A, Bound) ).
is_closed(cases(E, _, Arms), Bound) :-
    is_closed(E, Bound),
    \+ ( member(arm(X, _, Body), Arms), \+ ( is_newer(X, Bound), is_closed(Body, [X|Bound]) ) ).
is_closed(instance(_, Definitions), Bound) :-
    \+ (   member(defining(_, _, Pairs, Body), Definitions), findall(X, member(_-X, Pairs), Xs),
           \+ (   Xs = [Itself|_],
                  is_newer(Itself, Bound),
                  with_binders(Xs, Bound, All),
                  is_closed(Body, All)
              )
       ).

% A variable is known by its witness, so two binders with one witness would be one value.
with_binders([], Bound, Bound).
with_binders([X|Xs], Bound, All) :-
    ( X = witness(_, _, _) ; X = fresh(_, _, _) ),
    \+ member(X, Bound),
    with_binders(Xs, [X|Bound], All).

% The type variables that come with X have its level, so they are new too.
is_newer(witness(Level, _, _), Bound) :-
    measure_all(Bound, _, Newest),
    Newest < Level.

in_reach(P, Bound) :-
    (   P = dot(Q, _)
    ->  in_reach(Q, Bound)
    ;   P = witness(_, _, _)
    ->  member(P, Bound)
    ;   (   P = lit(_, _)
        ->  true
        ;   is_path(P)
        )
    ).

%! value_of(+G, +P, ?S) is semidet.
%  A parameter that is passed by name, a var or a def has a type, but is no path.
value_of(G, P, S) :-
    (   is_stable(G, P)
    ->  S = P
    ;   bounded(G, P, _, S)
    ).

%! is_stable(+G, +Path) is semidet.
%  It is a stable identifier, and so has a singleton type.
is_stable(G, P) :-
    (   P = val(_)
    ->  fact(info(P), stable(_))
    ;   P = dot(Q, Name)
    ->  is_stable(G, Q), members(G, Q, term(Name), Entries), member(entry(_, stable(_)), Entries)
    ;   P \= witness(_, _, byname(_))
    ).

%! signature(+G, +Callee, -Shape) is nondet.
%  A shape has the type parameters, the lists of parameters and the result.
signature(G, named(P), Shape) :-
    (   P = dot(Q, Name)
    ->  members(G, Q, term(Name), Entries), member(entry(_, Info), Entries)
    ;   fact(info(P), Info)
    ),
    shape_of(Info, Shape).
signature(G, on(E, T, Name), Shape) :-
    (   E = use(P), is_stable(G, P)
    ->  signature(G, named(dot(P, Name)), Shape)
    ;   selected(G, T, Name, Shape)
    ).
signature(G, new(cls(Prefix, C)), Shape) :-
    \+ has_flag(C, abstract),
    (   fact(constructor(C), takes(Parameters, Lists))
    ;   fact(other_constructors(C), Others), member(takes(Parameters, Lists), Others)
    ),
    variables_of(Parameters, Xs),
    % The prefix may mention the `this` that it stands for, so it is put in with the others.
    applied(cls(its_prefix, C), Xs, Instance),
    constructing(Lists, Instance, Method),
    outer_pairs(G, Prefix, C, Pairs),
    substituted([its_prefix-Prefix|Pairs], poly(Parameters, Method), Info),
    shape_of(Info, Shape).

% A class without parameters has one empty list of them.
constructing([], Instance, method(plain, [], Instance)).
constructing([args(Passing, Arguments)|Lists], Instance, method(Passing, Arguments, Result)) :-
    (   Lists == []
    ->  Result = Instance
    ;   constructing(Lists, Instance, Result)
    ).

:- memo(all, selected(+, +, +, -)).

%! selected(+G, +Type, +Name, -Shape) is nondet.
%  The signature of each member of that name, on a value of the type that has no name.
selected(G, T, Name, Shape) :-
    next_level([T], Level),
    Self = witness(Level, self, T),
    members(G, Self, term(Name), Entries),
    member(entry(_, Info), Entries),
    shape_of(Info, Inner),
    from_outside(G, [Self-range(nothing, T)], Inner, Shape).

%! from_outside(+G, +Unknown, +Inner, -Shape) is det.
%  The signature without the values in Unknown: what it takes is narrowed, and its result widened.
from_outside(G, Unknown, shape(Bounded, Taken, Declared), shape(Parameters, Lists, Result)) :-
    findall(param(X, V, L, H),
            (   member(param(X, V, L0, H0), Bounded),
                approximated(G, up, Unknown, L0, L), approximated(G, down, Unknown, H0, H)
            ),
            Parameters),
    approximated(G, up, Unknown, Declared, Result),
    findall(args(Passing, Arguments),
            (   member(args(Passing, Written), Taken),
                findall(arg(X, S),
                        ( member(arg(X, U), Written), approximated(G, down, Unknown, U, S) ),
                        Arguments)
            ),
            Lists).

%! shape_of(+Info, -Shape) is semidet.
%  The signature of a value or a method, with its lists of parameters side by side.
shape_of(stable(T), shape([], [], U)) :- value_type(T, U).
shape_of(nullary(T), shape([], [], T)).
shape_of(poly(Parameters, Info), shape(Parameters, Lists, Result)) :-
    shape_of(Info, shape([], Lists, Result)).
shape_of(method(Passing, Arguments, Rest), shape([], [args(Passing, Arguments)|Lists], Result)) :-
    (   Rest = method(_, _, _)
    ->  shape_of(Rest, shape([], Lists, Result))
    ;   Lists = [], Result = Rest
    ).

call_goals(G, Callee, shape(Parameters, Declared, Open), Types, Lists, Result, Goals) :-
    paired(Parameters, Types, Pairs),
    bound_goals(G, Parameters, Types, Bounds),
    matched_lists(Declared, Lists, Matched),
    passed(Matched, G, Pairs, All, Arguments),
    approximated(G, up, All, Open, Result),
    append(Bounds, Arguments, Needed),
    (   Callee = on(E, T, _)
    ->  Goals = [G |- E : T|Needed]
    ;   Goals = Needed
    ).

matched_lists([], [], []).
matched_lists([args(_, Declared)|Lists], [args(_, Given)|Others], Matched) :-
    zipped(Declared, Given, Both), matched_lists(Lists, Others, Rest), append(Both, Rest, Matched).

%! zipped(+Left, +Right, -Both) is semidet.
%  The pairs of the elements of two lists. It fails if their lengths differ.
zipped([], [], []).
zipped([X|Xs], [Y|Ys], [X-Y|Pairs]) :- zipped(Xs, Ys, Pairs).

passed([], _, Pairs, Pairs, []).
passed([arg(X, Declared)-Argument|Matched], G, Pairs, All, [G |- E : T|Goals]) :-
    ( Argument = arg(E, _) ; Argument = passed(E) ),
    \+ ( ( E = several(_) ; E = spread(_, _) ), Declared \= repeated(_) ),
    one_argument_of(Declared, Single), approximated(G, down, Pairs, Single, T),
    stands_for(G, E, T, Meaning), passed(Matched, G, [X-Meaning|Pairs], All, Goals).

%! one_argument_of(+Declared, -Type) is semidet.
%  A repeated parameter is given one argument.
one_argument_of(Declared, T) :-
    (   ( Declared = byname(S) ; Declared = repeated(S) )
    ->  T = S
    ;   T = Declared
    ).

%! stands_for(+G, +E, +T, -Meaning) is semidet.
%  What a type that depends on the argument sees of it: its path, or else a range of types.
stands_for(G, E, T, Meaning) :-
    (   E = use(P), is_stable(G, P)
    ->  Meaning = P
    ;   E = ascribed(_, S)
    ->  Meaning = range(nothing, S)
    ;   Meaning = range(nothing, T)
    ).

%! function_parts(+G, +Type, -Arguments, -Result) is semidet.
%  The parameters and the result of a function type, plain or dependent.
function_parts(G, T, Arguments, Result) :-
    (   T = depfun(_, method(plain, Named, Dependent))
    ->  Arguments = Named, Result = Dependent
    ;   T = app(cls(none, C), All)
    ->  append(Inputs, [Result], All),
        length(Inputs, Count),
        fact(function(Count), C),
        findall(arg(none, S), member(S, Inputs), Arguments)
    ;   alias(G, T, U), function_parts(G, U, Arguments, Result)
    ).

function_result(G, T, Variables, Result) :-
    function_parts(G, T, Arguments, Open), zipped(Arguments, Variables, Matched),
    findall(X-V, member(arg(X, _)-V, Matched), All),
    findall(X-V, ( member(X-V, All), X \== none ), Pairs),
    \+ ( member(arg(_, S)-V, Matched), substituted(Pairs, S, U), V \= witness(_, _, U) ),
    \+ ( member(V, Variables), mentions(T, V) ),
    substituted(Pairs, Open, Result).

%! arms_of(+G, +Type, +Level, -Arms) is semidet.
%  The patterns that together match every value of the type, each with the context that it gives.
arms_of(G, S, Level, Arms) :-
    dealiased(G, S, T),
    (   T = or(_, _)
    ->  findall(P-G, alternative(T, P), Arms),
        \+ ( append(_, [P-_|Later], Arms), member(Q-_, Later), \+ told_apart(G, P, Q) )
    ;   T = cls(none, 'scala.Boolean')
    ->  Arms = [lit('scala.Boolean', true)-G, lit('scala.Boolean', false)-G]
    ;   class_type(T, C, _), is_sum(C)
    ->  findall(Child, leaf_of(G, T, C, Child), All),
        distinct(All, Children),
        \+ member(gap(_), Children),
        findall(P-Inner,
                (   member(Child, Children),
                    pattern_for(G, T, Child, Level, P),
                    \+ disjoint(G, T, P),
                    inside_case(G, T, P, Inner)
                ),
                Arms),
        Arms \== []
    ;   Arms = [S-G]
    ).

% A test at run time sees only the class.
told_apart(G, S, T) :-
    dealiased(G, S, A), dealiased(G, T, B), class_type(A, C, _), class_type(B, D, _),
    C \== 'scala.Null', D \== 'scala.Null', \+ subclass(C, D), \+ subclass(D, C).

%! is_sum(+Class) is semidet.
%  Each instance of the class is one of its known children.
is_sum(C) :- has_flag(C, sealed), has_flag(C, abstract), \+ has_flag(C, case).

%! leaf_of(+G, +T, +C, -Leaf) is nondet.
%  Each descendant of the sealed class that is no sum itself, as seen from the type.
leaf_of(G, T, C, Leaf) :-
    class_prefix(T, Prefix),
    outer_pairs(G, Prefix, C, Pairs),
    fact(children(C), Children),
    member(Declared, Children),
    substituted(Pairs, Declared, Child),
    (   Child = cls(_, D), is_sum(D)
    ->  leaf_of(G, Child, D, Leaf)
    ;   Leaf = Child
    ).

%! pattern_for(+G, +Type, +Child, +Level, -Pattern) is semidet.
%  A parameter that the class passes on to its parent is the scrutinee's argument. Others are new.
pattern_for(G, T, Child, Level, P) :-
    (   Child = cls(_, _), parameters(G, Child, Ps), Ps \== []
    ->  class_type(T, C, As),
        variables_of(Ps, Xs),
        base_type(G, app(Child, Xs), C, B),
        class_type(B, C, Bs),
        zipped(Bs, As, Passed),
        findall(X-bv(pattern(X)), member(X, Xs), Renaming),
        findall(param(bv(pattern(X)), V, L, H),
                ( member(param(X, V, L0, H0), Ps), all_substituted(Renaming, [L0, H0], [L, H]) ),
                New),
        findall(A,
                (   member(X, Xs),
                    (   member(X-Given, Passed), \+ wildcard(Given, _, _)
                    ->  A = Given
                    ;   A = fresh(Level, New, bv(pattern(X)))
                    )
                ),
                Arguments),
        P = app(Child, Arguments)
    ;   P = Child
    ).

inside_case(at(Homes, Cases), T, P, Inner) :-
    (   conforms(at(Homes, Cases), P, T)
    ->  Inner = at(Homes, Cases)
    ;   Inner = at(Homes, [matched(T, P)|Cases])
    ).

exhausts(G, S, Arms, T, Goals) :-
    Arms = [arm(witness(Level, _, _), _, _)|_],
    arms_of(G, S, Level, Patterns),
    zipped(Patterns, Arms, Matched),
    measure(T, _, Outer),
    Outer < Level,
    findall(Inner |- Body : U,
            ( member(P-Inner-arm(witness(Level, _, P), U, Body), Matched), conforms(Inner, U, T) ),
            Goals),
    zipped(Goals, Arms, _).

%! implements(+G, +Type, +Definitions, -Goals) is semidet.
%  There is a definition for each abstract method of the type. Goals are the typings of the bodies.
implements(G, T, Definitions, Goals) :-
    dealiased(G, T, U),
    class_type(U, C, _),
    fact(abstract_methods(C), Names),
    zipped(Names, Definitions, Matched),
    findall(G |- Body : Result,
            (   member(Name-defining(Name, Shape, Pairs, Body), Matched),
                once(selected(G, U, Name, Declared)),
                Declared == Shape,
                Pairs = [_-First|_],
                measure(First, _, Level),
                opened_shape(T, Shape, Level, Pairs, Result)
            ),
            Goals),
    zipped(Goals, Definitions, _).

%! opened_shape(+Type, +Shape, +Level, ?Pairs, -Result) is semidet.
%  The first pair has the instance itself.
opened_shape(T, shape(Parameters, Lists, Open), Level, [none-witness(Level, itself, T)|Pairs],
    Result) :-
    findall(X-fresh(Level, Parameters, X), member(param(X, _, _, _), Parameters), Types),
    findall(Argument, ( member(args(_, Arguments), Lists), member(Argument, Arguments) ), All),
    witnesses(All, Level, Types, Pairs), substituted(Pairs, Open, Result).
