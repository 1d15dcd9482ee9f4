package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.experiment.Problem;
import io.relata.experiment.RunSettings;
import io.relata.experiment.TrainingRun;
import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Learner;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems on which reals that are drawn from all of their range do harm. */
class UnstableControlTest {
  // Past a heat of 3 it runs away, and a tenth of the range gets there in one step.
  private static final String KETTLE =
      """
      domain kettle {
        pvariables {
          WANTED : { non-fluent, real, default = 1 };
          heat : { state-fluent, real, default = 0 };
          power : { action-fluent, real, default = 0 };
        };
        cpfs {
          heat' = if (abs[heat] > 3) then max[-1000000, min[1000000, 10 * heat]] else 0.7 * heat + power;
        };
        reward = -pow[heat - WANTED, 2];
        action-preconditions { power >= -15; power <= 15; };
      }
      instance one { domain = kettle; horizon = 30; discount = 1.0; }
      """;
  // The least lasting push takes it off its spot, and nothing shows the way back.
  private static final String PUCK =
      """
      domain puck {
        pvariables {
          x : { state-fluent, real, default = 0 };
          push : { action-fluent, real, default = 1 };
        };
        cpfs { x' = x + push; };
        reward = abs[x] < 0.000001;
        action-preconditions { push >= -1; push <= 1; };
      }
      instance one { domain = puck; horizon = 10; discount = 1.0; }
      """;
  // No angle moves the fuel, and the heading only moves itself.
  private static final String BOAT =
      """
      domain boat {
        pvariables {
          PORT : { non-fluent, real, default = 5 };
          x : { state-fluent, real, default = 0 };
          fuel : { state-fluent, real, default = 0 };
          heading : { state-fluent, real, default = 1 };
          rudder : { action-fluent, real, default = 0 };
        };
        cpfs {
          x' = x + cos[heading];
          fuel' = fuel - abs[rudder];
          heading' = heading + rudder * sin[heading];
        };
        reward = -abs[x - PORT] + (fuel - PORT) + (heading - PORT);
      }
      instance one { domain = boat; horizon = 10; discount = 1.0; }
      """;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private final List<Metrics> rounds = new ArrayList<>();

  private static RddlInstance instance(String text) {
    return RddlDomain.parse("touchy.rddl", text).instance();
  }

  private double earned(String text, int steps) {
    return earned(text, steps, 0);
  }

  private double earned(String text, int steps, long seed) {
    RddlInstance instance = instance(text);
    Agent agent = Agent.create(instance.domain().model(), NetworkConfig.defaults().withLayers(1));
    Learner.auto(agent.model())
        .withSeed(seed)
        .withNotes(notes::add)
        .withCallback(rounds::add)
        .train(agent, instance::newEnvironment, Budget.steps(steps));
    return Evaluation.run(agent, instance::newEnvironment, 1, 0).mean();
  }

  @Test
  void anExplosiveSystemIsSteeredFromANarrowStart() {
    // Doing nothing earns -30, and the best is -1.
    assertThat(earned(KETTLE, 20_000)).isGreaterThan(-5);
    // Over all of the range, it would be 3.4.
    assertThat(rounds.get(0).values().get("entropy")).isLessThan(1);
    assertThat(notes).noneMatch(note -> note.contains("nothing better"));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void theStartIsNarrowEvenIfThatExplodesEveryOtherTime(long seed) {
    earned(KETTLE.replace("+ power;", "+ power + 5 * Bernoulli(0.03);"), 64, seed);
    assertThat(rounds.get(0).values().get("entropy")).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void aHugeLossByChanceIsNoReasonToStartNarrow(long seed) {
    earned(
        PUCK.replace("abs[x] < 0.000001", "-0.001 - 1000 * Bernoulli(0.1)")
            .replace("1; };", "15; };")
            .replace("-1;", "-15;"),
        64,
        seed);
    assertThat(rounds.get(0).values().get("entropy")).isGreaterThan(3);
  }

  @Test
  void anAgentThatIsWorseThanHoldingStillHoldsStill() {
    assertThat(earned(PUCK, 4000)).isEqualTo(10);
    assertThat(notes).anyMatch(note -> note.contains("nothing better"));
  }

  @Test
  void theRulesAnglesAndDifferencesAreDerivedUnlessAPlainerGraphIsAsked() throws IOException {
    RddlInstance instance = instance(KETTLE.replace("0.7 * heat", "tan[heat]"));
    assertThat(derived(instance, RunSettings.defaults(), "usual"))
        .containsExactly(
            "difference:WANTED:heat = difference(WANTED, heat)",
            "sin:heat = sin(heat)",
            "cos:heat = cos(heat)");
    assertThat(derived(instance, RunSettings.defaults().with("graph", "plain"), "plain")).isEmpty();
    assertThat(derived(instance, RunSettings.defaults().with("derived", List.of()), "none"))
        .isEmpty();
  }

  @Test
  void aDifferenceIsTurnedByTheAngleThatMovesIt() {
    assertThat(instance(BOAT).domain().derived())
        .filteredOn(definition -> definition.startsWith("product"))
        .map(definition -> definition.substring(definition.indexOf('(')))
        .containsExactly("(difference:PORT:x, sin:heading)", "(difference:PORT:x, cos:heading)");
  }

  private List<String> derived(RddlInstance instance, RunSettings settings, String name)
      throws IOException {
    try (TrainingRun run =
        TrainingRun.builder(name, Problem.of(Map.of("1", instance)))
            .instances(List.of("1"))
            .settings(settings)
            .create(folder.resolve(name))) {
      return run.agent().graph().derived();
    }
  }
}
