#lang racket/base
;; The subtyping of specs/cases/fsub.pl for Redex. It answers the judgements on standard input.
(require redex/reduction-semantics racket/match)

(define-language F
  (t ::= x Top (-> t t) (all (x t) t))
  (G ::= empty (x t G))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (all (x t_1) t_2 #:refers-to x))

(define-metafunction F
  [(find (x t G) x) t]
  [(find (x_1 t G) x_2) (find G x_2)])

(define-judgment-form F
  #:mode (below I I I)
  [(below G t Top)]
  [(below G x x)]
  [(below G (find G x) t) --- (below G x t)]
  [(below G t_3 t_1) (below G t_2 t_4) --- (below G (-> t_1 t_2) (-> t_3 t_4))]
  [(below G t_3 t_1) (below (x_1 t_3 G) t_2 (substitute t_4 x_2 x_1))
   --- (below G (all (x_1 t_1) t_2) (all (x_2 t_3) t_4))])

(module+ main
  (for ([claim (in-port read)])
    (match-define `(,G (<: ,s ,t)) claim)
    (displayln (if (judgment-holds (below ,G ,s ,t)) "yes" "no"))))
