package io.relata.cli.internal.inputs;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.model.BadInputException;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The PDDL domain that DOMAIN names, and its problems. */
public final class PddlFiles {
  private static final int DEEPEST = 3;

  private final Path file;
  private final Path folder;
  private final PddlDomain domain;

  public PddlFiles(Path file) {
    this.file = file;
    folder = Objects.requireNonNullElse(file.getParent(), file.getFileSystem().getPath(""));
    domain = PddlDomain.load(file);
  }

  /** By its ending or, if that says nothing, by its text. */
  public static boolean isPddl(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.endsWith("pddl")
        || (!name.endsWith(".rddl") && defines(TextFiles.readSource(file), "domain"));
  }

  private static boolean defines(String text, String kind) {
    return Pattern.compile("(?i)\\(\\s*+define\\s*+\\(\\s*+" + kind).matcher(text).find();
  }

  public PddlDomain domain() {
    return domain;
  }

  /** A DOMAIN that finds this one from any working folder. */
  public String address() {
    return DomainFiles.address(file);
  }

  /** Those that a command takes where none are listed, by name. */
  public Map<String, Path> usual() {
    if (defines(domain.text(), "problem")) {
      return Map.of(String.valueOf(file.getFileName()), file);
    }
    Path training = folder.resolve("training");
    return Maps.uniqueIndex(
        PddlDomain.problemsIn(Files.isDirectory(training) ? training : folder), this::besideDomain);
  }

  private String besideDomain(Path problem) {
    return folder.relativize(problem).toString();
  }

  /**
   * Loads the listed problems or, without a list, the usual ones that are not among some others.
   */
  public Map<String, PddlProblem> problemsOr(@Nullable String list, Collection<String> others) {
    Map<String, Path> files = list == null ? usual() : listed(list);
    Map<String, Path> rest = Maps.filterKeys(files, name -> list != null || !others.contains(name));
    if (files.isEmpty()) {
      throw new BadInputException(
          "there is no problem beside "
              + TextFiles.name(file)
              + "; name files or folders with --instances");
    }
    return ImmutableMap.copyOf(
        Maps.transformValues(rest.isEmpty() ? files : rest, domain::problem));
  }

  /** The same for a command that takes one. */
  public PddlProblem one(@Nullable String list) {
    int count = (list == null ? usual() : listed(list)).size();
    if (count > 1) {
      throw new BadInputException(
          "this command takes one problem, not " + count + "; name it with --instances");
    }
    return problemsOr(list, List.of()).values().iterator().next();
  }

  /** An item is a path from the working folder or from the domain's, with or without its ending. */
  private Map<String, Path> listed(String list) {
    Map<String, Path> files = new LinkedHashMap<>();
    Iterable<String> items =
        Files.exists(Path.of(list))
            ? List.of(list)
            : Splitter.on(',').trimResults().omitEmptyStrings().split(list);
    for (String item : items) {
      boolean isLocal = Files.exists(Path.of(item));
      Path path =
          isLocal
              ? Path.of(item)
              : Stream.of(folder.resolve(item), folder.resolve(item + ".pddl"))
                  .filter(Files::exists)
                  .findFirst()
                  .orElseThrow(() -> new BadInputException(item + ": no such file or folder"));
      List<Path> found = Files.isDirectory(path) ? within(path, DEEPEST) : List.of(path);
      if (found.isEmpty()) {
        throw new BadInputException(
            item + ": this folder has no .pddl file that defines a problem");
      }
      found.forEach(one -> files.put(isLocal ? one.toString() : besideDomain(one), one));
    }
    return files;
  }

  /** A folder's problems or, if it has none, those of its folders. */
  private static List<Path> within(Path folder, int depth) {
    List<Path> own = PddlDomain.problemsIn(folder);
    if (!own.isEmpty() || depth == 0) {
      return own;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(Files::isDirectory)
          .sorted()
          .flatMap(inner -> within(inner, depth - 1).stream())
          .toList();
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
  }
}
