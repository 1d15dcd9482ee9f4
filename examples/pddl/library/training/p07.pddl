(define (problem library-7)
  (:domain library)
  (:objects
    b1 b2 b3 b4 - book
    r1 r2 r3 r4 r5 - room)
  (:init
    (hands-free) (in r3) (desk r2) (lies b1 r5) (belongs b1 r2) (lies b2 r2) (belongs b2 r2) (lies b3 r4)
    (belongs b3 r3) (lies b4 r1) (belongs b4 r3))
  (:goal (forall (?b - book) (shelved ?b))))
