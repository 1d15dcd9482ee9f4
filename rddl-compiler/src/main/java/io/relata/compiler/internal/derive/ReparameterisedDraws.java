package io.relata.compiler.internal.derive;

import io.relata.compiler.internal.sample.Sampler;
import io.relata.compiler.shared.ir.Distribution;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes draws as functions of their parameters and of noise that the seed alone decides. They give
 * what the simulator's give.
 */
final class ReparameterisedDraws {
  // Relative. With the same key, a draw is smooth in its parameters almost everywhere.
  private static final double NUDGE = 1e-7;

  /** A draw with constant parameters. That of a Bernoulli is the uniform number behind it. */
  record Noise(Distribution distribution, long key, double first, double second) {
    double draw(Scratch scratch) {
      return distribution == Distribution.BERNOULLI
          ? Sampler.uniform(scratch.seed + key)
          : scratch.draw(distribution, key, first, second);
    }
  }

  private final Tape tape;
  private final Map<Noise, Integer> noises = new LinkedHashMap<>();

  ReparameterisedDraws(Tape tape) {
    this.tape = tape;
  }

  /** In the order of {@link Port#NOISE}. */
  List<Noise> noises() {
    return List.copyOf(noises.keySet());
  }

  /** The key is what the draw adds to the step's seed. */
  int of(Distribution distribution, long key, int a, int b) {
    if (distribution == Distribution.BERNOULLI) {
      return tape.like(tape.apply(Op.LESS, noise(distribution, key, 0, 0), a), a);
    }
    if (tape.isConstant(a) && tape.isConstant(b)) {
      return noise(distribution, key, tape.node(a).number(), tape.node(b).number());
    }
    return switch (distribution) {
      case UNIFORM -> shifted(distribution, key, a, tape.apply(Op.SUBTRACT, b, a));
      case NORMAL ->
          shifted(distribution, key, a, tape.apply(Op.SQRT, tape.apply(Op.MAX, b, Tape.ZERO)));
      case GUMBEL, LAPLACE, CAUCHY -> shifted(distribution, key, a, b);
      case EXPONENTIAL -> tape.apply(Op.TIMES, a, noise(distribution, key, 1, 0));
      case POISSON -> tape.like(drawn(distribution, key, a, b), a);
      case BINOMIAL -> tape.like(drawn(distribution, key, a, b), tape.apply(Op.TIMES, a, b));
      case GEOMETRIC ->
          tape.like(drawn(distribution, key, a, b), tape.apply(Op.DIVIDE, Tape.ONE, a));
      case NEGATIVE_BINOMIAL ->
          tape.like(
              drawn(distribution, key, a, b),
              tape.apply(Op.SUBTRACT, tape.apply(Op.DIVIDE, a, b), a));
      default ->
          tape.differentiable(
              tape.differentiable(
                  drawn(distribution, key, a, b), a, rate(distribution, key, a, b, true)),
              b,
              rate(distribution, key, a, b, false));
    };
  }

  private int noise(Distribution distribution, long key, double first, double second) {
    noises.putIfAbsent(new Noise(distribution, key, first, second), noises.size());
    return tape.load(
        Port.NOISE, noises.getOrDefault(new Noise(distribution, key, first, second), 0));
  }

  private int shifted(Distribution distribution, long key, int location, int scale) {
    return tape.apply(
        Op.ADD, location, tape.apply(Op.TIMES, scale, noise(distribution, key, 0, 1)));
  }

  private int drawn(Distribution distribution, long key, int a, int b) {
    return tape.call((scratch, x, y) -> scratch.draw(distribution, key, x, y), a, b);
  }

  // Upwards only, since the sampler changes its method just below a shape of 1.
  private int rate(Distribution distribution, long key, int a, int b, boolean byFirst) {
    return tape.call(
        (scratch, x, y) -> {
          double step = NUDGE * (byFirst ? x : y);
          return (scratch.draw(distribution, key, byFirst ? x + step : x, byFirst ? y : y + step)
                  - scratch.draw(distribution, key, x, y))
              / step;
        },
        a,
        b);
  }
}
