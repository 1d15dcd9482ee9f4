package io.relata.planning.internal;

import com.google.common.collect.Lists;
import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.ActionSpace;
import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.planning.shared.Legal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Changes a straight plan until its actions are legal in whatever scenario they are played. */
public final class FeasibilityRepair {
  private static final int SCENARIOS = 100;
  private static final int MOST_ROUNDS = 10;
  // Where noise moves a bound, later scenarios will move it further than these did.
  private static final double MARGIN = 0.1;

  private final CopyableEnvironment start;
  private final Observation first;
  private final RandomGenerator random;

  private record Running(Environment environment, Observation observation) {}

  private FeasibilityRepair(CopyableEnvironment start, Observation first, RandomGenerator random) {
    this.start = start;
    this.first = first;
    this.random = random;
  }

  /**
   * It is done when a round of new scenarios changes nothing. That proves no more than any sample.
   * However {@code late} it is, the plan is made legal in one scenario.
   */
  public static List<Action> of(
      List<Action> plan,
      CopyableEnvironment start,
      Observation first,
      RandomGenerator random,
      BooleanSupplier late) {
    FeasibilityRepair repair = new FeasibilityRepair(start, first, random);
    List<Action> actions = new ArrayList<>(plan);
    List<Action> before = List.of();
    for (int round = 0;
        round < MOST_ROUNDS && !actions.equals(before) && !late.getAsBoolean();
        round++) {
      before = List.copyOf(actions);
      repair.play(actions, SCENARIOS, late);
    }
    if (late.getAsBoolean()) {
      repair.play(actions, 1, () -> false);
    }
    return actions;
  }

  private void play(List<Action> actions, int scenarios, BooleanSupplier late) {
    List<Environment> copies =
        Stream.<Environment>generate(() -> start.copy(random.nextLong())).limit(scenarios).toList();
    try {
      List<Running> running = copies.stream().map(copy -> new Running(copy, first)).toList();
      for (int t = 0; t < actions.size() && !running.isEmpty() && !late.getAsBoolean(); t++) {
        Action action = legalInAll(actions.get(t), Lists.transform(running, Running::observation));
        actions.set(t, action);
        List<Running> next = new ArrayList<>();
        for (Running one : running) {
          Step step = one.environment().step(Legal.nearest(action, one.observation(), random));
          if (!step.isLast()) {
            next.add(new Running(one.environment(), step.observation()));
          }
        }
        running = next;
      }
    } finally {
      copies.forEach(Environment::close);
    }
  }

  /** The wanted action itself, if there is none. */
  private Action legalInAll(Action wanted, List<Observation> observations) {
    Action action = wanted;
    for (Observation observation : observations) {
      action = Legal.nearest(action, observation, random);
    }
    boolean isMoved =
        !action.equals(wanted)
            && observations.stream()
                .anyMatch(other -> !other.facts().equals(observations.get(0).facts()));
    return Stream.of(isMoved ? withMargin(action, wanted) : action, action, Action.noop())
        .filter(
            candidate ->
                observations.stream().allMatch(observation -> observation.allows(candidate)))
        .findFirst()
        .orElse(wanted);
  }

  private Action withMargin(Action legal, Action wanted) {
    ActionRows<Action, Grounding> rows = first.instance().actionRows();
    Map<Long, Double> values = new LinkedHashMap<>(rows.changes(legal));
    Map<Long, Double> before = rows.changes(wanted);
    values.replaceAll(
        (row, value) -> {
          double fallback = rows.space().defaultValue(row);
          return rows.space().kind(row) != ActionSpace.Kind.REAL
              ? value
              : value
                  + MARGIN
                      * Math.abs(value - fallback)
                      * Math.signum(value - before.getOrDefault(row, fallback));
        });
    return rows.action(values);
  }
}
