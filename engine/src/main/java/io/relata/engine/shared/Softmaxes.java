package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * Exponentials over each target's links. The largest value is taken off first, or they overflow.
 */
final class Softmaxes {
  private Softmaxes() {}

  /**
   * Of rows that stand for links. Attention has a column for each head, which fills no vector, and
   * a target has few links. So each loop goes down a whole column, and has no branch to mispredict.
   */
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
    int[] targets = links.targets();
    float[] in = source.values;
    float[] shares = result.values;
    float[] each = arena.buffers.take(links.targetCount);
    for (int column = 0; column < width; column++) {
      Arrays.fill(each, 0, links.targetCount, Float.NEGATIVE_INFINITY);
      for (int link = 0, at = column; link < array.rows; link++, at += width) {
        each[targets[link]] = Math.max(each[targets[link]], in[at]);
      }
      for (int link = 0, at = column; link < array.rows; link++, at += width) {
        float below = in[at] - each[targets[link]];
        // Two infinities are a tie.
        shares[at] = Float.isNaN(below) && !Float.isNaN(in[at]) ? 0 : below;
      }
    }
    Series.exp(shares, shares, source.size);
    for (int column = 0; column < width; column++) {
      Arrays.fill(each, 0, links.targetCount, 0);
      for (int link = 0, at = column; link < array.rows; link++, at += width) {
        each[targets[link]] += shares[at];
      }
      for (int link = 0, at = column; link < array.rows; link++, at += width) {
        shares[at] /= each[targets[link]];
      }
    }
    arena.buffers.give(each);
    arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          float[] means = arena.buffers.take(links.targetCount);
          for (int column = 0; column < width; column++) {
            Arrays.fill(means, 0, links.targetCount, 0);
            for (int link = 0, at = column; link < array.rows; link++, at += width) {
              means[targets[link]] += shares[at] * slopes[at];
            }
            for (int link = 0, at = column; link < array.rows; link++, at += width) {
              sums[at] += shares[at] * (slopes[at] - means[targets[link]]);
            }
          }
          arena.buffers.give(means);
          return false;
        });
    return array.like(result);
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
        slopes -> {
          float[] byLink = arena.buffers.take(powers.size);
          Elementwise.apply(Elementwise.Binary.DIVIDE, slopes, totals, slopes, result.size);
          kernels.gatherSum(toLinks, slopes, Sum.into(byLink, width));
          Elementwise.apply(
              Elementwise.Binary.MULTIPLY, byLink, powers.values, byLink, powers.size);
          kernels.scatterSum(sources, byLink, source.slopes(), width);
          arena.buffers.give(byLink);
          return false;
        });
    return JvmArray.matrix(result, links.targetCount, width);
  }
}
