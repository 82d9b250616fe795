% Nodes and contexts with logic variables in them, and the side conditions of binding on those.
%
% A node is l(Value, Constructor, Parts), and a context c(Value, Parent, Length, Entry). Value is
% bound to the ground form once there is one. So a large term is walked once, however often a rule
% looks at it.
%
% Example: l(V, arrow, [int, T]) is sealed once T is, and V is then n(arrow, [int, T]).

:- logic_variables.

%! sealed(?Term, -Value) is det.
%  Value stays unbound while some part of Term is.
sealed(Term, Value) :-
    (   var(Term)
    ->  true
    ;   Term = l(Value, F, Parts)
    ->  (   nonvar(Value)
        ->  true
        ;   sealed_so_far(Parts, Values, Known),
            (   Known == all
            ->  node_of(F, Values, Value)
            ;   true
            )
        )
    ;   Term = c(Value, Parent, _, Entry)
    ->  (   nonvar(Value)
        ->  true
        ;   sealed_so_far([Entry, Parent], Values, Known),
            (   Known == all
            ->  Values = [Own, Outer], extend(Outer, Own, _, Value)
            ;   true
            )
        )
    ;   Value = Term
    ).

sealed_so_far([], [], all).
sealed_so_far([Term|Terms], [Value|Values], Known) :-
    sealed(Term, Value),
    (   var(Value)
    ->  Known = some
    ;   sealed_so_far(Terms, Values, Known)
    ).

%! all_sealed(?Terms, -Values) is semidet.
all_sealed([], []).
all_sealed([Term|Terms], [Value|Values]) :- sealed(Term, Value), all_sealed(Terms, Values).

%! lifted(+Value, ?Holes, -Term) is det.
%  Holes has a term for each hole(Number). A context is opened only when a rule looks into it.
lifted(Value, Holes, Term) :-
    view(Value, View),
    (   View = node(F, Parts)
    ->  all_lifted(Parts, Holes, Terms),
        (   Holes == []
        ->  Term = l(Value, F, Terms)
        ;   Term = l(_, F, Terms)
        )
    ;   View = context(_, Length, _)
    ->  Term = c(Value, _, Length, _)
    ;   Value = hole(Number)
    ->  once(member(Number-Term, Holes))
    ;   Term = Value
    ).

%! all_lifted(+Values, ?Holes, -Terms) is det.
all_lifted([], _, []).
all_lifted([Value|Values], Holes, [Term|Terms]) :-
    lifted(Value, Holes, Term), all_lifted(Values, Holes, Terms).

%! lifted_context(+Value, -G) is det.
lifted_context(Value, G) :-
    (   Value == empty
    ->  G = c(empty, _, 0, _)
    ;   lifted(Value, [], G)
    ).

%! same(?One, ?Other) is semidet.
same(One, Other) :-
    (   ( var(One) ; One = l(A, _, _) ; One = c(A, _, _, _) ; One = A ),
        ( var(Other) ; Other = l(B, _, _) ; Other = c(B, _, _, _) ; Other = B )
    ->  true
    ),
    (   nonvar(A), nonvar(B)
    ->  A == B
    ;   ( nonvar(A) ; nonvar(B) )
    ->  One = Other
    ;   unify_with_occurs_check(One, Other)
    ).

%! extended(?G, ?Entry, ?Variable, ?Extended) is semidet.
%  One of the two contexts is known.
extended(G, Entry, named(Length), Extended) :-
    (   nonvar(Extended)
    ->  newest(Extended, Parent, Length, Own), same(G, Parent), same(Entry, Own)
    ;   G = c(_, _, Shorter, _), Length is Shorter + 1, Extended = c(_, G, Length, Entry)
    ).

newest(c(Value, Parent, Length, Entry), Parent, Length, Entry) :-
    Length > 0,
    (   var(Parent)
    ->  view(Value, context(Outer, _, Own)), lifted_context(Outer, Parent), lifted(Own, [], Entry)
    ;   true
    ).

%! bound_in(+G, ?Variable, -Entry) is nondet.
bound_in(G, named(Level), Entry) :-
    G = c(Value, _, Length, _),
    (   nonvar(Value), nonvar(Level)
    ->  entry_of(Value, named(Level), Own), lifted(Own, [], Entry)
    ;   newest(G, Parent, Length, Own),
        ( Level = Length, Entry = Own ; Level \== Length, bound_in(Parent, named(Level), Entry) )
    ).

%! opening(?Body, +Place, ?Node, ?Opened, +Kind, -Goals) is nondet.
%  One level of open/3, from whichever end is known. If Kind is `fresh`, Body cannot hold Node.
%  Place is Depth-Level: the binders and the nodes around it. Where one end is part of the other,
%  the two would grow for ever, so the level is limited.
opening(Body, Place, Node, Opened, Kind, Goals) :-
    Place = Depth-Level,
    is_within(size, Level),
    (   nonvar(Body)
    ->  (   Body == bound(Depth)
        ->  same(Opened, Node), Goals = []
        ;   Body = l(Value, F, Parts), \+ is_closed_at(Value, Depth)
        ->  inside(F, Parts, Place, Node, New, Kind, Goals), Opened = l(_, F, New)
        ;   same(Opened, Body), Goals = []
        )
    ;   Kind == fresh, Opened == Node
    ->  Body = bound(Depth), Goals = []
    ;   Kind \== fresh, Body = bound(Depth), same(Opened, Node), Goals = []
    ;   Opened = l(_, F, New)
    ->  inside(F, Parts, Place, Node, New, Kind, Goals), Body = l(_, F, Parts)
    ;   Body = Opened, Goals = []
    ).

inside(F, Parts, Depth-Level, Node, New, Kind, Goals) :-
    as_many(Parts, New),
    binder_counts(F, Parts, Counts),
    Next is Level + 1,
    openings(Parts, New, Counts, Depth-Next, Node, Kind, Goals).

as_many(Parts, New) :-
    (   Parts = [], New = []
    ->  true
    ;   Parts = [_|Rest], New = [_|Others], as_many(Rest, Others)
    ).

openings([], [], _, _, _, _, []).
openings([Part|Parts], [New|Others], Counts, Depth-Level, Node, Kind, [Goal|Goals]) :-
    next_count(Counts, Binders, Rest),
    Inner is Depth + Binders,
    Goal = open(Part, Inner-Level, Node, New, Kind),
    openings(Parts, Others, Rest, Depth-Level, Node, Kind, Goals).
