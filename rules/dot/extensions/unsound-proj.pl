% A path that reduces to the value in its field (pDOT paper, section 3.2.2). The value has no name,
% so it lacks the types that Rec-E gave the path.
%
% Example: With x = new {a = new {A = Top}}, x.a has the type {A = Top}, and its value does not.

'Proj' @ G |- reduces(get(P, A), G, Held) :-
    G |- get(P, A) ~> Held.
