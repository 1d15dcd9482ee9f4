package io.relata.rl.internal.coach;

import com.google.common.math.Stats;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Leads some episodes part of the way along a route, while the agent does worse than it. Ending
 * anywhere on the way lets the agent learn the last steps first.
 */
final class Leads {
  private static final double SHARE = 0.5;

  private final BaseModel model;
  // By task.
  private final SortedMap<Integer, Route> routes = new TreeMap<>();
  private final Set<Integer> inUse = new HashSet<>();

  private boolean wholly;

  Leads(BaseModel model) {
    this.model = model;
  }

  boolean knows(int task) {
    return routes.containsKey(task);
  }

  int inUse() {
    return inUse.size();
  }

  /** Keeps a route if it beats the agent's returns. */
  void offer(int task, Route route, Stats returns) {
    if (beats(route, returns)) {
      add(task, route);
    }
  }

  /** It is followed until the agent is found to do as well. */
  void add(int task, Route route) {
    routes.put(task, route);
    inUse.add(task);
  }

  /** Whether every episode follows its route to the end. */
  void leadWholly(boolean on) {
    wholly = on;
  }

  void stop() {
    inUse.clear();
  }

  void compareWith(int task, Stats returns) {
    Route route = routes.get(task);
    if (route != null && beats(route, returns)) {
      inUse.add(task);
    } else {
      inUse.remove(task);
    }
  }

  private static boolean beats(Route route, Stats returns) {
    return !route.actions().isEmpty() && route.worth() > Scout.atBest(returns);
  }

  List<Action> forEpisode(int task, long seed) {
    Route route = routes.get(task);
    if (route == null || !inUse.contains(task)) {
      return List.of();
    }
    if (wholly) {
      return route.actions();
    }
    RandomGenerator random = new SplittableRandom(seed);
    if (random.nextDouble() >= SHARE) {
      return List.of();
    }
    // Some go on to show that staying put pays.
    int length =
        1
            + random.nextInt(
                Math.max(route.actions().size(), random.nextInt(4) == 0 ? route.length() : 0));
    return Stream.concat(route.actions().stream(), Stream.generate(Action::noop))
        .limit(length)
        .toList();
  }

  void pack(Packer out) {
    out.flag(wholly);
    out.list(
        routes.entrySet(),
        route -> {
          out.whole(route.getKey());
          out.flag(inUse.contains(route.getKey()));
          out.list(
              route.getValue().actions(), action -> out.text(FactsJson.write(action).toString()));
          out.real(route.getValue().worth());
          out.whole(route.getValue().length());
        });
  }

  void unpack(Unpacker in) {
    wholly = in.flag();
    routes.clear();
    inUse.clear();
    for (int left = in.count(); left > 0; left--) {
      int task = in.integer();
      if (in.flag()) {
        inUse.add(task);
      }
      routes.put(
          task,
          new Route(
              in.list(() -> FactsJson.readAction(JsonText.parse(in.text(), "an action"), model)),
              in.real(),
              in.integer()));
    }
  }
}
