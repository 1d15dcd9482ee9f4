package io.relata.experiment;

import io.relata.model.Environment;
import io.relata.pddl.PddlProblem;
import io.relata.rddl.RddlInstance;
import io.relata.rl.TaskMaker;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A family of environments that share one model. Its instances go by name. A sweep may send it to
 * other machines.
 */
@FunctionalInterface
public interface Problem extends Serializable {
  /** A new environment of the named instance. */
  Environment newEnvironment(String instance);

  /**
   * Text that changes whenever the instance does, so that a run cannot resume on another by
   * mistake.
   */
  default String fingerprint(String instance) {
    return "";
  }

  /**
   * What makes up more instances from the named ones alone, if the problem knows how. The default
   * learner trains on those too.
   */
  default Optional<TaskMaker> maker(List<String> instances) {
    return Optional.empty();
  }

  /**
   * Definitions of derived facts that help an agent. With the default graph, they are the default
   * of the setting {@code derived}.
   */
  default List<String> derived() {
    return List.of();
  }

  /**
   * The instance as a classical planning problem, if it is one. Then a run learns a planner by
   * default.
   */
  default Optional<PddlProblem> classical(String instance) {
    return Optional.empty();
  }

  /** The problem of some RDDL instances, by name. It carries their text, and needs no file. */
  static Problem of(Map<String, RddlInstance> instances) {
    return new RddlProblem(instances);
  }

  /** The same for problems of one PDDL domain. */
  static Problem ofPddl(Map<String, PddlProblem> problems) {
    return new PddlProblems(problems);
  }
}
