; relata plan problem-object-in-domain --instances problem.pddl --out p.plan
; Right (lenient; not legal PDDL): the plan (unlock gate); or a refusal that says to declare "key" under :constants.
(define (domain yard)
  (:predicates (have ?x) (open ?x))
  (:action unlock :parameters (?x) :precondition (have key) :effect (open ?x)))
