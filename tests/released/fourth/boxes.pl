:- calculus(boxes, pdot).

type(box(T))   --> "Box", "[", type(T), "]".
term(wrap(P))  --> "wrap", path(P).

'Wrap'       @ G |- wrap(P) : box(T) :- G |- P : T.
'Box-<:-Box' @ G |- box(S) <: box(T) :- G |- S <: T.
