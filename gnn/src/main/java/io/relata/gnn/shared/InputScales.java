package io.relata.gnn.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Sets;
import com.google.common.primitives.Booleans;
import com.google.common.primitives.Doubles;
import io.relata.data.FactorGraph;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.support.shared.Fence;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * What the network has seen of each numeric predicate, and of the horizon. It turns numbers of any
 * magnitude into features near 1.
 */
public final class InputScales {
  /** Stands for the steps left where there is no horizon. */
  public static final int NO_HORIZON = Integer.MAX_VALUE;

  private static final double LARGEST_RATIO = 1e6;

  // In graphs. Their values are sorted.
  private static final int WILD_SAMPLE = 128;

  private final BaseModel model;
  private final boolean[] tame;
  // Those that numeric actions may drive to any size.
  private final boolean[] wild;
  private final double[] counts;
  private final double[] means;
  private final double[] variances;
  private int horizon;
  private Object version = new Object();

  public InputScales(BaseModel model) {
    this.model = model;
    tame = new boolean[model.predicates().size()];
    wild = new boolean[tame.length];
    for (int p = 0; p < tame.length; p++) {
      Predicate predicate = model.predicates().get(p);
      wild[p] =
          predicate.range().equals(Range.REAL)
              && predicate.role() != Predicate.Role.CONSTANT
              && model.hasNumericActions();
      tame[p] = predicate.range().isNumeric() && !wild[p];
    }
    counts = new double[tame.length];
    means = new double[tame.length];
    variances = new double[tame.length];
  }

  /** Is replaced whenever the features of numbers may change. */
  Object version() {
    return version;
  }

  /** More time than this looks the same to the network. */
  public void observeHorizon(int stepsLeft) {
    horizon = Math.max(horizon, stepsLeft);
  }

  /**
   * Takes more graphs into account. It never forgets, so it leaves out a value that is wildly far
   * from the others.
   */
  public void observe(List<FactorGraph> graphs) {
    if (!Booleans.contains(tame, true) && !Booleans.contains(wild, true)) {
      return;
    }
    version = new Object();
    List<FactTable> tables = graphs.stream().flatMap(graph -> graph.tables().stream()).toList();
    if (Booleans.contains(wild, true)) {
      observeWild(graphs);
    }
    Fence[] fences = fences(tables);
    // Sums of distances from the mean so far, or from the first value. A division for each value
    // would keep all other threads waiting.
    double[] sums = new double[tame.length];
    double[] squares = new double[tame.length];
    int[] seen = new int[tame.length];
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        int p = table.predicate(row);
        if (tame[p] && fences[p].holds(table.number(row))) {
          if (seen[p]++ == 0 && counts[p] == 0) {
            means[p] = table.number(row);
          }
          double distance = table.number(row) - means[p];
          sums[p] += distance;
          squares[p] += distance * distance;
        }
      }
    }
    for (int p = 0; p < tame.length; p++) {
      if (seen[p] > 0) {
        double all = counts[p] + seen[p];
        double shift = sums[p] / all;
        variances[p] =
            Math.max(0, counts[p] / all * variances[p] + squares[p] / all - shift * shift);
        means[p] += shift;
        counts[p] = all;
      }
    }
  }

  private void observeWild(List<FactorGraph> graphs) {
    Map<Integer, DoubleStream.Builder> seen = new HashMap<>();
    // An odd stride does not keep to the same steps of the episodes.
    int stride = graphs.size() / WILD_SAMPLE | 1;
    for (int graph = 0; graph < graphs.size(); graph += stride) {
      forEachNumber(
          wild,
          graphs.get(graph).tables(),
          (p, value) -> seen.computeIfAbsent(p, key -> DoubleStream.builder()).add(value));
    }
    seen.forEach(
        (p, values) -> {
          Bulk all = new Bulk(counts[p], means[p], variances[p]).with(values.build().toArray());
          counts[p] = all.count();
          means[p] = all.mean();
          variances[p] = all.variance();
        });
  }

  /**
   * Each predicate's known range or, where some values leave that, a range that goes by most of the
   * new values.
   */
  private Fence[] fences(List<FactTable> tables) {
    Fence[] fences = new Fence[tame.length];
    Arrays.setAll(fences, p -> Fence.around(means[p], Math.sqrt(variances[p])));
    Set<FactTable> distinct = Sets.newIdentityHashSet();
    distinct.addAll(tables);
    Map<Integer, DoubleStream.Builder> surprising = new HashMap<>();
    forEachNumber(
        tame,
        distinct,
        (p, value) -> {
          if (!fences[p].holds(value)) {
            surprising.computeIfAbsent(p, key -> DoubleStream.builder());
          }
        });
    if (!surprising.isEmpty()) {
      forEachNumber(
          tame,
          tables,
          (p, value) ->
              Optional.ofNullable(surprising.get(p)).ifPresent(values -> values.add(value)));
      surprising.forEach((p, values) -> fences[p] = fences[p].refittedTo(values.build().toArray()));
    }
    return fences;
  }

  private interface NumberVisitor {
    void visit(int predicate, double value);
  }

  private static void forEachNumber(
      boolean[] predicates, Collection<FactTable> tables, NumberVisitor visitor) {
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        if (predicates[table.predicate(row)]) {
          visitor.visit(table.predicate(row), table.number(row));
        }
      }
    }
  }

  /** The value over the predicate's root mean square, made logarithmic where it is far above 1. */
  float magnitude(int predicate, double value) {
    double ratio = Math.min(Math.abs(value) / unit(predicate), LARGEST_RATIO);
    return (float) Math.copySign(ratio <= 2 ? ratio : 2 + Math.log(ratio - 1), value);
  }

  float magnitudeSlope(int predicate, double value) {
    double unit = unit(predicate);
    return (float) (1 / (unit * Math.max(1, Math.abs(value) / unit - 1)));
  }

  private double unit(int predicate) {
    double scale = Math.sqrt(means[predicate] * means[predicate] + variances[predicate]);
    return scale > 0 ? scale : 1;
  }

  float deviationSlope(int predicate, double value) {
    double deviation = deviation(predicate, value);
    double room = Math.max(0, 1 - deviation * deviation / 4);
    return variances[predicate] <= 0 ? 0 : (float) (room * Math.sqrt(room / variances[predicate]));
  }

  /** The standard score, squashed to (-2, 2). It tells 1,000,001 from 1,000,002. */
  float deviation(int predicate, double value) {
    if (variances[predicate] <= 0) {
      return 0;
    }
    double score =
        Doubles.constrainToRange(
            (value - means[predicate]) / Math.sqrt(variances[predicate]),
            -LARGEST_RATIO,
            LARGEST_RATIO);
    return (float) (score / Math.sqrt(1 + score * score / 4));
  }

  /** More time than the network ever had looks like the most that it had. */
  int cappedStepsLeft(int stepsLeft) {
    return horizon == 0 ? stepsLeft : Math.min(stepsLeft, horizon);
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonText.object().put("horizon", horizon);
    ObjectNode numbers = json.putObject("numbers");
    for (int p = 0; p < counts.length; p++) {
      if (counts[p] > 0) {
        numbers
            .putObject(model.predicates().get(p).name())
            .put("count", counts[p])
            .put("mean", means[p])
            .put("variance", variances[p]);
      }
    }
    return json;
  }

  public void restore(JsonNode json) {
    version = new Object();
    horizon = JsonText.count(JsonText.field(json, "horizon"));
    List.of(counts, means, variances).forEach(array -> Arrays.fill(array, 0));
    for (Map.Entry<String, JsonNode> entry : JsonText.entries(JsonText.field(json, "numbers"))) {
      int p = model.predicateIndex(entry.getKey());
      counts[p] = JsonText.number(JsonText.field(entry.getValue(), "count"));
      means[p] = JsonText.number(JsonText.field(entry.getValue(), "mean"));
      variances[p] = JsonText.number(JsonText.field(entry.getValue(), "variance"));
    }
  }
}
