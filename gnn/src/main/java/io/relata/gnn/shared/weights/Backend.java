package io.relata.gnn.shared.weights;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.relata.engine.shared.Arena;
import io.relata.engine.shared.JvmArray;
import io.relata.engine.shared.Logging;
import java.util.function.Supplier;

/** An engine, as a network uses it. */
public interface Backend {

  /** For the tensors of one pass. */
  NDManager newManager();

  /** Computes a scalar, and its gradient by every tensor that asked for one. */
  void differentiate(Supplier<NDArray> scalar);

  /** How many tensor rows one pass should have. */
  int rowsPerPass();

  /** How many passes may run at once. */
  int threads();

  /** Does some passes. Calls may be nested, and then the inner ones cost nothing. */
  default void occupy(Runnable work) {
    work.run();
  }

  /** Finishes starting up, before long work. */
  default void warmUp() {}

  /** The JVM engine. */
  record Jvm(int threads) implements Backend {
    static {
      // An arena would be too late: its superclass has a logger.
      Logging.startQuietly();
    }

    @Override
    public NDManager newManager() {
      return new Arena();
    }

    @Override
    public void differentiate(Supplier<NDArray> scalar) {
      ((JvmArray) scalar.get()).backward();
    }

    @Override
    public void warmUp() {
      Arena.warmUp();
    }

    // Enough to spread a pass's fixed costs, and few enough that its latest rows stay in cache.
    @Override
    public int rowsPerPass() {
      return 2400;
    }
  }
}
