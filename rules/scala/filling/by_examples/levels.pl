% The task of a level that has examples, unless that level cannot give a better answer.
%
% Example: Once xs.sum passes, no level with a match is searched, since a match alone costs more.

:- module(levels, [task_of_examples/5, note_the_cheapest/1]).

%! task_of_examples(+Whole, +Size, +Splits, +Features, -Task) is semidet.
%  Task is the whole one with a vocabulary and rows.
task_of_examples(Whole, Size, Splits, Features, Task) :-
    Whole = task{scope: Plain, goal: Goal},
    Plain = scope{context: G, functions: evaluable(Paths, stated(Rows, _, _, _, Method))},
    once(( member(Width, [wide, constants]), member(Width, Features) ; Width = narrow )),
    \+ is_outdone(Features, Size, Splits),
    \+ ( Rows = [_-unstated|_], ( Splits > 0 ; member(chain, Features) ) ),
    \+ ( member(accumulator, Features), Method \= recursive_method(_, _, whole) ),
    Rows = [Env-_|_], variables_bound(Plain, Env, Variables),
    vocabulary_for(G, Width, Goal, Variables, Paths, Rows, Vocabulary),
    \+ ( member(recursive_types, Features), \+ has_a_recursive_type(Vocabulary) ),
    Scope = scope{functions: Vocabulary | Plain}, Untested = task{scope: Scope | Whole},
    with_rows(Untested, Rows, Method, Features, Task).

% A level is worth its search only if it may save enough, which strategy.json gives in tenths of a
% call.
is_outdone(Features, Size, Splits) :-
    noted(cheapest, [Best]), cost(call, Call),
    costs([split, split_of_rows, variable, variable], _, Split),
    findall(Flaw, ( member(accumulator, Features), member(Flaw, [helper, recursive_call]) ), Flaws),
    costs(Flaws, _, Helper),
    (   member(Word, [wide, large]), member(Word, Features)
    ->  limit(saved_by_a_long_level, Tenths)
    ;   member(constants, Features)
    ->  limit(saved_by_constants, Tenths)
    ;   limit(saved_by_each_split, ForEach), Tenths is ForEach * max(Splits, 1)
    ),
    Least is Call * Size + Split * Splits + Helper + Call * Tenths // 10, Best < Least.

has_a_recursive_type(vocabulary{sums: Sums}) :-
    member(sum(T, Cases), Sums), \+ collection_of(T, _), member(case(_, _, Fields), Cases),
    member(_-T, Fields).

%! note_the_cheapest(+Answers) is det.
%  Keeps the cost of the best answer of all levels.
note_the_cheapest(Answers) :-
    (   Answers = [answer(Cost, _, _)|_], \+ ( noted(cheapest, [Best]), Best < Cost )
    ->  note(cheapest, [Cost])
    ;   true
    ).
