package io.relata.cli;

import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.PrintWriter;
import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar with the return and the speed. In a log, it is a new line now and then. */
final class ProgressDisplay implements Callback, AutoCloseable {
  private static final int LOG_WIDTH = 110;
  private static final int LOG_MILLIS = 10_000;
  // The shown return is a mean over about this many episodes.
  private static final double EPISODES_SHOWN = 100;

  private final Budget budget;
  private final ProgressBar bar;
  private double episodes;
  private double meanReturn;
  private String logged = "";

  ProgressDisplay(Budget budget, PrintWriter messages) {
    this.budget = budget;
    ProgressBarBuilder builder =
        new ProgressBarBuilder()
            .setTaskName("training")
            .setInitialMax(100)
            .setStyle(ProgressBarStyle.ASCII);
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    bar =
        (Boolean.getBoolean("relata.terminal")
                ? builder.setUpdateIntervalMillis(250)
                : builder
                    .setUpdateIntervalMillis(LOG_MILLIS)
                    .setConsumer(
                        new DelegatingProgressBarConsumer(line -> log(line, messages), LOG_WIDTH)))
            .build();
  }

  // Closing the bar draws its last line once more.
  private synchronized void log(String line, PrintWriter messages) {
    if (!line.equals(logged)) {
      messages.println(line);
    }
    logged = line;
  }

  @Override
  public void onUpdate(Metrics metrics) {
    double ended = metrics.values().getOrDefault("episodes", 0.0);
    if (ended > 0) {
      episodes = Math.min(episodes, EPISODES_SHOWN) + ended;
      meanReturn +=
          ended / episodes * (metrics.values().getOrDefault(Metrics.MEAN_RETURN, 0.0) - meanReturn);
    }
    bar.setExtraMessage(
        String.format(
            Locale.ROOT,
            "return %s, %,.0f steps/s",
            episodes > 0 ? String.format(Locale.ROOT, "%.5g", meanReturn) : "-",
            metrics.stepsPerSecond()));
    bar.stepTo(Math.round(100 * budget.progress(metrics.steps(), metrics.seconds())));
  }

  @Override
  public void close() {
    bar.close();
  }
}
