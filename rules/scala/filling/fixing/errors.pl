% The ways in which each kind of error may be fixed, with the flaws that each way has.
%
% Code is the expression that the compiler points at. Calls are those that it is an argument of, the
% nearest first. A type is `none` if that of the message could not be read.
%
% Example: A missing member may lack an import, be misspelt, or belong to what the receiver holds.

:- module(errors, [fix_goal/3]).

%! fix_goal(+Error, -Goal, -Flaws) is nondet.
%  A goal of agenda.pl for the error.
fix_goal(mismatch(Code, Found, Required, Calls), Goal, Flaws) :-
    (   of_the_value(Code, Found, Required, Goal, Flaws)
    ;   Calls = [Nearest|_], of_its_call(Nearest, Goal, Flaws)
    ;   append(Inner, [Call|_], [Code|Calls]), length(Inner, Distance),
        of_a_method(Call, Distance, Goal, Others),
        Flaws = [times(Distance, outer_call)|Others]
    ).
% Several errors may rest on the type that is inferred for one value, from the code of its cause.
fix_goal(shared_causes(Causes, Error), Goal, Flaws) :-
    (   member(Cause, Causes),
        (   Goal = unwrapped(Cause), Flaws = [dropped_call]
        ;   Goal = renamed(Cause, kindred, standard), Flaws = [other_name]
        )
    ;   fix_goal(Error, Goal, Flaws)
    ).
fix_goal(failed_bound, declared(upper_bound), [new_signature]).

fix_goal(missing_member(Code, Call, Receiver, Name), Goal, Flaws) :-
    (   of_any_missing_member(Goal, Flaws)
    ;   Code = code(_, apply(_, Passing, _)), is_infix(Passing),
        Goal = reordered(Code), Flaws = [moved_arguments]
    ;   Goal = respelt_member(Call, standard), Flaws = [other_name]
    ;   Goal = respelt_member(Call, added), Flaws = [other_name, added_method]
    ;   Goal = reached(Code, Call, Receiver, Name), Flaws = [other_form]
    ).
% A `for` calls methods on its generators that are not written.
fix_goal(missing_member_of_a_generator(Code), Goal, Flaws) :-
    (   of_any_missing_member(Goal, Flaws)
    ;   Goal = generators_converted(Code), Flaws = [other_form]
    ).
fix_goal(missing_type_member(Selection), respelt_type(Selection), [other_name]).

fix_goal(missing_name(Code, Name), respelt_name(Code, Name), [other_name]).
% The name of a value is more likely misspelt than another library's.
fix_goal(missing_name(_, Name), declared(import), Flaws) :-
    (   fact(is_capitalised(Name), yes)
    ->  Flaws = [missing_import]
    ;   Flaws = [missing_import, other_form]
    ).

fix_goal(ambiguous_given(Call, Tied, Sought), given_passed(Call, Tied, Sought), [other_form]).
fix_goal(missing_given(Call, Tied, Sought), Goal, Flaws) :-
    (   Goal = declared(import), Flaws = [missing_import]
    ;   Call = code(_, apply(_, plain, Arguments)), member(Argument, Arguments),
        Goal = unwrapped(Argument), Flaws = [dropped_call]
    ;   Goal = given_passed(Call, Tied, Sought), Flaws = [other_form]
    ;   Goal = declared(context_bound), Flaws = [new_signature]
    ;   Goal = declared(context_parameter), Flaws = [new_signature, changed_value]
    ).

of_the_value(Code, _, _, unwrapped(Code), [dropped_call]).
of_the_value(Code, Found, Required, converted(Code, Found, Required), [other_form]).
of_the_value(Code, _, _, generators_converted(Code), [other_form, several_conversions]).
of_the_value(_, _, _, declared(upper_bound), [new_signature]).
of_the_value(Code, _, Required, other_value(Code, Required), [changed_value, other_value]) :-
    Code = code(_, name(_)).

of_its_call(Call, reordered(Call), [moved_arguments]).
of_its_call(Call, unwrapped(Call), [dropped_outer_call]).
% The arguments of an earlier list have fixed the type arguments for this one.
of_its_call(code(_, apply(code(_, apply(_, plain, Earlier)), _, _)), unwrapped(Argument),
            [dropped_outer_call, outer_call]) :-
    member(Argument, Earlier), Argument = code(_, apply(_, plain, _)).

% The methods that conversions add, or that have any name, are too many to list far from the error.
of_a_method(Call, _, renamed(Call, kindred, standard), [other_name]).
of_a_method(Call, Distance, renamed(Call, kindred, added), [other_name, added_method]) :-
    is_near(Distance).
of_a_method(Call, Distance, renamed(Call, unrelated, standard), [other_method]) :-
    is_near(Distance).

is_near(Distance) :- limit(calls_around_with_any_method, Calls), Distance < Calls.

of_any_missing_member(declared(import), [missing_import]).
of_any_missing_member(declared(context_bound), [new_signature]).
of_any_missing_member(declared(context_bound_and_import), [new_signature, missing_import]).

% What is declared before an expression is no part of it, so the bridge writes that.
edit_for(declared(Kind), _, [], declaration(Key)) :-
    fact(declarations(Kind), Keys), member(Key, Keys).
