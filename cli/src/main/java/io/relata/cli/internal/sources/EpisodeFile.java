package io.relata.cli.internal.sources;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.relata.data.Episode;
import io.relata.data.EpisodeJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.Evaluation;
import io.relata.rl.Metric;
import io.relata.rl.Returns;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Recorded episodes, one line of JSON each. */
public final class EpisodeFile {
  private final Path file;
  private final StringBuilder lines = new StringBuilder();

  /** A file to write, which must not exist yet. */
  public EpisodeFile(Path file) {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists already; remove it, or record to another file");
    }
    AtomicFiles.checkWritable(file);
    this.file = file;
  }

  /**
   * Plays the episodes that an evaluation would, and keeps them. Each has the seed whose first
   * episode it is.
   */
  public Returns record(
      String instance,
      Environment environment,
      Policy policy,
      List<Metric> metrics,
      int episodes,
      long seed) {
    Settings.checkBetween("the number of episodes", episodes, 1, 100_000_000);
    List<Episode> played = new ArrayList<>();
    for (int index = 0; index < episodes; index++) {
      long own = Seeds.startingAt(seed, index);
      played.add(Evaluation.record(policy, environment, own));
      lines
          .append(EpisodeJson.write(played.get(index)).put("instance", instance).put("seed", own))
          .append('\n');
      if (lines.length() > TextFiles.MAX_BYTES) {
        throw new BadInputException(
            file
                + ": the recording passes the limit of "
                + (TextFiles.MAX_BYTES >> 20)
                + " MB; record fewer episodes");
      }
    }
    ListMultimap<String, Double> measured = LinkedListMultimap.create();
    metrics.forEach(one -> measured.putAll(one.name(), Lists.transform(played, one::measure)));
    return Returns.of(played, environment.discount()).withMetrics(measured);
  }

  public void write() throws IOException {
    AtomicFiles.write(file, lines.toString());
  }

  public static List<Episode> read(Path file, BaseModel model) {
    return read(file, json -> EpisodeJson.read(json, model));
  }

  static <T> List<T> read(Path file, Function<JsonNode, T> reader) {
    List<T> episodes = new ArrayList<>();
    int number = 0;
    for (String line : Splitter.on('\n').split(TextFiles.read(file))) {
      String place = file + ", line " + ++number;
      if (!line.isBlank()) {
        JsonNode json = JsonText.parse(line, place);
        episodes.add(JsonText.at(place, () -> reader.apply(json)));
      }
    }
    return episodes;
  }
}
