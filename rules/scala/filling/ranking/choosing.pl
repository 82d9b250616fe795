% Counts the flaws in how an answer uses its resources, and keeps the best answers.
%
% Example: With a and b in scope, (b, b) leaves one unused and repeats the other.

:- module(choosing, [
    is_used/2, unused/3, repeats/2, swaps/3, comes_before/3, are_siblings/2, scored/4,
    best_for_each_set/2, is_default/1, runners_up/2, same_set/2, score_of_the_whole/4,
    sorted_by_cost/2, combination/3
]).

%! is_used(+Resource, +Uses) is semidet.
%  Uses has Resource, or passes it on if it is data.
is_used(R, Uses) :-
    (   member(R, Uses)
    ->  true
    ;   R = resource(_, _, datum), member(passed(R), Uses)
    ).

%! unused(+Resources, +Uses, -Loss) is det.
%  Loss is the cost of the resources that Uses leaves out.
unused([], _, 0).
unused([R|Resources], Uses, Loss) :-
    unused(Resources, Uses, Rest),
    (   is_used(R, Uses)
    ->  Loss = Rest
    ;   R = resource(_, Role, _), cost(unused(Role), Price), Loss is Rest + Price
    ).

%! repeats(+Uses, -Count) is det.
%  Count is how often Uses takes a datum that it takes again later.
repeats([], 0).
repeats([R|Uses], Count) :-
    repeats(Uses, Rest),
    (   R = resource(_, _, datum), member(R, Uses)
    ->  Count is Rest + 1
    ;   Count = Rest
    ).

%! swaps(+Uses, +Resources, -Count) is det.
%  The pairs of data that are used in another order than they came in. Parts of one value
%  weigh more.
swaps(Uses, Resources, Count) :-
    findall(R-Q,
            (   append(_, [R|Later], Uses), member(Q, Later), Q \== R, are_comparable(R, Q),
                comes_before(Q, R, Resources),
                (   are_siblings(R, Q)
                ->  limit(swaps_for_two_siblings, Weight), between(1, Weight, _)
                ;   true
                )
            ),
            Pairs),
    length(Pairs, Count).

%! comes_before(+Resource, +Other, +Resources) is semidet.
%  Resource stands before Other in Resources.
comes_before(R, Q, Resources) :- once(( append(_, [R|After], Resources), member(Q, After) )).

are_comparable(R, Q) :-
    (   R = resource(_, _, Kind), Q = resource(_, _, Kind)
    ->  true
    ;   are_siblings(R, Q)
    ).

%! are_siblings(+Resource, +Other) is semidet.
%  The two resources are parts of one variable.
are_siblings(resource(P, _, _), resource(Q, _, _)) :- root_of(P, Root), root_of(Q, Root).

%! scored(+Resources, +Spent, +Found, -Score) is det.
%  Found is found(Expression, Uses, Major, Minor, Leaves).
scored(Resources, Spent, found(_, Uses, Major, Minor, _), Loss-Minor) :-
    append(Spent, Uses, All), unused(Resources, All, Lost), Loss is Major + Lost.

%! score_of_the_whole(+Stated, +Expression, +Score, -Whole) is det.
%  An answer that passes its examples is in no doubt any more. Its values were no resources, so what
%  it leaves unused is counted here.
score_of_the_whole(Stated, E, Loss-Minor, Whole) :-
    (   Stated = stated(Rows, _, _, Inputs, _)
    ->  findall(Flaw, flaw_of_the_whole(E, Rows, Inputs, Flaw), Flaws), costs(Flaws, _, More),
        Cost is Minor + More, Whole = 0-Cost
    ;   Whole = Loss-Minor
    ).

flaw_of_the_whole(E, [Env-_|_], Inputs, Flaw) :-
    findall(Path, subexpression(E, use(Path)), Paths),
    (   member(Input, Inputs), \+ ( member(Path, Paths), is_within(Path, Input) ),
        Flaw = ignored_input
    ;   E = call(_, _, _, _), member(Input, Inputs), once(member(Input-Value, Env)), is_list(Value),
        findall(x, member(Input, Paths), [_, _|_]), Flaw = read_twice
    ;   subexpression(E, cases(_, _, Arms)), member(arm(X, _, Body), Arms),
        X = witness(_, _, Pattern), answered(case_of(Pattern), case(_, Names)), member(Name, Names),
        \+ ( subexpression(Body, use(Path)), is_within(Path, dot(X, Name)) ), Flaw = unnamed_field
    ).

%! best_for_each_set(+Scored, -Best) is det.
%  The best answer for each set of functions that some answer uses, for the few best sets.
best_for_each_set(Scored, Best) :-
    findall(Score-(Tools-Found), ( member(Score-Found, Scored), tools_of(Found, Tools) ), All),
    limit(sets_of_functions, Most), best_sets(All, Most, Best).

tools_of(found(_, Uses, _, _, _), Tools) :-
    findall(R,
            (   member(R, Uses),
                (   R = resource(_, _, tool)
                ->  true
                ;   is_default(R)
                )
            ),
            All),
    distinct(All, Tools).

%! is_default(+Resource) is semidet.
%  A parameter of the goal's type may be the whole answer of one case, and idle in the others.
is_default(resource(_, default, _)).

best_sets(All, Count, Best) :-
    (   Count > 0, best_of(All, _-(Tools-Found))
    ->  findall(Other, ( member(Other, All), Other = _-(Used-_), \+ same_set(Used, Tools) ),
                Others),
        Fewer is Count - 1, best_sets(Others, Fewer, Rest), Best = [Found|Rest]
    ;   Best = []
    ).

%! runners_up(+Scored, -Others) is det.
%  The next best answers that use other data or another order.
runners_up(Scored, Others) :-
    findall(Score-([Uses]-Found), (
        best_of(Scored, _-found(_, Best, _, _, _)), member(Score-Found, Scored),
        Found = found(_, Uses, _, _, _), Uses \== Best
    ), All),
    limit(runners_up, Most), best_sets(All, Most, Others).

%! same_set(+Items, +Others) is semidet.
%  The lists are equally long, and each of Items is among Others.
same_set(Xs, Ys) :- zipped(Xs, Ys, _), \+ ( member(X, Xs), \+ member(X, Ys) ).

is_better(L1-S1, L2-S2) :- First is L1 + S1, Second is L2 + S2, First < Second.

% Best is the first Score-Found of Scored whose score no other betters.
best_of([First|Others], Best) :- best_of(Others, First, Best).

best_of([], Best, Best).
best_of([Score-Found|Others], Known-Earlier, Best) :-
    (   is_better(Score, Known)
    ->  best_of(Others, Score-Found, Best)
    ;   best_of(Others, Known-Earlier, Best)
    ).

%! sorted_by_cost(+Rows, -Sorted) is det.
%  Each row is Cost-Item, and those of one cost keep their order. It takes a pass for each cost at
%  most, and many rows have few costs.
sorted_by_cost(Rows, Sorted) :-
    (   Rows = [Pivot-_, _|_]
    ->  around_a_cost(Rows, Pivot, Cheaper, Same, Dearer),
        sorted_by_cost(Cheaper, Front), sorted_by_cost(Dearer, Back),
        append(Same, Back, Rest), append(Front, Rest, Sorted)
    ;   Sorted = Rows
    ).

around_a_cost([], _, [], [], []).
around_a_cost([Row|Rows], Pivot, Cheaper, Same, Dearer) :-
    around_a_cost(Rows, Pivot, Below, Equal, Above), Row = Cost-_,
    (   Cost < Pivot
    ->  Cheaper = [Row|Below], Same = Equal, Dearer = Above
    ;   Cost > Pivot
    ->  Cheaper = Below, Same = Equal, Dearer = [Row|Above]
    ;   Cheaper = Below, Same = [Row|Equal], Dearer = Above
    ).

%! combination(+Lists, +Most, -Items) is nondet.
%  One item of each list, for the combinations whose places multiply to no more than Most. So of
%  lists that have their best first, the worst combinations are left out.
combination([], _, []).
combination([List|Lists], Most, [Item|Items]) :-
    placed(List, 1, Most, Place, Item), Left is Most // Place, combination(Lists, Left, Items).

placed([First|Others], N, Most, Place, Item) :-
    N =< Most,
    ( Place = N, Item = First ; Next is N + 1, placed(Others, Next, Most, Place, Item) ).
