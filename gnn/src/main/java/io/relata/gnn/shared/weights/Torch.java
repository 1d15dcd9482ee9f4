package io.relata.gnn.shared.weights;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import io.relata.engine.shared.Logging;
import io.relata.engine.shared.Telemetry;
import io.relata.model.BadInputException;
import java.util.function.Supplier;

/** The only door to DJL's PyTorch engine, so that its telemetry is off before it loads. */
public final class Torch implements Backend {
  private static final Engine ENGINE = start();

  private final Device device;

  /** The number of threads holds for the whole JVM. With 0 it stays as it is. */
  public Torch(String deviceName, int threads) {
    device = Device.fromName(deviceName, ENGINE);
    if (device.isGpu() && device.getDeviceId() >= ENGINE.getGpuCount()) {
      throw new BadInputException(
          "there is no device '"
              + deviceName
              + "': PyTorch sees "
              + ENGINE.getGpuCount()
              + " GPUs. A GPU needs a CUDA build of pytorch-native on the class path");
    }
    if (threads > 0) {
      JniUtils.setNumThreads(threads);
    }
  }

  private static Engine start() {
    Telemetry.turnOff();
    Logging.startQuietly();
    Engine engine = Engine.getEngine("PyTorch");
    // Its threads wait by spinning: when another program has a core, two are 50 times slower than
    // one.
    if (Integer.getInteger("ai.djl.pytorch.num_threads") == null) {
      JniUtils.setNumThreads(1);
    }
    return engine;
  }

  @Override
  public NDManager newManager() {
    return ENGINE.newBaseManager(device);
  }

  @Override
  public void differentiate(Supplier<NDArray> scalar) {
    // DJL allows one recording per JVM, so callers queue.
    synchronized (Torch.class) {
      try (GradientCollector collector = ENGINE.newGradientCollector()) {
        collector.backward(scalar.get());
      }
    }
  }

  @Override
  public int rowsPerPass() {
    return 30_000;
  }

  @Override
  public int threads() {
    return 1;
  }
}
