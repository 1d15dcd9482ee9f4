package io.relata.wrappers;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The first step from each thing that moves on a {@link RoadMap} towards each other thing there. So
 * a goal is one link from the move that nears it, however far off it is. Which goal matters is left
 * to the network.
 *
 * <p>Say that {@code at(van, town)} holds of one town for a van. If a shortest way to the nearest
 * town with {@code FROM(parcel, town)} starts with {@code ROAD(town, next)}, then {@code
 * at#1@along:ROAD:FROM#1(next, van, parcel)} is 1 / its length.
 */
final class Routes {
  private static final int MOST_PAIRS = 64;

  /** A placement that changes, and another on the same map. */
  private record Pair(Placement mover, Placement goal) {
    String name(RoadMap.Direction direction) {
      return mover.name() + "@" + direction + ":" + goal.name();
    }

    /** Things of one type go to their own goals, since all pairs of them would be too many. */
    boolean isOwnGoal() {
      return mover.thingType().equals(goal.thingType());
    }

    String[] parameters() {
      return Stream.of(
              Optional.of(mover.placeType()),
              mover.thingType(),
              goal.thingType().filter(type -> !isOwnGoal()))
          .flatMap(Optional::stream)
          .toArray(String[]::new);
    }
  }

  private final RoadMap map;
  private final List<Placement> changing;
  private final Map<Placement, Map<Integer, Set<Integer>>> fixed = new HashMap<>();
  private final Map<Pair, Map<RoadMap.Direction, Integer>> predicates = new LinkedHashMap<>();

  /** For the constants of an instance whose model has been extended from this one. */
  Routes(BaseModel model, RoadMap map, FactTable constants) {
    this.map = map;
    List<Pair> pairs = pairs(model);
    List<Placement> used =
        pairs.stream().flatMap(pair -> Stream.of(pair.mover(), pair.goal())).distinct().toList();
    changing = used.stream().filter(Placement::changes).toList();
    used.forEach(placement -> fixed.put(placement, placement.places(constants)));
    for (Pair pair : pairs) {
      predicates.put(
          pair,
          Maps.toMap(
              RoadMap.directions(model, pair.mover().placeType()),
              direction -> constants.instance().model().predicateIndex(pair.name(direction))));
    }
  }

  /** The model with the predicates of the routes. */
  static BaseModel extend(BaseModel model) {
    BaseModel.Builder builder = model.toBuilder();
    for (Pair pair : pairs(model)) {
      RoadMap.directions(model, pair.mover().placeType())
          .forEach(direction -> builder.real(pair.name(direction), pair.parameters()));
    }
    return builder.build();
  }

  private static List<Pair> pairs(BaseModel model) {
    List<Placement> all = Placement.in(model);
    return all.stream()
        .filter(Placement::changes)
        .flatMap(
            mover ->
                all.stream()
                    .filter(
                        goal -> !goal.equals(mover) && goal.placeType().equals(mover.placeType()))
                    // A property of places has its Distances, and routes to it only slowed
                    // learning.
                    .filter(goal -> goal.types().size() > 1)
                    .map(goal -> new Pair(mover, goal)))
        .limit(MOST_PAIRS)
        .toList();
  }

  /** Adds the routes that go with some changing facts. */
  void add(FactTable facts, FactTable.Builder target) {
    Map<Placement, Map<Integer, Set<Integer>>> places = new HashMap<>(fixed);
    changing.forEach(placement -> places.put(placement, placement.places(facts)));
    Map<Integer, ShortestPaths> paths = new HashMap<>();
    predicates.forEach(
        (pair, byDirection) ->
            requireNonNull(places.get(pair.mover()))
                .forEach(
                    (mover, where) -> {
                      int start = where.iterator().next();
                      if (where.size() > 1
                          || map.neighbours[start].length > ShortestPaths.MOST_NEIGHBOURS) {
                        return;
                      }
                      Map<Integer, Set<Integer>> goals = requireNonNull(places.get(pair.goal()));
                      for (int goal : pair.isOwnGoal() ? Set.of(mover) : goals.keySet()) {
                        ShortestPaths.Route route =
                            paths
                                .computeIfAbsent(start, key -> ShortestPaths.from(key, map))
                                .toNearest(goals.getOrDefault(goal, Set.of()));
                        write(route, arguments(start, mover, goal), byDirection, target);
                      }
                    }));
  }

  private static int[] arguments(int start, int mover, int goal) {
    if (goal == Placement.NONE || goal == mover) {
      return mover == Placement.NONE ? new int[] {start} : new int[] {start, mover};
    }
    return mover == Placement.NONE ? new int[] {start, goal} : new int[] {start, mover, goal};
  }

  /** The first argument comes as the start, and becomes each first step in turn. */
  private void write(
      ShortestPaths.Route route,
      int[] arguments,
      Map<RoadMap.Direction, Integer> byDirection,
      FactTable.Builder target) {
    int start = arguments[0];
    for (long steps = route.firstSteps(); steps != 0; steps &= steps - 1) {
      arguments[0] = map.neighbours[start][Long.numberOfTrailingZeros(steps)];
      target.add(
          requireNonNull(byDirection.get(map.direction(start, arguments[0]))),
          1.0 / route.distance(),
          arguments);
    }
  }
}
