package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.Recurrence;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.policy.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CheckpointTest {
  private static final Budget BUDGET = Budget.steps(900);
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("t")
          .bool("on", "t")
          .bool("near", "t", "t")
          .real("level")
          .action("flip", "t")
          .action("join", "t", "t")
          .build();
  private static final BaseModel WITH_REAL =
      MODEL.toBuilder().action("pour", Range.REAL, Value.of(0.0)).build();

  @TempDir Path folder;

  /** Episodes that span rounds, with several actions a step. */
  private static final class Switches implements Environment {
    private final BaseGroundedModel instance;
    private final LongUnaryOperator seeding;
    private RandomGenerator random;
    private int stepsLeft;

    Switches(BaseModel model, LongUnaryOperator seeding) {
      instance = BaseGroundedModel.builder(model).objects("t", "a", "b", "c").build();
      this.seeding = seeding;
    }

    @Override
    public Observation reset(long seed) {
      random = new SplittableRandom(seeding.applyAsLong(seed));
      stepsLeft = 23;
      return observe();
    }

    @Override
    public Step step(Action action) {
      stepsLeft--;
      return Step.of(observe(), (action.holds("flip", "a") ? 1 : 0) + random.nextGaussian());
    }

    private Observation observe() {
      return Observation.of(
              instance,
              State.builder()
                  .set("on", random.nextBoolean(), "a")
                  .set("near", random.nextBoolean(), "b", "c")
                  .set("level", random.nextDouble())
                  .build())
          .withLegality(Legality.upTo(2))
          .withStepsLeft(stepsLeft);
    }
  }

  /** Stands for kill -9: nothing is saved on the way out. */
  private static final class Killed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static Learner ppo() {
    return new Ppo(PpoConfig.builder().environments(4).rolloutSteps(25).build());
  }

  static Stream<Arguments> learners() {
    NetworkConfig small = NetworkConfig.defaults().withLayers(1).withWidth(8);
    ImitationConfig imitation = new ImitationConfig(6, 1, 300, 0.01);
    return Stream.of(
        Arguments.of(ppo(), WITH_REAL, small),
        Arguments.of(ppo(), MODEL, small.withMemory(Recurrence.ON)),
        Arguments.of(
            new Sac(new SacConfig(400, 1, 0.01, 0.9, 0.4, 0.05)),
            MODEL,
            small.withMemory(Recurrence.ON)),
        Arguments.of(
            Imitation.dagger(Policy.random(), imitation),
            WITH_REAL,
            small.withOrdering(Ordering.OBJECT_FIRST)),
        Arguments.of(
            Imitation.cloning(Agent.create(MODEL, small.withMemory(Recurrence.ON)), imitation),
            MODEL,
            small));
  }

  private byte[] train(Learner learner, BaseModel model, NetworkConfig network) throws IOException {
    Agent agent = Agent.create(model, network);
    learner.train(agent, () -> new Switches(model, seed -> seed), BUDGET);
    agent.save(folder.resolve("agent"));
    return Files.readAllBytes(folder.resolve("agent"));
  }

  private Learner saving(Learner learner) {
    return learner.withCheckpoints(folder.resolve("saved"), 200);
  }

  private static Learner killedAt(long steps, Learner learner) {
    return learner.withCallback(
        metrics -> {
          if (metrics.steps() >= steps) {
            throw new Killed();
          }
        });
  }

  private List<Path> checkpoints() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("saved"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("learners")
  void aKilledRunEndsWithTheSameAgent(Learner learner, BaseModel model, NetworkConfig network)
      throws IOException {
    for (long steps : new long[] {300, 750}) {
      assertThatThrownBy(() -> train(killedAt(steps, saving(learner)), model, network))
          .isInstanceOf(Killed.class);
    }
    List<Long> seen = new ArrayList<>();
    assertThat(
            train(
                saving(learner).withCallback(metrics -> seen.add(metrics.steps())), model, network))
        .isEqualTo(train(learner, model, network));
    assertThat(seen.get(0)).isGreaterThan(600);
    assertThat(checkpoints()).hasSize(2);
  }

  @Test
  void aRunThatIsAskedToStopLosesNoStep() throws IOException {
    NetworkConfig network = NetworkConfig.defaults().withLayers(1);
    AtomicInteger asked = new AtomicInteger();
    List<Long> seen = new ArrayList<>();
    Learner watched = saving(ppo()).withCallback(metrics -> seen.add(metrics.steps()));
    train(
        watched.withCallback(
            new Callback() {
              @Override
              public void onUpdate(Metrics metrics) {}

              @Override
              public boolean shouldStop() {
                return !seen.isEmpty() && asked.incrementAndGet() > 10;
              }
            }),
        MODEL,
        network);
    assertThat(seen).hasSizeLessThan(9);
    assertThat(train(watched, MODEL, network)).isEqualTo(train(ppo(), MODEL, network));
    assertThat(seen).hasSize(9);
  }

  @Test
  void aDamagedCheckpointGivesWayToTheOneBefore() throws IOException {
    NetworkConfig network = NetworkConfig.defaults().withLayers(1);
    byte[] whole = train(saving(ppo()), MODEL, network);
    byte[] newest = Files.readAllBytes(checkpoints().get(1));
    newest[newest.length / 2] ^= 1;
    Files.write(checkpoints().get(1), newest);
    List<String> notes = new ArrayList<>();
    assertThat(train(saving(ppo()).withNotes(notes::add), MODEL, network)).isEqualTo(whole);
    assertThat(notes).singleElement().asString().contains("900.zip is damaged", "from step 800");

    for (Path file : checkpoints()) {
      Files.write(file, Arrays.copyOf(newest, 100));
    }
    assertThatThrownBy(() -> train(saving(ppo()), MODEL, network))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("No earlier checkpoint");
  }

  @Test
  void theCheckpointOfAnotherRunIsRefusedByItsDifference() throws IOException {
    NetworkConfig network = NetworkConfig.defaults().withLayers(1);
    train(saving(ppo()), MODEL, network);
    assertThatThrownBy(() -> train(saving(ppo()).withSeed(4), MODEL, network))
        .hasMessageContaining("seed was 0, and is now 4");
    assertThatThrownBy(() -> train(saving(ppo()), MODEL, network.withWidth(4)))
        .hasMessageContaining("network.width was 16, and is now 4");
  }

  @Test
  void anEnvironmentThatIgnoresItsSeedResumesWithANote() {
    AtomicLong drifting = new AtomicLong();
    List<String> notes = new ArrayList<>();
    for (long steps : new long[] {100, 200}) {
      assertThat(
              saving(ppo())
                  .withNotes(notes::add)
                  .train(
                      Agent.create(MODEL, NetworkConfig.defaults()),
                      () -> new Switches(MODEL, seed -> drifting.incrementAndGet()),
                      Budget.steps(steps))
                  .steps())
          .isEqualTo(steps);
    }
    assertThat(notes).singleElement().asString().contains("start anew");
  }
}
