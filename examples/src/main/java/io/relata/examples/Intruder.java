package io.relata.examples;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Notes, for each place and each time since its last visit, how often a break-in then would have
 * gone unseen. It strikes where that record is best, so any fixed round is soon found out.
 */
final class Intruder {
  // What it has seen of all places counts as this many sightings of one.
  private static final double PRIOR = 2;

  private final RandomGenerator random;
  private final Tally[][] byPlace;
  private final Tally[] overall;
  private final Deque<int[]> recent = new ArrayDeque<>();

  private static final class Tally {
    int unseen;
    int count;

    void add(boolean safe) {
      unseen += safe ? 1 : 0;
      count++;
    }

    double safety(double expected) {
      return (unseen + PRIOR * expected) / (count + PRIOR);
    }
  }

  Intruder(int places, RandomGenerator random) {
    this.random = random;
    byPlace = Stream.generate(Intruder::tallies).limit(places).toArray(Tally[][]::new);
    overall = tallies();
  }

  private static Tally[] tallies() {
    return Stream.generate(Tally::new).limit(Patrol.LONGEST_IDLE + 1).toArray(Tally[]::new);
  }

  /** Learns from each place's time since its last visit, and picks a place. */
  int choose(int[] idle) {
    if (recent.size() == Patrol.BREAK_IN_STEPS) {
      int[] then = recent.remove();
      for (int place = 0; place < idle.length; place++) {
        byPlace[place][then[place]].add(idle[place] >= Patrol.BREAK_IN_STEPS);
        overall[then[place]].add(idle[place] >= Patrol.BREAK_IN_STEPS);
      }
    }
    recent.add(idle.clone());
    double[] safeties =
        IntStream.range(0, idle.length)
            .mapToDouble(
                place ->
                    byPlace[place][idle[place]].safety(overall[idle[place]].safety(0.5))
                        + 1e-6 * random.nextDouble())
            .toArray();
    return IntStream.range(0, idle.length)
        .boxed()
        .max(Comparator.comparingDouble(place -> safeties[place]))
        .orElseThrow();
  }
}
