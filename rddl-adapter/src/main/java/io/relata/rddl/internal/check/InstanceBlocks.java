package io.relata.rddl.internal.check;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Assignment;
import io.relata.rddl.internal.syntax.ParsedFile;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.AssignmentsContext;
import io.relata.rddl.internal.syntax.RddlParser.InstanceBlockContext;
import io.relata.rddl.internal.syntax.RddlParser.InstanceSectionContext;
import io.relata.rddl.internal.syntax.RddlParser.NonFluentsBlockContext;
import io.relata.rddl.internal.syntax.RddlParser.NonFluentsLinkContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** An {@code instance} block together with the {@code non-fluents} block that it uses, if any. */
public final class InstanceBlocks {
  private final InstanceBlockContext instance;
  private final @Nullable NonFluentsBlockContext nonFluents;
  private final List<ParsedFile> files;

  private InstanceBlocks(
      InstanceBlockContext instance,
      @Nullable NonFluentsBlockContext nonFluents,
      List<ParsedFile> files) {
    this.instance = instance;
    this.nonFluents = nonFluents;
    this.files = files;
  }

  public static boolean hasInstance(ParsedFile file) {
    return !file.blocks(InstanceBlockContext.class).isEmpty();
  }

  /**
   * Takes the instance from the first of {@code files} that has one.
   *
   * @param elsewhere finds more files that may hold the non-fluents block of a given name
   */
  public static InstanceBlocks find(
      List<ParsedFile> files, Function<String, List<ParsedFile>> elsewhere, Warnings warnings) {
    List<InstanceBlockContext> instances =
        files.stream()
            .filter(InstanceBlocks::hasInstance)
            .findFirst()
            .orElseThrow(
                () ->
                    new Position(files.get(0).source(), 0).error("this file has no instance block"))
            .blocks(InstanceBlockContext.class);
    InstanceBlockContext instance = instances.get(instances.size() - 1);
    if (instances.size() > 1) {
      warnings.add(
          Places.of(instance.start),
          "the file has several instance blocks, and only this last one is used");
    }

    List<NonFluentsBlockContext> given = nonFluents(files);
    NonFluentsLinkContext link = instance.getRuleContext(NonFluentsLinkContext.class, 0);
    if (link == null) {
      boolean inline =
          instance.getRuleContexts(AssignmentsContext.class).stream()
              .anyMatch(section -> section.kind.getText().equals("non-fluents"));
      return new InstanceBlocks(
          instance, given.size() == 1 && !inline ? given.get(0) : null, files);
    }
    Token name = link.NAME().getSymbol();
    List<ParsedFile> searched =
        given.isEmpty()
            ? ImmutableList.copyOf(Iterables.concat(files, elsewhere.apply(name.getText())))
            : files;
    List<NonFluentsBlockContext> named =
        nonFluents(searched).stream()
            .filter(block -> block.NAME().getText().equals(name.getText()))
            .toList();
    if (named.size() > 1 && given.isEmpty()) {
      throw Places.of(name)
          .error(
              "both "
                  + Places.of(named.get(0).start)
                  + " and "
                  + Places.of(named.get(1).start)
                  + " are called '"
                  + name.getText()
                  + "'; name the file that is meant");
    }
    if (!named.isEmpty()) {
      return new InstanceBlocks(instance, named.get(0), searched);
    }
    if (given.size() != 1) {
      throw Places.of(name)
          .error(
              "there is no non-fluents block called '"
                  + name.getText()
                  + "'"
                  + Suggestions.didYouMean(
                      name.getText(), Lists.transform(given, block -> block.NAME().getText())));
    }
    warnings.add(
        Places.of(name),
        "there is no non-fluents block of this name, so '"
            + given.get(0).NAME().getText()
            + "' is used");
    return new InstanceBlocks(instance, given.get(0), files);
  }

  private static List<NonFluentsBlockContext> nonFluents(List<ParsedFile> files) {
    return files.stream()
        .flatMap(file -> file.blocks(NonFluentsBlockContext.class).stream())
        .toList();
  }

  Token name() {
    return instance.NAME().getSymbol();
  }

  /** The sections of one kind in both blocks. */
  <T extends InstanceSectionContext> List<T> sections(Class<T> kind) {
    return Stream.of(nonFluents, instance)
        .filter(Objects::nonNull)
        .flatMap(block -> block.getRuleContexts(kind).stream())
        .toList();
  }

  List<Assignment> assignments(AssignmentsContext section) {
    return files.stream()
        .map(file -> file.assignments(section))
        .filter(lines -> !lines.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
