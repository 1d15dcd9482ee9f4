package io.relata.pddl;

import com.google.common.base.Suppliers;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.pddl.internal.DomainReader;
import io.relata.pddl.internal.Source;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Vocabulary;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A PDDL domain. Immutable. */
public final class PddlDomain {
  private final Source source;
  private final LiftedDomain domain;
  private final Supplier<Vocabulary> vocabulary;

  private PddlDomain(Source source) {
    this.source = source;
    domain = DomainReader.read(source);
    vocabulary = Suppliers.memoize(() -> new Vocabulary(domain));
  }

  /**
   * Reads a domain.
   *
   * @throws BadInputException with the line and column of what is wrong or not supported
   */
  public static PddlDomain load(Path file) {
    return new PddlDomain(Source.of(file));
  }

  /** The same from text. Messages call it by the name. */
  public static PddlDomain parse(String name, String text) {
    return new PddlDomain(new Source(name, text));
  }

  /** Reads a problem of this domain. */
  public PddlProblem problem(Path file) {
    return new PddlProblem(this, Source.of(file));
  }

  public PddlProblem parseProblem(String name, String text) {
    return new PddlProblem(this, new Source(name, text));
  }

  /** A folder's files that end in .pddl and define a problem, by name. */
  public static List<Path> problemsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".pddl"))
          .filter(file -> Files.isRegularFile(file) && definesProblem(file))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
  }

  /** A file that is neither kind counts, so that reading it says what is wrong. */
  private static boolean definesProblem(Path file) {
    Source text = Source.of(file);
    return text.defines("problem") || !text.defines("domain");
  }

  public String name() {
    return domain.name();
  }

  /** What was read although it is likely a mistake, each with its place. */
  public List<String> warnings() {
    return List.copyOf(domain.warnings());
  }

  /** What it was read from. */
  public String text() {
    return source.text();
  }

  /** What a network sees of it. */
  public BaseModel model() {
    return vocabulary().model();
  }

  /** Whether no action leaves anything to chance. */
  public boolean isDeterministic() {
    return domain.isDeterministic();
  }

  /**
   * For Relata's own planners.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag")
  public LiftedDomain lifted() {
    return domain;
  }

  Vocabulary vocabulary() {
    return vocabulary.get();
  }
}
