% The questions with a `?` for πDOT: what the files of synthesis/questions/ need.
%
% Example: The goal {val f: T} has the plan `new(val f = ?)`.

:- module(synthesis, [
    first_goal/5, plan/4, long_paths/0, form/4, basis/4, near/4, member_type/4, tighter/3,
    abstract_type/3, entailed_bound/4, extreme/2, position/4
]).
:- interned(term/2).
:- memo(all, typed_path(+, -)).
:- hook(hole_subgoal/6, assumes/1).

%! hole_subgoal(+W, +G, +Claim, -Inner, -Extended, -Next) is nondet.
%  A subgoal that leads past a hole. Those of blame.pl are enough here.

%! assumes(+G) is semidet.
%  G implies subtypings between types that a goal does not name. None is found here.

% There are no self references, so paths end.
typed_path(G, X) :- variable(G, X).
typed_path(G, get(P, F)) :- typed_path(G, P), declares(G, P, fld(F, _), _).

path_length(P, Length) :-
    (   P = get(Prefix, _)
    ->  path_length(Prefix, Shorter), Length is Shorter + 1
    ;   Length = 1
    ).

%! first_goal(+Mode, +G, +Type, +Options, -Goal) is semidet.
%  Goal asks for a term of Type in G.
first_goal(_, G, T, _, term(G, T)).

%! plan(+Goal, -Cost, -Shape, -Subgoals) is nondet.
%  One way to meet Goal: a path, or a new record with a subgoal for each field.
plan(term(G, T), Cost, path(P), []) :-
    typed_path(G, P), holds(G, G, P : T, _), path_length(P, Cost).
plan(term(G, T), Cost, Shape, Subgoals) :-
    bound(G, T, typ(_, Lower, _), _), plan(term(G, Lower), Cost, Shape, Subgoals),
    Shape = members(_).
plan(term(G, record(Wanted)), Cost, members(Entries), Subgoals) :-
    initialised(Wanted, G, Entries, Subgoals, Cost).

initialised(none, _, [], [], 1).
initialised(entry(Wanted, Rest), G, [Entry|Entries], Subgoals, Cost) :-
    initialised(Rest, G, Entries, Later, Less),
    (   Wanted = fld(F, T)
    ->  Entry = field(F, T, slot), Subgoals = [term(G, T)|Later], Cost = Less
    ;   (   Wanted = typ(_, S, U)
        ->  sub(G, S, U, _)
        ;   true
        ),
        doubt(answers_differ_in_annotations),
        Entry = declared(Wanted),
        Subgoals = Later,
        Cost is Less + 1
    ).

%! long_paths is det.
%  A path may select fields.
long_paths.

%! form(+Words, +Binders, +Size, -Type) is nondet.
%  Each type of this size over the labels and variables of Words.
form(Words, _, Size, sel(P, L)) :-
    Words = words(_, Members, _), path_form(Words, 0, Size, P), member(L, Members).
form(Words, _, Size, record(Entries)) :-
    Less is Size - 1, entry_forms(Words, Less, Entries), distinct_labels(Entries).

entry_forms(_, 0, none).
entry_forms(Words, Size, entry(Entry, Rest)) :-
    Words = words(Fields, Members, _), between(1, Size, EntrySize), Left is Size - EntrySize,
    (   sized_form(Words, 0, EntrySize, T),
        ( member(F, Fields), Entry = fld(F, T) ; member(L, Members), Entry = upper(L, T) )
    ;   Both is EntrySize + 1, two_forms(Words, 0, 0, Both, S, U), member(L, Members),
        Entry = typ(L, S, U)
    ),
    entry_forms(Words, Left, Rest).

%! basis(+W, +G, +Question, -Type) is nondet.
%  The answers to Question that declared types and bounds lead to.
basis(_, G, types(Term), T) :- widens(G, Term, T, _).
basis(_, G, Question, T) :- related(G, Question, T).

:- memo(all, related(+, +, -)).
related(_, supertypes(S), S).
related(_, subtypes(T), T).
related(G, supertypes(S), U) :-
    related(G, supertypes(S), T), bound(G, T, Entry, _), upper_of(Entry, U, _).
related(G, subtypes(U), S) :- related(G, subtypes(U), T), bound(G, T, typ(_, S, _), _).

%! near(+W, +G, +Question, -Type) is nondet.
%  Candidates beside the basis: one entry of a record in it, or any projection.
near(W, G, Question, record(entry(Entry, none))) :-
    basis(W, G, Question, record(Entries)), listed(Entries, Entry).
near(W, G, _, T) :- abstract_type(W, G, T).

%! member_type(+W, +G, +Path, -Type) is nondet.
%  Type is a record of one declaration that Path has.
member_type(_, G, P, record(entry(Entry, none))) :- declares(G, P, Entry, _).

%! tighter(+G, +S, +T) is semidet.
%  S is a subtype of T.
tighter(G, S, T) :- sub(G, S, T, _).

%! abstract_type(+W, +G, -T) is nondet.
%  Each projection whose path declares its label in G.
abstract_type(_, G, sel(P, L)) :-
    typed_path(G, P), declares(G, P, Entry, _), upper_of(Entry, _, _), label(Entry, L).

%! entailed_bound(+W, +G, +Question, -T) is nondet.
%  The types that bounds lead to from the one in Question.
entailed_bound(_, G, Question, T) :- related(G, Question, T).

%! extreme(+Direction, -Result) is semidet.
%  Result is the greatest type. There is no least type, so only a hole that may be widened has a
%  weakest filling.
extreme(up, record(none)).

%! position(+Type, +Outer, ?Part, ?Direction) is nondet.
%  Part stands in Type behind fields and upper bounds, and so in the same direction.
position(T, Direction, T, Direction).
position(record(Entries), Outer, Part, Direction) :-
    listed(Entries, Entry), ( Entry = fld(_, T) ; upper_of(Entry, T, _) ),
    position(T, Outer, Part, Direction).
