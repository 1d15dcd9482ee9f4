package io.relata.rl.internal.collect;

import com.google.common.base.Suppliers;
import io.relata.model.Environment;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says which instance is played next: the given ones in turn, and a share of generated ones, whose
 * sizes grow with the run. Each is generated when it is first played, so a brief run makes few.
 */
public final class TaskSampler {
  // Each has code of its own for the JVM to compile.
  private static final int MOST = 150;
  // The pool grows with the root of a worker's episodes, times this.
  private static final double GROWTH = 2;
  // The first are small, since their steps are cheap. From this one on, they may have any size.
  private static final double RAMP = 30;
  private static final double SMALLEST_SCALE = 0.4;
  private static final int HELD_OUT = 4;
  private static final int MOST_VALIDATED = 12;

  private final EnvironmentFactory given;
  private final double share;
  private final List<Supplier<Optional<Supplier<Environment>>>> pool = new ArrayList<>();
  private final List<Supplier<Optional<Supplier<Environment>>>> heldOut = new ArrayList<>();

  /** With nothing generated. */
  public TaskSampler(EnvironmentFactory given) {
    this(given, (seed, scale) -> Optional.empty(), 0, 1, 0);
  }

  /** The generator takes a seed and a scale. */
  public TaskSampler(
      EnvironmentFactory given,
      BiFunction<Long, Double, Optional<Supplier<Environment>>> generator,
      double share,
      double largestScale,
      long seed) {
    this.given = given;
    this.share = share;
    for (int i = 0; i < MOST; i++) {
      long own = Seeds.split(seed, i);
      double scale =
          between(
              SMALLEST_SCALE, Math.min(largestScale, Math.pow(largestScale, i / RAMP)), spread(i));
      pool.add(Suppliers.memoize(() -> generator.apply(own, scale)));
    }
    for (int i = 1; i <= HELD_OUT && share > 0; i++) {
      long own = Seeds.split(seed, -i);
      double scale = between(1, largestScale, (double) i / HELD_OUT);
      heldOut.add(Suppliers.memoize(() -> generator.apply(own, scale)));
    }
  }

  /** Any first few multiples of the golden ratio lie evenly between 0 and 1. */
  private static double spread(int index) {
    return ((index * Seeds.GOLDEN) >>> 11) * 0x1.0p-53;
  }

  private static double between(double low, double high, double share) {
    return low * Math.pow(high / low, share);
  }

  public EnvironmentFactory given() {
    return given;
  }

  /** A generated instance, if a worker's episode of this number and seed is to play one. */
  Optional<Environment> generated(long episode, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    // The first episodes are on given instances, which settle the network's form.
    return episode > 1 && random.nextDouble() < share
        ? pool.get(random.nextInt((int) Math.min(MOST, GROWTH * Math.sqrt((double) episode))))
            .get()
            .map(this::create)
        : Optional.empty();
  }

  /**
   * The given tasks that are validated, and that experts work on: all, or some from all over the
   * list.
   */
  public List<Integer> validated() {
    int count = Math.min(MOST_VALIDATED, given.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> (int) ((long) i * given.size() / count) - 1)
        .toList();
  }

  /** Those, and then some larger generated ones that are never trained on. */
  public List<EnvironmentFactory> validationSet() {
    return Stream.concat(
            validated().stream().map(given::only),
            heldOut.stream()
                .flatMap(task -> task.get().stream())
                .map(task -> new EnvironmentFactory(List.of(seed -> create(task)), false)))
        .toList();
  }

  /** The most that it can have, which is known before any is generated. */
  public int validationSetSize() {
    return validated().size() + heldOut.size();
  }

  /** One at a time, so that users' suppliers need not be safe for threads. */
  private synchronized Environment create(Supplier<Environment> task) {
    return task.get();
  }
}
