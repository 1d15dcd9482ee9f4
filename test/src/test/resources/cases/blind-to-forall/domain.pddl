; relata plan blind-to-forall --instances problem.pddl --out p.plan --seconds 60
; Right: a plan of 25 steps at once: oil and open the 12 needed valves, then start. With the forall as the goal, it takes under a second.
(define (domain pump)
  (:requirements :adl)
  (:predicates (beside ?a ?b) (needed ?v) (oiled ?v) (open ?v) (running))
  (:action oil :parameters (?v) :effect (oiled ?v))
  (:action open :parameters (?v) :precondition (oiled ?v) :effect (open ?v))
  (:action start :parameters () :precondition (forall (?v) (imply (needed ?v) (open ?v))) :effect (running)))
