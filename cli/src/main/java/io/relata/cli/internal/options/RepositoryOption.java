package io.relata.cli.internal.options;

import com.google.common.base.Strings;
import io.relata.cli.internal.inputs.BundledExamples;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.RddlRepository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where domains that are given by name come from. */
public final class RepositoryOption {
  @Option(
      names = "--repository",
      paramLabel = "DIR",
      description =
          "rddlrepository's archive, for names such as SysAdmin_MDP_ippc2011. Default: the variable"
              + " RELATA_RDDL.")
  private @Nullable String given;

  private static Path domainIn(Path folder) {
    Path rddl = folder.resolve("domain.rddl");
    return Files.exists(rddl) ? rddl : folder.resolve("domain.pddl");
  }

  /** The folder on the command line, and not the variable's, which holds only RDDL. */
  public Optional<Path> onCommandLine() {
    return Optional.ofNullable(Strings.emptyToNull(given)).map(Path::of);
  }

  private String folder() {
    return given != null ? given : Strings.nullToEmpty(System.getenv("RELATA_RDDL"));
  }

  public boolean isGiven() {
    return !folder().isEmpty();
  }

  /** The file of each bundled example and each domain in the repository, by name in any case. */
  public SortedMap<String, Path> domains() {
    SortedMap<String, Path> domains = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    BundledExamples.folders().forEach((name, example) -> domains.put(name, domainIn(example)));
    if (isGiven()) {
      domains.putAll(RddlRepository.open(Path.of(folder())).domains());
    }
    return domains;
  }

  /**
   * The same for a name in a file, which may also be a path from that file or within the
   * repository.
   */
  public Path locate(String name, Path namedIn) {
    Stream<Path> within =
        isGiven()
            ? Stream.of(Path.of(folder(), name), Path.of(folder(), "competitions", name))
            : Stream.empty();
    return locate(
        Stream.concat(Stream.of(namedIn.resolveSibling(name)), within)
            .filter(Files::exists)
            .findFirst()
            .map(Path::toString)
            .orElse(name));
  }

  /** The domain file that DOMAIN stands for. */
  public Path locate(String name) {
    Path path = Path.of(name);
    if (Files.isRegularFile(path) || Files.exists(domainIn(path))) {
      return Files.isDirectory(path) ? domainIn(path) : path;
    }
    SortedMap<String, Path> domains = path.getNameCount() > 1 ? new TreeMap<>() : domains();
    Path named = domains.get(name);
    if (named != null) {
      return named;
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + ": this folder has no domain.rddl or domain.pddl");
    }
    if (path.getNameCount() > 1) {
      throw new BadInputException(path + ": no such file or folder");
    }
    List<String> longer =
        domains.keySet().stream()
            .filter(known -> known.regionMatches(true, 0, name, 0, name.length()))
            .toList();
    String hint =
        longer.isEmpty() || name.length() < 3
            ? Suggestions.didYouMean(name, domains.keySet())
            : "; did you mean '"
                + Collections.min(longer, Comparator.comparingInt(String::length))
                + "'?";
    throw new BadInputException(
        "'"
            + name
            + "' is no folder, file"
            + (isGiven() ? ", bundled example or name in " + folder() : " or bundled example")
            + (!hint.isEmpty()
                ? hint
                : isGiven()
                    ? "; 'relata list' shows them"
                    : "; for rddlrepository's names, give --repository or set RELATA_RDDL"));
  }
}
