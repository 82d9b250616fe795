% The contexts that the premises of a conjecture start from.
%
% The note `entries` says whether these are `invented` at once, or left `open` to fit their uses.
%
% Example: Under the condition inert(G), G gains one entry or part after another, and stays inert.

:- module(roots, [with_roots/3, with_an_entry/2, perhaps_in_the_last_scope/1, remembered_scope/1]).
:- logic_variables.
:- mode(context_extent(+, -, -, -)).

%! perhaps_in_the_last_scope(?Goals) is det.
%  A context that has had an instance meets what the conjecture asks of it, and has a pool. It is left
%  once it gives no new instances.
perhaps_in_the_last_scope(Goals) :-
    (   recall(staying, Percent), now_and_then(Percent),
        counted(barren_attempts, Count), limit(barren_attempts_in_a_scope, Most), Count =< Most,
        recall(last_scope, Values), first_premise(Goals, First), is_in_scope(First, Values)
    ->  true
    ;   remember(barren_attempts, 0)
    ).

%! remembered_scope(+Goals) is det.
%  That of the first premise is the last scope from now on.
remembered_scope(Goals) :-
    (   first_premise(Goals, First), scope_of(First, Scope), are_ground(Scope, Values)
    ->  remember(last_scope, Values)
    ;   true
    ).

%! with_an_entry(+G, -Extended) is semidet.
%  The entry is unknown.
with_an_entry(G, Extended) :- binding(extend(G, _, _, Extended, fresh-0), fair, []).

%! with_roots(?Roots, ?Goals, -Later) is semidet.
%  Each root has a length. Later are the goals that this has not settled.
%  A context that is known may fix a root, and a root fixes those that extend it.
with_roots(Roots, Goals, Later) :-
    once(with_listed_contexts(Goals)),
    extensions(Goals, Extensions, Others),
    attempt(any, 0, Effort),
    once(( settled(Extensions, Open, Effort, _), random_contexts(Roots, Goals),
           settled(Open, Left, Effort, _) )),
    append(Left, Others, Later).

% An Ott file's contexts are parts of the claims. A lookup in one that is unknown would have no end.
with_listed_contexts([]).
with_listed_contexts([Goal|Goals]) :-
    (   Goal = goal{name: F, parts: Parts}, own_parts(F, Parts, _, Contexts)
    ->  with_ends(Contexts)
    ;   true
    ),
    with_listed_contexts(Goals).

with_ends([]).
with_ends([List|Lists]) :-
    (   var(List)
    ->  recall(context_lengths, Lengths), once(by_weight(Lengths, Length)),
        of_unknown_entries(Length, List), ( is_well_formed(List, Length) ; true ), Others = Lists
    ;   List = l(_, '[|]', [_, Rest])
    ->  Others = [Rest|Lists]
    ;   Others = Lists
    ),
    with_ends(Others).

is_well_formed(List, Length) :-
    recall(context_formation, judgement(F)), recall(entries, invented),
    posed(empty, F, [], [], _, Bare), Goal = goal{parts: [List] | Bare}, derived(Goal, Length, _).

% A variable that is looked up must get a name at once, or it would pass for any other term as well.
of_unknown_entries(Length, List) :-
    (   Length == 0
    ->  List = []
    ;   Shorter is Length - 1, of_unknown_entries(Shorter, Rest), recall(newest_spare, Spare),
        (   ( Spare == [] ; \+ form(_, '-', _) )
        ->  List = l(_, '[|]', [_, Rest])
        ;   Length > Spare
        ->  List = Rest
        ;   List = l(_, '[|]', [l(_, '-', [named(Length), _]), Rest])
        )
    ).

extensions([], [], []).
extensions([Goal|Goals], Extensions, Others) :-
    (   Goal = extend(_, _, _, _, fresh-_)
    ->  Extensions = [Goal|Later], Others = Rest
    ;   Extensions = Later, Others = [Goal|Rest]
    ),
    extensions(Goals, Later, Rest).

% Entries that are left open come to fit their uses, but may then mention each other in a circle.
random_contexts([], _).
random_contexts([G|Roots], Goals) :-
    (   var(G), form_of_entry
    ->  recall(context_lengths, Lengths), once(by_weight(Lengths, Length)), conditions_on(G, Goals, Conditions),
        (   Conditions \== [], ( recall(entries, invented) ; recall(order, bottom_up) )
        ->  start_of_a_walk(Start), walked(Length, Start, G, Conditions)
        ;   recall(entries, invented)
        ->  of_length(Length, G), with_entries(G, [], Length)
        ;   of_length(Length, G)
        )
    ;   var(G)
    ->  G = empty
    ;   true
    ),
    random_contexts(Roots, Goals).

% The goals that are about nothing else.
conditions_on(_, [], []).
conditions_on(G, [Goal|Goals], Conditions) :-
    (   Goal = goal{context: Context, parts: Parts}, ( Parts == [G] ; Parts == [], Context == G )
    ->  Conditions = [Goal|Others]
    ;   Conditions = Others
    ),
    conditions_on(G, Goals, Others).

with_entries(G, Conditions, Wanted) :-
    attempt(any, Wanted, Fresh), briefly_from_the_top(Fresh, Effort),
    drawn(Conditions, [by(context, G, empty, [], [])], [], [], Effort, _).

start_of_a_walk(Start) :-
    (   recall(last_scope, [Last]), limit(walking_on, Percent), now_and_then(Percent)
    ->  Start = Last
    ;   Start = empty
    ).

% Several random entries would seldom meet the conditions all at once, so they come by small changes,
% each of which is kept only if the conditions still hold.
walked(Changes, Context, G, Conditions) :-
    (   Changes > 0, limit(attempts_at_a_change, Most),
        findall(Value, once(( between(1, Most, _), changed(Context, G, Conditions, Value), Value \== Context )),
                [Changed])
    ->  remember(changed_context, Changed), Fewer is Changes - 1, walked(Fewer, Changed, G, Conditions)
    ;   remember(last_scope, [Context]), lifted(Context, [], G)
    ).

% A helper mostly says what an entry may be. A judgement looks entries up, and so must know them.
% A new one then is as small as can be, and later changes enlarge it.
changed(Context, G, Conditions, Value) :-
    context_extent(Context, Length, _, _),
    limit(most_entries, Most), random_below(Most, Number),
    limit(most_invented_nodes, Nodes), random_below(Nodes, Wanted),
    (   Number >= Length
    ->  lifted(Context, [], Shorter), with_an_entry(Shorter, G),
        limit(nodes_beyond_those_wanted, Spare), Invented is 0 - Spare
    ;   with_an_unknown_entry_part(Number, Context, G), Invented = Wanted, perhaps_again
    ),
    (   Conditions = [goal{parts: [_]}|_]
    ->  true
    ;   once(with_entries(G, [], Invented))
    ),
    once(with_entries(G, Conditions, Wanted)),
    are_ground([G], [Value]).

% Else the places where anything will do, such as a field, would crowd out those like a method.
perhaps_again :-
    (   recall(aim, rule(_))
    ->  limit(attempts_at_a_place, Most), between(1, Most, _)
    ;   true
    ).

% That entry has Later entries after it.
with_an_unknown_entry_part(Later, Context, c(_, Parent, Number, Entry)) :-
    view(Context, context(Outer, Number, Last)),
    (   Later == 0
    ->  extent(Last, _, _, Size), limit(largest_entry, Largest), Size < Largest,
        lifted(Outer, [], Parent), with_an_unknown_leaf(Last, Entry)
    ;   Fewer is Later - 1, lifted(Last, [], Entry), with_an_unknown_entry_part(Fewer, Outer, Parent)
    ).

% A list that grows adds more than a name that changes.
with_an_unknown_leaf(Value, Term) :-
    (   view(Value, node(F, Values))
    ->  length(Values, Arity), random_below(Arity, Position), split_at(Position, Values, Before, [Part|After]),
        all_lifted(Before, [], Earlier), all_lifted(After, [], Others), with_an_unknown_leaf(Part, Changed),
        append(Earlier, [Changed|Others], Parts), Term = l(_, F, Parts)
    ;   Value == []
    ->  Term = l(_, '[|]', [_, []])
    ;   limit(other_leaves, Percent), now_and_then(Percent)
    ).

form_of_entry :- ( form(entry, _, _) ; constant(entry, _) ).

of_length(Length, G) :-
    (   Length == 0
    ->  G = empty
    ;   Shorter is Length - 1, of_length(Shorter, Outer), with_an_entry(Outer, G)
    ).

