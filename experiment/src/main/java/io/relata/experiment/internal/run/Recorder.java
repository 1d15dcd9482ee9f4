package io.relata.experiment.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Streams;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.report.RunPage;
import io.relata.experiment.internal.report.SampleEpisode;
import io.relata.experiment.shared.RunFolder;
import io.relata.policy.Agent;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import io.relata.support.shared.AtomicFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a run's metrics as they come, and its agent and report now and then. */
public final class Recorder implements Callback {
  private static final double FIRST_REFRESH_SECONDS = 5;
  private static final double LONGEST_PAUSE_SECONDS = 30;
  private static final double SHORTEST_PAUSE_SECONDS = 2;
  private static final Duration BRIEF_EPISODE = Duration.ofMillis(250);
  private static final Duration LAST_EPISODE = Duration.ofSeconds(2);

  private final RunFolder run;
  private final Agent agent;
  private final RunPlan plan;
  private double startTime;
  private double nextRefresh;
  private double nextPage;
  private int restarts;
  private boolean started;

  public Recorder(RunFolder run, Agent agent, RunPlan plan) {
    this.run = run;
    this.agent = agent;
    this.plan = plan;
  }

  /** Drops the metrics after the checkpoint, since those rounds are played again. */
  @Override
  public void onStart(Metrics start) {
    startTime = System.currentTimeMillis() / 1000.0 - start.seconds();
    nextRefresh = start.seconds() + FIRST_REFRESH_SECONDS;
    List<JsonNode> kept =
        run.readMetrics().stream()
            .filter(line -> line.path("steps").asLong() <= start.steps())
            .toList();
    // A TensorBoard that is running would not notice if a file were replaced.
    restarts = 0;
    while (Files.exists(run.events(restarts))) {
      restarts++;
    }
    ByteArrayOutputStream events = new ByteArrayOutputStream();
    events.writeBytes(TensorBoardEvents.header(startTime));
    if (restarts > 0) {
      events.writeBytes(TensorBoardEvents.restart(startTime + start.seconds(), start.steps() + 1));
    } else {
      kept.forEach(line -> events.writeBytes(TensorBoardEvents.event(startTime, line)));
    }
    try {
      AtomicFiles.write(
          run.metrics(), kept.stream().map(line -> line + "\n").collect(Collectors.joining()));
      AtomicFiles.write(run.events(restarts), events.toByteArray());
      RunPage.writeLive(run);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    started = true;
  }

  @Override
  public void onUpdate(Metrics metrics) {
    ObjectNode line = RunFolder.line(metrics);
    try {
      AtomicFiles.append(run.metrics(), (line + "\n").getBytes(StandardCharsets.UTF_8));
      AtomicFiles.append(run.events(restarts), TensorBoardEvents.event(startTime, line));
      if (metrics.seconds() >= nextRefresh) {
        Stopwatch watch = Stopwatch.createStarted();
        run.saveAgent(agent);
        writeEpisodes(play(plan.instances().get(0), BRIEF_EPISODE));
        // This takes at most a hundredth of the time, and so does the page.
        nextRefresh =
            metrics.seconds()
                + Math.max(
                    Math.min(metrics.seconds(), LONGEST_PAUSE_SECONDS),
                    watch.elapsed().toMillis() / 10.0);
      }
      if (metrics.seconds() >= nextPage) {
        Stopwatch watch = Stopwatch.createStarted();
        RunPage.writeLive(run);
        nextPage =
            metrics.seconds() + Math.max(SHORTEST_PAUSE_SECONDS, watch.elapsed().toMillis() / 10.0);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Until then, the agent may lack what the folder's checkpoint holds. */
  public boolean hasStarted() {
    return started;
  }

  /** Only now is a test instance played: the last that was not trained on. */
  public void writeLastEpisodes(boolean withTest, double secondsEach) throws IOException {
    Duration time =
        Duration.ofMillis(
            (long)
                Doubles.constrainToRange(
                    1000 * secondsEach,
                    (double) BRIEF_EPISODE.toMillis(),
                    (double) LAST_EPISODE.toMillis()));
    ObjectNode episodes = play(plan.instances().get(0), time);
    Streams.findLast(
            plan.tests().stream().filter(test -> withTest && !plan.instances().contains(test)))
        .ifPresent(test -> episodes.set("test", play(test, time)));
    writeEpisodes(episodes);
  }

  private ObjectNode play(String instance, Duration time) {
    return SampleEpisode.play(agent, instance, plan.environments(instance).get(), time);
  }

  private void writeEpisodes(ObjectNode episodes) throws IOException {
    AtomicFiles.write(
        run.episode(), JsonText.versioned(RunFolder.SECOND_VERSION).setAll(episodes) + "\n");
  }
}
