package io.relata.gnn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.LayerNorm;
import com.google.common.primitives.Floats;
import com.google.common.primitives.Longs;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Torch;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operation of the JVM engine against PyTorch's, in its outputs and its gradients. */
class EnginesTest {
  private static final int[] WIDTHS = {1, 2, 7, 12, 16, 19, 32};

  /** Tensors of one case: x and y are [rows, width], and the weight [width + 1, width]. */
  private record Operands(
      NDArray x,
      NDArray y,
      NDArray weight,
      NDArray square,
      NDArray row,
      NDArray column,
      Links links) {}

  private static Arguments operation(String name, Function<Operands, NDArray> function) {
    return Arguments.of(Named.of(name, function));
  }

  private static NDArray linear(NDArray rows, NDArray weight, NDArray bias) {
    return Linear.linear(rows, weight, bias).head();
  }

  /** [rows, 3, width]. */
  private static NDArray heads(Operands o) {
    return NDArrays.stack(new NDList(o.y, o.x.tanh(), o.y.cos()), 1);
  }

  static Stream<Arguments> functions() {
    return Stream.of(
        operation("elu", o -> Activation.elu(o.x, 0.7f).add(Activation.elu(o.y, 1))),
        operation("selu", o -> Activation.selu(o.x)),
        operation("gelu", o -> Activation.gelu(o.x)),
        operation("erf", o -> o.x.erf()),
        operation("mish", o -> Activation.mish(o.y).add(Activation.swish(o.x, 2))),
        operation(
            "softPlus and softSign", o -> Activation.softPlus(o.x).add(Activation.softSign(o.y))),
        operation("abs and sign", o -> o.x.abs().add(o.y.sign())),
        operation("pow", o -> o.y.pow(3).add(o.y.pow(2)).add(o.y.abs().pow(o.row.tanh()))),
        operation("clip", o -> o.x.clip(-1, 0.5)),
        operation(
            "maximum and minimum",
            o -> o.x.maximum(o.row).add(o.y.minimum(o.x)).add(o.x.maximum(0)).add(o.x.minimum(1))),
        operation("sin and cos", o -> o.x.sin().mul(o.y.cos())),
        operation(
            "means",
            o -> o.x.mean(new int[] {0}).add(o.y.mean(new int[] {-1}, true)).add(o.y.mean())),
        operation(
            "max and min",
            o ->
                o.x
                    .max(new int[] {0})
                    .add(o.x.min(new int[] {1}, true))
                    .add(o.y.max())
                    .add(o.y.min())),
        operation(
            "comparisons",
            o ->
                o.y
                    .mul(o.x.gt(0).logicalOr(o.x.lte(o.y)))
                    .add(
                        o.x
                            .eq(1)
                            .logicalAnd(o.x.neq(o.y).logicalNot().logicalOr(o.y.gte(o.row)))
                            .toType(DataType.FLOAT32, false))),
        operation("where", o -> NDArrays.where(o.x.lt(0.5), o.y, o.x.square())),
        operation("a mask", o -> o.y.get(o.x.gt(0))),
        operation(
            "stopGradient and duplicate",
            o -> o.x.stopGradient().mul(o.y.duplicate()).add(o.y.scaleGradient(0.5))),
        operation(
            "helpers",
            o ->
                NDArrays.add(
                    NDArrays.sub(1, o.x),
                    NDArrays.div(2.0, o.y.abs().add(1)),
                    NDArrays.pow(2, o.y),
                    Activation.relu6(o.x))),
        operation("changes in place", o -> o.x.add(o.y).addi(o.row).muli(2).subi(1)));
  }

  static Stream<Arguments> alongAxes() {
    return Stream.of(
        operation(
            "norms",
            o ->
                o.x
                    .norm(new int[] {1}, true)
                    .add(o.y.norm(1, new int[] {0}, false))
                    .add(o.y.norm())),
        operation("normalize", o -> o.y.normalize().add(o.y.normalize(3, 0))),
        operation("softmax", o -> o.x.softmax(0).add(heads(o).softmax(-2).sum(new int[] {1}))),
        operation("logSoftmax", o -> o.x.logSoftmax(1)),
        operation(
            "matMul",
            o ->
                o.x
                    .matMul(o.weight.transpose())
                    .add(o.y.matMul(o.row).expandDims(1))
                    .add(o.row.dot(o.row))),
        operation(
            "matMul by rows",
            o -> heads(o).matMul(heads(o).swapAxes(1, 2)).batchMatMul(heads(o)).matMul(o.square)),
        operation(
            "linear by heads",
            o -> Activation.relu(linear(heads(o), o.square, o.row)).add(heads(o))),
        operation("transpose", o -> heads(o).transpose(2, 0, 1).transpose()),
        operation(
            "split",
            o -> heads(o).split(3, 1).get(2).add(heads(o).split(new long[] {1}, 1).get(1))),
        operation(
            "slices",
            o ->
                heads(o)
                    .get(":, 1:, ::2")
                    .add(heads(o).get("-1, 0:9, ..., 0").sum())
                    .add(o.x.get(0, 0))),
        operation(
            "stack", o -> NDArrays.stack(new NDList(o.x, o.y, o.x), 2).add(o.x.stack(o.y).sum())),
        operation(
            "concat on each axis",
            o ->
                o.x
                    .concat(o.weight)
                    .sum()
                    .add(heads(o).concat(o.x.expandDims(1), 1))
                    .concat(heads(o).tile(new long[] {1, 4, 1}).get(":, :4"), -1)),
        operation(
            "squeeze and flatten",
            o ->
                o.column
                    .expandDims(0)
                    .squeeze(2)
                    .add(heads(o).flatten(1, 2).sum(new int[] {1}))
                    .squeeze()
                    .flatten()),
        operation("repeat", o -> o.x.repeat(1, 3).repeat(2).repeat(new long[] {2, 1})),
        operation("tile", o -> o.x.tile(2).tile(new long[] {2, 1, 3})),
        operation("broadcast", o -> o.row.broadcast(2, 3, o.row.size())),
        operation(
            "links over heads",
            o ->
                Aggregation.MAX
                    .over(o.links, heads(o))
                    .add(Aggregation.SOFTMAX.over(o.links, heads(o)))),
        operation(
            "layer norm over heads",
            o -> LayerNorm.layerNorm(heads(o), o.row.getShape(), o.row, o.row, 1e-2f).head()));
  }

  static Stream<Arguments> operations() {
    return Stream.of(
        operation("linear", o -> linear(o.x, o.weight, null)),
        operation(
            "a fused residual layer",
            o ->
                o.x.add(
                    Activation.relu(
                        linear(o.x, o.square, o.row).add(linear(o.y, o.square, null)).add(o.y)))),
        operation(
            "a pending value used three times",
            o -> {
              NDArray shared = linear(o.x, o.square, o.row);
              return Activation.relu(shared).add(shared.add(o.y)).mul(shared);
            }),
        operation(
            "a pending relu used twice",
            o -> {
              NDArray shared = Activation.relu(o.x.add(0.25));
              return o.y.add(shared).add(shared).add(o.x.add(o.x));
            }),
        operation("linear of a lookup", o -> linear(o.links.gather(o.x), o.weight, null)),
        operation("sum", o -> Aggregation.SUM.over(o.links, o.x)),
        operation("mean", o -> Aggregation.MEAN.over(o.links, o.x)),
        operation("max", o -> Aggregation.MAX.over(o.links, o.x)),
        operation("smooth max", o -> Aggregation.SMOOTH_MAX.over(o.links, o.x)),
        operation("exp of any size", o -> o.y.mul(20).exp().log()),
        operation("segment softmax", o -> o.links.softmax(o.links.gather(o.x))),
        operation(
            "attention",
            o ->
                Aggregation.SUM.over(
                    o.links.fromLinks(),
                    o.links.softmax(o.links.gather(o.column)).mul(o.links.gather(o.y)))),
        operation(
            "arithmetic", o -> o.x.sub(o.y).mul(o.row).add(o.column).div(o.y.square().add(1))),
        operation(
            "repeated operands",
            o ->
                o.column
                    .mul(heads(o).sub(o.row).div(o.row.abs().add(1)).sum(new int[] {1}))
                    .sub(o.column)
                    .div(o.column.abs().add(1))
                    .add(o.row.sub(o.x))),
        operation("scalars", o -> o.x.mul(3).sub(0.5).div(4).neg()),
        operation("tanh", o -> Activation.tanh(o.x)),
        operation("sigmoid", o -> Activation.sigmoid(o.x)),
        operation("leaky relu", o -> Activation.leakyRelu(o.x, 0.2f)),
        operation("exp, log and sqrt", o -> o.x.tanh().exp().add(o.y.square().add(1).sqrt().log())),
        operation(
            "layer norm",
            o -> LayerNorm.layerNorm(o.x, o.row.getShape(), o.row, o.row, 1e-2f).head()),
        operation("concat and reshape", o -> o.x.concat(o.y, 1).reshape(-1, 2)),
        operation("sums", o -> o.x.sum(new int[] {1}, true).mul(o.y.sum())));
  }

  static Stream<Arguments> joinsAndSplits() {
    return Stream.of(
        operation(
            "a linear map of joins",
            o -> {
              NDArray inner = o.x.concat(o.y.tanh(), 1);
              NDArray outer =
                  heads(o).concat(heads(o).square(), 2).reshape(o.x.size(0), -1).concat(inner, 1);
              NDArray weight = o.weight.tile(new long[] {1, 8}).mul(o.row.repeat(8));
              return linear(outer, weight, null)
                  .add(linear(outer, weight.sin(), null))
                  .mul(inner.mean());
            }),
        operation(
            "a join whose part changes later",
            o -> {
              NDArray part = o.x.mul(2);
              NDArray both = part.concat(o.y, 1);
              part.addi(1);
              return both.add(o.row.tile(2)).concat(both, 1).addi(1).reshape(-1, 4);
            }),
        operation(
            "a split linear map",
            o -> {
              NDArray whole =
                  linear(o.x, o.square.concat(o.square.cos()), o.row.concat(o.row.neg()));
              NDList parts = whole.split(2, 1);
              return parts.get(1).add(o.y).mul(Activation.relu(parts.get(0))).add(whole.mean());
            }));
  }

  @ParameterizedTest
  @MethodSource({"operations", "joinsAndSplits", "functions", "alongAxes"})
  void bothEnginesAgree(Function<Operands, NDArray> operation) {
    for (int seed = 0; seed < 6 * WIDTHS.length; seed++) {
      List<float[]> ours = run(new Backend.Jvm(1), operation, seed);
      List<float[]> theirs = run(new Torch("cpu", 0), operation, seed);
      for (int i = 0; i < ours.size(); i++) {
        float size =
            (float) Floats.asList(theirs.get(i)).stream().mapToDouble(Math::abs).max().orElse(0);
        assertThat(ours.get(i))
            .as("seed %d, tensor %d", seed, i)
            .containsExactly(theirs.get(i), within(2e-4f * (1 + size)));
      }
    }
  }

  @Test
  void aLinkFromARowThatIsNotThereIsRefused() {
    try (NDManager manager = new Backend.Jvm(1).newManager()) {
      NDArray rows = manager.ones(new Shape(2, 16));
      for (Aggregation aggregation : Aggregation.values()) {
        for (int source : new int[] {-1, 2}) {
          Links links = Links.builder().add(0).add(source).endTarget().build();
          assertThatThrownBy(() -> aggregation.over(links, rows))
              .hasMessageContaining("outside the 2 rows");
        }
      }
    }
  }

  @Test
  void rowsWithoutColumnsCanBeSummed() {
    try (NDManager manager = new Backend.Jvm(1).newManager()) {
      Links links = Links.builder().add(0).add(1).endTarget().build();
      NDArray sums = Aggregation.SUM.over(links, manager.ones(new Shape(2, 0)));
      assertThat(sums.toFloatArray()).isEmpty();
      assertThat(sums.getShape()).isEqualTo(new Shape(1, 0));
    }
  }

  @Test
  void infiniteScoresTieInASoftmax() {
    float high = Float.POSITIVE_INFINITY;
    try (NDManager manager = new Backend.Jvm(1).newManager()) {
      Links links = Links.builder().add(0).add(1).endTarget().add(2).add(3).endTarget().build();
      NDArray scores = manager.create(new float[] {-high, -high, high, 3}, new Shape(4, 1));
      assertThat(links.softmax(scores).toFloatArray()).containsExactly(0.5f, 0.5f, 1, 0);
    }
  }

  @Test
  void aTensorPrintsItsShapeAndValues() {
    try (NDManager manager = new Backend.Jvm(1).newManager()) {
      NDArray tensor = manager.create(new float[] {1.5f, -2}, new Shape(1, 1, 2));
      assertThat(tensor.toString()).contains("(1, 1, 2)", "1.5", "-2.");
      assertThat(tensor.gt(0).toString()).contains("boolean", "true", "false");
    }
  }

  /** The output's shape and values, and then each operand's gradient. */
  private static List<float[]> run(
      Backend backend, Function<Operands, NDArray> operation, int seed) {
    Random random = new Random(seed * Seeds.GOLDEN);
    int rows = 1 + random.nextInt(7);
    int width = WIDTHS[seed % WIDTHS.length];
    // In turn: ordinary numbers, a few values with many ties, and extremes.
    int style = seed / WIDTHS.length % 3;
    Links.Builder links = Links.builder();
    for (int target = 0; target < 5; target++) {
      random.ints(seed == 0 ? 0 : random.nextInt(4), 0, rows).forEach(links::add);
      links.endTarget();
    }
    try (NDManager manager = backend.newManager()) {
      BiFunction<Shape, Integer, NDArray> tensor =
          (shape, kind) ->
              manager.create(
                  Floats.toArray(
                      IntStream.range(0, (int) shape.size())
                          .mapToObj(
                              i ->
                                  kind == 1
                                      ? random.nextInt(3) - 1.0
                                      : random.nextGaussian()
                                          * (kind == 2 ? Math.pow(10, random.nextInt(-20, 3)) : 1))
                          .toList()),
                  shape);
      List<NDArray> leaves = new ArrayList<>(List.of(tensor.apply(new Shape(rows, width), style)));
      Stream.of(
              new Shape(rows, width),
              new Shape(width + 1, width),
              new Shape(width, width),
              new Shape(width),
              new Shape(rows, 1))
          .forEach(shape -> leaves.add(tensor.apply(shape, 0)));
      leaves.forEach(leaf -> leaf.setRequiresGradient(true));
      List<float[]> results = new ArrayList<>();
      backend.differentiate(
          () -> {
            NDArray output =
                operation.apply(
                    new Operands(
                        leaves.get(0),
                        leaves.get(1),
                        leaves.get(2),
                        leaves.get(3),
                        leaves.get(4),
                        leaves.get(5),
                        links.build()));
            results.add(Floats.toArray(Longs.asList(output.getShape().getShape())));
            results.add(output.toFloatArray());
            return output.mul(tensor.apply(output.getShape(), 0)).sum();
          });
      leaves.forEach(leaf -> results.add(leaf.getGradient().toFloatArray()));
      return results;
    }
  }
}
