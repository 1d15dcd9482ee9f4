package io.relata.rl;

import com.google.common.collect.Lists;
import io.relata.model.Observation;
import io.relata.model.OverflowException;
import io.relata.model.Step;
import io.relata.model.internal.actions.ActionSpace;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Input;
import io.relata.policy.internal.Outcome;
import io.relata.policy.internal.Request;
import io.relata.policy.internal.Workers;
import io.relata.policy.internal.choice.Picker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Steps many environments side by side with the sampling policy. */
final class Collector {
  private final ActorCritic network;
  private final double discount;
  private final List<Lane> lanes;
  private final boolean hasNumericActions;

  Collector(ActorCritic network, Tasks tasks, int laneCount, double discount, long seed) {
    this.network = network;
    this.discount = discount;
    lanes =
        IntStream.range(0, laneCount).mapToObj(i -> new Lane(tasks, i, laneCount, seed)).toList();
    Evaluation.distinct(lanes.stream().map(lane -> lane.play().environment()).toList());
    hasNumericActions = new ActionSpace(observations().get(0).instance()).hasNumbers();
  }

  List<Observation> observations() {
    return lanes.stream().map(lane -> lane.play().observation()).toList();
  }

  /** What the network would see next. */
  List<Input> inputs() {
    return lanes.stream().map(lane -> input(lane.play())).toList();
  }

  private Input input(Play play) {
    return network.input(play.observation(), play.memory());
  }

  /** Takes {@code steps} steps over all lanes together, or fewer if asked to stop. */
  Rollout collect(long steps, BooleanSupplier stop) {
    List<Tape> tapes = new ArrayList<>();
    for (Lane lane : lanes) {
      tapes.add(new Tape(lane, (steps + lanes.size() - 1 - tapes.size()) / lanes.size()));
    }
    // A lane's steps do not depend on which others share its batch.
    int threads = network.backend().threads();
    List<List<Tape>> shares = Lists.partition(tapes, (tapes.size() + threads - 1) / threads);
    Workers.run(threads, shares.size(), share -> run(shares.get(share), stop));
    List<Segment> segments = tapes.stream().flatMap(tape -> tape.segments.stream()).toList();
    return new Rollout(
        hasNumericActions ? RewardFloor.applyTo(segments) : segments,
        tapes.stream().flatMap(tape -> tape.episodes.stream()).toList(),
        tapes.stream().mapToInt(tape -> tape.fallbacks).sum(),
        tapes.stream().mapToInt(tape -> tape.overflows).sum());
  }

  private void run(List<Tape> tapes, BooleanSupplier stop) {
    List<Tape> running = new ArrayList<>(tapes);
    running.removeIf(tape -> tape.stepsLeft == 0);
    while (!running.isEmpty() && !stop.getAsBoolean()) {
      List<Outcome> outcomes = network.decide(running.stream().map(Tape::request).toList());
      for (int i = 0; i < running.size(); i++) {
        running.get(i).step(outcomes.get(i));
      }
      running.removeIf(tape -> tape.stepsLeft == 0);
    }
    tapes.forEach(Tape::cut);
    PrimitiveIterator.OfDouble values =
        Arrays.stream(
                network.values(
                    tapes.stream().flatMap(tape -> tape.cutAt.values().stream()).toList()))
            .iterator();
    for (Tape tape : tapes) {
      tape.cutAt
          .keySet()
          .forEach(
              index ->
                  tape.segments.set(
                      index,
                      new Segment(tape.segments.get(index).transitions(), values.nextDouble())));
    }
  }

  /** What one lane adds to a rollout. */
  private final class Tape {
    final Lane lane;
    final List<Segment> segments = new ArrayList<>();
    final List<Play> episodes = new ArrayList<>();
    // The segments whose episode did not terminate, and the states that they bootstrap from.
    final Map<Integer, Input> cutAt = new LinkedHashMap<>();
    List<Transition> open = new ArrayList<>();
    long stepsLeft;
    int fallbacks;
    int overflows;

    Tape(Lane lane, long steps) {
      this.lane = lane;
      stepsLeft = steps;
    }

    Request request() {
      Play play = lane.play();
      return new Request(
          play.observation(), play.memory(), Picker.sampling(play.random()), play.random());
    }

    void step(Outcome outcome) {
      Play play = lane.play();
      stepsLeft--;
      Step step;
      try {
        step = play.step(outcome.action());
      } catch (OverflowException e) {
        if (!hasNumericActions) {
          throw e;
        }
        overflows++;
        record(outcome, Double.NEGATIVE_INFINITY, Step.Status.TERMINATED);
        return;
      }
      play.remember(outcome.memory());
      fallbacks += outcome.usedFallback() || step.isFallback() ? 1 : 0;
      if (step.isLast()) {
        episodes.add(play);
      }
      record(outcome, step.reward(), step.status());
    }

    private void record(Outcome outcome, double reward, Step.Status status) {
      open.add(
          new Transition(
              outcome.experience(),
              outcome.scores(),
              reward,
              Math.min(discount, lane.play().environment().discount()),
              status,
              lane.group()));
      if (status != Step.Status.RUNNING) {
        cut();
        lane.restart();
      }
    }

    void cut() {
      if (!open.isEmpty()) {
        if (open.get(open.size() - 1).status() != Step.Status.TERMINATED) {
          cutAt.put(segments.size(), input(lane.play()));
        }
        segments.add(new Segment(open, 0));
        open = new ArrayList<>();
      }
    }
  }
}
