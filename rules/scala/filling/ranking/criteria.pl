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
% The same in tenths of a call, for answers that all pass the same examples.
criterion(is_small, 2).
% Of two calls of a library, the likelier is the one whose types and name are closer to the goal.
criterion(fits_closely, 1).

% flaw(Flaw, Criterion, Weight): the flaw counts so many times under the criterion.

% An element is the parameter of a function that is passed, a part is a variable of a pattern, and
% the rest is such a variable of the matched value's own type.
flaw(unused(element), keeps_its_parts, 1).
flaw(unused(part), keeps_its_parts, 1).
flaw(part_of_result, keeps_its_parts, 1).
% A default is a parameter of the goal's type.
flaw(unused(parameter), uses_each_input_once, 1).
flaw(unused(default), uses_each_input_once, 1).
flaw(unused(rest), uses_each_input_once, 1).
flaw(emptied, uses_each_input_once, 1).
flaw(repeated, uses_each_input_once, 1).
flaw(summary, uses_each_input_once, 1).
flaw(effect, has_no_effects, 1).
flaw(partial, is_total, 1).
flaw(changed_value, keeps_the_value, 1).
flaw(generic, is_apt, 1).
flaw(import, is_apt, 1).
% A spare part is one that nothing in scope could take.
flaw(unused(spare), keeps_the_shape, 1).
flaw(left_in_a_case, keeps_the_shape, 1).
flaw(misshapen, keeps_the_shape, 1).
flaw(crossed, keeps_the_shape, 1).
flaw(gave_up, keeps_the_shape, 1).
flaw(call, is_plain, 1).
flaw(split, is_plain, 1).
flaw(empty, is_plain, 1).
flaw(idle_call, is_plain, 1).
flaw(swapped, is_plain, 1).
flaw(ambient, is_plain, 1).
flaw(accumulator, is_plain, 1).
flaw(inexact, fits_closely, 1).
flaw(named_otherwise, fits_closely, 1).
flaw(of_a_subclass, fits_closely, 1).
flaw(elsewhere, fits_closely, 1).
flaw(conversion, fits_closely, 1).
flaw(function_literal, fits_closely, 1).
flaw(sought_given, fits_closely, 1).

% Examples refute whatever merely drops a part, so their answers differ mostly in size.

% A name is the least that can stand anywhere, and a value that had to be invented says more.
flaw(variable, is_small, 1).
flaw(unnamed_field, is_small, 1).
flaw(split_of_rows, is_small, 2).
flaw(further_argument, is_small, 4).
flaw(plain_constant, is_small, 3).
flaw(constant, is_small, 6).
% The items of an example mostly differ, so what finds equal ones can mimic what goes by position.
flaw(equal_items, is_small, 4).
% These follow the structure of the data, and so are likelier than any other call.
flaw(recursive_call, is_small, 6).
flaw(selection, is_small, 6).
% These are more than a call to write, or go against what the signature suggests.
flaw(read_twice, is_small, 8).
flaw(ignored_input, is_small, 16).
flaw(helper, is_small, 18).
% No example confirms the program, since each needs a recursive call that none answers.
flaw(unconfirmed, is_small, 24).
% Beside other data, a number is seldom what a recursion goes by.
flaw(countdown, is_small, 100).

% The less of what was written a fix gives up, the less it costs.

% All stays, and was only out of scope or out of order.
flaw(missing_import, keeps_the_shape, 1).
flaw(moved_arguments, keeps_the_shape, 2).
% A call goes, or a name gives way to one like it; at the error sooner than at a call around it.
flaw(dropped_call, keeps_the_shape, 10).
flaw(other_name, keeps_the_shape, 20).
flaw(dropped_outer_call, keeps_the_shape, 30).
flaw(outer_call, keeps_the_shape, 1).
flaw(added_method, keeps_the_shape, 20).
% These only order the names for one place. An unlike spelling counts in thousandths.
flaw(unlike_spelling, fits_closely, 1).
flaw(letter, fits_closely, 1).
flaw(other_family, fits_closely, 50).
% The value stays whole, in another form. The flaws of that form count besides.
flaw(other_form, keeps_the_shape, 100).
flaw(summoned_given, keeps_the_shape, 1).
% These give up more than any form that keeps the value, even one that needs an import.
flaw(several_conversions, is_apt, 3).
flaw(other_value, is_apt, 4).
flaw(new_signature, is_apt, 6).
flaw(other_method, is_apt, 8).

%! cost(+Flaw, -Cost) is det.
%  What one such flaw adds to the cost of an answer.
cost(Flaw, Cost) :-
    once(( flaw(Flaw, Name, Weight), criterion(Name, Place) )), Cost is Weight * Place.

%! costs(+Flaws, -Major, -Minor) is det.
%  The cost of these flaws: Major under the criteria down to `is_apt`, and Minor under the later
%  ones. Expressions that differ only in Minor count as one.
costs([], 0, 0).
costs([Flaw|Flaws], Major, Minor) :-
    costs(Flaws, Major0, Minor0), cost(Flaw, Cost), criterion(is_apt, Least),
    (   Cost >= Least
    ->  Major is Major0 + Cost, Minor = Minor0
    ;   Major = Major0, Minor is Minor0 + Cost
    ).

%! broken(+Cost, -Criteria) is det.
%  The criteria, down to `keeps_the_shape`, under which an answer of this major cost has a flaw.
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
