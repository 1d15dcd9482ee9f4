package io.relata.cli.internal.sources;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.classical.Optimum;
import io.relata.experiment.Problem;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PDDL domain, with the problems beside it or in its folder {@code training}. */
final class PddlFiles extends DomainFiles {
  private static final int DEEPEST = 3;

  private final Map<String, PddlProblem> selected = new LinkedHashMap<>();
  private final Path folder;
  private final PddlDomain domain;
  private final Consumer<String> warnings;

  PddlFiles(Path file, Consumer<String> warnings) {
    super(file);
    this.warnings = warnings;
    folder = Objects.requireNonNullElse(file.getParent(), file.getFileSystem().getPath(""));
    domain = PddlDomain.load(file);
    domain.warnings().forEach(warnings);
  }

  private PddlProblem read(Path path) {
    PddlProblem problem = domain.problem(path);
    problem.warnings().forEach(warnings);
    return problem;
  }

  static boolean defines(String text, String kind) {
    return Pattern.compile("(?i)\\(\\s*+define\\s*+\\(\\s*+" + kind).matcher(text).find();
  }

  @Override
  public String name() {
    return domain.name();
  }

  @Override
  public BaseModel model() {
    return domain.model();
  }

  @Override
  public Optional<PddlDomain> classical() {
    return Optional.of(domain);
  }

  @Override
  public LoadedInstance instance(String name) {
    return new LoadedPddl(problem(name));
  }

  private PddlProblem problem(String name) {
    return Objects.requireNonNull(selected.get(name));
  }

  @Override
  public Problem problem() {
    return Problem.ofPddl(selected);
  }

  @Override
  public Policy optimal(List<String> instances, boolean discounted) {
    return Optimum.policy(Lists.transform(instances, this::problem));
  }

  @Override
  void describe(ObjectNode json) {
    json.put("deterministic", domain.isDeterministic());
    domain.warnings().forEach(json.withArrayProperty("warnings")::add);
    selected
        .values()
        .forEach(one -> one.warnings().forEach(json.withArrayProperty("warnings")::add));
  }

  @Override
  List<String> usual() {
    return List.copyOf(usualFiles().keySet());
  }

  private Map<String, Path> usualFiles() {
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

  @Override
  List<String> load(@Nullable String list, List<String> usual) {
    Map<String, Path> files =
        list != null ? listed(list) : Maps.filterKeys(usualFiles(), usual::contains);
    files.forEach((name, path) -> selected.computeIfAbsent(name, unused -> read(path)));
    return List.copyOf(files.keySet());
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
