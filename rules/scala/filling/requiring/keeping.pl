% Whether a call gives its subject in another form, going by the types alone. By parametricity it
% can do little else, if each type argument of the subject comes out again or goes to an argument.
%
% Example: fa.widen[Animal] and either.leftMap(f) keep their value, and fa.void does not.

:- module(keeping, [keeps_the_value/4]).

%! keeps_the_value(+G, +Call, +Shape, +Instantiation) is semidet.
%  The subject is the receiver before any conversion, or the argument of a call that has none. A
%  type parameter that nothing constrains holds no value, whatever it was instantiated to.
keeps_the_value(G, Call, shape(Parameters, Lists, Result), Instantiation) :-
    findall(X-nothing,
            (   member(param(X, _, nothing, _), Parameters),
                \+ ( member(args(_, Formals), Lists), member(arg(_, T), Formals), mentions(T, X) )
            ),
            Unconstrained),
    append(Unconstrained, Instantiation, Pairs), approximated(G, up, Pairs, Result, Output),
    subject_of(G, Call, S, Others), is_kept(G, S, Output, Others).

is_kept(G, S, Output, Others) :-
    (   has_place_for(G, Output, S)
    ->  true
    ;   dealiased(G, S, app(_, Arguments)),
        \+ (   member(A, Arguments), \+ ( member(Other, Others), consumes(G, Other, A, Output) ),
               \+ is_kept(G, A, Output, Others)
           )
    ).

% An argument is a value of this type, or a function from it to a part of the result.
consumes(G, Argument, A, Output) :-
    (   function_parts(G, Argument, Inputs, Result)
    ->  member(arg(_, Input), Inputs), mentions(Input, A), is_kept(G, Result, Output, [])
    ;   Argument == A
    ).

subject_of(G, call(Callee, _, Lists, _), S, Others) :-
    findall(U, ( member(args(plain, Given), Lists), member(arg(_, U), Given) ), Types),
    (   Callee = on(call(_, _, [args(_, [arg(_, Source)])], implied(_)), _, _)
    ->  S = Source, Others = Types
    ;   Callee = on(_, Source, _), \+ is_tool(G, Source, plain)
    ->  S = Source, Others = Types
    ;   Types = [First|Later]
    ->  S = First, Others = Later
    ;   Callee = on(_, S, _), Others = []
    ).

has_place_for(G, Written, S) :-
    (   mentions(Written, S)
    ->  true
    ;   dealiased(G, Written, app(_, Parts)), member(Part, Parts),
        ( Part \== any, fits(G, S, Part) ; has_place_for(G, Part, S) )
    ->  true
    ).
