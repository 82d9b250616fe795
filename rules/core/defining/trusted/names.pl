% Contexts, and the names of variables. A variable is named(Number), whichever context holds it.
%
% A context is empty, or bind(Parent, Number, Entry), and declares each variable once. It is
% straight if its numbers are 1, 2, 3 and so on, and each entry mentions only earlier ones. Most
% are, and then nothing has to be searched for.
%
% Example: Split from bind(bind(empty, 1, S), 2, T), the context bind(empty, 2, T) has named(2).

:- module(names, [
    context_extent/4, extend/4, binds/3, supply/3, fresh_name/3, any_name/3, next_name/4,
    doubts_new_names/2, names_of_premises/4,
    is_absent/2, is_new_to/3, no_variable_escapes/3, keeps_variables_in_scope/1, stated_node/2, names_in/2,
    is_variable/1, is_closable/1
]).
:- hook(context_parts/4, has_positions/0).
:- memo(function, binding_extent(+, +, +, -, -, -)).
:- memo(function, occurs_inside(+, +)).
:- memo(function, names_inside(+, -)).

%! context_parts(+Judgement, +Parts, -Taken, -GivenBack) is semidet.
%  Of the parts of a claim, these are the contexts that it takes and those that it gives back.

%! has_positions is semidet.
%  In this calculus a variable is its position in the context, as in DOT's own kernel.

%! context_extent(+G, -Length, -Newest, -Shape) is semidet.
%  G is a context, and has no variable with a number over Newest. Shape is straight or mixed.
context_extent(empty, 0, 0, straight).
context_extent(bind(Parent, Number, Entry), Length, Newest, Shape) :-
    binding_extent(Parent, Number, Entry, Length, Newest, Shape).

binding_extent(Parent, Number, Entry, Length, Newest, Shape) :-
    context_extent(Parent, Shorter, Older, Before),
    \+ ( Number =< Older, binds(Parent, named(Number), _) ),
    extent(Entry, _, Mentioned, _),
    has_sort(entry, Entry),
    Length is Shorter + 1,
    Newest is max(Number, max(Older, Mentioned)),
    (   Before == straight, Number == Length, Mentioned =< Shorter
    ->  Shape = straight
    ;   Shape = mixed, \+ has_positions
    ).

%! extend(+G, +Entry, +Variable, -Extended) is semidet.
%  G does not declare the variable yet.
extend(G, Entry, named(Number), bind(G, Number, Entry)) :- binding_extent(G, Number, Entry, _, _, _).

%! binds(+G, ?Variable, -Entry) is nondet.
%  G declares the variable with that entry. The newest comes first.
binds(G, Variable, Entry) :-
    (   known(Variable)
    ->  Variable = named(Number), context_extent(G, _, _, Shape),
        (   Shape == straight
        ->  truncated(G, Number, bind(_, _, Entry))
        ;   once(( binds(G, Declared, Found), Declared == Variable )), Entry = Found
        )
    ;   G = bind(Parent, Number, Last),
        ( Variable = named(Number), Entry = Last ; binds(Parent, Variable, Entry) )
    ).

%! is_variable(+Node) is semidet.
%  The side condition variable/1.
is_variable(named(_)).

%! is_closable(+Node) is semidet.
%  Only a variable can be closed over. Anything else is a slip in the rules, and so no ground for no.
is_closable(Node) :-
    (   Node = named(_)
    ->  true
    ;   doubt(closing), fail
    ).

%! supply(+Outer, +Values, -Supply) is det.
%  A supply is the number that a fresh variable must exceed. For a finished step it is
%  among(Variables, Number), and the variables that the step chose are tried first.
supply(Outer, Values, Supply) :-
    joint_extent(Values, [], _, Newest, _),
    (   Outer = among(Variables, Floor)
    ->  Higher is max(Floor, Newest), Supply = among(Variables, Higher)
    ;   Supply is max(Outer, Newest)
    ).

%! fresh_name(+Supply, +Values, -Variable) is nondet.
%  The variable is in none of the values, or is one that a finished step made for its premises.
fresh_name(Outer, Values, Variable) :-
    supply(Outer, Values, Supply),
    (   Supply = among(Variables, Floor)
    ->  ( member(Variable, Variables) ; Number is Floor + 1, Variable = named(Number) )
    ;   Number is Supply + 1, Variable = named(Number)
    ).

%! any_name(+Supply, +Values, -Variable) is nondet.
%  A variable of the values, or a fresh one, which stands for all the others.
any_name(Supply, Values, Variable) :-
    ( names_in(Values, Variables), member(Variable, Variables) ; fresh_name(Supply, Values, Variable) ).

%! doubts_new_names(+Step, +Inputs) is det.
%  A table has one fresh variable for all. Once that is part of an answer, the caller might have
%  needed another, unless a context that is given back declares it.
doubts_new_names(step(_, G, Claim, _), Inputs) :-
    joint_extent([G|Inputs], [], _, Given, _), extent(Claim, _, Newest, _),
    (   Newest > Given, contexts_of(Claim, _, GivenBack), names_in([Claim], Variables),
        member(named(Number), Variables), Number > Given, \+ declares(GivenBack, named(Number))
    ->  doubt(new_name)
    ;   true
    ).

%! next_name(+G, +Supply, +Values, -Variable) is nondet.
%  A fresh variable for the next entry of G.
next_name(G, Supply, Values, Variable) :-
    (   has_positions
    ->  fresh_name(0, [G], Variable)
    ;   fresh_name(Supply, Values, Variable)
    ).

%! names_of_premises(+G, +Claim, +Stated, -Supply) is det.
%  The supply for checking this step. A name that it made is in a premise, or in a context that it
%  gives back.
names_of_premises(G, Claim, Stated, among(Variables, Newest)) :-
    findall(Value, ( member(Inner |- Premise, Stated), member(Value, [Inner, Premise]) ), Values),
    joint_extent([G, Claim|Values], [], _, Newest, _),
    contexts_of(Claim, _, GivenBack), append(Values, GivenBack, Holders), names_in(Holders, All),
    findall(X, ( member(X, All), is_new_to(X, G, Claim) ), Variables).

%! stated_node(+Stated, -Node) is det.
%  The premises of a step, as a list that a helper can take them from.
stated_node(Stated, Node) :-
    findall(n(stated, [G, Claim]), member(G |- Claim, Stated), Nodes), as_node(Nodes, Node).

%! is_absent(+Variable, +Values) is semidet.
%  No value mentions or declares the variable.
is_absent(named(Number), Values) :- \+ ( member(Value, Values), occurs(Number, Value) ).

occurs(Number, Value) :-
    extent(Value, _, Newest, _),
    Newest >= Number,
    (   Newest == Number
    ->  true
    ;   occurs_inside(Number, Value)
    ).

occurs_inside(Number, Value) :- inner_values(Value, Parts), member(Part, Parts), occurs(Number, Part).

inner_values(n(_, Parts), Parts).
inner_values(set(Members), Members).
inner_values(bind(Parent, Number, Entry), [Parent, Entry, named(Number)]).

%! names_in(+Values, -Variables) is det.
%  Those that the values mention or declare, each once.
names_in(Values, Variables) :-
    findall(X, ( member(Value, Values), name_in(Value, X) ), All), distinct(All, Variables).

name_in(Value, Variable) :-
    (   Value = named(_)
    ->  Variable = Value
    ;   extent(Value, _, Newest, _), Newest > 0,
        names_inside(Value, Variables), member(Variable, Variables)
    ).

names_inside(Value, Variables) :- inner_values(Value, Parts), names_in(Parts, Variables).

%! is_new_to(+Variable, +G, +Claim) is semidet.
%  A fresh variable is not in the conclusion, unless a context that is given back declares it.
is_new_to(Variable, G, Claim) :-
    contexts_of(Claim, Taken, GivenBack),
    (   declares(GivenBack, Variable)
    ->  is_absent(Variable, [G|Taken])
    ;   is_absent(Variable, [G, Claim])
    ).

contexts_of(Claim, Taken, GivenBack) :-
    (   Claim = n(F, Parts), context_parts(F, Parts, Before, After)
    ->  Taken = Before, GivenBack = After
    ;   Taken = [], GivenBack = []
    ).

declares(Contexts, Variable) :- member(G, Contexts), binds(G, Variable, _).

%! no_variable_escapes(+G, +Claim, +Stated) is semidet.
%  No variable leaves the premise that it was declared for. So none that the conclusion mentions
%  and does not declare is declared for a premise, unless another premise gave it back.
no_variable_escapes(G, Claim, Stated) :-
    (   is_closed_by(G, Claim)
    ->  true
    ;   contexts_of(Claim, Taken, GivenBack),
        append([G|Taken], GivenBack, Contexts),
        names_in([G, Claim], Variables),
        \+ ( member(X, Variables), \+ declares(Contexts, X), is_local(X, Stated) )
    ).

is_closed_by(G, Claim) :-
    context_extent(G, Length, _, straight), extent(Claim, _, Newest, _), Newest =< Length.

is_local(Variable, Stated) :-
    member(G |- Claim, Stated), contexts_of(Claim, Taken, _), declares([G|Taken], Variable),
    \+ ( member(_ |- Other, Stated), contexts_of(Other, _, Back), declares(Back, Variable) ).

%! keeps_variables_in_scope(+Step) is semidet.
%  no_variable_escapes/3, for a step that a search has built.
keeps_variables_in_scope(step(_, G, Claim, Premises)) :-
    (   is_closed_by(G, Claim)
    ->  true
    ;   findall(Inner |- Premise, member(step(_, Inner, Premise, _), Premises), Stated),
        no_variable_escapes(G, Claim, Stated)
    ).
