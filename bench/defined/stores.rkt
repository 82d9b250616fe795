#lang racket/base
;; The calculi of specs/cases/calculi/refs.pl and ml.pl for Redex.
;; `racket stores.rkt CALCULUS GENERATOR SECONDS` runs well-typed programs until one is stuck.
;; With the generator `given`, it tries the one on standard input.
;; Subtyping is algorithmic here. A judgement form cannot guess a type, so ML is inferred in Racket.
(require redex/reduction-semantics racket/match racket/list)

(define-language Run
  (t ::= Unit Nat Top (Ref t) (-> t t))
  (e ::= x unit zero (succ e) (fun x t e) (fun x e) (let x e e) (e e) (ref e) (! e) (:= e e)
     (loc natural))
  (n ::= zero (succ n))
  (v ::= unit n (fun x t e) (fun x e) (loc natural))
  (E ::= hole (E e) (v E) (succ E) (let x E e) (ref E) (! E) (:= E e) (:= v E))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (fun x t e #:refers-to x) (fun x e #:refers-to x) (let x e_1 e_2 #:refers-to x))

(define steps
  (reduction-relation Run
    (--> ((in-hole E ((fun x t ... e) v)) any) ((in-hole E (substitute e x v)) any))
    (--> ((in-hole E (let x v e)) any) ((in-hole E (substitute e x v)) any))
    (--> ((in-hole E (ref v)) (v_old ...))
         ((in-hole E (loc ,(length (term (v_old ...))))) (v_old ... v)))
    (--> ((in-hole E (! (loc natural))) any)
         ((in-hole E ,(list-ref (term any) (term natural))) any))
    (--> ((in-hole E (:= (loc natural) v)) any)
         ((in-hole E unit) ,(list-set (term any) (term natural) (term v))))))

;; Three names are enough for both faults, and keep most of the generated terms closed.
(define-language Refs
  (t ::= Unit Nat Top (Ref t) (-> t t))
  (e ::= x unit zero (succ e) (fun x t e) (let x e e) (e e) (ref e) (! e) (:= e e))
  (G ::= empty (x t G))
  (x ::= a b c))

(define-language ML
  (e ::= x unit zero (succ e) (fun x e) (let x e e) (e e) (ref e) (! e) (:= e e))
  (x ::= a b c))

(define-judgment-form Refs
  #:mode (below I I)
  [(below t t)]
  [(below t Top)]
  [(below t_3 t_1) (below t_2 t_4) --- (below (-> t_1 t_2) (-> t_3 t_4))]
  [(below t_1 t_2) (below t_2 t_1) --- (below (Ref t_1) (Ref t_2))])

(define-metafunction Refs
  [(find (x t G) x) t]
  [(find (x_1 t G) x_2) (find G x_2)]
  [(find empty x) #f])

(define-judgment-form Refs
  #:mode (types I I O)
  [(where t (find G x)) --- (types G x t)]
  [(types G unit Unit)]
  [(types G zero Nat)]
  [(types G e Nat) --- (types G (succ e) Nat)]
  [(types (x t_1 G) e t_2) --- (types G (fun x t_1 e) (-> t_1 t_2))]
  [(types G e_1 t_1) (types (x t_1 G) e_2 t_2) --- (types G (let x e_1 e_2) t_2)]
  [(types G e_1 (-> t_1 t_2)) (types G e_2 t_3) (below t_3 t_1) --- (types G (e_1 e_2) t_2)]
  [(types G e t) --- (types G (ref e) (Ref t))]
  [(types G e (Ref t)) --- (types G (! e) t)]
  [(types G e_1 (Ref t_1)) (types G e_2 t_2) (below t_2 t_1) --- (types G (:= e_1 e_2) Unit)])

;; An unknown type is a box, and a scheme is the list of its boxes before a type.
(define (resolved t) (if (and (box? t) (unbox t)) (resolved (unbox t)) t))
(define (unknowns t)
  (match (resolved t) [(? box? u) (list u)] [(? list? parts) (append-map unknowns parts)] [_ '()]))

(define (has-ml-type program)
  (let/ec fail
    (define (unify left right)
      (match* ((resolved left) (resolved right))
        [(s t) #:when (eq? s t) (void)]
        [((? box? u) t) (if (memq u (unknowns t)) (fail #f) (set-box! u t))]
        [(s (? box? u)) (unify u s)]
        [((cons form ss) (cons form ts)) (for-each unify ss ts)]
        [(_ _) (fail #f)]))
    (define (instance scheme)
      (define fresh (for/list ([u (car scheme)]) (cons u (box #f))))
      (let copy ([t (cdr scheme)])
        (match (resolved t)
          [(? box? u) (cdr (or (assq u fresh) (cons u u)))]
          [(? list? parts) (map copy parts)]
          [constant constant])))
    (define (infer G e)
      (define result (box #f))
      (match e
        ['unit 'Unit]
        ['zero 'Nat]
        [(? symbol?) (instance (cdr (or (assq e G) (fail #f))))]
        [`(succ ,n) (unify (infer G n) 'Nat) 'Nat]
        [`(ref ,held) `(Ref ,(infer G held))]
        [`(! ,cell) (unify (infer G cell) `(Ref ,result)) result]
        [`(:= ,cell ,held) (unify (infer G cell) `(Ref ,(infer G held))) 'Unit]
        [`(fun ,x ,body) `(-> ,result ,(infer (cons (list* x '() result) G) body))]
        [`(let ,x ,bound ,body)
         (define t (infer G bound))
         (define general (remq* (unknowns (map cddr G)) (unknowns t)))
         (infer (cons (list* x (if (redex-match? Run v bound) general '()) t) G) body)]
        [`(,f ,argument) (unify (infer G f) `(-> ,(infer G argument) ,result)) result]))
    (infer '() program)))

(define (is-safe e)
  (let run ([state `(,e ())] [fuel 150])
    (match (apply-reduction-relation steps state)
      ['() (redex-match? Run v (first state))]
      [(cons next _) (or (zero? fuel) (run next (sub1 fuel)))])))

(define-syntax-rule (from-grammar language generator number)
  (match generator
    ["grammar" (generate-term language e (+ 2 (random 5)))]
    ["ordered" (generate-term language e #:i-th number)]
    ["enumerated" (generate-term language e #:i-th (random (expt 2 (+ 4 (random 27)))))]))

(define (well-typed calculus generator number)
  (match* (calculus generator)
    [("ml" _) (let ([e (from-grammar ML generator number)]) (and (has-ml-type e) e))]
    [(_ "derivations")
     (match (generate-term Refs #:satisfying (types empty e t) (+ 3 (random 5)))
       [`(types empty ,e ,_) e]
       [#f #f])]
    [(_ _) (let ([e (from-grammar Refs generator number)]) (and (judgment-holds (types empty ,e t)) e))]))

(module+ main
  (match-define (vector calculus generator seconds) (current-command-line-arguments))
  (define (try e) (when (and e (not (is-safe e))) (writeln e) (exit 1)))
  (define deadline (+ (current-process-milliseconds) (* 1000 (string->number seconds))))
  (random-seed 0)
  (if (equal? generator "given")
      (let ([e (read)])
        (try (and (if (equal? calculus "ml") (has-ml-type e) (judgment-holds (types empty ,e t))) e)))
      (for ([number (in-naturals)] #:break (> (current-process-milliseconds) deadline))
        (try (well-typed calculus generator number)))))
