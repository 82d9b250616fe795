% Matches arguments with parameters, and types each (6.6.1, Named and Default Arguments).
%
% A parameter gets one(E), several(Es), spread(E), `default`, or its list's row `found` or `eta`.
%
% Example: For f(a: Int, b: Int = 0, cs: Int*), f(1) gives one(1), default and several([]).

:- module(arguments, [aligned/4, as_tuple/2, lists_passed//5, spread_type/4]).
:- record(application(env, alternative, arguments_to_type)).
:- record(parameter(name, type, is_depended_on)).
:- judgement(naming_fault(+, +, -)).
:- judgement(argument(+, +, +, -, +, -)).

%! aligned(+Formals, +Arguments, +Defaults, -Rows) is semidet.
%  Pairs each parameter with its arguments. It fails if some are left over or missing.
aligned(Formals, Arguments, Defaults, Rows) :-
    \+ ( once(member(named(_, _), Arguments)), naming_fault(Formals, Arguments, _) ),
    in_order(Formals, Arguments, Defaults, Rows).

'Unknown-Name' @ naming_fault(Formals, Arguments, unknown-Name) :-
    member(named(Name, _), Arguments), \+ member(arg(bp(Name), _), Formals).

'Named-Twice' @ naming_fault(_, Arguments, twice-Name) :-
    append(_, [named(Name, _)|Later], Arguments), member(named(Name, _), Later).

% A positional argument is for the parameter at its own position.
'Named-And-Positional' @ naming_fault(Formals, Arguments, Fault) :-
    position(named(Name, _), Arguments, Written), position(arg(bp(Name), _), Formals, Declared),
    position(E, Arguments, Positional), E \= named(_, _),
    (   Positional < Written
    ->  Positional == Declared, Fault = twice-Name
    ;   Positional =< Declared, Fault = out_of_order-Name
    ).

position(Element, List, N) :- append(Earlier, [Element|_], List), length(Earlier, N).

in_order([], [], _, []).
in_order([Formal|Formals], Arguments, Defaults, [Formal-Row|Rows]) :-
    Formal = arg(X, T),
    (   X = bp(Name), append(Earlier, [named(Name, E)|Later], Arguments)
    ->  append([E|Earlier], Later, Ordered)
    ;   Ordered = Arguments
    ),
    (   T = repeated(_)
    ->  Rest = [],
        (   Ordered = [spread(Sequence)]
        ->  Row = spread(Sequence)
        ;   \+ ( member(Item, Ordered), ( Item = named(_, _) ; Item = spread(_) ) ),
            Row = several(Ordered)
        )
    ;   Ordered = [First|Others], First \= named(_, _)
    ->  First \= spread(_), Row = one(First), Rest = Others
    ;   once(member(X, Defaults)), Row = default, Rest = Ordered
    ),
    in_order(Formals, Rest, Defaults, Rows).

%! as_tuple(+Arguments, -Tuple) is semidet.
%  Several arguments as the one tuple that a single parameter may take.
as_tuple(Arguments, Tuple) :-
    Arguments = [_, _|_], \+ ( member(E, Arguments), ( E = named(_, _) ; E = spread(_) ) ),
    length(Arguments, Count), fact(tuple(Count), C), C \== none,
    Creation = apply(new(cls(none, C)), plain, Arguments),
    (   has_part_to_type([args(plain, Arguments)])
    ->  Tuple = to_be_typed(Creation)
    ;   Tuple = Creation
    ).

%! lists_passed(+Rows, +Application, +Pairs, -Lists, -Meanings)// is semidet.
%  Types the arguments of each list. Meanings are Pairs, and what each parameter that a type
%  depends on stands for.
lists_passed([], _, Pairs, [], Pairs) --> [].
lists_passed([List-Row|Rows], Application, Pairs, [args(Passing, Passed)|Lists], Meanings) -->
    List = args(Passing, Formals), Application = application{alternative: Alternative},
    { matched(List, Row, Alternative, Aligned) },
    (   Row == found
    ->  instantiated_for_givens(Application, Formals, Pairs)
    ;   []
    ),
    arguments_passed(Aligned, Application, Pairs, Passed, More),
    lists_passed(Rows, Application, More, Lists, Meanings).

matched(args(Passing, Formals), Row, alternative{flags: Flags, defaults: Defaults}, Aligned) :-
    (   ( Row == found ; Row == eta )
    ->  findall(Formal-Row, member(Formal, Formals), Aligned)
    ;   aligned(Formals, Row, Defaults, Rows)
    ->  Aligned = Rows
    ;   % The implicit arguments that are left out are sought.
        Passing \== plain, findall(X, member(arg(X, _), Formals), All),
        aligned(Formals, Row, All, Rows)
    ->  findall(Formal-Given,
                (   member(Formal-Written, Rows),
                    ( Written == default, Given = found ; Written \== default, Given = Written )
                ),
                Aligned)
    ;   Formals = [_], as_tuple(Row, Tuple)
    ->  aligned(Formals, [Tuple], [], Aligned)
    ;   once(alignment_complaint(Formals, Row, Flags, Why)), complain(Why), fail
    ).

alignment_complaint(_, _, Flags, unsure('the default arguments that a method may have')) :-
    ( member(undescribed, Flags) ; member(inherits_defaults, Flags) ).
alignment_complaint(_, Arguments, Flags, unsure('the names of the parameters of a Java method')) :-
    member(java, Flags), member(named(_, _), Arguments).
alignment_complaint(Formals, Arguments, _, wrong(violates(Text, [text(Name)]))) :-
    naming_fault(Formals, Arguments, Fault-Name), fault_text(Fault, Text).
alignment_complaint(_, Arguments, _, wrong(violates(Text, []))) :-
    (   member(spread(_), Arguments)
    ->  Text = 'a sequence argument is not the only one for a repeated parameter'
    ;   Text = 'a call has a wrong number of arguments'
    ).

fault_text(unknown, 'no parameter is called `{}`').
fault_text(twice, 'the parameter `{}` is given two arguments').
fault_text(out_of_order, 'a positional argument follows `{}`, which is out of its place').

% 7.2: what the arguments have bounded from below is instantiated before a given is sought.
instantiated_for_givens(Application, Formals, Pairs) -->
    Application = application{env: env{context: G},
                              alternative: alternative{shape: shape(_, Lists, _)}},
    state(Constraints),
    (   {   member(arg(_, Declared), Formals),
            instance_of_formal(Constraints, Pairs, Declared, Goal),
            unknown_in(Goal, X), proper_bounds(Constraints, X, [_|_], _),
            (   \+ member(_-X, Pairs)
            ;   member(args(plain, Plain), Lists), member(arg(_, Earlier), Plain),
                instance_of_formal(Constraints, Pairs, Earlier, T), mentions(T, X)
            )
        }
    ->  chosen(G, X, invariant), instantiated_for_givens(Application, Formals, Pairs)
    ;   { tags_an_open_type(Formals, Lists, Pairs, Constraints) }
    ->  { undecided('the ClassTag of a type argument that has only its declared bound') }, fail
    ;   []
    ).

% The compiler then takes Nothing, which has no ClassTag, or a bound that is still to be inferred.
tags_an_open_type(Formals, Lists, Pairs, Constraints) :-
    member(arg(_, app(cls(none, 'scala.reflect.ClassTag'), [Parameter])), Formals),
    member(Parameter-X, Pairs), proper_bounds(Constraints, X, [], Uppers), Uppers \== [],
    \+ ( member(args(plain, Plain), Lists), member(arg(_, T), Plain), mentions(T, Parameter) ),
    \+ ( member(Upper, Uppers), \+ is_declared_bound(Constraints, X, Upper) ).

is_declared_bound(Constraints, X, Upper) :-
    Constraints = store{open: Open}, member(open{unknown: X, declared: Declared}, Open),
    instantiated(Constraints, Declared, Bound),
    ( Upper == Bound ; current_bounds(Constraints, Bound, _, Above), member(Upper, Above) ).

instance_of_formal(Constraints, Pairs, Declared, T) :-
    substituted(Pairs, Declared, Open), instantiated(Constraints, Open, T).

arguments_passed([], _, Pairs, [], Pairs) --> [].
arguments_passed([arg(X, Declared)-Row|Rows], Application, Pairs, [passed(Tree)|Later], All) -->
    Application = application{env: env{context: G}, alternative: alternative{shape: Shape}},
    state(Constraints),
    {   one_argument_of(Declared, Single),
        findall(Y-U, ( member(Y-S, Pairs), instantiated(Constraints, S, U) ), Known),
        approximated(G, down, Known, Single, Formal)
    },
    (   { depends_on(Shape, X) }
    ->  (   Declared = byname(_)
        ->  { undecided('a type that depends on a parameter that is passed by name') }, fail
        ;   []
        ),
        once(argument(Row, parameter(X, Formal, yes), Application, known(Value, T))),
        (   Value = use(T)
        ->  Tree = Value, More = [X-T|Pairs]
        ;   Tree = ascribed(Value, T), More = [X-range(nothing, T)|Pairs],
            (   { is_path(T) }
            ->  { guessed('an argument that is no path, and has a singleton type') }
            ;   []
            )
        )
    ;   once(argument(Row, parameter(X, Formal, no), Application, known(Tree, _))), More = Pairs
    ),
    arguments_passed(Rows, Application, More, Later, All).

depends_on(shape(_, Lists, Result), X) :-
    formal_types(Lists, Types), member(T, [Result|Types]), mentions(T, X).

% Overloading resolution has typed it, or it is the receiver of an extension method.
'Typed' @ argument(one(E), parameter{type: T}, application{env: Env}, known(Tree, S)) -->
    E = known(_, _), !,
    typed_as(Env, E, T, Tree, S).

'Assumed' @ argument(Row, parameter{type: T}, application{arguments_to_type: ToType}, Typed) -->
    ( ToType == none ; Row == eta ), !,
    Typed = known(assumed(T), T).

% The prelude may lack the overload that is meant, so an argument of its methods is always typed.
'Single' @ argument(one(E), Parameter, Application, known(Tree, S)) --> !,
    Parameter = parameter{type: T},
    Application = application{env: Env, alternative: alternative{flags: Flags}},
    (   { Parameter = parameter{is_depended_on: yes} ; member(partial, Flags) }
    ->  typed_as(Env, to_be_typed(E), T, Tree, S)
    ;   typed_as(Env, E, T, Tree, S)
    ).

% 4.6.3, Repeated Parameters.
'Repeated' @ argument(several(Es), parameter{type: T}, application{env: Env}, Typed) --> !,
    each_checked(Es, Env, T, Trees), Typed = known(several(Trees), T).

'Sequence' @ argument(spread(E), parameter{type: T}, application{env: Env}, Typed) --> !,
    Env = env{context: G},
    (   typed_as(Env, E, open, Value, Open), solution(G, Open, S),
        { spread_type(G, S, T, Sequence) }, adapted(Env, known(Value, S), Sequence, known(Tree, _))
    ->  []
    ;   { value_type(repeated(T), Sequence) }, checked(Env, E, Sequence, Tree)
    ),
    Typed = known(spread(Tree, Sequence), T).

% 7.2, Implicit Parameters.
'Given' @ argument(found, Parameter, Application, known(Tree, S), Before, After) :- !,
    Parameter = parameter{name: X, type: T},
    Application = application{env: Env, alternative: alternative{defaults: Defaults}},
    (   ( Env = env{mode: strict} ; Parameter = parameter{is_depended_on: yes} ; has_unknown(T) )
    ->  (   member(X, Defaults)
        ->  given_argument(Env, T, default, Tree, S, Before, After)
        ;   given_argument(Env, T, required, Tree, S, Before, After)
        )
    ;   Tree = assumed(T), S = T, After = Before
    ).

% 5.3.2, Case Classes: the defaults of `copy` are the fields.
'Field' @ argument(default, parameter{name: bp(Name), type: T}, Application, known(Tree, S)) -->
    Application = application{env: Env, alternative: alternative{flags: Flags}},
    { member(original(Receiver), Flags) }, !,
    typed_as(Env, select(Receiver, Name), T, Tree, S).

'Default' @ argument(default, parameter{name: X, type: T}, Application, known(default(T), T)) -->
    state(Constraints),
    (   { needs_its_default(Application, X, T, Constraints) }
    ->  { undecided('a default argument whose type depends on a type argument') }, fail
    ;   []
    ).

% A default has its own type where that of its parameter mentions a type parameter. In a covariant
% argument that is taken to be Nothing, as it is for Nil and None.
needs_its_default(_, _, T, Constraints) :-
    has_unknown(T), \+ ( unknown_in(T, X), current_bounds(Constraints, X, [_|_], _) ).
needs_its_default(application{env: env{mode: strict}, alternative: Alternative}, X, _, _) :-
    Alternative = alternative{shape: shape(Parameters, Lists, _)},
    member(args(_, Formals), Lists), member(arg(X, Declared), Formals),
    one_argument_of(Declared, Variable), member(param(Variable, _, _, _), Parameters).

each_checked([], _, _, []) --> [].
each_checked([E|Es], Env, T, [Tree|Trees]) -->
    checked(Env, E, T, Tree), each_checked(Es, Env, T, Trees).

%! spread_type(+G, +Given, +Element, -Expected) is det.
%  What is expected of a sequence argument: an Array if it is one, and else a Seq.
spread_type(G, S, Element, T) :-
    (   derives(G, S, 'scala.Array')
    ->  T = app(cls(none, 'scala.Array'), [wild(nothing, Element)])
    ;   value_type(repeated(Element), T)
    ).
