% One call: its type arguments, whether written, left out or holes. And the term that comes out.
%
% Example: `map[A] f` notes the fault too_few if map has two parameters in its brackets.

:- module(arguments, [solve_arguments/8, bracket/2, called/9, as_argument/8]).
:- entry(solve_arguments(+, +, +, +, +, +, -, -)).
:- interned(sought/2).

% A hole for a term, which is no unknown of this search.
parts(sought(Site, Seen), sought(Site), [0-Seen]).

%! solve_arguments(+Mode, +G, +Term, +Wanted, +Reading, +Holes, -Finished, -Notes) is det.
%  Reading is `least`, `greatest` (unknowns take their upper bounds), or `spelled` (a hole, or an
%  argument that holds only types, is taken for the type argument). Holes counts those that Term and
%  Wanted have.
solve_arguments(Mode, G, Term, Wanted, Reading, Holes, Finished, Notes) :-
    world(Mode, G, W),
    once(walked(site(Reading, W, G), Term, Wanted, Out, T, store(Holes, vacant, []), Walked)),
    Walked = store(Count, _, Found),
    findall(hole(N, nothing),
            (   Reading == greatest,
                between(1, Count, Back),
                N is Count - Back,
                Walked = store(_, Cells, _),
                stored(Cells, N, _)
            ),
            Unknowns),
    once((   widened(Unknowns, bot, W, Walked, Wide),
             (   Wanted == none
             ->  settled(W, T, _, Wide, Kept)
             ;   Kept = Wide
             ),
             findall(written(N, Seen, hole(N, Seen)),
                     (   between(1, Holes, Next),
                         N is Next - 1,
                         cell_of(hole(N, unseen), Kept, cell(seeing(Seen), _)),
                         Seen \== unseen
                     ),
                     Written),
             append(Written, Found, All),
             resolved_notes(All, W, Notes, Kept),
             context_length(G, Length),
             closed_term(Out, W, Length, Length, Finished, Kept, _)
         )).

resolved_notes([], _, [], _).
resolved_notes([Note|Notes], W, [Resolved|Rest], Before) :-
    (   Note = written(N, Seen, T)
    ->  resolved(W, T, U, Before, After), Resolved = written(N, Seen, U)
    ;   Note = passed(N, Seen, T)
    ->  resolved(W, T, U, Before, After), Resolved = passed(N, Seen, U)
    ;   Note = needed(N, Seen, T)
    ->  findall(Unknown, ( subterm(T, Unknown), Unknown = hole(_, _) ), Open),
        widened(Open, top, W, Before, Wide),
        resolved(W, T, U, Wide, After),
        in_scope(W, seeing(Seen), U, Visible),
        Resolved = needed(N, Seen, Visible)
    ;   Resolved = Note, After = Before
    ),
    resolved_notes(Notes, W, Rest, After).

% The variable at each length of the context is bound that many binders deep.
closed_term(Node, W, Outside, Depth, Closed, Before, After) :-
    (   Node = var(bind(_, Length, _)), Length > Outside
    ->  Index is Depth - Length, Closed = bound(Index), After = Before
    ;   Node = hole(_, _)
    ->  solution(W, Node, Found, Before, Then),
        (   unfinished(Found)
        ->  T = top
        ;   T = Found
        ),
        closed_term(T, W, Outside, Depth, Closed, Then, After)
    ;   parts(Node, Shape, Parts),
        ( has_unknown(Node) ; home(Node, G), context_length(G, Reach), Reach > Outside )
    ->  closed_parts(Parts, W, Outside, Depth, New, Before, After), once(parts(Closed, Shape, New))
    ;   Closed = Node, After = Before
    ).

closed_parts([], _, _, _, [], Store, Store).
closed_parts([Binders-Part|Parts], W, Outside, Depth, [Binders-Closed|Rest], Before, After) :-
    Inner is Depth + Binders, closed_term(Part, W, Outside, Inner, Closed, Before, Then),
    closed_parts(Parts, W, Outside, Depth, Rest, Then, After).

%! bracket(+S, ?Mark) is nondet.
bracket(S, Mark) :- ( S = typ(bracketed(_, Mark), _, _) ; S = mu(typ(bracketed(_, Mark), _, _)) ).

bracketed_function(W, P, all(S, T)) :- fact(W, P, function, all(S, T), _), bracket(S, _).

%! called(+Site, +P, +Q, -Lets, -Inner, -Out, -T, +Before, -After) is nondet.
called(Site, P, Q, Lets, Inner, app(F, A), T, Before, After) :-
    Site = site(Reading, W, G),
    (   source(W, Q, Tag, _), bracket(Tag, given(Place, Last))
    ->  Lets = [],
        Inner = Site,
        F = P,
        A = Q,
        given_argument(W, G, P, Q, Place-Last, T, Before, After)
    ;   (   Reading == spelled,
            source(W, Q, Tag, _),
            ( declares_types(G, Tag, _, _) ; written_hole(Tag, Before) )
        ->  Early = [],
            Near = Site,
            F = P,
            Half = Before
        ;   instantiated(Site, P, Early, Near, F, Before, Half)
        ),
        Near = site(_, World, _),
        findall(Function, fact(World, F, function, Function, _), Functions),
        (   Functions = [Only]
        ->  Chosen = Only
        ;   member(Fitting, Functions), Fitting = all(S, _), flows(World, typed(Q), S, Half, _)
        ->  Chosen = Fitting
        ;   fact(World, F, bottom, _, _)
        ->  Chosen = all(top, bot)
        ;   Chosen = all(top, '?')
        ),
        passing(Near, Chosen, Q, Late, Inner, A, T, Half, After), append(Early, Late, Lets)
    ).

passing(Site, all(S, Result), Q, Lets, Inner, A, T, Before, After) :-
    Site = site(_, W, G),
    (   source(W, Q, hole(N, Seen), _), written_hole(hole(N, Seen), Before)
    ->  Lets = [], Inner = Site, A = Q,
        (   type_parameter(G, all(S, Result), _, _)
        ->  unknown_members(W, G, seeing(Seen), S, Tag, Before, Then),
            noting(passed(N, Seen, Tag), Then, After),
            result_for(Tag, Q, Result, T)
        ;   open(Result, Q, T), noting(needed(N, Seen, S), Before, After)
        )
    ;   as_argument(Site, Q, S, Lets, Inner, A, Before, Then),
        Inner = site(_, Near, _),
        passed_to(Near, A, S, Then, After),
        exact_result(Near, A, Result, T)
    ).

% If an argument cannot fit, the error shows the widest type that its parameter could have.
passed_to(W, Argument, S, Before, After) :-
    (   flows(W, typed(Argument), S, Before, Changed)
    ->  After = Changed
    ;   findall(Unknown,
                (   has_unknown(S),
                    subterm(S, Unknown),
                    Unknown = hole(_, _),
                    cell_of(Unknown, Before, cell(_, bounds([], _)))
                ),
                Open),
        widened(Open, top, W, Before, After)
    ).

%! as_argument(+Site, +P, +Wanted, -Lets, -Inner, -Q, +Before, -After) is semidet.
%  A polymorphic function is given its type arguments, unless it is wanted as it is.
as_argument(Site, P, Wanted, Lets, Inner, Q, Before, After) :-
    Site = site(_, W, G),
    (   bracketed_function(W, P, _),
        doubt(type_arguments),
        Wanted \== none,
        Wanted \== top,
        \+ (   is_type(Wanted),
               demands(W, Wanted, Atoms),
               member(Atom, Atoms),
               ( Atom = single(_) ; type_parameter(G, Atom, _, _) )
           ),
        Wanted \= single(_)
    ->  instantiated(Site, P, Lets, Inner, Q, Before, After)
    ;   Lets = [],
        Inner = Site,
        Q = P,
        After = Before
    ).

instantiated(Site, P, Lets, Inner, Q, Before, After) :-
    Site = site(_, W, G),
    (   bracketed_function(W, P, all(S, Result))
    ->  doubt(type_arguments),
        context_length(G, Length),
        unknown_members(W, G, before(Length), S, Tag, Before, Then),
        Tag = typ(A, U, _),
        (   has_rule('Typ-I')
        ->  Made = tag(A, U)
        ;   Made = new(Tag, untagged, def_typ(A, U))
        ),
        binding(Site, Tag, X, Near),
        result_for(Tag, X, Result, T),
        binding(Near, T, F, Next),
        instantiated(Next, F, Later, Inner, Q, Then, After),
        Lets = [Made, app(P, X)|Later]
    ;   Lets = [],
        Inner = Site,
        Q = P,
        After = Before
    ).

%! unknown_members(+W, +G, +Scope, +Parameter, -Tag, +Before, -After) is det.
%  Tag declares each member of Parameter as an unknown, which is within that member's bounds.
unknown_members(W, G, Scope, S, Tag, Before, After) :-
    declares_types(G, S, X, Members),
    findall(A, member(typ(A, _, _), Members), All),
    distinct(All, Labels),
    labelled_unknowns(Labels, Scope, Exact, Before, Then),
    meet_all(Exact, Tag),
    findall(sel(X, A)-U, member(typ(A, U, _), Exact), Pairs),
    findall(Pair,
            (   member(typ(A, L, U), Members),
                member(Bounded, [L-sel(X, A), sel(X, A)-U]),
                Bounded = Below-Above,
                rewritten(Below, Pairs, Lower),
                rewritten(Above, Pairs, Upper),
                Pair = Lower-Upper
            ),
            Bounds),
    (   all_flow(Bounds, W, Then, Changed)
    ->  After = Changed
    ;   After = Then
    ).

labelled_unknowns([], _, [], Store, Store).
labelled_unknowns([A|Labels], Scope, [typ(A, U, U)|Members], Before, After) :-
    new_unknown(Scope, U, Before, Then), labelled_unknowns(Labels, Scope, Members, Then, After).

result_for(Tag, X, Result, T) :-
    findall(sel(X, A)-U, conjunct(Tag, typ(A, U, U)), Pairs), open(Result, X, Opened),
    rewritten(Opened, Pairs, T).

% For t = new {T = U}, t.T is replaced by U, so that no solution mentions the local variable t.
exact_result(W, Q, Result, T) :-
    findall(sel(Q, A)-U,
            (   \+ dangling(Result, 0),
                source(W, Q, S, _),
                ( S = mu(Body), dangling(Body, 0) ; S = typ(_, _, _) ),
                own(W, Q, member(A), typ(_, U, U), _),
                \+ may_mention(U, Q)
            ),
            Pairs),
    open(Result, Q, Opened),
    (   Pairs == []
    ->  T = Opened
    ;   rewritten(Opened, Pairs, T)
    ).

given_argument(W, G, P, Q, Place-Last, T, Before, After) :-
    own(W, Q, member(A), _, _),
    (   fact(W, P, function, all(S, Result), _),
        declares_types(G, S, _, Members),
        member(typ(A, _, _), Members)
    ->  exact_result(W, Q, Result, T),
        (   Last == last, T = all(Next, _), bracket(Next, further)
        ->  noting(fault(Place, too_few), Before, After)
        ;   flows(W, typed(Q), S, Before, Changed)
        ->  After = Changed
        ;   noting(fault(Place, outside(S)), Before, After)
        )
    ;   (   fact(W, P, bottom, _, _)
        ->  T = bot
        ;   T = '?'
        ),
        (   T == '?', type_of_path(W, P, Known), \+ unfinished(Known)
        ->  noting(fault(Place, too_many), Before, After)
        ;   After = Before
        )
    ).
