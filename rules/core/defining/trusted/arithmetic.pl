% Arithmetic in the side conditions of a defined calculus, which both hosts compute alike.
%
% Example: computed(over, 7, 2, 3).

:- module(arithmetic, [computed/4]).

%! computed(+Operator, +Left, +Right, -Result) is semidet.
%  A number that is too large ends the run, since failing would be a verdict.
computed(Operator, Left, Right, Result) :-
    small_number(Left),
    small_number(Right),
    (   Operator == times, Left \== 0,
        max(Right, 0 - Right) > 500000000000 // max(Left, 0 - Left)
    ->  given(overflow, Result)
    ;   operation(Operator, Left, Right, Value),
        (   small_number(Value)
        ->  Result = Value
        ;   given(overflow, Result)
        )
    ).

operation(plus, A, B, C) :- C is A + B.
operation(minus, A, B, C) :- C is A - B.
operation(times, A, B, C) :- C is A * B.
operation(over, A, B, C) :- B \== 0, C is A // B.
operation(min, A, B, C) :- C is min(A, B).
operation(max, A, B, C) :- C is max(A, B).
