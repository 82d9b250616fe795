% The variables of DOT. In bind(Parent, Length, Type), Type is under the variable's own binder.
%
% A variable is the context that ends with it. So it is fresh by construction, and its type is
% found without a search.
%
% Example: x: Top is bind(empty, 1, top), and x itself is var(bind(empty, 1, top)).

:- module(contexts, [
    extend/4, binds/3, empty/1, declared/2, variable/2, prefix/2, home/2, home_of_parts/2, longer/3,
    may_mention/2
]).
:- public(extend/4, binds/3, empty/1).
:- memo(function, home(+, -)).

%! extend(+G, +Type, -Variable, -Extended) is det.
%  Extended is G with a fresh Variable of Type, which lies under that variable's binder.
extend(G, Type, var(Extended), Extended) :-
    context_length(G, Shorter), Length is Shorter + 1, Extended = bind(G, Length, Type).

%! binds(+G, ?Variable, -Type) is nondet.
%  G declares Variable with Type.
binds(G, Variable, Type) :-
    (   known(Variable)
    ->  Variable = var(Home), prefix(Home, G)
    ;   variable(G, Variable)
    ),
    declared(Variable, Type).

%! empty(?G) is semidet.
%  G has no variable.
empty(empty).

%! declared(+Variable, ?Type) is semidet.
%  Variable was bound with Type, which may mention it.
declared(Variable, Type) :- Variable = var(bind(_, _, Body)), open(Body, Variable, Type).

%! variable(+G, -Variable) is nondet.
%  Variable is bound in G. Newest first.
variable(G, Variable) :- G = bind(Parent, _, _), ( Variable = var(G) ; variable(Parent, Variable) ).

%! prefix(+Shorter, +G) is semidet.
%  G is Shorter, or extends it.
prefix(Shorter, G) :-
    (   ( Shorter == G ; Shorter == empty ; G = bind(Shorter, _, _) )
    ->  true
    ;   context_length(Shorter, Length), truncated(G, Length, Shorter)
    ).

%! home(+Node, -G) is det.
%  The longest context among the variables of Node.
home(Node, G) :-
    (   Node = var(Binding)
    ->  G = Binding
    ;   parts(Node, _, Parts)
    ->  home_of_parts(Parts, G)
    ;   G = empty
    ).

%! home_of_parts(+Parts, -G) is det.
%  As home/2, for a list of Binders-Part.
home_of_parts([], empty).
home_of_parts([_-Part|Parts], G) :-
    home(Part, First), home_of_parts(Parts, Others), longer(First, Others, G).

%! longer(+Left, +Right, -G) is det.
%  G is the longer of two contexts, or Left if they are as long.
longer(Left, Right, G) :-
    (   ( Left == Right ; Right == empty )
    ->  G = Left
    ;   Left == empty
    ->  G = Right
    ;   context_length(Left, A), context_length(Right, B),
        (   A >= B
        ->  G = Left
        ;   G = Right
        )
    ).

%! may_mention(+Node, +Variable) is semidet.
%  Node has a variable that was bound no earlier than Variable. If not, it cannot mention Variable.
may_mention(Node, var(bind(_, Length, _))) :-
    home(Node, G), context_length(G, Reach), Reach >= Length.
