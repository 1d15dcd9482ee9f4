package io.relata.examples;

import io.relata.data.Episode;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import io.relata.rl.Tasks;
import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trains on maps of 6 to 18 places, and then patrols some of 36. The arguments are the steps and a
 * file for the picture.
 */
public final class TrainPatrol {
  private static final int PLACES = 36;
  private static final int MAPS = 10;

  private TrainPatrol() {}

  public static void main(String[] arguments) throws IOException {
    try (Agent agent = Agent.create(Patrol.MODEL, NetworkConfig.defaults())) {
      new Ppo(PpoConfig.defaults())
          .train(
              agent,
              Tasks.generated(random -> new Patrol(6 * random.nextInt(1, 4), random)),
              Budget.steps(arguments.length > 0 ? Long.parseLong(arguments[0]) : 300_000));
      System.out.println("agent, sampling:    " + score(agent.choosing(Choice.SAMPLE)));
      System.out.println("agent, greedy:      " + score(agent.choosing(Choice.GREEDY)));
      System.out.println("longest idle first: " + score(Patrol::longestIdleFirst));
      System.out.println("random:             " + score(Policy.random()));
      draw(agent.choosing(Choice.SAMPLE))
          .save(Path.of(arguments.length > 1 ? arguments[1] : "patrol.svg"));
    }
  }

  /** Over several maps, which are the same for every policy. */
  private static Returns score(Policy policy) {
    return Returns.of(
        IntStream.range(0, MAPS)
            .mapToDouble(
                map ->
                    Evaluation.run(
                            policy, () -> new Patrol(PLACES, new SplittableRandom(map)), 10, map)
                        .mean())
            .toArray());
  }

  /**
   * A grey road is as wide as it was used, and an orange stub as a robot is likely to go that way
   * now.
   */
  private static Sketch draw(Policy policy) {
    Patrol patrol = new Patrol(PLACES, new SplittableRandom(0));
    Episode episode = Evaluation.record(policy, patrol, 0);
    Observation last = episode.steps().get(episode.steps().size() / 2).observation();
    RandomGenerator random = new SplittableRandom(0);
    List<Action> choices = Stream.generate(() -> policy.act(last, random)).limit(200).toList();
    List<Point2D> places = patrol.streets().places();
    Sketch sketch = new Sketch();
    for (int from = 0; from < PLACES; from++) {
      for (int to : patrol.streets().from(from)) {
        sketch.line(
            List.of(places.get(from), places.get(to)),
            "#c5cbd6",
            2 + 30 * share(episode.actions(), from, to) + 30 * share(episode.actions(), to, from),
            1);
      }
    }
    for (int from = 0; from < PLACES; from++) {
      Point2D start = places.get(from);
      for (int to : patrol.streets().from(from)) {
        Point2D middle =
            new Point2D.Double(
                0.4 * start.getX() + 0.6 * places.get(to).getX(),
                0.4 * start.getY() + 0.6 * places.get(to).getY());
        if (share(choices, from, to) > 0) {
          sketch.line(List.of(start, middle), "#d9730d", 26 * share(choices, from, to), 1);
        }
      }
      boolean robot = last.facts().holds("robot", Patrol.name(from));
      sketch.circle(start, robot ? 0.024 : 0.013, robot ? "#1f6fb5" : "white", "#596275");
    }
    return sketch;
  }

  private static double share(List<Action> actions, int from, int to) {
    return (double)
            actions.stream()
                .filter(action -> action.holds("move", Patrol.name(from), Patrol.name(to)))
                .count()
        / actions.size();
  }
}
