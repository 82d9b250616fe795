% Chooses what nothing else has fixed, from the grammar.
%
% A place is place(Unknown, Sort, G, Scope), where Scope lists the sorts of the binders around it.
%
% Example: In a proof of fun (x: ?) 0 : ? -> Int the unknown is a type, and its default is Int.

:- module(choosing, [
    shape/3, unknowns/2, places_in/2, claim_places/4, small_node/3, completed/2, all_completed/2
]).
:- logic_variables.
:- hook(entry_form/2).

%! entry_form(?Sort, ?Entry) is nondet.
%  An entry of this form declares a variable of that sort. The bridge writes the clauses.

%! shape(+Place, +Order, -Places) is nondet.
%  Gives the unknown its outermost form. Order is `listed`, or a wish for shuffled/3.
shape(place(Term, Sort, G, Scope), Order, Places) :-
    (   Order == listed
    ->  choice(Sort, G, Scope, _-Choice)
    ;   findall(Option, ( choice(Sort, G, Scope, Option), \+ lacks_a_name(Option, G, Scope) ), All),
        shuffled(All, Order, _-Choice)
    ),
    counts_a_step(0),
    taken(Choice, G, Scope, Term, Places).

% A part of the form can only be a variable, and there is none.
lacks_a_name(_-form(_, Sorts), G, Scope) :-
    member(part(Sort, Binders), Sorts), \+ form(Sort, _, _), variables(Sort, _),
    append(Binders, Scope, Inner), \+ ( choice(Sort, G, Inner, _-Choice), taken(Choice, G, Inner, _, _) ).

choice(Sort, _, _, 0-leaf(Constant)) :- constant(Sort, Constant).
choice(Sort, _, Scope, 0-leaf(bound(Index))) :- variables(Sort, Kind), position(Kind, Scope, Index).
choice(Sort, G, _, 0-entry(Variable, Kind)) :-
    variables(Sort, Kind), nonvar(G), bound_in(G, Variable, _).
choice(Sort, _, _, 0-leaf(Variable)) :-
    variables(Sort, Kind), recall(spare_variables(Kind), Variables), Variables \== [],
    is_doubtful(words), member(Variable, Variables).
choice(Sort, _, _, 0-leaf(Word)) :-
    primitive(Sort, Kind), is_doubtful(words), recall(spare_labels(Sort), Labels),
    (   Labels == []
    ->  recall(words(Kind), Words)
    ;   Words = Labels
    ),
    member(Word, Words).
choice(Sort, _, _, 1-form(F, Sorts)) :- form(Sort, F, Sorts).
choice(Sort, G, Scope, 0-subset(Leaves)) :- sets(Sort, _, Inner), leaves(Inner, G, Scope, Leaves).
choice('context of entries', _, _, 0-leaf(empty)) :- is_doubtful(collections).

% The members of a set that is chosen have no parts, or are in a set of the question.
leaves(Sort, G, Scope, Leaves) :-
    \+ ( form(Sort, _, _), is_doubtful(collections), fail ),
    findall(Leaf, ( choice(Sort, G, Scope, 0-Choice), taken(Choice, G, Scope, Leaf, []) ), Plain),
    recall(members, Members), findall(Member, ( member(Member, Members), has_sort(Sort, Member) ), Given),
    append(Given, Plain, Leaves).

position(Sort, [Innermost|Scope], Index) :-
    ( Sort == Innermost, Index = 0 ; position(Sort, Scope, Inner), Index is Inner + 1 ).

taken(leaf(Leaf), _, _, Leaf, []).
taken(subset(Leaves), _, _, Set, []) :- sublist(Leaves, Some), set_with(Some, Set).
taken(set(Members), _, _, Set, []) :- set_with(Members, Set).
taken(entry(Variable, Sort), G, _, Variable, []) :-
    bound_in(G, Variable, Entry), entry_form(Sort, Entry).
taken(form(F, Sorts), G, Scope, l(_, F, Parts), Places) :- places(Sorts, G, Scope, Parts, Places).

places([], _, _, [], []).
places([part(Sort, Binders)|Sorts], G, Scope, [Part|Parts], [place(Part, Sort, G, Inner)|Places]) :-
    append(Binders, Scope, Inner), places(Sorts, G, Scope, Parts, Places).

%! unknowns(+Places, -Unknowns) is det.
%  The places of the unknowns inside these, from left to right.
unknowns([], []).
unknowns([Place|Places], Unknowns) :-
    Place = place(Term, Sort, G, Scope),
    (   var(Term)
    ->  Unknowns = [Place|Others], Next = Places
    ;   Term = l(Value, F, Parts), var(Value), form(Sort, F, Sorts),
        places(Sorts, G, Scope, Parts, Inner)
    ->  Unknowns = Others, append(Inner, Places, Next)
    ;   Term = c(Value, Parent, _, Entry), var(Value)
    ->  Unknowns = Others,
        Next = [place(Parent, 'context of entries', empty, []), place(Entry, entry, Parent, [])|Places]
    ;   Unknowns = Others, Next = Places
    ),
    unknowns(Next, Others).

%! places_in(+Proofs, -Places) is det.
%  The contexts and the claims, outermost first. A premise that is still open has none.
places_in([], []).
places_in([Proof|Proofs], Places) :-
    (   nonvar(Proof), Proof = by(_, G, F, Parts, Premises)
    ->  claim_places(G, F, Parts, First), append(First, Others, Places),
        append(Premises, Proofs, Next)
    ;   nonvar(Proof), Proof = several(Premises)
    ->  Places = Others, append(Premises, Proofs, Next)
    ;   Places = Others, Next = Proofs
    ),
    places_in(Next, Others).

%! claim_places(+G, +F, +Parts, -Places) is det.
%  Those of a context and of a claim in it.
claim_places(G, F, Parts, [Context, place(l(_, F, Parts), judgement, G, [])]) :-
    Context = place(G, 'context of entries', empty, []).

% Gives each unknown a smallest value. If that will not do, another might.
defaulted(Places) :-
    unknowns(Places, Unknowns),
    (   Unknowns == []
    ->  true
    ;   once(all_smallest(Unknowns))
    ;   is_doubtful(words), fail
    ).

all_smallest([]).
all_smallest([Place|Places]) :-
    limit(largest_default, Most), once(( between(1, Most, Size), of_size([Place], Size) )), defaulted(Places).

of_size(Places, Size) :-
    (   unknowns(Places, [First|Others])
    ->  Size > 0, Smaller is Size - 1, shape(First, listed, Inner), append(Inner, Others, Next),
        of_size(Next, Smaller)
    ;   true
    ).

%! small_node(+Sort, +Context, -Value) is nondet.
%  Each node of the sort that is within the limit `invented`.
small_node(Sort, Context, Value) :-
    lifted(Context, [], G), grown([place(Term, Sort, G, [])], 0), ground_value(Term, Value).

grown(Places, Size) :-
    (   unknowns(Places, [First|Others])
    ->  Larger is Size + 1, is_within(invented, Larger), shape(First, listed, Inner),
        append(Inner, Others, Next), grown(Next, Larger)
    ;   true
    ).

%! completed(+Proof, -Steps) is nondet.
%  The proof of a premise is one step, and that of a helper the steps of its premises.
completed(side, []).
completed(ready(Steps), Steps).
completed(several(Proofs), Steps) :- all_completed(Proofs, Steps).
completed(by(Rule, G, F, Parts, Premises), [Step]) :-
    (   are_ground([G|Parts], _)
    ->  true
    ;   claim_places(G, F, Parts, Places), defaulted(Places)
    ),
    are_ground([G|Parts], [Context|Values]),
    all_completed(Premises, Steps),
    checked_step(Rule, Context, F, Values, Steps, Step).

%! all_completed(+Proofs, -Steps) is nondet.
%  The steps of all of them, in their order.
all_completed([], []).
all_completed([Proof|Proofs], Steps) :-
    completed(Proof, First), all_completed(Proofs, Others), append(First, Others, Steps).
