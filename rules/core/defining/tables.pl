% Goals whose known parts fix those of each premise. They run on ground values, with tables.
%
% The bridge works out which these are, and writes has_mode/2 and tabled/5 for them. A mode lists
% in(Value) or `out` for each part. A goal that meets itself fails, so such a search can say no.
%
% In the further modes of tabled/5 a rule leaves a part free, and each small node is tried for it.
%
% Example: The typing of the simply typed lambda calculus has the mode [in(Term), out].

:- module(tables, [counts_a_step/1, any_node/3, fits/1, concluded/6, node_of/3, parts_of/3]).
:- hook(has_mode/2, has_mode_with_new_names/2, tabled/5).
:- memo(first, counts_a_step(+)).
:- memo(all, any_node(+, +, -)).

%! has_mode(+Name, ?Mode) is nondet.
%  The judgement or helper Name can run on tables in Mode. The bridge writes the clauses.

%! has_mode_with_new_names(+Name, ?Mode) is nondet.
%  Likewise for a helper that gives its last part, but makes variables that may clash with its caller's.

%! tabled(+Name, +Mode, +G, -Outputs, -Step) is nondet.
%  Runs Name on tables. Mode has in(Value) or `out` for each part, and Step is `side` for a helper.

%! counts_a_step(+Anything) is det.
%  Nothing says that a helper ends, so each of its calls counts against the budget.
counts_a_step(_).

%! any_node(+Sort, +G, -Node) is nondet.
%  Each node of the sort that is within the round's limit.
any_node(Sort, G, Node) :- small_node(Sort, G, Node).

%! fits(+Values) is semidet.
%  Only finitely many goals and answers do, so the tables are finite.
fits(Values) :-
    joint_extent(Values, [], _, Newest, Size),
    Largest is max(Size, Newest),
    within(size, Largest).

%! concluded(+Rule, +G, +F, +Parts, +Premises, -Step) is semidet.
%  The step, if its claim can be stated.
concluded(Rule, G, F, Parts, Premises, step(Rule, G, Claim, Premises)) :-
    node_of(F, Parts, Claim), well_scoped(Claim, G).

%! node_of(+F, +Parts, -Node) is det.
%  A constructor without parts is a constant.
node_of(F, Parts, Node) :-
    (   Parts == []
    ->  Node = F
    ;   Node = n(F, Parts)
    ).

%! parts_of(+Node, -F, -Parts) is det.
%  The converse of node_of/3.
parts_of(Node, F, Parts) :-
    (   Node = n(Constructor, All)
    ->  F = Constructor, Parts = All
    ;   F = Node, Parts = []
    ).
