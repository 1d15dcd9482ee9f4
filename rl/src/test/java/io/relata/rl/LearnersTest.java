package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.data.Episode;
import io.relata.data.EpisodeJson;
import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.policy.Agent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearnersTest {
  private static final Tasks KEYS = Tasks.generated(random -> new Keys(random.nextInt(2, 5), 1));
  private static final ImitationConfig IMITATION = new ImitationConfig(8, 8, 1000, 0.005);

  /** Takes the key that opens the prize's door. */
  private static final Policy EXPERT =
      (observation, random) ->
          observation.facts().keySet().stream()
              .filter(
                  fact ->
                      fact.predicate().equals("Opens")
                          && observation.facts().holds("Prize", fact.arguments().get(1)))
              .map(fact -> Action.of("take", fact.arguments().get(0)))
              .findFirst()
              .orElseThrow();

  private static double successAfter(
      Learner learner, Tasks tasks, NetworkConfig network, int steps) {
    Agent agent = Agent.create(Keys.MODEL, network.withLayers(2));
    learner.train(agent, tasks, Budget.steps(steps));
    return Evaluation.run(agent, () -> new Keys(8, 1), 100, 9).mean();
  }

  static Stream<NetworkConfig> networks() {
    NetworkConfig defaults = NetworkConfig.defaults();
    return Stream.concat(
        Stream.of("gin", "attention", "multi", "gated", "repeated").map(defaults::withLayer),
        Arrays.stream(Aggregation.values()).map(defaults.withLayer("basic")::withAggregation));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void everyLayerAndAggregationLearns(NetworkConfig network) {
    assertThat(
            successAfter(
                new Ppo(
                    PpoConfig.builder()
                        .environments(16)
                        .rolloutSteps(16)
                        .minibatchSize(64)
                        .build()),
                KEYS,
                network,
                6000))
        .isGreaterThan(0.95);
  }

  @Test
  void cloningLearnsFromAPolicy() {
    assertThat(
            successAfter(
                Imitation.cloning(EXPERT, IMITATION), KEYS, NetworkConfig.defaults(), 1000))
        .isGreaterThan(0.95);
  }

  @Test
  void cloningLearnsFromRecordings() {
    List<Episode> episodes =
        LongStream.range(0, 50)
            .mapToObj(
                seed ->
                    EpisodeJson.read(
                        EpisodeJson.write(Evaluation.record(EXPERT, new Keys(3, 1), seed)),
                        Keys.MODEL))
            .toList();
    assertThat(
            successAfter(
                Imitation.ofRecordings(IMITATION),
                Tasks.recorded(episodes),
                NetworkConfig.defaults(),
                1000))
        .isGreaterThan(0.95);
  }

  @Test
  void daggerLearnsWhileTheAgentTakesOver() {
    assertThat(
            successAfter(Imitation.dagger(EXPERT, IMITATION), KEYS, NetworkConfig.defaults(), 1000))
        .isGreaterThan(0.95);
    // An agent that cannot learn shows who is acting.
    List<Double> returns = new ArrayList<>();
    successAfter(
        Imitation.dagger(EXPERT, new ImitationConfig(8, 1, 1000, 0))
            .withCallback(metrics -> returns.add(metrics.values().get(Metrics.MEAN_RETURN))),
        KEYS,
        NetworkConfig.defaults(),
        1000);
    assertThat(returns.get(0)).isGreaterThan(0.65);
    assertThat(returns.get(returns.size() - 1)).isLessThan(0.45);
  }

  @Test
  void softActorCriticLearns() {
    assertThat(successAfter(new Sac(SacConfig.defaults()), KEYS, NetworkConfig.defaults(), 5000))
        .isGreaterThan(0.95);
  }

  @ParameterizedTest
  @EnumSource(value = Ordering.class, names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void cloningLearnsSeveralActionsAndANumberAtOnce(Ordering ordering) {
    BaseModel model =
        BaseModel.builder()
            .type("t")
            .bool("Red", "t")
            .action("mark", "t")
            .action("pour", Range.REAL, Value.of(0.0))
            .build();
    Observation only =
        Observation.of(
                model,
                State.builder().add("Red", "a").add("Red", "b").set("Red", false, "c").build())
            .withLegality(
                Legality.upTo(3).require(Constraint.between(Grounding.of("pour"), 0, 10)));
    Action wanted = Action.builder().add("mark", "a").add("mark", "b").set("pour", 7.0).build();
    Agent agent =
        Agent.create(model, NetworkConfig.defaults().withLayers(1).withOrdering(ordering));
    Episode recorded =
        EpisodeJson.read(
            EpisodeJson.write(
                new Episode(only, List.of(wanted), List.of(Step.terminated(only, 0)))),
            model);
    Imitation.ofRecordings(IMITATION)
        .train(agent, Tasks.recorded(List.of(recorded)), Budget.steps(2000));
    assertThat(agent.act(only).keySet()).isEqualTo(wanted.keySet());
    assertThat(agent.act(only).get(Grounding.of("pour")).asDouble()).isCloseTo(7, within(0.2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, -200})
  void cloningFindsAFarNumberFromTheOtherSideOfItsDefault(double far) {
    BaseModel model = BaseModel.builder().action("push", Range.REAL, Value.of(0.0)).build();
    Observation only = Observation.of(model, State.empty());
    Agent agent = Agent.create(model, NetworkConfig.defaults().withLayers(1));
    for (double shown : List.of(-far / 100, far)) {
      Action wanted = Action.builder().set("push", shown).build();
      Episode recorded = new Episode(only, List.of(wanted), List.of(Step.terminated(only, 0)));
      Imitation.ofRecordings(IMITATION)
          .train(
              agent, Tasks.recorded(List.of(recorded)), Budget.steps(shown == far ? 5000 : 2000));
    }
    assertThat(agent.act(only).get(Grounding.of("push")).asDouble()).isCloseTo(far, within(20.0));
  }
}
