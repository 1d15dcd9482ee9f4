package io.relata.rl.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.rl.internal.selection.Validation.Margin;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationTest {
  private static final List<double[]> LOST_THE_GOAL = List.of(new double[] {0, -0.01, 0, -0.01});

  @Test
  void anAgentThatAlwaysGetsARareRewardBeatsOneThatLostIt() {
    assertThat(
            Validation.wins(
                List.of(new double[] {0.9, 0.93, 0.92, 0.9}), LOST_THE_GOAL, Margin.clear(0.5)))
        .isTrue();
  }

  @Test
  void oneExplosionLosesWhereSystemsExplode() {
    List<double[]> steady = List.of(new double[] {-10, -11, -10, -12});
    List<double[]> exploding = List.of(new double[] {-9, -1e10, -9, -9});

    assertThat(Validation.wins(steady, exploding, Margin.ANY)).isTrue();
    assertThat(Validation.wins(exploding, steady, Margin.ANY)).isFalse();
  }

  @Test
  void noReturnMakesUpForAnError() {
    List<double[]> failing =
        List.of(new double[] {9, 9}, new double[] {Validation.FAILED, Validation.FAILED});
    List<double[]> sound = List.of(new double[] {1, 2}, new double[] {1, 2});

    assertThat(Validation.lead(failing, sound)).isNegative();
    assertThat(Validation.wins(sound, failing, Margin.clear(100))).isTrue();
  }

  @Test
  void aSmallLeadCountsOnlyWhereNoRareRewardCouldOutweighIt() {
    List<double[]> slightlyBetter = List.of(new double[] {0.1, 0.1, 0.1, 0.1});
    assertThat(Validation.wins(slightlyBetter, LOST_THE_GOAL, Margin.clear(0))).isTrue();
    assertThat(Validation.wins(slightlyBetter, LOST_THE_GOAL, Margin.clear(0.5))).isFalse();
  }
}
