% Chooses what nothing else has fixed, from the grammar.
%
% A place is place(Unknown, Sort, G, Scope), where Scope lists the sorts of the binders around it.
%
% Example: In a proof of fun (x: ?) 0 : ? -> Int the unknown is a type, and its default is Int.

:- logic_variables.
:- hook(entry_form/2).

%! shape(+Place, +Order, -Places) is nondet.
%  Gives the unknown its outermost form. Order is `listed`, or a wish for shuffled/3.
shape(place(Term, Sort, G, Scope), Order, Places) :-
    (   Order == listed
    ->  choice(Sort, G, Scope, _-Choice)
    ;   findall(Own, choice(Sort, G, Scope, Own), All),
        shuffled(All, Order, Shuffled),
        member(_-Choice, Shuffled)
    ),
    taken(Choice, G, Scope, Term, Places).

choice(Sort, _, _, 0-leaf(Constant)) :- constant(Sort, Constant).
choice(Sort, _, Scope, 0-leaf(bound(Index))) :- variables(Sort, Own), position(Own, Scope, Index).
choice(Sort, G, _, 0-entry(Variable, Own)) :- variables(Sort, Own), bound_in(G, Variable, _).
choice(Sort, _, _, 0-leaf(Word)) :-
    primitive(Sort, Kind), is_doubtful(words), recall(words(Kind), Words), member(Word, Words).
choice(Sort, _, _, 1-form(F, Sorts)) :- form(Sort, F, Sorts).

position(Sort, [Own|Scope], Index) :-
    ( Sort == Own, Index = 0 ; position(Sort, Scope, Inner), Index is Inner + 1 ).

taken(leaf(Leaf), _, _, Leaf, []).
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
        Next = [place(Parent, context, none, []), place(Entry, entry, Parent, [])|Places]
    ;   Unknowns = Others, Next = Places
    ),
    unknowns(Next, Others).

%! places_in(+Proofs, -Places) is det.
%  The contexts and the claims, outermost first. A premise that is still open has none.
places_in([], []).
places_in([Proof|Proofs], Places) :-
    (   nonvar(Proof), Proof = by(_, G, F, Parts, Premises)
    ->  claim_places(G, F, Parts, Own), append(Own, Others, Places), append(Premises, Proofs, Next)
    ;   Places = Others, Next = Proofs
    ),
    places_in(Next, Others).

%! claim_places(+G, +F, +Parts, -Places) is det.
claim_places(G, F, Parts, [place(G, context, none, []), place(l(_, F, Parts), judgement, G, [])]).

%! defaulted(+Places) is nondet.
%  Gives each unknown a smallest value. If that will not do, another might.
defaulted(Places) :-
    unknowns(Places, Unknowns),
    (   Unknowns == []
    ->  true
    ;   once(all_smallest(Unknowns))
    ;   is_doubtful(words), fail
    ).

all_smallest([]).
all_smallest([Place|Places]) :-
    once(( between(1, 12, Size), of_size([Place], Size) )), defaulted(Places).

of_size(Places, Size) :-
    (   unknowns(Places, [First|Others])
    ->  Size > 0, Smaller is Size - 1, shape(First, listed, Inner), append(Inner, Others, Next),
        of_size(Next, Smaller)
    ;   true
    ).

%! small_node(+Sort, +Context, -Value) is nondet.
small_node(Sort, Context, Value) :-
    lifted_context(Context, G), grown([place(Term, Sort, G, [])], 0), sealed(Term, Value).

grown(Places, Size) :-
    (   unknowns(Places, [First|Others])
    ->  Larger is Size + 1, is_within(invented, Larger), shape(First, listed, Inner),
        append(Inner, Others, Next), grown(Next, Larger)
    ;   true
    ).

%! completed(+Proof, -Step) is nondet.
completed(ready(Step), Step).
completed(by(Rule, G, F, Parts, Premises), Step) :-
    all_sealed([G|Parts], [Context|Values]),
    (   member(Value, [Context|Values]), var(Value)
    ->  claim_places(G, F, Parts, Places), defaulted(Places),
        all_sealed([G|Parts], [Context|Values])
    ;   true
    ),
    all_completed(Premises, Steps),
    concluded(Rule, Context, F, Values, Steps, Step).

%! all_completed(+Proofs, -Steps) is nondet.
all_completed([], []).
all_completed([Proof|Proofs], [Step|Steps]) :- completed(Proof, Step), all_completed(Proofs, Steps).
