% Instantiates the type parameters of a call that is being proposed, with the solver of typing/.
%
% A goal is a prototype: a type in which the atom `open` stands for a part that is not known yet.
% An instantiation pairs each type parameter with a prototype. Neither has the solver's unknowns,
% so equal goals are one entry of a table. The goal having(Name) is any type with such a member.
%
% Example: For a List[open] of which one is a List[Int], the A of List[A] is Int.

:- module(instantiating, [
    fits/3, instantiated_for/4, within_bounds/3, has_variable/1, with_unknowns/6, solution_of/4,
    refined_by_argument/5, refined_by/3, is_evidence/3, evidence_instantiation/3
]).
:- memo(first, fits(+, +, +)).
:- memo(first, instantiated_for(+, +, +, -)).
:- memo(first, suggested(+, +, +, +, -)).
:- memo(function, has_variable(+)).

%! fits(+G, +Type, +Goal) is semidet.
%  Whether the type conforms to the prototype.
fits(G, T, Goal) :-
    (   ( Goal == open ; T == Goal )
    ->  true
    ;   Goal = having(Name)
    ->  members(G, T, term(Name), Entries), once(member(entry(public, _), Entries))
    ;   approximated(G, up, [open-range(nothing, any)], Goal, Bound), quietly(sub(G, T, Bound, _)),
        \+ is_partial_for(G, T, Bound)
    ).

%! instantiated_for(+G, +Shape, +Goal, -Instantiation) is semidet.
%  What the goal says of each type parameter. It fails if the result cannot conform to the goal.
instantiated_for(G, shape(Parameters, _, Result), Goal, Instantiation) :-
    (   has_variable(Result)
    ->  suggested(G, above, Result, Goal, Found)
    ;   fits(G, Result, Goal), Found = []
    ),
    findall(X-T,
            (   member(param(X, _, L, _), Parameters),
                (   member(X-Given, Found)
                ->  T = Given
                ;   L \== nothing, \+ has_variable(L)
                ->  T = L
                ;   T = open
                )
            ),
            Instantiation),
    \+ (   member(param(X, _, L, _), Parameters), L \== nothing, L \= lam(_, _),
           \+ has_variable(L), member(X-T, Instantiation), \+ fits(G, L, T)
       ).

%! within_bounds(+G, +Parameters, +Types) is semidet.
%  Whether these type arguments conform to the bounds of their parameters.
within_bounds(G, Parameters, Types) :-
    \+ (   once(( member(param(_, _, L, H), Parameters), L-H \== nothing-any )),
           bound_goals(G, Parameters, Types, Goals), member(_ |- A <: B, Goals), \+ fits(G, A, B)
       ).

%! has_variable(+Type) is semidet.
%  Whether the type mentions a parameter of its method.
has_variable(T) :-
    (   ( T = bv(_) ; T = bp(_) )
    ->  true
    ;   node(T, _, Parts), member(P, Parts), has_variable(P)
    ).

%! suggested(+G, +Side, +Formal, +Actual, -Instantiation) is semidet.
%  What the type parameters in the formal type must be, if the actual prototype is `above` it or
%  `below` it. It fails if no choice of them gives that.
suggested(G, Side, Formal, Actual, Instantiation) :-
    (   ( Actual == open ; Actual = having(_) ; \+ has_variable(Formal) )
    ->  Instantiation = []
    ;   with_unknowns(Formal, [], Unknowns, store(0, [], []), Store0, OpenFormal),
        with_unknowns(Actual, [], _, Store0, Store1, OpenActual),
        (   Side == above
        ->  quietly(below(G, OpenFormal, OpenActual, Store1, Store))
        ;   quietly(below(G, OpenActual, OpenFormal, Store1, Store))
        ),
        solution_of(Unknowns, Side, Store, Instantiation)
    ).

%! with_unknowns(+Type, +Unknowns0, -Unknowns, +Store0, -Store, -Open) is det.
%  An unknown takes the place of each type parameter, of each `open`, and of what depends on an
%  argument. Unknowns pairs the type parameters with theirs.
with_unknowns(T, Unknowns0, Unknowns, Store0, Store, Open) :-
    (   member(T-Known, Unknowns0)
    ->  Open = Known, Unknowns = Unknowns0, Store = Store0
    ;   T = bv(_)
    ->  fresh_unknown(Open, Store0, Store), Unknowns = [T-Open|Unknowns0]
    ;   ( T == open ; depends_on_an_argument(T) )
    ->  fresh_unknown(Open, Store0, Store), Unknowns = Unknowns0
    ;   ( has_variable(T) ; mentions(T, open) ), node(T, Shape, Parts)
    ->  findall(X-X, binder_of(T, X), Bound), append(Bound, Unknowns0, Inside),
        all_with_unknowns(Parts, Inside, All, Store0, Store, OpenParts),
        findall(X-U, ( member(X-U, All), X \== U ; member(X-U, Unknowns0), X == U ), Unknowns),
        rebuilt(Shape, OpenParts, Open)
    ;   Open = T, Unknowns = Unknowns0, Store = Store0
    ).

all_with_unknowns([], Unknowns, Unknowns, Store, Store, []).
all_with_unknowns([T|Ts], Unknowns0, Unknowns, Store0, Store, [Open|Opens]) :-
    with_unknowns(T, Unknowns0, Unknowns1, Store0, Store1, Open),
    all_with_unknowns(Ts, Unknowns1, Unknowns, Store1, Store, Opens).

depends_on_an_argument(T) :- ( T = sel(P, _) ; P = T ), root_of(P, bp(_)).

%! solution_of(+Unknowns, +Side, +Store, -Instantiation) is det.
%  Each type parameter gets its bound on that side, or else one on the other.
solution_of(Unknowns, Side, Store, Instantiation) :-
    findall(X-T,
            (   member(X-Unknown, Unknowns), once(bound_on(Side, Store, Unknown, Bound)),
                findall(Y-open, unknown_in(Bound, Y), Opened), substituted(Opened, Bound, T)
            ),
            Instantiation).

bound_on(Side, Store, Unknown, Bound) :-
    instantiated(Store, Unknown, Known),
    (   Known = tv(_)
    ->  proper_bounds(Store, Known, Lowers, Uppers), reverse(Uppers, Earliest),
        (   Side == above
        ->  append(Earliest, Lowers, Bounds)
        ;   append(Lowers, Earliest, Bounds)
        ),
        member(Bound, Bounds)
    ;   Bound = Known
    ),
    Bound \== nothing.

%! refined_by_argument(+G, +Formal, +Actual, +Before, -After) is semidet.
%  The type of an argument closes those type parameters that were still open.
refined_by_argument(G, Formal, Actual, Before, After) :-
    (   member(_-Some, Before), mentions(Some, open)
    ->  findall(X-T, ( member(X-T, Before), X = bv(_), \+ mentions(T, open) ), Closed),
        substituted(Closed, Formal, Rest), suggested(G, below, Rest, Actual, Found),
        refined_by(Found, Before, After)
    ;   After = Before
    ).

%! refined_by(+Found, +Before, -After) is det.
%  What was found takes the place of what was open.
refined_by(Found, Before, After) :-
    findall(X-T,
            (   member(X-Old, Before),
                (   mentions(Old, open), member(X-New, Found)
                ->  T = New
                ;   T = Old
                )
            ),
            After).

%! is_evidence(+Given, -S, -T) is semidet.
%  Predef gives this wherever S conforms to T, so no search is needed.
is_evidence(app(cls(none, C), [S, T]), S, T) :-
    member(C, ['scala.<:<', 'scala.=:=', 'scala.Function1']).

%! evidence_instantiation(+G, +Given, -Instantiation) is semidet.
%  What the type parameters in such a given must be.
evidence_instantiation(G, Given, Instantiation) :-
    with_unknowns(Given, [], Unknowns, store(0, [], []), Store, Open), is_evidence(Open, S, T),
    quietly(below(G, S, T, Store, Solved)), solution_of(Unknowns, below, Solved, Instantiation).

%! argument_type(+G, +Path, +Given, +Wanted, +Position, -Type) is semidet.
%  The type that a call wants of an argument, for a hole that stands there.
argument_type(G, Path, Given, Wanted, Position, T) :-
    findall(Shape,
            (   callee_at(G, Path, Callee), signature(G, Callee, Shape), Shape = shape(_, Lists, _),
                append(Written, _, Lists), zipped(Written, Given, Rows),
                \+ ( member(args(_, Formals)-Row, Rows), \+ zipped(Formals, Row, _) )
            ),
            [First|_]),
    First = shape(_, All, _),
    (   zipped(All, Given, _), Wanted \== any, instantiated_for(G, First, Wanted, Expected)
    ->  Start = Expected
    ;   instantiated_for(G, First, open, Start)
    ),
    append(Used, _, All), zipped(Used, Given, Matched),
    findall(F-A,
            (   member(args(_, Formals)-Row, Matched), zipped(Formals, Row, Both),
                member(arg(_, Declared)-Written, Both), one_argument_of(Declared, F),
                dealiased(G, Written, A), A \= gap(_)
            ),
            Known),
    refined_by_arguments(Known, G, Start, Instantiation), append(_, [args(_, Last)], Used),
    nth0(Position, Last, arg(_, Formal)), one_argument_of(Formal, Single),
    substituted(Instantiation, Single, T), \+ mentions(T, open), \+ has_variable(T).

callee_at(_, Path, Callee) :-
    ( Callee = named(Path) ; Callee = named(dot(Path, apply)) ).
callee_at(G, Path, new(Class)) :-
    classes_of(G, Path, [C]), fact(companion_class(C), Class), Class \== none.

% An argument that conforms only by a conversion tells nothing.
refined_by_arguments([], _, Instantiation, Instantiation).
refined_by_arguments([Formal-Actual|Known], G, Before, After) :-
    (   refined_by_argument(G, Formal, Actual, Before, Refined)
    ->  Next = Refined
    ;   Next = Before
    ),
    refined_by_arguments(Known, G, Next, After).
