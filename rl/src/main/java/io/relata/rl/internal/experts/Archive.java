package io.relata.rl.internal.experts;

import com.google.common.collect.Lists;
import io.relata.data.shared.FactHash;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The states that a search can go back to, each by the shortest way that is known (Ecoffet et al.,
 * 2021). States whose numbers are close count as one. They are shelved by their distance to the
 * goal, and the nearer shelves are drawn from more.
 */
final class Archive {
  private static final int SHELF = 3000;
  private static final int MOST_SHELVES = 30;
  // Over all entries, since each holds a copy of the environment.
  private static final double MOST_FLUENTS = 6e6;
  private static final int FLUENTS_OF_OVERHEAD = 200;
  private static final int MOST_KNOWN = 1_000_000;
  private static final int BINS = 24;
  private static final int TOURNAMENT = 6;
  private static final double NEARER = 0.4;

  private final NavigableMap<Double, List<Entry>> shelves = new TreeMap<>();
  private final Map<Long, Integer> depths = new HashMap<>();
  private final Map<Integer, double[]> ranges = new HashMap<>();
  private final RandomGenerator random;
  private int room = -1;

  /** The actions that led somewhere, last first. */
  record Trail(@Nullable Trail before, Action action, int length) {
    static final Trail START = new Trail(null, Action.noop(), 0);

    Trail then(Action next) {
      return new Trail(this, next, length + 1);
    }

    List<Action> actions() {
      List<Action> actions = new ArrayList<>();
      for (Trail trail = this; trail.before != null; trail = trail.before) {
        actions.add(trail.action);
      }
      return Lists.reverse(actions);
    }
  }

  /** A state to go on from. */
  static final class Entry {
    final CopyableEnvironment environment;
    final Observation observation;
    final Trail trail;
    private final long cell;
    private int draws;

    private Entry(
        CopyableEnvironment environment, Observation observation, Trail trail, long cell) {
      this.environment = environment;
      this.observation = observation;
      this.trail = trail;
      this.cell = cell;
    }
  }

  Archive(RandomGenerator random) {
    this.random = random;
  }

  /** Keeps a copy if the state is new, or was never reached so soon. */
  void offer(
      CopyableEnvironment environment, Observation observation, Trail trail, double distance) {
    long cell = FactHash.of(observation, this::bin);
    if (depths.getOrDefault(cell, Integer.MAX_VALUE) <= trail.length()
        || (shelves.size() >= MOST_SHELVES && distance > shelves.lastKey())) {
      return;
    }
    if (depths.size() >= MOST_KNOWN) {
      depths.clear();
    }
    depths.put(cell, trail.length());
    List<Entry> shelf = shelves.computeIfAbsent(distance, key -> new ArrayList<>());
    Entry entry = new Entry(environment.copy(0), observation, trail, cell);
    room = room < 0 ? capacity(observation.instance()) : room;
    if (shelf.size() < Math.min(SHELF, 1 + room / shelves.size())) {
      shelf.add(entry);
    } else {
      shelf.set(random.nextInt(shelf.size()), entry).environment.close();
    }
    if (shelves.size() > MOST_SHELVES) {
      shelves.pollLastEntry().getValue().forEach(old -> old.environment.close());
    }
  }

  private static int capacity(BaseGroundedModel instance) {
    double fluents =
        instance.model().predicates().stream()
            .filter(predicate -> predicate.role() != Predicate.Role.CONSTANT)
            .mapToDouble(
                predicate ->
                    predicate.parameters().stream()
                        .mapToDouble(type -> instance.objects(type).size())
                        .reduce(1, (a, b) -> a * b))
            .sum();
    return (int) (MOST_FLUENTS / (fluents + FLUENTS_OF_OVERHEAD));
  }

  /** One of those that were drawn least. */
  Entry draw() {
    List<Entry> shelf =
        random.nextBoolean()
            ? nearShelf()
            : List.copyOf(shelves.values()).get(random.nextInt(shelves.size()));
    Entry best = shelf.get(random.nextInt(shelf.size()));
    for (int i = 1; i < TOURNAMENT; i++) {
      Entry other = shelf.get(random.nextInt(shelf.size()));
      best = wear(other) < wear(best) ? other : best;
    }
    best.draws++;
    return best;
  }

  private List<Entry> nearShelf() {
    return shelves.values().stream()
        .filter(shelf -> random.nextDouble() < NEARER)
        .findFirst()
        .orElse(shelves.firstEntry().getValue());
  }

  private double wear(Entry entry) {
    boolean overtaken = depths.getOrDefault(entry.cell, Integer.MAX_VALUE) < entry.trail.length();
    return overtaken
        ? Double.POSITIVE_INFINITY
        : (entry.draws + 1.0) * Math.sqrt(entry.trail.length() + 1.0);
  }

  /** Bins are a power of two wide, so that they seldom change as the range grows. */
  private long bin(int predicate, double value) {
    if (value == Math.rint(value)) {
      return Double.doubleToLongBits(value);
    }
    double[] range = ranges.computeIfAbsent(predicate, key -> new double[] {value, value});
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
    double width = Math.scalb(1.0, Math.getExponent((range[1] - range[0]) / BINS));
    return Double.doubleToLongBits(Math.floor(value / width) * width);
  }

  void close() {
    shelves.values().forEach(shelf -> shelf.forEach(entry -> entry.environment.close()));
  }
}
