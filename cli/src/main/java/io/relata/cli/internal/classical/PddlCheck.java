package io.relata.cli.internal.classical;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.PddlFiles;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code relata check} for PDDL. */
public final class PddlCheck {
  private static final int SHOWN = 3;
  private static final long MOST_COUNTED = 100_000_000;

  private PddlCheck() {}

  public static void print(PddlFiles files, @Nullable String list, Console console) {
    PddlDomain domain = files.domain();
    ObjectNode json =
        JsonText.object()
            .put("domain", domain.name())
            .put("partiallyObserved", false)
            .put("deterministic", domain.isDeterministic());
    json.set("model", ModelJson.write(domain.model()));
    ArrayNode sizes = json.putArray("instances");
    json.putArray("warnings");
    Table table =
        new Table("problem", "objects", "true at first", "goals", "legal at first", "such as");
    if (list != null || !files.usual().isEmpty()) {
      files
          .problemsOr(list, List.of())
          .forEach((name, problem) -> describe(name, problem.task(), sizes.addObject(), table));
    }
    console.result(
        json,
        "domain "
            + domain.name()
            + "\n"
            + domain.model().toString().indent(2)
            + "\n"
            + (sizes.isEmpty() ? "No problem was checked; name one with --instances." : table));
  }

  private static void describe(String name, Task task, ObjectNode json, Table table) {
    MutableState world = new MutableState(task);
    long[] legal = {0};
    boolean isCut = world.findLegal(false, (schema, binding) -> ++legal[0] == MOST_COUNTED);
    List<String> first = world.legal(false, SHOWN).stream().map(task::text).toList();
    int facts =
        IntStream.range(0, task.domain().symbols().size())
            .map(p -> world.facts().atomsOf(p).size())
            .sum();
    int goals = task.goals().size() + task.otherGoals().size();
    json.put("instance", name)
        .put("objects", task.objects().size())
        .put("facts", facts)
        .put("goals", goals)
        .put("legalActions", legal[0])
        .putPOJO("someLegalActions", first);
    table.add(
        name,
        task.objects().size(),
        facts,
        goals,
        (isCut ? "at least " : "") + legal[0],
        first.stream().findFirst().orElse(""));
  }
}
