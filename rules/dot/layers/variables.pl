% The layers of DOT, and its inert types. Rapoport, Kabir, He and Lhoták 2017, Definition 3.2.
%
% Example: mu(s: {A: Top..Top}) is inert, and mu(s: {A: Top..Bot}) is not.

:- module(variables, [first_layer/1, bounds_layer/1, widening/1, folding/1, rests_on/2]).

%! first_layer(?Precise) is semidet.
first_layer(precise).

%! bounds_layer(?Layer) is semidet.
bounds_layer(precise).

%! widening(+Layer) is semidet.
widening(invertible).

%! folding(+Layer) is semidet.
folding(invertible).

%! rests_on(+Layer, ?Beneath) is semidet.
rests_on(invertible, precise).

% A field may have any type, since no path leads through it.
:- hook(field_fault/4).
% Nor is there anything to replace.
:- hook(holds_paths/1, replaces/4).
