package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The names of what is new sort before, between and after the old ones. */
class GrownAgentTest {
  private static final BaseModel LARGER =
      Towns.MODEL.toBuilder()
          .type("dog")
          .bool("Barking")
          .real("Height", "person")
          .bool("Walks", "person", "dog")
          .bool("Met", "person", "person", "person", "dog")
          .action("feed", "dog")
          .action("pay", Range.REAL, Value.of(0.0), "person")
          .action("walk", "person", "dog")
          .build();

  @TempDir Path folder;

  private static Observation withDogs(Observation town) {
    BaseGroundedModel instance =
        BaseGroundedModel.builder(LARGER)
            .objects("person", town.instance().objects("person"))
            .objects("city", town.instance().objects("city"))
            .objects("dog", "d1", "d2")
            .build();
    Facts.Builder<State> facts = State.builder();
    town.facts().forEach(facts::set);
    facts
        .add("Barking")
        .set("Height", 1.8, "p0")
        .add("Walks", "p1", "d2")
        .add("Met", "p0", "p1", "p2", "d1");
    return Observation.of(instance, facts.build());
  }

  private static void assertPlaysAlike(Agent old, Agent grown) {
    for (long seed = 0; seed < 3; seed++) {
      Observation town = Towns.town(4, seed);
      Map<Action, Double> before = old.probabilities(town);
      Map<Action, Double> after = grown.probabilities(withDogs(town));
      assertThat(after).containsOnlyKeys(before.keySet());
      before.forEach(
          (action, chance) -> assertThat(after.get(action)).isCloseTo(chance, within(1e-5)));
      assertThat(grown.decide(withDogs(town), Choice.GREEDY, new Random(0)).value())
          .isCloseTo(old.decide(town, Choice.GREEDY, new Random(0)).value(), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"basic", "gin", "attention", "multi", "gated", "repeated"})
  void itPlaysAsBeforeAlsoFromItsFile(String layer) throws IOException {
    Agent old = Towns.agent(NetworkConfig.defaults().withLayer(layer));
    Agent grown = old.grownTo(LARGER);
    assertPlaysAlike(old, grown);
    grown.save(folder.resolve("grown.relata"));
    assertPlaysAlike(old, Agent.load(folder.resolve("grown.relata")));
  }

  @Test
  void onceItIsTrainedItSeesAndTakesWhatIsNew() {
    Agent grown = Towns.agent(NetworkConfig.defaults()).grownTo(LARGER);
    Observation town = withDogs(Towns.town(4, 0));
    double before = grown.decide(town, Choice.GREEDY, new Random(0)).value();
    grown.actorCritic().setTrainedModel(LARGER);

    assertThat(grown.decide(town, Choice.GREEDY, new Random(0)).value()).isNotEqualTo(before);
    assertThat(Towns.sample(grown, town, 300)).anyMatch(action -> action.holds("feed", "d1"));
  }

  @Test
  void aModelCannotLoseAnything() {
    Agent agent = Agent.create(LARGER, NetworkConfig.defaults());
    assertThatThrownBy(() -> agent.grownTo(Towns.MODEL))
        .hasMessage("an agent's model can only grow, but predicate 'Barking' is missing");
  }
}
