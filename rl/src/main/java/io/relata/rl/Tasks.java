package io.relata.rl;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.data.Episode;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.rl.internal.collect.Sources;
import io.relata.rl.internal.imitation.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Where training gets its environments. They may differ in size, but share one model. */
public final class Tasks {
  private final Sources sources;
  private final Kind kind;

  private enum Kind {
    FIXED,
    GENERATED,
    RECORDED
  }

  private Tasks(List<LongFunction<? extends Environment>> sources, Kind kind) {
    this.sources = new Sources(sources, kind != Kind.FIXED);
    this.kind = kind;
  }

  /** A fixed list of instances, played in turn. Each supplier makes a new environment per call. */
  public static Tasks of(List<? extends Supplier<? extends Environment>> instances) {
    checkArgument(!instances.isEmpty(), "there must be at least one instance");
    List<LongFunction<? extends Environment>> sources = new ArrayList<>();
    instances.forEach(instance -> sources.add(seed -> instance.get()));
    return new Tasks(sources, Kind.FIXED);
  }

  /** A new environment for every episode, made from that episode's random numbers. */
  public static Tasks generated(Function<RandomGenerator, ? extends Environment> generator) {
    return new Tasks(List.of(seed -> generator.apply(new SplittableRandom(seed))), Kind.GENERATED);
  }

  /** Recorded episodes, drawn at random, for {@link Imitation#ofRecordings}. */
  public static Tasks recorded(List<Episode> episodes) {
    List<Episode> usable = episodes.stream().filter(episode -> !episode.steps().isEmpty()).toList();
    if (usable.isEmpty()) {
      throw new BadInputException("there is no recorded step to learn from");
    }
    return new Tasks(
        List.of(seed -> new Replay(usable.get(new SplittableRandom(seed).nextInt(usable.size())))),
        Kind.RECORDED);
  }

  boolean areRecorded() {
    return kind == Kind.RECORDED;
  }

  Sources sources() {
    return sources;
  }
}
