package io.relata.cli.internal.sources;

import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Metric;
import java.util.List;
import java.util.Optional;

/** What a command that takes one instance plays in. */
public interface NamedInstance {
  BaseModel model();

  Environment newEnvironment();

  /** What its problem measures beside the return. */
  default List<Metric> metrics() {
    return List.of();
  }

  /** As a task with a goal for a classical planner, if it is one. */
  default Optional<PddlProblem> classical() {
    return Optional.empty();
  }
}
