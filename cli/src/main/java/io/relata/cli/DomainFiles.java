package io.relata.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The domain that DOMAIN names, and the instances that INSTANCES can name beside it. */
final class DomainFiles {
  static final String DOMAIN_HELP =
      "A folder with domain.rddl and instance<N>.rddl, a domain file, or a name from 'relata"
          + " list'.";
  static final String INSTANCES_HELP = "Numbers, ranges and files, such as 1-3,7,big.rddl.";

  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?");
  private static final Pattern NUMBERED = Pattern.compile("instance(\\d{1,9})\\.rddl");
  private static final String OWN_INSTANCE = "1";

  private final Path file;
  private final RddlDomain domain;
  private final Console console;
  private final SortedMap<Integer, Path> numbered;

  DomainFiles(Path file, Console console) {
    this.console = console;
    this.file = file;
    domain = RddlDomain.load(file);
    domain.warnings().forEach(console::say);
    numbered = numberedInstances(file);
  }

  /** The files {@code instance<N>.rddl} beside a domain file. */
  static SortedMap<Integer, Path> numberedInstances(Path file) {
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

  RddlDomain domain() {
    return domain;
  }

  /** The names of the instances that come with the domain. */
  List<String> available() {
    return domain.hasInstance()
        ? List.of(OWN_INSTANCE)
        : numbered.keySet().stream().map(String::valueOf).toList();
  }

  /** Loads the listed instances or, without a list, all that come with the domain. */
  List<NamedInstance> instances(@Nullable String list) {
    if (list == null && available().isEmpty()) {
      throw new BadInputException(
          "there is no instance<N>.rddl beside " + file + "; name a file with --instances");
    }
    return load(list == null ? available() : expand(list));
  }

  /** The same, but without a list it leaves some others out, unless they are all. */
  List<NamedInstance> instancesOr(@Nullable String list, List<String> others) {
    List<String> rest = available().stream().filter(name -> !others.contains(name)).toList();
    return list != null || rest.isEmpty() ? instances(list) : load(rest);
  }

  /** The same for a command that takes one instance. */
  NamedInstance one(@Nullable String list) {
    List<NamedInstance> named =
        list == null && available().size() > 1 ? List.of() : instances(list);
    if (named.size() != 1) {
      throw new BadInputException(
          "this command takes one instance, not "
              + (list == null ? available().size() : named.size())
              + "; name it with --instances");
    }
    return named.get(0);
  }

  List<NamedInstance> load(List<String> names) {
    // A file with a non-fluents block alone serves the instances that are listed with it.
    List<String> helpers =
        names.stream()
            .filter(name -> !isNumber(name) && !RddlDomain.holdsInstance(path(name)))
            .toList();
    List<NamedInstance> instances = new ArrayList<>();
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
      instance.warnings().forEach(console::say);
      instances.add(new NamedInstance(name, instance));
    }
    return instances;
  }

  /** The single names in a list, each once. */
  List<String> expand(String list) {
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
              file.resolveSibling("instance" + number + ".rddl")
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
