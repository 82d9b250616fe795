/*  The primitives of the rule language on SWI-Prolog, and the runs that use them.

    A run is an engine with tries of its own. It yields to Python after each slice.
*/
:- module(dotlog_runtime, []).
:- set_prolog_flag(optimise, true).
% A program that shares this Prolog may have changed the default.
:- set_prolog_flag(double_quotes, string).
:- set_prolog_flag(generate_debug_info, false).

%   The registers and tries of a run, as the arguments of one mutable term.
register(steps, 1).     register(low, 2).        register(doubts, 3).
register(dirty, 4).     register(entries, 5).    register(waiting, 6).
register(pause, 7).     register(numbered, 8).   register(slice, 9).
register(memo, 10).     register(base_memo, 11). register(work, 12).
register(numbers, 13).  register(base_numbers, 14).
register(limits, 15).   register(max_steps, 16). register(pulses, 17).
register(shared, 18).   register(local_reads, 19).

goal_expansion(get(State, Name, Value), arg(Index, State, Value)) :- register(Name, Index).
goal_expansion(set(State, Name, Value), nb_setarg(Index, State, Value)) :- register(Name, Index).
goal_expansion(read_locally(State),
               ( get(State, local_reads, Before), Reads is Before + 1,
                 set(State, local_reads, Reads) )).

% Looking for goals to expand in a program, which has none, would take most of its time to load.
term_expansion(plain_clauses_follow, []) :-
    prolog_load_context(stream, Stream), clauses_in(Stream, Clauses), compile_aux_clauses(Clauses).

clauses_in(Stream, Clauses) :-
    read_term(Stream, Clause, []),
    (   Clause == end_of_file -> Clauses = []
    ;   Clauses = [Clause|Rest], clauses_in(Stream, Rest)
    ).

:- include(tables).
:- include(runs).

%!  intern(+Shape, -Node) is det.
%   Node is the one handle of this term in the run, or in its base.
intern(Shape, Node) :-
    b_getval(nodes, nodes(Nodes, Base)),
    (   trie_lookup(Nodes, Shape, Node) -> true
    ;   Base \== none, trie_lookup(Base, Shape, Node) -> true
    ;   trie_insert(Nodes, Shape, 0, Node), trie_update(Nodes, Shape, Node)
    ).

%!  tick is det.
%   Count a step, and hand back control at the end of a slice.
tick :- b_getval(state, State), tick(State).

tick(State) :-
    get(State, steps, Before), Steps is Before + 1, set(State, steps, Steps),
    get(State, pause, Pause),
    (   Steps < Pause -> true
    ;   get(State, slice, Slice), get(State, max_steps, Max),
        Next is min(Steps + Slice, Max + 1), set(State, pause, Next),
        % Collecting garbage less often costs a few megabytes, which a short run is spared.
        set_prolog_stack(global, min_free(200000)),
        format(string(Reply), '["slice",~d]', [Steps]),
        engine_yield(more(Reply))
    ).

%!  pulse is det.
%   Work that is no memoised goal: 32 pulses make a step.
pulse :-
    b_getval(state, State), get(State, pulses, Before),
    (   Before < 31 -> Pulses is Before + 1, set(State, pulses, Pulses)
    ;   set(State, pulses, 0), tick(State)
    ).

%!  weighed(+Term) is det.
%   A trie writes out what a term shares, so one insertion can take all memory. Where a user's
%   rules build the terms, each is measured first, and the caller gets to look at the memory.
weighed(Term) :-
    (   nodes_left(Term, 1_000_000, Left)
    ->  nb_getval(weight, Before),
        Weight is Before + 1_000_000 - Left,
        (   Weight < 200_000
        ->  nb_setval(weight, Weight)
        ;   nb_setval(weight, 0),
            engine_yield(more("[\"interim\",0]"))
        )
    ;   throw(error(resource_error(memory), _))
    ).

nodes_left(Term, Most, Left) :-
    Most > 0,
    Fewer is Most - 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        all_nodes_left(Arguments, Fewer, Left)
    ;   Left = Fewer
    ).

all_nodes_left([], Left, Left).
all_nodes_left([Term|Terms], Most, Left) :-
    nodes_left(Term, Most, Fewer),
    all_nodes_left(Terms, Fewer, Left).

%!  grounded(?Terms) is det.
%   What a relation leaves unbound reaches the ground rules as free(0), free(1), ...
grounded(Terms) :- term_variables(Terms, Variables), numbered(Variables, 0).

numbered([], _).
numbered([free(Number)|Rest], Number) :- Next is Number + 1, numbered(Rest, Next).

%!  small_number(@Value) is semidet.
%   Atoms are numbers here, beyond this range.
small_number(Value) :- integer(Value), abs(Value) < 1 << 39.

%   The arithmetic of an extension's relations, which fails where Prolog's would raise.
computed(Result, value(Value)) :- small_number(Value), Result = Value.
computed(Result, of(Expression)) :-
    Expression =.. [Operator, Left, Right], computed(M, Left), computed(N, Right),
    \+ ( Operator == (//), N == 0 ),
    Plain =.. [Operator, M, N], Value is Plain, small_number(Value), Result = Value.

compared(Operator, Left, Right) :-
    computed(M, Left), computed(N, Right), call(Operator, M, N).

%!  within(+Bit, +Kind, +Amount) is semidet.
%   Amount is within the limit of that Kind. If it is not, the doubt Bit is recorded.
within(Bit, Kind, Amount) :-
    b_getval(state, State), get(State, limits, Limits),
    (   memberchk(Kind-Limit, Limits), Amount =< Limit -> true
    ;   read_locally(State), add_doubts(State, Bit), fail
    ).

% The result of a function keeps no doubts, so one that met any must not reach another run.
doubt(Bit) :- b_getval(state, State), read_locally(State), add_doubts(State, Bit).
doubted(Bit) :- doubts(Bits), Bits /\ Bit =\= 0.
doubts(Bits) :- b_getval(state, State), get(State, doubts, Bits).
set_doubts(Bits) :- b_getval(state, State), set(State, doubts, Bits).

add_doubts(_, 0) :- !.
add_doubts(State, Bits) :- get(State, doubts, Old), New is Old \/ Bits, set(State, doubts, New).

%!  rank(+Kind, +Value, -Rank) is det.
%   The values of a kind are ranked in the order in which they are first asked about.
rank(Kind, Value, Rank) :-
    b_getval(state, State), read_locally(State), get(State, work, Work),
    (   trie_lookup(Work, rank(Kind, Value), Rank) -> true
    ;   ( trie_lookup(Work, ranked(Kind), Rank) -> true ; Rank = 0 ),
        Next is Rank + 1, trie_update(Work, ranked(Kind), Next),
        trie_insert(Work, rank(Kind, Value), Rank)
    ).

%!  note(+Key, +Value) is det.
%   Backtracking does not undo it.
note(Key, Value) :-
    b_getval(state, State), read_locally(State),
    get(State, work, Work), trie_update(Work, note(Key), Value).

%!  noted(+Key, -Value) is det.
%   The Value that was noted last under Key, or else [].
noted(Key, Value) :-
    b_getval(state, State), read_locally(State), get(State, work, Work),
    (   trie_lookup(Work, note(Key), Found)
    ->  Value = Found
    ;   Value = []
    ).
