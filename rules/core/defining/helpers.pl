% The helpers that every defined calculus may call, unless it has its own of the same name.
%
% Example: member(field(L, T), Fields) finds a field by its label, or a label by its type.

member(Element, [Element|_]).
member(Element, [_|Rest]) :- member(Element, Rest).

append([], Rest, Rest).
append([Head|Tail], Rest, [Head|Joined]) :- append(Tail, Rest, Joined).

length([], 0).
length([_|Rest], Length) :- length(Rest, Shorter), Length is Shorter + 1.
