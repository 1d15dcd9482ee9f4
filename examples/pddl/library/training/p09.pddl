(define (problem library-9)
  (:domain library)
  (:objects
    b1 b2 b3 b4 b5 b6 b7 b8 - book
    r1 r2 r3 r4 r5 r6 - room)
  (:init
    (hands-free) (in r1) (desk r3) (lies b1 r3) (belongs b1 r3) (lies b2 r4) (belongs b2 r6) (lies b3 r3)
    (belongs b3 r2) (lies b4 r4) (belongs b4 r4) (lies b5 r6) (belongs b5 r2) (lies b6 r1) (belongs b6 r3)
    (lies b7 r1) (belongs b7 r6) (lies b8 r3) (belongs b8 r4))
  (:goal (forall (?b - book) (shelved ?b))))
