% Numbers, interpolated strings and constant expressions.
%
% Example: 2147483648 is a Long where one is expected, and elsewhere too large.

:- module(literals, [
    number_read/5, splices//3, folded_if_needed/6, constant_value/3, may_be_constant/2
]).
:- judgement(number_read(+, +, +, +, -)).

%! number_read(+G, +Default, +Others, +Expected, -Literal) is semidet.
%  A number without a suffix is read in the class that is expected (6.2). Default may be `none`.

% Chapter 1, "Integer Literals"; and 6.26.1, Numeric Literal Conversion.
'Expected-Class' @ number_read(G, _, Others, Expected, P) :-
    Expected \== open, dealiased(G, Expected, cls(none, C)), member(lit(C, Text), Others), !,
    P = lit(C, Text).

'Default-Class' @ number_read(_, Default, _, _, P) :- Default \== none, !, P = Default.

'Too-Large' @ number_read(G, _, _, Expected, none) :-
    (   Expected \== open, Expected \= tv(_), dealiased(G, Expected, T), \+ class_type(T, _, _),
        T \== any
    ->  undecided('the class of a number that is too large for an Int')
    ;   violation('a number is too large for an Int')
    ),
    fail.

%! splices(+Parts, +Env, -Trees)// is semidet.
%  The parts of an `s`, `f` or `raw` string. One with a format is formatted(Conversion, E).
splices([], _, []) --> [].
splices([Part|Parts], Env, [Tree|Trees]) -->
    (   Part = formatted(Conversion, E)
    ->  typed_alone(Env, E, Tree, T), { fits_conversion(Env, Conversion, T) }
    ;   typed_alone(Env, Part, Tree, _)
    ),
    splices(Parts, Env, Trees).

fits_conversion(env{context: G}, Conversion, T) :-
    (   converts(Conversion, C), sub(G, T, cls(none, C), _)
    ->  true
    ;   is_refused_by(Conversion, C), sub(G, T, cls(none, C), _)
    ->  violation('the format of an f-string does not fit {}', [cls(none, C)]), fail
    ;   undecided('whether the format of an f-string fits its argument'), fail
    ).

converts(integral, C) :- member(C, ['scala.Int', 'scala.Long', 'scala.Short', 'scala.Byte']).
converts(integral, 'scala.math.BigInt').
converts(floating, C) :- member(C, ['scala.Double', 'scala.Float', 'scala.Int', 'scala.Long']).
converts(floating, 'scala.math.BigDecimal').
converts(character, 'scala.Char').
converts(boolean, 'scala.Boolean').

is_refused_by(integral, C) :- member(C, ['java.lang.String', 'scala.Double', 'scala.Float']).
is_refused_by(floating, 'java.lang.String').

%! folded_if_needed(+Env, +Expected, +Tree, +Type, -Folded, -Narrow) is det.
%  A constant expression (6.23) is replaced by its value where its class is not what is expected,
%  and an operation on Ints where it may be harmonised with other numbers (6.25).
folded_if_needed(env{context: G}, Expected, Tree, T, Folded, Narrow) :-
    (   Expected \== open, Expected \= tv(_), Tree \= use(lit(_, _)), constant_value(G, Tree, P),
        \+ has_unknown(Expected), \+ sub(G, T, Expected, _), needs_the_value(G, Expected)
    ->  Folded = use(P), Narrow = P
    ;   Expected = tv(_), Tree \= use(_), constant_value(G, Tree, P), P = lit('scala.Int', _)
    ->  Folded = use(P), Narrow = P
    ;   Folded = Tree, Narrow = T
    ).

needs_the_value(G, Expected) :-
    dealiased(G, Expected, T),
    (   alternative(T, lit(_, _))
    ;   T = cls(none, C), member(C, ['scala.Byte', 'scala.Short', 'scala.Char', 'scala.Singleton'])
    ).

%! constant_value(+G, +Tree, -Literal) is semidet.
%  The value of a literal, of a value of a literal type, or of an operator on such (6.23).
constant_value(G, use(P), Literal) :-
    (   P = lit(_, _)
    ->  Literal = P
    ;   is_stable(G, P), bounded(G, P, _, Literal), Literal = lit(_, _)
    ).
constant_value(G, call(Callee, [], Lists, _), Literal) :-
    operator_call(Callee, Receiver, Operator), constant_value(G, Receiver, Left),
    (   Lists == []
    ->  Operands = [Left]
    ;   Lists = [args(plain, [passed(E)])], constant_value(G, E, Right), Operands = [Left, Right]
    ),
    fact(folded(Operator, Operands), Literal),
    Literal \== none.

%! may_be_constant(+G, +Tree) is nondet.
%  It has the form of a constant expression, whether or not constant_value/3 can work it out.
may_be_constant(G, use(P)) :- ( P = lit(_, _) ; bounded(G, P, _, lit(_, _)) ).
may_be_constant(G, block(_, E)) :- may_be_constant(G, E).
may_be_constant(G, call(Callee, [], Lists, _)) :-
    operator_call(Callee, Receiver, _), may_be_constant(G, Receiver),
    \+ ( member(args(_, Given), Lists), member(passed(A), Given), \+ may_be_constant(G, A) ).

operator_call(named(dot(P, Operator)), use(P), Operator).
operator_call(on(Receiver, _, Operator), Receiver, Operator).
