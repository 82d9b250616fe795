% The type system of ML. Damas and Milner 1982, "Principal type-schemes for functional programs".
%
% The paper was not at hand, and the rules are written from memory of it. Its generic instances are
% taken one quantifier at a time, which with GEN comes to the same. Constants are assumptions, and a
% type variable that a question leaves free is declared as `a type`.
%
% Example: \f. \x. f (f x) has the principal scheme forall X . (X -> X) -> X -> X.

:- calculus('damas-milner').

type(A)             --> variable(A).
type(primitive(I))  --> label(I, upper).
type(arrow(S, T))   --> type(S), "->", type(T), right(20).
scheme(mono(T))     --> type(T).
scheme(all(S))      --> "forall", binder(A, type), ".", scheme(A^S).

term(X)             --> variable(X).
term(app(E, F))     --> term(E), term(F), left(90).
term(fun(E))        --> "\\", binder(X, term), ".", term(X^E).
term(let(E, F))     --> "let", binder(X, term), "=", term(E), "in", term(X^F).

entry(has(S))       --> binder(_, term), ":", scheme(S).
entry(free)         --> binder(_, type), "type".

judgement(E : S)      --> term(E), ":", scheme(S).
judgement(step(E, F)) --> term(E), "~>", term(F).
judgement(reaches(E, F)) --> term(E), "reaches", term(F).
judgement(safe(E))    --> "safe", term(E).

:- typeset("forall", "\\forall").
:- typeset(term, lower).
:- typeset(A : type, "\\alpha").
:- typeset(S : type, "\\tau'").
:- typeset(T : type, "\\tau").
:- typeset(S : scheme, "\\sigma").

'TAUT' @ G |- X : S :- binds(G, X, has(S)).
'COMB' @ G |- app(E, F) : mono(T) :- G |- E : mono(arrow(S, T)), G |- F : mono(S).
'ABS'  @ G |- fun(X^E) : mono(arrow(S, T)) :- extend(G, has(mono(S)), X, G1), G1 |- E : mono(T).
'LET'  @ G |- let(E, X^F) : mono(T) :- G |- E : S, extend(G, has(S), X, G1), G1 |- F : mono(T).
'INST' @ G |- E : S :- G |- E : all(Body), open(Body, _, S).
'GEN'  @ G |- E : all(A^S) :- G |- E : S, fresh(A, G).

:- contexts(evaluation, [hole, app(evaluation, _)]).

'Beta' @ G |- step(E, F) :-
    evaluation(K, app(fun(Body), Argument), E), open(Body, Argument, Result), evaluation(K, Result, F).
'Zeta' @ G |- step(E, F) :-
    evaluation(K, let(Bound, Body), E), open(Body, Bound, Result), evaluation(K, Result, F).

'Stop' @ G |- reaches(E, E).
'Go'   @ G |- reaches(E, Last) :- G |- step(E, F), G |- reaches(F, Last).

% A term goes wrong where it applies a constant of a primitive type.
'Safe' @ G |- safe(E) :- \+ ( evaluation(_, app(X, _), E), binds(G, X, has(mono(primitive(_)))) ).

% The paper proves soundness in a denotational semantics. This is its syntactic counterpart.
:- conjecture('Subject-reduction').
'Subject-reduction' @ G |- F : S :- G |- E : S, G |- step(E, F).

:- conjecture('Safety').
'Safety' @ G |- safe(F) :- G |- E : _, G |- reaches(E, F).

% A more general assumption types no less.
:- conjecture('Generality').
'Generality' @ General |- E : T :-
    open(Body, _, S), extend(G, has(S), X, Special), Special |- E : T,
    extend(G, has(all(Body)), X, General).

%? // Polymorphism
%? ask let id = \x. x in id id : forall a. a -> a
%? ask n: Int, b: Bool, k: Int -> Bool -> Unit |- let id = \x. x in k (id n) (id b) : Unit
%? eval let twice = \f. \x. f (f x) in twice (\y. y)

%? // A principal type
%? ask \f. \x. f (f x) : ?
