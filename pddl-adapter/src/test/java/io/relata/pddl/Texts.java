package io.relata.pddl;

import io.relata.pddl.shared.MutableState;
import java.util.List;

/** Small domains and problems, with their boilerplate filled in. */
final class Texts {
  private Texts() {}

  static PddlDomain domain(String body) {
    return PddlDomain.parse("d.pddl", "(define (domain d)\n" + body + ")");
  }

  static PddlProblem problem(String domain, String body) {
    return domain(domain).parseProblem("p.pddl", "(define (problem p) (:domain d)\n" + body + ")");
  }

  static List<String> legal(PddlProblem problem, boolean skipsTwins) {
    return new MutableState(problem.task())
        .legal(skipsTwins, 1000).stream().map(problem.task()::text).toList();
  }

  static List<String> after(PddlProblem problem, String plan) {
    return problem.replay("plan", plan, 0).finalState().keySet().stream()
        .map(String::valueOf)
        .toList();
  }
}
