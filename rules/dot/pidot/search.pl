% The search for πDOT. Its subtyping rules only guess which of some equal paths has a bound.
% A world is a context here.
%
% Example: After `let y: T = x in`, y and x are in one class, and y.L has the bounds of x.L.

:- module(search, [
    world/3, doubt_missing_rec_i/0, holds/4, best_type/5, declaration_for/4, same_class/3, bound/4,
    declares/4, widens/4, upper_of/3, sub/4, checks/4, inside_let/5, infers/4
]).
:- memo(first, sub(+, +, +, -)).
:- memo(first, checks(+, +, +, -)).
:- memo(all, infers(+, +, -, proof)).
:- memo(all, widens(+, +, -, proof)).
:- memo(all, same_class(+, +, -)).
:- memo(all, equation(+, index, -)).
:- memo(first, has_bad_bounds(+, +, +)).
:- memo(all, unchecked_bounds(+, -)).
:- memo(all, lowered(+, +, -)).
:- hook(added_subtyping/4, added_typing/5).

%! added_subtyping(+G, +S, +T, -Proof) is semidet.
%  S <: T holds by a rule of an extension.

%! added_typing(+W, +G, +Term, +Type, -Typing) is semidet.
%  Term has Type by a rule of an extension.

%! world(+Mode, +G, -W) is semidet.
%  W is G in every mode.
world(_, G, G).

%! doubt_missing_rec_i is det.
%  Records nothing, since πDOT has no recursive types.
doubt_missing_rec_i.

%! holds(+W, +G, +Claim, -Proof) is semidet.
%  Proof shows a subtyping or a typing. A failure has a doubt if G has bounds that nothing checked.
holds(_, G, Claim, Proof) :-
    (   ( Claim = (S <: T), sub(G, S, T, Proof) ; Claim = (Term : T), checks(G, Term, T, Proof) )
    ->  true
    ;   variable(G, X),
        quietly(has_bad_bounds(G, X, 0)),
        doubt(bad_bounds),
        fail
    ).

%! best_type(+W, +G, +Term, -Type, -Typing) is nondet.
%  The type that inference gives Term.
best_type(_, G, Term, T, Typing) :- infers(G, Term, T, Typing).

%! declaration_for(+G, +Term, +Type, -Declared) is semidet.
%  Declared is what a variable for Term is bound to: Type, with the equalities that Term implies.
declaration_for(_, Term, T, holding(T, Equalities)) :- implies(Term, Equalities).

% T-New checks that a lower bound is below the upper, and nothing checks that of an assumption.
% Then two uses of T-Sub do more than one, and the type between them is a guess.
has_bad_bounds(G, P, Depth) :-
    declares(G, P, Entry, _),
    (   Entry = typ(_, S, U), \+ sub(G, S, U, _)
    ;   Entry = fld(F, _), Deeper is Depth + 1, limit(fields_to_bad_bounds, Most),
        ( Deeper > Most ; has_bad_bounds(G, get(P, F), Deeper) )
    ).

unchecked_bounds(G, Projection) :-
    variable(G, X),
    quietly(has_bad_bounds(G, X, 0)),
    unchecked_below(G, X, Projection).

unchecked_below(G, P, Projection) :-
    declares(G, P, Entry, _),
    (   Entry = typ(L, S, U),
        \+ sub(G, S, U, _),
        Projection = sel(P, L)
    ;   Entry = fld(F, _),
        unchecked_below(G, get(P, F), Projection)
    ).

% A subtype of T in which one part has given way to a member with such bounds.
lowered(G, T, Projection) :-
    unchecked_bounds(G, Projection),
    Projection \== T,
    sub(G, Projection, T, _).
lowered(G, T, Lowered) :-
    bound(G, T, typ(_, Lower, _), _),
    lowered(G, Lower, Lowered).
lowered(G, record(Entries), record(Lowered)) :-
    entry_lowered(G, Entries, Lowered).

entry_lowered(G, entry(Entry, Rest), entry(Lowered, Rest)) :-
    (   Entry = fld(F, T), lowered(G, T, S), Lowered = fld(F, S)
    ;   Entry = upper(L, T), lowered(G, T, S), Lowered = upper(L, S)
    ;   Entry = typ(L, Lower, T), lowered(G, T, S), Lowered = typ(L, Lower, S)
    ).
entry_lowered(G, entry(Entry, Rest), entry(Entry, Lowered)) :-
    entry_lowered(G, Rest, Lowered).

%! same_class(+G, +Path, -Other) is multi.
%  Other is in the class of Path.
same_class(G, P, Q) :-
    oldest(P, Class), ( Path = Class ; equation(G, Class, Path) ),
    (   Path = get(Prefix, F)
    ->  same_class(G, Prefix, Owner), Q = get(Owner, F)
    ;   Q = Path
    ).

equation(G, Class, Path) :-
    variable(G, X), equated(X, Path, Earlier), Earlier \== null, oldest(Earlier, Class).

%! bound(+G, +Projection, -Declaration, -Typing) is nondet.
%  Some path in the class of the projection's prefix has Declaration for its label.
bound(G, sel(P, L), Entry, Typing) :-
    same_class(G, P, Q), declares(G, Q, Entry, Typing), label(Entry, L).

%! declares(+G, +Term, -Entry, -Typing) is nondet.
%  Term has a record type with Entry.
declares(G, Term, Entry, Typing) :-
    widens(G, Term, record(Entries), Whole), listed(Entries, Entry),
    subsumed(G, Whole, record(entry(Entry, none)), Typing).

%! widens(+G, +Term, -Type, -Typing) is nondet.
%  The types of a term, climbing upper bounds.
widens(G, Term, T, Typing) :- infers(G, Term, T, Typing).
widens(G, Term, U, Typing) :-
    widens(G, Term, sel(P, L), Known), bound(G, sel(P, L), Entry, _), upper_of(Entry, U, _),
    subsumed(G, Known, U, Typing).

%! upper_of(+Entry, -Upper, -Rule) is semidet.
%  Entry declares a type with this upper bound, to which Rule climbs.
upper_of(typ(_, _, U), U, 'Sub-Type-LU-L').
upper_of(upper(_, U), U, 'Sub-Type-U').

subsumed(G, Known, T, Typing) :-
    claim(Known, Term : S),
    (   S == T
    ->  Typing = Known
    ;   sub(G, S, T, Widening), rule_step('T-Sub', Term : T, [Known, Widening], Typing)
    ).

%! sub(+G, +S, +T, -Proof) is semidet.
%  Proof shows S <: T.
sub(_, sel(P, L), sel(Q, L), Proof) :-
    one_class(P, Q), rule_step('Sub-Path', sel(P, L) <: sel(Q, L), [], Proof).
sub(G, record(Left), record(Right), Proof) :-
    record_premises(Right, Left, G, Judgements), all_hold(Judgements, Premises),
    rule_step('Sub-Record', record(Left) <: record(Right), Premises, Proof).
sub(G, S, T, Proof) :-
    bound(G, S, Entry, Typing), upper_of(Entry, U, Rule), sub(G, U, T, Rest),
    rule_step(Rule, S <: T, [Typing, Rest], Proof).
sub(G, S, T, Proof) :-
    bound(G, T, typ(_, Lower, _), Typing), sub(G, S, Lower, Rest),
    rule_step('Sub-Type-LU-R', S <: T, [Typing, Rest], Proof).
sub(G, S, T, Proof) :- added_subtyping(G, S, T, Proof).

all_hold([], []).
all_hold([G |- Claim|Judgements], [Proof|Proofs]) :-
    ( Claim = (S <: T), sub(G, S, T, Proof) ; Claim = (Term : T), checks(G, Term, T, Proof) ),
    all_hold(Judgements, Proofs).

%! checks(+G, +Term, +Type, -Typing) is semidet.
%  Typing shows that Term has Type.
checks(G, Term, T, Typing) :- path(Term), infers(G, Term, _, Known), subsumed(G, Known, T, Typing).
checks(G, get(Term, F), T, Typing) :-
    (   path(Term)
    ->  once(unchecked_bounds(G, _))
    ;   true
    ),
    checks(G, Term, record(entry(fld(F, T), none)), Owner),
    rule_step('T-Field', get(Term, F) : T, [Owner], Typing).
checks(G, let_typed(S, Bound, Body), T, Typing) :-
    checks(G, Bound, S, First), inside_let(G, let_typed(S, Bound, Body), _, Extended, Term),
    checks(Extended, Term, T, Second),
    binding_step('T-Let', G, let_typed(S, Bound, Body) : T, [First, Second], Typing).
checks(G, new_record(Members), T, Typing) :-
    (   T = record(Wanted)
    ->  new_typing(G, Members, Wanted, Known)
    ;   bound(G, T, typ(_, Lower, _), _), checks(G, new_record(Members), Lower, Known)
    ),
    subsumed(G, Known, T, Typing).
checks(G, Term, T, Typing) :-
    once(unchecked_bounds(G, _)),
    lowered(G, T, Between),
    checks(G, Term, Between, Known),
    subsumed(G, Known, T, Typing).
checks(G, Term, T, Typing) :- added_typing(G, G, Term, T, Typing).

%! inside_let(+G, +Let, -Variable, -Extended, -Term) is semidet.
%  Term is the body of Let, opened with Variable, which Extended binds.
inside_let(G, let_typed(S, Bound, Body), X, Extended, Term) :-
    implies(Bound, Equalities), expand(G, S, Equalities, X, Extended), open(Body, X, Term).

new_typing(G, Members, Wanted, Typing) :-
    declarations(Members, G, Wanted, Declarations),
    member_premises(Members, Declarations, G, Judgements),
    all_hold(Judgements, Premises),
    rule_step('T-New', new_record(Members) : record(Declarations), Premises, Typing).

declarations(none, _, _, none).
declarations(entry(Member, Members), G, Wanted, entry(Declaration, Declarations)) :-
    (   Member = def_fld(F, Term)
    ->  (   listed(Wanted, fld(F, T))
        ->  true
        ;   once(infers(G, Term, T, _))
        ),
        Declaration = fld(F, T)
    ;   Declaration = Member
    ),
    declarations(Members, G, Wanted, Declarations).

%! infers(+G, +Term, -Type, -Typing) is nondet.
%  Term has Type by the rule of its form, before any subsumption.
infers(_, X, T, Typing) :-
    X = var(bind(_, _, holding(T, _))), rule_step('T-Var', X : T, [], Typing).
infers(G, get(Term, F), T, Typing) :-
    declares(G, Term, fld(F, T), Owner), rule_step('T-Field', get(Term, F) : T, [Owner], Typing).
infers(G, new_record(Members), T, Typing) :-
    new_typing(G, Members, none, Typing), claim(Typing, _ : T).
infers(G, Let, T, Typing) :-
    inside_let(G, Let, X, Extended, Term), infers(Extended, Term, U, _), avoided(Extended, X, U, T),
    checks(G, Let, T, Typing).

avoided(G, X, S, T) :-
    (   \+ may_mention(S, X)
    ->  T = S
    ;   S = record(Entries)
    ->  entries_avoided(Entries, G, X, Kept), T = record(Kept)
    ;   S = sel(P, L), oldest(P, Q), \+ may_mention(Q, X)
    ->  T = sel(Q, L)
    ;   ( bound(G, S, Entry, _), upper_of(Entry, U, _), avoided(G, X, U, T) ; T = record(none) )
    ).

entries_avoided(none, _, _, none).
entries_avoided(entry(Entry, Entries), G, X, entry(Kept, Rest)) :-
    (   \+ may_mention(Entry, X)
    ->  Kept = Entry
    ;   Entry = fld(F, S)
    ->  once(avoided(G, X, S, T)), Kept = fld(F, T)
    ;   label(Entry, L), upper_of(Entry, U, _), once(avoided(G, X, U, T)),
        (   Entry = typ(_, S, _), once(avoided(G, X, S, Lower)), sub(G, Lower, S, _)
        ->  Kept = typ(L, Lower, T)
        ;   Kept = upper(L, T)
        )
    ),
    entries_avoided(Entries, G, X, Rest).
