(define (problem library-4)
  (:domain library)
  (:objects
    b1 b2 b3 - book
    r1 r2 r3 - room)
  (:init
    (hands-free) (in r1) (desk r2) (lies b1 r3) (belongs b1 r1) (lies b2 r3) (belongs b2 r1) (lies b3 r1)
    (belongs b3 r3))
  (:goal (forall (?b - book) (shelved ?b))))
