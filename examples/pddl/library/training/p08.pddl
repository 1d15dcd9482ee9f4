(define (problem library-8)
  (:domain library)
  (:objects
    b1 b2 b3 b4 b5 - book
    r1 r2 r3 r4 r5 - room)
  (:init
    (hands-free) (in r4) (desk r2) (lies b1 r2) (belongs b1 r3) (lies b2 r1) (belongs b2 r3) (lies b3 r3)
    (belongs b3 r5) (lies b4 r5) (belongs b4 r1) (lies b5 r5) (belongs b5 r3))
  (:goal (forall (?b - book) (shelved ?b))))
