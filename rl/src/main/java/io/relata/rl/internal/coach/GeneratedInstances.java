package io.relata.rl.internal.coach;

import com.google.common.base.Suppliers;
import io.relata.model.Environment;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.support.shared.Seeds;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The made-up instances of a run. Each is made when it is first played, so a brief run makes few.
 */
public final class GeneratedInstances {
  // Each has code of its own for the JVM to compile.
  private static final int MOST = 150;
  private static final double GROWTH = 2;
  // The first are small, since their steps are cheap. From this one on, they may have any size.
  private static final double RAMP = 30;
  private static final double SMALLEST_SCALE = 0.4;
  private static final int HELD_OUT = 4;

  private final double share;
  private final List<Supplier<Optional<Supplier<Environment>>>> pool;
  private final List<Supplier<Optional<Supplier<Environment>>>> heldOut;

  /** The maker takes a seed and a scale. */
  public GeneratedInstances(
      BiFunction<Long, Double, Optional<Supplier<Environment>>> maker,
      double share,
      double largestScale,
      long seed) {
    this.share = share;
    pool =
        IntStream.range(0, MOST)
            .mapToObj(
                i ->
                    lazily(
                        maker,
                        Seeds.split(seed, i),
                        between(
                            SMALLEST_SCALE,
                            Math.min(largestScale, Math.pow(largestScale, i / RAMP)),
                            spread(i))))
            .toList();
    heldOut =
        IntStream.rangeClosed(1, share > 0 ? HELD_OUT : 0)
            .mapToObj(
                i ->
                    lazily(
                        maker,
                        Seeds.split(seed, -i),
                        between(1, largestScale, (double) i / HELD_OUT)))
            .toList();
  }

  private static Supplier<Optional<Supplier<Environment>>> lazily(
      BiFunction<Long, Double, Optional<Supplier<Environment>>> maker, long seed, double scale) {
    return Suppliers.memoize(() -> maker.apply(seed, scale));
  }

  /** Any first few multiples of the golden ratio lie evenly between 0 and 1. */
  private static double spread(int index) {
    return ((index * Seeds.GOLDEN) >>> 11) * 0x1.0p-53;
  }

  private static double between(double low, double high, double share) {
    return low * Math.pow(high / low, share);
  }

  Optional<Environment> forEpisode(long episode, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    return random.nextDouble() < share
        ? pool.get(random.nextInt((int) Math.min(MOST, GROWTH * Math.sqrt((double) episode))))
            .get()
            .map(this::create)
        : Optional.empty();
  }

  /** Some that are larger than the given ones and never trained on, in rising size. */
  List<EnvironmentFactory> heldOut() {
    return heldOut.stream()
        .flatMap(task -> task.get().stream())
        .map(task -> new EnvironmentFactory(List.of(seed -> create(task)), false))
        .toList();
  }

  int heldOutCount() {
    return heldOut.size();
  }

  /** One at a time, so that users' suppliers need not be safe for threads. */
  private synchronized Environment create(Supplier<Environment> task) {
    return task.get();
  }
}
