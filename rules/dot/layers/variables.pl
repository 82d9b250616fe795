% The layers of DOT, and its inert types. Rapoport, Kabir, He and Lhoták 2017, Definition 3.2.

first_layer(precise).
bounds_layer(precise).
widening(invertible).
folding(invertible).
rests_on(invertible, precise).

% A field may have any type, since no path leads through it.
:- hook(field_fault/4).
% Nor is there anything to replace.
:- hook(holds_paths/1, replaces/4).
