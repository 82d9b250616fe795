% Type arguments that are not known yet, and the constraints on them (6.26.4, Local Type Inference).
% This folder is the one solver of type arguments: subtyping.pl constrains, and solving.pl chooses.
%
% An unknown is tv(N). The constraints have the number of the next unknown, a pair Unknown-Type for
% each that is instantiated, and the bounds of the others. Grammar rules thread them.
%
% Example: After fresh_unknown(X) and below(G, Int, X), the unknown X has the lower bound Int.

:- module(unknowns, [
    no_constraints/1, has_unknown/1, unknown_in/2, instantiated/3, fresh_unknown/3,
    fresh_unknowns//3, current_bounds/4, proper_bounds/4, with_bound//3, assigned//3, fixed/4
]).
:- record(store(next, solved, open)).
:- record(open(unknown, lowers, uppers, declared)).
:- memo(function, has_unknown(+)).

%! no_constraints(-Constraints) is det.
%  Those that inference starts with.
no_constraints(store(0, [], [])).

%! has_unknown(+Type) is semidet.
%  The type mentions an unknown.
has_unknown(T) :-
    (   T = tv(_)
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_unknown(Part)
    ->  true
    ).

%! unknown_in(+Type, -Unknown) is nondet.
%  Each occurrence of an unknown, from the left.
unknown_in(T, X) :-
    has_unknown(T),
    (   T = tv(_)
    ->  X = T
    ;   node(T, _, Parts), member(Part, Parts), unknown_in(Part, X)
    ).

%! instantiated(+Constraints, +Type, -Instance) is det.
%  The type, with the unknowns that are instantiated replaced.
instantiated(store{solved: Solved}, T, Instance) :-
    (   Solved \== [], has_unknown(T)
    ->  substituted(Solved, T, Instance)
    ;   Instance = T
    ).

%! fresh_unknown(-Unknown)// is det.
%  A new unknown without bounds.
fresh_unknown(tv(N), store(N, Solved, Open), store(Next, Solved, [Unbounded|Open])) :-
    Next is N + 1, Unbounded = open(tv(N), [], [], any).

%! fresh_unknowns(+G, +Parameters, -Pairs)// is semidet.
%  A new unknown for each type parameter, within its declared bounds.
fresh_unknowns(G, Parameters, Pairs) -->
    numbered(Parameters, Pairs),
    state(store(N, Solved, Blank)),
    {   findall(open(X, Lowers, Uppers, Declared),
                (   member(open(X, Lowers, Uppers, Earlier), Blank),
                    (   member(Y-X, Pairs), member(param(Y, _, _, H), Parameters)
                    ->  substituted(Pairs, H, Declared)
                    ;   Declared = Earlier
                    )
                ),
                Open),
        findall(S-T,
                (   member(param(Y, _, Lower, Upper), Parameters), member(Y-X, Pairs),
                    all_substituted(Pairs, [Lower, Upper], [L, H]), member(S-T, [L-X, X-H]),
                    T \= lam(_, _)
                ),
                Goals)
    },
    state(_, store(N, Solved, Open)),
    all_below(Goals, G).

numbered([], []) --> [].
numbered([param(Y, _, _, _)|Parameters], [Y-X|Pairs]) -->
    fresh_unknown(X), numbered(Parameters, Pairs).

%! current_bounds(+Constraints, +Unknown, -Lowers, -Uppers) is semidet.
%  The bounds of an unknown. It fails for any other type, and for one that is instantiated.
current_bounds(Constraints, X, Lowers, Uppers) :-
    Constraints = store{open: Open},
    once(member(open(X, Ls, Us, _), Open)),
    findall(L, ( member(S, Ls), instantiated(Constraints, S, L), L \== X, L \== nothing ), Lowers),
    findall(U, ( member(T, Us), instantiated(Constraints, T, U), U \== X ), Uppers).

%! proper_bounds(+Constraints, +Unknown, -Lowers, -Uppers) is semidet.
%  Its bounds without other unknowns, and without what mentions the unknown itself.
proper_bounds(Constraints, X, Lowers, Uppers) :-
    current_bounds(Constraints, X, Ls, Us),
    findall(L, ( member(L, Ls), L \= tv(_), \+ mentions(L, X) ), Lowers),
    findall(U, ( member(U, Us), U \= tv(_), U \== java_object, \+ mentions(U, X) ), Uppers).

%! with_bound(+G, +S, +T)// is semidet.
%  Records S <: T where a side is an unknown, and holds the new bound against the opposite ones.
with_bound(G, S, T) -->
    state(Constraints),
    {   bounds_if_any(Constraints, T, Lowers, Above),
        bounds_if_any(Constraints, S, Beneath, Uppers)
    },
    (   { member(S, Lowers) ; member(T, Uppers) }
    ->  []
    ;   {   Constraints = store{open: Earlier},
            findall(Bounds, ( member(Old, Earlier), extended(S-T, Old, Bounds) ), Open),
            Extended = store{open: Open | Constraints},
            findall(A-B, ( member(B, Above), A = S ; member(A, Beneath), B = T ), Goals)
        },
        state(_, Extended), all_below(Goals, G)
    ).

bounds_if_any(Constraints, T, Lowers, Uppers) :-
    (   current_bounds(Constraints, T, Ls, Us)
    ->  Lowers = Ls, Uppers = Us
    ;   Lowers = [], Uppers = []
    ).

extended(S-T, Old, New) :-
    Old = open{unknown: X, lowers: Lowers, uppers: Uppers},
    (   X == T
    ->  append(Lowers, [S], All), New = open{lowers: All | Old}
    ;   X == S
    ->  New = open{uppers: [T|Uppers] | Old}
    ;   New = Old
    ).

%! assigned(+G, +Unknown, +Type)// is semidet.
%  Instantiates the unknown to a type that is within its bounds.
assigned(G, X, T) -->
    state(Constraints),
    {   current_bounds(Constraints, X, Lowers, Uppers),
        findall(A-B,
                (   member(A, Lowers), B = T
                ;   ( member(B, Uppers) ; constructor_bound(Constraints, X, B) ), A = T
                ),
                Goals)
    },
    fixed(X, T), all_below(Goals, G).

% That of C[X] <: Iterable[X] is held against the constructor that is chosen.
constructor_bound(store{open: Open}, X, Bound) :-
    member(open{unknown: X, declared: Bound}, Open), Bound = lam(_, Body), \+ is_top(Body).

%! fixed(+Unknown, +Type)// is semidet.
%  Instantiates the unknown, whatever its bounds are.
fixed(X, T, store(N, Earlier, Open), store(N, [X-T|Solved], Rest)) :-
    \+ mentions(T, X),
    findall(Y-U, ( member(Y-S, Earlier), substituted([X-T], S, U) ), Solved),
    findall(Bounds, ( member(Bounds, Open), Bounds \= open{unknown: X} ), Rest).
