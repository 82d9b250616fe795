% The answers without a match that give the wanted values. Where those values all have one
% constructor, they are also examples of its fields.
%
% An answer is found(Expression, [], Doubt, Cost, []). The rows do not settle one that recurs, so a
% doubt is its major flaw until passing.pl has run the whole.
%
% Example: If Some(2) and Some(5) are wanted, the field has the rows 2 and 5.

:- module(results, [giving_the_results/3, likeliest/2]).
:- memo(function, unsplit(+, +, +, +, +, +, -)).

%! giving_the_results(+Task, +Limit, -Found) is nondet.
%  Found has at most Limit calls, besides the constructors that the wanted values show.
giving_the_results(Task, Limit, Found) :-
    Task = task{scope: Scope, goal: T, examples: examples(Wanted, Features)},
    once(( member(chain, Features), Shape = chain ; Shape = any )),
    (   member(is(_), Wanted)
    ->  limit(nested_constructors, Depth), unsplit(Scope, T, Wanted, Limit, Shape, Depth, Answers),
        member(Found, Answers)
    ;   Task = task{case: none}
    ->  fitting(Scope, T, Wanted, Limit, any, _-Found)
    ;   unsplit(Scope, T, Wanted, Limit, any, 0, Answers), member(Found, Answers)
    ).

unsplit(Scope, T, Wanted, Limit, Shape, Depth, Answers) :-
    findall(Scored,
            (   fitting(Scope, T, Wanted, Limit, Shape, Scored)
            ;   Depth > 0, Shape == any, by_its_constructor(Scope, T, Wanted, Limit, Depth, Scored)
            ),
            All),
    likeliest(All, Sorted), distinct(Sorted, Answers).

% Each answer that recurs has a doubt of at least 1, so it never ends the search for others. One
% that the rows only fail to refute has more than one that they confirm.
fitting(Scope, T, Wanted, Limit, Shape, Doubt-Cost-found(E, [], Doubt, Cost, [])) :-
    between(0, Limit, Size), once(( Size == Limit, Last = Shape ; Last = any )),
    matching_entry(Scope, T, Size, Wanted, Last, entry(Cost, E, Column)),
    (   recurs_in_scope(Scope, E)
    ->  zipped(Wanted, Column, Both),
        findall(x, member(is(_)-partial(open(_, _)), Both), Open), length(Open, Unconfirmed),
        findall(x, member(is(_), Wanted), Stated), length(Stated, Count),
        cost(unconfirmed, Price), Doubt is 1 + Price * Unconfirmed // max(Count, 1)
    ;   Doubt = 0
    ).

by_its_constructor(Scope, T, Wanted, Limit, Depth, Doubt-Cost-found(Call, [], Doubt, Cost, [])) :-
    Scope = scope{functions: Vocabulary},
    once(member(is(First), Wanted)), constructed(Class, [_|_], First),
    \+ ( member(is(Value), Wanted), \+ constructed(Class, _, Value) ),
    operations_giving(Vocabulary, [], T, Operations),
    member(operation(constructor(Type, Class), Takes, _), Operations),
    Less is Depth - 1, Inner is max(1, Limit - 1),
    fields_for(Takes, 0, Scope, Wanted, Inner, Less, Each),
    limit(combined_fields, Most), combination(Each, Most, Fields),
    all_together(Fields, found(Es, _, Doubt, OfFields, _)),
    call_of(constructor(Type, Class), Takes, Es, Call), cost(call, Price), Cost is OfFields + Price.

fields_for([], _, _, _, _, _, []).
fields_for([T|Types], N, Scope, Wanted, Limit, Depth, [Answers|Each]) :-
    findall(OfField,
            (   member(Whole, Wanted),
                (   Whole == any, OfField = any
                ;   Whole = is(Value), constructed(_, Fields, Value), nth0(N, Fields, Field),
                    OfField = is(Field)
                )
            ),
            Inner),
    unsplit(Scope, T, Inner, Limit, any, Depth, Answers), Answers \== [], Next is N + 1,
    fields_for(Types, Next, Scope, Wanted, Limit, Depth, Each).

all_together([], found([], [], 0, 0, [])).
all_together([First|Others], Found) :- all_together(Others, Rest), together(First, Rest, Found).

%! likeliest(+Scored, -Answers) is det.
%  The cheapest few that the rows settle, and many of the doubtful ones, for the check of the whole.
likeliest(Scored, Answers) :-
    findall(Total-Found, ( member(Doubt-Cost-Found, Scored), Total is Doubt + Cost ), All),
    sorted_by_cost(All, Sorted), limit(settled_answers, Few), limit(doubtful_answers, Many),
    first_of_each_kind(Sorted, Few, Many, Answers).

first_of_each_kind([], _, _, []).
first_of_each_kind([_-Found|Later], Settled, Doubtful, Answers) :-
    (   Found = found(_, _, 0, _, _), Settled > 0
    ->  Fewer is Settled - 1, first_of_each_kind(Later, Fewer, Doubtful, Rest),
        Answers = [Found|Rest]
    ;   Found \= found(_, _, 0, _, _), Doubtful > 0
    ->  Fewer is Doubtful - 1, first_of_each_kind(Later, Settled, Fewer, Rest),
        Answers = [Found|Rest]
    ;   first_of_each_kind(Later, Settled, Doubtful, Answers)
    ).
