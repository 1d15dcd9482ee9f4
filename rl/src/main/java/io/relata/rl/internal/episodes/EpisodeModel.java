package io.relata.rl.internal.episodes;

import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.ActionSpace;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The dynamics of one episode, with its actions' rows. */
public final class EpisodeModel {
  public final Dynamics dynamics;
  private final ActionRows<Action, Grounding> rows;
  private final Map<Long, Integer> entries = new HashMap<>();
  private final double[] defaults;

  private EpisodeModel(Dynamics dynamics, BaseGroundedModel instance) {
    this.dynamics = dynamics;
    rows = instance.actionRows();
    defaults = new double[dynamics.actions().size()];
    for (int entry = 0; entry < defaults.length; entry++) {
      long row = rows.row(dynamics.actions().get(entry));
      entries.put(row, entry);
      defaults[entry] = rows.space().defaultValue(row);
    }
  }

  /** The notes are told what has no derivative. */
  public static Optional<EpisodeModel> of(
      Environment environment, BaseGroundedModel instance, Consumer<String> notes) {
    if (!(environment instanceof DifferentiableEnvironment differentiable)) {
      return Optional.empty();
    }
    try {
      Dynamics dynamics = differentiable.newDynamics();
      dynamics.gaps().forEach(notes);
      return Optional.of(new EpisodeModel(dynamics, instance));
    } catch (BadInputException none) {
      notes.accept(none.getMessage() + "\nTraining goes on without it there.");
      return Optional.empty();
    }
  }

  /** What the dynamics of some episodes have no derivative for. */
  public static Set<String> gapsOf(List<RunningEpisode> episodes) {
    Set<String> gaps = new LinkedHashSet<>();
    episodes.forEach(
        episode -> of(episode.environment(), episode.observation().instance(), gaps::add));
    return gaps;
  }

  /** -1 for a row that the dynamics leave out. */
  public int entry(long row) {
    return entries.getOrDefault(row, -1);
  }

  public int predicate(long row) {
    return rows.space().predicate(row);
  }

  /** The action with these values. */
  public Action action(double[] values) {
    Map<Long, Double> changes = new TreeMap<>();
    entries.forEach(
        (row, entry) -> {
          if (values[entry] != defaults[entry]) {
            changes.put(row, values[entry]);
          }
        });
    return rows.action(changes);
  }

  public boolean isReal(int entry) {
    return rows.space().kind(rows.row(dynamics.actions().get(entry))) == ActionSpace.Kind.REAL;
  }

  public double[] values(Action action) {
    double[] values = defaults.clone();
    rows.changes(action)
        .forEach(
            (row, value) -> {
              if (entry(row) >= 0) {
                values[entry(row)] = value;
              }
            });
    return values;
  }
}
