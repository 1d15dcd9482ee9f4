; relata check ill-typed-fact
; Right: a warning or exit 2 at (on top mug), whose arguments are swapped and so of the wrong types.
(define (domain pantry)
  (:requirements :typing)
  (:types cup shelf)
  (:predicates (on ?c - cup ?s - shelf) (held ?c - cup))
  (:action take :parameters (?c - cup ?s - shelf) :precondition (on ?c ?s) :effect (held ?c)))
