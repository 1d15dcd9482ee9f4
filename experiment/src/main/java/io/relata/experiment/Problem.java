package io.relata.experiment;

import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.pddl.PddlProblem;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Metric;
import io.relata.rl.TaskMaker;
import io.relata.wrappers.shared.FarValues;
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
   * Those or, if there are none, how much of each of the model's numeric constants lies along each
   * constant relation.
   */
  default List<String> derived(BaseModel model) {
    List<String> own = derived();
    return own.isEmpty() ? FarValues.of(model) : own;
  }

  /**
   * Policies of your own to compare with, by name. They stand beside no-op and random in a run's
   * tests, and the command takes their names as AGENT and as {@code --teacher}.
   */
  default Map<String, Policy> baselines() {
    return Map.of();
  }

  /** What to measure of each episode beside its return, in training and in the tests. */
  default List<Metric> metrics() {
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
