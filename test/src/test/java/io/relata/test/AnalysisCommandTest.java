package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnalysisCommandTest {
  @TempDir Path folder;

  private static Path competition(String domain) {
    return Corpus.root().resolve("competitions").resolve(domain);
  }

  @Test
  void sysAdminHasItsKnownOptimum() {
    assertThat(
            Command.json("solve", competition("IPPC2011/SysAdmin/MDP"), "--instances", 1)
                .at("/results/0/optimalReturn")
                .asDouble())
        .isCloseTo(342.680464, within(1e-6));
    assertThat(Command.refusal("solve", competition("IPPC2011/SysAdmin/MDP"), "--instances", 10))
        .contains("too large", "50 state fluents");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "IPPC2011/Navigation",
        "IPPC2014/CrossingTraffic",
        "IPPC2014/Elevators",
        "IPPC2014/SkillTeaching",
        "IPPC2014/TriangleTireworld"
      })
  void theOptimumIsWhatItsPolicyEarns(String domain) {
    JsonNode earned =
        Command.json(
                "evaluate",
                "optimal",
                competition(domain + "/MDP"),
                "--instances",
                1,
                "--episodes",
                2000)
            .at("/results/0");
    assertThat(
            Command.json("solve", competition(domain + "/MDP"), "--instances", 1)
                .at("/results/0/optimalReturn")
                .asDouble())
        .isCloseTo(
            earned.get("meanReturn").asDouble(),
            within(1e-9 + 4 * earned.get("standardError").asDouble()));
  }

  @Test
  void aFireReadsItsNeighboursItselfItsFuelAndItsAction() {
    assertThat(
            Command.run(
                    "inspect",
                    competition("IPPC2014/Wildfire/MDP"),
                    "--instances",
                    1,
                    "--fluent",
                    "burning'(x1,y1)")
                .err())
        .contains(
            "burning'(x1,y1) reads burning(x1,y1), burning(x1,y2), burning(x2,y1), burning(x2,y2),"
                + " out-of-fuel(x1,y1), put-out(x1,y1)"
                + System.lineSeparator());
  }

  @Test
  void theOptimalPolicyCanBeImitated() {
    Command.json(
        "train",
        "lighthouses",
        "--instances",
        1,
        "--steps",
        4000,
        "--set",
        "learner=dagger",
        "--teacher",
        "optimal",
        "--out",
        folder);
    double random =
        Command.json("solve", "lighthouses", "--instances", 1, "--agent", "random")
            .at("/results/0/gap")
            .asDouble();
    assertThat(
            Command.json("solve", "lighthouses", "--instances", 1, "--agent", folder)
                .at("/results/0/gap")
                .asDouble())
        .isBetween(0.0, 0.1 * random);
  }

  @Test
  void anAgentTrainsOnBeliefs() {
    Path domain = competition("IPPC2011/Navigation/POMDP");
    Command.json("train", domain, "--instances", 1, "--steps", 500, "--beliefs", "--out", folder);
    assertThat(
            Command.json("evaluate", folder, domain, "--instances", 1, "--episodes", 2, "--beliefs")
                .get("results"))
        .hasSize(1);
    assertThat(Command.refusal("evaluate", folder, domain, "--instances", 1)).contains("@belief");
  }

  @Test
  void aSweepsExitCodeTellsOfAFailedTrial() throws IOException {
    Path domain =
        Files.writeString(
            folder.resolve("knob.rddl"),
            """
            domain knob { pvariables { x : { state-fluent, real, default = 0.0 }; turn : { action-fluent, real, default = 0.0 }; }; cpfs { x' = turn; }; reward = -abs[x]; }
            instance one { domain = knob; horizon = 3; discount = 1.0; }\
            """);
    Path spec =
        Files.writeString(
            folder.resolve("spec.yaml"),
            "domains: [" + domain.getFileName() + "]\nsteps: 100\ngrid:\n  learner: [sac, ppo]\n");
    Command sweep = Command.run("sweep", spec, "--out", folder.resolve("out"), "--json");
    assertThat(sweep.exit()).isEqualTo(1);
    assertThat(JsonText.parse(sweep.out(), "the result").get("trials"))
        .extracting(trial -> trial.path("error").asText().contains("no numeric actions"))
        .containsExactly(true, false);
    assertThat(folder.resolve("out/best.json")).content().contains("ppo");
  }

  @Test
  void aDomainsNameThatFitsNoneIsRefusedEvenBesideOneThatFits() throws IOException {
    Path spec = Files.writeString(folder.resolve("spec.yaml"), "domains: [greenhouse, kilns]\n");
    Path out = folder.resolve("out");

    assertThat(Command.refusal("sweep", spec, "--domains", "GREEN,klins", "--out", out))
        .contains("'klins' is in none of the names greenhouse, kilns");
    assertThat(out).doesNotExist();
  }
}
