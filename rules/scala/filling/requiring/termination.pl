% An answer must end: one parameter, the same in all recursive calls, gets a part of itself.
%
% Example: f(tail, ys) and f(xs, rest) each end, but not both in one method.

:- module(termination, [shrinks_one_parameter/3, is_recursive_call/2, decreasing_arguments/4]).
:- entry(decreasing_arguments(+, +, +, -)).

%! shrinks_one_parameter(+G, +Expression, +Recursion) is semidet.
%  Cases are solved apart, so two of them may have chosen different parameters.
shrinks_one_parameter(G, E, Recursion) :-
    (   Recursion = recursion(Method, Parameters, Parts), recurs_in(Method, E)
    ->  once((
            ( member(Whole, Parameters) ; Method = dot(Whole, _), Whole = this(_) ),
            findall(P, member(P-Whole, Parts), Smaller),
            descends(E, shrinking(G, Method, Parameters, Whole), [Whole], Smaller)
        ))
    ;   true
    ).

% Same are the names of the whole, and Smaller those of its parts.
descends(E, How, Same, Smaller) :-
    How = shrinking(G, Method, Parameters, Whole),
    (   is_recursive_call(E, Method)
    ->  passed_for(E, Parameters, Whole, Argument), path_of(Argument, P),
        is_smaller(P, Same, Smaller)
    ;   true
    ),
    (   E = cases(use(Q), _, Arms)
    ->  \+ (   member(arm(X, _, Body), Arms),
               \+ (   is_smaller(Q, Same, Smaller)
                  ->  descends(Body, How, Same, [X|Smaller])
                  ;   member(Q, Same)
                  ->  descends(Body, How, [X|Same], Smaller)
                  ;   descends(Body, How, Same, Smaller)
                  )
           )
    ;   E = call(on(use(Q), T, Name), _, [args(_, [arg(fun([X], Body), _)])], _),
        is_smaller(Q, Same, Smaller), visits_elements(G, on(use(Q), T, Name))
    ->  descends(Body, How, Same, [X|Smaller])
    ;   E = if(Test, Yes, No), smaller_unless(Test, Tested, Values), path_of(Tested, Q),
        ( member(Q, Same) ; is_smaller(Q, Same, Smaller) )
    ->  findall(Part, ( member(value(Part, _, _, _), Values) ; member(Part, Smaller) ), More),
        descends(Yes, How, Same, Smaller), descends(No, How, Same, More)
    ;   \+ ( direct_part(E, Part), \+ descends(Part, How, Same, Smaller) )
    ).

is_smaller(P, Same, Smaller) :-
    (   member(P, Smaller)
    ->  true
    ;   P = dot(Q, _),
        (   member(Q, Same)
        ->  true
        ;   is_smaller(Q, Same, Smaller)
        )
    ).

%! is_recursive_call(+Expression, +Method) is semidet.
%  Expression calls Method, on this or on another value of its class.
is_recursive_call(call(Callee, _, _, _), Method) :-
    (   Callee = named(Method)
    ->  true
    ;   Method = dot(this(C), Name), Callee = on(_, T, Name), class_type(T, C, _)
    ).

%! decreasing_arguments(+Call, +AroundTheHole, +Recursion, -Allowed) is det.
%  Call is one that the user's method makes of itself, and AroundTheHole are its terms that hold a
%  `hole`. Allowed is one_of(Parts), or `anything` if another argument is a part of its parameter.
%  If the hole's parameter was not matched, an argument such as n - 1 is trusted to decrease.
decreasing_arguments(Call, AroundTheHole, recursion(_, Parameters, Parts), Allowed) :-
    findall(X-E, ( member(X, Parameters), passed_for(Call, Parameters, X, E) ), Arguments),
    findall(Part,
            (   member(Part-X, Parts),
                once(( member(X-E, Arguments), ( E == hole ; E = ascribed(hole, _) )
                     ; Call == untyped
                     ))
            ),
            Smaller),
    (   member(X-use(Part), Arguments), member(Part-X, Parts)
    ->  Allowed = anything
    ;   Smaller == [], member(X-E, Arguments), \+ member(E, AroundTheHole), is_computed_from(E, X)
    ->  Allowed = anything
    ;   Allowed = one_of(Smaller)
    ).

% It selects a member of the value, perhaps through a conversion.
is_computed_from(use(dot(P, _)), X) :- root_of(P, X).
is_computed_from(call(named(dot(P, _)), _, _, _), X) :- root_of(P, X).
is_computed_from(call(on(Receiver, _, _), _, _, _), X) :-
    once(( subexpression(Receiver, use(P)), root_of(P, X) ; is_computed_from(Receiver, X) )).

passed_for(call(Callee, _, Lists, _), Parameters, Whole, E) :-
    (   Whole = this(_)
    ->  Callee = on(E, _, _)
    ;   findall(A, ( member(args(_, Given), Lists), member(Argument, Given),
                     ( Argument = arg(A, _) ; Argument = passed(A) ) ),
                Arguments),
        append(Written, _, Parameters), zipped(Written, Arguments, Both), member(Whole-E, Both)
    ).

path_of(E, P) :-
    (   E = use(Path)
    ->  P = Path
    ;   P = computed(E)
    ).
