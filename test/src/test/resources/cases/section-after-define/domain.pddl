; Right: exit 2 with the place of the action that stands outside the define (a bracket too many closed it early).
(define (domain letter)
  (:predicates (written) (posted))
  (:action write :parameters () :effect (written)))
  (:action post :parameters () :precondition (written) :effect (posted))
