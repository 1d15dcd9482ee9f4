package io.relata.cli.internal.options;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.UserClasses;
import io.relata.experiment.Cluster;
import io.relata.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code sweep} and {@code benchmark} share: which trials run, and where. */
public final class TrialOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      defaultValue = "${sys:spark.master}",
      description = "A Spark master, such as local[2] or spark://host:7077.")
  private @Nullable String master;

  @Option(
      names = "--variant",
      paramLabel = "CHANGES",
      description =
          "One of several to compare: 'defaults', or changes such as 'ppo.epochs=4 ppo.clip=0.1'."
              + " build=DIR trains with another build's jars.")
  private List<String> variants = new ArrayList<>();

  @Option(
      names = "--domains",
      paramLabel = "NAME",
      split = ",",
      description = "Only the domains that have one of these in their names.")
  private List<String> wanted = new ArrayList<>();

  public List<String> variants() {
    return variants;
  }

  /** Those that {@code --domains} names. A name that fits none is refused. */
  public Set<String> wanted(Set<String> domains) {
    Set<String> kept = new HashSet<>();
    for (String part : wanted) {
      List<String> fitting =
          domains.stream()
              .filter(name -> name.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT)))
              .toList();
      if (fitting.isEmpty()) {
        throw new BadInputException(
            "--domains: '" + part + "' is in none of the names " + String.join(", ", domains));
      }
      kept.addAll(fitting);
    }
    return wanted.isEmpty() ? domains : kept;
  }

  /** Null without {@code --master}. */
  public @Nullable Cluster connect() {
    return master == null
        ? null
        : ServiceLoader.load(Cluster.Provider.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--master needs Spark, which this installation lacks; use ./relata in a"
                            + " clone, or spark-submit (see docs/sweeps.md)"))
            .connect(master, UserClasses.jars());
  }

  /** Says how to go on after Ctrl-C. */
  public static void sayInterrupted(Path out, Console console) {
    console.say(
        "Interrupted. The trials so far are kept in "
            + out
            + ", and the same command goes on from there.");
  }
}
