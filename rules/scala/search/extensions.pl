% Brings the rules of an extension into the search, also where a decisive rule has failed.
%
% Example: A rule of the user's for A | B <: C is tried after the one for unions has failed.

:- module(extensions, []).

%! added_subtyping(+G, +S, +T, -Proof) is semidet.
%  S <: T holds by a rule of an extension. A failure leaves a doubt.
added_subtyping(G, S, T, Proof) :-
    (   added_rule(eager, Name, G |- S <: T, Proofs), Proof = step(Name, G, S <: T, Proofs)
    ;   doubt(extension), fail
    ).
