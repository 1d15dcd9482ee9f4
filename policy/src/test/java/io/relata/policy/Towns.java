package io.relata.policy;

import com.google.common.math.Stats;
import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Input;
import java.util.List;
import java.util.Random;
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
    Agent agent =
        Agent.create(
            MODEL,
            NetworkConfig.defaults().withWidth(6).withLayers(2).withAggregation(aggregation));
    ActorCritic network = agent.actorCritic();
    List<Input> inputs = List.of(network.input(town(3, 1)), network.input(town(4, 2)));
    network.observe(inputs);
    network.observeTargets(inputs, Stats.of(1, 3));
    // The heads start near zero, where every output would agree with every other.
    Random random = new Random(1);
    float[] weights = network.weights().values();
    for (int i = 0; i < weights.length; i++) {
      weights[i] += 0.15f * (float) random.nextGaussian();
    }
    return agent;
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
