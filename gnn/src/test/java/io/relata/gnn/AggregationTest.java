package io.relata.gnn;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDManager;
import io.relata.engine.shared.Arena;
import org.junit.jupiter.api.Test;

class AggregationTest {
  // Target 0 hears rows 0 and 2, target 1 nothing, and target 2 row 1 twice.
  private static Links links() {
    return Links.builder().add(0).add(2).endTarget().endTarget().add(1).add(1).endTarget().build();
  }

  private static float[] aggregate(Aggregation aggregation, Links links) {
    try (NDManager manager = new Arena()) {
      return aggregation
          .over(links, manager.create(new float[][] {{1, -6}, {-2, 3}, {5, -4}}))
          .toFloatArray();
    }
  }

  @Test
  void sumAdds() {
    assertThat(aggregate(Aggregation.SUM, links())).containsExactly(6, -10, 0, 0, -4, 6);
  }

  @Test
  void meanDividesByTheNumberOfLinks() {
    assertThat(aggregate(Aggregation.MEAN, links())).containsExactly(3, -5, 0, 0, -2, 3);
  }

  @Test
  void maxMayBeNegativeAndIsZeroWithoutLinks() {
    assertThat(aggregate(Aggregation.MAX, links())).containsExactly(5, -4, 0, 0, -2, 3);
  }

  @Test
  void reversedLinksSendTheOtherWay() {
    assertThat(aggregate(Aggregation.SUM, links().reversed(3)))
        .containsExactly(1, -6, 10, -8, 1, -6);
  }

  @Test
  void aSumAppliesWeights() {
    assertThat(aggregate(Aggregation.SUM, Links.builder().add(0).add(1, 0.5f).endTarget().build()))
        .containsExactly(0, -4.5f);
  }
}
