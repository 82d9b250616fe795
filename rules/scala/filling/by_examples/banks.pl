% Grows the expressions of a type bottom-up, by their number of calls, and keeps one for each
% behaviour: entry(Cost, Expression, Values), with a value for each row.
%
% A scope is scope(Id, Kit, Variables, Envs, Recursion), and a kit is kit(Operations, Sums,
% Constants). A variable is variable(Key, Type, Role). A recursive call that no example answers has
% the value partial(open(...)), and so has what is made of it, but for the constructors around it.
%
% Example: With xs = [1, 2], `xs.length` and `1 + 1` are one entry, unless another row parts them.

:- memo(first, counted(+)).

%! counted(+Anything) is det.
%  Each expression that is tried is a step.
counted(_).

reduces(constant(V, _), _, V).
reduces(op(How, Es), Env, V) :- all_evaluated(Es, Env, Arguments), performed(How, Arguments, V).
reduces(fn(Keys, _, Body), Env, closure(Keys, Body, Env)).
reduces(recur(Es), Env, V) :-
    all_evaluated(Es, Env, Arguments), spend, noted(recursion, Keys-Body),
    bound(Keys, Arguments, Env, Inner), evaluated(Body, Inner, V).
reduces(split(E, _, Arms), Env, V) :-
    evaluated(E, Env, Subject), opened(Subject, C, Fields), member(arm(C, Keys, Body), Arms),
    bound(Keys, Fields, Env, Inner), evaluated(Body, Inner, V).

%! bank(+Scope, +Type, +Size, -Entries) is det.
bank(Scope, T, Size, Entries) :-
    Scope = scope(Id, _, _, Envs, _),
    noted(bank(Id, T, Size), Kept),
    (   Kept = kept(Own)
    ->  Entries = Own
    ;   Less is Size - 1, once(( Size == 0 ; bank(Scope, T, Less, _) )),
        findall(any, member(_, Envs), Goals),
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

%! unkept(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  Without a bank, most expressions are given up at their first row.
unkept(Scope, T, Size, Goals, Entry) :-
    Scope = scope(Id, _, _, _, _), next_turn(Turn),
    cheapest_first(Scope, T, Size, Goals, Entry), Entry = entry(_, _, Values),
    noted(seen(Id, T, Values), []), is_new(turn(Turn), T, Entry).

cheapest_first(Scope, T, Size, Goals, Entry) :-
    findall(Cost-One, ( grown(Scope, T, Size, Goals, One), One = entry(Cost, _, _) ), All),
    sorted_by_key(All, Sorted), member(_-Entry, Sorted).

%! next_turn(-Number) is det.
next_turn(N) :- noted(turn, Last), once(( Last == [], N = 0 ; N is Last + 1 )), note(turn, N).

is_new(Id, T, entry(_, _, Values)) :-
    once((   T = fn(_, _)
         ;   T = only(_)
         ;   noted(seen(Id, T, Values), []), note(seen(Id, T, Values), yes)
         )).

%! grown(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  Goals has is(Value) or `any` for each row.
grown(Scope, T, Size, Goals, entry(Cost, E, Values)) :-
    Scope = scope(_, _, _, Envs, _),
    (   Size == 0, atom_of(Scope, T, Cost, E),
        findall(V, ( member(Env, Envs), evaluated(E, Env, V) ), Values), all_meet(Goals, Values)
    ;   T = fn(Takes, Gives), function_of(Scope, Takes, Gives, Size, Cost, E),
        Values = E
    ;   Size < 2, recursive_call(Scope, T, Size, Cost, Es, Columns), E = recur(Es),
        column(Goals, Envs, Scope, recur, Columns, Values)
    ;   called_on(Scope, T, Size, Goals, entry(Cost, E, Values))
    ).

called_on(Scope, T, Size, Goals, Entry) :-
    Scope = scope(_, kit(Operations, _, _), _, _, _),
    Size > 0, Rest is Size - 1, member(operation(How, Takes, T), Operations),
    banks_for(Takes, Scope, Rest, Banks), called_with(Scope, How, Banks, Goals, Entry).

%! chained(+Scope, +Type, +Size, +Goals, -Entry) is nondet.
%  The last call is on a collection or a text that other calls have made. That is how most such code
%  is written, and it leaves out the large functions and numbers that make a whole size dear.
chained(Scope, T, Size, Goals, Entry) :-
    Scope = scope(_, kit(Operations, _, _), _, _, _),
    member(operation(How, [S|Takes], T), Operations), How \= make(_), How \= list(_),
    \+ member(S, [int, bool, char]),
    member(Rest, [0, 1]), Own is Size - 1 - Rest, \+ ( Rest > 0, member(fn([_, _], _), Takes) ),
    banks_for(Takes, Scope, Rest, Banks), bank(Scope, S, Own, Receivers),
    called_with(Scope, How, [Receivers|Banks], Goals, Entry).

called_with(Scope, How, Banks, Goals, entry(Cost, op(How, Es), Values)) :-
    Scope = scope(Id, _, _, Envs, _), note(tried(Id), 0),
    one_of_each(Banks, Own, Es, Columns), is_worth_trying(Id, How, Es),
    column(Goals, Envs, Scope, How, Columns, Values), Cost is Own + 10.

% The field of a variable counts as no call.
atom_of(scope(_, kit(Operations, Sums, _), Variables, _, _), T, 6, op(send(Name, []), [name(X)])) :-
    member(variable(X, S, Role), Variables), \+ is_split(Role), cases_of(Sums, S, [case(C, _)]),
    member(operation(send(Name, []), [S], T), Operations),
    once(( C == tuple ; told(member(C, Name), field(_)) )).
atom_of(scope(_, kit(_, Sums, Constants), Variables, _, _), T, Cost, E) :-
    (   member(variable(X, T, Role), Variables), \+ is_split(Role), E = name(X), Cost = 1
    ;   plain_constant(Sums, T, V), E = constant(V, T), Cost = 4
    ;   member(variable(X, T, Role), Variables), is_split(Role), E = name(X), Cost = 1
    ;   ( S = T ; T = only(text), S = text ; T = only(divisor), S = int ), member(S-V, Constants),
        \+ ( T = only(divisor), V < 3 ), E = constant(V, S), Cost = 9
    ).

%! is_split(+Role) is semidet.
is_split(split).
is_split(opened(_)).

%! plain_constant(+Sums, +Type, -Value) is nondet.
plain_constant(Sums, T, V) :-
    (   member(T-Own, [int-[0, 1, 2], bool-[false, true], text-[text([])], only(text)-[text([])],
                       only(divisor)-[2]])
    ->  member(V, Own)
    ;   ( T = set(_), V = set([]) ; T = map(_, _), V = map([]) )
    ;   cases_of(Sums, T, Cases), member(case(C, []), Cases), closed(C, [], V)
    ).

% So that no one operation takes all the time. A method of a constant is most often another.
is_worth_trying(Id, How, Es) :-
    \+ ( How = send(Name, _), Es = [constant(_, _)|Others],
         \+ ( member(Name, ['-', '+', '<', '<=', '*']), member(E, Others), E \= constant(_, _) ) ),
    noted(tried(Id), Count), Count < 20000, More is Count + 1, note(tried(Id), More), counted(x),
    begin(2000).

banks_for([], _, 0, []).
banks_for([T|Takes], Scope, Size, [Bank|Banks]) :-
    (   Takes == []
    ->  Own = Size
    ;   between(0, Size, Less), Own is Size - Less
    ),
    bank(Scope, T, Own, Bank), Bank \== [], Rest is Size - Own,
    banks_for(Takes, Scope, Rest, Banks).

one_of_each([], 0, [], []).
one_of_each([Bank|Banks], Cost, [E|Es], [Values|Columns]) :-
    member(entry(Own, E, Values), Bank), one_of_each(Banks, Rest, Es, Columns), Cost is Own + Rest.

column([], _, _, _, _, []).
column([Goal|Goals], [Env|Envs], Scope, How, Columns, [V|Values]) :-
    first_row(Columns, Env, Arguments, Later),
    (   member(partial(_), Arguments)
    ->  partly(How, Arguments, V)
    ;   How == recur
    ->  answered(Scope, Env, Arguments, V)
    ;   once(performed(How, Arguments, V)), \+ is_too_large(V)
    ),
    meets(Goal, V),
    column(Goals, Envs, Scope, How, Later, Values).

is_too_large(V) :- ( V = text(Items) ; V = [_|_], Items = V ), nth0(80, Items, _).

% The values of a function literal are made only here, since each holds its whole row.
first_row([], _, [], []).
first_row([Column|Columns], Env, [V|Row], [Rest|Later]) :-
    (   Column = [Own|Values]
    ->  V = Own, Rest = Values
    ;   Column = fn(Keys, _, Body), V = closure(Keys, Body, Env), Rest = Column
    ),
    first_row(Columns, Env, Row, Later).

partly(How, Arguments, partial(V)) :-
    findall(Own,
            ( member(A, Arguments), once(( A = partial(Own) ; A = closure(_, Own, _) ; Own = A )) ),
            Parts),
    (   How = make(C)
    ->  closed(C, Parts, V)
    ;   How = list(_)
    ->  V = Parts
    ;   How = send('++', _), Arguments = [[Head|Tail], partial(Rest)]
    ->  append([Head|Tail], Rest, V)
    ;   rank(open, How-Parts, N),
        once(( How = send(':+', _), Parts = [_, Last], V = open(N, [Last]) ; V = open(N, []) ))
    ).

%! all_meet(+Goals, +Values) is semidet.
all_meet([], []).
all_meet([Goal|Goals], [V|Values]) :- meets(Goal, V), all_meet(Goals, Values).

meets(any, _).
meets(is(Wanted), V) :-
    (   V = partial(Own)
    ->  may_become(Own, Wanted)
    ;   V == Wanted
    ).

may_become(V, Wanted) :-
    (   V = open(_, Ending)
    ->  \+ ( Ending = [Last], \+ ( append(_, [Own], Wanted), may_become(Last, Own) ) )
    ;   V = [Head|Tail]
    ->  Wanted = [First|Rest], may_become(Head, First), may_become(Tail, Rest)
    ;   V = data(C, Fields)
    ->  Wanted = data(C, Own), may_become(Fields, Own)
    ;   V == Wanted
    ).

% A recursion is recursion(Parameters, Goal, Table, Known): Table has Arguments-Result for each
% example, and Known is Body-Filling: the method's body, and what is settled of its hole.
answered(scope(_, _, _, _, recursion(Parameters, _, Table, Body-Filling)), Env, Arguments, V) :-
    (   member(Arguments-Own, Table)
    ->  V = Own
    ;   findall(X, member(X-_, Parameters), Keys), bound(Keys, Arguments, Env, Inner), begin(500),
        note(filling, Filling), evaluated(Body, Inner, Own)
    ->  V = Own
    ;   partly(recur, Arguments, V)
    ).

% One parameter gets a part of itself. At most one other is computed, or is such a call itself.
recursive_call(Scope, T, Size, Cost, Es, Columns) :-
    Scope = scope(_, _, Variables, _, recursion(Parameters, T, _, _)),
    member(variable(Part, S, Role), Variables), member(Whole-S, Parameters),
    member(Role, [part(Whole), opened(part(Whole))]),
    (   Size == 0
    ->  Changed = none
    ;   member(Changed-U, Parameters), Changed \== Whole, U \= fn(_, _)
    ),
    findall(Bank,
            (   member(X-U, Parameters),
                argument_bank(Scope, X, U, Whole-Part, Changed-Size, Bank)
            ),
            Banks),
    one_of_each(Banks, Own, Es, Columns), counted(x), Cost is Own + 6.

argument_bank(Scope, X, T, Whole-Part, Changed-Size, Bank) :-
    (   X == Changed
    ->  Scope = scope(_, _, _, Envs, _), findall(any, member(_, Envs), Goals),
        findall(Entry,
                ( plain_call(Scope, T, Entry) ; called_on(Scope, T, Size, Goals, Entry) ),
                Bank)
    ;   Scope = scope(_, _, Variables, Envs, _),
        findall(entry(Cost, name(Y), Values),
                (   (   X == Whole
                    ->  Y = Part, Cost = 1
                    ;   Y = X, Cost = 0
                    ;   member(variable(Y, T, _), Variables), Y \== X, Y \== Whole, Cost = 2
                    ),
                    findall(V, ( member(Env, Envs), evaluated(name(Y), Env, V) ), Values)
                ),
                Bank)
    ).

plain_call(Scope, T, Entry) :-
    bank(Scope, T, 0, Own), member(Entry, Own), Entry = entry(_, recur(_), _).

% A function whose body is one call on its parameter counts as none.
function_of(Scope, Takes, Gives, Size, Cost, fn(Keys, Takes, Body)) :-
    Scope = scope(_, kit(Operations, _, _), Variables, _, _),
    findall(x, member(variable(_, _, bound), Variables), Around), Around \= [_, _|_],
    new_keys(Variables, Takes, Keys),
    (   Size == 0, zipped(Keys, Takes, Both), member(X-T, Both),
        (   T == Gives, Body = name(X), Own = 1
        ;   member(operation(How, [T], Gives), Operations), Body = op(How, [name(X)]), Own = 6
        )
    ;   Size > 0, under_a_function(Scope, Keys, Takes, Inner), bank(Inner, Gives, Size, Bodies),
        member(entry(Own, Body, _), Bodies), Body \= op(_, [name(_)]),
        once(( member(X, Keys), any_part(Body, name(X)) ))
    ),
    Cost is Own + 1.

%! new_keys(+Variables, +Types, -Keys) is det.
new_keys(Variables, Types, Keys) :-
    length(Variables, Before), length(Types, Count), First is Before + 1, Last is Before + Count,
    findall(N, between(First, Last, N), Keys).

% Its parameters take the values of their types that each row holds, and those that a test may name.
under_a_function(scope(Outer, Kit, Variables, Envs, _), Keys, Takes,
                 scope(Id, Kit, All, Rows, none)) :-
    rank(scope, function(Outer, Takes), Id), zipped(Keys, Takes, Both),
    findall(variable(X, T, bound), member(X-T, Both), Own), append(Own, Variables, All),
    Kit = kit(_, Sums, _), split_at(5, Envs, First, Later), reverse(Later, Last),
    split_at(2, Last, Others, _), append(First, Others, Some),
    findall(Inner,
            (   member(Env, Some), between(1, 3, Turn),
                findall(V, value_in_turn(Sums, Variables, Env, Both, Turn, V), Values),
                bound(Keys, Values, Env, Inner)
            ;   Both = [X-T], First = [Env|_],
                (   member(variable(Y, T, _), Variables), once(member(Y-V, Env))
                ;   plain_constant(Sums, T, V)
                ),
                Inner = [X-V|Env]
            ),
            Found),
    without_repeats(Found, Rows).

value_in_turn(Sums, Variables, Env, Both, Turn, V) :-
    append(Earlier, [_-T|_], Both), length(Earlier, Place),
    findall(Part, among(Sums, Variables, Env, T, Part), Found), without_repeats(Found, Parts),
    length(Parts, Count), Seed is 5 * (Turn + Place * (Turn + 1)),
    (   Count >= Turn
    ->  picked(Parts, Seed, V)
    ;   Own is Seed + Count, once(sample(Sums, Variables-Env, T, Own, Turn, V))
    ).

%! any_part(+Expression, -Part) is nondet.
any_part(E, Part) :- ( Part = E ; inner_part(E, Own), any_part(Own, Part) ).

inner_part(helper(_, _, E), E).
inner_part(op(_, Es), E) :- member(E, Es).
inner_part(recur(Es), E) :- member(E, Es).
inner_part(fn(_, _, E), E).
inner_part(if(Test, Yes, No), E) :- member(E, [Test, Yes, No]).
inner_part(split(Subject, _, Arms), E) :- ( E = Subject ; member(arm(_, _, E), Arms) ).
