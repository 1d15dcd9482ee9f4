; Right: a plan of 2 steps (the first "work", then the second), or exit 2 with the place of the second name.
(define (domain bench)
  (:predicates (sanded) (painted))
  (:action work :parameters () :effect (sanded))
  (:action work :parameters () :precondition (sanded) :effect (painted)))
