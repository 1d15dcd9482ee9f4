package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models that a search was blind to, and models that are wrong. */
class PddlCasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path folder;

  private JsonNode plan(String name) {
    return Command.json(
        "plan",
        CASES.resolve(name),
        "--instances",
        "problem.pddl",
        "--out",
        folder.resolve("plan"));
  }

  @ParameterizedTest
  @CsvSource({"blind-to-forall, 25", "blind-to-negation, 25", "problem-object-in-domain, 1"})
  void theShortestPlanIsFound(String name, int length) {
    assertThat(plan(name).get("length").asInt()).isEqualTo(length);
  }

  @Test
  void aProofThatThereIsNoPlanNamesTheGoal() {
    JsonNode result = plan("no-plan-exists");
    assertThat(result.get("unsolvable").asBoolean()).isTrue();
    assertThat(result.get("reason").asText()).isEqualTo("nothing can make (blue a) true");
    assertThat(folder.resolve("plan")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "ill-typed-fact, but 'top' is not",
    "object-of-two-types, 'mint'' is declared already'"
  })
  void checkWarnsWithThePlace(String name, String warning) {
    assertThat(Command.json("check", CASES.resolve(name)).at("/warnings/0").asText())
        .containsPattern("problem.pddl:\\d+:\\d+: warning: ")
        .contains(warning);
  }

  @Test
  void sensingIsRefusedByName() {
    assertThat(Command.refusal("check", CASES.resolve("sensing-action")))
        .contains("sensing actions are not supported");
  }
}
