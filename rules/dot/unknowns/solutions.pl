% Chooses a type for each unknown, between its bounds, as local type inference does.
%
% Example: With the lower bounds Cat and Dog it is Animal, the least type found above both. An
% unknown that stands only left of an arrow, and has no lower bound, takes its upper bounds.

:- module(solutions, [resolved/5, settled/5, widened/5, solution/5, in_scope/4]).

%! resolved(+W, +Node, -Resolved, +Before, -After) is det.
resolved(W, Node, Resolved, Before, After) :-
    (   \+ has_unknown(Node)
    ->  Resolved = Node, After = Before
    ;   Node = hole(_, _)
    ->  solution(W, Node, Resolved, Before, After)
    ;   once(parts(Node, Shape, Parts)),
        all_resolved(Parts, W, New, Before, After),
        once(parts(Resolved, Shape, New))
    ).

all_resolved([], _, [], Store, Store).
all_resolved([Binders-Part|Parts], W, [Binders-Resolved|Rest], Before, After) :-
    resolved(W, Part, Resolved, Before, Then), all_resolved(Parts, W, Rest, Then, After).

%! settled(+W, +Type, -Resolved, +Before, -After) is det.
%  The same for a type that is to be kept, and so should be as small as can be.
settled(W, T, Resolved, Before, After) :-
    findall(Unknown, ( has_unknown(T), position(T, up, Unknown, down), Unknown = hole(_, _),
                       cell_of(Unknown, Before, cell(_, bounds([], _))) ), Found),
    distinct(Found, Unknowns), widened(Unknowns, top, W, Before, Then),
    resolved(W, T, Resolved, Then, After).

%! widened(+Unknowns, +Default, +W, +Before, -After) is det.
%  Each takes its upper bounds as a lower bound too; one with none takes Default.
widened([], _, _, Store, Store).
widened([Unknown|Unknowns], Default, W, Before, After) :-
    findall(U, known_upper(Unknown, Before, 3, U), Uppers),
    (   Uppers == []
    ->  T = Default
    ;   meet_all(Uppers, T)
    ),
    asks_of(W, T, Unknown, Before, Half),
    (   T == bot
    ->  Then = Half
    ;   asks_of(W, Unknown, T, Half, Then)
    ),
    widened(Unknowns, Default, W, Then, After).

known_upper(Unknown, Store, Depth, T) :-
    cell_of(Unknown, Store, cell(_, bounds(_, Uppers))), member(U, Uppers),
    (   U = hole(_, _)
    ->  Depth > 0, Less is Depth - 1, known_upper(U, Store, Less, T)
    ;   \+ has_unknown(U), T = U
    ).

%! solution(+W, +Unknown, -T, +Before, -After) is semidet.
solution(W, Unknown, T, Before, After) :-
    cell_of(Unknown, Before, cell(Scope, State)),
    (   State = fixed(Known)
    ->  T = Known, After = Before
    ;   State = bounds(Lowers, _),
        % A bound that leads back to its own unknown sees Top there.
        with_cell(Unknown, cell(Scope, fixed(top)), Before, Opened),
        joined_lowers(Lowers, W, Scope, Least, Opened, Then),
        findall(U, ( known_upper(Unknown, Before, 0, U), \+ sub(W, Least, U, _) ), Unmet),
        meet_all([Least|Unmet], Both),
        in_scope(W, Scope, Both, T),
        with_cell(Unknown, cell(Scope, fixed(T)), Then, After)
    ).

joined_lowers([], _, _, bot, Store, Store).
joined_lowers([Lower|Lowers], W, Scope, T, Before, After) :-
    (   Lower = typed(P)
    ->  findall(S, source(W, P, S, _), Types), meet_all(Types, Own)
    ;   Own = Lower
    ),
    resolved(W, Own, Resolved, Before, Then),
    in_scope(W, Scope, Resolved, First),
    joined_lowers(Lowers, W, Scope, Others, Then, After),
    join(W, 4, Others, First, T).

%! in_scope(+W, +Scope, +T, -Visible) is semidet.
%  A type argument cannot name a variable that is bound after it, or that the user cannot see.
in_scope(W, Scope, T, Visible) :-
    (   out_of_scope(Scope, W, T, X)
    ->  avoiding(W, X, T, Wider), in_scope(W, Scope, Wider, Visible)
    ;   Visible = T
    ).

out_of_scope(before(Limit), _, T, var(G)) :- home(T, G), context_length(G, Length), Length > Limit.
out_of_scope(seeing(Seen), W, T, var(G)) :-
    home(T, G), world_floor(W, Floor), \+ prefix(G, Floor), \+ subterm(Seen, var(G)).
