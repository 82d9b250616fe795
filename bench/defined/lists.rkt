#lang racket/base
;; The calculus of specs/cases/lists.pl for Redex. `racket lists.rkt GENERATOR [SEED]` tests it for
;; 10 s, and `racket lists.rkt decide` answers the judgements on standard input.
(require redex/reduction-semantics racket/match)

(define-language L
  (t ::= Int List (-> t t))
  (e ::= x (fun (x t) e) (e e) c)
  (c ::= natural nil cons head tail add)
  (v ::= (fun (x t) e) c (cons v) ((cons v) v) (add v))
  (E ::= hole (E e) (v E))
  (G ::= empty (x t G))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (fun (x t) e #:refers-to x))

(define-metafunction L
  [(find (x t G) x) t]
  [(find (x_1 t G) x_2) (find G x_2)]
  [(find empty x) #f])

(define-judgment-form L
  #:mode (among I O)
  [(among (x t G) t)]
  [(among G t) --- (among (x t_1 G) t)])

(define-judgment-form L
  #:mode (types I I O)
  [(where t (find G x)) --- (types G x t)]
  [(types (x t_1 G) e t_2) --- (types G (fun (x t_1) e) (-> t_1 t_2))]
  [(types G e_1 (-> t_1 t_2)) (types G e_2 t_1) --- (types G (e_1 e_2) t_2)]
  [(types G natural Int)]
  [(types G nil List)]
  [(types G cons (-> Int (-> List List)))]
  [(types G head (-> List Int))]
  [(types G tail (-> List List))]
  [(types G add (-> Int (-> Int Int)))])

(define steps
  (reduction-relation L
    (--> (in-hole E ((fun (x t) e) v)) (in-hole E (substitute e x v)))
    (--> (in-hole E (head ((cons v_1) v_2))) (in-hole E v_1))
    (--> (in-hole E (tail ((cons v_1) v_2))) (in-hole E v_2))
    (--> (in-hole E ((add natural_1) natural_2))
         (in-hole E ,(+ (term natural_1) (term natural_2))))))

(define (has-type G e type) (member type (judgment-holds (types ,G ,e t) t)))

(define (is-sound e)
  (for/and ([t (judgment-holds (types empty ,e t) t)])
    (define after (apply-reduction-relation steps e))
    (and (or (redex-match? L v e) (pair? after)
             (redex-match? L (in-hole E (head nil)) e) (redex-match? L (in-hole E (tail nil)) e))
         (for/and ([next after]) (has-type 'empty next t)))))

(define (drawn generator number)
  (match generator
    ["grammar" (generate-term L e (+ 2 (random 4)))]
    ["ordered" (generate-term L e #:i-th number)]
    ["enumerated" (generate-term L e #:i-th (random (expt 2 (+ 4 (random 27)))))]
    ["derivations"
     (match (generate-term L #:satisfying (types empty e t) (+ 2 (random 4)))
       [`(types empty ,e ,_) e]
       [#f 'nil])]))

(module+ main
  (define generator (vector-ref (current-command-line-arguments) 0))
  (define deadline (+ (current-inexact-milliseconds) 10000))
  (random-seed (match (current-command-line-arguments) [(vector _ seed) (string->number seed)] [_ 0]))
  (if (equal? generator "decide")
      (for ([claim (in-port read)])
        (match-define `(,G (: ,e ,t)) claim)
        (displayln (if (has-type G e t) "yes" "no")))
      (for ([number (in-naturals)] #:break (> (current-inexact-milliseconds) deadline))
        (define e (drawn generator number))
        (unless (is-sound e) (writeln e) (exit 1)))))
