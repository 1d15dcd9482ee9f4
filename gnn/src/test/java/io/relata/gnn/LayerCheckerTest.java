package io.relata.gnn;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import io.relata.engine.shared.Arena;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayerCheckerTest {
  private static LayerChecker.Findings check(BiFunction<Forward, NDArray, NDArray> onObjects) {
    return LayerChecker.check(
        new LayerProvider() {
          @Override
          public String name() {
            return "tried";
          }

          @Override
          public Layer create(NetworkConfig config, int positions) {
            return new Layer() {
              @Override
              public Nodes apply(Forward forward, Nodes nodes) {
                return nodes.withObjects(onObjects.apply(forward, nodes.objects()));
              }
            };
          }
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"basic", "gin", "attention", "multi", "gated", "repeated"})
  void theBuiltInLayersPass(String name) {
    assertThat(LayerChecker.check(NetworkConfig.defaults().withLayer(name)).problems()).isEmpty();
  }

  @Test
  void aGradientMayBeStoppedOnPurpose() {
    assertThat(check((forward, rows) -> rows.mul(rows.stopGradient())).toString())
        .contains("No problem", "cuts the gradient");
  }

  @Test
  void aFaultThatShowsOnlyInTrainingIsFound() {
    assertThat(
            check((forward, rows) -> forward.isTraining() ? rows.sub(rows.mean()) : rows)
                .problems())
        .singleElement()
        .asString()
        .contains("in training", "other graphs in the batch");
  }

  @Test
  void eachFaultIsNamed() {
    assertThat(check((forward, rows) -> rows.reshape(-1, 8)).toString())
        .contains("the objects went in with the shape (6, 16)");
    assertThat(check((forward, rows) -> rows.cumSum(0)).toString())
        .contains("depends on the order", "Using PyTorch");
    assertThat(check((forward, rows) -> rows.sub(rows.mean(new int[] {0}))).problems())
        .singleElement()
        .asString()
        .contains("other graphs in the batch");
    assertThat(
            check((forward, rows) -> rows.getManager().create(rows.toFloatArray(), rows.getShape()))
                .problems())
        .singleElement()
        .asString()
        .contains("the gradient of the inputs is wrong");
    assertThat(check((forward, rows) -> rows.log()).toString()).contains("not finite");
    assertThat(check((forward, rows) -> forward.apply(Dense.of(16, 16, 1), rows)).toString())
        .contains("addChildBlock");
    assertThat(
            check((forward, rows) -> rows.mul(rows.getManager() instanceof Arena ? 1 : 2))
                .toString())
        .contains("and PyTorch give different");
  }
}
