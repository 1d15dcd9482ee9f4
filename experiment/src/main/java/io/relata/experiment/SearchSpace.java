package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.tuning.Axis;
import io.relata.experiment.internal.tuning.Proposer;
import io.relata.experiment.shared.AllSettings;
import io.relata.model.BadInputException;
import io.relata.support.shared.Settings;
import java.util.List;

/** Ranges of settings, and how to search them. Immutable. */
public final class SearchSpace {
  private final int trials;
  private final boolean bayesian;
  private final int rungs;
  private final int batch;
  private final List<Axis> axes;

  private SearchSpace(int trials, boolean bayesian, int rungs, int batch, List<Axis> axes) {
    Settings.checkBetween("search.trials", trials, 1, bayesian ? 500 : Sweep.MOST_TRIALS);
    Settings.checkBetween("search.rungs", rungs, 1, 10);
    Settings.checkBetween("search.batch", batch, 1, 500);
    this.trials = trials;
    this.bayesian = bayesian;
    this.rungs = rungs;
    this.batch = batch;
    this.axes = axes;
  }

  /** Tries this many settings, drawn at random. */
  public static SearchSpace random(int trials) {
    return new SearchSpace(trials, false, 3, 4, List.of());
  }

  /** Tries this many settings, each batch where the results so far promise most. */
  public static SearchSpace bayesian(int trials) {
    return new SearchSpace(trials, true, 3, 4, List.of());
  }

  /**
   * Sets the rounds of successive halving; 3 at first. The better half of each goes on with twice
   * the budget, and the last has the whole. With 1, nothing is dropped.
   */
  public SearchSpace withRungs(int count) {
    return new SearchSpace(trials, bayesian, count, batch, axes);
  }

  /** Sets how many settings a Bayesian search tries at once; 4 at first. */
  public SearchSpace withBatch(int size) {
    return new SearchSpace(trials, bayesian, rungs, size, axes);
  }

  public SearchSpace linear(String key, double low, double high) {
    return interval(key, low, high, false);
  }

  public SearchSpace logarithmic(String key, double low, double high) {
    return interval(key, low, high, true);
  }

  public SearchSpace choice(String key, List<?> values) {
    return with(new Axis(key, choices(key, values), 0, 0, false, false));
  }

  /** Refuses a list that is empty, or has a value twice or one that the setting cannot take. */
  static List<JsonNode> choices(String key, List<?> values) {
    if (values.isEmpty()
        || values.stream().map(value -> RunSettings.defaults().with(key, value)).distinct().count()
            < values.size()) {
      throw new BadInputException(
          key + (values.isEmpty() ? " has no values" : " has a value twice"));
    }
    return values.stream().<JsonNode>map(JsonText.mapper()::valueToTree).toList();
  }

  private SearchSpace interval(String key, double low, double high, boolean logarithmic) {
    if (!(low < high) || (logarithmic && low <= 0)) {
      throw new BadInputException(
          "the range of "
              + key
              + " must rise"
              + (logarithmic ? " from above 0" : "")
              + ", but is "
              + low
              + " to "
              + high);
    }
    AllSettings checked =
        RunSettings.defaults().with(key, low).with(key, high).applyTo(AllSettings.defaults());
    boolean whole =
        requireNonNull(DottedKeys.flatten(checked.toJson()).get(key)).isIntegralNumber();
    return with(new Axis(key, List.of(), low, high, logarithmic, whole));
  }

  private SearchSpace with(Axis axis) {
    if (axes.stream().anyMatch(other -> other.key().equals(axis.key()))) {
      throw new BadInputException(axis.key() + " has two ranges");
    }
    return new SearchSpace(
        trials,
        bayesian,
        rungs,
        batch,
        ImmutableList.<Axis>builder().addAll(axes).add(axis).build());
  }

  int trials() {
    return trials;
  }

  int rungs() {
    return rungs;
  }

  /** How many are proposed before any more results are needed. */
  int batch() {
    return bayesian ? batch : trials;
  }

  Proposer proposer(long seed) {
    return new Proposer(axes, bayesian, seed);
  }

  List<Axis> axes() {
    return axes;
  }

  /** The settings at a point of the unit cube. */
  RunSettings at(double[] point, RunSettings base) {
    return base.with(Axis.values(axes, point));
  }
}
