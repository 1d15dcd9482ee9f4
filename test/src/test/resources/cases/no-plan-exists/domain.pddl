; relata plan no-plan-exists --instances problem.pddl --out p.plan --json
; Right: say that no plan exists, and best also that nothing can make (blue a) true.
(define (domain laundry)
  (:predicates (wet ?x) (blue ?x))
  (:action soak :parameters (?x) :effect (wet ?x)))
