; A librarian puts returned books back. Each must be stamped at a desk before it goes on its shelf,
; and the librarian can carry only one.
(define (domain library)
  (:requirements :strips :typing :negative-preconditions)
  (:types book room)
  (:predicates
    (in ?r - room)
    (desk ?r - room)
    (belongs ?b - book ?r - room)
    (lies ?b - book ?r - room)
    (held ?b - book)
    (hands-free)
    (stamped ?b - book)
    (shelved ?b - book))

  (:action walk
    :parameters (?from ?to - room)
    :precondition (and (in ?from) (not (in ?to)))
    :effect (and (not (in ?from)) (in ?to)))

  (:action take
    :parameters (?b - book ?r - room)
    :precondition (and (in ?r) (lies ?b ?r) (hands-free))
    :effect (and (held ?b) (not (lies ?b ?r)) (not (hands-free))))

  (:action stamp
    :parameters (?b - book ?r - room)
    :precondition (and (in ?r) (desk ?r) (held ?b))
    :effect (stamped ?b))

  (:action shelve
    :parameters (?b - book ?r - room)
    :precondition (and (in ?r) (belongs ?b ?r) (held ?b) (stamped ?b))
    :effect (and (shelved ?b) (hands-free) (not (held ?b)))))
