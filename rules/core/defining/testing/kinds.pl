% What the bridge has read off the rules for drawing, and how soon a goal of each kind is drawn.
%
% The note about(Name, Arity) is about(Kind, Paths). Kind is judgement, relation (such as subtyping),
% set_relation, closure (of steps), formation (of types or contexts), function, computation (a function
% whose result a side condition makes), helper, or abbreviation (a helper of one clause). Paths lead
% through the parts to the subject. The note changed_parts(Name, Arity) has, for each premise by which a
% judgement rests on itself, the positions of the parts that differ from the conclusion's.
%
% Example: In the order `strict`, ? <: Top comes after ? : ?, and in the order `written` as well.

:- module(kinds, [about/4, rank_by_kind/5, is_drawn_from_tables/4]).
:- logic_variables.
:- uncounted(about/4, rank_by_kind/5, is_drawn_from_tables/4, is_checked_late/5, top_down_rank/7).
:- uncounted(bottom_up_rank/6, is_ready/4).

%! about(+F, ?Parts, -Kind, -Subject) is det.
%  A helper is run in several directions, so its subject is whichever is known.
about(F, Parts, Kind, Subject) :-
    length(Parts, Arity),
    recall(about(F, Arity), about(Kind, [First|Paths])),
    subject_at(First, l(_, F, Parts), Usual),
    (   var(Usual), member(Path, Paths), subject_at(Path, l(_, F, Parts), Subject), nonvar(Subject)
    ->  true
    ;   Subject = Usual
    ).

subject_at([], Subject, Subject).
subject_at([Position|Path], Term, Subject) :-
    (   nonvar(Term), Term = l(_, _, Parts), nth0(Position, Parts, Part)
    ->  subject_at(Path, Part, Subject)
    ;   Subject = Term
    ).

%! rank_by_kind(+Order, +G, +F, ?Parts, -Rank) is det.
%  For picked/5. Order is `bottom_up`, or else `known`, `written` or `strict`.
rank_by_kind(Order, G, F, Parts, Rank) :-
    about(F, Parts, Kind, Subject), own_parts(F, Parts, Proper, _),
    (   Order == bottom_up, Kind == function, mode_of(Parts, Mode), has_mode(F, Mode)
    ->  once(append(Inputs, [_], Parts)), is_ready(Inputs, decided, nothing_is_known, Rank)
    ;   is_checked_late(Kind, [G|Parts], Proper, Needed, Later)
    ->  is_ready(Needed, decided, Later, Rank)
    ;   Order == bottom_up
    ->  bottom_up_rank(Kind, F, Parts, Proper, Subject, Rank)
    ;   top_down_rank(Order, Kind, F, Parts, Proper, Subject, Rank)
    ).

is_ready(Needed, Now, Later, Rank) :-
    (   are_ground(Needed, _)
    ->  Rank = Now
    ;   Rank = Later
    ).

% Nearly everything is well formed, so that is left until the other goals have made it known, as are
% the arguments of a function. A set or a computed result cannot be built bit by bit, so those goals wait.
is_checked_late(set_relation, _, Proper, Proper, waits).
is_checked_late(computation, [_|Parts], _, Inputs, waits) :- append(Inputs, [_], Parts).
is_checked_late(function, [_|Parts], _, Inputs, guesses_a_body) :- append(Inputs, [_], Parts).
is_checked_late(formation, All, _, All, guesses_a_body).
is_checked_late(relation, All, [Left, Right], All, guesses_a_body) :- Left == Right.

% A goal with a form in each part is likely to fit one rule or none, and a failure should show early.
% In the order `written` a term mostly comes before its type, which might else have no term, and in
% the order `strict` also before a subtyping.
top_down_rank(Order, Kind, F, Parts, Proper, Subject, Rank) :-
    (   Kind == abbreviation
    ->  Rank = decided
    ;   nonvar(Subject), \+ ( member(Part, Proper), var(Part) )
    ->  is_ready([Subject], decided, each_part_has_a_form, Rank)
    ;   var(Subject), Kind == helper, mode_of(Parts, Mode), is_drawn_from_tables(Kind, F, Mode, Subject)
    ->  Rank = subject_has_a_form
    ;   var(Subject), Order \== strict, ( Order \== written ; Kind == relation ),
        member(Part, Proper), nonvar(Part), Part = l(Value, _, _), var(Value)
    ->  Rank = other_part_has_a_form
    ;   subject_rank(Subject, Rank)
    ).

% Each premise is derived as a whole, so what only relates their parts runs on ground values after
% them; so does a judgement of one part, such as `value`. What can run before keeps its written place.
bottom_up_rank(Kind, F, Parts, Proper, Subject, Rank) :-
    (   Kind == judgement, Proper \= [_]
    ->  subject_rank(Subject, Rank)
    ;   Kind == relation, member(Side, Proper), are_ground([Side], _)
    ->  is_ready(Proper, decided, nothing_is_known, Rank)
    ;   ( Kind == closure ; Kind == judgement )
    ->  is_ready([Subject], decided, follows_the_premises, Rank)
    ;   mode_of(Parts, Mode), is_drawn_from_tables(Kind, F, Mode, Subject)
    ->  is_ready(Parts, decided, nothing_is_known, Rank)
    ;   is_ready(Parts, decided, follows_the_premises, Rank)
    ).

%! is_drawn_from_tables(+Kind, +F, +Mode, ?Subject) is nondet.
%  The tables of a judgement for many steps would hold each pair of terms on the way.
is_drawn_from_tables(Kind, F, Mode, Subject) :-
    ( Kind == judgement ; Kind == relation ),
    are_ground([Subject], _), has_mode(F, Mode), recall(tables, used), \+ may_have_no_end(F, Mode).
is_drawn_from_tables(Kind, F, Mode, _) :-
    ( Kind == helper ; Kind == abbreviation ; Kind == function ; Kind == computation ),
    once(member(in(_), Mode)), has_mode(F, Mode).
is_drawn_from_tables(Kind, F, Mode, _) :-
    ( Kind == function ; Kind == computation ), has_mode_with_new_names(F, Mode).

% A rule asks the same question again, and makes a further answer of each that it gets.
may_have_no_end(F, Mode) :-
    length(Mode, Arity), recall(changed_parts(F, Arity), Rules), member(Changed, Rules),
    \+ ( member(Position, Changed), nth0(Position, Mode, in(_)) ).
