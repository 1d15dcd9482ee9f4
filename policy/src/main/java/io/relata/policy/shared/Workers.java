package io.relata.policy.shared;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** Runs numbered tasks on several threads, the caller's among them. */
public final class Workers {
  private static final ExecutorService HELPERS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("relata-%d").build());

  private static final Queue<Runnable> WANTED = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger LINGERING = new AtomicInteger();
  // Waking a thread takes longer than the gap between two minibatches, so threads spin this long
  // first.
  private static final long SPIN_NANOS = 500_000;

  private Workers() {}

  /** Returns when all have ended. If any fail, it throws the failure of the first in order. */
  public static void run(int threads, int count, IntConsumer task) {
    if (threads == 1 || count <= 1) {
      for (int index = 0; index < count; index++) {
        task.accept(index);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    CountDownLatch unfinished = new CountDownLatch(count);
    Throwable[] failures = new Throwable[count];
    Runnable work =
        () -> {
          for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
            try {
              task.accept(index);
            } catch (RuntimeException | Error e) {
              failures[index] = e;
            } finally {
              unfinished.countDown();
            }
          }
        };
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      WANTED.add(work);
      if (LINGERING.get() < helper) {
        HELPERS.execute(Workers::help);
      }
    }
    work.run();
    WANTED.removeIf(unclaimed -> unclaimed == work);
    spinUntil(() -> unfinished.getCount() == 0);
    Uninterruptibles.awaitUninterruptibly(unfinished);
    Arrays.stream(failures)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(Throwables::throwIfUnchecked);
  }

  private static void help() {
    do {
      for (Runnable work = WANTED.poll(); work != null; work = WANTED.poll()) {
        work.run();
      }
      LINGERING.incrementAndGet();
      spinUntil(() -> !WANTED.isEmpty());
      LINGERING.decrementAndGet();
    } while (!WANTED.isEmpty());
  }

  private static void spinUntil(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }
}
