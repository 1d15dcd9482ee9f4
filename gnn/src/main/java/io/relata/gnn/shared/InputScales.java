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

  private final BaseModel model;
  private final boolean[] numeric;
  private final double[] counts;
  private final double[] means;
  private final double[] variances;
  private int horizon;
  private Object version = new Object();

  public InputScales(BaseModel model) {
    this.model = model;
    numeric = new boolean[model.predicates().size()];
    for (int p = 0; p < numeric.length; p++) {
      numeric[p] = model.predicates().get(p).range().isNumeric();
    }
    counts = new double[numeric.length];
    means = new double[numeric.length];
    variances = new double[numeric.length];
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
   * Takes more graphs into account, by Welford's method. It never forgets, so it leaves out a value
   * that is wildly far from the others.
   */
  public void observe(List<FactorGraph> graphs) {
    if (!Booleans.contains(numeric, true)) {
      return;
    }
    version = new Object();
    List<FactTable> tables = graphs.stream().flatMap(graph -> graph.tables().stream()).toList();
    Fence[] fences = fences(tables);
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        int p = table.predicate(row);
        if (numeric[p] && fences[p].holds(table.number(row))) {
          double deviation = table.number(row) - means[p];
          means[p] += deviation / ++counts[p];
          variances[p] += (deviation * (table.number(row) - means[p]) - variances[p]) / counts[p];
        }
      }
    }
  }

  /**
   * Each predicate's known range or, where some values leave that, a range that goes by most of the
   * new values.
   */
  private Fence[] fences(List<FactTable> tables) {
    Fence[] fences = new Fence[numeric.length];
    Arrays.setAll(fences, p -> Fence.around(means[p], Math.sqrt(variances[p])));
    Set<FactTable> distinct = Sets.newIdentityHashSet();
    distinct.addAll(tables);
    Map<Integer, DoubleStream.Builder> surprising = new HashMap<>();
    forEachNumber(
        distinct,
        (p, value) -> {
          if (!fences[p].holds(value)) {
            surprising.computeIfAbsent(p, key -> DoubleStream.builder());
          }
        });
    if (!surprising.isEmpty()) {
      forEachNumber(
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

  private void forEachNumber(Collection<FactTable> tables, NumberVisitor visitor) {
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        if (numeric[table.predicate(row)]) {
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
    return variances[predicate] <= 0
        ? 0
        : (float)
            (Math.pow(Math.max(0, 1 - deviation * deviation / 4), 1.5)
                / Math.sqrt(variances[predicate]));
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
