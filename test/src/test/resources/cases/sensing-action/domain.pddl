; relata check sensing-action
; Right: exit 2, saying that sensing actions are not supported; docs/pddl.md lists them with the other refusals.
(define (domain cellar)
  (:predicates (damp) (aired))
  (:action sniff :parameters () :observe (damp))
  (:action air :parameters () :precondition (damp) :effect (aired)))
