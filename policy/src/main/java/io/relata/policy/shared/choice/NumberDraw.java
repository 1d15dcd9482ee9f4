package io.relata.policy.shared.choice;

import com.google.common.primitives.Doubles;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The draw of one number from a {@link Logistic}. An integer is a rounded real or, where its legal
 * values are listed, one of those, weighted by the density.
 */
final class NumberDraw implements Draws {
  // For an integer. There are two outputs and the arithmetic is in doubles, so differences do.
  private static final double STEP = 1e-5;
  // The weights of two quadratic penalties, as multiples of the log barrier's: on a scale that has
  // grown past its first value,
  private static final double NARROWING = 3;
  // and on a location whose output is past FREE_PEAK.
  private static final double LOOSENING = 2;
  // The output that puts a peak 2% of the range from a bound.
  private static final double FREE_PEAK = 2;

  // Beyond it, a double cannot tell an integer's interval from a point, so such a bound is none.
  private static final double LARGEST_WHOLE = 0x1p50;

  // The outputs for the peak and, after it, the spread.
  private final int output;
  private final double low;
  private final double high;
  private final double defaultValue;
  private final boolean whole;
  private final double @Nullable [] listed;
  private double value;
  // Known only while it is fresh from a draw: no checkpoint holds them.
  private long row;
  private double usual = Double.NaN;

  private record Measure(double logProbability, double entropy) {}

  NumberDraw(
      int output, double[] bounds, double defaultValue, boolean whole, double @Nullable [] listed) {
    this.output = output;
    low =
        !whole
            ? bounds[0]
            : bounds[0] < -LARGEST_WHOLE ? Double.NEGATIVE_INFINITY : bounds[0] - 0.5;
    high =
        !whole ? bounds[1] : bounds[1] > LARGEST_WHOLE ? Double.POSITIVE_INFINITY : bounds[1] + 0.5;
    this.defaultValue = defaultValue;
    this.whole = whole;
    this.listed = listed;
  }

  NumberDraw(BinaryReader in) {
    output = in.integer();
    low = in.real();
    high = in.real();
    defaultValue = in.real();
    value = in.real();
    whole = in.flag();
    listed = in.flag() ? in.reals() : null;
  }

  @Override
  public IntStream outputs() {
    return IntStream.of(output);
  }

  @Override
  public void pack(BinaryWriter out) {
    out.whole(output);
    DoubleStream.of(low, high, defaultValue, value).forEach(out::real);
    out.flag(whole);
    out.flag(listed != null);
    if (listed != null) {
      out.reals(listed);
    }
  }

  double draw(long drawnRow, Outputs outputs, Sampler sampler) {
    Logistic distribution = distribution(outputs);
    if (listed != null) {
      value =
          listed[
              sampler.pick(
                  Arrays.stream(logProbabilities(distribution, listed)).map(Math::exp).toArray())];
    } else {
      double share = sampler.quantile();
      double real =
          Double.isNaN(share)
              ? Math.min(high, distribution.location())
              : distribution.quantile(share);
      value = rounded(real);
    }
    row = drawnRow;
    usual = rounded(distribution.location());
    return value;
  }

  private Logistic distribution(Outputs outputs) {
    return Logistic.of(outputs.get(output), outputs.get(output + 1), low, high, defaultValue);
  }

  /** To a legal integer, if this is one. */
  private double rounded(double real) {
    return whole ? Math.max(low + 0.5, Math.min(high - 0.5, Math.rint(real))) : real;
  }

  void differentiateValue(Outputs outputs, double grad, Outputs gradient) {
    gradient.add(output, grad * distribution(outputs).rates().locationByPeak());
  }

  void widen(Outputs outputs, double least, double weight, Outputs gradient) {
    gradient.add(
        output + 1,
        whole ? 0 : -weight * Doubles.constrainToRange(least - outputs.get(output + 1), 0, 2));
  }

  void show(int draw, Trace.NumberVisitor visitor) {
    if (!Double.isNaN(usual)) {
      visitor.visit(draw, row, usual);
    }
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

  private double entropyGradient(DrawGradients grads, double entropy) {
    return listed != null
        ? grads.entropy()
        : grads.numberEntropy().applyAsDouble(Double.isFinite(high - low) ? Double.NaN : entropy);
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
  public void differentiate(Outputs outputs, DrawGradients grads, int first, Outputs gradient) {
    double grad = grads.logProbabilities()[first];
    // Or a wide spread could stand in for a far peak, and the greedy agent would play another game.
    gradient.add(output + 1, -grads.barrier() * NARROWING * Math.max(0, outputs.get(output + 1)));
    if (Double.isFinite(high - low)) {
      // Far out on the tanh, a peak feels no gradient, and would stay at its bound for good.
      double peak = outputs.get(output);
      double excess = peak - Doubles.constrainToRange(peak, -FREE_PEAK, FREE_PEAK);
      gradient.add(output, -grads.barrier() * LOOSENING * excess);
    }
    if (isOutOfReach(outputs)) {
      gradient.add(output, -grad * distribution(outputs).wideningByPeak(value));
    }
    if (!whole && listed == null) {
      Logistic.Measures real = distribution(outputs).measure(value);
      double byEntropy = entropyGradient(grads, real.entropy().value());
      gradient.add(output, grad * real.logDensity().byPeak() + byEntropy * real.entropy().byPeak());
      gradient.add(
          output + 1, grad * real.logDensity().bySpread() + byEntropy * real.entropy().bySpread());
      return;
    }
    double entropyGradient =
        entropyGradient(grads, measure(outputs.get(output), outputs.get(output + 1)).entropy());
    for (int parameter = 0; parameter < 2; parameter++) {
      double peakStep = parameter == 0 ? STEP : 0;
      Measure above =
          measure(outputs.get(output) + peakStep, outputs.get(output + 1) + (STEP - peakStep));
      Measure below =
          measure(outputs.get(output) - peakStep, outputs.get(output + 1) - (STEP - peakStep));
      gradient.add(
          output + parameter,
          (grad * (above.logProbability() - below.logProbability())
                  + entropyGradient * (above.entropy() - below.entropy()))
              / (2 * STEP));
    }
  }

  /**
   * Whether the value was given, and lies across the default from an unbounded peak. The true
   * gradient would then send the peak further off, to cover the value by its spread, and leave it
   * there.
   */
  private boolean isOutOfReach(Outputs outputs) {
    return Double.isNaN(usual)
        && Double.isInfinite(low)
        && Double.isInfinite(high)
        && (value - defaultValue) * outputs.get(output) < 0;
  }

  private Measure measure(double peak, double spread) {
    Logistic distribution = Logistic.of(peak, spread, low, high, defaultValue);
    if (listed == null) {
      // For an integer with many values, the real's entropy stands in.
      Logistic.Measures real = distribution.measure(value);
      return whole
          ? new Measure(
              distribution.logMass(value - 0.5, value + 0.5), Math.max(0, real.entropy().value()))
          : new Measure(real.logDensity().value(), real.entropy().value());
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
