package io.relata.cli.internal.sources;

import io.relata.cli.internal.display.Results;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlInstance;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One instance of some {@link DomainFiles}. */
public interface LoadedInstance extends NamedInstance {

  /** Every ground constant. */
  Map<Grounding, Value> constants();

  /** Puts one of its environments into a state. */
  Observation observe(State facts, int step, Environment environment);

  /** Adds its sizes, for {@code check}. */
  void describe(Results.Row row);

  /** Adds its optimal undiscounted return, and how many states that took. */
  void solve(Results.Row row);

  /** Plays a file's actions, or else no-ops, with each seed that it is given. */
  LongFunction<Played> player(@Nullable Path actions, Constraints constraints);

  /** Absent if it goes otherwise than was recorded. */
  Optional<Played> replay(Script.Recorded episode);

  /** For what needs its CPFs. */
  default RddlInstance rddl() {
    throw new BadInputException("this needs an RDDL domain; measure an agent with evaluate");
  }

  /**
   * One episode. Its states must be asked for before the next is played.
   *
   * @param discounted absent without a discount
   * @param reachesGoal absent without a goal
   * @param truncation why it was truncated, if it was
   */
  record Played(
      double total,
      OptionalDouble discounted,
      int steps,
      Optional<Boolean> reachesGoal,
      Optional<String> truncation,
      Supplier<Map<Grounding, Value>> first,
      Supplier<Map<Grounding, Value>> last) {}
}
