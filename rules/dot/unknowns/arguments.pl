% One call: its type arguments, whether written, left out or holes. And the term that comes out.
%
% Example: `map[A] f` notes the fault too_few if map has two parameters in its brackets.

:- module(arguments, [solve_arguments/8, bracket/2, application//5, as_argument//4]).
:- entry(solve_arguments(+, +, +, +, +, +, -, -)).
:- interned(sought/2).

% A hole for a term, which is no unknown of this search.
parts(sought(Site, Seen), sought(Site), [0-Seen]).

%! solve_arguments(+Mode, +G, +Term, +Wanted, +Reading, +Holes, -Finished, -Notes) is det.
%  Finished is Term with every type argument written. Reading is `least`, `greatest` (unknowns take
%  their upper bounds), or `spelled` (a hole, or an argument that holds only types, is taken for the
%  type argument). Holes counts those that Term and Wanted have.
solve_arguments(Mode, G, Term, Wanted, Reading, Holes, Finished, Notes) :-
    world(Mode, G, W), Site = site{reading: Reading, world: W, context: G},
    once(walked(Site, Term, Wanted, Out, T, store{next: Holes, cells: vacant, notes: []}, Walked)),
    Walked = store{notes: Found},
    once(( kept(Site, Wanted, T, Walked, Kept),
           hole_notes(Holes, Written, Kept, _), append(Written, Found, All),
           resolved_notes(All, W, Notes, Kept, _),
           context_length(G, Length), closed_term(Out, W, Length, Length, Finished, Kept, _) )).

% The choices that come before any unknown takes its least solution.
kept(site{reading: Reading, world: W}, Wanted, T) -->
    state(store{next: Count, cells: Cells}),
    { findall(hole(N, nothing),
              ( Reading == greatest, between(1, Count, Back), N is Count - Back,
                stored(Cells, N, _) ),
              Unknowns) },
    widened(Unknowns, bot, W),
    (   Wanted == none
    ->  settled(W, T, _)
    ;   []
    ).

hole_notes(Holes, Notes) -->
    findall(written(N, Seen, hole(N, Seen)),
            (   { between(1, Holes, Next) }, N is Next - 1,
                cell(hole(N, unseen), cell(seeing(Seen), _)), Seen \== unseen
            ),
            Notes).

resolved_notes([], _, []) --> [].
resolved_notes([Note|Notes], W, [Resolved|Rest]) -->
    (   Note = written(N, Seen, T)
    ->  resolved(W, T, U), Resolved = written(N, Seen, U)
    ;   Note = passed(N, Seen, T)
    ->  resolved(W, T, U), Resolved = passed(N, Seen, U)
    ;   Note = needed(N, Seen, T)
    ->  { findall(Unknown, ( subterm(T, Unknown), Unknown = hole(_, _) ), Open) },
        widened(Open, top, W), resolved(W, T, U),
        { in_scope(W, seeing(Seen), U, Visible) }, Resolved = needed(N, Seen, Visible)
    ;   Resolved = Note
    ),
    resolved_notes(Notes, W, Rest).

% The variable at each length of the context is bound that many binders deep.
closed_term(Node, W, Outside, Depth, Closed) -->
    (   Node = var(bind(_, Length, _)), Length > Outside
    ->  Index is Depth - Length, Closed = bound(Index)
    ;   Node = hole(_, _)
    ->  solution(W, Node, Found),
        (   { unfinished(Found) }
        ->  T = top
        ;   T = Found
        ),
        closed_term(T, W, Outside, Depth, Closed)
    ;   { parts(Node, Shape, Parts) },
        { has_unknown(Node) ; home(Node, G), context_length(G, Reach), Reach > Outside }
    ->  closed_parts(Parts, W, Outside, Depth, New), { once(parts(Closed, Shape, New)) }
    ;   Closed = Node
    ).

closed_parts([], _, _, _, []) --> [].
closed_parts([Binders-Part|Parts], W, Outside, Depth, [Binders-Closed|Rest]) -->
    Inner is Depth + Binders, closed_term(Part, W, Outside, Inner, Closed),
    closed_parts(Parts, W, Outside, Depth, Rest).

%! bracket(+Type, ?Mark) is nondet.
%  Type is that of a parameter or an argument that was written in brackets, with this mark.
bracket(S, Mark) :- ( S = typ(bracketed(_, Mark), _, _) ; S = mu(typ(bracketed(_, Mark), _, _)) ).

bracketed_function(W, P, all(S, T)) :- fact(W, P, function, all(S, T), _), bracket(S, _).

%! application(+Site, +Function, +Argument, -Prefixed, -Type)// is nondet.
%  Prefixed is the call, after the lets that pass the type arguments which it leaves out.
application(Site, P, Q, prefixed{lets: Lets, site: Inner, term: app(F, A)}, T) -->
    Site = site{reading: Reading, world: W, context: G},
    (   { source(W, Q, Tag, _), bracket(Tag, given(Place, Last)) }
    ->  Lets = [], Inner = Site, F = P, A = Q,
        given_argument(Site, P, Q, Place-Last, T)
    ;   (   Reading == spelled, { source(W, Q, Tag, _) },
            ( { declares_types(G, Tag, _, _) } ; written_hole(Tag) )
        ->  Early = [], Near = Site, F = P
        ;   instantiated(Site, P, prefixed{lets: Early, site: Near, term: F})
        ),
        Near = site{world: World},
        { findall(Function, fact(World, F, function, Function, _), Functions) },
        (   Functions = [Only]
        ->  Chosen = Only
        ;   { member(Fitting, Functions) }, Fitting = all(S, _), \+ \+ flows(World, typed(Q), S)
        ->  Chosen = Fitting
        ;   { fact(World, F, bottom, _, _) }
        ->  Chosen = all(top, bot)
        ;   Chosen = all(top, '?')
        ),
        passing(Near, Chosen, Q, prefixed{lets: Late, site: Inner, term: A}, T),
        { append(Early, Late, Lets) }
    ).

passing(Site, all(S, Result), Q, Prefixed, T) -->
    Site = site{world: W, context: G},
    (   { source(W, Q, hole(N, Seen), _) }, written_hole(hole(N, Seen))
    ->  Prefixed = prefixed{lets: [], site: Site, term: Q},
        (   { type_parameter(G, all(S, Result), _, _) }
        ->  unknown_members(Site, seeing(Seen), S, Tag),
            noting(passed(N, Seen, Tag)),
            { result_for(Tag, Q, Result, T) }
        ;   { open(Result, Q, T) }, noting(needed(N, Seen, S))
        )
    ;   as_argument(Site, Q, S, Prefixed),
        Prefixed = prefixed{site: site{world: Near}, term: A},
        passed_to(Near, A, S),
        { exact_result(Near, A, Result, T) }
    ).

% If an argument cannot fit, the error shows the widest type that its parameter could have.
passed_to(W, Argument, S) -->
    (   flows(W, typed(Argument), S)
    ->  []
    ;   findall(Unknown,
                (   { has_unknown(S), subterm(S, Unknown) },
                    Unknown = hole(_, _), cell(Unknown, cell(_, bounds([], _)))
                ),
                Open),
        widened(Open, top, W)
    ).

%! as_argument(+Site, +Path, +Wanted, -Prefixed)// is semidet.
%  A polymorphic function is given its type arguments, unless it is wanted as it is.
as_argument(Site, P, Wanted, Prefixed) -->
    Site = site{world: W, context: G},
    (   { bracketed_function(W, P, _) }, doubt(type_arguments),
        Wanted \== none, Wanted \== top,
        \+ { is_type(Wanted), demands(W, Wanted, Atoms), member(Atom, Atoms),
             ( Atom = single(_) ; type_parameter(G, Atom, _, _) ) },
        Wanted \= single(_)
    ->  instantiated(Site, P, Prefixed)
    ;   Prefixed = prefixed{lets: [], site: Site, term: P}
    ).

instantiated(Site, P, Prefixed) -->
    Site = site{world: W, context: G},
    (   { bracketed_function(W, P, all(S, Result)) }
    ->  doubt(type_arguments), { context_length(G, Length) },
        unknown_members(Site, before(Length), S, Tag), Tag = typ(A, U, _),
        (   has_rule('Typ-I')
        ->  Made = tag(A, U)
        ;   Made = new(Tag, untagged, def_typ(A, U))
        ),
        { binding(Site, Tag, X, Near), result_for(Tag, X, Result, T), binding(Near, T, F, Next) },
        instantiated(Next, F, Rest), Rest = prefixed{lets: Later},
        Prefixed = prefixed{lets: [Made, app(P, X)|Later] | Rest}
    ;   Prefixed = prefixed{lets: [], site: Site, term: P}
    ).

% Tag declares each member of the parameter S as an unknown, which is within that member's bounds.
unknown_members(site{world: W, context: G}, Scope, S, Tag) -->
    { declares_types(G, S, X, Members),
      findall(A, member(typ(A, _, _), Members), All), distinct(All, Labels) },
    labelled_unknowns(Labels, Scope, Exact),
    { meet_all(Exact, Tag),
      findall(sel(X, A)-U, member(typ(A, U, _), Exact), Pairs),
      findall(Lower-Upper,
              (   member(typ(A, L, U), Members), member(Below-Above, [L-sel(X, A), sel(X, A)-U]),
                  rewritten(Below, Pairs, Lower), rewritten(Above, Pairs, Upper)
              ),
              Bounds) },
    (   all_flow(Bounds, W)
    ->  []
    ;   []
    ).

labelled_unknowns([], _, []) --> [].
labelled_unknowns([A|Labels], Scope, [typ(A, U, U)|Members]) -->
    new_unknown(Scope, U), labelled_unknowns(Labels, Scope, Members).

result_for(Tag, X, Result, T) :-
    findall(sel(X, A)-U, conjunct(Tag, typ(A, U, U)), Pairs), open(Result, X, Opened),
    rewritten(Opened, Pairs, T).

% For t = new {T = U}, t.T is replaced by U, so that no solution mentions the local variable t.
exact_result(W, Q, Result, T) :-
    findall(sel(Q, A)-U,
            (   \+ dangling(Result, 0),
                source(W, Q, S, _),
                ( S = mu(Body), dangling(Body, 0) ; S = typ(_, _, _) ),
                declared_fact(W, Q, member(A), typ(_, U, U), _),
                \+ may_mention(U, Q)
            ),
            Pairs),
    open(Result, Q, Opened),
    (   Pairs == []
    ->  T = Opened
    ;   rewritten(Opened, Pairs, T)
    ).

given_argument(site{world: W, context: G}, P, Q, Place-Last, T) -->
    { declared_fact(W, Q, member(A), _, _) },
    (   { fact(W, P, function, all(S, Result), _),
          declares_types(G, S, _, Members), member(typ(A, _, _), Members) }
    ->  { exact_result(W, Q, Result, T) },
        (   Last == last, T = all(Next, _), { bracket(Next, further) }
        ->  noting(fault(Place, too_few))
        ;   flows(W, typed(Q), S)
        ->  []
        ;   noting(fault(Place, outside(S)))
        )
    ;   (   { fact(W, P, bottom, _, _) }
        ->  T = bot
        ;   T = '?'
        ),
        (   T == '?', { type_of_path(W, P, Known), \+ unfinished(Known) }
        ->  noting(fault(Place, too_many))
        ;   []
        )
    ).
