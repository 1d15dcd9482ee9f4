package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.internal.sweep.Build;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.model.BadInputException;
import io.relata.rl.Budget;
import io.relata.rl.DivergedException;
import io.relata.rl.Returns;
import io.relata.support.shared.Archives;
import io.relata.support.shared.AtomicFiles;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * One run of a sweep. It can run in its folder, or as a job that returns the folder's files as a
 * zip.
 */
record Trial(
    Subject subject,
    Variant variant,
    RunSettings withDefaults,
    long seed,
    Budget budget,
    Compute compute,
    boolean wasSent)
    implements Cluster.Job {
  private static final String FAILURE = "failure.json";
  private static final String NOTES = "notes.txt";
  private static final Pattern RUN_FILE = Pattern.compile("(checkpoints/)?\\w[\\w.-]*");

  /** A problem, with its instances to train on and to validate on. */
  record Subject(
      String name,
      Problem problem,
      ImmutableList<String> instances,
      ImmutableList<String> validation)
      implements Serializable {}

  Trial(
      Subject subject,
      Variant variant,
      RunSettings withDefaults,
      long seed,
      Budget budget,
      Compute compute) {
    this(subject, variant, withDefaults, seed, budget, compute, false);
  }

  private Object readResolve() {
    return new Trial(subject, variant, withDefaults, seed, budget, compute, true);
  }

  /** A problem that was sent is this trial's own copy, which nobody else can close. */
  private void closeIfSent() {
    if (wasSent && subject.problem() instanceof AutoCloseable own) {
      try {
        own.close();
      } catch (Exception e) {
        throw new IllegalStateException(
            "the problem " + subject.name() + " could not be closed", e);
      }
    }
  }

  /** The name of its folder, which changes with anything that changes its result. */
  String id() {
    String terms =
        List.of(
                subject.name(),
                subject.instances(),
                subject.validation(),
                variant.settings().toJson()
                    + (variant.build().isEmpty() ? "" : Build.in(variant.build()).fingerprint()),
                budget,
                Stream.concat(subject.instances().stream(), subject.validation().stream())
                    .map(subject.problem()::fingerprint)
                    .toList())
            .toString();
    String name = subject.name().replaceAll("[^A-Za-z0-9]+", "_");
    return name.substring(Math.max(0, name.length() - 40)).replaceFirst("^_", "")
        + "-"
        + Hashing.sha256().hashString(terms, StandardCharsets.UTF_8).toString().substring(0, 10)
        + "-seed"
        + seed;
  }

  boolean isDone(Path folder) {
    Path file = new RunFolder(folder).results();
    JsonNode results = Files.exists(file) ? RunFolder.read(file) : JsonText.object();
    return results.path("finished").asBoolean()
        && results.path("test").findValuesAsText("instance").containsAll(subject.validation());
  }

  /** Trains and validates, or goes on with that. A failure is written to the folder. */
  void runIn(Path folder, DoubleConsumer progress, BooleanSupplier stop, Consumer<String> notes)
      throws IOException {
    Files.deleteIfExists(folder.resolve(FAILURE));
    Build.Work work =
        new TrialWork(
            subject.name(),
            subject.problem(),
            subject.instances(),
            subject.validation(),
            withDefaults,
            seed,
            budget,
            compute.engine(),
            compute.device(),
            compute.threads());
    try {
      (variant.build().isEmpty() ? work : Build.in(variant.build()).copyOf(work))
          .run(folder, progress, stop, notes);
    } catch (IOException
        | RuntimeException
        | LinkageError
        | AssertionError
        | VirtualMachineError e) {
      fail(folder, e);
    }
  }

  static void fail(Path folder, Throwable cause) throws IOException {
    RunFolder.write(
        folder.resolve(FAILURE),
        JsonText.object()
            .put(
                "error",
                cause instanceof BadInputException || cause instanceof DivergedException
                    ? cause.getMessage()
                    : cause.toString())
            .put("trace", Throwables.getStackTraceAsString(cause)));
  }

  /** Why it is not done. */
  static String error(Path folder) {
    return RunFolder.read(folder.resolve(FAILURE)).path("error").asText();
  }

  /** What its folder says. Over several instances, the return is the mean of theirs. */
  SweepResult.Outcome outcome(Path folder) {
    if (!isDone(folder)) {
      return new SweepResult.Outcome(
          subject.name(), seed, variant, budget, folder, Optional.empty(), Map.of(), error(folder));
    }
    List<JsonNode> tests =
        JsonText.elements(RunFolder.read(new RunFolder(folder).results()).path("test"));
    return new SweepResult.Outcome(
        subject.name(),
        seed,
        variant,
        budget,
        folder,
        Optional.of(
            mean(Lists.transform(tests, test -> ResultsFile.returns(test, "agent").orElseThrow()))),
        means(Lists.transform(tests, ResultsFile::baselines)),
        "");
  }

  private static Returns mean(List<Returns> tests) {
    return new Returns(
        tests.stream().mapToInt(Returns::episodes).sum(),
        tests.stream().mapToDouble(Returns::mean).reduce(0, Double::sum) / tests.size(),
        tests.stream().mapToDouble(Returns::standardError).reduce(0, Math::hypot) / tests.size(),
        tests.stream().anyMatch(test -> test.discounted().isPresent())
            ? Optional.of(mean(Lists.transform(tests, Returns::objective)))
            : Optional.empty(),
        0,
        0,
        0,
        means(Lists.transform(tests, Returns::metrics)));
  }

  /** Of the names that all the tests have. */
  private static Map<String, Returns> means(List<Map<String, Returns>> tests) {
    return Maps.toMap(
        Sets.filter(
            tests.get(0).keySet(), name -> tests.stream().allMatch(test -> test.containsKey(name))),
        name -> mean(Lists.transform(tests, test -> requireNonNull(test.get(name)))));
  }

  @Override
  public byte[] run() {
    try {
      Path folder = Files.createTempDirectory("relata-trial");
      try {
        StringJoiner notes = new StringJoiner("\n");
        runIn(folder, share -> {}, () -> false, notes::add);
        Map<String, byte[]> entries =
            new LinkedHashMap<>(Map.of(NOTES, notes.toString().getBytes(StandardCharsets.UTF_8)));
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            entries.put(
                folder.relativize(file).toString().replace(File.separatorChar, '/'),
                Files.readAllBytes(file));
          }
        }
        return Archives.zip(true, entries);
      } finally {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        closeIfSent();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Puts what {@link #run} returned into a folder. The results come last, since they mark it as
   * done.
   */
  static void unpack(byte[] archive, Path folder, Consumer<String> notes) throws IOException {
    SortedMap<String, byte[]> files =
        new TreeMap<>(
            Comparator.<String, Boolean>comparing(name -> name.equals("results.json"))
                .thenComparing(name -> name));
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().equals(NOTES)) {
          new String(zip.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .forEach(note -> notes.accept("On an executor: " + note));
        } else if (RUN_FILE.matcher(entry.getName()).matches()) {
          files.put(entry.getName(), zip.readAllBytes());
        }
      }
    }
    Files.deleteIfExists(folder.resolve(FAILURE));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      AtomicFiles.write(folder.resolve(file.getKey()), file.getValue());
    }
  }
}
