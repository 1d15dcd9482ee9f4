(define (problem library-2)
  (:domain library)
  (:objects
    b1 b2 - book
    r1 r2 r3 - room)
  (:init
    (hands-free) (in r3) (desk r3) (lies b1 r3) (belongs b1 r3) (lies b2 r1) (belongs b2 r2))
  (:goal (forall (?b - book) (shelved ?b))))
