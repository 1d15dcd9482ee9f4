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
import io.relata.support.shared.OutlierBounds;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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

  // In graphs. After so many, no number changes to a logarithmic scale, which would upset training.
  private static final int SETTLING = 2048;
  // A number gets such a scale if this percentile of its sizes is so many times below its unit.
  private static final int SMALL_PERCENTILE = 5;
  private static final double WIDE = 1000;
  private static final double WIDEST = 1e30;
  private static final int SMALL = 8;

  private final BaseModel model;
  private final boolean[] tame;
  // Those that numeric actions may drive to any size.
  private final boolean[] wild;
  private final boolean[] changingIntegers;
  private final double[] counts;
  private final double[] means;
  private final double[] variances;
  // The size at which a logarithmic scale starts, or 0 for a linear one.
  private final double[] smallest;
  private final double[] least;
  private final double[] most;
  final Clocks clocks;
  private final NullaryWeight nullary;
  private int unsettled = SETTLING;
  private boolean seesParity = true;
  private int horizon;
  private Object version = new Object();

  public InputScales(BaseModel model) {
    this.model = model;
    tame = new boolean[model.predicates().size()];
    wild = new boolean[tame.length];
    changingIntegers = new boolean[tame.length];
    for (int p = 0; p < tame.length; p++) {
      Predicate predicate = model.predicates().get(p);
      wild[p] =
          predicate.range().equals(Range.REAL)
              && predicate.role() != Predicate.Role.CONSTANT
              && model.hasNumericActions();
      changingIntegers[p] =
          predicate.range().equals(Range.INT) && predicate.role() == Predicate.Role.STATE;
      tame[p] = predicate.range().isNumeric() && !wild[p];
    }
    counts = new double[tame.length];
    means = new double[tame.length];
    variances = new double[tame.length];
    smallest = new double[tame.length];
    least = new double[tame.length];
    most = new double[tame.length];
    clocks = new Clocks(tame.length);
    nullary = new NullaryWeight(model);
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
    boolean isSettling = unsettled > 0;
    if (isSettling) {
      unsettled = Math.max(0, unsettled - graphs.size());
      version = new Object();
      nullary.observe(graphs);
    }
    if (!Booleans.contains(tame, true) && !Booleans.contains(wild, true)) {
      return;
    }
    version = new Object();
    List<FactTable> tables = graphs.stream().flatMap(graph -> graph.tables().stream()).toList();
    if (Booleans.contains(wild, true)) {
      observeWild(graphs);
    }
    OutlierBounds[] fences = fences(tables);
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
            least[p] = means[p];
            most[p] = means[p];
          }
          least[p] = Math.min(least[p], table.number(row));
          most[p] = Math.max(most[p], table.number(row));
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
    if (isSettling) {
      findWideRanges(tables);
      clocks.find(tame, graphs);
    }
  }

  /**
   * Says which numeric constants of a graph lie further from the range that was seen than that
   * range is wide, with one value of each.
   */
  public Map<String, String> farConstants(FactorGraph graph) {
    Map<String, String> far = new TreeMap<>();
    forEachNumber(
        tame,
        graph.tables(),
        (p, value) -> {
          Predicate predicate = model.predicates().get(p);
          if (predicate.role() == Predicate.Role.CONSTANT
              && counts[p] > 0
              && Math.max(least[p] - value, value - most[p]) > most[p] - least[p]) {
            far.putIfAbsent(
                predicate.name(),
                String.format(
                    Locale.ROOT,
                    "is %.4g, where training saw %.4g to %.4g",
                    value,
                    least[p],
                    most[p]));
          }
        });
    return far;
  }

  /** On a linear scale, the small values of a number that spans many powers of ten look like 0. */
  private void findWideRanges(List<FactTable> tables) {
    Map<Integer, DoubleStream.Builder> sizes = new HashMap<>();
    NumberVisitor collect =
        (p, value) -> {
          if (value != 0) {
            sizes.computeIfAbsent(p, key -> DoubleStream.builder()).add(Math.abs(value));
          }
        };
    Set<FactTable> distinct = Sets.newIdentityHashSet();
    distinct.addAll(tables);
    forEachNumber(tame, distinct, collect);
    forEachNumber(wild, distinct, collect);
    sizes.forEach(
        (p, all) -> {
          double[] sorted = all.build().sorted().toArray();
          if (WIDE * sorted[sorted.length * SMALL_PERCENTILE / 100] < unit(p)) {
            smallest[p] = Math.max(sorted[sorted.length / 100], unit(p) / WIDEST);
          }
        });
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
          RobustScaler all =
              new RobustScaler(counts[p], means[p], variances[p]).with(values.build().toArray());
          counts[p] = all.count();
          means[p] = all.mean();
          variances[p] = all.variance();
        });
  }

  /**
   * Each predicate's known range or, where some values leave that, a range that goes by most of the
   * new values.
   */
  private OutlierBounds[] fences(List<FactTable> tables) {
    OutlierBounds[] fences = new OutlierBounds[tame.length];
    Arrays.setAll(fences, p -> OutlierBounds.around(means[p], Math.sqrt(variances[p])));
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

  /**
   * The value over the predicate's root mean square, made logarithmic where it is far above 1. Over
   * a wide range it is logarithmic throughout, after a step that shows the sign.
   */
  float magnitude(int predicate, double value) {
    if (smallest[predicate] > 0) {
      double size = Math.min(Math.abs(value) / smallest[predicate], WIDEST * LARGEST_RATIO);
      return (float)
          Math.copySign(size / (1 + size) + Math.log(1 + size) / powers(predicate), value);
    }
    return (float) inUnits(value, unit(predicate));
  }

  /** Linear up to two units, and logarithmic beyond. */
  static double inUnits(double value, double unit) {
    double ratio = Math.min(Math.abs(value) / unit, LARGEST_RATIO);
    return Math.copySign(ratio <= 2 ? ratio : 2 + Math.log(ratio - 1), value);
  }

  /**
   * -1 for a small, odd value of an integer state, and else 1. Such a number often names a phase or
   * a place, and by its size alone a network is slow to tell one from both of its neighbours.
   */
  float parity(int predicate, double value) {
    return seesParity && changingIntegers[predicate] && Math.abs(value) < SMALL && value % 2 != 0
        ? -1
        : 1;
  }

  private double powers(int predicate) {
    return Math.log(WIDE + unit(predicate) / smallest[predicate]);
  }

  float magnitudeGradient(int predicate, double value) {
    if (smallest[predicate] > 0) {
      double above = 1 + Math.abs(value) / smallest[predicate];
      return (float) ((1 / above + 1 / powers(predicate)) / above / smallest[predicate]);
    }
    double unit = unit(predicate);
    return (float) (1 / (unit * Math.max(1, Math.abs(value) / unit - 1)));
  }

  private double unit(int predicate) {
    double scale = Math.sqrt(means[predicate] * means[predicate] + variances[predicate]);
    return scale > 0 ? scale : 1;
  }

  float deviationGradient(int predicate, double value) {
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

  float nullaryWeight() {
    return nullary.value();
  }

  /** More time than the network ever had looks like the most that it had. */
  int cappedStepsLeft(int stepsLeft) {
    return horizon == 0 ? stepsLeft : Math.min(stepsLeft, horizon);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        JsonText.object()
            .put("horizon", horizon)
            .put("unsettled", unsettled)
            .put("parity", seesParity);
    nullary.addTo(json);
    ObjectNode numbers = json.putObject("numbers");
    for (int p = 0; p < counts.length; p++) {
      if (counts[p] > 0) {
        numbers
            .putObject(model.predicates().get(p).name())
            .put("count", counts[p])
            .put("mean", means[p])
            .put("variance", variances[p])
            .put("smallest", smallest[p])
            .put("clockSpread", clocks.spreads[p])
            .put("least", least[p])
            .put("most", most[p]);
      }
    }
    return json;
  }

  public void restore(JsonNode json) {
    version = new Object();
    horizon = JsonText.count(JsonText.field(json, "horizon"));
    // An agent from before there were logarithms and parities goes without.
    seesParity = json.path("parity").asBoolean(false);
    unsettled = json.path("unsettled").asInt(0);
    nullary.restore(json);
    List.of(counts, means, variances, smallest, clocks.spreads)
        .forEach(array -> Arrays.fill(array, 0));
    for (Map.Entry<String, JsonNode> entry : JsonText.entries(JsonText.field(json, "numbers"))) {
      int p = model.predicateIndex(entry.getKey());
      counts[p] = JsonText.number(JsonText.field(entry.getValue(), "count"));
      means[p] = JsonText.number(JsonText.field(entry.getValue(), "mean"));
      variances[p] = JsonText.number(JsonText.field(entry.getValue(), "variance"));
      smallest[p] = entry.getValue().path("smallest").asDouble(0);
      clocks.spreads[p] = entry.getValue().path("clockSpread").asDouble(0);
      // Where no range was kept, nothing is far from it.
      least[p] = entry.getValue().path("least").asDouble(-Double.MAX_VALUE);
      most[p] = entry.getValue().path("most").asDouble(Double.MAX_VALUE);
    }
  }
}
