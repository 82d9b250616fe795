% What is known of each unknown type, while the type arguments of a term are solved.
%
% Example: An unknown is hole(Number, Seen): one that the user wrote, or one made for a missing
% argument. After `cons ? x` with x: Cat, that of `cons` has the lower bound Cat. The store is the
% state of the grammar rules of this folder. A cell is cell(Scope, bounds(Lowers, Uppers)) or
% cell(Scope, fixed(Type)). Scope is before(Length), or seeing(Seen) for a hole that was written.

:- module(store, [has_unknown/1, new_unknown//2, noting//1, cell//2, with_cell//2, stored/3]).
:- record(store(next, cells, notes)).
:- memo(function, has_unknown(+)).

%! has_unknown(+Node) is semidet.
%  Some part of Node is an unknown.
has_unknown(hole(_, _)).
has_unknown(Node) :- parts(Node, _, Parts), member(_-Part, Parts), has_unknown(Part).

%! new_unknown(+Scope, -Unknown)// is det.
%  Unknown is new and has no bounds. Its solution may name the variables of Scope.
new_unknown(Scope, Unknown) -->
    state(Before), Before = store{next: Number}, Next is Number + 1,
    After = store{next: Next | Before}, state(_, After),
    Unknown = hole(Number, nothing), with_cell(Unknown, cell(Scope, bounds([], []))).

%! noting(+Note)// is det.
%  Adds a note for the bridge: a fault, or what a hole is to be.
noting(Note, Before, After) :-
    Before = store{notes: Notes}, After = store{notes: [Note|Notes] | Before}.

%! cell(+Unknown, ?Cell)// is semidet.
%  What is known of Unknown. A hole that was not met yet has no bounds.
cell(hole(Number, Seen), Cell) -->
    state(store{cells: Cells}),
    (   { stored(Cells, Number, Found) }
    ->  Cell = Found
    ;   Cell = cell(seeing(Seen), bounds([], []))
    ).

%! with_cell(+Unknown, +Cell)// is semidet.
%  From here on, Cell is what is known of Unknown.
with_cell(hole(Number, _), Cell, Before, After) :-
    Before = store{cells: Cells}, storing(Cells, Number, Cell, Changed),
    After = store{cells: Changed | Before}.

%! stored(+Cells, +Number, -Cell) is semidet.
%  The cell of an unknown, if it has one. Cells is a binary trie on the number, so that a long chain
%  of calls stays near linear.
stored(branch(Here, Even, Odd), Number, Cell) :-
    (   Number == 0
    ->  Here \== vacant, Cell = Here
    ;   Half is Number // 2, Twice is Half * 2,
        (   Twice == Number
        ->  stored(Even, Half, Cell)
        ;   stored(Odd, Half, Cell)
        )
    ).

storing(Cells, Number, Cell, Changed) :-
    (   Cells = branch(Here, Even, Odd)
    ->  true
    ;   Here = vacant, Even = vacant, Odd = vacant
    ),
    Half is Number // 2, Twice is Half * 2,
    (   Number == 0
    ->  Changed = branch(Cell, Even, Odd)
    ;   Twice == Number
    ->  storing(Even, Half, Cell, New), Changed = branch(Here, New, Odd)
    ;   storing(Odd, Half, Cell, New), Changed = branch(Here, Even, New)
    ).
