package io.relata.policy;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.experience.Input;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random states of a model that has every kind of fact, and agents with random weights. */
public final class Towns {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("person")
          .type("city")
          .enumType("mood", "glad", "sad")
          .real("Age", "person")
          .bool("Likes", "person", "person")
          .bool("Raining")
          .integer("Day")
          .state("Feels", new Range("mood"), "person")
          .state("Home", new Range("city"), "person")
          .action("rest")
          .action("invite", "person")
          .action("introduce", "person", "person", "city")
          .build();

  private Towns() {}

  public static Agent agent(Aggregation aggregation) {
    return agent(NetworkConfig.defaults().withLayer("basic").withAggregation(aggregation));
  }

  public static Agent agent(NetworkConfig config) {
    return scrambled(config, town(3, 1), town(4, 2));
  }

  /** A small agent that has seen some observations. */
  public static Agent scrambled(NetworkConfig config, Observation... seen) {
    Agent agent = Agent.create(seen[0].instance().model(), config.withWidth(6).withLayers(2));
    ActorCritic network = agent.actorCritic();
    List<Input> inputs =
        Arrays.stream(seen).map(observation -> network.input(observation, null)).toList();
    network.observe(inputs);
    network.observeTargets(inputs, Stats.of(1, 3));
    // The heads start near zero, where every output would agree with every other.
    Random random = new Random(1);
    float[] weights = network.weights().values();
    for (int i = 0; i < weights.length; i++) {
      weights[i] += 0.1f * (float) random.nextGaussian();
    }
    return agent;
  }

  public static List<Action> sample(Agent agent, Observation observation, int draws) {
    return Lists.transform(
        Player.decideAll(
            Collections.nCopies(draws, agent.choosing(Choice.SAMPLE)),
            Collections.nCopies(draws, observation),
            Collections.nCopies(draws, new SplittableRandom(1))),
        Decision::action);
  }

  public static Observation town(int size, long seed) {
    Random random = new Random(seed);
    List<String> people = IntStream.range(0, size).mapToObj(i -> "p" + i).toList();
    Facts.Builder<State> facts =
        State.builder().set("Raining", random.nextBoolean()).set("Day", random.nextInt(7));
    for (String person : people) {
      facts
          .set("Age", 90 * random.nextDouble(), person)
          .set("Feels", Value.of(random.nextBoolean() ? "glad" : "sad"), person)
          .set("Home", Value.of(random.nextBoolean() ? "Ulm" : "Rom"), person)
          .add("Likes", person, people.get(random.nextInt(size)));
    }
    return Observation.of(
            BaseGroundedModel.builder(MODEL)
                .objects("person", people)
                .objects("city", "Ulm", "Rom")
                .build(),
            facts.build())
        .withStepsLeft(1 + size);
  }
}
