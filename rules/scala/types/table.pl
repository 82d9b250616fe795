% The class table. The bridge states each declaration as it was written, when it is asked for.
%
% A context is at(Homes, Cases). Homes says whose opaque types are open, and which parameters of
% classes a case may refine. Cases are the patterns that have matched.
%
% Example: fact(declares(Shelf, term(top)), Entries) gives what the class itself says of `top`.

:- module(table, [
    fact/2, class_parameters/2, has_flag/2, class_type/3, class_prefix/2, applied/3,
    depends_on_unread/1,
    has_gap/1, in_doubt/0, weakens/2, well_scoped/2
]).
:- memo(function, fact(+, -)).
:- memo(function, has_gap(+)).
:- public(class_type/3, has_flag/2).

%! fact(+Question, -Answer) is semidet.
%  The bridge answers Question so. It is asked at most once in a run.
fact(Question, Answer) :- given(Question, Answer).

%! class_parameters(+Class, -Parameters) is semidet.
%  The type parameters of Class. Fails if its declaration was not read.
class_parameters(C, Parameters) :- fact(class(C), class(Parameters, _, _, _)).

%! has_flag(+Class, +Flag) is semidet.
%  Class is declared with Flag, such as `final` or `trait`.
has_flag(C, Flag) :- fact(class(C), class(_, _, _, Flags)), once(member(Flag, Flags)).

%! class_type(+Type, -Class, -Arguments) is semidet.
%  Type is Class, applied to Arguments if there are any.
class_type(cls(_, C), C, []).
class_type(app(cls(_, C), Arguments), C, Arguments).

%! class_prefix(+Type, -Prefix) is semidet.
%  Prefix is the outer instance of a class type, or `none`.
class_prefix(cls(Prefix, _), Prefix).
class_prefix(app(cls(Prefix, _), _), Prefix).

%! applied(+Constructor, +Arguments, -Type) is det.
%  Type is Constructor[Arguments]. Any, AnyKind, Nothing and a gap stay as they are.
applied(F, Arguments, T) :-
    (   ( Arguments == [] ; F == any ; F == anykind ; F == nothing ; F = gap(_) )
    ->  T = F
    ;   T = app(F, Arguments)
    ).

%! depends_on_unread(+Type) is semidet.
%  Type is a gap, and that it was met is recorded as a doubt. What the rules cannot see is a gap. A
%  failure that met one is no refutation.
depends_on_unread(T) :- T = gap(_), fact(touched(T), _), doubt(gap).

%! has_gap(+Type) is semidet.
%  Some part of Type is a gap. Two gaps that look alike may stand for different types, so none
%  equals itself.
has_gap(T) :-
    (   T = gap(_)
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_gap(Part)
    ->  true
    ).

%! in_doubt is semidet.
%  A gap, the limit on depth or an extension may have made a goal fail.
in_doubt :- ( doubted(gap) ; doubted(depth) ; doubted(extension) ).

%! weakens(+Stated, +Asked) is semidet.
%  A premise is stated in the very context that its rule asks for, since no rule here changes it.
weakens(G, G).

%! well_scoped(+Claim, +G) is det.
%  Always holds: a variable carries its own bounds, and needs no context.
well_scoped(_, _).
