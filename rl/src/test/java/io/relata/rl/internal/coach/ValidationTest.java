package io.relata.rl.internal.coach;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationTest {
  private static final List<double[]> LOST_THE_GOAL = List.of(new double[] {0, -0.01, 0, -0.01});

  @Test
  void anAgentThatAlwaysGetsARareRewardBeatsOneThatLostIt() {
    assertThat(Validation.wins(List.of(new double[] {0.9, 0.93, 0.92, 0.9}), LOST_THE_GOAL, 0.5))
        .isTrue();
  }

  @Test
  void aSmallLeadCountsOnlyWhereNoRareRewardCouldOutweighIt() {
    List<double[]> slightlyBetter = List.of(new double[] {0.1, 0.1, 0.1, 0.1});
    assertThat(Validation.wins(slightlyBetter, LOST_THE_GOAL, 0)).isTrue();
    assertThat(Validation.wins(slightlyBetter, LOST_THE_GOAL, 0.5)).isFalse();
  }
}
