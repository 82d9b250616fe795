% The layers of DOT, and its inert types. Rapoport, Kabir, He and Lhoták 2017, Definition 3.2.
%
% Example: mu(s: {A: Top..Top}) is inert, and mu(s: {A: Top..Bot}) is not.

:- module(variables, [first_layer/1, bounds_layer/1, widening/1, folding/1, rests_on/2]).

%! first_layer(?Precise) is semidet.
%  Precise is the relation that only takes declarations apart.
first_layer(precise).

%! bounds_layer(?Layer) is semidet.
%  Tight subtyping takes its bounds from Layer.
bounds_layer(precise).

%! widening(+Layer) is semidet.
%  Layer has the rules that widen a field, a member or a function.
widening(invertible).

%! folding(+Layer) is semidet.
%  Layer has Rec-I-## and Sel-##.
folding(invertible).

%! rests_on(+Layer, ?Beneath) is semidet.
%  Layer has every typing of Beneath.
rests_on(invertible, precise).

:- hook(field_fault/4, holds_paths/1, replaces/4).

%! field_fault(+Path, +Type, -Part, -Fault) is nondet.
%  Never holds: a field may have any type, since no path leads through it.

%! holds_paths(+Type) is semidet.
%! replaces(+Old, +New, +Node, ?Replaced) is nondet.
%  Never hold, since DOT has no aliases to replace.
