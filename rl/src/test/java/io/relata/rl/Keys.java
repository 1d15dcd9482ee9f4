package io.relata.rl;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One key opens the door that has the prize behind it. Taking that key earns the stake. */
public final class Keys implements Environment {
  public static final BaseModel MODEL =
      BaseModel.builder()
          .type("key")
          .type("door")
          .bool("Opens", "key", "door")
          .bool("Prize", "door")
          .action("take", "key")
          .build();

  private final int size;
  private final double stake;
  private final BaseGroundedModel instance;
  private Observation observation;
  private String winner;

  public Keys(int size, double stake) {
    this.size = size;
    this.stake = stake;
    instance =
        BaseGroundedModel.builder(MODEL)
            .objects("key", names("k"))
            .objects("door", names("d"))
            .build();
  }

  private List<String> names(String prefix) {
    return IntStream.range(0, size).mapToObj(i -> prefix + i).toList();
  }

  @Override
  public Observation reset(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    int shift = random.nextInt(size);
    int key = random.nextInt(size);
    winner = "k" + key;
    Facts.Builder<State> facts = State.builder().add("Prize", "d" + (key + shift) % size);
    IntStream.range(0, size).forEach(i -> facts.add("Opens", "k" + i, "d" + (i + shift) % size));
    observation = Observation.of(instance, facts.build());
    return observation;
  }

  @Override
  public Step step(Action action) {
    return Step.terminated(observation, action.holds("take", winner) ? stake : 0);
  }
}
