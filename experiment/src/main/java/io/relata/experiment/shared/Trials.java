package io.relata.experiment.shared;

import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.Evaluation;
import io.relata.rl.Metric;
import io.relata.rl.Returns;
import io.relata.support.shared.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Plays several policies on the same episodes of one instance. */
public record Trials(
    Supplier<Environment> environments, long seed, int maxSteps, List<Metric> metrics) {
  public Trials(Supplier<Environment> environments, long seed, int maxSteps) {
    this(environments, seed, maxSteps, List.of());
  }

  public Trials cutAt(int steps) {
    return new Trials(environments, seed, steps, metrics);
  }

  public Returns of(Policy policy, int episodes, IntPredicate goesOn, Deadline deadline) {
    return Evaluation.measure(
        policy, environments, episodes, seed, maxSteps, metrics, goesOn, deadline::isOver);
  }

  /** Of {@code noop} or {@code random}, unless that cannot play. */
  public Optional<Returns> ofBaseline(
      String name, int episodes, IntPredicate goesOn, Deadline deadline) {
    boolean isNoop = name.equals("noop");
    try {
      return Optional.of(
              of(isNoop ? Baselines.CHECKED_NOOP : Policy.random(), episodes, goesOn, deadline))
          .filter(measured -> !isNoop || measured.illegal() == 0);
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }
}
