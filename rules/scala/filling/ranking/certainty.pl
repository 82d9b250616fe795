% Whether the type has fixed an answer. By parametricity it has, if nothing is known of the types
% in play, the answer loses nothing, and no other that loses nothing stands beside any of its parts.
%
% Example: p.swap is sure for (A, B) => (B, A), and no answer for List[A] => List[A] is.

:- module(certainty, [is_sure/2]).

%! is_sure(+Task, +Found) is semidet.
%  The types leave no other answer to Task as good as Found.
is_sure(Whole, found(E, _, _, _, Leaves)) :-
    Whole = task{scope: scope{context: G, values: Values}, goal: Goal},
    is_parametric(G, Goal, [], 0),
    \+ ( member(value(_, T, [_|_], _), Values), \+ is_parametric(G, T, [], 0) ),
    \+ ( member(value(_, T, [], _), Values), shares_a_parameter(T, Goal) ),
    \+ calls_an_opaque_function(G, E),
    \+ gathers(G, Values, Goal),
    \+ ( append(_, [opens(_)|Later], Leaves), member(opens(_), Later) ),
    \+ (   member(leaf(Task, Size, Part), Leaves),
           ( could_reshape(Task) ; has_rival(Task, Size, Part) )
       ),
    \+ could_reshape(Whole).

% A value around the method, such as a Monoid[A] of its class, tells more about A.
shares_a_parameter(T, Goal) :-
    (   T = ref(_)
    ->  mentions(Goal, T)
    ;   node(T, _, Parts), member(Part, Parts), shares_a_parameter(Part, Goal)
    ).

is_parametric(G, Written, Seen, Depth) :-
    limit(depth_of_a_sure_type, Most), Depth < Most,
    Deeper is Depth + 1, dealiased(G, Written, T),
    (   ( T == nothing ; T = bv(_) ; T = cls(none, 'scala.Unit') )
    ->  true
    ;   ( T = ref(_) ; T = fresh(_, _, _) ; T = sel(_, _) )
    ->  bounded(G, T, nothing, H), ( H == any ; H = lam(_, any) )
    ;   T = or(A, B)
    ->  is_parametric(G, A, Seen, Deeper), is_parametric(G, B, Seen, Deeper)
    ;   T = app(F, Arguments), \+ ( member(A, Arguments), \+ is_parametric(G, A, Seen, Deeper) ),
        (   F = cls(_, C)
        ->  (   ( member(C, Seen) ; function_parts(G, T, _, _) )
            ->  true
            ;   is_plain_class(G, T, C, [C|Seen], Deeper)
            )
        ;   F = bv(_)
        ->  true
        ;   is_parametric(G, F, Seen, Deeper)
        )
    ).

is_plain_class(G, T, C, Seen, Depth) :-
    findall(Shape,
            (   (   (   is_sum(C)
                    ->  leaf_of(G, T, C, Child)
                    ;   has_flag(C, case), T = app(Child, _)
                    ),
                    (   Child = cls(_, D), \+ has_flag(D, module)
                    ->  once(( signature(G, new(Child), Shape) ; Shape = none ))
                    ;   Shape = shape([], [], nothing)
                    )
                ;   few_abstract_methods(C, Names), member(Name, Names),
                    once(selected(G, T, Name, Shape))
                )
            ),
            Shapes),
    Shapes \== [], \+ member(none, Shapes),
    \+ (   member(shape(_, Lists, Result), Shapes),
           (   member(args(_, As), Lists), member(arg(_, Declared), As),
               one_argument_of(Declared, S)
           ;   \+ has_flag(C, sealed), \+ has_flag(C, case), S = Result
           ),
           \+ is_parametric(G, S, Seen, Depth)
       ).

% What a function in scope does is not in its type.
calls_an_opaque_function(G, E) :-
    subexpression(E, call(Callee, _, Lists, _)),
    (   Callee = named(P), P \= dot(_, apply), fact(is_ambient(P), yes)
    ;   Callee = on(_, T, Name), offer(G, T, offer(Name, concrete))
    ;   Callee = on(_, T, _), class_of_type(G, T, C), is_recursive(C), Lists = [_, _|_]
    ).

% From a list to a list of the same elements there are many functions that lose nothing; and
% two cases that are made alike may be exchanged.
could_reshape(task{scope: scope{context: G, values: Values}, goal: Written}) :-
    final_result(G, Written, Goal, Inputs),
    ( member(value(_, T, [_|_], _), Values) ; member(T, Inputs) ),
    dealiased(G, T, U), class_type(U, C, _), mentions(Goal, U),
    ( is_recursive(C) ; twins(G, U, _, _) ).

% A sequence that is made of more than one source of elements may take them in turn, in pairs or
% in all combinations; and where some are optional, it may skip those or stop at the first.
gathers(G, Values, Written) :-
    final_result(G, Written, Goal, Later),
    once((   ( Whole = Goal ; made_of(G, Goal, _, Fields), member(Whole, Fields) ),
             type_inside(G, Whole, Made), is_sequence(G, Made)
         )),
    findall(T,
            (   ( member(value(P, S, [resource(P, _, _)], _), Values) ; member(S, Later) ),
                final_result(G, S, T, _), dealiased(G, S, U), once(( U == T ; T = app(_, _) ))
            ),
            Inputs),
    findall(S, ( member(T, Inputs), type_inside(G, T, S), once(is_sequence(G, S)) ), [_|Others]),
    (   Others \== []
    ;   member(T, Inputs), type_inside(G, T, S), class_of_type(G, S, C), is_sum(C),
        findall(Case, leaf_of(G, S, C, Case), [_, _|_]), \+ is_recursive(C),
        \+ ( type_inside(G, Goal, Inner), class_of_type(G, Inner, C) )
    ;   member(T, Inputs), T = ref(_), Made = app(_, Elements), member(Element, Elements),
        fits(G, T, Element)
    ).

type_inside(G, Written, T) :-
    dealiased(G, Written, S),
    ( T = S ; S = app(_, Parts), member(Part, Parts), type_inside(G, Part, T) ).

% A collection, or a class of which no case holds more than one other instance.
is_sequence(G, T) :-
    class_type(T, C, _),
    (   derives(G, T, 'scala.collection.Iterable')
    ;   is_recursive(C), T = app(_, [_]),
        \+ ( made_of(G, T, _, Fields),
             findall(x, ( member(S, Fields), holds_class(G, S, C) ), Marks),
             (   Marks = [_, _|_]
             ;   member(S, Fields), holds_class(G, S, C), \+ class_of_type(G, S, C)
             ) )
    ).

final_result(G, T, Result, Inputs) :-
    (   function_parts(G, T, Arguments, Rest)
    ->  final_result(G, Rest, Result, Later), findall(S, member(arg(_, S), Arguments), First),
        append(First, Later, Inputs)
    ;   dealiased(G, T, Result), Inputs = []
    ).

has_rival(Task, Size, E) :-
    Task = task{scope: scope{context: G, values: Values}, spent: Spent},
    resources_of(Values, Resources), Limit is Size + 1,
    findall(Loss-Leaf,
            ( leaf(Task, Resources, Limit, Leaf), scored(Resources, Spent, Leaf, Loss-_) ),
        All),
    member(Least-found(E, Uses, _, _, _), All),
    member(Loss-found(Other, Others, _, _, [leaf(_, Larger, _)]), All),
    Other \== E, cost(misshapen, Slack), Loss =< Least + Slack,
    \+ only_parts_swapped(Task, E, Uses, Other, Others),
    \+ ( Larger > Size, is_roundabout(G, Other) ), \+ ( Uses == [], Others == [], Larger \== Size ).

% A tree keeps its shape.
only_parts_swapped(task{scope: scope{recursion: recursion(Method, _, Parts)}}, E, Uses,
    call(Callee, _, _, _), Others) :-
    E = call(Callee, _, _, _), \+ is_recursive_call(E, Method),
    zipped(Uses, Others, Both), Uses \== Others,
    \+ ( member(R-Q, Both), R \== Q, \+ ( R = resource(P1, _, _), Q = resource(P2, _, _),
        member(P1-_, Parts), member(P2-_, Parts) ) ).

% A longer way through the library, or through a function literal, is most likely the same function.
is_roundabout(G, E) :-
    subexpression(E, Inner),
    (   Inner = call(on(_, T, Name), _, _, _), offer(G, T, offer(Name, Kind)), is_whole_role(Kind)
    ;   Inner == E, E = call(new(_), _, [args(_, [arg(fun(_, _), _)])], _)
    ).
