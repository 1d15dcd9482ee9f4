package io.relata.rddl;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.step.Bridge;
import io.relata.compiler.shared.text.Source;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.rddl.internal.check.CpfChecker;
import io.relata.rddl.internal.check.DomainChecker;
import io.relata.rddl.internal.check.InstanceBlocks;
import io.relata.rddl.internal.check.InstanceChecker;
import io.relata.rddl.internal.features.RuleFormulas;
import io.relata.rddl.internal.syntax.ParsedFile;
import io.relata.rddl.internal.syntax.Warnings;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A parsed and checked RDDL domain. Immutable. */
public final class RddlDomain {
  private static final Pattern INSTANCE_HEADER =
      Pattern.compile("(?<![\\w-])instance\\s++[\\w-]++\\s*+\\{");

  private final ParsedFile file;
  private final List<Path> folders;
  private final Domain domain;
  private final BaseModel model;
  private final List<String> warnings;

  private RddlDomain(Source source, List<Path> folders) {
    this.folders = folders;
    file = ParsedFile.parse(source);
    Warnings found = new Warnings();
    domain = DomainChecker.check(file, found);
    model = Bridge.model(domain);
    warnings = ImmutableList.copyOf(Iterables.concat(file.warnings(), found.list()));
  }

  /**
   * Reads a domain file, which may hold an instance too.
   *
   * @throws BadInputException if it cannot be read, or is not valid RDDL
   */
  public static RddlDomain load(Path file) {
    return new RddlDomain(read(file), List.of(folder(file)));
  }

  /** Reads a domain from text. Messages call it {@code name}. */
  public static RddlDomain parse(String name, String text) {
    return new RddlDomain(source(name, text), List.of());
  }

  /** Whether a file has an {@code instance} block, rather than non-fluents alone. */
  public static boolean holdsInstance(Path file) {
    return INSTANCE_HEADER.matcher(TextFiles.readSource(file).replaceAll("//.*", "")).find();
  }

  public String name() {
    return domain.name();
  }

  /**
   * What an agent may know of the domain. In a POMDP, its state predicates are the observations.
   */
  public BaseModel model() {
    return model;
  }

  public boolean isPartiallyObserved() {
    return domain.isPartiallyObserved();
  }

  /**
   * Definitions of derived facts for what the rules compute, which a network would be slow to find
   * from rewards. For a POMDP, they are its beliefs.
   */
  public List<String> derived() {
    return ImmutableList.copyOf(
        Iterables.concat(
            model.hasNumericActions() ? RuleQuantities.of(domain) : List.of(),
            RuleFormulas.of(domain)));
  }

  /**
   * The typed rules, for Relata's own analyses.
   *
   * @hidden
   */
  public Domain internals() {
    return domain;
  }

  /**
   * A policy that is written as CPFs for actions, for Relata's own analyses.
   *
   * @hidden
   */
  public List<Cpf> policyRules(String name, String text) {
    return CpfChecker.policy(ParsedFile.parsePolicy(source(name, text)), domain);
  }

  /** What is odd about the text, but not wrong. */
  public List<String> warnings() {
    return warnings;
  }

  /** Whether the domain's own file holds an instance, which {@code instance()} then loads. */
  public boolean hasInstance() {
    return InstanceBlocks.hasInstance(file);
  }

  /**
   * Loads an instance from the files that hold its blocks. A non-fluents block that is in none of
   * them is looked for by name in the other {@code .rddl} files beside them and beside the domain.
   */
  public RddlInstance instance(Path... files) {
    List<Path> near =
        Stream.concat(Arrays.stream(files).map(RddlDomain::folder), folders.stream()).toList();
    return instance(
        Arrays.stream(files).map(RddlDomain::read).map(ParsedFile::parse).toList(),
        name -> filesWithNonFluents(name, near));
  }

  /** Loads an instance from text. Messages call it {@code name}. */
  public RddlInstance parseInstance(String name, String text) {
    return instance(List.of(ParsedFile.parse(source(name, text))), block -> List.of());
  }

  RddlInstance instance(List<ParsedFile> given, Function<String, List<ParsedFile>> elsewhere) {
    List<ParsedFile> borrowed = new ArrayList<>();
    Warnings found = new Warnings();
    // The domain's own instance must not stand in for one that the given files lack.
    boolean ownFileHelps = given.isEmpty() || !hasInstance();
    List<ParsedFile> files =
        ownFileHelps ? ImmutableList.<ParsedFile>builder().addAll(given).add(file).build() : given;
    Instance instance =
        InstanceChecker.check(
            domain,
            InstanceBlocks.find(
                files,
                name -> {
                  borrowed.addAll(elsewhere.apply(name));
                  return borrowed;
                },
                found),
            found);
    List<String> all =
        Stream.concat(
                given.stream().flatMap(parsed -> parsed.warnings().stream()), found.list().stream())
            .toList();
    return new RddlInstance(this, instance, all, new RddlText(file, given, borrowed));
  }

  /** From the first folder that has any. */
  private static List<ParsedFile> filesWithNonFluents(String name, List<Path> near) {
    Pattern header = Pattern.compile("non-fluents\\s+" + Pattern.quote(name) + "(?![\\w-])");
    for (Path folder : near) {
      try (Stream<Path> entries = Files.list(folder)) {
        List<ParsedFile> found =
            entries
                .filter(path -> path.toString().endsWith(".rddl") && Files.isRegularFile(path))
                .sorted()
                .map(RddlDomain::read)
                .filter(source -> header.matcher(source.text()).find())
                .map(ParsedFile::parse)
                .toList();
        if (!found.isEmpty()) {
          return found;
        }
      } catch (IOException e) {
        throw TextFiles.unreadable(folder, e);
      }
    }
    return List.of();
  }

  private static Path folder(Path file) {
    return Objects.requireNonNullElse(file.getParent(), file.getFileSystem().getPath(""));
  }

  private static Source read(Path file) {
    return new Source(TextFiles.name(file), TextFiles.readSource(file), RddlException::new);
  }

  private static Source source(String name, String text) {
    return new Source(name, TextFiles.plain(text), RddlException::new);
  }
}
