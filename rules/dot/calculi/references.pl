% pDOT with mutable references, after Rapoport and Lhoták 2016.
%
% A reference is a value, so a let puts it in the store. An assignment is noted there too, and the
% newest note about a reference says what it holds.
%
% Example: let r = ref[Top] x in let u = r := y in !r reduces to y.

:- calculus(references, pdot).

type(ref(T))        --> "Ref", "[", type(T), "]".
term(cell(T, P))    --> "ref", "[", type(T), "]", path(P).
term(read(P))       --> "!", path(P).
term(write(P, Q))   --> path(P), ":=", path(Q).

'Ref-I' @ G |- cell(T, P) : ref(T) :-
    G |- P : T.

'Ref-E' @ G |- read(P) : T :-
    G |- P : ref(T).

'Assign' @ G |- write(P, Q) : T :-
    G |- P : ref(T),
    G |- Q : T.

'Ref-<:-Ref' @ G |- ref(S) <: ref(T) :-
    G |- S <: T,
    G |- T <: S.

value(cell(_, _)).

'Read' @ G |- reduces(read(P), G, Q) :-
    G |- P ~>* Place,
    binds(G, Place, cell(_, First)),
    holds_now(G, Place, First, Q).

'Write' @ G |- reduces(write(P, Q), G1, Q) :-
    G |- P ~>* Place,
    binds(G, Place, cell(_, _)),
    extend(G, write(Place, Q), _, G1).

holds_now(G, Place, First, Q) :-
    (   binds(G, _, write(Place, Newest))
    ->  Q = Newest
    ;   Q = First
    ).

%? // Reading and writing
%? ask r: Ref[{a: Top}] |- let x = !r in x.a : Top
%? eval let x = fun(z: Top) z in let y = new {A = Top} in let r = ref[Top] x in let u = r := y in !r
