% The algorithm of Dunfield and Krishnaswami 2013, "Complete and Easy Bidirectional Typechecking for
% Higher-Rank Polymorphism".
%
% The paper was not at hand, and the rules are written from memory of its figures. ^a is an
% existential variable, and |> ^a its marker. Three judgements hide the output context, for
% stating theorems, and the next three run a term. =< is the declarative subtyping, and --> the
% extension of a context.
%
% Example: (\x. x : forall a. a -> a) () => ? -| ? gives ^x, and a context in which ^x = 1.

:- calculus(bidirectional).

existential(A)     --> variable(A).
type(X)            --> variable(X).
type(unit)         --> "1".
type(ex(A))        --> "^", existential(A), typeset("\\hat{[[A]]}").
type(arrow(A, B))  --> type(A), "->", type(B), right(20).
type(all(B))       --> "forall", binder(X, type), ".", type(X^B).

term(X)            --> variable(X).
term(nothing)      --> "()".
term(fun(E))       --> "\\", binder(X, term), ".", term(X^E).
term(app(E, F))    --> term(E), term(F), left(90).
term(anno(E, A))   --> "(", term(E), ":", type(A), ")".

entry(universal)   --> binder(_, type).
entry(has(A))      --> binder(_, term), ":", type(A).
entry(unsolved)    --> "^", binder(A, existential), typeset("\\hat{[[A]]}").
entry(solved(T))   --> "^", binder(A, existential), "=", type(T), typeset("\\hat{[[A]]} = [[T]]").
entry(marker(A))   --> "|>", "^", existential(A), typeset("{\\blacktriangleright}_{\\hat{[[A]]}}").

judgement(sub(A, B, D))        --> type(A), "<:", type(B), "-|", context(D).
judgement(left(A, B, D))       --> "^", existential(A), ":=<", type(B), "-|", context(D),
    typeset("\\hat{[[A]]} :\\leqq [[B]] \\dashv [[D]]").
judgement(right(A, B, D))      --> type(A), "=<:", "^", existential(B), "-|", context(D),
    typeset("[[A]] \\leqq: \\hat{[[B]]} \\dashv [[D]]").
judgement(check(E, A, D))      --> term(E), "<=", type(A), "-|", context(D).
judgement(synth(E, A, D))      --> term(E), "=>", type(A), "-|", context(D).
judgement(apply(A, E, C, D))   --> type(A), "*", term(E), "=>>", type(C), "-|", context(D).
judgement(A <: B)              --> type(A), "<:", type(B).
judgement(E : A)               --> term(E), ":", type(A).
judgement(infers(E, A))        --> term(E), "=>", type(A).
judgement(step(E, F))          --> term(E), "~>", term(F).
judgement(reaches(E, F))       --> term(E), "reaches", term(F).
judgement(safe(E))             --> "safe", term(E).
judgement(below(A, B))         --> type(A), "=<", type(B), typeset("[[A]] \\leq [[B]]").
judgement(extends(D))          --> "-->", context(D), typeset("\\longrightarrow [[D]]").

:- typeset("forall", "\\forall").
:- typeset("*", "\\bullet").
:- typeset("=>>", "\\Rrightarrow").
:- typeset(term, lower).
:- typeset(A : existential, "\\alpha").
:- typeset(B : existential, "\\beta").
:- typeset(D, "\\Delta").
:- typeset(H, "\\Theta").
:- typeset(under(G, A), "[[[G]]][[A]]").

:- subgrammar(monotype, [unit, variable, ex(_), arrow(monotype, monotype)]).

% [G]A: the context as a substitution.
under(G, ex(A))       = under(G, T) :- binds(G, A, solved(T)).
under(G, arrow(A, B)) = arrow(under(G, A), under(G, B)).
under(G, all(A^B))    = all(A^under(G, B)).
under(_, A)           = A.

well_formed(G, A) :- subset(free_variables(A), domain(G)).

% G is Before, X with its entry, and then anything.
cut(G, X, Before) :- around(G, Before, X, _, _).

% G[^a] becomes G[^a2, ^a1, ^a = ^a1 -> ^a2].
articulated(G, A, A1, A2, Articulated) :-
    around(G, Before, A, unsolved, After),
    extend(Before, unsolved, A2, G1), extend(G1, unsolved, A1, G2),
    around(Articulated, G2, A, solved(arrow(ex(A1), ex(A2))), After).

% G, ^a, G' becomes G, ^a = T, G', where G |- T.
solve(G, A, T, D) :-
    around(G, Before, A, unsolved, After), monotype(T), well_formed(Before, T),
    around(D, Before, A, solved(T), After).

'<:Var'   @ G |- sub(A, A, G) :- binds(G, A, universal).
'<:Unit'  @ G |- sub(unit, unit, G).
'<:Exvar' @ G |- sub(ex(A), ex(A), G) :- binds(G, A, unsolved).
'<:->'    @ G |- sub(arrow(A1, A2), arrow(B1, B2), D) :-
    G |- sub(B1, A1, H), H |- sub(under(H, A2), under(H, B2), D).
'<:AllL'  @ G |- sub(all(Body), B, D) :-
    fresh(A, G), extend(G, marker(A), M, G1), extend(G1, unsolved, A, G2), open(Body, ex(A), Opened),
    G2 |- sub(Opened, B, H), cut(H, M, D).
'<:AllR'  @ G |- sub(A, all(X^B), D) :- extend(G, universal, X, G1), G1 |- sub(A, B, H), cut(H, X, D).
'<:InstantiateL' @ G |- sub(ex(A), B, D) :- fresh(A, B), G |- left(A, B, D).
'<:InstantiateR' @ G |- sub(A, ex(B), D) :- fresh(B, A), G |- right(A, B, D).

'InstLSolve' @ G |- left(A, T, D) :- solve(G, A, T, D).
'InstLReach' @ G |- left(A, ex(B), D) :- binds(G, A, unsolved), solve(G, B, ex(A), D).
'InstLArr'   @ G |- left(A, arrow(B1, B2), D) :-
    articulated(G, A, A1, A2, G1), G1 |- right(B1, A1, H), H |- left(A2, under(H, B2), D).
'InstLAllR'  @ G |- left(A, all(X^B), D) :-
    binds(G, A, unsolved), extend(G, universal, X, G1), G1 |- left(A, B, H), cut(H, X, D).

'InstRSolve' @ G |- right(T, A, D) :- solve(G, A, T, D).
'InstRReach' @ G |- right(ex(B), A, D) :- binds(G, A, unsolved), solve(G, B, ex(A), D).
'InstRArr'   @ G |- right(arrow(B1, B2), A, D) :-
    articulated(G, A, A1, A2, G1), G1 |- left(A1, B1, H), H |- right(under(H, B2), A2, D).
'InstRAllL'  @ G |- right(all(Body), A, D) :-
    binds(G, A, unsolved),
    fresh(B, G), extend(G, marker(B), M, G1), extend(G1, unsolved, B, G2), open(Body, ex(B), Opened),
    G2 |- right(Opened, A, H), cut(H, M, D).

'Var'   @ G |- synth(X, A, G) :- binds(G, X, has(A)).
'Sub'   @ G |- check(E, B, D) :- G |- synth(E, A, H), H |- sub(under(H, A), under(H, B), D).
'Anno'  @ G |- synth(anno(E, A), A, D) :- well_formed(G, A), G |- check(E, A, D).
'1I'    @ G |- check(nothing, unit, G).
'1I=>'  @ G |- synth(nothing, unit, G).
'AllI'  @ G |- check(E, all(X^A), D) :- extend(G, universal, X, G1), G1 |- check(E, A, H), cut(H, X, D).
'->I'   @ G |- check(fun(X^E), arrow(A, B), D) :-
    extend(G, has(A), X, G1), G1 |- check(E, B, H), cut(H, X, D).
'->I=>' @ G |- synth(fun(X^E), arrow(ex(A), ex(B)), D) :-
    extend(G, unsolved, A, G1), extend(G1, unsolved, B, G2), extend(G2, has(ex(A)), X, G3),
    G3 |- check(E, ex(B), H), cut(H, X, D).
'->E'   @ G |- synth(app(E, F), C, D) :- G |- synth(E, A, H), H |- apply(under(H, A), F, C, D).

'AllApp' @ G |- apply(all(Body), E, C, D) :-
    extend(G, unsolved, A, G1), open(Body, ex(A), Opened), G1 |- apply(Opened, E, C, D).
'^App'   @ G |- apply(ex(A), E, ex(A2), D) :- articulated(G, A, A1, A2, G1), G1 |- check(E, ex(A1), D).
'->App'  @ G |- apply(arrow(A, C), E, C, D) :- G |- check(E, A, D).

'Subtype' @ G |- A <: B :- G |- sub(A, B, _).
'Checks'  @ G |- E : A :- G |- check(E, A, _).
'Infers'  @ G |- infers(E, under(D, A)) :- G |- synth(E, A, D), well_formed(G, under(D, A)).

:- contexts(evaluation, [hole, app(evaluation, _)]).

'Beta'  @ G |- step(E, F) :-
    evaluation(K, app(fun(Body), Argument), E), open(Body, Argument, Result), evaluation(K, Result, F).
'Erase' @ G |- step(E, F) :- evaluation(K, anno(Inner, _), E), evaluation(K, Inner, F).
'Stop'  @ G |- reaches(E, E).
'Go'    @ G |- reaches(E, Last) :- G |- step(E, F), G |- reaches(F, Last).
'Safe'  @ G |- safe(E) :- \+ evaluation(_, app(nothing, _), E).

'=<Var'  @ G |- below(A, A) :- binds(G, A, universal).
'=<Unit' @ G |- below(unit, unit).
'=<->'   @ G |- below(arrow(A1, A2), arrow(B1, B2)) :- G |- below(B1, A1), G |- below(A2, B2).
'=<AllL' @ G |- below(all(Body), B) :- open(Body, T, A), G |- below(A, B), monotype(T).
'=<AllR' @ G |- below(A, all(X^B)) :- extend(G, universal, X, G1), G1 |- below(A, B).

% D has the entries of G in their order. It may solve existentials, and have further ones.
extension(G, D) :- empty(G), empty(D).
extension(G, D) :- extend(G0, Entry, X, G), extend(D0, Entry, X, D), extension(G0, D0).
extension(G, D) :-
    extend(G0, unsolved, A, G), extend(D0, Entry, A, D), existential_in(D0, Entry), extension(G0, D0).
extension(G, D) :- extend(D0, Entry, _, D), existential_in(D0, Entry), extension(G, D0).

existential_in(_, unsolved).
existential_in(G, solved(T)) :- monotype(T), well_formed(G, T).

'Extends' @ G |- extends(D) :- extension(G, D).

% Such a context is well formed, and leaves each type as it is.
unsolved_context(G) :- empty(G).
unsolved_context(G) :- extend(G0, universal, _, G), unsolved_context(G0).
unsolved_context(G) :- extend(G0, unsolved, _, G), unsolved_context(G0).

% 1, 1 -> 1, and so on: another monotype for each length of a context.
numeral(G) = unit :- empty(G).
numeral(G) = arrow(unit, numeral(G0)) :- extend(G0, _, _, G).

% [Omega]A, where Omega completes G with a different solution for each existential that has none.
completed(G, ex(A))       = completed(G, T) :- binds(G, A, solved(T)).
completed(G, ex(A))       = numeral(Before) :- around(G, Before, A, unsolved, _).
completed(G, arrow(A, B)) = arrow(completed(G, A), completed(G, B)).
completed(G, all(A^B))    = all(A^completed(G, B)).
completed(_, A)           = A.

:- conjecture('Subtyping-extension').
'Subtyping-extension' @ G |- extends(D) :- unsolved_context(G), G |- sub(_, _, D).

:- conjecture('Typing-extension').
'Typing-extension' @ G |- extends(D) :- unsolved_context(G), G |- check(_, _, D).

:- conjecture('Soundness').
'Soundness' @ D |- below(completed(D, A), completed(D, B)) :- unsolved_context(G), G |- sub(A, B, D).

:- conjecture('Completeness').
'Completeness' @ G |- A <: B :- empty(G), G |- below(A, B).

% By soundness and completeness, the algorithm has these properties of the declarative system.
:- conjecture('Reflexivity').
'Reflexivity' @ G |- A <: A :- empty(G).

:- conjecture('Transitivity').
'Transitivity' @ G |- A <: C :- empty(G), G |- A <: B, G |- B <: C.

:- conjecture('Subsumption').
'Subsumption' @ G |- E : B :- empty(G), G |- infers(E, A), G |- A <: B.

:- conjecture('Safety').
'Safety' @ G |- safe(F) :- empty(G), G |- synth(E, _, _), G |- reaches(E, F).

%? // Higher-rank polymorphism
%? ask \f. f f : (forall a. a -> a) -> forall a. a -> a
%? ask (\x. x : forall a. a -> a) () => ? -| ?
%? ask 1 -> 1 <: forall a. a -> a
