% Edits that only move or drop parts of the code: arguments in another order, or one call less.
%
% Example: `User(age, name)` becomes `User(name, age)`, and `Some(n)` becomes `n`.

:- module(rearranging, [is_infix/1, method_call/4]).

% Only an order that moves the faulty argument can help. Two are exchanged before more are moved.
edit_for(reordered(Call), _, [], edit(Call, Changes)) :-
    operands(Call, Operands), rearranged(Operands, Changes),
    once(( member(exchange(code(Id, _), _), Changes), fact(is_at_fault(Id), yes) )).

% A call on the value goes. One that is named as a conversion has kept the value.
edit_for(unwrapped(Call), _, Flaws, edit(Call, [replace(Call, Receiver)])) :-
    method_call(Call, code(_, select(Receiver, Name)), _, []),
    keeps_the_value_if(names_a_conversion(Name), Flaws).

% A call around the value goes. One that is named as a class has only wrapped the value.
edit_for(unwrapped(Call), _, Flaws, edit(Call, [replace(Call, Argument)])) :-
    Call = code(_, apply(Function, plain, [Argument])),
    Argument = code(_, Form), Form \== placeholder, Form \== named_argument,
    Function \= code(_, new),
    (   first_name(Function, Name)
    ->  keeps_the_value_if(is_capitalised(Name), Flaws)
    ;   Flaws = [changed_value]
    ).

keeps_the_value_if(Question, Flaws) :-
    (   fact(Question, yes)
    ->  Flaws = []
    ;   Flaws = [changed_value]
    ).

first_name(code(_, name(Name)), Name).
first_name(code(_, Form), Name) :-
    ( Form = select(Inner, _) ; Form = typed(Inner) ; Form = apply(Inner, _, _) ),
    first_name(Inner, Name).

operands(code(_, apply(_, plain, Arguments)), Arguments).
operands(code(_, apply(code(_, select(Receiver, _)), Passing, [Argument])), [Receiver, Argument]) :-
    is_infix(Passing).

rearranged(Operands, [exchange(First, Second), exchange(Second, First)]) :-
    append(_, [First|Later], Operands), member(Second, Later).
rearranged(Operands, Changes) :-
    length(Operands, Count), limit(permuted_arguments, Most), Count =< Most,
    permuted(Operands, Operands, Changes), Changes = [_, _, _|_].

permuted([], [], []).
permuted([Old|Places], Left, Changes) :-
    append(Before, [New|After], Left), append(Before, After, Others),
    permuted(Places, Others, Later),
    (   New == Old
    ->  Changes = Later
    ;   Changes = [exchange(Old, New)|Later]
    ).

%! is_infix(+Passing) is semidet.
%  The argument is an operand. Otherwise it is `plain`, in brackets, or in `braces`.
is_infix(infix).
is_infix(right_infix).

%! method_call(+Call, -Selection, -Receiver, -Counts) is semidet.
%  The code calls a method of a receiver, with so many arguments in each of its lists. An operator
%  that ends in a colon does not count, since another name would bind the other way.
method_call(Call, Selection, Receiver, Counts) :-
    Call = code(_, Form),
    (   Form = select(Object, _)
    ->  Selection = Call, Receiver = Object, Counts = []
    ;   Form = typed(Function)
    ->  method_call(Function, Selection, Receiver, Counts)
    ;   Form = apply(Function, Passing, Arguments), Passing \== right_infix,
        method_call(Function, Selection, Receiver, Earlier),
        length(Arguments, Count), append(Earlier, [Count], Counts)
    ).
