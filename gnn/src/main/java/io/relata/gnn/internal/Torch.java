package io.relata.gnn.internal;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import java.util.function.Supplier;

/** The only door to DJL's PyTorch engine, so that its telemetry is off before it loads. */
public final class Torch {
  private static final Engine ENGINE = start();

  private Torch() {}

  private static Engine start() {
    // Without this, loading an engine queries a cloud metadata address.
    System.setProperty("OPT_OUT_TRACKING", "true");
    Engine engine = Engine.getEngine("PyTorch");
    // Its threads wait by spinning: when another program has a core, two are 50 times slower than
    // one.
    if (Integer.getInteger("ai.djl.pytorch.num_threads") == null) {
      JniUtils.setNumThreads(1);
    }
    return engine;
  }

  public static NDManager newManager() {
    return ENGINE.newBaseManager(Device.cpu());
  }

  /** Sets how many threads one operation may use. */
  public static void useThreads(int threads) {
    JniUtils.setNumThreads(threads);
  }

  /** Records and differentiates a scalar. DJL allows one recording per JVM, so callers queue. */
  public static synchronized void differentiate(Supplier<NDArray> scalar) {
    try (GradientCollector collector = ENGINE.newGradientCollector()) {
      collector.backward(scalar.get());
    }
  }
}
