% Whether a call gives its subject in another form, going by the types alone. By parametricity it
% can do little else, if each type argument of the subject comes out again or goes to an argument.
%
% Example: fa.widen[Animal] and either.leftMap(f) keep their value, and fa.void does not.

%! keeps_the_value(+G, +Call, +Type) is semidet.
%  The subject is the receiver before any conversion, or the argument of a call that has none.
keeps_the_value(G, Call, T) :-
    subject_of(G, Call, Written, Others), dealiased(G, Written, S),
    (   has_place_for(G, T, S)
    ->  true
    ;   S = app(_, Arguments),
        \+ (   member(A, Arguments), \+ has_place_for(G, T, A),
               \+ ( member(Other, Others), mentions(Other, A) )
           )
    ).

subject_of(G, call(Callee, _, Lists, _), S, Others) :-
    findall(U, ( member(args(plain, Given), Lists), member(arg(_, U), Given) ), Types),
    (   Callee = on(call(_, _, [args(_, [arg(_, Own)])], implied(_)), _, _)
    ->  S = Own, Others = Types
    ;   Callee = on(_, Own, _), \+ is_tool(G, Own, plain)
    ->  S = Own, Others = Types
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
