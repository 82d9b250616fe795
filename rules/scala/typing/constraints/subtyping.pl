% Conformance between types with unknowns, as constraints on those (3.6.1, and 6.26.4). The rules
% mirror those of conformance.pl, which later checks the solution.
%
% Example: List[Int] below Seq[tv(0)] gives tv(0) the lower bound Int.

:- module(subtyping, [below//3, all_below//2, perhaps_below//3, constructor_of//3, guessed/1]).
:- judgement(decomposed(+, +, +, +, -)).

%! below(+G, +S, +T)// is semidet.
%  Constrains the unknowns so that S conforms to T.
below(G, Left, Right) -->
    state(Constraints), { instantiated(Constraints, Left, S), instantiated(Constraints, Right, T) },
    (   { S == T ; is_top(T) ; S == nothing }
    ->  []
    ;   { \+ has_unknown(S), \+ has_unknown(T) }
    ->  { sub(G, S, T, _) }
    ;   { measure_all([S, T], Depth, _) }, \+ within(depth, Depth)
    ->  fail
    ;   ( S = tv(_) ; T = tv(_) )
    ->  with_bound(G, S, T)
    ;   once(decomposed(G, S, T))
    ).

%! all_below(+Pairs, +G)// is semidet.
%  below//3 for each pair S-T.
all_below([], _) --> [].
all_below([S-T|Goals], G) --> below(G, S, T), all_below(Goals, G).

%! perhaps_below(+G, +S, +T)// is det.
%  Adds the constraint if it can be met.
perhaps_below(G, S, T) -->
    (   below(G, S, T)
    ->  []
    ;   []
    ).

% Constrains the unknowns so that the types are equivalent.
equal(G, Left, Right) -->
    state(Constraints), { instantiated(Constraints, Left, S), instantiated(Constraints, Right, T) },
    (   S == T
    ->  []
    ;   T = tv(_), { \+ mentions(S, T) }
    ->  assigned(G, T, S)
    ;   S = tv(_), { \+ mentions(T, S) }
    ->  assigned(G, S, T)
    ;   % The bound from below fixes an unknown constructor, with no guess.
        S = app(tv(_), _)
    ->  all_below([T-S, S-T], G)
    ;   all_below([S-T, T-S], G)
    ).

'Unknown-Constructor' @ decomposed(G, S, T) -->
    (   T = app(tv(_), _), constructor_of(G, S, T)
    ;   S = app(tv(_), _), T \= app(tv(_), _), constructor_of(G, T, S),
        { guessed('a type constructor that is bounded only from above') }
    ),
    below(G, S, T).

% A match type that does not reduce conforms to itself, with the same arguments.
'Match-Alias' @ decomposed(G, app(F, As), app(F, Bs)) -->
    F \= cls(_, _), F \= tv(_), { dealiased(G, app(F, As), match(_, _, _)) },
    { findall(param(X, inv, nothing, any), member(X, As), Parameters) },
    arguments_below(Parameters, As, Bs, G).

% Where an opaque type is open, its arguments are still compared first: its alias may drop some.
'Opaque-Arguments' @ decomposed(G, S, app(F, Bs)) -->
    {   (   F = sel(P, Name)
        ->  members(G, P, type(Name), [entry(_, opaque(_, _, _, _))])
        ;   F = ref(_), fact(info(F), opaque(_, _, _, _))
        ),
        without_singleton(G, S, app(F, As)), parameters(G, F, Parameters)
    },
    arguments_below(Parameters, As, Bs, G).

'Alias-R' @ decomposed(G, S, T) --> { alias(G, T, U) }, !, below(G, S, U).

'Alias-L' @ decomposed(G, S, T) --> T \= app(tv(_), _), { alias(G, S, U) }, !, below(G, U, T).

'Or-L' @ decomposed(G, or(A, B), T) --> !, all_below([A-T, B-T], G).

'And-R' @ decomposed(G, S, and(A, B)) --> !, all_below([S-A, S-B], G).

'Arguments' @ decomposed(G, app(F, As), app(F, Bs)) -->
    {   F = tv(_)
    ->  findall(param(X, inv, nothing, any), member(X, As), Parameters)
    ;   parameters(G, F, Parameters)
    },
    arguments_below(Parameters, As, Bs, G).

'Extends' @ decomposed(G, S, app(cls(Prefix, C), Bs)) -->
    S \= app(cls(Prefix, C), _),
    { base_type(G, S, C, Base), intersected(Base, app(cls(_, C), As)) },
    { class_parameters(C, Parameters) },
    arguments_below(Parameters, As, Bs, G).

'Plain-Class' @ decomposed(G, S, cls(_, C)) --> { class_parameters(C, []), derives(G, S, C) }.

'Tuple' @ decomposed(G, S, app(cls(none, C), Elements)) -->
    {   length(Elements, Count), \+ class_type(S, C, _), is_tuple(C, Count),
        derives(G, S, 'scala.*:'), as_pairs(Elements, T)
    },
    below(G, S, T).

'Null' @ decomposed(G, cls(none, 'scala.Null'), T) --> { class_type(T, _, _), nullable(G, T) }.

% An alternative without unknowns is tried first, since it constrains nothing.
'Or-R' @ decomposed(G, S, or(A, B)) -->
    { has_unknown(A), member(T, [B, A]) ; \+ has_unknown(A), member(T, [A, B]) },
    below(G, S, T).

'Refined-R' @ decomposed(G, S, refined(Parent, Key, Info)) -->
    below(G, S, Parent), state(Constraints),
    { instantiated(Constraints, S, Instance), instance_of(Instance, Parent, Self) },
    member_below(G, Self, Key, Info).

'Self-R' @ decomposed(G, S, rec(X, Body)) -->
    { instance_of(S, rec(X, Body), Self), substituted([X-Self], Body, T) },
    below(G, S, T).

'Lambda' @ decomposed(G, S, T) -->
    once(( S = lam(_, _) ; T = lam(_, _) )),
    {   parameters(G, T, Parameters), Parameters = [_|_], parameters(G, S, Others),
        paired(Others, Parameters, _),
        findall(param(X, V, nothing, any), member(param(X, V, _, _), Parameters), Unbounded),
        fresh_types([S, T], Unbounded, Xs)
    },
    below(G, app(S, Xs), app(T, Xs)).

'Upper' @ decomposed(G, S, T) -->
    {   S = and(A, B), member(U, [A, B])
    ;   unrefined(S, U)
    ;   S = byname(U)
    ;   bounded(G, S, _, U), \+ ( class_type(T, C, _), derives(G, S, C) )
    },
    below(G, U, T).

'Lower' @ decomposed(G, S, T) -->
    { T = byname(L) ; \+ is_path(T), bounded(G, T, L, _), L \== nothing },
    below(G, S, L).

% A failure is no refutation where a type was not read, or a match type waits for an unknown.
'Doubt' @ decomposed(G, S, T) -->
    {   member(U, [S, T]),
        (   depends_on_unread(U)
        ;   U = match(_, _, _), has_unknown(U),
            depends_on_unread(gap('a match type on an inferred type'))
        ;   operation(U, _, _), has_unknown(U),
            depends_on_unread(gap('an operation of compiletime.ops on an inferred type'))
        )
    },
    fail.

%! guessed(+What) is det.
%  If typing fails later, this choice may be the cause. It does not keep other ways from being
%  tried.
guessed(What) :- fact(complaint(unsure(What)), _).

member_below(G, Self, Key, Info) -->
    (   Key = type(Name), Info = bounds(L, H)
    ->  { members(G, Self, Key, [_|_]) ; has_unknown(Self) },
        { type_member(G, Self, Name, Lower, Upper) },
        (   Lower == Upper
        ->  Member = Upper
        ;   Member = sel(Self, Name)
        ),
        (   L == H
        ->  equal(G, Member, H)
        ;   all_below([L-Member, Member-H], G)
        )
    ;   { without_arguments(Info, T) }
    ->  { members(G, Self, Key, Entries), member(entry(_, Found), Entries) },
        { without_arguments(Found, S) }, below(G, S, T)
    ;   { depends_on_unread(gap('a structural type whose method has an inferred type')) }, fail
    ).

arguments_below([], [], [], _) --> [].
arguments_below([param(_, Variance, _, _)|Parameters], [A|As], [B|Bs], G) -->
    (   { wildcard(A, Lower, Upper) }
    ->  []
    ;   A = captured(_, _, _), { wildcard(B, _, _) }
    ->  { bounded(G, A, Lower, Upper) }
    ;   Lower = A, Upper = A
    ),
    (   { wildcard(B, L, H) }
    ->  all_below([L-Lower, Upper-H], G)
    ;   Variance == co
    ->  below(G, Upper, B)
    ;   Variance == contra
    ->  below(G, B, Lower)
    ;   { wildcard(A, _, _) }
    ->  { depends_on_unread(gap('a wildcard that has to be captured')) }, fail
    ;   equal(G, A, B)
    ),
    arguments_below(Parameters, As, Bs, G).

%! constructor_of(+G, +Type, +Applied)// is nondet.
%  Instantiates the unknown constructor of Applied to one that takes the last arguments of the type,
%  or of one that it extends.
constructor_of(G, T, app(X, Taken)) -->
    {   limit(bounds_followed, Count), applied_form(G, T, Count, app(F, Given)), F \== X,
        append(First, Last, Given), zipped(Last, Taken, _),
        (   First == []
        ->  Constructor = F
        ;   parameters(G, F, All), append(_, OfLast, All), zipped(OfLast, Last, _),
            findall(param(bv(last(Y)), V, nothing, any), member(param(Y, V, _, _), OfLast),
                    Parameters),
            variables_of(Parameters, Ys), append(First, Ys, Arguments),
            Constructor = lam(Parameters, app(F, Arguments))
        )
    },
    assigned(G, X, Constructor).

applied_form(G, T, Count, Form) :-
    Count > 0, Fewer is Count - 1,
    (   T = app(F, _), F \= lam(_, _), Form = T
    ;   bounded(G, T, _, U), applied_form(G, U, Fewer, Form)
    ;   ( unrefined(T, U) ; T = and(A, B), member(U, [A, B]) ), applied_form(G, U, Fewer, Form)
    ;   class_type(T, C, _), parents(C, Parents), intersected(Parents, app(cls(_, D), _)),
        base_type(G, T, D, U), applied_form(G, U, Fewer, Form)
    ).
