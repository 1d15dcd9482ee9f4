package io.relata.test.bench;

import static java.util.stream.Collectors.joining;

import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlRepository;
import io.relata.rl.Budget;
import io.relata.rl.DivergedException;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import io.relata.test.Corpus;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Trains on the first instance of every domain in the corpus, one domain per core, and prints a
 * table.
 */
public final class CorpusTable {
  private static final int EPISODES = 100;

  private CorpusTable() {}

  public static void main(String[] arguments) {
    double minutes = Double.parseDouble(arguments[0]) / 60;
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    List<CompletableFuture<String>> rows =
        RddlRepository.open(Corpus.root()).domains().entrySet().stream()
            .map(
                domain ->
                    CompletableFuture.supplyAsync(
                        () ->
                            "| " + domain.getKey() + " | " + row(domain.getValue(), minutes) + " |",
                        cores))
            .toList();
    cores.shutdown();
    System.out.println("| Domain | Agent | No-op | Random | Ahead |\n|---|--:|--:|--:|---|");
    rows.forEach(row -> System.out.println(row.join()));
  }

  private static String row(Path file, double minutes) {
    RddlDomain domain = RddlDomain.load(file);
    RddlInstance instance =
        domain.instance(
            file.resolveSibling("instance" + Corpus.lowestInstance(file.getParent()) + ".rddl"));
    Function<Policy, Returns> play =
        policy -> Evaluation.run(policy, instance::newEnvironment, EPISODES, 1);
    List<Optional<Returns>> results =
        Stream.<Supplier<Returns>>of(
                () -> {
                  Agent agent = Agent.create(domain.model(), NetworkConfig.defaults());
                  agent.computeOn(Compute.defaults().withThreads(1));
                  new Ppo(PpoConfig.defaults())
                      .train(agent, instance::newEnvironment, Budget.minutes(minutes));
                  return play.apply(agent);
                },
                () -> play.apply(Policy.noop()),
                () -> play.apply(Policy.random()))
            .map(run -> attempt(file, run))
            .toList();
    boolean ahead =
        results
            .get(0)
            .filter(
                agent ->
                    results.stream()
                        .skip(1)
                        .flatMap(Optional::stream)
                        .allMatch(
                            other ->
                                agent.mean() - other.mean()
                                    > 3 * Math.hypot(agent.standardError(), other.standardError())))
            .isPresent();
    return results.stream()
            .map(result -> result.map(CorpusTable::cell).orElse("fails"))
            .collect(joining(" | "))
        + " | "
        + (ahead ? "yes" : "no");
  }

  private static Optional<Returns> attempt(Path file, Supplier<Returns> run) {
    try {
      return Optional.of(run.get());
    } catch (BadInputException | DivergedException e) {
      System.err.println(file + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  private static String cell(Returns returns) {
    return rounded(returns.mean(), 4) + " ± " + rounded(returns.standardError(), 2);
  }

  private static String rounded(double number, int digits) {
    return Math.abs(number) > 1e9
        ? "%.1e".formatted(number)
        : new BigDecimal(number)
            .round(new MathContext(digits))
            .setScale(3, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString();
  }
}
