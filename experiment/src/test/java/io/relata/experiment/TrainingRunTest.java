package io.relata.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.protobuf.UnknownFieldSet;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Recurrence;
import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.policy.Explanation;
import io.relata.rl.Budget;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingRunTest {
  @TempDir Path folder;

  private static TrainingRun.Builder run() {
    return TrainingRun.builder(Guess.MARKUP, Guess.PROBLEM)
        .instances(List.of("3"))
        .test(List.of("5"))
        .budget(Budget.steps(3000))
        .settings(RunSettings.defaults().with("ppo.rolloutSteps", 16).with("network.layers", 1));
  }

  private Path trained(String name) throws IOException {
    try (TrainingRun run = run().create(folder.resolve(name))) {
      TestResult score = run.train().tests().get(0);
      assertThat(score.agent().mean()).isEqualTo(4);
      assertThat(score.noop().orElseThrow().mean()).isZero();
    }
    return folder.resolve(name);
  }

  @Test
  void theReportDrawsEveryPartAndNamesStayText() throws Exception {
    Report.write(List.of(trained("one"), trained("two & co")), folder.resolve("both.html"));
    assertThat(Browser.render(folder.resolve("both.html"), folder))
        .contains(
            "<title>Relata: one, two &amp; co</title>",
            "<canvas",
            "no-op",
            "clipFraction",
            "Step 1 of 4",
            "<circle",
            "Comparison",
            "return on 5",
            "An episode of test instance 5: one",
            "Action probabilities",
            "4 \u00b1 0 (greedy)",
            "ppo.rolloutSteps",
            "platform",
            "&lt;script&gt;document.title")
        .doesNotContain("<img", "<script", "<i>");
  }

  private static List<UnknownFieldSet> events(Path file) throws IOException {
    ByteBuffer records = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    List<UnknownFieldSet> events = new ArrayList<>();
    while (records.hasRemaining()) {
      int length =
          (int) ByteBuffer.wrap(checked(records, 8)).order(ByteOrder.LITTLE_ENDIAN).getLong();
      events.add(UnknownFieldSet.parseFrom(checked(records, length)));
    }
    return events;
  }

  @Test
  void aResumedRunLeavesItsEventsAndGoesOnInALaterFile() throws IOException {
    RunFolder run = new RunFolder(trained("run"));
    byte[] before = Files.readAllBytes(run.events(0));
    try (TrainingRun more = run().budget(Budget.steps(3100)).resume(run.path())) {
      more.train();
    }
    assertThat(run.events(0)).hasBinaryContent(before).isLessThan(run.events(1));
    assertThat(
            events(run.events(1)).stream()
                .skip(1)
                .map(event -> event.hasField(7) + " " + event.getField(2).getVarintList()))
        .containsExactly("true [3001]", "true [3001]", "false [3100]");
  }

  @Test
  void tensorBoardEventsHoldTheMetrics() throws IOException {
    RunFolder run = new RunFolder(trained("run"));
    List<UnknownFieldSet> events = events(run.events(0));
    assertThat(events.get(0).getField(3).getLengthDelimitedList().get(0).toStringUtf8())
        .isEqualTo("brain.Event:2");
    assertThat(events).hasSize(1 + run.readMetrics().size());
    assertThat(Iterables.getLast(events).getField(2).getVarintList()).containsExactly(3000L);
    Map<String, Float> scalars = new HashMap<>();
    for (var value :
        UnknownFieldSet.parseFrom(
                Iterables.getLast(events).getField(5).getLengthDelimitedList().get(0))
            .getField(1)
            .getLengthDelimitedList()) {
      UnknownFieldSet scalar = UnknownFieldSet.parseFrom(value);
      scalars.put(
          scalar.getField(1).getLengthDelimitedList().get(0).toStringUtf8(),
          Float.intBitsToFloat(scalar.getField(2).getFixed32List().get(0)));
    }
    assertThat(scalars)
        .containsEntry(
            "meanReturn", Iterables.getLast(run.readMetrics()).get("meanReturn").floatValue());
  }

  private static byte[] checked(ByteBuffer records, int length) {
    byte[] content = new byte[length];
    records.get(content);
    CRC32C checksum = new CRC32C();
    checksum.update(content);
    assertThat(Integer.rotateLeft(records.getInt() - 0xa282ead8, 15))
        .isEqualTo((int) checksum.getValue());
    return content;
  }

  @Test
  void aFolderTakesOneRunAtATimeAndResumesOnlyAsItWas() throws IOException {
    try (TrainingRun first = run().create(folder)) {
      assertThatThrownBy(() -> run().resume(folder))
          .hasMessageContaining("in use by another process");
      first.train();
    }
    assertThatThrownBy(() -> run().create(folder)).hasMessageContaining("--resume");
    assertThatThrownBy(() -> run().seed(2).resume(folder))
        .hasMessageContaining("seed was 0, and is now 2");
    assertThatThrownBy(() -> run().instances(List.of("4")).resume(folder))
        .hasMessageContaining("instances was [\"3\"]");
    MoreFiles.deleteRecursively(
        new RunFolder(folder).checkpoints(), RecursiveDeleteOption.ALLOW_INSECURE);
    assertThatThrownBy(() -> run().resume(folder)).hasMessageContaining("no checkpoint");
  }

  @Test
  void anExplanationFindsTheFactThatDecides() throws IOException {
    Observation state = new Guess(5).reset(1);
    Grounding marked = state.facts().keySet().iterator().next();
    Explanation explanation = RunFolder.loadAgent(trained("run")).forEpisode().explain(state, 6, 5);
    assertThat(explanation.action())
        .isEqualTo(Action.of("pick", marked.arguments().get(0)))
        .isEqualTo(explanation.candidates().get(0).action());
    assertThat(
            explanation.candidates().stream().mapToDouble(Explanation.Candidate::probability).sum())
        .isCloseTo(1, within(1e-6));
    assertThat(explanation.influences().get(0).fact()).isEqualTo(marked);
    assertThat(explanation.influences().get(0).logProbability()).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"network\": {\"memory\": \"on\"}, /* why */ \"ppo.learningRate\": 0.001,"
            + " \"checkpoint.everySteps\": 100000,}",
        "\ufeff# why\r\n"
            + "network:\r\n"
            + "\tmemory: on\r\n"
            + "ppo.learningRate: 1e-3\r\n"
            + "checkpoint: {everySteps: 1e5}\r\n",
        "---\n"
            + "network.memory: 'on'\n"
            + "ppo:\n"
            + "  learningRate: .001\n"
            + "checkpoint.everySteps: 100_000\n"
            + "---\n"
      })
  void configFilesAreReadAsPeopleSaveThem(String text) throws IOException {
    AllSettings read =
        RunSettings.defaults()
            .withFile(Files.writeString(folder.resolve("config"), text))
            .applyTo(AllSettings.defaults());
    assertThat(read.network().memory()).isEqualTo(Recurrence.ON);
    assertThat(read.ppo().learningRate()).isEqualTo(0.001);
    assertThat(read.checkpoint().everySteps()).isEqualTo(100_000);
  }
}
