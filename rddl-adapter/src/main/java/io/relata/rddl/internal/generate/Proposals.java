package io.relata.rddl.internal.generate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Type;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private static final int FAILURES_IN_A_ROW = 20;
  // A pace, at which a type grows only once the others cannot.
  private static final double SLOWEST = 0.01;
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
    Edits edits = new Edits(regularities, Math.min(1, random.nextDouble(-0.5, 1.5)), random);
    // Larger instances are maps with longer ways in some domains, and denser networks in others.
    boolean staysSparse = random.nextBoolean();
    MutableInstance sketch =
        attempt(new MutableInstance(given.get(source)), edits::drop, staysSparse)
            .orElse(new MutableInstance(given.get(source)));
    sketch = grown(sketch, size, edits, staysSparse, random);
    // Some keep their links and numbers, which may fit together in ways that no regularity shows.
    long links = sketch.facts.keySet().stream().filter(Fact::isLink).count();
    if (random.nextDouble() >= Math.max(caution, 0.3)) {
      double addedShare = staysSparse ? 0 : Math.sqrt(random.nextDouble());
      for (long left =
              random.nextLong(
                  1 + Math.min(3 * links, MOST_WORK / (10L * (4 + sketch.facts.size()))));
          left > 0;
          left--) {
        sketch =
            attempt(
                    sketch,
                    random.nextInt(4) == 0 ? edits::swap : some -> edits.rewire(some, addedShare),
                    staysSparse)
                .orElse(sketch);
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

  /** Each edit goes to the type that lags furthest behind its pace, until that can grow no more. */
  private MutableInstance grown(
      MutableInstance start,
      double size,
      Edits edits,
      boolean staysSparse,
      RandomGenerator random) {
    Map<Type, Double> paces = paces(start.openTypes(), random);
    Multiset<Type> failures = HashMultiset.create();
    MutableInstance sketch = start;
    for (long work = 0;
        sketch.size() < size && !paces.isEmpty() && work < MOST_WORK;
        work += sketch.facts.size() + (long) sketch.size()) {
      MutableInstance before = sketch;
      Type type =
          Collections.min(
                  paces.entrySet(),
                  Comparator.comparingDouble(
                      pace ->
                          Math.log(
                                  (before.of(pace.getKey()).size() + 1.0)
                                      / start.of(pace.getKey()).size())
                              / pace.getValue()))
              .getKey();
      // Objects that only constants speak of would multiply without end.
      sketch =
          attempt(
                  before,
                  random.nextBoolean()
                      ? some -> edits.stretch(some, type)
                      : some -> edits.twin(some, type),
                  staysSparse)
              .filter(larger -> larger.size() > before.size())
              .orElse(before);
      failures.setCount(type, sketch.equals(before) ? failures.count(type) + 1 : 0);
      if (failures.count(type) == FAILURES_IN_A_ROW) {
        paces.remove(type);
      }
    }
    return sketch;
  }

  /** Half grow as the given instances do, and the others in one type for as long as they can. */
  private Map<Type, Double> paces(List<Type> types, RandomGenerator random) {
    int favoured = random.nextInt(2 * types.size() + 1);
    Map<Type, Double> paces = new LinkedHashMap<>();
    for (Type type : types) {
      IntSummaryStatistics counts =
          given.stream().mapToInt(some -> some.of(type).size()).summaryStatistics();
      double pace =
          favoured < types.size()
              ? (types.get(favoured).equals(type) ? 1 : 0)
              : Math.log((counts.getMax() + 1.0) / (counts.getMin() + 1));
      paces.put(type, SLOWEST + pace);
    }
    return paces;
  }

  private Optional<MutableInstance> attempt(
      MutableInstance sketch, Consumer<MutableInstance> edit, boolean staysSparse) {
    MutableInstance changed = new MutableInstance(sketch);
    edit.accept(changed);
    return Optional.of(changed).filter(some -> regularities.holdIn(some, staysSparse));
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
