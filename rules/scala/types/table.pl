% The class table. The bridge states each declaration as it was written, when it is asked for.
%
% A context is at(Homes, Cases). Homes says whose opaque types are open, and which parameters of
% classes a case may refine. Cases are the patterns that have matched.
%
% Example: fact(declares(Shelf, term(top)), Entries) gives what the class itself says of `top`.

:- memo(function, fact(+, -)).
:- memo(function, has_gap(+)).
:- public(class_type/3, has_flag/2).

%! fact(+Question, -Answer) is semidet.
fact(Question, Answer) :- given(Question, Answer).

%! class_parameters(+Class, -Parameters) is semidet.
class_parameters(C, Parameters) :- fact(class(C), class(Parameters, _, _, _)).

%! has_flag(+Class, +Flag) is semidet.
has_flag(C, Flag) :- fact(class(C), class(_, _, _, Flags)), once(member(Flag, Flags)).

%! class_type(+Type, -Class, -Arguments) is semidet.
class_type(cls(_, C), C, []).
class_type(app(cls(_, C), Arguments), C, Arguments).

%! class_prefix(+Type, -Prefix) is semidet.
class_prefix(cls(Prefix, _), Prefix).
class_prefix(app(cls(Prefix, _), _), Prefix).

%! applied(+F, +Arguments, -T) is semidet.
applied(F, Arguments, T) :-
    (   ( Arguments == [] ; F == any ; F == anykind ; F == nothing ; F = gap(_) )
    ->  T = F
    ;   T = app(F, Arguments)
    ).

%! touches(+Type) is semidet.
%  What the rules cannot see is a gap. A failure that met one is no refutation.
touches(T) :- T = gap(_), fact(touched(T), _), doubt(gap).

%! has_gap(+Type) is semidet.
%  Two gaps that look alike may stand for different types, so none equals itself.
has_gap(T) :-
    (   T = gap(_)
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_gap(Part)
    ->  true
    ).

%! in_doubt is semidet.
in_doubt :- ( doubted(gap) ; doubted(depth) ; doubted(extension) ).

% What the kernel asks of a calculus. No rule here changes the context.
weakens(G, G).

well_scoped(_, _).
