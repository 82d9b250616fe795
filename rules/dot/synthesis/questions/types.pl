% The types that fill one side of a judgement: types(Term), supertypes(S) or subtypes(T).
%
% First come a basis and its near relatives, then every type of each size in turn.
%
% Example: Under x: {A <: U}, the supertypes of x.A begin with x.A and U.

:- module(types, [
    about/3, derived/5, leading_type/6, sized_type/7, any_type/3, sized_form/4, two_forms/6,
    path_form/4
]).
:- entry(leading_type(+, +, +, -, -, -)).
:- entry(sized_type(+, +, +, +, +, -, -)).
:- entry(any_type(+, +, -)).
:- memo(all, sized_form(+, +, +, -)).

%! about(+Question, +Type, -Claim) is semidet.
%  Claim says that Type answers Question.
about(types(Term), T, Term : T).
about(supertypes(S), T, S <: T).
about(subtypes(T), S, S <: T).

%! derived(+W, +G, +Question, +T, -Derivation) is semidet.
%  Type answers Question, by a derivation that the kernel has checked.
derived(W, G, Question, T, Derivation) :-
    about(Question, T, Claim), once(holds(W, G, Claim, Proof)),
    derivation(G, Claim, Proof, Derivation).

%! leading_type(+Mode, +G, +Question, -Kind, -Type, -Derivation) is nondet.
%  The answers that come first. Kind is `basis` or `near`.
leading_type(Mode, G, Question, Kind, T, Derivation) :-
    world(Mode, G, W),
    ( Kind = basis, basis(W, G, Question, T) ; Kind = near, near(W, G, Question, T) ),
    derived(W, G, Question, T, Derivation).

%! sized_type(+Mode, +G, +Question, +Words, +Size, -Type, -Derivation) is nondet.
%  Each answer of this size. Words is words(FieldLabels, TypeLabels, Variables).
sized_type(Mode, G, Question, Words, Size, T, Derivation) :-
    world(Mode, G, W), form(Words, 0, Size, T), derived(W, G, Question, T, Derivation).

%! any_type(+Words, +Size, -Type) is nondet.
%  Each closed type of this size over Words.
any_type(Words, Size, T) :- form(Words, 0, Size, T).

%! sized_form(+Words, +Binders, +Size, -Type) is nondet.
%  As form/4. The parts of a type are tabled, and the whole is not, so the first answers come at
%  once.
sized_form(Words, Binders, Size, T) :- form(Words, Binders, Size, T).

%! two_forms(+Words, +Binders, +Inner, +Size, -S, -T) is nondet.
%  Two types that, with the node above them, have this size. S lies under Binders, and T under
%  Inner.
two_forms(Words, Binders, Inner, Size, S, T) :-
    Most is Size - 2, between(1, Most, Left), Right is Size - 1 - Left,
    sized_form(Words, Binders, Left, S), sized_form(Words, Inner, Right, T).

%! path_form(+Words, +Binders, +Size, -Path) is nondet.
%  Each path of this length, from a variable of Words or one of Binders bound ones.
path_form(Words, Binders, Size, P) :-
    Words = words(Fields, _, Variables),
    (   Size == 1
    ->  ( member(P, Variables) ; Last is Binders - 1, between(0, Last, Index), P = bound(Index) )
    ;   Size > 1,
        long_paths,
        Shorter is Size - 1,
        path_form(Words, Binders, Shorter, Prefix),
        member(A, Fields),
        P = get(Prefix, A)
    ).
