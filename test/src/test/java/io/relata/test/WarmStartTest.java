package io.relata.test;

import static com.google.common.base.Preconditions.checkState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.CoachConfig;
import io.relata.rl.Evaluation;
import io.relata.rl.Learner;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A swing pays only after many costly pushes in time with it, so every gradient says to rest. */
class WarmStartTest {
  private static final String RULES =
      """
      domain swing {
        pvariables {
          angle : { state-fluent, real, default = 0 };
          speed : { state-fluent, real, default = 0 };
          push : { action-fluent, real, default = 0 };
        };
        cpfs {
          speed' = 0.98 * speed - 0.1 * angle + 0.02 * push;
          angle' = angle + speed';
        };
        reward = 10 * (angle' >= 1) - 0.1 * push * push;
        termination { angle >= 1; };
        action-preconditions { push >= -1; push <= 1; };
      }
      instance one { domain = swing; horizon = 80; discount = 1.0; }
      """;
  private static final RddlInstance SWING = RddlDomain.parse("swing.rddl", RULES).instance();
  private static final NetworkConfig SMALL = NetworkConfig.defaults().withLayers(1);
  private static final Learner PLAIN = new Ppo(PpoConfig.defaults());
  private static final Learner COACHED = Learner.auto(SWING.domain().model()).withNotes(note -> {});

  @TempDir Path folder;

  private static Agent trained(Learner learner, int steps) {
    Agent agent = Agent.create(SWING.newEnvironment().reset(0).instance().model(), SMALL);
    learner.train(agent, SWING::newEnvironment, Budget.steps(steps));
    return agent;
  }

  private static double earned(Agent agent) {
    return Evaluation.run(agent, SWING::newEnvironment, 1, 0).mean();
  }

  @Test
  void aPlanIsLearnedWhereRewardsPointAway() {
    assertThat(earned(trained(PLAIN, 150_000))).isNotPositive();
    assertThat(earned(trained(COACHED, 150_000))).isGreaterThan(6);
  }

  /** By an agent that learns nothing, and so stays behind every plan. */
  private static double ledTasks(String reward) {
    RddlInstance instance =
        RddlDomain.parse("swing.rddl", RULES.replace("10 * (angle' >= 1)", reward)).instance();
    List<Double> counts = new ArrayList<>();
    new Ppo(PpoConfig.builder().learningRate(0).build())
        .withCoach(CoachConfig.builder().validations(2).build())
        .withNotes(note -> {})
        .withCallback(metrics -> counts.add(metrics.values().getOrDefault("ledTasks", 0.0)))
        .train(
            Agent.create(instance.domain().model(), SMALL),
            instance::newEnvironment,
            Budget.steps(30_000));
    return Collections.max(counts);
  }

  @Test
  void onlyAPlanThatGradientsCannotSeeIsImitated() {
    assertThat(ledTasks("10 * (angle' >= 1) - 0.1 * speed * speed")).isOne();
    assertThat(ledTasks("-10 * abs[angle' - 0.15]")).isZero();
  }

  @Test
  void aRunThatIsKilledWhileItImitatesEndsWithTheSameAgent() {
    Learner saving = COACHED.withCheckpoints(folder, 3000);
    for (int killedAt : new int[] {5000, 25_000}) {
      Callback kill = metrics -> checkState(metrics.steps() < killedAt, "killed");
      assertThatThrownBy(() -> trained(saving.withCallback(kill), 40_000)).hasMessage("killed");
    }
    assertThat(trained(saving, 40_000).actorCritic().weights().values())
        .isEqualTo(trained(COACHED, 40_000).actorCritic().weights().values());
  }
}
