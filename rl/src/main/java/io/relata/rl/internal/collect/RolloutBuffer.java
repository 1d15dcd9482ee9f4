package io.relata.rl.internal.collect;

import io.relata.model.Step;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.ArrayList;
import java.util.List;

/** What one worker adds to a rollout. */
final class RolloutBuffer {
  final EnvironmentWorker worker;
  final List<Segment> segments = new ArrayList<>();
  final List<RunningEpisode> episodes = new ArrayList<>();
  // The steps that evaluation would refuse.
  final List<StateDraws> failed = new ArrayList<>();
  long stepsLeft;
  int fallbacks;
  int overflows;

  private final ActorCritic network;
  private final boolean isOneEpisode;
  private boolean hasRestarted;
  private List<StepRecord> open = new ArrayList<>();

  RolloutBuffer(EnvironmentWorker worker, ActorCritic network, long steps, boolean isOneEpisode) {
    this.isOneEpisode = isOneEpisode;
    this.worker = worker;
    this.network = network;
    stepsLeft = steps;
  }

  /** Moves on to the next episode if this step has ended one. */
  void add(StepRecord step) {
    stepsLeft--;
    open.add(step);
    if (step.status() != Step.Status.RUNNING || worker.isCutShort()) {
      cut();
      restart();
    }
  }

  /** Drops the episode in progress, whose steps are then taken anew. */
  void abandon() {
    stepsLeft += open.size();
    open = new ArrayList<>();
    restart();
  }

  /** Gives up an episode that its steps did not suffice for, so that its group stays in step. */
  void endEpisode() {
    if (!hasRestarted) {
      restart();
    }
  }

  private void restart() {
    hasRestarted = true;
    stepsLeft = isOneEpisode ? 0 : stepsLeft;
    worker.restart();
  }

  /** Ends a segment. Its last value is still to be filled in. */
  void cut() {
    if (!open.isEmpty()) {
      boolean terminated = open.get(open.size() - 1).status() == Step.Status.TERMINATED;
      segments.add(new Segment(open, 0, terminated ? null : worker.input(network)));
      open = new ArrayList<>();
    }
  }
}
