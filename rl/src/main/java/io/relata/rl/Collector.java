package io.relata.rl;

import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Input;
import io.relata.policy.internal.Outcome;
import io.relata.policy.internal.Request;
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

  Collector(ActorCritic network, Tasks tasks, int laneCount, double discount, long seed) {
    this.network = network;
    this.discount = discount;
    lanes =
        IntStream.range(0, laneCount).mapToObj(i -> new Lane(tasks, i, laneCount, seed)).toList();
    Evaluation.distinct(lanes.stream().map(lane -> lane.play().environment()).toList());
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
    run(tapes, stop);
    return new Rollout(
        tapes.stream().flatMap(tape -> tape.segments.stream()).toList(),
        tapes.stream().flatMap(tape -> tape.episodes.stream()).toList(),
        tapes.stream().mapToInt(tape -> tape.fallbacks).sum());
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
      Step step = play.step(outcome.action());
      play.remember(outcome.memory());
      stepsLeft--;
      fallbacks += outcome.usedFallback() || step.isFallback() ? 1 : 0;
      open.add(
          new Transition(
              outcome.experience(),
              outcome.scores(),
              step.reward(),
              Math.min(discount, play.environment().discount()),
              step.status(),
              lane.group()));
      if (step.isLast()) {
        cut();
        episodes.add(play);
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
