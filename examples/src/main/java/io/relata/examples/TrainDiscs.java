package io.relata.examples;

import static java.util.Objects.requireNonNull;

import io.relata.data.Episode;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.CoachConfig;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import io.relata.rl.Tasks;
import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Trains on 4 to 10 discs, and then steers 24. The arguments are the steps and a file for the
 * picture.
 */
public final class TrainDiscs {
  private static final int DISCS = 24;

  private TrainDiscs() {}

  public static void main(String[] arguments) throws IOException {
    try (Agent agent = Agent.create(Discs.MODEL, NetworkConfig.defaults().withWidth(32))) {
      new Ppo(PpoConfig.builder().discount(0.9).build())
          .withCoach(CoachConfig.defaults())
          .train(
              agent,
              Tasks.generated(random -> new Discs(random.nextInt(4, 11))),
              Budget.steps(arguments.length > 0 ? Long.parseLong(arguments[0]) : 400_000));
      System.out.println("agent:           " + score(agent));
      System.out.println("potential field: " + score(tunedScript(() -> new Discs(10))));
      System.out.println("straight there:  " + score(Discs.potentialField(2, 2, 0)));
      System.out.println("no-op:           " + score(Policy.noop()));
      draw(agent).save(Path.of(arguments.length > 1 ? arguments[1] : "discs.svg"));
    }
  }

  private static Returns score(Policy policy) {
    return Evaluation.run(policy, () -> new Discs(DISCS), 100, 1);
  }

  /** The best of 64 settings, on an instance of the size that the agent trained on. */
  static Policy tunedScript(Supplier<Discs> small) {
    List<Double> gains = List.of(1.0, 2.0, 4.0, 8.0);
    return gains.stream()
        .flatMap(
            spring ->
                gains.stream()
                    .flatMap(
                        damper ->
                            gains.stream()
                                .map(
                                    repulsion ->
                                        Discs.potentialField(spring, damper, 2 * repulsion))))
        .map(script -> Map.entry(script, Evaluation.run(script, small, 50, 2).mean()))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  /** Each disc's path from a dot, where it ended, and its target as a black ring. */
  private static Sketch draw(Policy policy) {
    Discs discs = new Discs(DISCS);
    Episode episode = Evaluation.record(policy, discs, 0);
    List<Observation> seen =
        Stream.concat(Stream.of(episode.initial()), episode.steps().stream().map(Step::observation))
            .toList();
    Sketch sketch = new Sketch();
    for (int disc = 0; disc < DISCS; disc++) {
      Point2D target = discs.target(disc);
      String name = "d" + disc;
      List<Point2D> path =
          seen.stream()
              .<Point2D>map(
                  observation ->
                      new Point2D.Double(
                          target.getX()
                              - requireNonNull(
                                          observation.facts().get(Grounding.of("targetX", name)))
                                      .asDouble()
                                  / discs.side(),
                          target.getY()
                              - requireNonNull(
                                          observation.facts().get(Grounding.of("targetY", name)))
                                      .asDouble()
                                  / discs.side()))
              .toList();
      sketch.circle(path.get(0), 0.005, Sketch.colour(disc), Sketch.colour(disc));
      sketch.line(path, Sketch.colour(disc), 4, 0.8);
      sketch.circle(path.get(path.size() - 1), 0.5 / discs.side(), Sketch.colour(disc), "white");
      sketch.circle(target, 0.008, "white", "black");
    }
    return sketch;
  }
}
