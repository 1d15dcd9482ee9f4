package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorpusTest {
  @TestFactory
  Stream<DynamicTest> everyInstancePassesTheCheck() throws IOException {
    return Corpus.files("domain\\.rddl").stream()
        .map(Path::getParent)
        .map(
            folder ->
                DynamicTest.dynamicTest(
                    folder.toString(),
                    () ->
                        assertThat(Command.json("check", folder).get("instances"))
                            .hasSize(
                                folder
                                    .toFile()
                                    .list((parent, name) -> name.matches("instance.*\\.rddl"))
                                    .length)));
  }

  @TestFactory
  Stream<DynamicTest> everyDomainTrainsAndIsPlayedLegally(@TempDir Path runs) throws IOException {
    return Corpus.files("domain\\.rddl").stream()
        .map(Path::getParent)
        // Its own probabilities go negative.
        .filter(folder -> !folder.endsWith("ComplexSysAdmin"))
        .map(
            folder ->
                DynamicTest.dynamicTest(
                    folder.toString(),
                    () -> {
                      Path run = Files.createTempDirectory(runs, "run");
                      int first = Corpus.lowestInstance(folder);
                      Command.json(
                          "train",
                          folder,
                          "--instances",
                          first,
                          "--steps",
                          192,
                          "--out",
                          run,
                          "--set",
                          "ppo.environments=16",
                          "--set",
                          "ppo.rolloutSteps=6");
                      assertThat(run.resolve("metrics.jsonl"))
                          .content()
                          .hasLineCount(2)
                          .doesNotContainPattern("\"fallbacks\":[1-9]");
                      for (Object agent : List.of(run, "random")) {
                        Command.json(
                            "evaluate", agent, folder, "--instances", first, "--episodes", 1);
                      }
                    }));
  }

  @Test
  void anIllegalNoopIsRefusedWithItsConstraint() {
    assertThat(Command.refusal("evaluate", "noop", Corpus.root().resolve("or/TSP")))
        .contains("domain.rddl:", "no-op breaks this constraint");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "IPPC2011/SysAdmin",
        "IPPC2011/Navigation",
        "IPPC2014/AcademicAdvising",
        "IPPC2014/CrossingTraffic",
        "IPPC2014/Elevators",
        "IPPC2014/SkillTeaching",
        "IPPC2014/Tamarisk",
        "IPPC2014/Traffic",
        "IPPC2014/TriangleTireworld",
        "IPPC2014/Wildfire"
      })
  void aBenchmarkDomainTrainsAndItsAgentPlaysTheLargestInstance(String domain, @TempDir Path run) {
    Path folder = Corpus.root().resolve("competitions").resolve(domain).resolve("MDP");
    assertThat(
            Command.json("train", folder, "--instances", "1-5", "--steps", 320, "--out", run)
                .get("steps")
                .asInt())
        .isEqualTo(320);
    for (Object agent : List.of(run, "random")) {
      assertThat(
              Command.json("evaluate", agent, folder, "--instances", 10, "--episodes", 2)
                  .at("/results/0/episodes")
                  .asInt())
          .isEqualTo(2);
    }
  }

  @Test
  void everyDomainHasANameAndAMistypedOneGetsTheNearest() throws IOException {
    assertThat(Command.json("list", "--repository", Corpus.root()).get("domains"))
        .hasSize(
            Corpus.files("domain\\.rddl").size()
                + Command.json("list", "--repository", "").get("domains").size());
    assertThat(
            Command.json(
                    "check",
                    "traffic_ctm_mdp_ippc2011",
                    "--repository",
                    Corpus.root(),
                    "--instances",
                    1)
                .get("instances"))
        .hasSize(1);
    assertThat(Command.refusal("check", "SysAdmin_MDP_2011", "--repository", Corpus.root()))
        .contains("did you mean 'SysAdmin_MDP_ippc2011'?");
  }
}
