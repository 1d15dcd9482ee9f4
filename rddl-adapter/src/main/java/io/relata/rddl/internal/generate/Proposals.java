package io.relata.rddl.internal.generate;

import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Proposes instances that keep the regularities of some given ones. Whether one plays well is for
 * its caller to find out.
 */
public final class Proposals {
  private static final int FAILURES_IN_A_ROW = 40;
  // In facts checked, since each edit checks all of them.
  private static final long MOST_WORK = 300_000;

  private final List<MutableInstance> given;
  private final Regularities regularities;
  private final Numbers numbers;
  private final Trends trends;

  /** An instance's text, and the position of the given one that it grew from. */
  public record Proposal(String text, int source) {}

  public Proposals(List<Instance> instances) {
    given = instances.stream().map(MutableInstance::new).toList();
    regularities = new Regularities(given);
    numbers = new Numbers(given, regularities);
    trends = new Trends(given);
  }

  /**
   * With about {@code scale} times the ground state and action fluents of the largest given
   * instance, if it can grow so far.
   *
   * @param caution from 0 to 1: the chance that its numbers are left alone, and that its links are
   */
  public Proposal propose(String name, double scale, double caution, RandomGenerator random) {
    double size = scale * given.stream().mapToDouble(MutableInstance::size).max().orElseThrow();
    double most =
        Math.max(size, given.stream().mapToDouble(MutableInstance::size).min().orElseThrow());
    int[] fitting =
        IntStream.range(0, given.size()).filter(i -> given.get(i).size() <= most).toArray();
    // The larger ones show more of what an instance can be like.
    int source =
        random
            .ints(2, 0, fitting.length)
            .mapToObj(i -> fitting[i])
            .max(Comparator.comparingDouble(i -> given.get(i).size()))
            .orElseThrow();
    Edits edits = new Edits(regularities, random);
    MutableInstance sketch =
        attempt(new MutableInstance(given.get(source)), edits::drop)
            .orElse(new MutableInstance(given.get(source)));
    // Some grow in one direction only, for as long as they can.
    List<Type> open = sketch.openTypes();
    List<Type> favoured =
        open.isEmpty() || random.nextInt(3) == 0
            ? open
            : List.of(open.get(random.nextInt(open.size())));
    long work = 0;
    for (int failures = 0;
        sketch.size() < size && failures < FAILURES_IN_A_ROW && work < MOST_WORK;
        work += sketch.facts.size() + (long) sketch.size()) {
      double before = sketch.size();
      List<Type> types = failures < FAILURES_IN_A_ROW / 2 ? favoured : open;
      // Objects that only constants speak of would multiply without end.
      sketch =
          attempt(
                  sketch,
                  random.nextBoolean()
                      ? some -> edits.stretch(some, types)
                      : some -> edits.twin(some, types))
              .filter(grown -> grown.size() > before)
              .orElse(sketch);
      failures = sketch.size() > before ? 0 : failures + 1;
    }
    // Some keep their links and numbers, which may fit together in ways that no regularity shows.
    long links = sketch.facts.keySet().stream().filter(Fact::isLink).count();
    if (random.nextDouble() >= Math.max(caution, 0.3)) {
      double addedShare = Math.sqrt(random.nextDouble());
      for (long left =
              random.nextLong(
                  1
                      + Math.min(
                          3 * links, MOST_WORK / (FAILURES_IN_A_ROW + 10L * sketch.facts.size())));
          left > 0;
          left--) {
        sketch = attempt(sketch, some -> edits.rewire(some, addedShare)).orElse(sketch);
      }
    }
    if (random.nextDouble() >= Math.max(caution, 0.25)) {
      numbers.blend(sketch, random);
    }
    if (random.nextDouble() >= Math.max(caution, 0.5)) {
      numbers.jitter(sketch, random);
    }
    if (random.nextDouble() >= Math.max(caution, 0.5)) {
      numbers.vary(sketch, random);
    }
    if (caution < 1) {
      trends.follow(sketch, random);
    }
    return new Proposal(sketch.toRddl(name, maxActions(sketch)), source);
  }

  private Optional<MutableInstance> attempt(
      MutableInstance sketch, Consumer<MutableInstance> edit) {
    MutableInstance changed = new MutableInstance(sketch);
    edit.accept(changed);
    return Optional.of(changed).filter(regularities::holdIn);
  }

  /** Where the given limits differ and each is the number of some objects, so is this one. */
  private int maxActions(MutableInstance sketch) {
    ToIntFunction<MutableInstance> limit = some -> some.source.terms().maxNondefActions();
    return sketch.openTypes().stream()
        .filter(
            type ->
                given.stream().mapToInt(limit).distinct().count() > 1
                    && given.stream()
                        .allMatch(some -> some.of(type).size() == limit.applyAsInt(some)))
        .mapToInt(type -> sketch.of(type).size())
        .findFirst()
        .orElse(limit.applyAsInt(sketch));
  }
}
