(define (problem library-5)
  (:domain library)
  (:objects
    b1 b2 b3 - book
    r1 r2 r3 r4 - room)
  (:init
    (hands-free) (in r2) (desk r4) (lies b1 r3) (belongs b1 r2) (lies b2 r4) (belongs b2 r2) (lies b3 r1)
    (belongs b3 r2))
  (:goal (forall (?b - book) (shelved ?b))))
