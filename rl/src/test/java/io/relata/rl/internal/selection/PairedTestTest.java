package io.relata.rl.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PairedTestTest {
  private static final List<double[]> LOST_THE_GOAL = List.of(new double[] {0, -0.01, 0, -0.01});

  @Test
  void anAgentThatAlwaysGetsARareRewardBeatsOneThatLostIt() {
    assertThat(
            new PairedTest(2, 1).wins(List.of(new double[] {0.9, 0.93, 0.92, 0.9}), LOST_THE_GOAL))
        .isTrue();
  }

  @Test
  void oneExplosionIsNoClearLoss() {
    List<double[]> steady = List.of(new double[] {-10, -11, -10, -12});
    List<double[]> exploding = List.of(new double[] {-9, -1e10, -9, -9});
    assertThat(new PairedTest(2, 0).wins(steady, exploding)).isFalse();
    assertThat(new PairedTest(0, 0).wins(steady, exploding)).isTrue();
    assertThat(new PairedTest(0, 0).wins(exploding, steady)).isFalse();
  }

  @Test
  void aGoalOnOneInstanceOutweighsTriflesOnTwo() {
    double[] idle = {0, 0};
    double[] trifle = {-0.01, -0.01};
    assertThat(
            new PairedTest(2, 0)
                .wins(List.of(new double[] {0.9, 0.9}, trifle, trifle), List.of(idle, idle, idle)))
        .isTrue();
  }

  @Test
  void noReturnMakesUpForAnError() {
    List<double[]> failing =
        List.of(new double[] {9, 9}, new double[] {PairedTest.FAILED, PairedTest.FAILED});
    List<double[]> sound = List.of(new double[] {1, 2}, new double[] {1, 2});
    assertThat(PairedTest.lead(failing, sound)).isNegative();
    assertThat(new PairedTest(2, 200).wins(sound, failing)).isTrue();
  }

  @Test
  void aSmallLeadCountsOnlyWhereNoRareRewardCouldOutweighIt() {
    List<double[]> slightlyBetter = List.of(new double[] {0.1, 0.1, 0.1, 0.1});
    assertThat(new PairedTest(2, 0).wins(slightlyBetter, LOST_THE_GOAL)).isTrue();
    assertThat(new PairedTest(2, 1).wins(slightlyBetter, LOST_THE_GOAL)).isFalse();

    double[] often = DoubleStream.generate(() -> 0.1).limit(100).toArray();
    assertThat(new PairedTest(2, 1).wins(List.of(often), List.of(new double[100]))).isTrue();
  }
}
