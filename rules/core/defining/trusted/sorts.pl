% Whether a node is one of the grammar, and so whether a claim can be stated at all.
%
% The grammar gives form/3, constant/2, variables/2, primitive/2, sets/3 and includes/2.
%
% Example: n(arrow, [top, top]) has the sort type, and n(arrow, [top, 3]) has none.

:- module(sorts, [has_sort/2, well_scoped/2, weakens/2]).
:- hook(form/3, constant/2, variables/2, primitive/2, sets/3, includes/2).
:- memo(function, is_form_of(+, +)).

%! form(?Sort, ?Constructor, -Parts) is nondet.
%  Sort has the nodes of Constructor, each part with its sort and its binder. The bridge writes this
%  and the other facts of the grammar.

%! constant(?Sort, ?Name) is nondet.
%  Name is a node of Sort without parts.

%! variables(?Sort, -Kind) is nondet.
%  A variable of the sort Kind is a node of Sort.

%! primitive(?Sort, ?Kind) is nondet.
%  Sort has the numbers, or the words of this Kind.

%! sets(?Sort, -Kind, -Element) is nondet.
%  Sort has the sets of this Kind over the sort Element.

%! includes(?Sort, ?Inner) is nondet.
%  Each node of Inner is one of Sort.

%! has_sort(+Sort, +Node) is semidet.
%  The grammar has this node in that sort.
has_sort(Sort, Node) :-
    (   ( Node = n(_, _) ; Node = set(_) )
    ->  is_form_of(Sort, Node)
    ;   ( Node = named(_) ; Node = bound(_) )
    ->  once(variables(Sort, _))
    ;   small_number(Node)
    ->  Node >= 0, once(primitive(Sort, number))
    ;   Sort == 'context of entries'
    ->  context_extent(Node, _, _, _)
    ;   Node = unknown(_, Inner)
    ->  once(includes(Sort, Inner))
    ;   Node \= bind(_, _, _),
        once(( constant(Sort, Node) ; primitive(Sort, Kind), Kind \== number ))
    ).

is_form_of(Sort, n(F, Parts)) :- form(Sort, F, Sorts), have_sorts(Sorts, Parts).
is_form_of(Sort, set(Members)) :-
    sets(Sort, Kind, Inner),
    \+ ( member(Member, Members), \+ has_sort(Inner, Member) ),
    \+ ( Kind == map, member(n(_, [Key, A]), Members), member(n(_, [Key, B]), Members), A \== B ).

have_sorts([], []).
have_sorts([part(Sort, _)|Sorts], [Part|Parts]) :- has_sort(Sort, Part), have_sorts(Sorts, Parts).

%! well_scoped(+Claim, +G) is semidet.
%  The claim is a judgement, and G a context. A claim may mention a variable that G lacks, as one
%  does after a split, unless variables are positions.
well_scoped(Claim, G) :-
    extent(Claim, 0, Newest, _),
    context_extent(G, Length, _, Shape),
    \+ ( has_positions, ( Shape \== straight ; Newest > Length ) ),
    has_sort(judgement, Claim).

%! weakens(+Stated, +Asked) is semidet.
%  A defined calculus has no weakening but by its own rules.
weakens(G, G).
