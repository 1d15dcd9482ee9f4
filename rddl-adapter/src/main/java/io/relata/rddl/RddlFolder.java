package io.relata.rddl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.relata.model.BadInputException;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A domain file, and the instances beside it, named as on the command line: by the number in {@code
 * instance<N>.rddl}, or by path.
 */
public final class RddlFolder {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?");
  private static final Pattern NUMBERED = Pattern.compile("instance(\\d{1,9})\\.rddl");
  private static final String OWN_INSTANCE = "1";

  private final Path file;
  private final RddlDomain domain;
  private final Consumer<String> warnings;
  private final SortedMap<Integer, Path> numbered;

  private RddlFolder(Path file, Consumer<String> warnings) {
    this.warnings = warnings;
    this.file = file;
    domain = RddlDomain.load(file);
    domain.warnings().forEach(warnings);
    numbered = numberedInstances(file);
  }

  /**
   * Reads a domain file. What is odd about it, or later about an instance, goes to {@code
   * warnings}.
   *
   * @throws BadInputException if it cannot be read, or is not valid RDDL
   */
  public static RddlFolder open(Path domainFile, Consumer<String> warnings) {
    return new RddlFolder(domainFile, warnings);
  }

  /** The files {@code instance<N>.rddl} beside a domain file, which is not read. */
  public static SortedMap<Integer, Path> numberedInstances(Path file) {
    SortedMap<Integer, Path> numbered = new TreeMap<>();
    try (Stream<Path> entries = Files.list(requireNonNull(file.toAbsolutePath().getParent()))) {
      entries
          .map(entry -> NUMBERED.matcher(String.valueOf(entry.getFileName())))
          .filter(Matcher::matches)
          .forEach(
              match ->
                  numbered.put(
                      Integer.valueOf(match.group(1)), file.resolveSibling(match.group())));
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return numbered;
  }

  public RddlDomain domain() {
    return domain;
  }

  /** The names of the instances that come with the domain. */
  public List<String> available() {
    return domain.hasInstance()
        ? List.of(OWN_INSTANCE)
        : numbered.keySet().stream().map(String::valueOf).toList();
  }

  /** Loads the instances of a list such as {@code 1-3,7,big.rddl}, by name and in its order. */
  public Map<String, RddlInstance> instances(String list) {
    return load(expand(list));
  }

  private Map<String, RddlInstance> load(List<String> names) {
    // A file with a non-fluents block alone serves the instances that are listed with it.
    List<String> helpers =
        names.stream()
            .filter(name -> !isNumber(name) && !RddlDomain.holdsInstance(path(name)))
            .toList();
    Map<String, RddlInstance> instances = new LinkedHashMap<>();
    for (String name :
        helpers.size() == names.size()
            ? names
            : names.stream().filter(name -> !helpers.contains(name)).toList()) {
      boolean own = name.equals(OWN_INSTANCE) && domain.hasInstance();
      RddlInstance instance =
          own
              ? domain.instance()
              : domain.instance(
                  Stream.concat(Stream.of(name), helpers.stream())
                      .map(this::path)
                      .toArray(Path[]::new));
      instance.warnings().forEach(warnings);
      instances.put(name, instance);
    }
    return instances;
  }

  /** The single names in a list, each once. */
  private List<String> expand(String list) {
    Set<String> names = new LinkedHashSet<>();
    boolean oneFile = !RANGE.matcher(list).matches() && Files.isRegularFile(Path.of(list));
    for (String item :
        oneFile ? List.of(list) : Splitter.on(',').trimResults().omitEmptyStrings().split(list)) {
      Matcher range = RANGE.matcher(item);
      if (!range.matches()) {
        names.add(item);
        continue;
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (last < first) {
        throw new BadInputException(
            "the range '" + item + "' is empty; did you mean " + last + "-" + first + "?");
      }
      for (int number = first; number <= last; number++) {
        if (!numbered.containsKey(number) && !available().contains(String.valueOf(number))) {
          throw new BadInputException(
              TextFiles.name(file.resolveSibling("instance" + number + ".rddl"))
                  + ": no such file"
                  + (available().isEmpty()
                      ? ""
                      : "; the instances there are " + String.join(", ", available())));
        }
        names.add(String.valueOf(number));
      }
    }
    if (names.isEmpty()) {
      throw new BadInputException("the list of instances is empty");
    }
    return List.copyOf(names);
  }

  private static boolean isNumber(String name) {
    return RANGE.matcher(name).matches();
  }

  private Path path(String name) {
    if (isNumber(name)) {
      return requireNonNull(numbered.get(Integer.valueOf(name)));
    }
    Path beside = file.resolveSibling(name);
    return !Files.exists(Path.of(name)) && Files.exists(beside) ? beside : Path.of(name);
  }
}
