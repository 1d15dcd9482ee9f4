package io.relata.experiment.shared.benchmark;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimap;
import com.google.common.primitives.Longs;
import io.relata.experiment.Cluster;
import io.relata.experiment.RunSettings;
import io.relata.experiment.Sweep;
import io.relata.experiment.Variant;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sweep with a scoring rule, as {@code relata benchmark} runs it. Each variant and seed has a
 * folder, with a run for each domain. Running it again goes on where it stopped.
 *
 * @param changes to the default settings, each as for {@code --set}
 * @param variants each on top of those; none for the changes alone
 * @param hasSeedFolders whether each seed has a folder of its own
 */
public record Benchmark(
    List<String> changes, List<String> variants, List<Long> seeds, boolean hasSeedFolders) {
  /** What a benchmark trains on, and how it scores that. */
  public interface Track<R> {
    /**
     * Refuses a folder that holds runs of other terms, which must not be mixed into one score.
     *
     * @return the defaults that the folder began with, where they are not today's
     */
    Map<String, JsonNode> claim(Entry entry) throws IOException;

    /** Adds the domains and the budget, and says whether there is anything to train. */
    boolean describe(Sweep.Builder sweep);

    /** Where a domain's run is. */
    Path run(Path folder, String domain);

    /** Plays what training has not, and writes the scores. */
    R score(Entry entry) throws IOException;
  }

  /**
   * What gets one score.
   *
   * @param changes with its variant last, if it has one
   */
  public record Entry(List<String> changes, String variant, long seed, Path folder) {}

  /**
   * Trains and scores.
   *
   * @param sweep says how trials are run
   * @param cluster null for this machine
   */
  public <R> Map<Entry, R> run(
      Track<R> track, Sweep.Builder sweep, @Nullable Cluster cluster, Path out) throws IOException {
    boolean trains = track.describe(sweep);
    List<Entry> entries = entries(out);
    Multimap<Variant, Entry> sweeps = LinkedHashMultimap.create();
    for (Entry entry : entries) {
      // A wrong setting must not get a folder.
      Variant asked = variant(entry, Map.of());
      Map<String, JsonNode> defaults = track.claim(entry);
      Variant variant = asked.build().isEmpty() ? variant(entry, defaults) : asked;
      if (sweeps.get(variant).stream().anyMatch(other -> other.seed() == entry.seed())) {
        throw new BadInputException("a variant or a seed is given twice");
      }
      sweeps.put(variant, entry);
    }
    try (FolderLock lock = FolderLock.take(out)) {
      lock.tidy();
      for (Variant variant : trains ? sweeps.keySet() : Set.<Variant>of()) {
        Map<Long, Entry> bySeed = Maps.uniqueIndex(sweeps.get(variant), Entry::seed);
        sweep
            .variants(List.of(variant))
            .seeds(Longs.toArray(bySeed.keySet()))
            .build()
            .train(
                (domain, seed) -> track.run(requireNonNull(bySeed.get(seed)).folder(), domain),
                cluster);
      }
      Map<Entry, R> scores = new LinkedHashMap<>();
      for (Entry entry : entries) {
        scores.put(entry, track.score(entry));
      }
      return scores;
    }
  }

  private List<Entry> entries(Path out) {
    List<Entry> entries = new ArrayList<>();
    for (String variant : variants.isEmpty() ? List.of("") : variants) {
      List<String> all =
          variant.isEmpty()
              ? changes
              : Stream.concat(changes.stream(), Stream.of(variant)).toList();
      Path folder =
          variant.isEmpty() ? out : out.resolve("variant-" + (variants.indexOf(variant) + 1));
      for (long seed : seeds) {
        entries.add(
            new Entry(
                all, variant, seed, hasSeedFolders ? folder.resolve("seed-" + seed) : folder));
      }
    }
    return entries;
  }

  private Variant variant(Entry entry, Map<String, JsonNode> defaults) {
    RunSettings settings = RunSettings.defaults().withAll(defaults);
    for (String change : changes) {
      settings = settings.with(change);
    }
    Variant own = Variant.parse(entry.variant().isEmpty() ? "defaults" : entry.variant());
    return new Variant(settings.withAll(own.settings().changes()), own.build());
  }
}
