% The helpers that every defined calculus may call, unless it has its own of the same name.
%
% Example: member(field(L, T), Fields) finds a field by its label, or a label by its type.

member(Element, [Element|_]).
member(Element, [_|Rest]) :- member(Element, Rest).

append([], Rest, Rest).
append([Head|Tail], Rest, [Head|Joined]) :- append(Tail, Rest, Joined).

length([], 0).
length([_|Rest], Length) :- length(Rest, Shorter), Length is Shorter + 1.

% For a form that binds a list of names. Its part is '^+'(Inner) for each name, and then '^0'(Node).
open_all('^0'(Opened), [], Opened).
open_all('^+'(Body), [Node|Nodes], Opened) :- open(Body, Node, Inner), open_all(Inner, Nodes, Opened).

% What Xs^Opened stands for.
'opened by names'('^0'(Opened), [], Opened).
'opened by names'('^+'(Body), [X|Xs], Opened) :-
    fresh(X, []), 'opened by name'(Body, X, Inner), 'opened by names'(Inner, Xs, Opened).

extend_all(G, [], [], G).
extend_all(G, [Entry|Entries], [X|Xs], Extended) :-
    extend(G, Entry, X, Longer), extend_all(Longer, Entries, Xs, Extended).

% Whole is Before, then X with that entry, then After, which lists Variable-Entry oldest first.
around(Whole, Before, X, Entry, After) :-
    extend(Before, Entry, X, Middle), joined(Middle, After, Whole).

joined(G, Bindings, Whole) :- G = Whole, Bindings = [].
joined(G, Bindings, Whole) :-
    append(Earlier, [X-Entry], Bindings), extend(Shorter, Entry, X, Whole), joined(G, Earlier, Shorter).
