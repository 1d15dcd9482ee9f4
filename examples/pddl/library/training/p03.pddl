(define (problem library-3)
  (:domain library)
  (:objects
    b1 b2 - book
    r1 r2 r3 r4 - room)
  (:init
    (hands-free) (in r2) (desk r1) (lies b1 r2) (belongs b1 r1) (lies b2 r3) (belongs b2 r4))
  (:goal (forall (?b - book) (shelved ?b))))
