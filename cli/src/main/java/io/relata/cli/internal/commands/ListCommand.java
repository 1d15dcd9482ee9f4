package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.options.RepositoryOption;
import io.relata.data.shared.JsonText;
import io.relata.rddl.RddlFolder;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code relata list}. */
@Command(
    name = "list",
    description = "Show the domains that can be given by name, with their instances.")
public final class ListCommand implements Runnable {
  @Mixin private final RepositoryOption repository = new RepositoryOption();
  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    ObjectNode json = JsonText.object();
    ArrayNode entries = json.putArray("domains");
    Table table = new Table("domain", "instances");
    repository
        .domains()
        .forEach(
            (name, file) -> {
              Set<Integer> numbers = RddlFolder.numberedInstances(file).keySet();
              entries
                  .addObject()
                  .put("name", name)
                  .putPOJO("instances", numbers.stream().map(String::valueOf).toList());
              table.add(name, ranges(numbers));
            });
    console.result(json, table.toString());
    if (!repository.isGiven()) {
      console.say("For rddlrepository's domains, give --repository or set RELATA_RDDL.");
    }
  }

  /** As INSTANCES takes them. */
  private static String ranges(Set<Integer> sorted) {
    StringBuilder text = new StringBuilder();
    for (int number : sorted) {
      if (!sorted.contains(number - 1)) {
        text.append(text.isEmpty() ? "" : ",").append(number);
      } else if (!sorted.contains(number + 1)) {
        text.append('-').append(number);
      }
    }
    return text.toString();
  }
}
