% Chooses a type for each unknown, between its bounds, as local type inference does.
%
% Example: With the lower bounds Cat and Dog it is Animal, the least type found above both. An
% unknown that stands only left of an arrow, and has no lower bound, takes its upper bounds.

:- module(solutions, [resolved//3, settled//3, widened//3, solution//3, in_scope/4]).

%! resolved(+W, +Node, -Resolved)// is det.
%  Resolved is Node with the solution of each unknown in its place.
resolved(W, Node, Resolved) -->
    (   { \+ has_unknown(Node) }
    ->  Resolved = Node
    ;   Node = hole(_, _)
    ->  solution(W, Node, Resolved)
    ;   { once(parts(Node, Shape, Parts)) },
        all_resolved(Parts, W, New),
        { once(parts(Resolved, Shape, New)) }
    ).

all_resolved([], _, []) --> [].
all_resolved([Binders-Part|Parts], W, [Binders-Resolved|Rest]) -->
    resolved(W, Part, Resolved), all_resolved(Parts, W, Rest).

%! settled(+W, +Type, -Resolved)// is det.
%  As resolved//3, for a type that is to be kept, and so should be as small as can be.
settled(W, T, Resolved) -->
    findall(Unknown,
            (   { has_unknown(T), position(T, up, Unknown, down) },
                Unknown = hole(_, _), cell(Unknown, cell(_, bounds([], _)))
            ),
            Found),
    { distinct(Found, Unknowns) }, widened(Unknowns, top, W), resolved(W, T, Resolved).

%! widened(+Unknowns, +Default, +W)// is det.
%  Each takes its upper bounds as a lower bound too; one with none takes Default.
widened([], _, _) --> [].
widened([Unknown|Unknowns], Default, W) -->
    { limit(chained_unknowns, Depth) }, findall(U, known_upper(Unknown, Depth, U), Uppers),
    (   Uppers == []
    ->  T = Default
    ;   { meet_all(Uppers, T) }
    ),
    asks_of(W, T, Unknown),
    (   T == bot
    ->  []
    ;   asks_of(W, Unknown, T)
    ),
    widened(Unknowns, Default, W).

known_upper(Unknown, Depth, T) -->
    cell(Unknown, cell(_, bounds(_, Uppers))), { member(U, Uppers) },
    (   U = hole(_, _)
    ->  Depth > 0, Less is Depth - 1, known_upper(U, Less, T)
    ;   { \+ has_unknown(U) }, T = U
    ).

%! solution(+W, +Unknown, -Type)// is semidet.
%  Fixes Unknown at the join of its lower bounds, met with the upper bounds that this is not below.
solution(W, Unknown, T) -->
    cell(Unknown, cell(Scope, State)),
    (   State = fixed(Known)
    ->  T = Known
    ;   State = bounds(Lowers, _),
        findall(U, known_upper(Unknown, 0, U), Uppers),
        % A bound that leads back to its own unknown sees Top there.
        with_cell(Unknown, cell(Scope, fixed(top))),
        joined_lowers(Lowers, W, Scope, Least),
        { findall(U, ( member(U, Uppers), \+ sub(W, Least, U, _) ), Unmet),
          meet_all([Least|Unmet], Both), in_scope(W, Scope, Both, T) },
        with_cell(Unknown, cell(Scope, fixed(T)))
    ).

joined_lowers([], _, _, bot) --> [].
joined_lowers([Lower|Lowers], W, Scope, T) -->
    (   Lower = typed(P)
    ->  { findall(S, source(W, P, S, _), Types), meet_all(Types, Bound) }
    ;   Bound = Lower
    ),
    resolved(W, Bound, Resolved), { in_scope(W, Scope, Resolved, First) },
    joined_lowers(Lowers, W, Scope, Others), { join(W,  Others, First, T) }.

%! in_scope(+W, +Scope, +T, -Visible) is semidet.
%  Visible is a supertype of T with only variables of Scope. A type argument cannot name one that is
%  bound after it, or that the user cannot see.
in_scope(W, Scope, T, Visible) :-
    (   out_of_scope(Scope, W, T, X)
    ->  avoiding(W, X, T, Wider), in_scope(W, Scope, Wider, Visible)
    ;   Visible = T
    ).

out_of_scope(before(Limit), _, T, var(G)) :- home(T, G), context_length(G, Length), Length > Limit.
out_of_scope(seeing(Seen), W, T, var(G)) :-
    home(T, G), world_context(W, Enclosing), \+ prefix(G, Enclosing), \+ subterm(Seen, var(G)).
