package io.relata.rl.internal.collect;

import com.google.common.primitives.Doubles;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.OutlierBounds;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * What is known of some tasks' rare, large rewards.
 *
 * @param size of the largest; 0 if there are none
 * @param spread their root mean square over all the steps of a rollout that has any
 * @param usualSpread that of the other rewards
 * @param gap the typical number of rollouts between two
 * @param quiet the rollouts since the last
 */
public record RewardOutliers(
    double size, double spread, double usualSpread, double gap, double quiet) {
  /** Before any is seen. */
  public static final RewardOutliers NONE = new RewardOutliers(0, 0, 1, 0, 0);

  // After this many gaps without one, the policy has left them behind. If it goes back, the gap
  // will have grown.
  private static final double PATIENCE = 30;

  /** With one more rollout's rewards. */
  RewardOutliers after(double[] rewards) {
    OutlierBounds usual = OutlierBounds.NONE.refittedTo(rewards);
    double[] sizes =
        Arrays.stream(rewards)
            .filter(reward -> !usual.holds(reward))
            .map(reward -> Math.abs(reward - usual.middle()))
            .toArray();
    if (sizes.length == 0) {
      // Once rewards of its size are usual, a rollout shows their spread by itself.
      return size <= usual.reach()
          ? new RewardOutliers(0, 0, 1, 0, quiet + 1)
          : new RewardOutliers(
              size, quiet > PATIENCE * gap ? spread / 4 : spread, usual.spread(), gap, quiet + 1);
    }
    double shown = Math.sqrt(Arrays.stream(sizes).map(one -> one * one).sum() / rewards.length);
    double waited = (quiet + 1) / sizes.length;
    return new RewardOutliers(
        Doubles.max(sizes),
        Math.max(shown, 0.9 * spread),
        usual.spread(),
        size == 0 ? waited : Math.sqrt(gap * waited),
        0);
  }

  void pack(BinaryWriter out) {
    DoubleStream.of(size, spread, usualSpread, gap, quiet).forEach(out::real);
  }

  static RewardOutliers unpack(BinaryReader in) {
    return new RewardOutliers(in.real(), in.real(), in.real(), in.real(), in.real());
  }
}
