package io.relata.rl;

import io.relata.model.Environment;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes up instances that are like those of some {@link Tasks}. Any thread may call it. */
@FunctionalInterface
public interface TaskMaker {
  /**
   * What makes the environments of a new instance, or nothing if none was found. The arguments must
   * decide the result.
   *
   * @param scale the wanted size, as a multiple of the largest given instance's
   */
  Optional<Supplier<Environment>> make(long seed, double scale);
}
