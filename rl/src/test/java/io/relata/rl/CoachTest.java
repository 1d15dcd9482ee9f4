package io.relata.rl;

import static com.google.common.base.Preconditions.checkState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.wrappers.Wrapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoachTest {
  private static final NetworkConfig SMALL = NetworkConfig.defaults().withLayers(1).withWidth(8);
  private static final Learner PLAIN = new Ppo(PpoConfig.builder().rolloutSteps(16).build());
  private static final Learner COACHED = PLAIN.withCoach(CoachConfig.defaults());
  private static final Budget BUDGET = Budget.steps(15_000);

  @TempDir Path folder;

  private static Tasks locks() {
    return Tasks.of(List.of(() -> new Lock(16)))
        .withMaker((seed, scale) -> Optional.of(() -> new Lock(16 + (int) scale)));
  }

  @Test
  void aRewardThatRandomPlayNeverMeetsIsFound() {
    List<Double> returns =
        Stream.of(PLAIN, COACHED)
            .map(
                learner -> {
                  Agent agent = Agent.create(Lock.MODEL, SMALL);
                  learner.train(agent, () -> new Lock(16), BUDGET);
                  return Evaluation.run(agent, () -> new Lock(16), 10, 0).mean();
                })
            .toList();

    assertThat(returns).containsExactly(0.0, 1.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1_000, 4_000, 11_000})
  void aRunThatIsKilledEndsWithTheSameAgent(int killedAt) {
    Agent straight = Agent.create(Lock.MODEL, SMALL);
    COACHED.train(straight, locks(), BUDGET);
    Learner saving =
        COACHED
            .withCheckpoints(folder, 700)
            .withNotes(note -> assertThat(note).doesNotContain("anew", "damaged"));
    Callback kill = metrics -> checkState(metrics.steps() < killedAt, "killed");

    assertThatThrownBy(
            () -> saving.withCallback(kill).train(Agent.create(Lock.MODEL, SMALL), locks(), BUDGET))
        .hasMessage("killed");
    Agent resumed = Agent.create(Lock.MODEL, SMALL);
    saving.train(resumed, locks(), BUDGET);

    assertThat(resumed.actorCritic().weights().values())
        .isEqualTo(straight.actorCritic().weights().values());
  }

  @Test
  void madeUpInstancesAreTrainedAndValidatedOnInARangeOfSizes() {
    Map<Long, Double> scales = new ConcurrentHashMap<>();
    Set<String> metrics = new HashSet<>();
    Tasks tasks =
        Tasks.of(List.of(() -> new Keys(3, 1)))
            .named(List.of("three"))
            .withMaker(
                (seed, scale) -> {
                  assertThat(scales.put(seed, scale)).as("each is made once").isNull();
                  return Optional.of(() -> new Keys(1 + (int) (3 * scale), 1));
                });

    COACHED
        .withCallback(round -> metrics.addAll(round.values().keySet()))
        .train(Agent.create(Keys.MODEL, SMALL), tasks, Budget.steps(3000));

    assertThat(scales.values())
        .anyMatch(scale -> scale < 0.6)
        .anyMatch(scale -> scale > 2)
        .hasSizeGreaterThan(10);
    assertThat(metrics)
        .contains("validation/three", "validation/made-up 1", "validation/made-up 4");
  }

  @Test
  void anErrorEndsARunOnlyInAGivenInstance() {
    Supplier<Environment> broken =
        () ->
            new Wrapper(new Keys(3, 1)) {
              @Override
              public Step step(Action action) {
                throw new BadInputException("no such probability");
              }
            };
    Tasks tasks =
        Tasks.of(List.of(() -> new Keys(3, 1))).withMaker((seed, scale) -> Optional.of(broken));

    assertThat(COACHED.train(Agent.create(Keys.MODEL, SMALL), tasks, Budget.steps(2000)).steps())
        .isEqualTo(2000);
    assertThatThrownBy(
            () -> COACHED.train(Agent.create(Keys.MODEL, SMALL), broken, Budget.steps(2000)))
        .hasMessage("no such probability");
  }

  @Test
  void anAgentThatWasSpoiltAtTheEndGivesWayToAnEarlierOne() {
    Agent agent = Agent.create(Keys.MODEL, NetworkConfig.defaults());
    List<String> notes = new ArrayList<>();
    Callback spoil =
        round -> {
          if (round.steps() == 10_000) {
            Arrays.fill(agent.actorCritic().weights().values(), 0);
          }
        };

    COACHED
        .withCallback(spoil)
        .withNotes(notes::add)
        .train(agent, () -> new Keys(3, 1), Budget.steps(10_000));

    assertThat(Evaluation.run(agent, () -> new Keys(3, 1), 50, 0).mean()).isEqualTo(1);
    assertThat(notes).singleElement().asString().contains("earlier agent");
  }
}
