; relata check object-of-two-types
; Right: a warning or exit 2 at the second declaration: "Mint" and "mint" are one name, with two types.
(define (domain nursery)
  (:requirements :typing)
  (:types herb tub)
  (:predicates (potted ?h - herb))
  (:action pot :parameters (?h - herb ?t - tub) :effect (potted ?h)))
