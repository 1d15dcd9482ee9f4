package io.relata.experiment.shared.benchmark;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.util.concurrent.MoreExecutors;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.Sweep;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Budget;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Trains a planner for each domain, and gives each test a process of its own for a time. After five
 * failures in a row, the rest of a domain counts as unsolved.
 */
public final class ClassicalTrack implements Benchmark.Track<List<ClassicalTrack.Score>> {
  private static final int FAILURES_IN_A_ROW = 5;
  private static final ImmutableList<String> COMMAND =
      ImmutableList.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "--add-modules=jdk.incubator.vector",
          "-XX:+UseSerialGC",
          "-XX:ActiveProcessorCount=1",
          "-Xmx7500m",
          "-Xmn128m",
          "-cp",
          System.getProperty("java.class.path"),
          "io.relata.cli.Relata");

  private final Map<String, List<BestCosts.Row>> tests;
  private final Path folders;
  private final Terms terms;
  private final int threads;
  private final BooleanSupplier stop;
  private final Consumer<String> messages;

  /** The minutes are for training on a domain, and the seconds for a test with its start-up. */
  public record Terms(double minutes, double seconds) {
    public Terms {
      Settings.checkBetween("--seconds", seconds, 1, 3600);
      Settings.checkBetween("--minutes", minutes, 0.001, 1e6);
    }
  }

  /**
   * What a domain came to.
   *
   * @param byRules how many of the solved tests the rule policy solved
   * @param quality the sum of the best known cost over the plan's, each at most 1
   */
  public record Score(String domain, int tests, int solved, int byRules, double quality) {
    public static Score total(List<Score> all) {
      return new Score(
          "all",
          all.stream().mapToInt(Score::tests).sum(),
          all.stream().mapToInt(Score::solved).sum(),
          all.stream().mapToInt(Score::byRules).sum(),
          all.stream().mapToDouble(Score::quality).sum());
    }
  }

  private record Attempt(boolean solved, double cost, double seconds, String method) {}

  /**
   * Each domain has a folder with {@code domain.pddl}, {@code training} and {@code testing/SPLIT}.
   */
  public ClassicalTrack(
      Path bestCosts,
      Path folders,
      UnaryOperator<Set<String>> wanted,
      Terms terms,
      int threads,
      BooleanSupplier stop,
      Consumer<String> messages) {
    Map<String, List<BestCosts.Row>> all = BestCosts.read(bestCosts);
    if (all.isEmpty()) {
      throw new BadInputException(bestCosts + " has no rows");
    }
    tests = Maps.filterKeys(all, wanted.apply(all.keySet())::contains);
    this.folders = folders;
    this.terms = terms;
    this.threads = threads;
    this.stop = stop;
    this.messages = messages;
    for (BestCosts.Row row : Iterables.concat(tests.values())) {
      for (Path file : List.of(domainFile(row.domain()), problemFile(row))) {
        if (!Files.isRegularFile(file)) {
          throw new BadInputException(
              file + ": no such file; unpack the domains, and name their folder with --repository");
        }
      }
    }
  }

  private Path domainFile(String domain) {
    return folders.resolve(domain).resolve("domain.pddl");
  }

  private Path problemFile(BestCosts.Row row) {
    return folders.resolve(Path.of(row.domain(), "testing", row.split(), row.problem() + ".pddl"));
  }

  @Override
  public Map<String, JsonNode> claim(Benchmark.Entry entry) throws IOException {
    Path file = entry.folder().resolve("classical.json");
    ObjectNode wanted = JsonText.mapper().<ObjectNode>valueToTree(terms).put("seed", entry.seed());
    entry.changes().forEach(change -> wanted.withArrayProperty("set").add(change));
    if (FolderLock.isBlank(entry.folder())) {
      RunFolder.write(file, JsonText.object().set("terms", wanted));
    }
    if (!Files.exists(file)
        || !JsonText.parse(wanted.toString(), "the terms")
            .equals(RunFolder.read(file).path("terms"))) {
      throw new BadInputException(
          entry.folder() + " holds something other than this benchmark; choose another --out");
    }
    for (String domain : tests.keySet()) {
      RunFolder run = new RunFolder(entry.folder().resolve(domain));
      // Version 2 called a run finished before it had put its planner into the agent file.
      if (Files.exists(run.path().resolve("planner.relata"))) {
        Files.deleteIfExists(run.results());
      }
    }
    return Map.of();
  }

  @Override
  public boolean describe(Sweep.Builder sweep) {
    sweep.budget(Budget.minutes(terms.minutes()));
    for (String name : tests.keySet()) {
      PddlDomain domain = PddlDomain.load(domainFile(name));
      Map<String, PddlProblem> problems = new LinkedHashMap<>();
      PddlDomain.problemsIn(folders.resolve(name).resolve("training"))
          .forEach(file -> problems.put(file.toAbsolutePath().toString(), domain.problem(file)));
      sweep.domain(
          domainFile(name).toAbsolutePath().toString(),
          Problem.ofPddl(problems),
          List.copyOf(problems.keySet()),
          List.of());
    }
    return true;
  }

  @Override
  public Path run(Path folder, String domainFile) {
    return folder.resolve(requireNonNull(Path.of(domainFile).getParent()).getFileName());
  }

  @Override
  public List<Score> score(Benchmark.Entry entry) throws IOException {
    List<Score> scores = new ArrayList<>();
    for (Map.Entry<String, List<BestCosts.Row>> domain : tests.entrySet()) {
      messages.accept(domain.getKey() + " (" + (scores.size() + 1) + " of " + tests.size() + ")");
      scores.add(test(domain.getValue(), entry.folder().resolve(domain.getKey())));
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
    }
    RunFolder.write(
        entry.folder().resolve("coverage.json"), JsonText.object().putPOJO("domains", scores));
    return scores;
  }

  /** As many run at once as there are threads. Those past the last failure do not count. */
  private Score test(List<BestCosts.Row> rows, Path run) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    AtomicBoolean isOver = new AtomicBoolean();
    BooleanSupplier isCalledOff = () -> isOver.get() || stop.getAsBoolean();
    List<CompletableFuture<Attempt>> attempts =
        rows.stream()
            .map(row -> CompletableFuture.supplyAsync(() -> attempt(row, run, isCalledOff), pool))
            .toList();
    int solved = 0;
    int byRules = 0;
    double quality = 0;
    try {
      for (int i = 0, failures = 0; i < rows.size() && failures < FAILURES_IN_A_ROW; i++) {
        Attempt attempt = attempts.get(i).join();
        failures = attempt.solved() ? 0 : failures + 1;
        if (attempt.solved()) {
          solved++;
          byRules += attempt.method().equals("rules") ? 1 : 0;
          quality += attempt.cost() <= rows.get(i).cost() ? 1 : rows.get(i).cost() / attempt.cost();
        }
      }
    } finally {
      isOver.set(true);
      MoreExecutors.shutdownAndAwaitTermination(pool, Duration.ofMinutes(1));
    }
    messages.accept(solved + " of " + rows.size() + " tests solved");
    return new Score(rows.get(0).domain(), rows.size(), solved, byRules, quality);
  }

  private Attempt attempt(BestCosts.Row row, Path run, BooleanSupplier isCalledOff) {
    Path stored = run.resolve("tests").resolve(row.name() + ".json");
    Path log = stored.resolveSibling(row.name() + ".log");
    if (Files.exists(stored)) {
      return JsonText.bind(RunFolder.read(stored).path("attempt"), Attempt.class);
    }
    if (isCalledOff.getAsBoolean()) {
      return new Attempt(false, 0, 0, "");
    }
    try {
      Files.createDirectories(run.resolve("tests"));
      List<String> words = new ArrayList<>(COMMAND);
      Stream.of(
              "plan",
              domainFile(row.domain()).toAbsolutePath(),
              "--instances",
              problemFile(row).toAbsolutePath(),
              "--agent",
              run.toAbsolutePath(),
              "--seconds",
              terms.seconds(),
              "--json",
              "--force",
              "--out",
              stored.resolveSibling(row.name() + ".plan").toAbsolutePath())
          .forEach(word -> words.add(word.toString()));
      Stopwatch watch = Stopwatch.createStarted();
      Process process = new ProcessBuilder(words).redirectError(log.toFile()).start();
      Attempt attempt = outcome(process, watch, isCalledOff);
      if (!isCalledOff.getAsBoolean()) {
        RunFolder.write(stored, JsonText.object().putPOJO("attempt", attempt));
      }
      if (attempt.solved()) {
        Files.delete(log);
      }
      return attempt;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Attempt outcome(Process process, Stopwatch watch, BooleanSupplier isCalledOff)
      throws IOException {
    try {
      boolean ended = false;
      while (!ended
          && !isCalledOff.getAsBoolean()
          && watch.elapsed().toMillis() < 1000 * terms.seconds()) {
        ended = process.waitFor(20, TimeUnit.MILLISECONDS);
      }
      double seconds = watch.elapsed().toMillis() / 1e3;
      JsonNode answer =
          ended && process.exitValue() == 0 && seconds <= terms.seconds()
              ? JsonText.parse(
                  new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8),
                  "the planner's answer")
              : JsonText.object();
      return new Attempt(
          answer.path("solved").asBoolean(),
          answer.path("cost").asDouble(),
          seconds,
          answer.path("method").asText());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("a test was interrupted");
    } finally {
      process.destroyForcibly();
    }
  }
}
