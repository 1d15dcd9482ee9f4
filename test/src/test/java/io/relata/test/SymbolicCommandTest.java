package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymbolicCommandTest {
  @TempDir Path folder;

  @Test
  void theOptimalPolicyEarnsTheOptimumAndAWrittenOneLess() throws IOException {
    JsonNode solved = Command.json("solve", "cistern", "--symbolic").at("/results/0");
    double optimum = solved.get("optimalReturn").asDouble();
    JsonNode played =
        Command.json("evaluate", "optimal", "cistern", "--episodes", 2000).at("/results/0");
    assertThat(played.get("meanReturn").asDouble())
        .isCloseTo(optimum, within(4 * played.get("standardError").asDouble()));
    assertThat(solved.at("/policy/0/result").asText()).isEqualTo("buy = 3");

    Path policy = Files.writeString(folder.resolve("policy.txt"), "buy = 0;");
    JsonNode idle =
        Command.json("evaluate", "noop", "cistern", "--episodes", 2000).at("/results/0");
    assertThat(
            Command.json("solve", "cistern", "--symbolic", "--policy", policy)
                .at("/results/0/policyReturn")
                .asDouble())
        .isCloseTo(
            idle.get("meanReturn").asDouble(), within(4 * idle.get("standardError").asDouble()))
        .isLessThan(optimum);
  }

  @Test
  void theOptimumTeachesAndIsPlottedBesideThePupil() {
    Path run = folder.resolve("run");
    Command.json(
        "train",
        "cistern",
        "--set",
        "learner=dagger",
        "--teacher",
        "optimal",
        "--steps",
        600,
        "--out",
        run);
    Path plot = folder.resolve("plot.svg");
    Object[] line = {
      "solve", "cistern", "--symbolic", "--plot", "level=0:10", "--agent", run, "--out", plot
    };
    Command.json(line);
    assertThat(plot).content().contains("<svg", ">agent<", ">buy<").doesNotContain("NaN");
    assertThat(Command.refusal(line)).contains("--force");

    Path diagram = folder.resolve("policy.dot");
    Command.json("solve", "cistern", "--symbolic", "--diagram", "policy", "--out", diagram);
    assertThat(diagram).content().contains("digraph", "buy = 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solve cistern                                          | --symbolic takes real ones
          solve cistern --horizon 2                              | need --symbolic
          solve cistern --symbolic --horizon 0                   | horizon must be
          solve cistern --symbolic --plot level=0:10             | need --out
          solve cistern --symbolic --plot level --out no.svg     | like level=0:10
          solve cistern --symbolic --plot levl=0:1 --out no.svg  | did you mean 'level'
          solve cistern --symbolic --plot level=1:0 --out no.svg | to a larger one
          solve cistern --symbolic --diagram value --out no.png  | end it in .svg
          solve cistern --symbolic --agent noop                  | --policy
          solve kilns --instances 1 --symbolic                   | Uniform
          """)
  void badLinesAreRefused(String line, String message) {
    assertThat(Command.refusal((Object[]) line.split(" "))).contains(message);
  }
}
