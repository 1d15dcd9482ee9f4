package io.relata.analysis.internal.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * A best value of one real variable, where all others are given.
 *
 * @param at a billionth inside its case, since the best is often on a border that rounding would
 *     cross
 */
public record Argmax(BigFraction value, BigFraction at) {
  private static final BigFraction INWARDS = new BigFraction(1, 1_000_000_000);

  /** Empty if no value is legal. The diagram must have a {@link Maximum}. */
  public static Optional<Argmax> of(
      Node diagram, int variable, BigFraction usual, IntFunction<Polynomial> point) {
    Scan scan =
        new Scan(
            variable,
            usual,
            other -> other == variable ? Polynomial.variable(variable) : point.apply(other));
    return scan.best(diagram, null, null);
  }

  private record Scan(int variable, BigFraction usual, IntFunction<Polynomial> point) {
    Optional<Argmax> best(Node node, @Nullable Inequality low, @Nullable Inequality high) {
      if (node == Node.NONE || (low != null && high != null && low.tightens(high.negated()))) {
        return Optional.empty();
      }
      if (node.isLeaf()) {
        return Optional.of(
            between(
                node.value().map(point),
                low == null ? null : low.bound(),
                high == null ? null : high.bound()));
      }
      if (node.isSwitch()) {
        return best(node.child(point.apply(node.variable()).constant().intValue()), low, high);
      }
      Polynomial slack = node.test().slack().map(point);
      if (slack.isConstant()) {
        return best(
            node.child(slack.constant().signum() >= (node.test().isStrict() ? 1 : 0) ? 1 : 0),
            low,
            high);
      }
      Inequality test = Inequality.positive(slack, node.test().isStrict());
      Inequality above = test.isLower() ? test : test.negated();
      return Stream.of(
              best(node.child(test.isLower() ? 1 : 0), tighter(low, above), high),
              best(node.child(test.isLower() ? 0 : 1), low, tighter(high, above.negated())))
          .flatMap(Optional::stream)
          .max(
              Comparator.comparing(Argmax::value)
                  .thenComparing(summit -> summit.at().subtract(usual).abs().negate()));
    }

    private static Inequality tighter(@Nullable Inequality old, Inequality added) {
      return old != null && old.tightens(added) ? old : added;
    }

    private Argmax between(
        Polynomial value, @Nullable BigFraction low, @Nullable BigFraction high) {
      BigFraction curve = value.coefficient(variable, 2).constant();
      BigFraction free =
          curve.signum() < 0 ? value.slope(variable).divide(curve.multiply(-2)) : usual;
      List<BigFraction> candidates = new ArrayList<>();
      if ((low == null || low.compareTo(free) < 0) && (high == null || free.compareTo(high) < 0)) {
        candidates.add(free);
      }
      Stream.of(low, high).filter(Objects::nonNull).forEach(candidates::add);
      Function<BigFraction, BigFraction> worth =
          at -> value.with(variable, Polynomial.of(at)).constant();
      BigFraction best =
          Collections.max(
              candidates,
              Comparator.comparing(worth).thenComparing(at -> at.subtract(usual).abs().negate()));
      BigFraction room = best.abs().add(1);
      if (low != null && high != null) {
        room = Collections.min(List.of(room, high.subtract(low)));
      }
      int direction = best.equals(low) ? 1 : best.equals(high) ? -1 : 0;
      return new Argmax(worth.apply(best), best.add(room.multiply(INWARDS).multiply(direction)));
    }
  }
}
