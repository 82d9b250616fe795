% How answers are ordered. Each flaw counts under one criterion. Of two answers, the better has
% fewer flaws under the first criterion that tells them apart.
%
% Example: `case Cons(_, tail) => f(tail)` drops a part, so it comes after any answer that does not.

% criterion(Name, Place): the counts are kept as one number, with a few digits for each.

% Whoever takes a value apart means to use its parts.
criterion(keeps_its_parts, 1000000).
% A parameter is there to be used, and data are rarely meant to be used twice.
criterion(uses_each_input_once, 100000).
% Most functions keep the shape of what they are given. This one alone gives way to the next: no
% shape is worth more than five calls.
criterion(keeps_the_shape, 5).
% The shorter answer is the likelier, and so is one that leaves things in their order.
criterion(is_plain, 1).

% An element is the parameter of a function that is passed, a part is a variable of a pattern, and
% the rest is such a variable of the matched value's own type.
flaw(unused(element), keeps_its_parts).
flaw(unused(part), keeps_its_parts).
flaw(part_of_result, keeps_its_parts).
% A default is a parameter of the goal's type.
flaw(unused(parameter), uses_each_input_once).
flaw(unused(default), uses_each_input_once).
flaw(unused(rest), uses_each_input_once).
flaw(emptied, uses_each_input_once).
flaw(repeated, uses_each_input_once).
flaw(summary, uses_each_input_once).
% A spare part is one that nothing in scope could take.
flaw(unused(spare), keeps_the_shape).
flaw(left_in_a_case, keeps_the_shape).
flaw(misshapen, keeps_the_shape).
flaw(crossed, keeps_the_shape).
flaw(gave_up, keeps_the_shape).
flaw(call, is_plain).
flaw(split, is_plain).
flaw(empty, is_plain).
flaw(idle_call, is_plain).
flaw(swapped, is_plain).
flaw(ambient, is_plain).
flaw(accumulator, is_plain).

%! cost(+Flaw, -Cost) is det.
cost(Flaw, Cost) :- once(( flaw(Flaw, Name), criterion(Name, Cost) )).

%! is_affordable(+Cost) is semidet.
%  A part of an answer is not tried if it drops a part, and has another loss besides.
is_affordable(Cost) :-
    criterion(keeps_its_parts, Most),
    criterion(uses_each_input_once, Loss),
    Cost < Most + Loss,
    ( Cost >= Most ; Cost < 3 * Loss ).
