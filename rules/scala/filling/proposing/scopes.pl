% What an expression can be made of: the values in scope, the functions, and the recursive calls.
%
% A value is value(Path, Type, Resources, Passing). A resource is what an answer should use once:
% a variable, or each field of one that is a tuple or a generic case class. It is
% resource(Path, Role, Kind): ranking/criteria.pl has the roles, and Kind is `datum` or `tool`.
% Passing is `plain` or `given`. With examples, a value that is not to be split again is `matched`,
% or `accumulated` if it is the accumulator of a helper.
%
% Example: With p: (A, B), both p._1 and p._2 are resources.

:- module(scopes, [
    values_of/5, values_of/6, narrowed_class/2, is_tool/3, fields_of/3, class_of_type/3,
    is_recursive/1, holds_class/3, bound_in/5, resources_of/2, variables_for/4, is_within/2,
    is_whole_role/1
]).
:- record(scope(context, values, functions, recursion, level, rows)).
:- interned(scope/6, value/4, resource/3, recursion/3).
:- memo(function, fields_of(+, +, -)).
:- memo(first, is_recursive(+)).

%! values_of(+G, +Path, +Role, +Passing, -Values) is det.
%  The value and its fields. One whose role is `ambient` has no resource.
values_of(G, P, Role, Passing, Values) :-
    limit(fields_below_a_variable, Depth), values_of(G, P, Role, Passing, Depth, Values).

%! values_of(+G, +Path, +Role, +Passing, +Depth, -Values) is det.
%  The same, with the fields down to that depth.
values_of(G, P, Role, Passing, Depth, Values) :-
    (   P = this(_)
    ->  bounded(G, P, _, Bound), narrowed_class(Bound, T)
    ;   bounded(G, P, _, T)
    ),
    (   Role == ambient
    ->  Whole = []
    ;   is_tool(G, T, Passing)
    ->  Whole = [resource(P, Role, tool)]
    ;   Whole = [resource(P, Role, datum)]
    ),
    (   Depth > 0, is_stable(G, P), fields_of(G, T, Names), Names \== []
    ->  Deeper is Depth - 1,
        findall(Inner,
                ( member(Name, Names), values_of(G, dot(P, Name), Role, plain, Deeper, Inner) ),
                Groups),
        findall(Value, ( member(Group, Groups), member(Value, Group) ), Fields),
        (   dealiased(G, T, app(_, _))
        ->  findall(R, ( member([value(_, _, Rs, _)|_], Groups), member(R, Rs) ), All),
            Values = [value(P, T, All, Passing)|Fields]
        ;   findall(resource(P, Role, tool), Role \== ambient, Shared),
            findall(value(Q, U, Shared, How),
                    member(value(Q, U, _, How), [value(P, T, [], Passing)|Fields]), Values)
        )
    ;   Values = [value(P, T, Whole, Passing)]
    ).

%! narrowed_class(+Type, -Part) is det.
%  Part is the class that a pattern has added to Type, or else Type.
narrowed_class(T, Part) :-
    (   T = and(_, Class)
    ->  Part = Class
    ;   Part = T
    ).

%! is_tool(+G, +Type, +Passing) is semidet.
%  A function, or an instance of a type class, may be used again at no cost.
is_tool(G, T, Passing) :-
    (   Passing \== plain
    ->  true
    ;   function_parts(G, T, _, _)
    ->  true
    ;   classes_of(G, T, [C]), C \= gap(_), has_flag(C, trait), \+ has_flag(C, sealed),
        once(offer(G, T, offer(_, essential)))
    ).

%! fields_of(+G, +Type, -Names) is det.
%  Names are the fields of the class of Type, or none if it is no tuple or case class.
fields_of(G, T, Names) :-
    (   dealiased(G, T, U), class_type(U, C, _), fact(fields(C), Found), Found \== none
    ->  Names = Found
    ;   Names = []
    ).

%! class_of_type(+G, +Type, -Class) is semidet.
%  Type is an instance of Class, perhaps behind an alias.
class_of_type(G, T, C) :- dealiased(G, T, U), class_type(U, C, _).

%! is_recursive(+Class) is semidet.
%  Whether the class, or a case of it, holds another instance of it.
is_recursive(C) :-
    G = at([], []),
    (   is_sum(C)
    ->  leaf_of(G, cls(none, C), C, Child)
    ;   has_flag(C, case), Child = cls(none, C)
    ),
    Child = cls(_, _), signature(G, new(Child), shape(_, Lists, _)),
    member(args(_, Arguments), Lists), member(arg(_, T), Arguments), holds_class(G, T, C).

%! holds_class(+G, +Type, +Class) is semidet.
%  Type is an instance of Class, or has one among its type arguments.
holds_class(G, T, C) :-
    dealiased(G, T, U),
    (   class_type(U, C, _)
    ->  true
    ;   U = app(_, Parts), member(Part, Parts), holds_class(G, Part, C)
    ).

%! bound_in(+Scope, +Variables, +Role, -Inner, -Resources) is det.
%  Inner is Scope one level deeper, with Variables in scope in Role. They bring Resources.
bound_in(Scope, Variables, Role, Inner, Resources) :-
    Scope = scope{context: G, values: Values, level: Level}, Next is Level + 1,
    findall(Value,
            ( member(X, Variables), values_of(G, X, Role, plain, Parts), member(Value, Parts) ),
            New),
    append(Values, New, All), resources_of(New, Resources),
    Inner = scope{values: All, level: Next | Scope}.

%! resources_of(+Values, -Resources) is det.
%  Resources are those that Values use, each once.
resources_of(Values, Resources) :-
    findall(R, ( member(value(_, _, Used, _), Values), member(R, Used) ), All),
    distinct(All, Resources).

%! variables_for(+Arguments, +Level, -Variables, -Pairs) is det.
%  A witness of Level for each parameter. Pairs has Parameter-Witness.
variables_for(Arguments, Level, Variables, Pairs) :-
    numbered_variables(Arguments, Level, 0, [], Variables, Pairs).

numbered_variables([], _, _, Pairs, [], Pairs).
numbered_variables([arg(X, Declared)|Arguments], Level, Number, Before, [V|Variables], Pairs) :-
    substituted(Before, Declared, T), V = witness(Level, Number, T), Next is Number + 1,
    (   X == none
    ->  After = Before
    ;   After = [X-V|Before]
    ),
    numbered_variables(Arguments, Level, Next, After, Variables, Pairs).

%! is_within(+Path, +Root) is semidet.
%  Path is Root, or selects from it.
is_within(P, Root) :-
    (   P == Root
    ->  true
    ;   P = dot(Q, _), is_within(Q, Root)
    ).

%! is_whole_role(+Role) is semidet.
%  Of a method of the library: one that drops nothing of its receiver by itself.
is_whole_role(Role) :- member(Role, [mapping, appending, falling_back, combining]).
