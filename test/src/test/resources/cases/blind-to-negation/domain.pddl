; relata plan blind-to-negation --instances problem.pddl --out p.plan --seconds 60
; Right: a plan of 25 steps at once: unscrew and remove the 12 named panels, then lift.
(define (domain crate)
  (:requirements :strips :negative-preconditions)
  (:constants p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12)
  (:predicates (beside ?a ?b) (loose ?p) (fitted ?p) (lifted))
  (:action unscrew :parameters (?p) :effect (loose ?p))
  (:action remove :parameters (?p) :precondition (loose ?p) :effect (not (fitted ?p)))
  (:action lift :parameters ()
    :precondition (and (not (fitted p1)) (not (fitted p2)) (not (fitted p3)) (not (fitted p4)) (not (fitted p5)) (not (fitted p6)) (not (fitted p7)) (not (fitted p8)) (not (fitted p9)) (not (fitted p10)) (not (fitted p11)) (not (fitted p12)))
    :effect (lifted)))
