package io.relata.gnn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.ParallelBlock;
import ai.djl.nn.Parameter;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.core.Prelu;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.nn.norm.Dropout;
import ai.djl.nn.norm.LayerNorm;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.initializer.Initializer;
import ai.djl.training.initializer.NormalInitializer;
import ai.djl.training.initializer.TruncatedNormalInitializer;
import ai.djl.training.initializer.UniformInitializer;
import ai.djl.training.initializer.XavierInitializer;
import com.google.common.math.Stats;
import com.google.common.primitives.Floats;
import io.relata.gnn.internal.layers.Layers;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Torch;
import io.relata.gnn.shared.weights.Weights;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** DJL's own blocks, as the step of a layer that changes the objects. */
class DjlBlocksTest {
  private record Stepping(Supplier<Block> maker) implements LayerProvider {
    @Override
    public String name() {
      return "stepping";
    }

    @Override
    public Layer create(NetworkConfig config, int positions) {
      return new Layer() {
        final Block step = addChildBlock("step", maker.get());

        @Override
        public Nodes apply(Forward forward, Nodes nodes) {
          return nodes.withObjects(forward.apply(step, nodes.objects()));
        }
      };
    }

    Layer shaped() {
      return Layers.create(this, NetworkConfig.defaults(), LayerTrial.MODEL);
    }
  }

  private static Block linear(int units) {
    return Linear.builder().setUnits(units).build();
  }

  private static Block residual(Block inner) {
    return new ParallelBlock(
        outputs -> new NDList(outputs.get(0).head().add(outputs.get(1).head())),
        List.of(inner, linear(16)));
  }

  static Stream<Supplier<Block>> blocks() {
    return Stream.of(
        () -> linear(16),
        () -> LayerNorm.builder().optScale(false).build(),
        Prelu::new,
        () -> Dropout.builder().build(),
        () ->
            new SequentialBlock()
                .add(linear(40))
                .add(Activation.mishBlock())
                .add(Dropout.builder().build())
                .add(linear(16)),
        () -> residual(new SequentialBlock().add(linear(16)).add(Activation.seluBlock())));
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void eachPassesOnBothEngines(Supplier<Block> block) {
    assertThat(LayerChecker.check(new Stepping(block))).hasToString("No problem was found.");
  }

  @Test
  void whatPyTorchCannotDoInsideAnotherBlockIsSaid() {
    assertThat(LayerChecker.check(new Stepping(() -> residual(new Prelu()))).toString())
        .contains("No problem", "lacks prelu");
    assertThat(
            LayerChecker.check(new Stepping(() -> residual(Dropout.builder().build()))).toString())
        .contains("No problem", "Train it on the JVM engine");
  }

  @Test
  void batchNormIsRefusedWithTheReason() {
    assertThat(
            LayerChecker.check(new Stepping(() -> residual(BatchNorm.builder().build())))
                .problems())
        .singleElement()
        .asString()
        .contains("mixes the graphs of a batch");
  }

  @Test
  void dropoutActsOnlyInTrainingAndItsSeedRepeatsIt() {
    LayerTrial trial = new LayerTrial(new Stepping(() -> Dropout.builder().build()).shaped(), 16);
    Supplier<float[]> outputs = () -> trial.outputs(new Backend.Jvm(1), LayerTrial.Batch.ALONE);
    float[] whole = outputs.get();
    trial.weights().startTraining(1);
    float[] dropped = outputs.get();
    assertThat(outputs.get()).isEqualTo(dropped).isNotEqualTo(whole);
    IntStream.range(0, 16).forEach(i -> assertThat(dropped[i]).isIn(0f, -0f, 2 * whole[i]));
    trial.weights().startTraining(2);
    assertThat(outputs.get()).isNotEqualTo(dropped);
    trial.weights().stopTraining();
    assertThat(outputs.get()).isEqualTo(whole);
  }

  @Test
  void aProgramKeepsItsOwnNumberOfTorchThreads() {
    Backend torch = new Torch("cpu", 0);
    int usual = JniUtils.getNumThreads();
    JniUtils.setNumThreads(2);
    try {
      new Weights(Map.of(), 0)
          .forEachPass(
              torch, 1, null, (store, index) -> assertThat(JniUtils.getNumThreads()).isOne());
      assertThat(JniUtils.getNumThreads()).isEqualTo(2);
    } finally {
      JniUtils.setNumThreads(usual);
    }
  }

  @Test
  void initialisersAreUsedAndSeeded() {
    Map.of(
            new NormalInitializer(3),
            3.0,
            new UniformInitializer(3),
            Math.sqrt(3),
            new TruncatedNormalInitializer(3),
            3 * 0.88,
            new XavierInitializer(
                XavierInitializer.RandomType.GAUSSIAN, XavierInitializer.FactorType.IN, 16),
            1.0)
        .forEach(
            (initialiser, deviation) -> {
              float[] weights = weights(initialiser, 1);
              assertThat(Stats.of(Floats.asList(weights)).populationStandardDeviation())
                  .isCloseTo(deviation, within(0.1 * deviation));
              assertThat(weights)
                  .isEqualTo(weights(initialiser, 1))
                  .isNotEqualTo(weights(initialiser, 2));
            });
  }

  private static float[] weights(Initializer initialiser, long seed) {
    Block block = Linear.builder().setUnits(64).optBias(false).build();
    block.setInitializer(initialiser, Parameter.Type.WEIGHT);
    return new Weights(Map.of("layer", new Stepping(() -> block).shaped()), seed).values();
  }
}
