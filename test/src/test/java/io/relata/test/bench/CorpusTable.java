package io.relata.test.bench;

import io.relata.experiment.Problem;
import io.relata.experiment.TestResult;
import io.relata.experiment.TrainingRun;
import io.relata.gnn.Compute;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlRepository;
import io.relata.rl.Budget;
import io.relata.rl.DivergedException;
import io.relata.rl.Returns;
import io.relata.test.Corpus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Trains with the defaults on the first instance of each domain in the corpus, one domain per core,
 * and prints tab-separated values. The arguments are the seconds, and perhaps a pattern of names.
 */
public final class CorpusTable {
  private CorpusTable() {}

  public static void main(String[] arguments) throws IOException {
    Budget budget = Budget.minutes(Double.parseDouble(arguments[0]) / 60);
    Pattern names = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
    Path runs = Files.createTempDirectory("corpus");
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    List<CompletableFuture<String>> rows =
        RddlRepository.open(Corpus.root()).domains().entrySet().stream()
            .filter(domain -> names.matcher(domain.getKey()).find())
            .map(
                domain ->
                    CompletableFuture.supplyAsync(
                        () ->
                            domain.getKey()
                                + "\t"
                                + row(domain.getValue(), budget, runs.resolve(domain.getKey())),
                        cores))
            .toList();
    cores.shutdown();
    System.out.println("domain\tagent\tagent_error\tnoop\tnoop_error\trandom\trandom_error");
    rows.forEach(row -> System.out.println(row.join()));
    System.err.println("The runs are in " + runs);
  }

  private static String row(Path file, Budget budget, Path folder) {
    String name = String.valueOf(Corpus.lowestInstance(file.getParent()));
    RddlInstance instance =
        RddlDomain.load(file).instance(file.resolveSibling("instance" + name + ".rddl"));
    try (TrainingRun run =
        TrainingRun.builder(instance.domain().name(), Problem.of(Map.of(name, instance)))
            .instances(List.of(name))
            .test(List.of(name))
            .budget(budget)
            .compute(Compute.defaults().withThreads(1))
            .messages(message -> System.err.println(folder.getFileName() + ": " + message))
            .create(folder)) {
      TestResult score = run.train().tests().get(0);
      return cells(Stream.of(Optional.of(score.agent()), score.noop(), score.random()));
    } catch (BadInputException | DivergedException e) {
      System.err.println(folder.getFileName() + ": " + e.getMessage());
      return cells(Stream.of(Optional.empty(), Optional.empty(), Optional.empty()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Those of a player that fails are empty. */
  private static String cells(Stream<Optional<Returns>> players) {
    return players
        .map(
            player ->
                player
                    .map(
                        returns ->
                            String.format(
                                Locale.ROOT, "%.5g\t%.2g", returns.mean(), returns.standardError()))
                    .orElse("\t"))
        .collect(Collectors.joining("\t"));
  }
}
