package io.relata.engine.shared;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/**
 * The tiles for one shape of matrix. Once that has had much work, it gets a copy of its own.
 * Another thread runs the copy until HotSpot has made it the faster one. Both give the same bits.
 */
final class Specialist {
  // In multiply-adds. It takes about as long as compiling a copy does.
  private static final long MUCH_WORK = 1_500_000_000;
  private static final int TRIALS = 200;
  private static final int CALLS_BETWEEN_TRIALS = 100;
  private static final long PAUSE_NANOS = 20_000_000;
  private static final int TIMED_ROWS = 64;
  private static final Executor TRAINER =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("relata-kernels").build());

  private final int vectors;
  private final int inner;
  private final int width;
  private volatile Tiles tiles;
  // Threads may lose each other's counts, which only delays the copy.
  private long work;

  Specialist(Tiles general, int vectors, int inner, int width) {
    tiles = general;
    this.vectors = vectors;
    this.inner = inner;
    this.width = width;
  }

  /** With this many vectors in a row of a tile, for these widths, or for any if they are 0. */
  static Tiles copy(int vectors, int inner, int width) {
    return Templates.copy("TileVectorKernels", Tiles.class, vectors, inner, width);
  }

  Tiles forRows(int rows) {
    if (work < MUCH_WORK) {
      work += (long) rows * inner * width;
      if (work >= MUCH_WORK) {
        TRAINER.execute(this::specialise);
      }
    }
    return tiles;
  }

  private void specialise() {
    Tiles own = copy(vectors, inner, width);
    float[] in = new float[(TIMED_ROWS + inner) * (inner + width)];
    float[] out = new float[in.length];
    for (int trial = 0; trial < TRIALS; trial++) {
      for (int call = 0; call < CALLS_BETWEEN_TRIALS; call++) {
        run(own, in, out, call % 2 == 0 ? own.height() : 2 * own.height());
      }
      LockSupport.parkNanos(PAUSE_NANOS);
      if (run(own, in, out, TIMED_ROWS) < 2 * run(tiles, in, out, TIMED_ROWS)
          && shortest(own, in, out) < shortest(tiles, in, out)) {
        tiles = own;
        return;
      }
    }
  }

  private long shortest(Tiles timed, float[] in, float[] out) {
    return LongStream.generate(() -> run(timed, in, out, TIMED_ROWS)).limit(9).min().orElseThrow();
  }

  /** Takes every branch, since a new one would make HotSpot start again. Returns the time. */
  private long run(Tiles some, float[] in, float[] out, int rows) {
    long start = System.nanoTime();
    some.multiply(in, in, rows, inner, Sum.onto(out, width), null);
    some.multiply(in, in, rows, inner, Sum.into(out, width), in);
    some.addOuterProducts(in, in, out, rows, inner, width);
    return System.nanoTime() - start;
  }
}
