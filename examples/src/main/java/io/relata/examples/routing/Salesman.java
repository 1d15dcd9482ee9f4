package io.relata.examples.routing;

import io.relata.examples.Sketch;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Builds a tour by insertion. It starts between the two farthest cities, and each step picks one
 * more, which goes where it adds least. The only reward is minus the length.
 */
public final class Salesman implements Environment {
  /** Distances count in the tour's mean legs, so that no map's scale or size shows. */
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("city")
          .real("gap", "city")
          .real("alone", "city")
          .real("cost", "city")
          .real("regret", "city")
          .real("leg", "city")
          .bool("after", "city", "city")
          .real("done")
          .real("length")
          .action("insert", "city")
          .build();

  private final LongFunction<Cities> maps;
  private final BaseGroundedModel instance;
  private final List<Integer> tour = new ArrayList<>();
  private final BitSet open = new BitSet();
  private Cities cities;
  private int[][] distances;
  private int length;

  /** Where in the tour a city adds least, and how much more the next best place would add. */
  private record Insertion(int after, int cost, int regret) {}

  /** The maps of all seeds must have one size. */
  public Salesman(LongFunction<Cities> maps) {
    this.maps = maps;
    cities = maps.apply(0);
    distances = cities.distances();
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects(
                "city", IntStream.rangeClosed(1, distances.length).mapToObj(i -> "c" + i).toList())
            .build();
  }

  @Override
  public Observation reset(long seed) {
    cities = maps.apply(seed);
    distances = cities.distances();
    int first = 0;
    int second = 1;
    for (int a = 0; a < distances.length; a++) {
      for (int b = 0; b < a; b++) {
        if (distances[a][b] > distances[first][second]) {
          first = a;
          second = b;
        }
      }
    }
    tour.clear();
    tour.addAll(List.of(first, second));
    open.set(0, distances.length);
    tour.forEach(open::clear);
    length = 2 * distances[first][second];
    return observe();
  }

  @Override
  public Step step(Action action) {
    int city = instance.index(action).argument(0, 0);
    Insertion best = insertion(city, round());
    tour.add(best.after() + 1, city);
    length += best.cost();
    open.clear(city);
    if (!open.isEmpty()) {
      return Step.of(observe(), 0);
    }
    State result = State.builder().set("length", (double) length).build();
    return Step.terminated(Observation.of(instance, result), -length);
  }

  int length() {
    return length;
  }

  Sketch picture() {
    return cities.picture(tour);
  }

  /** The tour, with its first city again at the end. */
  private int[] round() {
    return IntStream.rangeClosed(0, tour.size()).map(i -> tour.get(i % tour.size())).toArray();
  }

  private Insertion insertion(int city, int[] round) {
    int[] from = distances[city];
    int after = 0;
    int least = Integer.MAX_VALUE;
    int second = least;
    for (int i = 0; i + 1 < round.length; i++) {
      int cost = from[round[i]] + from[round[i + 1]] - distances[round[i]][round[i + 1]];
      second = Math.min(second, Math.max(least, cost));
      after = cost < least ? i : after;
      least = Math.min(least, cost);
    }
    return new Insertion(after, least, second - least);
  }

  private int nearest(int city, int[] others) {
    int least = Integer.MAX_VALUE;
    for (int other : others) {
      least = other == city ? least : Math.min(least, distances[city][other]);
    }
    return least;
  }

  /** The facts go by index, which is faster than by name. */
  private Observation observe() {
    int[] round = round();
    int[] left = open.stream().toArray();
    double unit = Math.max(1, (double) length / tour.size());
    FactTable.Builder facts = FactTable.builder(instance, 6 * left.length + 1);
    for (int city : left) {
      Insertion best = insertion(city, round);
      int gap = nearest(city, round);
      int leg = distances[round[best.after()]][round[best.after() + 1]];
      facts
          .add(MODEL.predicateIndex("gap"), gap / unit, city)
          .add(MODEL.predicateIndex("alone"), Math.min(gap, nearest(city, left)) / unit, city)
          .add(MODEL.predicateIndex("cost"), best.cost() / unit, city)
          .add(MODEL.predicateIndex("regret"), best.regret() / unit, city)
          .add(MODEL.predicateIndex("leg"), leg / unit, city)
          .add(MODEL.predicateIndex("after"), 1, city, round[best.after()]);
    }
    facts.add(MODEL.predicateIndex("done"), (double) tour.size() / distances.length);
    return Observation.of(instance, State.indexed(facts.build()))
        .withOneOf(
            Arrays.stream(left)
                .mapToObj(city -> Grounding.of("insert", instance.objects().get(city)))
                .toList());
  }
}
