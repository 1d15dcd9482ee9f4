package io.relata.gnn.shared.weights;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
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
  private final int ownThreads;

  /** With 0 threads it takes one, unless DJL's own property names a number. */
  public Torch(String deviceName, int threads) {
    device = Device.fromName(deviceName, ENGINE);
    if (device.isGpu() && Math.max(0, device.getDeviceId()) >= ENGINE.getGpuCount()) {
      throw new BadInputException(
          "there is no device '"
              + deviceName
              + "': PyTorch sees "
              + ENGINE.getGpuCount()
              + " GPUs. A GPU needs a CUDA build of pytorch-native on the class path");
    }
    try (NDManager manager = newManager()) {
      manager.zeros(new Shape(1));
    } catch (EngineException e) {
      throw new BadInputException(
          "this build of PyTorch cannot use the device '" + deviceName + "'", e);
    }
    // Its threads wait by spinning: when another program has a core, two are 50 times slower than
    // one.
    ownThreads = threads > 0 ? threads : Integer.getInteger("ai.djl.pytorch.num_threads", 1);
  }

  private static Engine start() {
    Telemetry.turnOff();
    Logging.startQuietly();
    return Engine.getEngine("PyTorch");
  }

  /** The number of threads is the whole program's, so it is put back. */
  @Override
  public void occupy(Runnable work) {
    int before = JniUtils.getNumThreads();
    if (before == ownThreads) {
      work.run();
      return;
    }
    JniUtils.setNumThreads(ownThreads);
    try {
      work.run();
    } finally {
      JniUtils.setNumThreads(before);
    }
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
