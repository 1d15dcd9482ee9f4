package io.relata.rl;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.data.Episode;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.imitation.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where training gets its environments. They may differ in size, but share one model. */
public final class Tasks {
  private final EnvironmentFactory sources;
  private final Kind kind;
  private final List<String> names;
  private final @Nullable TaskMaker maker;

  private enum Kind {
    FIXED,
    GENERATED,
    RECORDED
  }

  private Tasks(List<LongFunction<? extends Environment>> sources, Kind kind) {
    this(
        new EnvironmentFactory(sources, kind != Kind.FIXED),
        kind,
        IntStream.rangeClosed(1, sources.size()).mapToObj(String::valueOf).toList(),
        null);
  }

  private Tasks(
      EnvironmentFactory sources, Kind kind, List<String> names, @Nullable TaskMaker maker) {
    this.sources = sources;
    this.kind = kind;
    this.names = names;
    this.maker = maker;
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

  /** The same tasks, under these names in the metrics. At first they are numbered from 1. */
  public Tasks named(List<String> newNames) {
    checkArgument(
        newNames.size() == sources.size(),
        "there are %s tasks, but %s names",
        sources.size(),
        newNames.size());
    return new Tasks(sources, kind, List.copyOf(newNames), maker);
  }

  /** The same tasks, with a way for a {@linkplain Learner#withCoach coach} to generate more. */
  public Tasks withMaker(TaskMaker newMaker) {
    return new Tasks(sources, kind, names, newMaker);
  }

  List<String> names() {
    return names;
  }

  Optional<TaskMaker> maker() {
    return Optional.ofNullable(maker);
  }

  boolean areRecorded() {
    return kind == Kind.RECORDED;
  }

  EnvironmentFactory sources() {
    return sources;
  }
}
