(define (problem library-1)
  (:domain library)
  (:objects
    b1 - book
    r1 r2 r3 - room)
  (:init
    (hands-free) (in r3) (desk r2) (lies b1 r3) (belongs b1 r2))
  (:goal (forall (?b - book) (shelved ?b))))
