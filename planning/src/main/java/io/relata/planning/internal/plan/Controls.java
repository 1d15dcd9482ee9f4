package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;
import io.relata.constraints.shared.ActionCodec;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.PartialAssignment;
import io.relata.model.Action;
import io.relata.model.Dynamics;
import io.relata.model.Observation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each ground action a knob, which is 0 at rest. Turning it by 1 crosses half of a bounded
 * range. Without a bound the value grows exponentially, so that any magnitude is in reach.
 */
final class Controls {
  private static final double GROWTH = 3;
  private static final double FURTHEST_KNOB = 7;

  final int size;
  private final ActionCodec<Action> codec;
  private final int limit;
  private final Knob[] knobs;

  private record Knob(
      double least,
      double greatest,
      double fallback,
      double rest,
      double unit,
      boolean bounded,
      boolean whole) {
    double value(double knob) {
      double growth = bounded ? 0 : Math.exp(GROWTH * knob);
      double value = rest + unit * (bounded ? knob : (growth - 1 / growth) / 2);
      return clip(whole ? Math.rint(value) : value, least, greatest);
    }

    double knob(double value) {
      double units = (value - rest) / unit;
      return bounded
          ? units
          : Math.copySign(
              Math.min(FURTHEST_KNOB, Math.log(Math.abs(units) + Math.hypot(units, 1)) / GROWTH),
              units);
    }
  }

  private final double[] lows;
  private final double[] highs;

  private Controls(
      Observation observation, ActionCodec<Action> codec, IntFunction<double[]> bounds) {
    this.codec = codec;
    size = codec.size();
    limit = observation.legality().maxActions();
    knobs = new Knob[size];
    Arrays.setAll(knobs, i -> knob(codec.space(), codec.row(i), bounds.apply(i)));
    // A hair further, so that rounding cannot keep a value from its bound.
    lows =
        Arrays.stream(knobs).mapToDouble(knob -> knob.knob(knob.least()) * (1 + 1e-12)).toArray();
    highs =
        Arrays.stream(knobs)
            .mapToDouble(knob -> knob.knob(knob.greatest()) * (1 + 1e-12))
            .toArray();
  }

  private static Knob knob(ActionSpace space, long row, double[] bounds) {
    double rest = clip(space.defaultValue(row), bounds[0], bounds[1]);
    double half = (bounds[1] - bounds[0]) / 2;
    boolean whole = space.kind(row) != ActionSpace.Kind.REAL;
    double unit =
        Double.isFinite(half)
            ? Math.max(half, whole || half == 0 ? 1 : 0)
            : Math.max(1, Math.abs(rest));
    return new Knob(
        bounds[0], bounds[1], space.defaultValue(row), rest, unit, Double.isFinite(half), whole);
  }

  static Controls of(Dynamics dynamics, Observation observation) {
    return new Controls(
        observation,
        ActionCodec.of(observation.instance().actionRows(), dynamics.actions()),
        i -> new double[] {dynamics.least(i), dynamics.greatest(i)});
  }

  /** Without dynamics, a number's bounds are the widest that have been seen. */
  static Controls of(Observation observation, @Nullable Controls earlier) {
    ActionSpace space = observation.instance().actionRows().space();
    PartialAssignment draft =
        new PartialAssignment(observation.legality().masks(observation.instance()));
    return new Controls(
        observation,
        ActionCodec.of(observation.instance().actionRows()),
        row -> {
          double[] bounds =
              space.isNumber(row)
                  ? draft.bounds(row)
                  : new double[] {space.least(row), space.greatest(row)};
          return earlier == null
              ? bounds
              : new double[] {
                Math.min(bounds[0], earlier.knobs[row].least()),
                Math.max(bounds[1], earlier.knobs[row].greatest())
              };
        });
  }

  static double clip(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
  }

  double low(int entry) {
    return lows[entry];
  }

  double high(int entry) {
    return highs[entry];
  }

  boolean isWhole(int entry) {
    return knobs[entry].whole();
  }

  /** Whether not all may leave their defaults at once. */
  boolean isLimited() {
    return limit < size;
  }

  /** How fast a move's value changes with its knob. */
  double rate(Move move, int entry) {
    Knob knob = knobs[entry];
    double distance = move.values()[entry] - knob.rest();
    return knob.bounded()
        ? knob.unit()
        : GROWTH * Math.sqrt(knob.unit() * knob.unit() + distance * distance);
  }

  Move rest() {
    return move(new double[size]);
  }

  /** It takes the array over, and clips it. Under a limit, the knobs that are turned most count. */
  Move move(double[] turned) {
    double[] values = new double[size];
    int changed = 0;
    for (int i = 0; i < size; i++) {
      turned[i] = clip(turned[i], lows[i], highs[i]);
      values[i] = knobs[i].value(turned[i]);
      changed += values[i] == knobs[i].fallback() ? 0 : 1;
    }
    if (changed > limit) {
      IntStream.range(0, size)
          .filter(i -> values[i] != knobs[i].rest())
          .boxed()
          .sorted(Comparator.comparingDouble(i -> Math.abs(turned[i])))
          .limit(changed - limit)
          .forEachOrdered(i -> values[i] = knobs[i].rest());
    }
    return new Move(turned, values);
  }

  Move move(Action action) {
    return moveOf(codec.values(action));
  }

  Move moveOf(double[] values) {
    return move(IntStream.range(0, size).mapToDouble(i -> knobs[i].knob(values[i])).toArray());
  }

  Action action(double[] values) {
    return codec.action(values);
  }

  /** All of a plan's knobs, one move after another. */
  double[] flatten(Move[] plan) {
    return Doubles.concat(Arrays.stream(plan).map(Move::knobs).toArray(double[][]::new));
  }

  /** The plan of such knobs, which it clips. */
  Move[] plan(double[] flat, int length) {
    Move[] plan = new Move[length];
    for (int t = 0; t < length; t++) {
      plan[t] = move(Arrays.copyOfRange(flat, t * size, (t + 1) * size));
      System.arraycopy(plan[t].knobs(), 0, flat, t * size, size);
    }
    return plan;
  }

  /** Zeroes the gradients that push such knobs against their ends, and says whether any is left. */
  boolean dropBlocked(double[] gradient, double[] flat) {
    boolean any = false;
    for (int at = 0; at < gradient.length; ) {
      for (int i = 0; i < size; i++, at++) {
        gradient[at] = flat[at] == (gradient[at] > 0 ? highs[i] : lows[i]) ? 0 : gradient[at];
        any |= gradient[at] != 0;
      }
    }
    return any;
  }

  /** A plan without its first moves, cut to a length or with its last move repeated. */
  Move[] fitted(Move[] plan, int skipped, int length) {
    Move[] fitted = new Move[length];
    Move rest = rest();
    Arrays.setAll(
        fitted, t -> plan.length == 0 ? rest : plan[Math.min(t + skipped, plan.length - 1)]);
    return fitted;
  }
}
