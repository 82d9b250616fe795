% The operations of scala.compiletime.ops (Reference, "Compile-time operations"). Applied to literal
% types, one is an alias of its result; otherwise it is an abstract type.
%
% Example: 2 + 3 is the type 5, and N + 1 is only below Int.

:- module(operations, [operation/3, operation_bounds/5]).

%! operation(+Type, -Name, -Operands) is semidet.
%  Type applies the operation of this name.
operation(app(sel(val(Home), Name), Operands), Name, Operands) :- has_operations(Home).

has_operations('scala.compiletime.ops.any').
has_operations('scala.compiletime.ops.boolean').
has_operations('scala.compiletime.ops.double').
has_operations('scala.compiletime.ops.float').
has_operations('scala.compiletime.ops.int').
has_operations('scala.compiletime.ops.long').
has_operations('scala.compiletime.ops.string').

%! operation_bounds(+G, +Type, +Declared, -Lower, -Upper) is semidet.
%  The bounds of an applied operation, whose declared upper bound is Declared.
operation_bounds(G, T, Declared, L, H) :-
    operation(T, Name, Operands),
    findall(Operand, ( member(Written, Operands), operand_of(G, Written, Operand) ), Evaluated),
    (   \+ ( member(Operand, Evaluated), Operand \= lit(_, _) ),
        fact(operation_result(Name, Evaluated), Literal), Literal \== none
    ->  L = Literal, H = Literal
    ;   is_abstract(G, Name, Evaluated)
    ->  L = nothing, H = Declared
    ;   L = gap('the result of an operation of compiletime.ops'), H = and(Declared, L)
    ).

operand_of(G, Written, Operand) :-
    dealiased(G, Written, T),
    (   is_named_value(T), bounded(G, T, _, U), dealiased(G, U, V),
        ( is_path(V) ; has_gap(V) ), V \== T, \+ is_named_value(V)
    ->  Operand = V
    ;   Operand = T
    ).

% The compiler also inverts S, and has IsConst for what is no literal.
is_abstract(G, Name, Operands) :-
    member(Operand, Operands),
    (   wildcard(Operand, _, _)
    ;   \+ member(Name, ['S', 'IsConst']), \+ may_be_literal(G, Operand)
    ).

may_be_literal(G, T) :-
    (   T = lit(_, _)
    ;   has_gap(T)
    ;   T = and(A, B), member(Part, [A, B]), may_be_literal(G, Part)
    ;   T = or(A, _), may_be_literal(G, A)
    ;   measure(T, Depth, _), within(depth, Depth), G = at(Homes, _), bounded(G, T, _, H),
        \+ mentions(H, T), may_be_literal(at(Homes, []), H)
    ).
