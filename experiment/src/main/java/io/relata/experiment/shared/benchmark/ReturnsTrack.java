package io.relata.experiment.shared.benchmark;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.Sweep;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlFolder;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The tracks that score returns against a planner's in a table: transfer, direct and replan. */
public final class ReturnsTrack implements Benchmark.Track<BenchmarkResult> {
  private final Reference.Sheet sheet;
  private final Map<String, Collection<Reference>> domains;
  private final Map<String, Path> files;
  private final Player player;
  private final Consumer<String> messages;

  /** What is scored. */
  public sealed interface Player permits Training, Replanning {}

  /** An agent that has trained on a list of instances or, without one, on the tests themselves. */
  public record Training(@Nullable String instances, double minutes) implements Player {}

  /**
   * Reads the table, and finds its domains.
   *
   * @param locator gives the RDDL file of a domain that the table names
   */
  public ReturnsTrack(
      Path reference,
      Function<String, Path> locator,
      UnaryOperator<Set<String>> wanted,
      Player player,
      Consumer<String> messages) {
    this.player = player;
    this.messages = messages;
    sheet = Reference.read(reference);
    Map<String, Collection<Reference>> all =
        Multimaps.index(sheet.rows(), Reference::domain).asMap();
    if (all.isEmpty()) {
      throw new BadInputException(reference + " has no rows");
    }
    domains = Maps.filterKeys(all, wanted.apply(all.keySet())::contains);
    files =
        Maps.toMap(
            domains.keySet(),
            domain -> JsonText.at(reference.toString(), () -> locator.apply(domain)));
  }

  @Override
  public Map<String, JsonNode> claim(Benchmark.Entry entry) throws IOException {
    ObjectNode terms = JsonText.object().put("seed", entry.seed());
    if (player instanceof Training training) {
      terms
          .put("instances", training.instances())
          .put("minutes", training.minutes())
          .putPOJO("set", entry.changes());
    } else if (player instanceof Replanning replanning) {
      terms.put("searchMs", replanning.milliseconds());
    }
    return new BenchmarkFolder(entry.folder()).claim(terms);
  }

  @Override
  public boolean describe(Sweep.Builder sweep) {
    if (!(player instanceof Training training)) {
      return false;
    }
    sweep.budget(Budget.minutes(training.minutes()));
    for (String domain : domains.keySet()) {
      RddlFolder rddl = open(domain);
      Map<String, RddlInstance> tests = tests(domain, rddl);
      Map<String, RddlInstance> all =
          new LinkedHashMap<>(
              training.instances() == null ? tests : rddl.instances(training.instances()));
      List<String> trained = List.copyOf(all.keySet());
      all.putAll(tests);
      sweep.domain(runName(domain), Problem.of(all), trained, List.copyOf(tests.keySet()));
    }
    return true;
  }

  private RddlFolder open(String domain) {
    return RddlFolder.open(requireNonNull(files.get(domain)), messages);
  }

  private Map<String, RddlInstance> tests(String domain, RddlFolder rddl) {
    return Maps.toMap(testNames(domain), test -> rddl.instances(test).values().iterator().next());
  }

  private List<String> testNames(String domain) {
    return requireNonNull(domains.get(domain)).stream().map(Reference::instance).toList();
  }

  /** By which later commands find a run's domain. A file inside a jar has no such path. */
  private String runName(String domain) {
    Path file = requireNonNull(files.get(domain));
    return file.getFileSystem().equals(FileSystems.getDefault()) ? file.toString() : domain;
  }

  @Override
  public Path run(Path folder, String name) {
    return new BenchmarkFolder(folder)
        .run(
            domains.keySet().stream()
                .filter(domain -> runName(domain).equals(name))
                .findFirst()
                .orElseThrow());
  }

  @Override
  public BenchmarkResult score(Benchmark.Entry entry) throws IOException {
    BenchmarkFolder folder = new BenchmarkFolder(entry.folder());
    Map<String, List<Scoreboard.Row>> rows = new LinkedHashMap<>();
    for (Map.Entry<String, Collection<Reference>> tests : domains.entrySet()) {
      String domain = tests.getKey();
      if (!folder.returns(domain).keySet().containsAll(testNames(domain))) {
        if (player instanceof Replanning replanning) {
          messages.accept(domain + " (" + (rows.size() + 1) + " of " + domains.size() + ")");
          folder.write(
              domain,
              JsonText.object(),
              replanning.play(tests(domain, open(domain)), entry.seed(), messages));
        } else {
          folder.copyResults(domain);
        }
      }
      Map<String, Reference.Estimate> returns = folder.returns(domain);
      rows.put(
          domain,
          tests.getValue().stream()
              .map(test -> new Scoreboard.Row(test, requireNonNull(returns.get(test.instance()))))
              .toList());
    }
    BenchmarkResult result = Scoreboard.of(sheet.planner(), rows);
    folder.write(rows, result);
    return result;
  }
}
