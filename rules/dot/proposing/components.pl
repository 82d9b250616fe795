% What a context offers to synthesis: an entry for each way to use each of its values.
%
% Example: map: all(a: {T}) all(b: {T}) (a.T -> b.T) -> List[a.T] -> List[b.T] has three entries,
% with none, one and both of its arguments. An entry is entry(Arity, Root, Steps, Result). Root is
% the variable that it uses, and Steps say how the term is written, last step first:
%
%   from(Path)   on(Shape), a receiver   to(Shape), an argument   pick(Label)
%   of(Function, Types), a type argument, with type(Label, Unknown, Lower, Upper) for each member

:- module(components, [polymorphic/3, library/5, atom_key/2]).
:- memo(all, component(+, +, +, -, -)).
:- memo(all, library_entry(+, +, +, +, -)).
:- memo(all, filed_entry(+, +, +, +, index, -)).

%! component(+W, +G, +Hidden, -Term, -Type) is nondet.
%  Variables, oldest first, and their fields.
component(W, G, Hidden, Term, T) :-
    findall(X, variable(G, X), Newest), reverse(Newest, Variables), member(X, Variables),
    \+ member(X, Hidden), declared(X, S),
    limit(fields_into_a_module, Depth), within_module(W, X, S, Depth, Term, T).

within_module(_, Term, T, _, Term, T).
within_module(W, Owner, S, Depth, Term, T) :-
    Depth > 0, Less is Depth - 1,
    (   path(Owner)
    ->  fact(W, Owner, _, fld(A, U), _)
    ;   above(W, S, _, fld(A, U), _)
    ),
    within_module(W, get(Owner, A), U, Less, Term, T).

%! polymorphic(+W, +G, +Hidden) is semidet.
%  Some value of G, apart from the variables Hidden, takes type arguments.
polymorphic(W, G, Hidden) :-
    component(W, G, Hidden, _, T), conjunct(T, Function), takes_types(G, Function).

takes_types(G, all(S, T)) :-
    (   type_parameter(G, all(S, T), _, _)
    ->  true
    ;   dangling(T, 0), takes_types(G, T)
    ).

%! library(+W, +G, +Hidden, +Required, -Library) is det.
%  library(Needed, Open, Every, Filed): the entries of the required variables, those whose result is
%  an unknown, all the others, and those again by the atoms of their results. Fewest needs first.
library(W, G, Hidden, Required, library(Needed, Open, Every, Filed)) :-
    findall(Key, filed_entry(W, G, Hidden, Required, Key, _), Found), distinct(Found, Keys),
    findall(Key-Entries,
        ( member(Key, Keys), entries_under(W, G, Hidden, Required, Key, Entries) ), All),
    findall(Key-Entries, member(atom(Key)-Entries, All), Filed),
    entries_under(W, G, Hidden, Required, required, Needed),
    entries_under(W, G, Hidden, Required, open, Open),
    entries_under(W, G, Hidden, Required, every, Every).

entries_under(W, G, Hidden, Required, Key, Entries) :-
    findall(Entry, filed_entry(W, G, Hidden, Required, Key, Entry), Found),
    limit(most_arguments, Most),
    findall(Entry,
            ( between(0, Most, Arity), member(Entry, Found), Entry = entry(Arity, _, _, _) ),
            Entries).

filed_entry(W, G, Hidden, Required, Key, Entry) :-
    library_entry(W, G, Hidden, Required, Entry), Entry = entry(_, Root, _, Result),
    (   member(Root, Required)
    ->  Key = required
    ;   Result = [_|_]
    ->  (   Key = every
        ;   member(Atom, Result),
            ( Kind = Atom ; Atom = name(_, Above), member(Kind, Above) ),
            atom_key(Kind, AtomKey),
            Key = atom(AtomKey)
        )
    ;   Key = open
    ).

%! atom_key(+Atom, -Key) is semidet.
%  The key under which entries with Atom in their result are filed.
atom_key(name(T, _), T).
atom_key(field(A, _), field(A)).
atom_key(member(A, _, _), member(A)).
atom_key(arrow(_, _), function).
atom_key(frame(Frame, _), Frame).

library_entry(W, G, Hidden, Required, Entry) :-
    component(W, G, Hidden, Term, T), path_root(Term, Root),
    (   member(Term, Required)
    ->  true
    ;   \+ is_module(W, G, T)
    ),
    (   T = and(_, _), conjunct(T, S), S = all(_, _)
    ;   T = mu(Body), path(Term)
    ->  open(Body, Term, Opened), S = and(T, Opened)
    ;   S = T
    ),
    spine(W, G, S, use(Root, [from(Term)], []), Entry).
library_entry(W, G, Hidden, _, Entry) :-
    findall(Part, ( component(W, G, Hidden, _, T), \+ is_module(W, G, T), conjunct(T, Atom),
                    Atom \= fld(_, _), subterm(Atom, Whole), selectable(Whole, Part) ), Found),
    distinct(Found, Parts), member(Part, Parts), selector(W, G, Part, Entry).

is_module(_, G, T) :- holds_only_types(G, T).
is_module(W, G, T) :-
    \+ ( conjunct(T, Atom), Atom = sel(_, _) ),
    extend(G, T, X, Extended), declared_fact(W, X, _, fld(_, Member), _),
    takes_types(Extended, Member).

selectable(fld(A, _), field(A)).
selectable(sel(P, A), sel(P, A)) :- dangling(P, 0).

% A field of any record, or of an instance of a class, whose type members are then unknowns.
selector(_, _, field(A), Entry) :-
    shape_spine(v(0), use(none, [pick(A), on([field(A, v(0))])], [none-v(0)]), Entry).
selector(W, G, sel(P, A), Entry) :-
    \+ expands(W, sel(P, A), _),
    extend(G, sel(P, A), X, Extended),
    declared_fact(W, X, _, fld(Label, T), _),
    findall(typ(B, bot, top), ( subterm(T, sel(X, B)) ), Found),
    distinct(Found, Members),
    with_unknowns(Members, X, [], Unknowns),
    findall(member(B, Lower, Unknown),
            (   member(sel(_, B)-Unknown, Unknowns),
                (   position(T, up, sel(X, B), down)
                ->  Lower = Unknown
                ;   Lower = none
                )
            ),
            Atoms),
    shape(W, [], sel(P, A), Class),
    append(Class, Atoms, Receiver),
    spine(W, Extended, T, use(none, [pick(Label), on(Receiver)], Unknowns), Entry).

with_unknowns([], _, Unknowns, Unknowns).
with_unknowns([typ(A, _, _)|Members], X, Known, Unknowns) :-
    length(Known, Next),
    (   member(sel(X, A)-_, Known)
    ->  More = Known
    ;   More = [sel(X, A)-v(Next)|Known]
    ),
    with_unknowns(Members, X, More, Unknowns).

%! spine(+W, +G, +Type, +Use, -Entry) is nondet.
%  Use is use(Root, Steps, Unknowns): a term so far, which has Type.
spine(W, G, T, use(Root, Steps, Known), Entry) :-
    (   type_parameter(G, T, X, Members)
    ->  with_unknowns(Members, X, Known, Unknowns),
        findall(type(A, Unknown, Lower, Upper),
                (   member(typ(A, L, U), Members),
                    member(sel(X, A)-Unknown, Unknowns),
                    shape(W, Unknowns, L, Lower),
                    shape(W, Unknowns, U, Upper)
                ),
                Types),
        T = all(_, Body),
        open(Body, X, Result),
        X = var(Extended),
        spine(W, Extended, Result, use(Root, [of(T, Types)|Steps], Unknowns), Entry)
    ;   T = all(S, Result), dangling(Result, 0), takes_types(G, Result)
    ->  shape(W, Known, S, Parameter),
        spine(W, G, Result, use(Root, [to(Parameter)|Steps], Known), Entry)
    ;   shape(W, Known, T, Shape), shape_spine(Shape, use(Root, Steps, Known), Entry)
    ).

shape_spine(Shape, use(Root, Steps, _), entry(Arity, Root, Steps, Shape)) :-
    findall(Step, ( member(Step, Steps), ( Step = to(_) ; Step = on(_) ) ), Given),
    length(Given, Arity).
shape_spine(Shape, use(Root, Steps, Known), Entry) :-
    member(Atom, Shape), ( Function = Atom ; Atom = name(_, Above), member(Function, Above) ),
    Function = arrow(S, T), shape_spine(T, use(Root, [to(S)|Steps], Known), Entry).
% A result that is an unknown may turn out to be a function, as in `head fs x`.
shape_spine(v(N), use(Root, Steps, Known), entry(Arity, Root, Longer, v(Result))) :-
    length(Known, Parameter), Result is Parameter + 1,
    Longer = [to(v(Parameter)), as(v(N), [arrow(v(Parameter), v(Result))])|Steps],
    once(shape_spine(any, use(Root, Longer, Known), entry(Arity, _, _, _))).
