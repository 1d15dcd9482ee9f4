package io.relata.rl.internal.episodes;

import io.relata.model.Environment;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Makes the environments of some tasks. */
public final class EnvironmentFactory {
  private final List<LongFunction<? extends Environment>> makers;
  private final boolean generated;

  /** If they are {@code generated}, each episode needs an environment of its own. */
  public EnvironmentFactory(List<LongFunction<? extends Environment>> makers, boolean generated) {
    this.makers = List.copyOf(makers);
    this.generated = generated;
  }

  public int size() {
    return makers.size();
  }

  public boolean isGenerated() {
    return generated;
  }

  /** One at a time, so that users' suppliers need not be safe for threads. */
  public synchronized Environment create(int task, long seed) {
    return makers.get(task).apply(seed);
  }

  /** One of the tasks. */
  public EnvironmentFactory only(int task) {
    return new EnvironmentFactory(List.of(seed -> create(task, seed)), generated);
  }

  /** The same tasks, each environment within a wrapper. */
  public EnvironmentFactory wrapped(UnaryOperator<Environment> wrapper) {
    return new EnvironmentFactory(
        IntStream.range(0, size())
            .<LongFunction<? extends Environment>>mapToObj(
                task -> seed -> wrapper.apply(create(task, seed)))
            .toList(),
        generated);
  }
}
