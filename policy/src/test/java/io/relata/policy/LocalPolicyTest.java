package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.NetworkConfig;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.wrappers.Derivation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalPolicyTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("robot")
          .constant("sees", Range.BOOL, "robot", "robot")
          .bool("alarmed", "robot")
          .real("charge", "robot")
          .action("push", Range.REAL, Value.of(0.0), "robot")
          .build();

  /** What the first of a row of robots does, when one of them is alarmed. */
  private static double push(Agent agent, int robots, int alarmed) {
    Facts.Builder<State> row = State.builder();
    Facts.Builder<State> facts = State.builder().add("alarmed", "r" + alarmed);
    for (int robot = 1; robot < robots; robot++) {
      row.add("sees", "r" + (robot - 1), "r" + robot).add("sees", "r" + robot, "r" + (robot - 1));
      facts.set("charge", robot == alarmed ? 3.0 : 1.0, "r" + robot);
    }
    BaseGroundedModel instance =
        BaseGroundedModel.builder(MODEL).objectsIn(row.build()).constants(row.build()).build();
    return agent
        .act(Observation.of(instance, facts.build()).withLegality(Legality.unlimited()))
        .get(Grounding.of("push", "r0"))
        .asDouble();
  }

  /** With weights that hide no path. */
  private static Agent agent(String layer, int layers, Derivation kind) {
    Agent agent =
        Agent.create(
            MODEL,
            NetworkConfig.defaults().withLayer(layer).withLayers(layers),
            GraphConfig.defaults(MODEL).withKind(kind),
            0);
    float[] weights = agent.actorCritic().weights().values();
    Random random = new Random(0);
    for (int i = 0; i < weights.length; i++) {
      weights[i] += (float) (0.05 * random.nextGaussian());
    }
    return agent;
  }

  @ParameterizedTest
  @ValueSource(strings = {"basic", "gin", "attention", "multi", "gated", "repeated"})
  void aFactBeyondTheLayersChangesNothing(String layer) {
    for (int links = 1; links <= 3; links++) {
      Agent local = agent(layer, links, Derivation.LOCAL);
      double unaware = push(local, 9, 8);
      assertThat(push(local, 9, links + 1)).isEqualTo(unaware);
      assertThat(push(local, 30, 20)).isEqualTo(unaware);
      assertThat(push(local, 9, links)).isNotEqualTo(unaware);
    }
  }

  @Test
  void anotherGraphHearsFromAfar() {
    Agent pooling = agent("multi", 2, Derivation.TUPLES);
    assertThat(push(pooling, 9, 8)).isNotEqualTo(push(pooling, 9, 4));
  }

  @Test
  void aLocalAgentStaysLocalInItsFile(@TempDir Path folder) throws IOException {
    Agent local = agent("multi", 2, Derivation.LOCAL);
    local.save(folder.resolve("local.relata"));
    assertThat(push(Agent.load(folder.resolve("local.relata")), 30, 3))
        .isEqualTo(push(local, 9, 8));
  }
}
