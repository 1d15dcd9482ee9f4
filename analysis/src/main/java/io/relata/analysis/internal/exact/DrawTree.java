package io.relata.analysis.internal.exact;

import com.google.common.primitives.Doubles;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.step.DrawSource;
import io.relata.compiler.shared.step.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Finds an expression's distribution by evaluating it once for each way that its draws can fall.
 */
public final class DrawTree implements DrawSource {
  private static final int MOST_WAYS = 100_000;
  private static final int MOST_VALUES = 10_000;
  // A count without bound is cut where less than a double can tell is left.
  private static final double NEGLIGIBLE = 1e-17;

  private final Frame frame;
  private final InstanceRules.Evaluation evaluation;
  private final List<Fork> path = new ArrayList<>();

  /** A draw on the current way. Its values are the indices of the probabilities. */
  private static final class Fork {
    final long key;
    final double[] probabilities;
    int value = -1;

    Fork(long key, double[] probabilities) {
      this.key = key;
      this.probabilities = probabilities;
    }

    boolean advance() {
      do {
        value++;
      } while (value < probabilities.length && probabilities[value] == 0);
      return value < probabilities.length;
    }
  }

  public DrawTree(InstanceRules internals, Frame frame) {
    this.frame = frame;
    evaluation = internals.evaluation(frame, this);
  }

  /** On the frame's cells, with the parameters bound to these objects. */
  public Chances chances(Expr expr, List<Expr.Variable> parameters, int[] arguments) {
    SortedMap<Long, Double> outcomes = new TreeMap<>();
    path.clear();
    for (int ways = 1; ; ways++) {

      frame.begin(0);
      long value = evaluation.of(expr, parameters, arguments);
      double probability = 1;
      for (Fork fork : path) {
        probability *= fork.probabilities[fork.value];
      }
      outcomes.merge(value, probability, Double::sum);
      while (!path.isEmpty() && !path.get(path.size() - 1).advance()) {
        path.remove(path.size() - 1);
      }
      if (path.isEmpty()) {
        return Chances.of(outcomes);
      }
      if (ways == MOST_WAYS) {
        throw new EvaluationFailure("the draws can fall in over 100,000 ways, too many to list");
      }
    }
  }

  /** Whether exact probabilities can be had of a node itself. */
  public static boolean canList(Expr node) {
    return node instanceof Expr.Draw draw
        ? !draw.type().isReal()
        : !(node instanceof Expr.ArrayCall call) || !call.draws() || isPick(call.function());
  }

  private static boolean isPick(ArrayFunction function) {
    return function == ArrayFunction.DISCRETE || function == ArrayFunction.UNNORMALISED_DISCRETE;
  }

  @Override
  public double draw(Distribution distribution, long key, double first, double second) {
    double a = distribution.first(first);
    double b = distribution.second(a, second);
    distribution.check(a, b);
    return value(
        key,
        () ->
            switch (distribution) {
              case BERNOULLI -> new double[] {1 - a, a};
              case BINOMIAL ->
                  counts(
                      Math.floor(a),
                      a * b,
                      k ->
                          logChoose(Math.floor(a), k)
                              + logPower(b, k)
                              + logPower(1 - b, Math.floor(a) - k));
              case POISSON ->
                  counts(
                      Double.POSITIVE_INFINITY, a, k -> logPower(a, k) - a - LogGamma.value(k + 1));
              case GEOMETRIC ->
                  counts(
                      Double.POSITIVE_INFINITY,
                      1,
                      k ->
                          k == 0 ? Double.NEGATIVE_INFINITY : Math.log(a) + logPower(1 - a, k - 1));
              case NEGATIVE_BINOMIAL ->
                  counts(
                      Double.POSITIVE_INFINITY,
                      a * (1 - b) / b,
                      k -> logChoose(k + a - 1, k) + logPower(b, a) + logPower(1 - b, k));
              default ->
                  throw new EvaluationFailure(
                      distribution.keyword() + " is continuous, so its outcomes cannot be listed");
            });
  }

  @Override
  public double draw(ArrayFunction function, long key, double[] given) {
    double[] weights = Arrays.stream(given).map(Distribution::weight).toArray();
    double total = Arrays.stream(weights).sum();
    if (!isPick(function)) {
      throw new EvaluationFailure("the outcomes of " + function + " cannot be listed");
    }
    if (!(total > 0)
        || Doubles.min(weights) < 0
        || (function == ArrayFunction.DISCRETE
            && Math.abs(total - 1) > ArrayFunction.SUM_TOLERANCE)) {
      throw new EvaluationFailure(
          function + " cannot take the probabilities " + Arrays.toString(weights));
    }
    return value(key, () -> Arrays.stream(weights).map(weight -> weight / total).toArray());
  }

  private int value(long key, Supplier<double[]> probabilities) {
    for (Fork fork : path) {
      if (fork.key == key) {
        return fork.value;
      }
    }
    Fork fork = new Fork(key, probabilities.get());
    fork.advance();
    path.add(fork);
    return fork.value;
  }

  private static double[] counts(double most, double mean, DoubleUnaryOperator logMass) {
    DoubleStream.Builder masses = DoubleStream.builder();
    double mass = 1;
    for (int k = 0; k <= most && (k <= mean + 1 || mass > NEGLIGIBLE); k++) {
      if (k == MOST_VALUES) {
        throw new EvaluationFailure("a draw has over 10,000 values, too many to list");
      }
      mass = Math.exp(logMass.applyAsDouble(k));
      masses.add(mass);
    }
    return masses.build().toArray();
  }

  private static double logPower(double base, double exponent) {
    return exponent == 0 ? 0 : exponent * Math.log(base);
  }

  private static double logChoose(double n, double k) {
    return LogGamma.value(n + 1) - LogGamma.value(k + 1) - LogGamma.value(n - k + 1);
  }
}
