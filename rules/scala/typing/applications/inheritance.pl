% Which parents of a class may lead to a member or to an ancestor. The syntax of a library is an
% object of some hundred traits, and a walk through all of them for each given would take most of
% the time of typing. The check of a derivation gets no such help, and walks through all.
%
% Example: For term(flatMap), only FlatMapSyntax counts among the parents of AllSyntax.

:- module(inheritance, []).

parents_leading_to(C, Sought, Parents, Leading) :-
    limit(many_parents, Many), nth0(Many, Parents, _),
    fact(parents_leading_to(C, Sought), Positions), Positions \== none,
    findall(Parent, ( member(N, Positions), nth0(N, Parents, Parent) ), Leading).
