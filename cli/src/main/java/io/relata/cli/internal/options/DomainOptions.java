package io.relata.cli.internal.options;

import com.google.common.base.Joiner;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.cli.internal.sources.DomainFiles;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The DOMAIN argument, and which of its instances a command takes. */
public abstract class DomainOptions {
  @Parameters(
      index = "0+",
      arity = "0..1",
      paramLabel = "DOMAIN",
      description =
          "A folder with domain.rddl and instance<N>.rddl, a domain file in RDDL or PDDL, or a name"
              + " from 'relata list'.")
  private @Nullable String domain;

  // A range cannot start after a relative index, so after an AGENT this gets DOMAIN too.
  @Parameters(
      index = "1..*",
      paramLabel = "INSTANCE",
      description = "Instance files, as for --instances.")
  private List<String> words = new ArrayList<>();

  private List<String> fromRun = List.of();

  @Mixin private final RepositoryOption repository = new RepositoryOption();

  /** For a command that takes any number of instances. */
  public static final class Many extends DomainOptions {
    @Option(
        names = "--instances",
        paramLabel = "INSTANCES",
        description =
            "Numbers, ranges and files, such as 1-3,7,big.rddl; for PDDL, files and folders."
                + " Default: all, but for any that are to be tested on.")
    private @Nullable String instances;

    @Override
    @Nullable String option() {
      return instances;
    }
  }

  /** For a command that takes one. */
  public static final class One extends DomainOptions {
    @Option(
        names = "--instances",
        paramLabel = "INSTANCE",
        description = "One number or file. May be left out if there is only one.")
    private @Nullable String instance;

    @Override
    @Nullable String option() {
      return instance;
    }

    public LoadedInstance instance(Console console) {
      return load(console).one(list());
    }

    /** Null where a command may do without a DOMAIN, and has none. */
    public @Nullable LoadedInstance instanceIfGiven(Console console) {
      if (name() == null && list() != null) {
        throw new BadInputException("--instances needs a DOMAIN");
      }
      return name() == null ? null : instance(console);
    }
  }

  abstract @Nullable String option();

  /** The instances as the user listed them, in either way. */
  public final @Nullable String list() {
    List<String> named =
        words.isEmpty()
            ? fromRun
            : words.subList(words.get(0).equals(domain) ? 1 : 0, words.size());
    return named.isEmpty()
        ? option()
        : Joiner.on(',')
            .skipNulls()
            .join(Stream.concat(named.stream(), Stream.of(option())).iterator());
  }

  /** Stands in for a DOMAIN that was left out, and for the instances if they were too. */
  public final void defaultTo(RunOrigin origin) {
    domain = origin.domain();
    defaultTo(origin.instances());
  }

  final void defaultTo(List<String> instances) {
    fromRun = option() == null ? instances : List.of();
  }

  /** DOMAIN as the user gave it. */
  public final @Nullable String name() {
    return domain;
  }

  public final DomainFiles load(Console console) {
    if (domain == null) {
      throw new BadInputException("DOMAIN is missing; 'relata list' shows some");
    }
    return DomainFiles.open(repository.locate(domain), console::say);
  }
}
