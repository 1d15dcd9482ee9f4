package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the trials that are not done yet, here or on a cluster, and keeps count. */
final class TrialPool implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  private final @Nullable Cluster cluster;
  private final ExecutorService threads;
  private final Consumer<String> notes;
  private final BooleanSupplier stop;
  private final Consumer<Sweep.Progress> progress;
  private final Stopwatch watch = Stopwatch.createStarted();
  private final int total;
  // In whole budgets.
  private double workLeft;
  private double workDone;
  private int done;
  private volatile boolean closed;

  /** The plan has each trial's share of the whole budget. */
  TrialPool(
      @Nullable Cluster cluster,
      int threadCount,
      List<Double> plan,
      Consumer<String> messages,
      Consumer<Sweep.Progress> progress,
      BooleanSupplier stop) {
    this.stop = stop;
    this.cluster = cluster;
    this.progress = progress;
    threads = Executors.newFixedThreadPool(threadCount);
    Set<String> said = ConcurrentHashMap.newKeySet();
    notes =
        note -> {
          if (said.add(note)) {
            messages.accept(note);
          }
        };
    total = plan.size();
    workLeft = plan.stream().mapToDouble(share -> share).sum();
  }

  /** A trial under way. */
  private final class Running {
    final Path home;
    final Future<byte[]> result;
    volatile double spent;

    Running(Trial trial, Path home) {
      this.home = home;
      result =
          cluster != null
              ? cluster.submit(trial)
              : threads.submit(
                  () -> {
                    if (!closed) {
                      trial.runIn(home, share -> spent = share, () -> closed, notes);
                    }
                    return new byte[0];
                  });
    }
  }

  /** Runs each in its home. Each has this share of the whole budget. */
  void run(List<Trial> trials, List<Path> homes, double share) throws IOException {
    List<Running> running = new ArrayList<>();
    // In a mixed order, or a cold JVM and a busy spell would always slow the same variant.
    List<Integer> order = new ArrayList<>(IntStream.range(0, trials.size()).boxed().toList());
    Collections.shuffle(order, new Random(0));
    for (int i : order) {
      if (trials.get(i).isDone(homes.get(i))) {
        done++;
        workLeft -= share;
      } else {
        running.add(new Running(trials.get(i), homes.get(i)));
      }
    }
    for (report(0);
        !running.isEmpty();
        report(share * running.stream().mapToDouble(trial -> trial.spent).sum())) {
      Uninterruptibles.sleepUninterruptibly(POLL);
      if (stop.getAsBoolean()) {
        // Those that run here save a checkpoint first.
        closed = true;
        threads.shutdown();
        Uninterruptibles.awaitTerminationUninterruptibly(threads);
        throw new CancellationException();
      }
      for (Running trial : running.stream().filter(trial -> trial.result.isDone()).toList()) {
        collect(trial);
        running.remove(trial);
        done++;
        workDone += share;
        workLeft -= share;
      }
    }
  }

  private void collect(Running trial) throws IOException {
    try {
      byte[] archive = requireNonNull(Futures.getDone(trial.result));
      if (cluster != null) {
        Trial.unpack(archive, trial.home, notes);
      }
    } catch (ExecutionException | CancellationException e) {
      Trial.fail(trial.home, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private void report(double underWay) {
    double work = workDone + underWay;
    progress.accept(
        new Sweep.Progress(
            done,
            total,
            work > 0
                ? Optional.of(
                    Duration.ofMillis(
                        (long)
                            (watch.elapsed().toMillis() * Math.max(0, workLeft - underWay) / work)))
                : Optional.empty()));
  }

  @Override
  public void close() {
    closed = true;
    threads.shutdownNow();
  }
}
