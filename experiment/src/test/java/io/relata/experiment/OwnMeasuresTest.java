package io.relata.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.data.Episode;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.Budget;
import io.relata.rl.Metric;
import io.relata.rl.Returns;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnMeasuresTest {
  private static final String MARKUP = "<b>mine</b>";

  @TempDir Path folder;

  private record Measured() implements Problem {
    @Override
    public Environment newEnvironment(String instance) {
      return Guess.PROBLEM.newEnvironment(instance);
    }

    @Override
    public Map<String, Policy> baselines() {
      return Map.of(MARKUP, Policy.random());
    }

    @Override
    public List<Metric> metrics() {
      return List.of(
          new Metric() {
            @Override
            public String name() {
              return "score";
            }

            @Override
            public double measure(Episode episode) {
              return episode.totalReward() > 0 ? 777 : Double.NaN;
            }
          });
    }
  }

  @Test
  void theyStandInBothReportsAsText() throws Exception {
    SweepResult.Outcome trial =
        Sweep.builder()
            .domain("guess", new Measured(), List.of("3"), List.of("4"))
            .budget(Budget.steps(200))
            .build()
            .run(folder.resolve("out"))
            .trials()
            .get(0);
    Returns own = trial.baselines().get(MARKUP);

    assertThat(own).isEqualTo(trial.baselines().get("random"));
    assertThat(own.metrics().get("score").episodes()).isBetween(1, own.episodes() - 1);
    assertThat(Browser.render(trial.folder().resolve("report.html"), folder))
        .contains("<th>&lt;b&gt;mine&lt;/b&gt;</th>", "<td>777 \u00b1 0</td>");
    assertThat(Browser.render(folder.resolve("out/report.html"), folder))
        .contains("<th>&lt;b&gt;mine&lt;/b&gt; score</th>", "<td>777</td>");
  }
}
