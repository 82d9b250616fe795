/*  Starting, advancing and closing runs. Replies are JSON; wire.py is the other end. */

:- dynamic run/3, shared/3.

%!  start(+Id, +Source, +Module:Entry, +Limits, +Slice, +MaxSteps, +Count, +Rows, +Values) is det.
%   The Source of its tables is `none`, base(RunId) or shared(TablesId). The first Count of the
%   Values are questions with their answers, and the others are the inputs.
start(Id, Source, Entry, Limits, Slice, MaxSteps, Count, Rows, Values) :-
    length(Told, Count), concatenate(Told, Inputs, Values),
    trie_new(NewNodes), trie_new(Memo), trie_new(Work), trie_new(Numbers),
    Tries = tries(NewNodes, Memo, Work, Numbers),
    (   Source = base(BaseId), run(BaseId, _, tries(BaseNodes, BaseMemo, _, BaseNumbers))
    ->  trie_lookup(BaseNumbers, count, Numbered)
    ;   BaseNodes = none, BaseMemo = none, BaseNumbers = none, Numbered = 0
    ),
    (   Source = shared(TablesId)
    ->  shared_tries(TablesId, Nodes, Shared)
    ;   Nodes = NewNodes, Shared = none
    ),
    Pause is min(Slice, MaxSteps + 1),
    State = state(0, 0, 0, 0, 1, 0, Pause, Numbered, Slice, Memo, BaseMemo, Work,
                  Numbers, BaseNumbers, Limits, MaxSteps, 0, Shared, 0),
    % A stack that grows is copied, so for a moment it takes one and a half times this.
    engine_create(Reply, replies(State, nodes(Nodes, BaseNodes), Entry, Rows, Told, Inputs, Reply),
                  Engine, [stack_limit(640_000_000)]),
    assertz(run(Id, Engine, Tries)).

shared_tries(Id, Nodes, Memo) :-
    (   shared(Id, Nodes, Memo) -> true
    ;   trie_new(Nodes), trie_new(Memo), assertz(shared(Id, Nodes, Memo))
    ).

replies(State, Nodes, Module:Entry, Rows, Told, Inputs, Reply) :-
    set_prolog_stack(global, min_free(4000)),
    b_setval(state, State), b_setval(nodes, Nodes), nb_setval(reused, []),
    nb_setval(weight, 0), receive(Rows, State), keep_answers(Told, State),
    get(State, numbers, Numbers), get(State, numbered, Count), trie_insert(Numbers, count, Count),
    (   Module:entry(Entry, Inputs, Outputs),
        get(State, steps, Steps), Values =.. [values|Outputs],
        % No row is numbered for a run without outputs, so it can be the base of others.
        ( Outputs == [] -> Pieces = [']]'] ; send(State, Values, _, Pieces, [']]']) ),
        atomics_to_string(['["solution",', Steps, ',[0'|Pieces], Text),
        reused(Text, Whole), Reply = more(Whole)
    ;   get(State, steps, Steps), get(State, doubts, Doubts),
        format(string(Text), '["end",~d,~d]', [Steps, Doubts]),
        reused(Text, Whole), Reply = last(Whole)
    ).

%!  given(+Question, -Answer) is det.
%   The caller of the run answers, through post/4, unless it has told the base already. Then the
%   number of that answer goes with the next reply.
given(Question, Answer) :-
    b_getval(state, State), get(State, base_memo, Base),
    (   Base \== none, trie_lookup(Base, given(Question), Number-Known)
    ->  Answer = Known, nb_getval(reused, Earlier), nb_setval(reused, [Number|Earlier])
    ;   get(State, work, Work), trie_lookup(Work, foreseen(Question), Known)
    ->  Answer = Known
    ;   asked(State, Question, Answer), keep_answer(State, Question, Answer)
    ).

keep_answer(State, Question, Answer) :-
    (   get(State, shared, none)
    ->  rank(given, Question, Number), get(State, memo, Memo),
        ( trie_insert(Memo, given(Question), Number-Answer) -> true ; true )
    ;   true
    ).

keep_answers([], _).
keep_answers([Question, Answer|Told], State) :-
    get(State, work, Work), trie_insert(Work, foreseen(Question), Answer),
    keep_answer(State, Question, Answer), keep_answers(Told, State).

reused(Text, Whole) :-
    nb_getval(reused, Numbers),
    (   Numbers == [] -> Whole = Text
    ;   nb_setval(reused, []), format(string(Whole), '["reused",~w,~w]', [Numbers, Text])
    ).

asked(State, Question, Answer) :-
    get(State, steps, Steps),
    send(State, values(Question), _, Pieces, [']]']),
    atomics_to_string(['["given",', Steps, ',[0'|Pieces], Text),
    reused(Text, Whole), engine_yield(more(Whole)),
    engine_fetch(told(Lifetime, Rows, [Answer])), receive(Rows, State),
    ( Lifetime == lasting -> true ; read_locally(State) ),
    get(State, numbers, Numbers), get(State, numbered, Count), trie_update(Numbers, count, Count).

post(Id, Lifetime, Rows, Values) :-
    run(Id, Engine, _), engine_post(Engine, told(Lifetime, Rows, Values)).

%!  advance(+Id, -Text) is det.
%   Text is the next reply of the run: a solution, a question, the end of a slice, or its end.
advance(Id, Text) :-
    run(Id, Engine, _),
    catch(engine_next(Engine, Reply), error(Error, _), failure(Error, Reply)),
    arg(1, Reply, Text).

failure(resource_error(_), last("[\"memory\",0]")) :- !.
failure(Error, last(Text)) :- format(string(Text), '!~W', [Error, [max_depth(6)]]).

%!  release(+Id) is det.
%   Frees the engine and the tries of a run, if it was ever started.
release(Id) :-
    (   retract(run(Id, Engine, tries(Nodes, Memo, Work, Numbers)))
    ->  ( is_engine(Engine) -> engine_destroy(Engine) ; true ),
        trie_destroy(Nodes), trie_destroy(Memo), trie_destroy(Work), trie_destroy(Numbers)
    ;   true
    ).

%!  release_shared(+Id) is det.
%   Frees the tries that runs have shared, if any has used them.
release_shared(Id) :-
    ( retract(shared(Id, Nodes, Memo)) -> trie_destroy(Nodes), trie_destroy(Memo) ; true ).

receive([], _).
receive([Row|Rows], State) :- receive_row(Row, State), receive(Rows, State).

receive_row(old(Number, Value), State) :-
    get(State, numbers, Numbers), get(State, base_numbers, Base),
    ( trie_lookup(Numbers, Number, Value) -> true ; trie_lookup(Base, Number, Value) ).
receive_row(Value = Value, _).
receive_row(new(Shape, Node, Value, Value), State) :-
    intern(Shape, Node), next_number(State, Number), get(State, numbers, Numbers),
    trie_update(Numbers, node(Node), Number), trie_insert(Numbers, Number, Value).

next_number(State, Number) :-
    get(State, numbered, Number), Next is Number + 1, set(State, numbered, Next).

%   send(+State, +Value, -Cell, -Pieces, ?Rest): Pieces are the rows that Cell refers to.
send(_, Value, ['[', Value, ']'], Rest, Rest) :- integer(Value), !.
send(_, [], ['"[]"'], Rest, Rest) :- !.
send(State, Value, [Number], Pieces, Rest) :-
    functor(Value, Name, 1), arg(1, Value, Node), integer(Node), sub_atom(Name, _, _, _, /), !,
    get(State, numbers, Numbers), get(State, base_numbers, Base),
    (   ( trie_lookup(Numbers, node(Node), Number)
        ; Base \== none, trie_lookup(Base, node(Node), Number)
        )
    ->  Pieces = Rest
    ;   trie_term(Node, Shape), send_row(State, Shape, Number, Pieces, Rest),
        trie_insert(Numbers, node(Node), Number)
    ).
send(State, Value, [Number], Pieces, Rest) :- send_row(State, Value, Number, Pieces, Rest).

send_row(State, Shape, Number, Pieces, Rest) :-
    Shape =.. [Functor|Arguments],
    send_cells(Arguments, State, Cells, [']'|Rest], Pieces, [',["', Functor, '"'|Cells]),
    next_number(State, Number).

send_cells([], _, Cells, Cells, Pieces, Pieces).
send_cells([Value|Values], State, [','|Cells], LastCells, Pieces, Rest) :-
    send(State, Value, Cell, Pieces, Later),
    concatenate(Cell, LaterCells, Cells),
    send_cells(Values, State, LaterCells, LastCells, Later, Rest).

concatenate([], Rest, Rest).
concatenate([Head|Tail], Rest, [Head|Joined]) :- concatenate(Tail, Rest, Joined).
