package io.relata.gnn.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValueUtils;
import ai.djl.pytorch.jni.JniUtils;
import io.relata.gnn.shared.weights.Torch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The segment operations that libtorch has and DJL lacks, as a module assembled in memory. */
final class TorchScript {
  private static final String SOURCE =
      """
      class Segments(Module):
        __parameters__ = []
        __buffers__ = []
        training : bool
        def gather(self: __torch__.Segments, x: Tensor, sources: Tensor) -> Tensor:
          return torch.index_select(x, 0, sources)
        def sum(self: __torch__.Segments, x: Tensor, sources: Tensor, targets: Tensor, starts: Tensor) -> Tensor:
          sums = torch.new_zeros(x, [torch.size(starts, 0), torch.size(x, 1)])
          return torch.index_add_(sums, 0, targets, torch.index_select(x, 0, sources))
        def weighted(self: __torch__.Segments, x: Tensor, sources: Tensor, targets: Tensor, starts: Tensor, weights: Tensor) -> Tensor:
          sums = torch.new_zeros(x, [torch.size(starts, 0), torch.size(x, 1)])
          return torch.index_add_(sums, 0, targets, torch.mul(torch.index_select(x, 0, sources), weights))
        def max(self: __torch__.Segments, x: Tensor, sources: Tensor, starts: Tensor) -> Tensor:
          maxima, _0, _1, _2 = torch.embedding_bag(x, sources, starts, False, 2)
          return maxima
        def softmax(self: __torch__.Segments, x: Tensor, targets: Tensor, starts: Tensor) -> Tensor:
          maxima, _0, _1, _2 = torch.embedding_bag(torch.detach(x), torch.cumsum(torch.ones_like(targets), 0) - 1, starts, False, 2)
          powers = torch.exp(torch.sub(x, torch.index_select(maxima, 0, targets)))
          sums = torch.index_add_(torch.new_zeros(x, [torch.size(starts, 0), torch.size(x, 1)]), 0, targets, powers)
          return torch.div(powers, torch.index_select(sums, 0, targets))
      """;

  // Python pickles: an instance of Segments with training = True, and an empty tuple.
  private static final String INSTANCE =
      "\u0080\2c__torch__\nSegments\n)\u0081}(X\10\0\0\0training\u0088ub.";
  private static final String NO_CONSTANTS = "\u0080\2).";

  private static final PtSymbolBlock MODULE = load();

  private TorchScript() {}

  /** Calls a method of the module. The result joins the first argument's manager. */
  static NDArray call(String method, NDArray... arguments) {
    // The profiling optimiser would compile again for every new batch shape.
    JniUtils.setGraphExecutorOptimize(false);
    NDList inputs = new NDList(arguments);
    try (NDArray selector = arguments[0].getManager().zeros(new Shape())) {
      selector.setName("module_method:" + method);
      inputs.add(selector);
      return IValueUtils.forward(MODULE, inputs, true).singletonOrThrow();
    }
  }

  private static PtSymbolBlock load() {
    Map<String, String> entries =
        Map.of(
            "code/__torch__.py",
            SOURCE,
            "data.pkl",
            INSTANCE,
            "constants.pkl",
            NO_CONSTANTS,
            "version",
            "3\n");
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try {
      try (ZipOutputStream zip = new ZipOutputStream(archive)) {
        for (Map.Entry<String, String> entry : entries.entrySet()) {
          zip.putNextEntry(new ZipEntry("ops/" + entry.getKey()));
          zip.write(entry.getValue().getBytes(StandardCharsets.ISO_8859_1));
        }
      }
      return JniUtils.loadModule(
          (PtNDManager) new Torch("cpu", 0).newManager(),
          new ByteArrayInputStream(archive.toByteArray()),
          false,
          false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
