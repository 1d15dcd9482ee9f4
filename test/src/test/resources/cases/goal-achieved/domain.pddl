; Right: 1, by the safe route of five steps: the metric is the chance of reaching the goal.
(define (domain risk) (:requirements :probabilistic-effects)
 (:predicates (s0) (s1) (s2) (s3) (s4) (g))
 (:action risky :parameters () :precondition (s0) :effect (and (not (s0)) (probabilistic 99/100 (g))))
 (:action a1 :parameters () :precondition (s0) :effect (and (not (s0)) (s1)))
 (:action a2 :parameters () :precondition (s1) :effect (and (not (s1)) (s2)))
 (:action a3 :parameters () :precondition (s2) :effect (and (not (s2)) (s3)))
 (:action a4 :parameters () :precondition (s3) :effect (and (not (s3)) (s4)))
 (:action a5 :parameters () :precondition (s4) :effect (and (not (s4)) (g))))
