package io.relata.test.pddl;

import java.util.List;
import java.util.SplittableRandom;

/** Small random tasks with every kind of condition and effect, and few states. */
final class RandomPddl {
  static final List<String> OBJECTS = List.of("a", "b");
  static final int ACTIONS = 4;

  private final SplittableRandom random;
  final String domain;
  final String problem;

  RandomPddl(long seed) {
    random = new SplittableRandom(seed);
    StringBuilder text =
        new StringBuilder(
            "(define (domain d) (:constants a b) (:predicates (p ?x) (q ?x) (edge ?x ?y) (near ?x)"
                + " (far ?x)) (:functions (f ?x) (g) (k ?x))");
    text.append(
        pick(
            "(:derived (near ?x) (or (p ?x) (exists (?y) (and (edge ?y ?x) (near ?y)))))",
            "(:derived (near ?x) (and (not (q ?x)) (> (g) 0)))"));
    text.append("(:derived (far ?x) (forall (?y) (imply (edge ?x ?y) (not (near ?y)))))");
    for (int action = 0; action < ACTIONS; action++) {
      // The bounds keep the states few.
      text.append(
          "(:action act%d :parameters (?x) :precondition (and (<= (* (g) (g)) 9) %s) :effect (and %s %s %s))"
              .formatted(
                  action,
                  condition(2, "?x"),
                  flip("?x"),
                  pick("", update("(g)")),
                  pick(
                      "",
                      "(assign (f ?x) %s)".formatted(pick("(k ?x)", "(g)", "0.5")),
                      "(forall (?y) (when %s %s))".formatted(condition(1, "?y"), flip("?y")))));
    }
    domain = text + ")";
    StringBuilder facts = new StringBuilder("(= (g) 0) (= (k a) 1) (= (k b) 0)");
    for (String fact :
        List.of(
            "(p a)",
            "(p b)",
            "(q a)",
            "(edge a b)",
            "(edge b a)",
            "(edge b b)",
            "(= (f a) 1)",
            "(= (f b) -1)")) {
      facts.append(pick("", fact));
    }
    problem =
        "(define (problem p) (:domain d) (:init %s) (:goal (and %s %s)))"
            .formatted(facts, condition(1, "a"), condition(2, "b"));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String flip(String term) {
    return pick("%s", "(not %s)").formatted("(%s %s)".formatted(pick("p", "q"), term));
  }

  private String update(String target) {
    return pick(
            "(increase %s 1)",
            "(decrease %s 1.5)",
            "(increase %s (f ?x))",
            "(scale-up %s -1)",
            "(assign %s (/ 2 (k ?x)))")
        .formatted(target);
  }

  private String number(String term) {
    return pick("(g)", "(f %1$s)", "(+ (g) (k %1$s))", "(* (g) (f %1$s))", "(- (g))", "1", "-1.5")
        .formatted(term);
  }

  private String condition(int depth, String term) {
    String inner = "?v" + depth;
    return switch (random.nextInt(depth == 0 ? 3 : 7)) {
      case 0, 1 ->
          pick("%s", "(not %s)")
              .formatted("(%s %s)".formatted(pick("p", "q", "near", "far"), term));
      case 2 -> "(%s %s %s)".formatted(pick("<", "<=", "=", ">=", ">"), number(term), number(term));
      case 3 -> "(not %s)".formatted(condition(depth - 1, term));
      case 4 ->
          "(%s (%s) %s)".formatted(pick("forall", "exists"), inner, condition(depth - 1, inner));
      default ->
          "(%s %s %s)"
              .formatted(
                  pick("and", "or", "or", "imply"),
                  condition(depth - 1, term),
                  condition(depth - 1, term));
    };
  }
}
