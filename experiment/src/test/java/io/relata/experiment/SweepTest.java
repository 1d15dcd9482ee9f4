package io.relata.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.math.Stats;
import io.relata.experiment.internal.tuning.Proposer;
import io.relata.experiment.shared.RunFolder;
import io.relata.rl.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  private static final RunSettings SMALL =
      RunSettings.defaults().with("ppo.rolloutSteps", 8).with("network.layers", 1);

  @TempDir Path folder;

  private static Sweep.Builder sweep() {
    return Sweep.builder()
        .domain("=1+1, \"<img src=x>\"", Guess.PROBLEM, List.of("3"), List.of("4"))
        .settings(SMALL)
        .budget(Budget.steps(1000));
  }

  @Test
  void aGridIsRankedAndOnlyWhatIsMissingRunsAgain() throws Exception {
    Sweep sweep = sweep().seeds(1, 2).grid("ppo.learningRate", List.of(0, 0.01)).build();
    SweepResult first = sweep.run(folder.resolve("out"));
    assertThat(first.ranking().get(0).score()).isEqualTo(4);
    assertThat(RunSettings.defaults().withFile(folder.resolve("out/best.json")))
        .isEqualTo(SMALL.with("ppo.learningRate", 0.01));
    assertThat(Files.readAllLines(folder.resolve("out/results.csv")))
        .hasSize(5)
        .last()
        .asString()
        .startsWith("\"'=1+1, \"\"<img src=x>\"\"\",2,1,0.01,8,1000,,4.0,0.0,,trials");
    assertThat(Browser.render(folder.resolve("out/report.html"), folder))
        .contains("4 trials", "<canvas", "4 to 4", "&lt;img src=x&gt;")
        .doesNotContain("<img");

    MoreFiles.deleteRecursively(
        first.trials().get(0).folder(), RecursiveDeleteOption.ALLOW_INSECURE);
    Path kept = new RunFolder(first.trials().get(1).folder()).report();
    Files.writeString(kept, "untouched");
    assertThat(sweep.run(folder.resolve("out")).trials()).isEqualTo(first.trials());
    assertThat(kept).hasContent("untouched");
  }

  @Test
  void aSweepGoesOnWithTheDefaultsThatItBeganWith() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("old")).resolve("sweep.json"),
        "{\"formatVersion\": 1, \"kind\": \"sweep\"}");

    Path old = sweep().build().run(folder.resolve("old")).trials().get(0).folder();
    Path fresh = sweep().build().run(folder.resolve("new")).trials().get(0).folder();

    assertThat(RunSettings.defaults().withFile(new RunFolder(old).config()).changes())
        .containsEntry("learner", "ppo")
        .containsEntry("graph", "distances");
    assertThat(RunSettings.defaults().withFile(new RunFolder(fresh).config()).changes())
        .containsEntry("learner", "auto");
    assertThat(RunFolder.read(folder.resolve("new/sweep.json")).at("/defaults/learner").asText())
        .isEqualTo("auto");
  }

  @Test
  void aFailedTrialIsRecordedAndTheOthersGoOn() throws IOException {
    AtomicBoolean broken = new AtomicBoolean(true);
    Sweep sweep =
        sweep()
            .domain(
                "flaky",
                size -> new Guess(Integer.parseInt(broken.get() ? size : "3")),
                List.of("3"),
                List.of("four"))
            .build();
    assertThat(sweep.run(folder).trials())
        .extracting(SweepResult.Outcome::error)
        .containsExactly("", "java.lang.NumberFormatException: For input string: \"four\"");
    assertThat(folder.resolve("best.json")).doesNotExist();
    broken.set(false);
    assertThat(sweep.run(folder).trials()).allMatch(trial -> trial.returns().isPresent());
  }

  @Test
  void halvingGivesTheBetterHalfTwiceTheBudget() throws IOException {
    SweepResult result =
        sweep()
            .budget(Budget.steps(1200))
            .search(
                SearchSpace.bayesian(6)
                    .logarithmic("ppo.learningRate", 1e-7, 0.03)
                    .linear("network.width", 4, 8))
            .build()
            .run(folder);
    assertThat(result.trials())
        .extracting(trial -> trial.budget().inSteps().orElseThrow())
        .containsExactly(300L, 300L, 300L, 300L, 300L, 300L, 600L, 600L, 600L, 1200L, 1200L);
    assertThat(result.trials().subList(6, 9))
        .extracting(SweepResult.Outcome::settings)
        .isEqualTo(
            Lists.transform(
                Standings.of(result.trials().subList(0, 6)).subList(0, 3),
                SweepResult.Standing::settings));
    assertThat(result.ranking()).hasSize(2);
  }

  @Test
  void whatCannotRunIsRefusedAtOnce() {
    assertThatThrownBy(() -> sweep().grid("network.layrs", List.of(1)))
        .hasMessageContaining("did you mean 'network.layers'");
    assertThatThrownBy(() -> sweep().grid("network.layers", List.of(1, 0)))
        .hasMessageContaining("from 1 to 64");
    assertThatThrownBy(() -> sweep().grid("network.layers", List.of()))
        .hasMessageContaining("no values");
    assertThatThrownBy(() -> sweep().grid("filters", List.of("drop(absent)")).build())
        .hasMessageContaining("unknown predicate 'absent'");
    assertThatThrownBy(() -> SearchSpace.random(2).logarithmic("ppo.lambda", 0, 1))
        .hasMessageContaining("above 0");
  }

  @Test
  void theInterquartileMeanLeavesOutBothEnds() {
    assertThat(Standings.interquartileMean(DoubleStream.of(1000, 4, 2, 3, -50, 5, 1, 6)))
        .isEqualTo(3.5);
  }

  /** How far the best of 28 points is above the least value of Branin's function, 0.397887. */
  private static double regret(SearchSpace method, long seed) {
    Proposer proposer =
        method.linear("ppo.lambda", 0, 1).linear("ppo.discount", 0, 1).proposer(seed);
    List<Double> scores = new ArrayList<>();
    while (scores.size() < 28) {
      for (double[] point : proposer.next(4, scores)) {
        double x = 15 * point[0] - 5;
        double y = 15 * point[1];
        scores.add(
            -Math.pow(y - 5.1 * x * x / (4 * Math.PI * Math.PI) + 5 * x / Math.PI - 6, 2)
                - 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x)
                - 10);
      }
    }
    return -Collections.max(scores) - 0.397887;
  }

  @Test
  void bayesianSearchBeatsRandomSearchOnBraninsFunction() {
    double[] bayesian =
        LongStream.range(0, 20)
            .mapToDouble(seed -> regret(SearchSpace.bayesian(28), seed))
            .toArray();
    double[] random =
        LongStream.range(0, 20).mapToDouble(seed -> regret(SearchSpace.random(28), seed)).toArray();
    long wins = IntStream.range(0, 20).filter(seed -> bayesian[seed] < random[seed]).count();
    System.out.printf(
        "Mean regret: Bayesian %.3f, random %.3f; Bayesian is better on %d of 20 seeds%n",
        Stats.meanOf(bayesian), Stats.meanOf(random), wins);
    assertThat(Stats.meanOf(bayesian)).isLessThan(Stats.meanOf(random) / 4);
    assertThat(wins).isGreaterThanOrEqualTo(16);
  }
}
