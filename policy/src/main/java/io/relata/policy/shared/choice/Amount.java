package io.relata.policy.shared.choice;

import com.google.common.primitives.Doubles;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The draw of one number from a {@link Logistic}. An integer is a rounded real or, where its legal
 * values are listed, one of those, weighted by the density.
 */
final class Amount implements Draws {
  // There are two parameters and the arithmetic is in doubles, so differences are exact enough.
  private static final double STEP = 1e-5;

  // The outputs for the peak and, after it, the spread.
  private final int output;
  private final double low;
  private final double high;
  private final double defaultValue;
  private final boolean whole;
  private final double @Nullable [] listed;
  private double value;

  private record Measure(double logProbability, double entropy) {}

  Amount(
      int output, double[] bounds, double defaultValue, boolean whole, double @Nullable [] listed) {
    this.output = output;
    low = bounds[0] - (whole ? 0.5 : 0);
    high = bounds[1] + (whole ? 0.5 : 0);
    this.defaultValue = defaultValue;
    this.whole = whole;
    this.listed = listed;
  }

  Amount(Unpacker in) {
    output = in.integer();
    low = in.real();
    high = in.real();
    defaultValue = in.real();
    value = in.real();
    whole = in.flag();
    listed = in.flag() ? in.reals() : null;
  }

  @Override
  public void pack(Packer out) {
    out.whole(output);
    DoubleStream.of(low, high, defaultValue, value).forEach(out::real);
    out.flag(whole);
    out.flag(listed != null);
    if (listed != null) {
      out.reals(listed);
    }
  }

  double draw(Outputs outputs, Picker picker) {
    Logistic distribution =
        Logistic.of(outputs.get(output), outputs.get(output + 1), low, high, defaultValue);
    if (listed != null) {
      value =
          listed[
              picker.pick(
                  Arrays.stream(logProbabilities(distribution, listed)).map(Math::exp).toArray())];
    } else {
      double share = picker.quantile();
      double real =
          Double.isNaN(share)
              ? Math.min(high, distribution.location())
              : distribution.quantile(share);
      value = whole ? Math.max(low + 0.5, Math.min(high - 0.5, Math.rint(real))) : real;
    }
    return value;
  }

  /** Takes the legal value that is nearest to a wanted one, as if it had been drawn. */
  double nearest(double wanted) {
    double margin = whole ? 0.5 : 0;
    value =
        listed == null
            ? Math.max(low + margin, Math.min(high - margin, wanted))
            : Collections.min(
                Doubles.asList(listed),
                Comparator.comparingDouble(other -> Math.abs(other - wanted)));
    return value;
  }

  /** The entropy if a bound is missing, and else NaN. */
  private double unboundedEntropy(Outputs outputs) {
    return Double.isFinite(high - low)
        ? Double.NaN
        : measure(outputs.get(output), outputs.get(output + 1)).entropy();
  }

  @Override
  public int count() {
    return 1;
  }

  @Override
  public double score(Outputs outputs, double[] logProbabilities, int first) {
    Measure measure = measure(outputs.get(output), outputs.get(output + 1));
    logProbabilities[first] = measure.logProbability();
    return measure.entropy();
  }

  @Override
  public void differentiate(Outputs outputs, DrawSlopes slopes, int first, Outputs gradient) {
    double entropySlope =
        listed != null
            ? slopes.entropy()
            : slopes.numberEntropy().applyAsDouble(unboundedEntropy(outputs));
    for (int parameter = 0; parameter < 2; parameter++) {
      double peakStep = parameter == 0 ? STEP : 0;
      Measure above =
          measure(outputs.get(output) + peakStep, outputs.get(output + 1) + (STEP - peakStep));
      Measure below =
          measure(outputs.get(output) - peakStep, outputs.get(output + 1) - (STEP - peakStep));
      gradient.add(
          output + parameter,
          (slopes.logProbabilities()[first] * (above.logProbability() - below.logProbability())
                  + entropySlope * (above.entropy() - below.entropy()))
              / (2 * STEP));
    }
  }

  private Measure measure(double peak, double spread) {
    Logistic distribution = Logistic.of(peak, spread, low, high, defaultValue);
    if (listed == null) {
      // For an integer with many values, the real's entropy stands in.
      return whole
          ? new Measure(
              distribution.logMass(value - 0.5, value + 0.5), Math.max(0, distribution.entropy()))
          : new Measure(distribution.logDensity(value), distribution.entropy());
    }
    double[] all = logProbabilities(distribution, listed);
    double entropy = 0;
    for (double logProbability : all) {
      entropy -= Math.exp(logProbability) * logProbability;
    }
    return new Measure(all[Doubles.indexOf(listed, value)], entropy);
  }

  private static double[] logProbabilities(Logistic distribution, double[] values) {
    double[] logs = new double[values.length];
    Arrays.setAll(logs, i -> distribution.logShape(values[i]));
    double top = Doubles.max(logs);
    double total = 0;
    for (double log : logs) {
      total += Math.exp(log - top);
    }
    double logTotal = top + Math.log(total);
    Arrays.setAll(logs, i -> logs[i] - logTotal);
    return logs;
  }
}
