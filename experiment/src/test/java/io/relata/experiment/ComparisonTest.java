package io.relata.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import io.relata.data.shared.JsonText;
import io.relata.rl.Budget;
import io.relata.support.shared.Archives;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
  @TempDir Path folder;

  private static Sweep.Builder sweep(String... variants) {
    return Sweep.builder()
        .domain("guess", Guess.PROBLEM, List.of("3"), List.of("4"))
        .settings(RunSettings.defaults().with("ppo.rolloutSteps", 8).with("network.layers", 1))
        .budget(Budget.steps(1000))
        .variants(Stream.of(variants).map(Variant::parse).toList());
  }

  @Test
  void aVariantIsComparedWithTheFirstWhoseTrialsAreKept() throws Exception {
    SweepResult first =
        sweep("ppo.learningRate=0.01", "ppo.learningRate=0")
            .seeds(1, 2, 3)
            .build()
            .run(folder.resolve("out"));

    assertThat(first.differences()).hasSize(1);
    assertThat(first.differences().get(0).overall().mean()).isLessThan(-0.5);
    assertThat(Browser.render(folder.resolve("out/report.html"), folder))
        .contains("Differences from", first.differences().get(0).overall().toString());

    SweepResult second =
        sweep("ppo.learningRate=0.01", "ppo.learningRate=0.01, coach.validations=0")
            .seeds(1, 2, 3)
            .build()
            .run(folder.resolve("out"));
    assertThat(second.trials().subList(0, 3)).isEqualTo(first.trials().subList(0, 3));
    assertThat(second.differences().get(0).overall()).isEqualTo(new Interval(0, 0, 0));
  }

  @Test
  void aScoreRunsFromTheFloorToTheBestTrial() {
    List<JsonNode> trials =
        Stream.of(30, 20, -1000)
            .map(
                mean ->
                    "[{'agent': {'mean': "
                        + mean
                        + "}, 'noop': {'mean': 10}, 'random': {'mean': 0}}]")
            .map(text -> JsonText.parse(text.replace('\'', '"'), "a test"))
            .collect(Collectors.toList());
    trials.add(JsonText.object());

    assertThat(Comparison.scores(trials)).containsExactly(1, 0.5, 0, 0);
  }

  @Test
  void anIntervalOfThreeSeedsCoversTheTruthNineteenTimesInTwenty() {
    Random random = new Random(0);
    long covered =
        Stream.generate(
                () ->
                    Interval.ofMeans(
                        IntStream.rangeClosed(1, 6)
                            .mapToObj(
                                spread ->
                                    DoubleStream.generate(() -> spread * random.nextGaussian())
                                        .limit(3)
                                        .toArray())
                            .toList()))
            .limit(2000)
            .filter(interval -> interval.low() < 0 && 0 < interval.high())
            .count();

    assertThat(covered / 2000.0).isBetween(0.935, 0.975);
    assertThat(Interval.ofMeans(List.of(new double[] {1, 2, 3})).high())
        .isCloseTo(2 + 4.3027 / Math.sqrt(3), within(1e-3));
    assertThat(Interval.ofMeans(List.of(new double[] {1}))).hasToString("+1.000");
  }

  @Test
  void anotherBuildTrainsWithItsOwnClasses() throws IOException {
    // This build's run as a jar. The other classes are found on the class path.
    String file = TrainingRun.class.getName().replace('.', '/') + ".class";
    Path build = Files.createDirectories(folder.resolve("build/lib")).getParent();
    Archives.write(build.resolve("lib/relata-broken.jar"), false, Map.of(file, new byte[16]));

    SweepResult result = sweep("defaults", "build=" + build).build().run(folder.resolve("out"));

    assertThat(result.trials().get(0).error()).isEmpty();
    assertThat(result.trials().get(1).error()).contains("ClassFormatError", "TrainingRun");
    assertThatThrownBy(() -> sweep("build=" + folder.resolve("out")).build())
        .hasMessageContaining("no jars of Relata");
  }

  @Test
  void aCopyOfThisBuildGivesTheSameReturns() throws IOException {
    Path build = Files.createDirectories(folder.resolve("build"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Splitter.on(File.pathSeparator)
                .splitToStream(System.getProperty("java.class.path"))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(build.resolve("relata-all.jar")), manifest).close();

    List<SweepResult.Outcome> trials =
        sweep("defaults", "build=" + build).build().run(folder.resolve("out")).trials();

    assertThat(trials.get(1).error()).isEmpty();
    assertThat(trials.get(1).returns()).isEqualTo(trials.get(0).returns());
  }
}
