package io.relata.gnn.shared;

import io.relata.engine.shared.Arena;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.internal.BuiltInLayer;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Torch;
import io.relata.model.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The engine that a network got.
 *
 * @param notes what its user should know about that
 */
public record EngineChoice(Backend backend, List<String> notes) {
  public EngineKind kind() {
    return backend instanceof Backend.Jvm ? EngineKind.JVM : EngineKind.PYTORCH;
  }

  /** For work on the JVM: as many as are asked for, and else one for each core. */
  public static int jvmThreads(Compute compute) {
    return compute.threads() > 0 ? compute.threads() : Runtime.getRuntime().availableProcessors();
  }

  /** For a layer that is not built in, {@code trial} must run it forwards and backwards. */
  public static EngineChoice of(Compute compute, String layer, Consumer<Backend> trial) {
    if (compute.engine() == EngineKind.PYTORCH || !compute.device().equals("cpu")) {
      return new EngineChoice(torch(compute, "it was asked for"), List.of());
    }
    Backend jvm = new Backend.Jvm(jvmThreads(compute));
    try {
      if (BuiltInLayer.named(layer).isEmpty()) {
        trial.accept(jvm);
      }
    } catch (UnsupportedOperationException e) {
      String cause =
          "the layer " + (layer.isEmpty() ? "" : "'" + layer + "' ") + "needs what " + lack(e);
      if (compute.engine() == EngineKind.JVM) {
        throw new BadInputException(cause + "; use the pytorch or auto engine", e);
      }
      return new EngineChoice(
          torch(compute, cause), List.of("Using PyTorch, because " + cause + "."));
    }
    return new EngineChoice(
        jvm,
        Arena.isVectorised()
            ? List.of()
            : List.of(
                "Start Java with --add-modules=jdk.incubator.vector to make Relata several times"
                    + " faster."));
  }

  private static Backend torch(Compute compute, String cause) {
    if (EngineChoice.class.getResource("/ai/djl/pytorch/jni/JniUtils.class") == null) {
      throw new BadInputException(
          "PyTorch is needed, because "
              + cause
              + ", but this installation lacks it; use the zip or a checkout");
    }
    return new Torch(compute.device(), compute.threads());
  }

  /** DJL's own refusals do not name the operation, but their stack does. */
  private static String lack(UnsupportedOperationException refusal) {
    String operation =
        Arrays.stream(refusal.getStackTrace())
            .takeWhile(frame -> frame.getClassName().startsWith("ai.djl.ndarray."))
            .map(StackTraceElement::getMethodName)
            .reduce((inner, outer) -> outer)
            .orElse("");
    return operation.isEmpty()
        ? String.valueOf(refusal.getMessage()).replace("lacks", "lacks:")
        : "the JVM engine lacks: " + operation;
  }
}
