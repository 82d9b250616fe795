% The nodes of a defined calculus, and substitution. Terms are locally nameless.
%
% A node is an atom, a number, n(Constructor, Parts), set(Members), bound(Index) under a binder,
% named(Number) for a free variable, or unknown(Number, Sort) for any node of that sort. A part of a
% judgement may also be a context. The grammar gives binders/3.
%
% Example: all X <: Top . X is n(all, [top, bound(0)]), and opening bound(0) with top gives top.

:- module(nodes, [
    extent/4, joint_extent/5, binder_counts/3, next_count/3, open_at/4, close_at/4, instance_of/5,
    under_binders/4, needs_no_opening/1, are_concrete/1, as_node/2, as_list/2
]).
:- interned(n/2).
:- hook(binders/3).
:- memo(function, node_extent(+, +, -, -, -)).
:- memo(function, opened(+, +, +, -)).
:- memo(function, closed(+, +, +, -)).
:- memo(function, is_concrete(+)).

%! binders(+Constructor, +Parts, -Counts) is semidet.
%  Constructor binds variables, and Counts says for each part which it lies under.

%! extent(+Node, -Dangling, -Newest, -Size) is semidet.
%  It needs Dangling more binders around it, and has no variable with a number over Newest.
extent(Node, Dangling, Newest, Size) :-
    (   Node = n(F, Parts)
    ->  node_extent(F, Parts, Dangling, Newest, Size)
    ;   Node = bound(Index)
    ->  Dangling is Index + 1, Newest = 0, Size = 1
    ;   Node = named(Number)
    ->  Dangling = 0, Newest = Number, Size = 1
    ;   Node = bind(_, _, _)
    ->  Dangling = 0, context_extent(Node, Size, Newest, _)
    ;   Node = set(Members)
    ->  node_extent(set, Members, Dangling, Newest, Size)
    ;   small_number(Node)
    ->  Dangling = 0, Newest = 0, Size is 1 + max(Node, 0 - Node) // 64
    ;   Dangling = 0, Newest = 0, Size = 1
    ).

node_extent(F, Parts, Dangling, Newest, Size) :-
    binder_counts(F, Parts, Counts),
    joint_extent(Parts, Counts, Dangling, Newest, Inner),
    Size is min(Inner + 1, 100000000000).

%! joint_extent(+Parts, +Counts, -Dangling, -Newest, -Size) is semidet.
%  As extent/4, for parts that stand under Counts binders.
joint_extent([], _, 0, 0, 0).
joint_extent([Part|Parts], Counts, Dangling, Newest, Size) :-
    next_count(Counts, Binders, Rest),
    extent(Part, D1, N1, S1),
    joint_extent(Parts, Rest, D2, N2, S2),
    Dangling is max(D1 - Binders, D2), Newest is max(N1, N2), Size is S1 + S2.

%! binder_counts(+F, +Parts, -Counts) is det.
%  How many binders the node puts around each part; the list may end before its zeros.
binder_counts(F, Parts, Counts) :-
    (   binders(F, Parts, Declared)
    ->  Counts = Declared
    ;   Counts = []
    ).

%! next_count(+Counts, -Binders, -Rest) is det.
%  Takes the first of such a list.
next_count([], 0, []).
next_count([Binders|Rest], Binders, Rest).

%! open_at(+Body, +Depth, +Node, -Opened) is det.
%  Puts Node for the name whose binder is Depth binders out. The names of binders further out,
%  which a pattern such as fun(fun(Body)) leaves in Body, come one nearer.
open_at(Body, Depth, Node, Opened) :-
    extent(Body, Dangling, _, _),
    (   Dangling =< Depth
    ->  Opened = Body
    ;   Body = bound(Depth)
    ->  under_binders(Node, 0, Depth, Opened)
    ;   Body = bound(Index)
    ->  Nearer is Index - 1, Opened = bound(Nearer)
    ;   opened(Body, Depth, Node, Opened)
    ).

opened(n(F, Parts), Depth, Node, n(F, New)) :-
    binder_counts(F, Parts, Counts), all_opened(Parts, Counts, Depth, Node, New).
% A set that is put for a member of a set gives it its own members.
opened(set(Members), Depth, Node, Opened) :-
    (   Node = set(Put), append(Before, [bound(Depth)|After], Members)
    ->  append(Before, After, Others)
    ;   Put = [], Others = Members
    ),
    all_opened(Others, [], Depth, Node, New), append(Put, New, All), set_with(All, Opened).

all_opened([], _, _, _, []).
all_opened([Part|Parts], Counts, Depth, Node, [New|Others]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    open_at(Part, Inner, Node, New),
    all_opened(Parts, Rest, Depth, Node, Others).

%! under_binders(+Node, +Inside, +Count, -Moved) is det.
%  The node, put under Count more binders. It changes only if a helper has gone under a binder
%  without opening it, so that the node uses a name that is bound more than Inside binders out.
under_binders(Node, Inside, Count, Moved) :-
    (   extent(Node, Dangling, _, _), Dangling =< Inside
    ->  Moved = Node
    ;   Node = bound(Index)
    ->  Further is Index + Count, Moved = bound(Further)
    ;   Node = set(Members)
    ->  all_under_binders(Members, [], Inside, Count, New), set_with(New, Moved)
    ;   Node = n(F, Parts), binder_counts(F, Parts, Counts),
        all_under_binders(Parts, Counts, Inside, Count, New), Moved = n(F, New)
    ).

all_under_binders([], _, _, _, []).
all_under_binders([Part|Parts], Counts, Inside, Count, [New|Others]) :-
    next_count(Counts, Binders, Rest),
    Inner is Inside + Binders,
    under_binders(Part, Inner, Count, New),
    all_under_binders(Parts, Rest, Inside, Count, Others).

%! needs_no_opening(+Body) is semidet.
%  A claim cannot hold a binder's part that uses its name. That is a slip, and so no ground for no.
needs_no_opening(Body) :-
    (   extent(Body, 0, _, _)
    ->  true
    ;   doubt(unopened), fail
    ).

%! close_at(+Node, +Depth, +Variable, -Body) is semidet.
%  Body is Node, with the variable bound Depth binders out.
close_at(Node, Depth, named(Number), Body) :-
    extent(Node, _, Newest, _),
    (   Node == named(Number)
    ->  Body = bound(Depth)
    ;   ( Node = n(_, _) ; Node = set(_) ), Newest >= Number
    ->  closed(Node, Depth, Number, Body)
    ;   Body = Node
    ).

closed(n(F, Parts), Depth, Number, n(F, New)) :-
    binder_counts(F, Parts, Counts), all_closed(Parts, Counts, Depth, Number, New).
closed(set(Members), Depth, Number, Body) :-
    all_closed(Members, [], Depth, Number, New), set_with(New, Body).

all_closed([], _, _, _, []).
all_closed([Part|Parts], Counts, Depth, Number, [New|Others]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    close_at(Part, Inner, named(Number), New),
    all_closed(Parts, Rest, Depth, Number, Others).

%! instance_of(+Body, +Sort, +G, -Node, +Opened) is nondet.
%  Opening Body with Node gives Opened. Where the body does not use its name, any node will do.
instance_of(Body, Sort, G, Node, Opened) :-
    (   extent(Body, 0, _, _)
    ->  Body == Opened, any_node(Sort, G, Node)
    ;   matching_subterm(Body, 0, Opened, Node), extent(Node, 0, _, _), has_sort(Sort, Node),
        open_at(Body, 0, Node, Opened)
    ).

% What stands in Opened where Body first uses its name.
matching_subterm(bound(Depth), Depth, Node, Node).
matching_subterm(n(F, Parts), Depth, n(F, New), Node) :-
    binder_counts(F, Parts, Counts), first_matching(Parts, Counts, Depth, New, Node).
matching_subterm(set(Members), Depth, set(New), Node) :-
    member(Member, Members), member(Other, New), matching_subterm(Member, Depth, Other, Node).

first_matching([Part|Parts], Counts, Depth, [New|Others], Node) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    extent(Part, Dangling, _, _),
    (   Dangling > Inner
    ->  matching_subterm(Part, Inner, New, Node)
    ;   first_matching(Parts, Rest, Depth, Others, Node)
    ).

%! are_concrete(+Nodes) is semidet.
%  None has an unknown. Only then does a test, such as a negation, hold for every instance.
are_concrete([]).
are_concrete([Node|Nodes]) :-
    (   ( Node = n(_, _) ; Node = set(_) ; Node = bind(_, _, _) )
    ->  is_concrete(Node)
    ;   Node \= unknown(_, _)
    ),
    are_concrete(Nodes).

is_concrete(n(_, Parts)) :- are_concrete(Parts).
is_concrete(set(Members)) :- are_concrete(Members).
is_concrete(bind(Parent, _, Entry)) :- are_concrete([Parent, Entry]).

%! as_node(+List, -Node) is det.
%  The list as the rules of a calculus see it.
as_node([], []).
as_node([First|Rest], n('[|]', [First, Node])) :- as_node(Rest, Node).

%! as_list(+Node, -List) is semidet.
%  The converse of as_node/2.
as_list([], []).
as_list(n('[|]', [First, Node]), [First|Rest]) :- as_list(Node, Rest).
