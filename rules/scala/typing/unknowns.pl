% Type arguments that are not known yet, and what a subtyping says of them.
%
% An unknown is tv(N). A store is store(Next, Solved, Open): Solved has Unknown-Type, and Open has
% open(Unknown, Lowers, Uppers, Declared).
%
% Example: List[Int] below Seq[tv(0)] gives tv(0) the lower bound Int.

:- memo(function, has_unknown(+)).

%! has_unknown(+Type) is semidet.
has_unknown(T) :-
    (   T = tv(_)
    ->  true
    ;   node(T, _, Parts), member(Part, Parts), has_unknown(Part)
    ->  true
    ).

%! unknown_in(+Type, -Unknown) is nondet.
unknown_in(T, X) :-
    has_unknown(T),
    (   T = tv(_)
    ->  X = T
    ;   node(T, _, Parts), member(Part, Parts), unknown_in(Part, X)
    ).

%! so_far(+Store, +Type, -Known) is det.
so_far(store(_, Solved, _), T, U) :-
    (   Solved \== [], has_unknown(T)
    ->  substituted(Solved, T, U)
    ;   U = T
    ).

%! new_unknown(+Before, -Unknown, -After) is det.
new_unknown(store(N, Solved, Open), tv(N), store(Next, Solved, [open(tv(N), [], [], any)|Open])) :-
    Next is N + 1.

%! new_unknowns(+G, +Parameters, +Before, -Pairs, -After) is semidet.
new_unknowns(G, Parameters, Before, Pairs, After) :-
    numbered(Parameters, Before, Pairs, store(N, Solved, Blank)),
    findall(open(X, Ls, Us, Declared),
            (   member(open(X, Ls, Us, Old), Blank),
                (   member(Y-X, Pairs), member(param(Y, _, _, H), Parameters)
                ->  substituted(Pairs, H, Declared)
                ;   Declared = Old
                )
            ),
            Open),
    findall(S-T,
            (   member(param(Y, _, L0, H0), Parameters), member(Y-X, Pairs),
                all_substituted(Pairs, [L0, H0], [L, H]), member(S-T, [L-X, X-H]), T \= lam(_, _)
            ),
            Goals),
    all_below(Goals, G, store(N, Solved, Open), After).

numbered([], Store, [], Store).
numbered([param(Y, _, _, _)|Parameters], Before, [Y-X|Pairs], After) :-
    new_unknown(Before, X, Next), numbered(Parameters, Next, Pairs, After).

%! bounds_so_far(+Store, +Unknown, -Lowers, -Uppers) is semidet.
bounds_so_far(Store, X, Lowers, Uppers) :-
    Store = store(_, _, Open),
    once(member(open(X, Ls, Us, _), Open)),
    findall(L, ( member(Own, Ls), so_far(Store, Own, L), L \== X, L \== nothing ), Lowers),
    findall(U, ( member(Own, Us), so_far(Store, Own, U), U \== X ), Uppers).

%! all_below(+Goals, +G, +Before, -After) is semidet.
all_below([], _, Store, Store).
all_below([S-T|Goals], G, Before, After) :-
    below(G, S, T, Before, Next), all_below(Goals, G, Next, After).

%! perhaps_below(+G, +S, +T, +Before, -After) is det.
perhaps_below(G, S, T, Before, After) :-
    (   below(G, S, T, Before, Next)
    ->  After = Next
    ;   After = Before
    ).

%! below(+G, +S, +T, +Before, -After) is semidet.
below(G, S0, T0, Before, After) :-
    so_far(Before, S0, S),
    so_far(Before, T0, T),
    (   ( S == T ; is_top(T) ; S == nothing )
    ->  After = Before
    ;   \+ has_unknown(S), \+ has_unknown(T)
    ->  sub(G, S, T, _), After = Before
    ;   measure_all([S, T], Depth, _), \+ within(depth, Depth)
    ->  fail
    ;   ( S = tv(_) ; T = tv(_) )
    ->  with_bound(G, S, T, Before, After)
    ;   once(taken_apart(G, S, T, Before, After))
    ).

with_bound(G, S, T, Before, After) :-
    Before = store(N, Solved, Old),
    (   bounds_so_far(Before, T, Known, Above)
    ->  true
    ;   Known = [], Above = []
    ),
    (   bounds_so_far(Before, S, Beneath, Others)
    ->  true
    ;   Beneath = [], Others = []
    ),
    (   ( member(S, Known) ; member(T, Others) )
    ->  After = Before
    ;   findall(open(X, Ls, Us, H),
                (   member(open(X, L0, U0, H), Old),
                    (   X == T
                    ->  append(L0, [S], Ls), Us = U0
                    ;   X == S
                    ->  Ls = L0, Us = [T|U0]
                    ;   Ls = L0, Us = U0
                    )
                ),
                Open),
        findall(A-B, ( member(B, Above), A = S ; member(A, Beneath), B = T ), Goals),
        all_below(Goals, G, store(N, Solved, Open), After)
    ).

%! assigned(+G, +Unknown, +Type, +Before, -After) is semidet.
assigned(G, X, T, Before, After) :-
    bounds_so_far(Before, X, Lowers, Uppers),
    findall(A-B,
            (   member(A, Lowers), B = T
            ;   ( member(B, Uppers) ; constructor_bound(Before, X, B) ), A = T
            ),
            Goals),
    fixed(X, T, Before, Next),
    all_below(Goals, G, Next, After).

% That of C[X] <: Iterable[X] is held against the constructor that is chosen.
constructor_bound(store(_, _, Open), X, Bound) :-
    member(open(X, _, _, Bound), Open), Bound = lam(_, Body), \+ is_top(Body).

%! fixed(+Unknown, +Type, +Before, -After) is semidet.
%  Whatever its bounds are.
fixed(X, T, store(N, Old, Open), store(N, [X-T|Solved], Rest)) :-
    \+ mentions(T, X),
    findall(Y-U, ( member(Y-S, Old), substituted([X-T], S, U) ), Solved),
    findall(One, ( member(One, Open), One \= open(X, _, _, _) ), Rest).

%! equal(+G, +S, +T, +Before, -After) is semidet.
equal(G, S0, T0, Before, After) :-
    so_far(Before, S0, S),
    so_far(Before, T0, T),
    (   S == T
    ->  After = Before
    ;   T = tv(_), \+ mentions(S, T)
    ->  assigned(G, T, S, Before, After)
    ;   S = tv(_), \+ mentions(T, S)
    ->  assigned(G, S, T, Before, After)
    ;   all_below([S-T, T-S], G, Before, After)
    ).

taken_apart(G, S, T, Before, After) :-
    (   T = app(tv(_), _), constructor_of(G, S, T, Before, Next)
    ;   S = app(tv(_), _), T \= app(tv(_), _), constructor_of(G, T, S, Before, Next)
    ),
    below(G, S, T, Next, After).
taken_apart(G, S, T, Before, After) :-
    (   alias(G, T, U)
    ->  below(G, S, U, Before, After)
    ;   T \= app(tv(_), _), alias(G, S, U)
    ->  below(G, U, T, Before, After)
    ;   S = or(A, B)
    ->  all_below([A-T, B-T], G, Before, After)
    ;   T = and(A, B)
    ->  all_below([S-A, S-B], G, Before, After)
    ;   by_form(G, S, T, Before, After)
    ).

by_form(G, app(F, As), app(F, Bs), Before, After) :-
    (   F = tv(_)
    ->  findall(param(X, inv, nothing, any), member(X, As), Parameters)
    ;   parameters(G, F, Parameters)
    ),
    arguments_below(Parameters, As, Bs, G, Before, After).
by_form(G, S, app(cls(Prefix, C), Bs), Before, After) :-
    S \= app(cls(Prefix, C), _),
    base_type(G, S, C, Base),
    intersected(Base, app(cls(_, C), As)),
    class_parameters(C, Parameters),
    arguments_below(Parameters, As, Bs, G, Before, After).
by_form(G, S, T, Before, After) :-
    T = cls(_, C), class_parameters(C, []), derives(G, S, C), After = Before.
by_form(G, S, app(cls(none, C), Elements), Before, After) :-
    length(Elements, Count), \+ class_type(S, C, _), is_tuple(C, Count), derives(G, S, 'scala.*:'),
    as_pairs(Elements, T), below(G, S, T, Before, After).
by_form(G, cls(none, 'scala.Null'), T, Store, Store) :-
    class_type(T, _, _), nullable(G, T).
by_form(G, S, or(A, B), Before, After) :-
    ( has_unknown(A), member(T, [B, A]) ; \+ has_unknown(A), member(T, [A, B]) ),
    below(G, S, T, Before, After).
by_form(G, S, refined(Parent, Key, Info), Before, After) :-
    below(G, S, Parent, Before, Next),
    so_far(Next, S, Own),
    instance_of(Own, Parent, Self),
    member_below(G, Self, Key, Info, Next, After).
by_form(G, S, rec(X, Body), Before, After) :-
    instance_of(S, rec(X, Body), Self), substituted([X-Self], Body, T),
    below(G, S, T, Before, After).
by_form(G, S, T, Before, After) :-
    once(( S = lam(_, _) ; T = lam(_, _) )),
    parameters(G, T, Parameters), Parameters = [_|_], parameters(G, S, Own),
    paired(Own, Parameters, _),
    findall(param(X, V, nothing, any), member(param(X, V, _, _), Parameters), Plain),
    fresh_types([S, T], Plain, Xs),
    below(G, app(S, Xs), app(T, Xs), Before, After).
by_form(G, S, T, Before, After) :-
    (   S = and(A, B), member(U, [A, B])
    ;   unrefined(S, U)
    ;   S = byname(U)
    ;   bounded(G, S, _, U), \+ ( class_type(T, C, _), derives(G, S, C) )
    ),
    below(G, U, T, Before, After).
by_form(G, S, T, Before, After) :-
    ( T = byname(L) ; \+ is_path(T), bounded(G, T, L, _), L \== nothing ),
    below(G, S, L, Before, After).
by_form(_, S, T, _, _) :-
    ( touches(S) ; touches(T) ), fail.

member_below(G, Self, Key, Info, Before, After) :-
    (   Key = type(Name), Info = bounds(L, H)
    ->  type_member(G, Self, Name, Lower, Upper),
        (   Lower == Upper
        ->  Own = Upper
        ;   Own = sel(Self, Name)
        ),
        (   L == H
        ->  equal(G, Own, H, Before, After)
        ;   all_below([L-Own, Own-H], G, Before, After)
        )
    ;   without_arguments(Info, T)
    ->  members(G, Self, Key, Entries), member(entry(_, Found), Entries),
        without_arguments(Found, S), below(G, S, T, Before, After)
    ;   touches(gap('a structural type whose method has an inferred type')), fail
    ).

arguments_below([], [], [], _, Store, Store).
arguments_below([param(_, V, _, _)|Parameters], [A|As], [B|Bs], G, Before, After) :-
    (   wildcard(A, L1, H1)
    ->  true
    ;   L1 = A, H1 = A
    ),
    (   wildcard(B, L, H)
    ->  all_below([L-L1, H1-H], G, Before, Next)
    ;   V == co
    ->  below(G, H1, B, Before, Next)
    ;   V == contra
    ->  below(G, B, L1, Before, Next)
    ;   wildcard(A, _, _)
    ->  touches(gap('a wildcard that has to be captured')), fail
    ;   equal(G, A, B, Before, Next)
    ),
    arguments_below(Parameters, As, Bs, G, Next, After).

% An unknown constructor takes the last arguments of the type, or of one that it extends.
constructor_of(G, T, app(X, Wanted), Before, After) :-
    applied_form(G, T, 0, app(F, Given)),
    F \== X,
    append(First, Last, Given),
    zipped(Last, Wanted, _),
    (   First == []
    ->  Constructor = F
    ;   parameters(G, F, All), append(_, Own, All), zipped(Own, Last, _),
        findall(param(bv(last(Y)), V, nothing, any), member(param(Y, V, _, _), Own), Parameters),
        variables_of(Parameters, Ys), append(First, Ys, Arguments),
        Constructor = lam(Parameters, app(F, Arguments))
    ),
    assigned(G, X, Constructor, Before, After).

applied_form(G, T, Count, Form) :-
    Count < 8,
    Next is Count + 1,
    (   T = app(F, _), F \= lam(_, _), Form = T
    ;   bounded(G, T, _, U), applied_form(G, U, Next, Form)
    ;   ( unrefined(T, U) ; T = and(A, B), member(U, [A, B]) ), applied_form(G, U, Next, Form)
    ;   class_type(T, C, _), parents(C, Parents), intersected(Parents, app(cls(_, D), _)),
        base_type(G, T, D, U), applied_form(G, U, Next, Form)
    ).
