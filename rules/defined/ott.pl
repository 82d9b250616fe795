% The helpers that the common Coq homs of Ott files stand for. An environment is a list of pairs
% Key - Value, with the newest first, and may have a key twice. Each helper has its list first,
% since the search takes a goal early if its first part is known.
%
% Example: `x notin dom G` is lacks_key(G, X).

sum_of(A, B, Sum) :- Sum is A + B.
difference_of(A, B, Difference) :- Difference is max(A - B, 0).
product_of(A, B, Product) :- Product is A * B.
maximum_of(A, B, Maximum) :- Maximum is max(A, B).
minimum_of(A, B, Minimum) :- Minimum is min(A, B).

first_of(First - _, First).
second_of(_ - Second, Second).

last_or_else([], Default, Default).
last_or_else([Element|Rest], _, Last) :- last_or_else(Rest, Element, Last).

is_included([], _).
is_included([Element|Rest], Others) :- has_member(Others, Element), is_included(Rest, Others).

has_member([Element|_], Element).
has_member([_|Rest], Element) :- has_member(Rest, Element).

lacks_member([], _).
lacks_member([Other|Rest], Element) :- Element \= Other, lacks_member(Rest, Element).

has_no_duplicates([]).
has_no_duplicates([Element|Rest]) :- lacks_member(Rest, Element), has_no_duplicates(Rest).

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
entry_at([Entry|_], First, First, Entry).
entry_at([_|Rest], First, Index, Entry) :- Next is First + 1, entry_at(Rest, Next, Index, Entry).

without_members([], _, []).
without_members([Element|Rest], Removed, Kept) :-
    without_members(Rest, Removed, Others),
    (   lacks_member(Removed, Element)
    ->  Kept = [Element|Others]
    ;   Kept = Others
    ).

has_binding([Key - Value|_], Key, Value).
has_binding([_|Rest], Key, Value) :- has_binding(Rest, Key, Value).

has_first_binding([Key - Value|_], Key, Value).
has_first_binding([Other - _|Rest], Key, Value) :- Key \= Other, has_first_binding(Rest, Key, Value).

has_key(Bindings, Key) :- has_binding(Bindings, Key, _).

lacks_key([], _).
lacks_key([Other - _|Rest], Key) :- Key \= Other, lacks_key(Rest, Key).

has_unique_keys([]).
has_unique_keys([Key - _|Rest]) :- lacks_key(Rest, Key), has_unique_keys(Rest).

shares_no_key([], _).
shares_no_key([Key - _|Rest], Others) :- lacks_key(Others, Key), shares_no_key(Rest, Others).

keys_of([], []).
keys_of([Key - _|Rest], [Key|Keys]) :- keys_of(Rest, Keys).

domain_of(Bindings, Set) :- keys_of(Bindings, Keys), 'set of'(Keys, Set).

without_keys([], _, []).
without_keys([Key - Value|Rest], Removed, Kept) :-
    without_keys(Rest, Removed, Others),
    (   lacks_member(Removed, Key)
    ->  Kept = [Key - Value|Others]
    ;   Kept = Others
    ).

% The first goal fails for a term with a part that is not known, which may hold the variable.
substituted(New, Variable, Term, Result) :-
    free_variables(Term, _), close(Term, Variable, Body), open(Body, New, Result).
