% cDOT without the singleton type of a path itself (cDOT paper, section 4.4.1).
%
% Example: A case on p whose first branch is its own variable has the type p.type, and gives p.

:- remove('Sngl-Self').
