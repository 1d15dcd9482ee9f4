package io.relata.rl.internal.episodes;

import io.relata.model.AsyncEnvironment;
import io.relata.policy.shared.Workers;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds out whether environments spend their time waiting, as for another process, a lock or a
 * network. Then each gets a thread, so that all wait at once. Safe for many threads.
 */
public final class BlockingDetector {
  // A shorter wait does not pay for the threads.
  private static final long SLOW_NANOS = 1_000_000;
  private static final int WAITS_IN_A_ROW = 3;
  private static final int MOST_THREADS = 256;

  private final AtomicInteger slowInARow = new AtomicInteger();
  private volatile boolean found;
  private volatile boolean isOff;

  public boolean isFound() {
    return found;
  }

  /** Environments that share an exchange gain nothing from threads, however long it takes. */
  public RunningEpisode met(RunningEpisode episode) {
    if (episode.environment() instanceof AsyncEnvironment) {
      isOff = true;
    }
    return episode;
  }

  /** Calls an environment. Only after a slow call is the next one's processor time looked at. */
  public <T> T watch(Supplier<T> call) {
    if (found || isOff) {
      return call.get();
    }
    boolean suspect = slowInARow.get() > 0;
    long busyBefore = suspect ? busyNanos() : 0;
    long start = System.nanoTime();
    T result = call.get();
    long took = System.nanoTime() - start;
    if (took < SLOW_NANOS
        || (suspect && (busyBefore < 0 || 2 * (busyNanos() - busyBefore) > took))) {
      if (suspect) {
        slowInARow.set(0);
      }
    } else if (slowInARow.incrementAndGet() > WAITS_IN_A_ROW) {
      found = true;
    }
    return result;
  }

  /** Negative where the JVM does not know. */
  private static long busyNanos() {
    return ManagementFactory.getThreadMXBean().isCurrentThreadCpuTimeSupported()
        ? ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime()
        : -1;
  }

  /** Makes things that reset an environment each: in turn, until they are found to wait. */
  public <T> List<T> each(int count, IntFunction<T> maker) {
    List<T> made = new ArrayList<>();
    while (made.size() < count && !found) {
      made.add(watch(() -> maker.apply(made.size())));
    }
    int first = made.size();
    AtomicReferenceArray<T> rest = new AtomicReferenceArray<>(count - first);
    atOnce(rest.length(), i -> rest.set(i, maker.apply(first + i)));
    IntStream.range(0, rest.length()).forEach(i -> made.add(rest.get(i)));
    return made;
  }

  public static void atOnce(int count, IntConsumer task) {
    Workers.run(Math.min(count, MOST_THREADS), count, task);
  }
}
