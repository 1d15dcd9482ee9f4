package io.relata.cli.internal.sources;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Results;
import io.relata.data.FactsJson;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.pddl.PddlDomain;
import io.relata.support.shared.TextFiles;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A domain's file, and the instances that lie beside it. */
public abstract class DomainFiles implements Source {
  final Path file;

  DomainFiles(Path file) {
    this.file = file;
  }

  /** The language goes by the file's ending or, if that says nothing, by its text. */
  public static DomainFiles open(Path file, Consumer<String> warnings) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.endsWith("pddl")
            || (!name.endsWith(".rddl") && PddlFiles.defines(TextFiles.readSource(file), "domain"))
        ? new PddlFiles(file, warnings)
        : new RddlFiles(file, warnings);
  }

  public abstract BaseModel model();

  @Override
  public final BaseModel model(String instance) {
    return model();
  }

  /** The names of the instances that a command takes where none are listed. */
  abstract List<String> usual();

  /** Loads the instances of a list, or else some of the usual ones, and returns their names. */
  abstract List<String> load(@Nullable String list, List<String> usual);

  /** One that was selected. */
  public abstract LoadedInstance instance(String name);

  /** Adds what {@code check} says of the domain beside its model. */
  abstract void describe(ObjectNode json);

  /** For what needs a domain's CPFs. */
  public RddlFiles rddl() {
    throw new BadInputException(
        TextFiles.name(file) + " is in PDDL, but this needs an RDDL domain");
  }

  /** The domain as a classical planner knows it, if there can be one. */
  public Optional<PddlDomain> classical() {
    return Optional.empty();
  }

  @Override
  public final Optional<String> address() {
    return Optional.of(
        file.getFileSystem().equals(FileSystems.getDefault())
            ? file.toAbsolutePath().toString()
            : file.getName(file.getNameCount() - 2).toString());
  }

  /** It takes the others too, if they are all. */
  @Override
  public final List<String> select(@Nullable String list, Collection<String> others) {
    if (list != null) {
      return load(list, List.of());
    }
    List<String> usual = usual();
    if (usual.isEmpty()) {
      throw new BadInputException(
          "there is no instance beside " + TextFiles.name(file) + "; name some with --instances");
    }
    List<String> rest = usual.stream().filter(name -> !others.contains(name)).toList();
    return load(null, rest.isEmpty() ? usual : rest);
  }

  /** For a command that takes one instance. */
  public final LoadedInstance one(@Nullable String list) {
    return instance(
        Source.only(list == null && usual().size() > 1 ? usual() : select(list, List.of())));
  }

  @Override
  public final boolean check(@Nullable String list, boolean withConstants, Console console) {
    List<String> names = list == null && usual().isEmpty() ? List.of() : select(list, List.of());
    boolean isPartial = model().isPartiallyObserved();
    ObjectNode json = JsonText.object().put("domain", name()).put("partiallyObserved", isPartial);
    json.set("model", ModelJson.write(model()));
    Results sizes = new Results(json, "instances");
    json.putArray("warnings");
    describe(json);
    StringBuilder listed = new StringBuilder();
    for (String name : names) {
      Results.Row row = sizes.add(name);
      instance(name).describe(row);
      if (withConstants) {
        Map<Grounding, Value> values = instance(name).constants();
        row.json().set("constantValues", FactsJson.write(values));
        listed.append("\n\nconstants of instance ").append(name);
        values.forEach((constant, value) -> listed.append("\n  " + constant + " = " + value));
      }
    }
    console.result(
        json,
        "domain "
            + name()
            + (isPartial ? " (partially observed)\n" : "\n")
            + model().toString().indent(2)
            + "\n"
            + (names.isEmpty() ? "No instance was checked; name one with --instances." : sizes)
            + listed);
    return true;
  }
}
