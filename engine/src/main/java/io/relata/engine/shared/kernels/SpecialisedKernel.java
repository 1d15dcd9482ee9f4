package io.relata.engine.shared.kernels;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/**
 * The kernel for one shape of task. Once that has had much work, it gets a copy of its own. Another
 * thread runs the copy until HotSpot has made it the faster one. Both give the same bits.
 *
 * @param <K> the kind of kernel
 */
final class SpecialisedKernel<K> {
  // In multiply-adds. It takes about as long as compiling a copy does.
  private static final long MUCH_WORK = 3_000_000_000L;
  private static final int TRIALS = 200;
  private static final int CALLS_BETWEEN_TRIALS = 200;
  private static final long PAUSE_NANOS = 10_000_000;
  private static final int FEW_ROWS = 8;
  private static final int TIMED_ROWS = 64;
  private static final Executor TRAINER =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("relata-kernels").build());

  private final Task<K> task;
  private volatile K kernel;
  // Threads may lose each other's counts, which only delays the copy.
  private long work;

  /** A shape of task. */
  interface Task<K> {
    /** A kernel for this shape alone. */
    K copy();

    /** In multiply-adds. */
    int workPerRow();

    /** Takes the branches that real work does, since a new one would make HotSpot start again. */
    void rehearse(K kernel, float[] in, float[] out, int rows);
  }

  SpecialisedKernel(K general, Task<K> task) {
    kernel = general;
    this.task = task;
  }

  K forRows(int rows) {
    if (work < MUCH_WORK) {
      work += (long) rows * task.workPerRow();
      if (work >= MUCH_WORK) {
        TRAINER.execute(this::specialise);
      }
    }
    return kernel;
  }

  private void specialise() {
    K own = task.copy();
    float[] in = new float[TIMED_ROWS * task.workPerRow()];
    float[] out = new float[in.length];
    for (int trial = 0; trial < TRIALS; trial++) {
      for (int call = 0; call < CALLS_BETWEEN_TRIALS; call++) {
        task.rehearse(own, in, out, call % 2 == 0 ? FEW_ROWS : 2 * FEW_ROWS);
      }
      LockSupport.parkNanos(PAUSE_NANOS);
      if (time(own, in, out) < 2 * time(kernel, in, out)
          && shortest(own, in, out) < shortest(kernel, in, out)) {
        kernel = own;
        return;
      }
    }
  }

  private long shortest(K timed, float[] in, float[] out) {
    return LongStream.generate(() -> time(timed, in, out)).limit(9).min().orElseThrow();
  }

  private long time(K timed, float[] in, float[] out) {
    long start = System.nanoTime();
    task.rehearse(timed, in, out, TIMED_ROWS);
    return System.nanoTime() - start;
  }
}
