% Goals whose known parts fix those of each premise. They run on ground values, with tables.
%
% The bridge works out which these are, and writes has_mode/2 and tabled/5 for them. A mode lists
% in(Value) or `out` for each part. A goal that meets itself fails, so such a search can say no.
%
% In the further modes of tabled/5 a rule leaves a part free, and each small node is tried for it.
%
% Example: The typing of the simply typed lambda calculus has the mode [in(Term), out].

:- hook(has_mode/2, tabled/5, rule_allows/3).
:- memo(first, counts_a_step(+)).
:- memo(all, any_node(+, +, -)).

%! counts_a_step(+Anything) is det.
%  Nothing says that a helper ends, so each of its calls counts against the budget.
counts_a_step(_).

%! any_node(+Sort, +G, -Node) is nondet.
any_node(Sort, G, Node) :- small_node(Sort, G, Node).

%! fits(+G, +Parts) is semidet.
%  Only finitely many goals and answers do, so the tables are finite.
fits(G, Parts) :-
    joint_extent(Parts, [], _, _, Size),
    context_length(G, Length),
    Both is Size + Length,
    within(size, Both).

%! concluded(+Rule, +G, +F, +Parts, +Premises, -Step) is semidet.
concluded(Rule, G, F, Parts, Premises, step(Rule, G, Claim, Premises)) :-
    node_of(F, Parts, Claim), well_scoped(Claim, G).

%! node_of(+F, +Parts, -Node) is det.
node_of(F, Parts, Node) :-
    (   Parts == []
    ->  Node = F
    ;   Node = n(F, Parts)
    ).

%! parts_of(+Node, -F, -Parts) is det.
parts_of(Node, F, Parts) :-
    (   Node = n(Own, All)
    ->  F = Own, Parts = All
    ;   F = Node, Parts = []
    ).
