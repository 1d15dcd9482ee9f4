package io.relata.planning.internal;

import com.google.common.collect.Iterables;
import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.ActionSpace;
import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/** Random changes to a plan, most of them near its start, which is what gets played. */
record PlanEdits(RandomGenerator random) {

  /** A plan of the same length. {@code seen} gives what the present one sees at a step. */
  List<Optional<Action>> changed(List<Optional<Action>> plan, IntFunction<Observation> seen) {
    List<Optional<Action>> changed = new ArrayList<>(plan);
    int at = (int) (plan.size() * Math.pow(random.nextDouble(), 2));
    do {
      edit(changed, at, seen.apply(at));
      // Some changes pay only together.
      at = Math.min(plan.size() - 1, at + (random.nextBoolean() ? 1 : random.nextInt(plan.size())));
    } while (random.nextInt(3) == 0);
    return changed;
  }

  /** With another first action, in place of the present one or before it. */
  List<Optional<Action>> withOtherStart(List<Optional<Action>> plan, Observation observation) {
    List<Optional<Action>> changed = new ArrayList<>(plan);
    Action first = Scenario.legal(plan.get(0), observation, random.nextLong());
    changed.remove(random.nextInt(3) == 0 ? plan.size() - 1 : 0);
    changed.add(
        0, random.nextBoolean() ? fresh(observation) : Optional.of(varied(first, observation)));
    return changed;
  }

  private void edit(List<Optional<Action>> plan, int at, Observation observation) {
    int length = plan.size();
    int later = at + random.nextInt(length - at);
    switch (random.nextInt(10)) {
      case 0 -> plan.add(at, fresh(observation));
      case 1 -> plan.add(at, plan.remove(later));
      case 2 -> plan.add(random.nextBoolean() ? later : length - 1, plan.remove(at));
      case 3 ->
          plan.addAll(
              at,
              Collections.nCopies(
                  1 + random.nextInt(Math.min(length - at, 1 << random.nextInt(5))),
                  fresh(observation)));
      case 4 -> plan.set(at, fresh(observation));
      case 5 -> {
        plan.remove(at);
        plan.add(plan.isEmpty() ? Scenario.ANY : plan.get(plan.size() - 1));
      }
      case 6 ->
          Collections.fill(
              plan.subList(at, length),
              random.nextBoolean() ? Scenario.ANY : Optional.of(Action.noop()));
      default -> plan.set(at, Optional.of(varied(plan.get(at).orElse(Action.noop()), observation)));
    }
    plan.subList(length, plan.size()).clear();
  }

  private Optional<Action> fresh(Observation observation) {
    return Optional.of(
        random.nextBoolean()
            ? varied(Action.noop(), observation)
            : Policy.random().act(observation, random));
  }

  /** With another value for one ground action that has an effect here. */
  private Action varied(Action action, Observation observation) {
    ActionRows<Action, Grounding> rows = observation.instance().actionRows();
    Map<Long, Double> changes = new LinkedHashMap<>(rows.changes(action));
    if (!changes.isEmpty() && random.nextInt(3) == 0) {
      changes.remove(Iterables.get(changes.keySet(), random.nextInt(changes.size())));
    } else {
      long[] open = observation.legality().usefulMasks(observation.instance()).openRows();
      if (open.length == 0) {
        return action;
      }
      long row = open[random.nextInt(open.length)];
      double value =
          rows.space().kind(row) == ActionSpace.Kind.BOOL
              ? 1 - changes.getOrDefault(row, rows.space().defaultValue(row))
              : rows.changes(Policy.random().act(observation, random))
                  .getOrDefault(row, rows.space().defaultValue(row));
      changes.put(row, value);
      if (!observation.allows(rows.action(changes))) {
        changes = Map.of(row, value);
      }
    }
    Action varied = rows.action(changes);
    return observation.allows(varied) ? varied : Policy.random().act(observation, random);
  }
}
