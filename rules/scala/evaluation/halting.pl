% How an evaluation ends without a value. It fails, and notes why: `throws`, `endless`, `too_large`,
% or beyond(What) for an effect or anything else that has no rule here.
%
% Example: With def f(s: String): String = f(s + s), f("a") halts with `too_large`.

:- module(halting, [
    answered/2, begin/0, halt/1, has_halted/0, spend_call/0, allocate/1, charged/1
]).
:- memo(function, answered(+, -)).

%! answered(+Question, -Answer) is det.
%  The bridge says what a name means, and what the members of the user's classes are.
answered(Question, Answer) :- given(evaluation(Question), Answer).

%! begin is det.
%  Starts an evaluation, with all of its calls and cells to spend.
begin :- note(halted, []), note(calls, 0), note(cells, 0), note(uninitialised, []).

%! halt(+Why) is failure.
%  Ends the evaluation. The first reason stays.
halt(Why) :- noted(halted, []), note(halted, Why), fail.

%! has_halted is semidet.
%  Tells a failure that ends the evaluation from one that only means "no".
has_halted :- \+ noted(halted, []).

%! spend_call is semidet.
%  Counts a call of one of the user's methods.
spend_call :-
    noted(calls, Before),
    Calls is Before + 1,
    (   within(calls, Calls)
    ->  note(calls, Calls)
    ;   halt(endless)
    ).

%! allocate(+Size) is semidet.
%  Counts a value of that many cells, before it is made.
allocate(Size) :-
    noted(cells, Before),
    Cells is Before + max(Size, 0),
    (   within(size, Size), within(cells, Cells)
    ->  note(cells, Cells)
    ;   halt(too_large)
    ).

%! charged(+Value) is semidet.
%  Counts the cells of a value, before it is traversed. A part that is shared counts each time.
charged(Value) :-
    (   cells(Value, 0, Size)
    ->  allocate(Size)
    ;   halt(too_large)
    ).

cells(Value, Before, After) :-
    (   Value = [Head|Tail]
    ->  Next is Before + 1, within(size, Next), cells(Head, Next, Later), cells(Tail, Later, After)
    ;   parts(Value, Parts)
    ->  cells(Parts, Before, After)
    ;   After = Before
    ).

parts(text(Codes), Codes).
parts(data(_, Fields), Fields).
parts(instance(_, Fields), Fields).
parts(set(Items), Items).
parts(map(Pairs), Pairs).
parts(bag(Items), Items).
parts(array(Items), Items).
