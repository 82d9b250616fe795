% Grows the expressions of a type bottom-up, by their number of calls, and keeps one for each
% behaviour: entry(Cost, Expression, Values), with a value for each row of the scope. A bank, as in
% the literature on such searches, has those of one type and size.
%
% A variable is variable(Expression, Type, Role), and a constant is ascribed(value(Value), Type). A
% goal is is(Value), or `any` for a row whose result is not stated.
%
% Example: With xs = [1, 2], `xs.length` and `1 + 1` are one entry, unless another row parts them.

:- module(banks, [
    spend_step/0, bank/4, meeting_goals/5, next_turn/1, column_of/3, is_split/1, called_on/5,
    chained/5, combination/4, first_row/4, meets/2, is_one_call/1, new_variables/3
]).
:- record(scope(id, operations, sums, constants, variables, rows, recursion)).
:- memo(first, is_a_step(+)).

%! spend_step is det.
%  Spends a step of the budget, as each expression that is tried does. Only a memoised goal counts.
spend_step :- is_a_step(any).

is_a_step(_).

%! bank(+Scope, +Type, +Size, -Entries) is det.
%  The expressions with that many calls that behave as no smaller one does.
bank(Scope, T, Size, Entries) :-
    Scope = scope{id: Id, rows: Rows},
    noted(bank(Id, T, Size), Kept),
    (   Kept = kept(Known)
    ->  Entries = Known
    ;   Less is Size - 1, once(( Size == 0 ; bank(Scope, T, Less, _) )),
        findall(any, member(_, Rows), Goals),
        findall(Entry,
                (   (   Size == 1
                    ->  cheapest_first(Scope, T, Size, Goals, Entry)
                    ;   grown(Scope, T, Size, Goals, Entry)
                    ),
                    is_new(Id, T, Entry)
                ),
                Entries),
        note(bank(Id, T, Size), kept(Entries))
    ).

%! meeting_goals(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  Each expression of that size that meets the goals. A large bank is not made for this, since most
%  expressions can be given up at their first row.
meeting_goals(Scope, T, Size, Goals, Entry) :-
    Scope = scope{id: Id},
    limit(calls_in_a_whole_bank, Small),
    (   ( Size =< Small ; noted(bank(Id, T, Size), kept(_)) )
    ->  bank(Scope, T, Size, Entries), member(Entry, Entries), Entry = entry(_, _, Values),
        all_meet(Goals, Values)
    ;   next_turn(Turn), cheapest_first(Scope, T, Size, Goals, Entry), Entry = entry(_, _, Values),
        noted(seen(Id, T, Values), []), is_new(turn(Turn), T, Entry)
    ).

cheapest_first(Scope, T, Size, Goals, Entry) :-
    findall(Cost-Found, ( grown(Scope, T, Size, Goals, Found), Found = entry(Cost, _, _) ), All),
    sorted_by_key(All, Sorted), member(_-Entry, Sorted).

%! next_turn(-Number) is det.
%  A number that no earlier call gave, for notes that hold within one turn.
next_turn(N) :- noted(turn, Last), once(( Last == [], N = 0 ; N is Last + 1 )), note(turn, N).

is_new(Id, T, entry(_, E, Values)) :-
    once((   E = fun(_, _)
         ;   noted(seen(Id, T, Values), []), note(seen(Id, T, Values), yes)
         )).

grown(Scope, T, Size, Goals, entry(Cost, E, Values)) :-
    Scope = scope{rows: Rows},
    (   Size == 0, leaf(Scope, T, Cost, E), column_of(E, Rows, Values), all_meet(Goals, Values)
    ;   function_of(T, Takes, Gives), function_literal(Scope, Takes, Gives, Size, Cost, E),
        Values = E
    ;   limit(calls_in_a_recursive_call, Most), Size =< Most,
        recursive_call(Scope, T, Size, Goals, entry(Cost, E, Values))
    ;   called_on(Scope, T, Size, Goals, entry(Cost, E, Values))
    ).

%! column_of(+Expression, +Rows, -Values) is semidet.
%  Its value in each row.
column_of(_, [], []).
column_of(E, [Env|Rows], [Value|Values]) :- evaluated(E, Env, Value), column_of(E, Rows, Values).

% The field of a variable counts as no call.
leaf(scope{operations: Operations, sums: Sums, variables: Variables}, T, Cost, E) :-
    member(variable(Record, S, Role), Variables), \+ is_split(Role),
    member(sum(S, [case(_, _, Fields)]), Sums), member(Name-T, Fields),
    once(member(operation(method(Name, []), [S], T), Operations)),
    written(method(Name, []), [S], [Record], E), cost(selection, Cost).
leaf(scope{sums: Sums, constants: Constants, variables: Variables}, T, Cost, E) :-
    (   member(variable(E, T, Role), Variables), \+ is_split(Role), Flaw = variable
    ;   plain_constant(Sums, T, V), E = ascribed(value(V), T), Flaw = plain_constant
    ;   member(variable(E, T, Role), Variables), is_split(Role), Flaw = variable
    ;   ( member(T-V, Constants), S = T ; T = among(S, Values), member(V, Values) ),
        E = ascribed(value(V), S), Flaw = constant
    ),
    cost(Flaw, Cost).

%! is_split(+Role) is semidet.
%  Whether a match or a test around the place has taken the variable apart.
is_split(split).
is_split(opened(_)).

%! called_on(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  Each operation that gives the type, on arguments from the smaller banks.
called_on(Scope, T, Size, Goals, Entry) :-
    Scope = scope{operations: Operations},
    Size > 0, Rest is Size - 1, member(operation(Form, Takes, T), Operations),
    banks_for(Takes, Scope, Rest, Banks), called_with(Scope, Form, Takes, Banks, Goals, Entry).

%! chained(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  The last call is on a collection or a text that other calls have made. That is how most such code
%  is written, and it leaves out the large functions and numbers that make a whole size costly.
chained(Scope, T, Size, Goals, Entry) :-
    Scope = scope{operations: Operations},
    member(operation(Form, [S|Takes], T), Operations),
    Form \= constructor(_, _), Form \= factory(_),
    \+ ( scalar_type(Kind, S), Kind \== text ),
    member(Rest, [0, 1]), Earlier is Size - 1 - Rest,
    \+ ( Rest > 0, member(Function, Takes), function_of(Function, [_, _], _) ),
    banks_for(Takes, Scope, Rest, Banks), bank(Scope, S, Earlier, Receivers),
    called_with(Scope, Form, [S|Takes], [Receivers|Banks], Goals, Entry).

called_with(Scope, Form, Takes, Banks, Goals, entry(Cost, Call, Values)) :-
    Scope = scope{id: Id, rows: Rows}, note(tried(Id), 0), cost(call, Price),
    combination(Banks, Inner, Es, Columns), is_worth_trying(Id, Form, Es),
    results(Goals, Rows, Form, Columns, Values),
    written(Form, Takes, Es, Call), Cost is Inner + Price.

% So that no one operation takes all the time. A method of a constant is most often another.
is_worth_trying(Id, Form, Es) :-
    \+ ( Form = method(Name, _), Es = [ascribed(value(_), _)|Others],
         \+ ( member(Name, ['-', '+', '<', '<=', '*', to, until]), member(E, Others),
              E \= ascribed(value(_), _) ) ),
    noted(tried(Id), Before), Count is Before + 1, within(combinations, Count),
    note(tried(Id), Count), spend_step, begin.

banks_for([], _, 0, []).
banks_for([T|Takes], Scope, Size, [Bank|Banks]) :-
    (   Takes == []
    ->  Share = Size
    ;   between(0, Size, Left), Share is Size - Left
    ),
    bank(Scope, T, Share, Bank), Bank \== [], Rest is Size - Share,
    banks_for(Takes, Scope, Rest, Banks).

%! combination(+Banks, -Cost, -Expressions, -Columns) is nondet.
%  One entry of each bank.
combination([], 0, [], []).
combination([Bank|Banks], Cost, [E|Es], [Values|Columns]) :-
    member(entry(First, E, Values), Bank), combination(Banks, Rest, Es, Columns),
    Cost is First + Rest.

results([], _, _, _, []).
results([Goal|Goals], [Env|Rows], Form, Columns, [Value|Values]) :-
    first_row(Columns, Env, Arguments, Later),
    (   member(partial(_), Arguments)
    ->  partly_known(Form, Arguments, Value)
    ;   once(performed(Form, Arguments, Env, Value)), is_small(Value)
    ),
    meets(Goal, Value),
    results(Goals, Rows, Form, Later, Values).

is_small(Value) :-
    (   ( Value = text(Items) ; Value = [_|_], Items = Value )
    ->  length(Items, Count), within(items, Count)
    ;   true
    ).

%! first_row(+Columns, +Env, -Values, -Later) is det.
%  The values of a function literal are made only here, since each holds its whole row.
first_row([], _, [], []).
first_row([Column|Columns], Env, [Value|Row], [Rest|Later]) :-
    (   Column = [First|Values]
    ->  Value = First, Rest = Values
    ;   Column = fun(Variables, Body), Value = closure(Variables, Body, Env), Rest = Column
    ),
    first_row(Columns, Env, Row, Later).

all_meet([], []).
all_meet([Goal|Goals], [Value|Values]) :- meets(Goal, Value), all_meet(Goals, Values).

%! meets(+Goal, +Value) is semidet.
%  Whether the value is, or may become, the one that is wanted.
meets(any, _).
meets(is(Wanted), Value) :-
    (   Value = partial(Known)
    ->  may_become(Known, Wanted)
    ;   Value == Wanted
    ).

% A function whose body is one call on its parameter counts as none.
function_literal(Scope, Takes, Gives, Size, Cost, fun(Parameters, Body)) :-
    Scope = scope{operations: Operations, variables: Variables},
    findall(E, member(variable(E, _, bound), Variables), Around), Around \= [_, _|_],
    new_variables(Variables, Takes, Parameters),
    (   Size == 0, member(X, Parameters), X = witness(_, _, T),
        (   T == Gives, Body = use(X), cost(variable, Inner)
        ;   member(operation(Form, [T], Gives), Operations), written(Form, [T], [use(X)], Body),
            cost(selection, Inner)
        )
    ;   Size > 0, under_a_function(Scope, Parameters, Inside), bank(Inside, Gives, Size, Bodies),
        member(entry(Inner, Body, _), Bodies), \+ is_one_call(Body),
        once(( subexpression(Body, use(X)), member(X, Parameters) ))
    ),
    cost(variable, Binder), Cost is Inner + Binder.

%! is_one_call(+Expression) is semidet.
%  Whether it is a call with one operand, which is a variable.
is_one_call(E) :-
    E = call(_, _, _, _),
    findall(Part, ( subexpression(E, Part), Part \= several(_) ), [_, use(_)]).

%! new_variables(+Variables, +Types, -Witnesses) is det.
%  One for each type, unlike all that are in scope.
new_variables(Variables, Types, Witnesses) :-
    length(Variables, Level),
    findall(witness(Level, v(N), T), ( append(Earlier, [T|_], Types), length(Earlier, N) ),
            Witnesses).

% Its parameters take the values of their types that each row holds, and those that a test may name.
under_a_function(Scope, Parameters, Inside) :-
    Scope = scope{id: Outer, sums: Sums, variables: Variables, rows: Rows},
    findall(variable(use(X), T, bound), ( member(X, Parameters), X = witness(_, _, T) ), New),
    limit(stated_rows_in_a_function, Stated), split_at(Stated, Rows, First, Later),
    limit(sampled_rows_in_a_function, Sampled), reverse(Later, Last),
    split_at(Sampled, Last, Others, _), append(First, Others, Some),
    limit(arguments_in_a_row, Turns),
    findall(Inner,
            (   member(Env, Some), between(1, Turns, Turn),
                findall(V, value_in_turn(Sums, Variables, Env, Parameters, Turn, V), Values),
                bound(Parameters, Values, Env, Inner)
            ;   Parameters = [X], X = witness(_, _, T), First = [Env|_],
                (   member(variable(E, T, _), Variables), evaluated(E, Env, V)
                ;   plain_constant(Sums, T, V)
                ),
                Inner = [X-V|Env]
            ),
            Found),
    distinct(Found, InnerRows), append(New, Variables, All),
    rank(scope, function(Outer, Parameters), Id),
    Inside = scope{id: Id, variables: All, rows: InnerRows, recursion: none | Scope}.

value_in_turn(Sums, Variables, Env, Parameters, Turn, V) :-
    member(witness(_, v(Place), T), Parameters),
    findall(Part, among(Sums, Variables, Env, T, Part), Found), distinct(Found, Parts),
    length(Parts, Count), Seed is 5 * (Turn + Place * (Turn + 1)),
    (   Count >= Turn
    ->  picked(Parts, Seed, V)
    ;   Other is Seed + Count, once(sample(Sums, Variables-Env, T, Other, Turn, V))
    ).
