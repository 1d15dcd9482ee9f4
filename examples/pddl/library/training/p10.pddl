(define (problem library-10)
  (:domain library)
  (:objects
    b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 - book
    r1 r2 r3 r4 r5 r6 r7 r8 - room)
  (:init
    (hands-free) (in r1) (desk r7) (lies b1 r6) (belongs b1 r7) (lies b2 r1) (belongs b2 r8) (lies b3 r1)
    (belongs b3 r3) (lies b4 r4) (belongs b4 r2) (lies b5 r4) (belongs b5 r8) (lies b6 r6) (belongs b6 r6)
    (lies b7 r5) (belongs b7 r8) (lies b8 r2) (belongs b8 r6) (lies b9 r5) (belongs b9 r1) (lies b10 r7)
    (belongs b10 r2) (lies b11 r4) (belongs b11 r6) (lies b12 r6) (belongs b12 r3))
  (:goal (forall (?b - book) (shelved ?b))))
