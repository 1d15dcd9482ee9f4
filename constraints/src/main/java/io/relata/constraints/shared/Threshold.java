package io.relata.constraints.shared;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.function.ObjDoubleConsumer;

/**
 * Says that a weighted sum lies in a closed interval. Its terms are ground actions and other
 * thresholds, which count 1 if they hold, so "and", "or" and "not" are thresholds too. Immutable.
 */
public final class Threshold {
  public static final Threshold TRUE = new Threshold(new Sum(), 0, 0);
  public static final Threshold FALSE = new Threshold(new Sum(), 1, 1);

  final long[] rows;
  final Threshold[] parts;

  /** Those of the rows, and then those of the parts. */
  final double[] weights;

  final double low;
  final double high;

  private Threshold(Sum sum, double low, double high) {
    rows = Longs.toArray(sum.rows.keySet());
    parts = sum.parts.toArray(new Threshold[0]);
    weights = Doubles.concat(Doubles.toArray(sum.rows.values()), Doubles.toArray(sum.partWeights));
    this.low = low;
    this.high = high;
  }

  public static Threshold all(List<Threshold> conditions) {
    return junction(conditions, true);
  }

  public static Threshold any(List<Threshold> conditions) {
    return junction(conditions, false);
  }

  private static Threshold junction(List<Threshold> conditions, boolean all) {
    if (conditions.size() == 1) {
      return conditions.get(0);
    }
    Sum sum = new Sum();
    for (Threshold condition : conditions) {
      if (condition == (all ? FALSE : TRUE)) {
        return condition;
      }
      if (condition != (all ? TRUE : FALSE)) {
        sum.add(condition, 1);
      }
    }
    return sum.parts.size() == 1
        ? sum.parts.get(0)
        : sum.within(all ? sum.parts.size() : 1, Double.POSITIVE_INFINITY);
  }

  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  public void forEachTerm(
      ObjDoubleConsumer<Long> rowVisitor, ObjDoubleConsumer<Threshold> partVisitor) {
    for (int i = 0; i < weights.length; i++) {
      if (i < rows.length) {
        rowVisitor.accept(rows[i], weights[i]);
      } else {
        partVisitor.accept(parts[i - rows.length], weights[i]);
      }
    }
  }

  public Threshold negate() {
    return new Sum().add(this, 1).within(Double.NEGATIVE_INFINITY, 0);
  }

  /** Whether it only says that all its parts hold. */
  boolean isConjunction() {
    return rows.length == 0
        && low == parts.length
        && high >= low
        && Arrays.stream(weights).allMatch(weight -> weight == 1);
  }

  /** Whether it holds when each row has the given value. */
  public boolean holds(LongToDoubleFunction values) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum +=
          weights[i]
              * (i < rows.length
                  ? values.applyAsDouble(rows[i])
                  : parts[i - rows.length].holds(values) ? 1 : 0);
    }
    return sum >= low - rounding(low) && sum <= high + rounding(high);
  }

  /** How far a sum may miss a bound through rounding alone. */
  static double rounding(double bound) {
    return Double.isInfinite(bound) ? 0 : Math.min(1e-3, 1e-12 * Math.max(1, Math.abs(bound)));
  }

  /** Collects the terms of a weighted sum. */
  public static final class Sum {
    private final Map<Long, Double> rows = new LinkedHashMap<>();
    private final List<Threshold> parts = new ArrayList<>();
    private final List<Double> partWeights = new ArrayList<>();
    private double constant;

    public Sum add(double number) {
      constant += number;
      return this;
    }

    public Sum add(long row, double weight) {
      if (rows.merge(row, weight, Double::sum) == 0) {
        rows.remove(row);
      }
      return this;
    }

    public Sum add(Threshold condition, double weight) {
      if (condition == TRUE) {
        constant += weight;
      } else if (condition != FALSE && weight != 0) {
        parts.add(condition);
        partWeights.add(weight);
      }
      return this;
    }

    public Threshold within(double low, double high) {
      if ((rows.isEmpty() && parts.isEmpty()) || !Double.isFinite(constant)) {
        return constant >= low && constant <= high ? TRUE : FALSE;
      }
      return low <= high ? new Threshold(this, low - constant, high - constant) : FALSE;
    }
  }
}
