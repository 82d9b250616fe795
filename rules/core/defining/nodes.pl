% The nodes and the contexts of a defined calculus, and what the kernel asks about them.
%
% A node is an atom, a number, n(Constructor, Parts), bound(Index) under a binder, or named(Level)
% for the entry at that length of the context. The grammar gives binders/3, form/3, constant/2,
% variables/2 and primitive/2.
%
% Example: all X <: Top . X is n(all, [top, bound(0)]), and opening bound(0) with top gives top.

:- interned(n/2).
:- hook(binders/3, form/3, constant/2, variables/2, primitive/2).
:- memo(function, node_extent(+, +, -, -, -)).
:- memo(function, opened(+, +, +, -)).
:- memo(function, closed(+, +, +, -)).
:- memo(function, is_form_of(+, +)).

%! extent(+Node, -Dangling, -Newest, -Size) is det.
%  It needs Dangling more binders around it, and a context of the length Newest.
extent(Node, Dangling, Newest, Size) :-
    (   Node = n(F, Parts)
    ->  node_extent(F, Parts, Dangling, Newest, Size)
    ;   Node = bound(Index)
    ->  Dangling is Index + 1, Newest = 0, Size = 1
    ;   Node = named(Level)
    ->  Dangling = 0, Newest = Level, Size = 1
    ;   small_number(Node)
    ->  Dangling = 0, Newest = 0, Size is 1 + max(Node, 0 - Node) // 64
    ;   Dangling = 0, Newest = 0, Size = 1
    ).

node_extent(F, Parts, Dangling, Newest, Size) :-
    binder_counts(F, Parts, Counts),
    joint_extent(Parts, Counts, Dangling, Newest, Inner),
    Size is min(Inner + 1, 100000000000).

%! joint_extent(+Parts, +Counts, -Dangling, -Newest, -Size) is det.
joint_extent([], _, 0, 0, 0).
joint_extent([Part|Parts], Counts, Dangling, Newest, Size) :-
    next_count(Counts, Binders, Rest),
    extent(Part, D1, N1, S1),
    joint_extent(Parts, Rest, D2, N2, S2),
    Dangling is max(D1 - Binders, D2), Newest is max(N1, N2), Size is S1 + S2.

%! binder_counts(+F, +Parts, -Counts) is det.
%  How many binders the node puts around each part; the list may end before its zeros.
binder_counts(F, Parts, Counts) :-
    (   binders(F, Parts, Own)
    ->  Counts = Own
    ;   Counts = []
    ).

%! next_count(+Counts, -Binders, -Rest) is det.
next_count([], 0, []).
next_count([Binders|Rest], Binders, Rest).

%! open_at(+Body, +Depth, +Node, -Opened) is det.
open_at(Body, Depth, Node, Opened) :-
    extent(Body, Dangling, _, _),
    (   Dangling =< Depth
    ->  Opened = Body
    ;   Body = bound(_)
    ->  Opened = Node
    ;   opened(Body, Depth, Node, Opened)
    ).

opened(n(F, Parts), Depth, Node, n(F, New)) :-
    binder_counts(F, Parts, Counts), all_opened(Parts, Counts, Depth, Node, New).

all_opened([], _, _, _, []).
all_opened([Part|Parts], Counts, Depth, Node, [New|Others]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    open_at(Part, Inner, Node, New),
    all_opened(Parts, Rest, Depth, Node, Others).

%! close_at(+Node, +Depth, +Variable, -Body) is semidet.
close_at(Node, Depth, named(Level), Body) :-
    extent(Node, _, Newest, _),
    (   Node == named(Level)
    ->  Body = bound(Depth)
    ;   Node = n(_, _), Newest >= Level
    ->  closed(Node, Depth, Level, Body)
    ;   Body = Node
    ).

closed(n(F, Parts), Depth, Level, n(F, New)) :-
    binder_counts(F, Parts, Counts), all_closed(Parts, Counts, Depth, Level, New).

all_closed([], _, _, _, []).
all_closed([Part|Parts], Counts, Depth, Level, [New|Others]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    close_at(Part, Inner, named(Level), New),
    all_closed(Parts, Rest, Depth, Level, Others).

%! extend(+G, +Entry, -Variable, -Extended) is semidet.
%  An entry may mention its own variable, which is bound there.
extend(G, Entry, named(Length), bind(G, Length, Entry)) :-
    context_length(G, Shorter),
    extent(Entry, _, Newest, _),
    Newest =< Shorter,
    has_sort(entry, Entry),
    Length is Shorter + 1.

%! binds(+G, ?Variable, -Entry) is nondet.
%  Newest first.
binds(G, Variable, Entry) :-
    (   known(Variable)
    ->  Variable = named(Level), truncated(G, Level, bind(_, _, Entry))
    ;   G = bind(Parent, Length, Own),
        ( Variable = named(Length), Entry = Own ; binds(Parent, Variable, Entry) )
    ).

%! has_sort(+Sort, +Node) is semidet.
has_sort(Sort, Node) :-
    (   Node = n(_, _)
    ->  is_form_of(Sort, Node)
    ;   ( Node = named(_) ; Node = bound(_) )
    ->  once(variables(Sort, _))
    ;   small_number(Node)
    ->  Node >= 0, once(primitive(Sort, number))
    ;   once(( constant(Sort, Node) ; primitive(Sort, Kind), Kind \== number ))
    ).

is_form_of(Sort, n(F, Parts)) :- form(Sort, F, Sorts), have_sorts(Sorts, Parts).

have_sorts([], []).
have_sorts([part(Sort, _)|Sorts], [Part|Parts]) :- has_sort(Sort, Part), have_sorts(Sorts, Parts).

%! well_scoped(+Claim, +G) is semidet.
%  This also keeps a fresh variable from leaving the premise that it was made for.
well_scoped(Claim, G) :-
    extent(Claim, 0, Newest, _),
    context_length(G, Length),
    Newest =< Length,
    has_sort(judgement, Claim).

%! weakens(+Stated, +Asked) is semidet.
weakens(G, G).

%! computed(+Operator, +Left, +Right, -Result) is semidet.
%  A number that is too large ends the run, since failing would be a verdict.
computed(Operator, Left, Right, Result) :-
    small_number(Left),
    small_number(Right),
    (   Operator == times, Left \== 0,
        max(Right, 0 - Right) > 500000000000 // max(Left, 0 - Left)
    ->  given(overflow, Result)
    ;   operation(Operator, Left, Right, Value),
        (   small_number(Value)
        ->  Result = Value
        ;   given(overflow, Result)
        )
    ).

operation(plus, A, B, C) :- C is A + B.
operation(minus, A, B, C) :- C is A - B.
operation(times, A, B, C) :- C is A * B.
operation(over, A, B, C) :- B \== 0, C is A // B.
operation(min, A, B, C) :- C is min(A, B).
operation(max, A, B, C) :- C is max(A, B).

%! as_node(+List, -Node) is det.
as_node([], []).
as_node([First|Rest], n('[|]', [First, Node])) :- as_node(Rest, Node).
