% Substitution, for any syntax that parts/3 describes.
%
% Example: Opening the body of all(x: S) x.A with the path p gives p.A.

:- module(binding, [dangling/2, open/3, close/3]).
:- hook(parts/3).
:- interned(var/1, bound/1, get/2, hole/2, sees/2).
:- public(open/3, close/3).
:- memo(function, dangling(+, -)).
:- memo(function, opened(+, +, +, -)).
:- memo(function, closed(+, +, +, -)).

%! parts(?Node, ?Shape, ?Parts) is semidet.
%  Node is made of Shape and Parts, and each syntax adds its nodes. Parts lists Binders-Part, where
%  Node puts Binders binders around Part.
parts(get(P, A), get(A), [0-P]).
parts(S <: T, subtyping, [0-S, 0-T]).
parts(Term : T, typing, [0-Term, 0-T]).
% A hole lists the bound variables that its filling may use.
parts(hole(Site, Seen), hole(Site), [0-Seen]).
parts(sees(Variable, Others), sees, [0-Variable, 0-Others]).

%! dangling(+Node, -Count) is det.
%  Node needs Count more binders around it.
dangling(Node, Count) :-
    (   Node = bound(Index)
    ->  Count is Index + 1
    ;   parts(Node, _, Parts)
    ->  most_dangling(Parts, Count)
    ;   Count = 0
    ).

most_dangling([], 0).
most_dangling([Binders-Part|Parts], Count) :-
    dangling(Part, First), most_dangling(Parts, Others), Count is max(First - Binders, Others).

%! open(+Body, +Path, -Opened) is det.
%  Put Path for the variable that the binder around Body binds.
open(Body, Path, Opened) :- open_at(Body, 0, Path, Opened).

open_at(Node, Depth, Path, Opened) :-
    dangling(Node, Count),
    (   Count =< Depth
    ->  Opened = Node
    ;   Node = bound(_)
    ->  Opened = Path
    ;   opened(Node, Depth, Path, Opened)
    ).

opened(Node, Depth, Path, Opened) :-
    once(parts(Node, Shape, Parts)), open_parts(Parts, Depth, Path, New),
    once(parts(Opened, Shape, New)).

open_parts([], _, _, []).
open_parts([Binders-Part|Parts], Depth, Path, [Binders-Opened|Rest]) :-
    Inner is Depth + Binders,
    open_at(Part, Inner, Path, Opened),
    open_parts(Parts, Depth, Path, Rest).

%! close(+Node, +Variable, -Body) is det.
%  The inverse of open/3.
close(Node, Variable, Body) :- close_at(Node, 0, Variable, Body).

close_at(Node, Depth, Variable, Closed) :-
    (   Node == Variable
    ->  Closed = bound(Depth)
    ;   may_mention(Node, Variable), closed(Node, Depth, Variable, Changed)
    ->  Closed = Changed
    ;   Closed = Node
    ).

closed(Node, Depth, Variable, Closed) :-
    once(parts(Node, Shape, Parts)), close_parts(Parts, Depth, Variable, New),
    once(parts(Closed, Shape, New)).

close_parts([], _, _, []).
close_parts([Binders-Part|Parts], Depth, Variable, [Binders-Closed|Rest]) :-
    Inner is Depth + Binders,
    close_at(Part, Inner, Variable, Closed),
    close_parts(Parts, Depth, Variable, Rest).
