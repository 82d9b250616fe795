% The helpers that the common Coq homs of Ott files stand for. An environment is a list of pairs
% Key - Value, with the newest first, and may have a key twice.
%
% Example: `x notin dom G` is is_no_key(X, G).

sum_of(A, B, Sum) :- Sum is A + B.
difference_of(A, B, Difference) :- Difference is max(A - B, 0).
product_of(A, B, Product) :- Product is A * B.
maximum_of(A, B, Maximum) :- Maximum is max(A, B).
minimum_of(A, B, Minimum) :- Minimum is min(A, B).

is_no_member(_, []).
is_no_member(Element, [Other|Rest]) :- Element \= Other, is_no_member(Element, Rest).

has_no_duplicates([]).
has_no_duplicates([Element|Rest]) :- is_no_member(Element, Rest), has_no_duplicates(Rest).

is_permutation([], []).
is_permutation([Element|Rest], Others) :-
    has_same_length([Element|Rest], Others),
    append(Before, [Element|After], Others), append(Before, After, Remaining),
    is_permutation(Rest, Remaining).

has_same_length([], []).
has_same_length([_|Rest], [_|Others]) :- has_same_length(Rest, Others).

reversed([], []).
reversed([Element|Rest], Reversed) :- reversed(Rest, Before), append(Before, [Element], Reversed).

concatenated([], []).
concatenated([List|Lists], All) :- append(List, Others, All), concatenated(Lists, Others).

% The list's first entry has the index First.
entry_at(First, First, [Entry|_], Entry).
entry_at(First, Index, [_|Rest], Entry) :- Next is First + 1, entry_at(Next, Index, Rest, Entry).

without_members([], _, []).
without_members([Element|Rest], Removed, Kept) :-
    without_members(Rest, Removed, Others),
    (   is_no_member(Element, Removed)
    ->  Kept = [Element|Others]
    ;   Kept = Others
    ).

has_binding(Key, Value, [Key - Value|_]).
has_binding(Key, Value, [_|Rest]) :- has_binding(Key, Value, Rest).

has_first_binding(Key, Value, [Key - Value|_]).
has_first_binding(Key, Value, [Other - _|Rest]) :- Key \= Other, has_first_binding(Key, Value, Rest).

is_key(Key, Bindings) :- has_binding(Key, _, Bindings).

is_no_key(_, []).
is_no_key(Key, [Other - _|Rest]) :- Key \= Other, is_no_key(Key, Rest).

has_unique_keys([]).
has_unique_keys([Key - _|Rest]) :- is_no_key(Key, Rest), has_unique_keys(Rest).

shares_no_key([], _).
shares_no_key([Key - _|Rest], Others) :- is_no_key(Key, Others), shares_no_key(Rest, Others).

keys_of([], []).
keys_of([Key - _|Rest], [Key|Keys]) :- keys_of(Rest, Keys).

domain_of(Bindings, Set) :- keys_of(Bindings, Keys), 'set of'(Keys, Set).

without_keys([], _, []).
without_keys([Key - Value|Rest], Removed, Kept) :-
    without_keys(Rest, Removed, Others),
    (   is_no_member(Key, Removed)
    ->  Kept = [Key - Value|Others]
    ;   Kept = Others
    ).

% The first goal fails for a term with a part that is not known, which may hold the variable.
substituted(New, Variable, Term, Result) :-
    free_variables(Term, _), close(Term, Variable, Body), open(Body, New, Result).
