% How answers are ordered. Each flaw counts under one criterion. Of two answers, the better has
% fewer flaws under the first criterion that tells them apart.
%
% Example: `case Cons(_, tail) => f(tail)` drops a part, so it comes after any answer that does not.

:- module(criteria, [cost/2, costs/3, broken/2, loses_nothing/1, is_affordable/1]).

% criterion(Name, Place): the counts are kept as one number, with a few digits for each. The first
% come first.

% Whoever takes a value apart means to use its parts.
criterion(keeps_its_parts, 100000000000).
% A parameter is there to be used, and data are rarely meant to be used twice.
criterion(uses_each_input_once, 10000000000).
% What reads or changes the world is rarely wanted unasked, and what may throw a little less rarely.
criterion(has_no_effects, 1000000000).
criterion(is_total, 100000000).
% A fix is likelier to give the value that was written in another form than to compute a new one.
criterion(keeps_the_value, 10000000).
% A method that was made for such values, and is in scope, is likelier than one that takes anything.
criterion(is_apt, 1000000).
% Most functions keep the shape of what they are given. Unlike the criteria above, this one can be
% outweighed by the next: a flaw of shape costs as much as five calls.
criterion(keeps_the_shape, 100).
% The shorter answer is the likelier, and so is one that leaves things in their order.
criterion(is_plain, 20).
% Of two calls of a library, the likelier is the one whose types and name are closer to the goal.
criterion(fits_closely, 1).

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
flaw(effect, has_no_effects).
flaw(partial, is_total).
flaw(changed_value, keeps_the_value).
flaw(generic, is_apt).
flaw(import, is_apt).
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
flaw(inexact, fits_closely).
flaw(named_otherwise, fits_closely).
flaw(of_a_subclass, fits_closely).
flaw(elsewhere, fits_closely).
flaw(conversion, fits_closely).
flaw(function_literal, fits_closely).
flaw(sought_given, fits_closely).

% size_cost(Flaw, Size): the flaws of size that are not worth just one call, in tenths of one. They
% order programs that all pass the same examples, which refute whatever merely drops a part.

% A name is the least that can stand anywhere, and a value that had to be invented says more.
size_cost(variable, 1).
size_cost(unnamed_field, 1).
size_cost(parting, 2).
size_cost(further_argument, 4).
size_cost(plain_constant, 3).
size_cost(constant, 6).
% The items of an example mostly differ, so what finds equal ones can mimic what goes by position.
size_cost(equal_items, 4).
% These follow the structure of the data, and so are likelier than any other call.
size_cost(recursive_call, 6).
size_cost(selection, 6).
% These are more than a call to write, or go against what the signature suggests.
size_cost(read_twice, 8).
size_cost(ignored_input, 16).
size_cost(helper, 18).
% No example confirms the program, since each needs a recursive call that none answers.
size_cost(unconfirmed, 24).
% Beside other data, a number is seldom what a recursion goes by.
size_cost(countdown, 100).

% edit_cost(Flaw, Criterion, Times): a flaw of a fix costs as much as so many under the criterion.
% The less of what was written an edit gives up, the less it costs.

% All stays, and was only out of scope or out of order.
edit_cost(missing_import, keeps_the_shape, 1).
edit_cost(moved_arguments, keeps_the_shape, 2).
% A call goes, or a name gives way to one like it; at the error sooner than at a call around it.
edit_cost(dropped_call, keeps_the_shape, 10).
edit_cost(other_name, keeps_the_shape, 20).
edit_cost(dropped_outer_call, keeps_the_shape, 30).
edit_cost(outer_call, keeps_the_shape, 1).
edit_cost(added_method, keeps_the_shape, 20).
% These only order the names for one place. An unlike spelling counts in thousandths.
edit_cost(unlike_spelling, fits_closely, 1).
edit_cost(letter, fits_closely, 1).
edit_cost(other_family, fits_closely, 50).
% The value stays whole, in another form. The flaws of that form count besides.
edit_cost(other_form, keeps_the_shape, 100).
% These give up more than any form that keeps the value, even one that needs an import.
edit_cost(several_conversions, is_apt, 3).
edit_cost(other_value, is_apt, 4).
edit_cost(new_signature, is_apt, 6).
edit_cost(other_method, is_apt, 8).

%! cost(+Flaw, -Cost) is det.
%  What one such flaw adds to the cost of an answer.
cost(Flaw, Cost) :-
    (   flaw(Flaw, Name)
    ->  once(criterion(Name, Cost))
    ;   edit_cost(Flaw, Name, Times)
    ->  once(criterion(Name, Place)), Cost is Times * Place
    ;   once(( size_cost(Flaw, Size), criterion(is_plain, Call) )), Cost is Size * Call // 10
    ).

%! costs(+Flaws, -Hard, -Soft) is det.
%  The cost of these flaws. Expressions that differ only in the soft part count as one.
costs([], 0, 0).
costs([Flaw|Flaws], Hard, Soft) :-
    costs(Flaws, Hard0, Soft0), cost(Flaw, Cost), criterion(is_apt, Least),
    (   Cost >= Least
    ->  Hard is Hard0 + Cost, Soft = Soft0
    ;   Hard = Hard0, Soft is Soft0 + Cost
    ).

%! broken(+Cost, -Criteria) is det.
%  The criteria, down to `keeps_the_shape`, under which an answer of this hard cost has a flaw.
broken(Cost, Criteria) :-
    criterion(keeps_the_shape, Least),
    findall(Name-Place, ( criterion(Name, Place), Place >= Least ), Places),
    broken_among(Places, Cost, Criteria).

broken_among([], _, []).
broken_among([Name-Place|Places], Cost, Criteria) :-
    Rest is Cost - Cost // Place * Place, broken_among(Places, Rest, Later),
    (   Cost >= Place
    ->  Criteria = [Name|Later]
    ;   Criteria = Later
    ).

%! loses_nothing(+Cost) is semidet.
%  Whether an expression of this cost drops and repeats nothing.
loses_nothing(Cost) :- criterion(uses_each_input_once, Loss), Cost < Loss.

%! is_affordable(+Cost) is semidet.
%  A part of an answer is not tried if it drops a part, and has another loss besides.
is_affordable(Cost) :-
    criterion(keeps_its_parts, Most),
    criterion(uses_each_input_once, Loss),
    Cost < Most + Loss,
    limit(losses_in_a_part, Losses), Cheap is Losses * Loss + Loss,
    ( Cost >= Most ; Cost < Cheap ).
