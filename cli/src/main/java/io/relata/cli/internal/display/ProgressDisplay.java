package io.relata.cli.internal.display;

import com.google.common.base.Stopwatch;
import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import io.relata.experiment.Sweep;
import io.relata.planning.Planner;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar, which appears with the first news. In a log, it is a new line now and then. */
public final class ProgressDisplay implements AutoCloseable {
  private static final int LOG_WIDTH = 110;
  private static final int LOG_MILLIS = 10_000;
  private static final int TERMINAL_MILLIS = 250;
  // The shown return is a mean over about this many episodes.
  private static final double EPISODES_SHOWN = 100;

  private final ProgressBarBuilder builder;
  private @Nullable ProgressBar bar;
  private @Nullable Stopwatch testing;
  private double episodes;
  private double meanReturn;
  private String logged = "";

  public ProgressDisplay(String task, PrintWriter messages) {

    // Java cannot tell whether standard error is a terminal, so the launcher says how wide it is.
    // The library must not find out by itself: it would make Ctrl-C kill the JVM without its hooks.
    int columns =
        Objects.requireNonNullElse(
            Ints.tryParse(Strings.nullToEmpty(System.getenv("RELATA_COLUMNS"))), 0);
    builder =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(columns > 0 ? TERMINAL_MILLIS : LOG_MILLIS)
            .setConsumer(
                columns > 0
                    ? new ConsoleProgressBarConsumer(System.err, Math.max(1, columns - 1))
                    : new DelegatingProgressBarConsumer(line -> log(line, messages), LOG_WIDTH));
  }

  // Closing the bar draws its last line once more.
  private synchronized void log(String line, PrintWriter messages) {
    if (!line.equals(logged)) {
      messages.println(line);
    }
    logged = line;
  }

  /** Shows the return and speed of a training run. */
  public Callback following(Budget budget) {
    return new Callback() {

      @Override
      public void onUpdate(Metrics metrics) {
        show(metrics, budget);
        if (budget.progress(metrics.steps(), metrics.seconds()) == 1) {
          close();
        }
      }

      @Override
      public void onTesting(double share) {
        showTesting(share);
      }
    };
  }

  /** Tests that are over in a moment get no bar. */
  private void showTesting(double share) {
    if (testing == null) {
      close();
      testing = Stopwatch.createStarted();
    }
    if (bar == null && share < 1 && testing.elapsed().toMillis() > TERMINAL_MILLIS) {
      bar = builder.setTaskName("testing").setInitialMax(100).startsFrom(0, Duration.ZERO).build();
    }
    if (bar != null) {
      bar.stepTo(Math.round(100 * share));
    }
    if (share == 1) {
      close();
    }
  }

  private void show(Metrics metrics, Budget budget) {
    double ended = metrics.values().getOrDefault("episodes", 0.0);
    if (ended > 0) {
      episodes = Math.min(episodes, EPISODES_SHOWN) + ended;
      meanReturn +=
          ended / episodes * (metrics.values().getOrDefault(Metrics.MEAN_RETURN, 0.0) - meanReturn);
    }
    long percent = Math.round(100 * budget.progress(metrics.steps(), metrics.seconds()));
    if (bar == null) {
      bar = builder.setInitialMax(100).startsFrom(percent, Duration.ZERO).build();
    }
    bar.stepTo(percent)
        .setExtraMessage(
            String.format(
                Locale.ROOT,
                "return %s, %,.0f steps/s",
                episodes > 0 ? String.format(Locale.ROOT, "%.5g", meanReturn) : "-",
                metrics.stepsPerSecond()));
  }

  public void show(Planner.Progress progress) {
    if (bar == null) {
      bar = builder.setInitialMax(100).build();
    }
    bar.stepTo(Math.round(100 * progress.spent()))
        .setExtraMessage(
            String.format(Locale.ROOT, "return %.5g", progress.exactReturn())
                + progress.relaxedReturn().stream()
                    .mapToObj(relaxed -> String.format(Locale.ROOT, ", relaxed %.5g", relaxed))
                    .collect(Collectors.joining()));
  }

  public void show(Sweep.Progress progress) {
    if (bar == null && progress.done() == progress.total()) {
      return;
    }
    if (bar == null) {
      bar = builder.setInitialMax(progress.total()).hideEta().continuousUpdate().build();
    }
    bar.maxHint(progress.total())
        .stepTo(progress.done())
        .setExtraMessage(
            progress
                .left()
                .map(
                    left ->
                        String.format(
                            Locale.ROOT,
                            "%d:%02d:%02d left",
                            left.toHours(),
                            left.toMinutesPart(),
                            left.toSecondsPart()))
                .orElse(""));
    if (progress.done() == progress.total()) {
      close();
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}
