% What is known of each unknown type, while the type arguments of a term are solved.
%
% Example: An unknown is hole(Number, Seen): one that the user wrote, or one made for a missing
% argument. After `cons ? x` with x: Cat, that of `cons` has the lower bound Cat. A store is
% store(Next, Cells, Notes), and a cell is cell(Scope, bounds(Lowers, Uppers)) or cell(Scope,
% fixed(Type)). Scope is before(Length), or seeing(Seen) for a hole that was written.

:- module(store, [has_unknown/1, new_unknown/4, noting/3, cell_of/3, with_cell/4, stored/3]).
:- memo(function, has_unknown(+)).

%! has_unknown(+S) is semidet.
has_unknown(hole(_, _)).
has_unknown(Node) :- parts(Node, _, Parts), member(_-Part, Parts), has_unknown(Part).

%! new_unknown(+Scope, -Unknown, +Before, -Store) is semidet.
new_unknown(Scope, Unknown, store(Next, Cells, Notes), Store) :-
    Unknown = hole(Next, nothing), After is Next + 1,
    with_cell(Unknown, cell(Scope, bounds([], [])), store(After, Cells, Notes), Store).

%! noting(+Note, +Before, -After) is semidet.
noting(Note, store(Next, Cells, Notes), store(Next, Cells, [Note|Notes])).

%! cell_of(+Unknown, +Before, -Cell) is semidet.
cell_of(hole(Number, Seen), store(_, Cells, _), Cell) :-
    (   stored(Cells, Number, Found)
    ->  Cell = Found
    ;   Cell = cell(seeing(Seen), bounds([], []))
    ).

%! with_cell(+Unknown, +Cell, +Before, -Then) is semidet.
with_cell(hole(Number, _), Cell, store(Next, Cells, Notes), store(Next, Changed, Notes)) :-
    storing(Cells, Number, Cell, Changed).

%! stored(+Cells, +Number, -Cell) is semidet.
%  A binary trie on the number, so that a long chain of calls stays near linear.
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
