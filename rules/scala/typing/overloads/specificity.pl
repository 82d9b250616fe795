% Which of two overloads, or of two givens, is the more specific (6.26.3, Overloading Resolution).
%
% Example: f(x: String) is more specific than f(x: Any), which is applicable to a String.

:- module(specificity, [preference/5, is_derived/2, is_narrower_number/2]).
:- judgement(is_as_specific(+, +, +, +)).
:- memo(first, is_as_specific(+, +, +, +)).

%! preference(+G, +Kind, +First, +Second, -Winner) is det.
%  Winner is first, second or neither. Kind is methods, givens, or general for the givens of 3.7.
preference(G, Kind, alternative{shape: S, owner: C}, alternative{shape: T, owner: D}, Winner) :-
    relative_weight(G, Kind, S-C, T-D, Weight),
    relative_weight(G, Kind, T-D, S-C, OtherWeight),
    (   Weight > OtherWeight
    ->  Winner = first
    ;   Weight < OtherWeight
    ->  Winner = second
    ;   Winner = neither
    ).

relative_weight(G, Kind, Shape-Owner, OtherShape-OtherOwner, Weight) :-
    findall(Reason,
            (   is_as_specific(G, Kind, Shape, OtherShape), Reason = specificity
            ;   once(is_derived(Owner, OtherOwner)), Reason = inheritance
            ),
            Reasons),
    length(Reasons, Weight).

%! is_derived(+Class, +Other) is semidet.
%  The class extends the other, or its companion does.
is_derived(C, D) :-
    C \== D, C \== none, D \== none,
    (   subclass(C, D)
    ->  true
    ;   fact(class_of_object(C), cls(_, Companion)),
        ( fact(class_of_object(D), cls(_, Other)) ; \+ has_flag(D, module), Other = D ),
        Companion \== Other, subclass(Companion, Other),
        % Reference, "Changes in Implicit Resolution", point 8.
        \+ (   has_flag(D, module), fact(implicits(D), Rows),
               member(offer(_, Owner, _, _, _), Rows), Owner \== D
           )
    ).

% The type parameters of the first are abstract types, and those of the second are inferred.
'Method' @ is_as_specific(G, _, Shape, Other) :-
    Shape = shape(_, Lists, _), first_list(Lists, Formals), !,
    Other = shape(_, OtherLists, _),
    (   first_list(OtherLists, OtherFormals)
    ->  opened_pair(G, Shape-Other, Abstract-Unknown, Constraints),
        all_substituted(Abstract, Formals, Given), all_substituted(Unknown, OtherFormals, Taken),
        takes_formals(G, Given, Taken, Constraints)
    ;   Formals == []
    ).

'Value-And-Method' @ is_as_specific(_, _, _, shape(_, Lists, _)) :- first_list(Lists, _), !.

'Values' @ is_as_specific(G, Kind, Shape, Other) :-
    opened_pair(G, Shape-Other, Abstract-Unknown, Constraints),
    Shape = shape(_, _, Result), as_declared(G, Result, Narrow), substituted(Abstract, Narrow, S),
    Other = shape(_, _, Declared), as_declared(G, Declared, Wide), substituted(Unknown, Wide, T),
    (   Kind == general
    ->  below(G, T, S, Constraints, _)
    ;   Kind == givens
    ->  as_covariant(G, S, A), as_covariant(G, T, B), below(G, A, B, Constraints, _)
    ;   below(G, S, T, Constraints, _)
    ).

opened_pair(G, Shape-shape(Others, _, _), Abstract-Unknown, Constraints) :-
    Shape = shape(Parameters, Lists, Result), formal_types(Lists, Written),
    fresh_types([Result|Written], Parameters, Xs), paired(Parameters, Xs, Abstract),
    no_constraints(None), fresh_unknowns(G, Others, Unknown, None, Constraints).

% A given with a body is compared by what it extends, and not by its own class.
as_declared(G, T, U) :-
    (   is_named_value(T), bounded(G, T, _, Upper), Upper \== T
    ->  as_declared(G, Upper, U)
    ;   class_type(T, C, _), fact(is_of_a_given(C), yes), instance_pairs(G, T, Pairs)
    ->  fact(class(C), class(_, Parents, _, _)),
        findall(P, ( member(P, Parents), P \== cls(none, 'java.lang.Object') ), Written),
        meet_all(Written, All), substituted(Pairs, All, U)
    ;   U = T
    ).

takes_formals(G, Given, Taken, Constraints) :-
    findall(T, ( member(arg(_, Declared), Given), one_argument_of(Declared, T) ), Types),
    (   append(_, [arg(_, repeated(_))], Given)
    ->  append(_, [arg(_, repeated(_))], Taken)
    ;   true
    ),
    findall(X, member(arg(X, _), Taken), Optional),
    aligned(Taken, Types, Optional, Rows),
    findall(S-T,
            (   member(arg(_, Declared)-Row, Rows), one_argument_of(Declared, Formal),
                ( Row = one(S) ; Row = several(Ss), member(S, Ss) ),
                \+ is_narrower_number(S, Formal), as_taken(G, S, Formal, Constraints, T)
            ),
            Goals),
    all_below(Goals, G, Constraints, _).

%! is_narrower_number(+S, +T) is semidet.
%  Both are classes of numbers, and the first widens to the second.
is_narrower_number(cls(none, C), cls(none, D)) :-
    member(Order, [['scala.Byte', 'scala.Short'], ['scala.Char']]),
    append(Order, ['scala.Int', 'scala.Long', 'scala.Float', 'scala.Double'], All),
    append(_, [C|Wider], All),
    member(D, Wider).

% A function is more specific than a trait with one method, if it conforms to that method.
as_taken(G, S, Formal, Constraints, T) :-
    (   is_function_for(G, S, Formal), literal_target(G, Formal, Constraints, _, Inputs, Result)
    ->  function_type(plain, Inputs, Result, T)
    ;   T = Formal
    ).

is_function_for(G, S, T) :-
    ( function_parts(G, S, _, _) ; class_type(S, 'scala.PartialFunction', _) ),
    \+ function_parts(G, T, _, _), class_type(T, C, _),
    C \== 'scala.PartialFunction', literal_type(G, T, _, _).

% Among givens, a contravariant argument is compared as if it were covariant.
as_covariant(G, T, U) :-
    (   \+ wildcard(T, _, _), dealiased(G, T, app(cls(Prefix, C), Arguments)),
        class_parameters(C, Parameters),
        zipped(Parameters, Arguments, Both)
    ->  findall(A,
                (   member(param(_, V, _, _)-Given, Both), as_covariant(G, Given, Inner),
                    (   V == contra
                    ->  A = app(cls(none, 'scala.Function1'), [Inner, any])
                    ;   A = Inner
                    )
                ),
                New),
        U = app(cls(Prefix, C), New)
    ;   U = T
    ).
