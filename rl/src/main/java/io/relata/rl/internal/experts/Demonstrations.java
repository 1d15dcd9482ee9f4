package io.relata.rl.internal.experts;

import com.google.common.math.Stats;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;

/**
 * Leads some episodes part of the way along a route, while the agent does worse than it. Ending
 * anywhere on the way lets the agent learn the last steps first.
 */
public final class Demonstrations {
  private static final double SHARE = 0.5;
  // Of a rail's length, for an episode that the agent plays itself.
  private static final double OVERTIME = 1.5;

  private final BaseModel model;
  // By task.
  private final SortedMap<Integer, OpenLoopPlan> routes = new TreeMap<>();
  private final Set<Integer> inUse = new HashSet<>();

  private final Map<Integer, LqrPolicy> rails = new HashMap<>();
  private final BiFunction<Integer, OpenLoopPlan, Optional<LqrPolicy>> railMaker;
  // Led all the way, to the end of the run.
  private final Set<Integer> taught = new HashSet<>();
  private boolean wholly;

  public Demonstrations(
      BaseModel model, BiFunction<Integer, OpenLoopPlan, Optional<LqrPolicy>> railMaker) {
    this.model = model;
    this.railMaker = railMaker;
  }

  public boolean knows(int task) {
    return routes.containsKey(task);
  }

  public int inUse() {
    return inUse.size();
  }

  /** Keeps a route if it beats the agent's returns. */
  public void offer(int task, OpenLoopPlan route, Stats returns) {
    if (beats(route, returns)) {
      add(task, route);
    }
  }

  /** If it can be followed, it is, until the agent is found to do as well. */
  public void add(int task, OpenLoopPlan route) {
    if (keep(task, route)) {
      inUse.add(task);
    }
  }

  private boolean keep(int task, OpenLoopPlan route) {
    Optional<LqrPolicy> rail = railMaker.apply(task, route);
    boolean holds = rail.map(LqrPolicy::holds).orElse(true);
    if (holds) {
      routes.put(task, route);
      rail.ifPresent(made -> rails.put(task, made));
    }
    return holds;
  }

  /** Whether every episode follows its route to the end. */
  public void leadWholly(boolean on) {
    wholly = on;
  }

  /** Whether a task's rail is in use, and its episodes are still partly the agent's own. */
  public boolean couldTeach(int task) {
    LqrPolicy rail = rails.get(task);
    return rail != null && rail.paysLate() && inUse.contains(task) && !taught.contains(task);
  }

  /** Leaves nothing to the agent's own rewards, which have led it nowhere on this task. */
  public void teach(int task) {
    taught.add(task);
  }

  private boolean isWholly(int task) {
    return wholly || taught.contains(task);
  }

  public void stop() {
    inUse.retainAll(taught);
  }

  public void compareWith(int task, Stats returns) {
    OpenLoopPlan route = routes.get(task);
    if (route != null && (taught.contains(task) || beats(route, returns))) {
      inUse.add(task);
    } else {
      inUse.remove(task);
    }
  }

  private static boolean beats(OpenLoopPlan route, Stats returns) {
    return !route.actions().isEmpty() && route.worth() > GoExplore.atBest(returns);
  }

  public Optional<ExpertLabel> next(int task, long seed, RunningEpisode play) {
    OpenLoopPlan route = routes.get(task);
    int step = play.length();
    if (route == null
        || !inUse.contains(task)
        || (!isWholly(task) && step >= ledSteps(route, seed))) {
      return Optional.empty();
    }
    LqrPolicy rail = rails.get(task);
    return Optional.of(
        rail != null
            ? rail.cue(step, ((DifferentiableEnvironment) play.environment()).state(), ~seed)
            : ExpertLabel.of(
                step < route.actions().size() ? route.actions().get(step) : Action.noop()));
  }

  public boolean givesUp(int task, int steps) {
    LqrPolicy rail = rails.get(task);
    return rail != null
        && inUse.contains(task)
        && steps >= (isWholly(task) ? 1 : OVERTIME) * rail.course().length();
  }

  private static int ledSteps(OpenLoopPlan route, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    if (random.nextDouble() >= SHARE) {
      return 0;
    }
    // Some go on to show that staying put pays.
    return 1
        + random.nextInt(
            Math.max(route.actions().size(), random.nextInt(4) == 0 ? route.length() : 0));
  }

  public void pack(BinaryWriter out) {
    out.flag(wholly);
    out.list(
        routes.entrySet(),
        route -> {
          out.whole(route.getKey());
          out.flag(inUse.contains(route.getKey()));
          out.flag(taught.contains(route.getKey()));
          out.list(
              route.getValue().actions(), action -> out.text(FactsJson.write(action).toString()));
          out.real(route.getValue().worth());
          out.whole(route.getValue().length());
        });
  }

  public void unpack(BinaryReader in) {
    wholly = in.flag();
    routes.clear();
    rails.clear();
    taught.clear();
    inUse.clear();
    for (int left = in.count(); left > 0; left--) {
      int task = in.integer();
      if (in.flag()) {
        inUse.add(task);
      }
      if (in.flag()) {
        taught.add(task);
      }
      keep(
          task,
          new OpenLoopPlan(
              in.list(() -> FactsJson.readAction(JsonText.parse(in.text(), "an action"), model)),
              in.real(),
              in.integer()));
    }
  }
}
