package io.relata.rl;

import io.relata.model.Step;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Input;
import io.relata.policy.internal.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  /** What the network would see next. */
  List<Input> inputs() {
    return inputs(lanes);
  }

  private List<Input> inputs(List<Lane> some) {
    return some.stream().map(lane -> network.input(lane.play().observation())).toList();
  }

  /** Takes {@code steps} steps over all lanes together, or fewer if asked to stop. */
  Rollout collect(long steps, BooleanSupplier stop) {
    List<List<Transition>> open =
        new ArrayList<>(
            Stream.<List<Transition>>generate(ArrayList::new).limit(lanes.size()).toList());
    List<Segment> segments = new ArrayList<>();
    List<Play> episodes = new ArrayList<>();
    // Segments whose episode did not terminate, and the states that they bootstrap from.
    List<List<Transition>> cut = new ArrayList<>();
    List<Input> cutAt = new ArrayList<>();

    for (long left = steps; left > 0 && !stop.getAsBoolean(); left -= lanes.size()) {
      List<Input> inputs = inputs(lanes.subList(0, (int) Math.min(left, lanes.size())));
      List<Scores> scores = network.score(inputs);
      for (int i = 0; i < inputs.size(); i++) {
        Lane lane = lanes.get(i);
        Transition transition = step(lane, inputs.get(i), scores.get(i));
        open.get(i).add(transition);
        if (transition.status() == Step.Status.TERMINATED) {
          segments.add(new Segment(open.set(i, new ArrayList<>()), 0));
        } else if (transition.status() == Step.Status.TRUNCATED) {
          cut.add(open.set(i, new ArrayList<>()));
          cutAt.add(network.valueInput(lane.play().observation()));
        }
        if (lane.play().isOver()) {
          episodes.add(lane.play());
          lane.restart();
        }
      }
    }
    for (int i = 0; i < lanes.size(); i++) {
      if (!open.get(i).isEmpty()) {
        cut.add(open.get(i));
        cutAt.add(network.valueInput(lanes.get(i).play().observation()));
      }
    }
    List<Scores> bootstraps = network.score(cutAt);
    for (int i = 0; i < cut.size(); i++) {
      segments.add(new Segment(cut.get(i), bootstraps.get(i).value()));
    }
    return new Rollout(segments, episodes);
  }

  private Transition step(Lane lane, Input input, Scores scores) {
    Play play = lane.play();
    int option = scores.sample(play.random());
    Step step = play.step(scores.action(option));
    return new Transition(
        input,
        option,
        scores.logProbability(option),
        scores.value(),
        step.reward(),
        Math.min(discount, play.environment().discount()),
        step.status(),
        lane.group());
  }
}
