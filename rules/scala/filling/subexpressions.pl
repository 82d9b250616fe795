% The parts of an expression that filling has proposed, from a type or from examples.
%
% Example: The subexpressions of xs.map(f) are itself, xs and f.

:- module(subexpressions, [subexpression/2, direct_part/2]).

%! subexpression(+Expression, -Part) is nondet.
%  Part is Expression, or lies in it at any depth.
subexpression(E, Part) :- ( Part = E ; direct_part(E, Inner), subexpression(Inner, Part) ).

%! direct_part(+Expression, -Part) is nondet.
%  Part is a body, a receiver, an argument, a scrutinee or a branch of Expression.
direct_part(fun(_, E), E).
direct_part(call(on(E, _, _), _, _, _), E).
direct_part(call(_, _, Lists, _), E) :-
    member(args(_, Arguments), Lists), member(Argument, Arguments),
    ( Argument = passed(E) ; Argument = arg(E, _) ).
direct_part(several(Es), E) :- member(E, Es).
direct_part(if(Test, Yes, No), E) :- member(E, [Test, Yes, No]).
direct_part(cases(Scrutinee, _, Arms), E) :- ( E = Scrutinee ; member(arm(_, _, E), Arms) ).
direct_part(instance(_, Definitions), E) :- member(defining(_, _, _, E), Definitions).
direct_part(block([declares(_, fun(_, E))], _), E).
