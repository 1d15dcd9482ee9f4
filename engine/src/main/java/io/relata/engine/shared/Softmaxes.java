package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.engine.shared.kernels.Arithmetic;
import io.relata.engine.shared.kernels.Kernels;
import io.relata.engine.shared.kernels.Segments;
import io.relata.engine.shared.kernels.Series;
import io.relata.engine.shared.kernels.Sum;

/**
 * Exponentials over each target's links. The largest value is taken off first, or they overflow.
 */
final class Softmaxes {
  private Softmaxes() {}

  /** Of rows that stand for links. */
  static JvmArray shares(JvmArray array, Segments links) {
    checkArgument(
        array.rows == links.linkCount(),
        "%s rows cannot stand for %s links",
        array.rows,
        links.linkCount());
    Arena arena = array.arena;
    Storage source = array.storage();
    Storage result = new Storage(arena, source.size, source.tracked);
    int width = array.width;
    Segments own = links.fromLinks();
    Segments toLinks = own.reversed(array.rows);
    float[] shares = result.values;
    float[] each = arena.buffers.take(links.targetCount * width);
    float[] spread = arena.buffers.take(source.size);
    arena.kernels.gatherMax(own, source.values, each, width);
    arena.kernels.gatherSum(toLinks, each, Sum.into(spread, width));
    Elementwise.apply(Arithmetic.SUBTRACT, source.values, spread, shares, source.size);
    if (hasInfinity(each, links.targetCount * width)) {
      for (int at = 0; at < source.size; at++) {
        // Two infinities are a tie.
        shares[at] = source.values[at] == spread[at] ? 0 : shares[at];
      }
    }
    Series.exp(shares, shares, source.size);
    arena.kernels.gatherSum(own, shares, Sum.into(each, width));
    arena.kernels.gatherSum(toLinks, each, Sum.into(spread, width));
    Elementwise.apply(Arithmetic.DIVIDE, shares, spread, shares, source.size);
    arena.buffers.give(spread);
    arena.buffers.give(each);
    arena.onBackward(
        result,
        gradients -> {
          float[] means = arena.buffers.take(links.targetCount * width);
          float[] byLink = arena.buffers.take(source.size);
          Elementwise.apply(Arithmetic.MULTIPLY, shares, gradients, byLink, source.size);
          arena.kernels.gatherSum(own, byLink, Sum.into(means, width));
          arena.kernels.gatherSum(toLinks, means, Sum.into(byLink, width));
          for (int at = 0; at < source.size; at++) {
            gradients[at] = shares[at] * (gradients[at] - byLink[at]);
          }
          arena.buffers.give(byLink);
          arena.buffers.give(means);
          return source.takeGradients(gradients);
        });
    return array.like(result);
  }

  private static boolean hasInfinity(float[] values, int size) {
    for (int at = 0; at < size; at++) {
      if (Math.abs(values[at]) == Float.POSITIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }

  /** {@code log(sum of exp(x))} over each target's sources, or zeros if it has none. */
  static JvmArray smoothMax(JvmArray array, Segments links) {
    Arena arena = array.arena;
    Kernels kernels = arena.kernels;
    Storage source = array.storage();
    int width = array.width;
    Segments sources = links.separated();
    Segments own = links.fromLinks();
    Segments toLinks = own.reversed(links.linkCount());
    Storage result = new Storage(arena, links.targetCount * width, source.tracked);
    Storage powers = new Storage(arena, links.linkCount() * width, false);
    float[] totals = new Storage(arena, result.size, false).values;
    kernels.gatherMax(links, source.values, result.values, width);
    for (int i = 0; i < result.size; i++) {
      totals[i] = -result.values[i];
    }
    kernels.gatherSum(sources, source.values, Sum.into(powers.values, width));
    kernels.gatherSum(toLinks, totals, Sum.onto(powers.values, width));
    Series.exp(powers.values, powers.values, powers.size);
    kernels.gatherSum(own, powers.values, Sum.into(totals, width));
    for (int i = 0; i < result.size; i++) {
      // The top itself adds 1, so only a target without links has less.
      totals[i] = Math.max(1, totals[i]);
    }
    float[] logs = arena.buffers.take(result.size);
    Series.logOfCount(totals, logs, result.size);
    kernels.add(logs, result.values, result.values, result.size);
    arena.buffers.give(logs);
    arena.onBackward(
        result,
        gradients -> {
          float[] byLink = arena.buffers.take(powers.size);
          Elementwise.apply(Arithmetic.DIVIDE, gradients, totals, gradients, result.size);
          kernels.gatherSum(toLinks, gradients, Sum.into(byLink, width));
          Elementwise.apply(Arithmetic.MULTIPLY, byLink, powers.values, byLink, powers.size);
          kernels.scatterSum(sources, byLink, source.gradients(), width);
          arena.buffers.give(byLink);
          return false;
        });
    return JvmArray.matrix(result, links.targetCount, width);
  }
}
