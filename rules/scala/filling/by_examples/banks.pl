% Where there are examples, expressions are told apart by their values, and one is kept for each
% behaviour: entry(Cost, Expression, Column), with a value for each row of the scope. A bank, as in
% the literature on such searches, has those of one type and number of calls.
%
% Example: With xs = [1, 2], `xs.length` and `1 + 1` are one entry, unless another row parts them.

:- module(banks, [
    spend_step/0, bank/4, matching_entry/6, fresh_number/1, column_of/3, entry_of_a_call/4,
    first_row/4, leaf_entry/4, operands_apart/4
]).
:- memo(first, is_a_step(+)).
:- memo(function, entries_sought(+, +, +, +, +, -)).

%! spend_step is det.
%  Spends a step of the budget, as each expression that is tried does. Only a memoised goal counts.
spend_step :- is_a_step(any).

is_a_step(_).

%! bank(+Scope, +Type, +Size, -Entries) is det.
%  The expressions with that many calls that behave as no smaller one does, the cheapest first.
bank(Scope, T, Size, Entries) :-
    noted(bank(Scope, T, Size), Kept),
    (   Kept = kept(Known)
    ->  Entries = Known
    ;   Less is Size - 1, once(( Size == 0 ; bank(Scope, T, Less, _) )),
        nothing_wanted(Scope, Wanted), new_entries(Scope, T, Size, Wanted, any, Scope, Entries),
        note(bank(Scope, T, Size), kept(Entries))
    ).

nothing_wanted(scope{rows: rows(Envs, _)}, Wanted) :- findall(any, member(_, Envs), Wanted).

%! matching_entry(+Scope, +Type, +Size, +Wanted, +Shape, -Entry) is nondet.
%  Each expression of that size whose values are the wanted ones. A large bank is not made for this,
%  since most expressions can be given up at their first row. Shape is `any` or `chain`.
matching_entry(Scope, T, Size, Wanted, Shape, Entry) :-
    limit(calls_in_a_whole_bank, Small),
    (   ( Size =< Small ; noted(bank(Scope, T, Size), kept(_)) ; \+ member(is(_), Wanted) )
    ->  bank(Scope, T, Size, Entries), member(Entry, Entries), Entry = entry(_, _, Column),
        all_meet(Wanted, Column)
    ;   entries_sought(Scope, T, Size, Wanted, Shape, Entries), member(Entry, Entries)
    ).

% Which banks exist yet changes only how many of these behave as a smaller expression does.
entries_sought(Scope, T, Size, Wanted, Shape, Entries) :-
    fresh_number(Key), new_entries(Scope, T, Size, Wanted, Shape, Key, Entries).

%! fresh_number(-Number) is det.
%  A number that no earlier call gave, as a key for the notes of one enumeration.
fresh_number(N) :-
    noted(last_number, Last), once(( Last == [], N = 0 ; N is Last + 1 )), note(last_number, N).

% Each behaviour that is kept is noted under Key: the scope for a bank, and else a fresh number.
new_entries(Scope, T, Size, Wanted, Shape, Key, Entries) :-
    findall(Cost-(N-entry(Cost, E, Column)),
            (   grown(Scope, T, Size, Wanted, Shape, entry(Cost, Unwritten, Column)),
                rank(column, Column, N), noted(behaviour(Scope, T, N), []),
                written_out(Unwritten, E)
            ),
            All),
    (   Size == 0
    ->  Ordered = All
    ;   sorted_by_cost(All, Ordered)
    ),
    findall(Entry,
            (   member(_-(N-Entry), Ordered), noted(behaviour(Key, T, N), []),
                note(behaviour(Key, T, N), seen)
            ),
            Entries).

% Most calls behave as a smaller expression does, so only the others are made into terms.
written_out(Unwritten, E) :-
    (   Unwritten = operands(Form, Takes, Es)
    ->  call_of(Form, Takes, Es, E)
    ;   E = Unwritten
    ).

grown(Scope, T, Size, Wanted, Shape, Entry) :-
    (   Size == 0, leaf_entry(Scope, T, _, Entry)
    ;   function_of(T, Takes, Gives), function_literal(Scope, Takes, Gives, Size, Cost, E),
        Entry = entry(Cost, E, E)
    ;   limit(calls_in_a_recursive_call, Most), Size =< Most, recursive_call(Scope, T, Size, Entry)
    ;   Size > 0, call_entry(Scope, T, Size, Wanted, Shape, Entry)
    ).

%! column_of(+Expression, +Envs, -Column) is semidet.
%  Its value in each row.
column_of(E, Envs, Column) :- begin, values_in_rows(Envs, E, Column).

values_in_rows([], _, []).
values_in_rows([Env|Envs], E, [Value|Values]) :-
    evaluated(E, Env, Value), values_in_rows(Envs, E, Values).

%! leaf_entry(+Scope, +Type, -Path, -Entry) is nondet.
%  A value in scope, or a constant, whose path is `none`. A constant reads better than a value that
%  a match has found to be that constant, and so comes before it.
leaf_entry(Scope, T, Path, entry(Cost, E, Column)) :-
    Scope = scope{context: G, values: Values, functions: Vocabulary, rows: rows(Envs, _)},
    Vocabulary = vocabulary{sums: Sums, constants: Constants},
    (   member(value(Path, S, _, Passing), Values), Passing \== matched, plain_type(G, S, T),
        expression_of(Path, E), flaw_of_a_value(Path, Values, Flaw)
    ;   plain_constant(Sums, T, V), E = ascribed(value(V), T), Path = none, Flaw = plain_constant
    ;   member(value(Path, S, _, matched), Values), plain_type(G, S, T),
        expression_of(Path, E), flaw_of_a_value(Path, Values, Flaw)
    ;   ( member(T-V, Constants), S = T ; T = among(S, Allowed), member(V, Allowed) ),
        E = ascribed(value(V), S), Path = none, Flaw = constant
    ),
    cost(Flaw, Cost), column_of(E, Envs, Column).

flaw_of_a_value(Path, Values, Flaw) :-
    (   Path = computed(ascribed(_, _))
    ->  Flaw = constant
    ;   ( Path = computed(_) ; Path = dot(Whole, _), member(value(Whole, _, _, _), Values) )
    ->  Flaw = selection
    ;   Flaw = variable
    ).

%! entry_of_a_call(+Scope, +Type, +Size, -Entry) is nondet.
%  Each call of that size that gives the type, even if a smaller expression behaves alike.
entry_of_a_call(Scope, T, Size, entry(Cost, E, Column)) :-
    nothing_wanted(Scope, Wanted),
    call_entry(Scope, T, Size, Wanted, any, entry(Cost, Unwritten, Column)),
    written_out(Unwritten, E).

call_entry(Scope, T, Size, Wanted, Shape, entry(Cost, operands(Form, Takes, Es), Column)) :-
    Scope = scope{functions: Vocabulary, rows: rows(Envs, SelfCall)},
    receivers(Scope, Size, Receivers), operations_giving(Vocabulary, Receivers, T, Operations),
    member(operation(Form, Takes, _), Operations),
    % A call of three arguments costs nearly as much as two calls, and counts as two.
    cost_of_a_call(Form, Takes, Price), cost(call, Call),
    Rest is Size - (Price + Call // 2) // Call, Rest >= 0,
    shares(Shape, Form, Takes, Rest, Sources),
    banks_for(Sources, Scope, Form, Wanted, Envs, Banks),
    limit(combined_operands, Most), combination(Banks, Most, Operands),
    operands_apart(Operands, Inner, Es, Columns), is_worth_trying(SelfCall, Form, Es),
    spend_step, begin, results(Wanted, Envs, Form, Columns, Column), Cost is Inner + Price.

% The types whose methods a call of that size may have. A single call is on a variable or on a
% constant of the examples, or adds to an empty set or map.
receivers(Scope, Size, Receivers) :-
    Scope = scope{functions: vocabulary{types: Types, constants: Constants}},
    findall(T,
            (   member(T, Types),
                once((   Size > 1
                     ;   member(T-_, Constants)
                     ;   collection_of(T, _), \+ sequence_type(T, _, _)
                     ;   bank(Scope, T, 0, Leaves), member(entry(_, E, _), Leaves),
                         E \= ascribed(_, _)
                     ))
            ),
            Receivers).

% Type-Size for each operand. In a chain the last call is on a collection or a text that the other
% calls have made. That is how most such code is written, and it leaves out the large functions and
% numbers that make a whole size costly.
shares(any, _, Takes, Size, Sources) :- sizes_for(Takes, Size, Sources).
shares(chain, method(_, _), [S|Takes], Size, [S-Earlier|Sources]) :-
    ( container_of(S, _) ; S = app(cls(none, 'scala.Option'), _) ),
    limit(calls_in_an_argument_of_a_chain, Most), between(0, Most, Rest),
    \+ ( Rest > 0, member(Function, Takes), function_of(Function, [_, _], _) ),
    Earlier is Size - Rest, sizes_for(Takes, Rest, Sources).

sizes_for([], 0, []).
sizes_for([T|Takes], Size, [T-Share|Sources]) :-
    (   Takes == []
    ->  Share = Size
    ;   between(0, Size, Left), Share is Size - Left
    ),
    Rest is Size - Share, sizes_for(Takes, Rest, Sources).

% Many operands agree on the first row. Where its value is wanted, the call is first tried there,
% once for each class of such operands.
banks_for(Sources, Scope, Form, Wanted, [Env|_], Banks) :-
    Wanted = [is(First)|_], all_classes(Sources, Scope, Classes),
    limit(combined_operands, Most), combination(Classes, Most, Chosen),
    findall(Column, member(Column-_, Chosen), Columns),
    spend_step, begin, results([is(First)], [Env], Form, Columns, _),
    findall(Bank, ( member(_-Class, Chosen), noted(Class, Bank) ), Banks).
banks_for(Sources, Scope, _, Wanted, _, Banks) :-
    Wanted \= [is(_)|_], all_banks(Sources, Scope, Banks).

all_banks([], _, []).
all_banks([T-Size|Sources], Scope, [Bank|Banks]) :-
    bank(Scope, T, Size, Bank), Bank \== [], all_banks(Sources, Scope, Banks).

all_classes([], _, []).
all_classes([T-Size|Sources], Scope, [Classes|Others]) :-
    classes(Scope, T, Size, Classes), Classes \== [], all_classes(Sources, Scope, Others).

:- memo(function, classes(+, +, +, -)).

% Column-Class, where Column has only the first row. The entries are noted under Class, once and for
% the whole run, so that a class that fails is never copied.
classes(Scope, T, Size, Classes) :-
    bank(Scope, T, Size, Entries), fresh_number(Key),
    findall(N-(First-Entry),
            (   member(Entry, Entries), Entry = entry(_, _, Column),
                once(( Column = [Value|_], First = [Value] ; First = Column )),
                rank(class, Key-First, N)
            ),
            Numbered),
    sorted_by_key(Numbered, Sorted), noted_classes(Sorted, Classes).

noted_classes([], []).
noted_classes([N-(First-Entry)|Later], [First-class(N)|Classes]) :-
    same_class(Later, N, Entries, Others), note(class(N), [Entry|Entries]),
    noted_classes(Others, Classes).

same_class(Numbered, N, Entries, Others) :-
    (   Numbered = [N-(_-Entry)|Later]
    ->  same_class(Later, N, Rest, Others), Entries = [Entry|Rest]
    ;   Entries = [], Others = Numbered
    ).

%! operands_apart(+Entries, -Cost, -Expressions, -Columns) is det.
%  The parts of these entries, and their cost in all.
operands_apart([], 0, [], []).
operands_apart([entry(First, E, Column)|Entries], Cost, [E|Es], [Column|Columns]) :-
    operands_apart(Entries, Rest, Es, Columns), Cost is First + Rest.

% Inside a function, a call that has nothing to do with the function's parameters is a constant.
is_worth_trying(SelfCall, Form, Es) :-
    \+ is_needless(Form, Es),
    \+ ( SelfCall == in_a_function, \+ ( member(E, Es), is_of_a_parameter(E) ) ).

is_of_a_parameter(E) :-
    (   E = use(Path)
    ->  root_of(Path, witness(_, parameter(_), _))
    ;   E = fun(Parameters, Body)
    ->  subexpression(Body, use(Path)), root_of(Path, X), X = witness(_, parameter(_), _),
        \+ member(X, Parameters)
    ;   E = call(_, _, _, _)
    ).

results([], _, _, _, []).
results([Wanted|Later], [Env|Envs], Form, Columns, [Value|Values]) :-
    first_row(Columns, Env, Arguments, Rests),
    (   member(partial(_), Arguments)
    ->  partly_known(Form, Arguments, Value)
    ;   once(performed(Form, Arguments, Env, Value)), is_small(Value)
    ),
    meets(Wanted, Value), results(Later, Envs, Form, Rests, Values).

is_small(Value) :-
    (   ( Value = text(Items) ; Value = [_|_], Items = Value )
    ->  length(Items, Count), within(items, Count)
    ;   true
    ).

%! first_row(+Columns, +Env, -Values, -Later) is det.
%  The column of a function literal is the literal itself, since each value holds its whole row.
first_row([], _, [], []).
first_row([Column|Columns], Env, [Value|Row], [Rest|Later]) :-
    (   Column = [First|Values]
    ->  Value = First, Rest = Values
    ;   Value = memoised(Column, Env), Rest = Column
    ),
    first_row(Columns, Env, Row, Later).

% A function whose body is one call on its parameter counts as none.
function_literal(Scope, Takes, Gives, Size, Cost, fun(Parameters, Body)) :-
    Scope = scope{values: Values, functions: Vocabulary},
    findall(X, ( member(value(X, _, _, _), Values), X = witness(_, parameter(_), _) ), Around),
    length(Around, Count), limit(parameters_around_a_function, Most), Count =< Most,
    parameters_for(Scope, Takes, Parameters),
    (   Size == 0, member(X, Parameters), X = witness(_, _, T),
        (   T == Gives, Body = use(X), cost(variable, Cost)
        ;   operations_giving(Vocabulary, [T], Gives, Operations),
            member(operation(Form, [T], _), Operations), call_of(Form, [T], [use(X)], Body),
            cost(selection, Cost)
        )
    ;   Size > 0, scope_of_a_function(Scope, Parameters, Inside), bank(Inside, Gives, Size, Bodies),
        member(entry(Cost, Body, _), Bodies), \+ is_one_call(Body),
        once(( subexpression(Body, use(Path)), root_of(Path, X), member(X, Parameters) ))
    ).

is_one_call(E) :-
    findall(Part, ( subexpression(E, Part), Part \= several(_) ), [_, use(witness(_, _, _))]).
