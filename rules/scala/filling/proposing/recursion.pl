% Recursive calls. One parameter, the same in all of them, gets a strictly smaller part of itself.
%
% recursion(Method, Parameters, Parts): Parts pairs each such part with the parameter that it is of.
%
% Example: In `case Link(head, tail)`, the method may call itself on tail.

:- module(recursion, [
    recurs/6, recurs_in/2, with_parts/4, recursion_inside/4, with_fields/4, with_elements/4,
    visits_elements/2, root_of/2
]).

%! recurs(+Scope, +Goal, +Size, -Type, -Key, -Made) is nondet.
%  A recursive call of Size that has Goal, and passes a smaller part for one parameter.
recurs(Scope, Goal, Size, T, key(recursive, Uses, Major), Made) :-
    Scope = scope{context: G, values: Values, recursion: recursion(Method, Parameters, Parts)},
    member(Part-Whole, Parts), member(value(Part, S, OfPart, _), Values),
    (   Whole = this(C)
    ->  Method = dot(_, Name), derives(G, S, C), Callee = on(use(Part), S, Name), First = OfPart
    ;   Callee = named(Method), First = []
    ),
    once(signature(G, Callee, Shape)), Shape = shape(_, Lists, _),
    findall(Argument, ( member(args(_, As), Lists), member(Argument, As) ), Arguments),
    zipped(Arguments, Parameters, Both),
    findall(Pair, ( member(Pair, Both), Pair = _-Whole ), Smaller),
    findall(Pair, ( member(Pair, Both), Pair \= _-Whole ), Others),
    append(Smaller, Others, Ordered), instantiated_for(G, Shape, Goal, Expected),
    % A parameter that the type of the part depends on is passed on.
    findall(X-P, ( member(arg(X, _)-P, Others), member(arg(_, U)-_, Smaller), mentions(U, X) ),
        Fixed),
    append(Fixed, Expected, Start),
    recursive_arguments(Ordered, Scope, Part-Whole, Size, Start, Pairs, Filled),
    completed(G, target(Callee, Shape), Goal, Pairs-Filled, spent(First, 0, 0),
              proposal(T, key(_, Uses, Major), Made)).

% What is passed on as it came is neither used nor used up.
recursive_arguments([], _, _, 0, Pairs, Pairs, []).
recursive_arguments([arg(X, Declared)-Passed|Others], Scope, Part-Whole, Size, Before, Pairs,
                    [got(X, S, Key, Made)|Filled]) :-
    Scope = scope{context: G, values: Values},
    Declared \= repeated(_), one_argument_of(Declared, Formal),
    approximated(G, down, Before, Formal, Wanted),
    (   Passed == Whole
    ->  member(value(Part, S, Uses, _), Values), fits(G, S, Wanted), Rest = Size,
        Key = key(Part, Uses, 0), Made = made(use(Part), 0)
    ;   member(value(Passed, S, Resources, _), Values), fits(G, S, Wanted), Rest = Size,
        findall(passed(R), member(R, Resources), Uses), Key = key(Passed, Uses, 0),
        Made = made(use(Passed), 0)
    ;   \+ member(value(Passed, _, [resource(_, _, tool)], _), Values), between(0, Size, Used),
        Rest is Size - Used, accumulated(Scope, Wanted, Used, S, Key, made(E, Minor)),
        E \== use(Passed),
        Key = key(_, [_|_], _),
        (   Used == 0
        ->  More = Minor
        ;   cost(accumulator, Extra), More is Minor + Extra
        ),
        Made = made(E, More)
    ),
    Made = made(Given, _), refined_by_argument(G, Formal, S, Before, After),
    stands_for(G, Given, S, Meaning),
    recursive_arguments(Others, Scope, Part-Whole, Rest, [X-Meaning|After], Pairs, Filled).

% A recursive call in an argument counts as two, so that calls side by side are found as early.
accumulated(Scope, Goal, Size, T, Key, Made) :-
    Scope = scope{recursion: recursion(Method, _, _)}, Plain = scope{recursion: none | Scope},
    (   term(Plain, Goal, Size, T, Key, Made)
    ;   Size > 1, Less is Size - 1, term(Scope, Goal, Less, T, Key, Made), Made = made(E, _),
        recurs_in(Method, E)
    ).

%! recurs_in(+Method, +Expression) is semidet.
%  Expression has a recursive call of Method in it.
recurs_in(Method, E) :- once(( subexpression(E, Call), is_recursive_call(Call, Method) )).

%! with_parts(+Recursion, +Scrutinee, +Fields, -Inner) is det.
%  Inner also has Fields as smaller parts, if Scrutinee is or lies in the parameter that the
%  recursion is on.
with_parts(Recursion, Scrutinee, Fields, Inner) :-
    (   Recursion = recursion(Method, Parameters, Parts),
        whole_of(Scrutinee, Parameters, Parts, Whole),
        \+ ( member(_-Other, Parts), Other \== Whole )
    ->  findall(Field-Whole, member(Field, Fields), New), append(Parts, New, All),
        Inner = recursion(Method, Parameters, All)
    ;   Inner = Recursion
    ).

%! recursion_inside(+Outer, +Method, +Parameters, -Inner) is det.
%  The method of a new instance calls itself, unless the method around it recurs already.
recursion_inside(Outer, Method, Parameters, Inner) :-
    (   Outer = recursion(Around, _, [_|_]), Around \= dot(witness(_, _, _), _)
    ->  Inner = Outer
    ;   Inner = recursion(Method, Parameters, [])
    ).

whole_of(P, Parameters, Parts, Whole) :-
    (   member(P-Found, Parts)
    ->  Whole = Found
    ;   ( P = this(_) ; member(P, Parameters) )
    ->  Whole = P
    ).

%! with_fields(+G, +Values, +Recursion, -Inner) is det.
%  A case class that holds itself needs no match to give its parts.
with_fields(G, Values, Recursion, Inner) :-
    (   Recursion = recursion(_, Parameters, []), member(value(P, T, _, _), Values),
        whole_of(P, Parameters, [], _), class_of_type(G, T, C), \+ is_sum(C), is_recursive(C)
    ->  findall(dot(P, Name), member(value(dot(P, Name), _, _, _), Values), Fields),
        with_parts(Recursion, P, Fields, Inner)
    ;   Inner = Recursion
    ).

%! with_elements(+Scope, +Callee, +Shape, -Inner) is det.
%  What a collection that is a part hands to a function is a part too, as in `children.map(...)`.
with_elements(Scope, Callee, Shape, Inner) :-
    Scope = scope{context: G, recursion: Recursion, level: Level},
    (   Recursion = recursion(_, _, Parts), Callee = on(use(P), _, _), member(P-_, Parts),
        Shape = shape(_, [args(plain, [arg(_, Function)])], _), visits_elements(G, Callee),
        function_parts(G, Function, [Argument], _)
    ->  variables_for([Argument], Level, Variables, _),
        with_parts(Recursion, P, Variables, Smaller),
        Inner = scope{recursion: Smaller | Scope}
    ;   Inner = Scope
    ).

%! visits_elements(+G, +Callee) is semidet.
%  Callee is a method that passes the elements of its receiver to a function.
visits_elements(G, on(_, T, Name)) :- once(( offer(G, T, offer(Name, Kind)), is_whole_role(Kind) )).

%! root_of(+Path, -Root) is det.
%  Root is the value that Path selects from, or Path itself.
root_of(P, Root) :-
    (   P = dot(Q, _)
    ->  root_of(Q, Root)
    ;   Root = P
    ).
