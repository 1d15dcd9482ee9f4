; Right: 10. In PPDDL, a domain with rewards and no metric maximises them.
(define (domain rew) (:requirements :mdp)
 (:predicates (s0) (g))
 (:action go :parameters () :precondition (s0) :effect (and (not (s0)) (increase (reward) 10) (probabilistic 0.5 (g)))))
