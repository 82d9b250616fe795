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

% A level is worth its search only if it may save half a call. A wide or a large one takes far
% longer, and must save several. A constant of the inputs fits much by chance, and must save two.
is_outdone(Features, Size, Splits) :-
    noted(cheapest, [Best]), cost(call, Call),
    costs([split, split_of_rows, variable, variable], _, Split),
    findall(Flaw, ( member(accumulator, Features), member(Flaw, [helper, recursive_call]) ), Flaws),
    costs(Flaws, _, Helper), limit(calls_that_a_long_level_saves, Calls),
    once((   member(Word, [wide, large]), member(Word, Features), Saved is Calls * Call
         ;   member(constants, Features), Saved is 2 * Call
         ;   Saved is Call // 2
         )),
    Least is Call * Size + Split * Splits + Helper + Saved, Best < Least.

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
