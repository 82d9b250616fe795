% Nodes and contexts with logic variables in them.
%
% A node is l(Value, Constructor, Parts), and a context `empty` or c(Value, Parent, Number, Entry).
% Value is bound to the ground form once there is one. So a large term is walked once, however often
% a rule looks at it. A set has no unknown inside it.
%
% Example: l(V, arrow, [int, T]) gets its value once T is ground, and V is then n(arrow, [int, T]).

:- module(unknowns, [
    ground_value/2, ground_values/2, are_ground/2, lifted/3, all_lifted/3, same/2, all_same/2,
    last_entry/4, same_length/2, holds_unknown/2, with_unknowns_marked/2, all_with_unknowns_marked/2
]).
:- logic_variables.
:- uncounted(ground_value/2, ground_prefix/3, same/2).

%! ground_value(?Term, -Value) is semidet.
%  Value stays unbound while some part of Term is.
ground_value(Term, Value) :-
    (   var(Term)
    ->  true
    ;   Term = l(Value, F, Parts)
    ->  (   nonvar(Value)
        ->  true
        ;   ground_prefix(Parts, Values, Known),
            (   Known == all
            ->  node_of(F, Values, Value)
            ;   true
            )
        )
    ;   Term = c(Value, Parent, Number, Entry)
    ->  (   nonvar(Value)
        ->  true
        ;   ground_prefix([Entry, Parent], Values, Known),
            (   Known == all
            ->  Values = [Last, Outer], extend(Outer, Last, named(Number), Value)
            ;   true
            )
        )
    ;   Value = Term
    ).

ground_prefix([], [], all).
ground_prefix([Term|Terms], [Value|Values], Known) :-
    ground_value(Term, Value),
    (   var(Value)
    ->  Known = some
    ;   ground_prefix(Terms, Values, Known)
    ).

%! ground_values(?Terms, -Values) is semidet.
%  ground_value/2, for each.
ground_values([], []).
ground_values([Term|Terms], [Value|Values]) :- ground_value(Term, Value), ground_values(Terms, Values).

%! are_ground(?Terms, -Values) is semidet.
%  None of them has an unknown.
are_ground(Terms, Values) :- ground_prefix(Terms, Values, Known), Known == all.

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
    ;   View = context(_, Number, _)
    ->  Term = c(Value, _, Number, _)
    ;   Value = hole(Number)
    ->  once(member(Number-Term, Holes))
    ;   Term = Value
    ).

%! all_lifted(+Values, ?Holes, -Terms) is det.
%  lifted/3, for each.
all_lifted([], _, []).
all_lifted([Value|Values], Holes, [Term|Terms]) :-
    lifted(Value, Holes, Term), all_lifted(Values, Holes, Terms).

%! last_entry(+G, -Parent, -Number, -Entry) is semidet.
%  Takes a context apart.
last_entry(c(Value, Parent, Number, Entry), Parent, Number, Entry) :-
    (   var(Parent)
    ->  view(Value, context(Outer, _, Last)), lifted(Outer, [], Parent), lifted(Last, [], Entry)
    ;   true
    ).

%! same(?Left, ?Right) is semidet.
%  Unification, with the occurs check only where neither side is ground.
same(Left, Right) :-
    value_of(Left, A),
    value_of(Right, B),
    (   nonvar(A), nonvar(B)
    ->  A == B
    ;   nonvar(Left), nonvar(Right), Left = c(_, _, _, _)
    ->  last_entry(Left, Parent, Number, Entry), last_entry(Right, Other, Number, Its),
        same(Entry, Its), same(Parent, Other)
    ;   ( nonvar(A) ; nonvar(B) )
    ->  Left = Right
    ;   unify_with_occurs_check(Left, Right)
    ).

value_of(Term, Value) :-
    (   ( var(Term) ; Term = l(Value, _, _) ; Term = c(Value, _, _, _) )
    ->  true
    ;   Value = Term
    ).

%! all_same(?Lefts, ?Rights) is semidet.
%  same/2, for each pair.
all_same([], []).
all_same([Left|Lefts], [Right|Rights]) :- same(Left, Right), all_same(Lefts, Rights).

%! same_length(?Parts, ?New) is det.
%  One of the lists is known.
same_length(Parts, New) :-
    (   Parts = [], New = []
    ->  true
    ;   Parts = [_|Rest], New = [_|Others], same_length(Rest, Others)
    ).

%! holds_unknown(?Terms, ?Unknown) is nondet.
%  This very logic variable is in one of the terms.
holds_unknown(Terms, Unknown) :-
    member(Term, Terms),
    (   var(Term)
    ->  Term == Unknown
    ;   Term = l(Value, _, Parts)
    ->  var(Value), holds_unknown(Parts, Unknown)
    ;   Term = c(Value, Parent, _, Entry), var(Value), holds_unknown([Parent, Entry], Unknown)
    ).

%! with_unknowns_marked(?Term, -Marked) is semidet.
%  A ground node for a message, with '?' for each unknown. Of a context that has one, it is
%  listed(Parent, Number, Entry).
with_unknowns_marked(Term, Marked) :-
    ground_value(Term, Value),
    (   nonvar(Value)
    ->  Marked = Value
    ;   var(Term)
    ->  Marked = '?'
    ;   Term = l(_, F, Parts)
    ->  all_with_unknowns_marked(Parts, MarkedParts), node_of(F, MarkedParts, Marked)
    ;   Term = c(_, Parent, Number, Entry),
        all_with_unknowns_marked([Parent, Entry], [Outer, Last]),
        Marked = listed(Outer, Number, Last)
    ).

%! all_with_unknowns_marked(?Terms, -MarkedParts) is semidet.
%  with_unknowns_marked/2, for each.
all_with_unknowns_marked([], []).
all_with_unknowns_marked([Term|Terms], [Marked|MarkedParts]) :-
    with_unknowns_marked(Term, Marked), all_with_unknowns_marked(Terms, MarkedParts).
