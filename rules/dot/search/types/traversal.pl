% Looking into syntax, and rewriting it.
%
% Example: x.a.A mentions x.a, and rewriting x to y in it gives y.a.A.

:- module(traversal, [subterm/2, mentions/2, path_root/2, rewritten/3]).

%! subterm(+Node, -Part) is multi.
%  Part is Node, or lies in it.
subterm(Node, Node).
subterm(Node, Part) :- once(parts(Node, _, Parts)), member(_-Child, Parts), subterm(Child, Part).

%! mentions(+Node, +Path) is semidet.
%  Path occurs in Node.
mentions(Node, Path) :-
    (   Node == Path
    ->  true
    ;   path_root(Path, Root),
        may_mention(Node, Root),
        parts(Node, _, Parts),
        member(_-Part, Parts),
        mentions(Part, Path)
    ).

%! path_root(+Path, -Root) is det.
%  Root is the variable that Path begins with.
path_root(Path, Root) :-
    (   Path = get(Prefix, _)
    ->  path_root(Prefix, Root)
    ;   Root = Path
    ).

%! rewritten(+Node, +Pairs, -Result) is det.
%  Result is Node with New for each Old. Pairs lists Old-New, for locally closed nodes.
rewritten(Node, Pairs, Result) :-
    (   member(Node-New, Pairs)
    ->  Result = New
    ;   parts(Node, Shape, Parts)
    ->  all_rewritten(Parts, Pairs, Changed), once(parts(Result, Shape, Changed))
    ;   Result = Node
    ).

all_rewritten([], _, []).
all_rewritten([Binders-Part|Parts], Pairs, [Binders-Result|Rest]) :-
    rewritten(Part, Pairs, Result), all_rewritten(Parts, Pairs, Rest).
