package io.relata.cli;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Help;

/** Lists the commands in {@code relata --help} by what they are for. */
final class CommandGroups {
  private static final Map<String, List<String>> GROUPS =
      ImmutableMap.of(
          "Learn a policy", List.of("train", "evaluate", "act", "sweep", "benchmark"),
          "Plan without learning", List.of("plan", "solve"),
          "Look at a problem", List.of("list", "check", "simulate", "serve", "inspect", "generate"),
          "Look at an agent", List.of("report", "explain", "diagnose", "derive"),
          "Set up", List.of("config", "check-layer", "generate-completion"));

  private CommandGroups() {}

  static CommandLine addTo(CommandLine relata) {
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(relata.getHelpSectionMap());
    sections.remove(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
    sections.put(
        CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroups::render);
    relata.getCommandSpec().usageMessage().sectionMap(sections);
    return relata;
  }

  private static String render(Help help) {
    StringBuilder text = new StringBuilder();
    GROUPS.forEach(
        (heading, names) ->
            text.append(help.createHeading("%n%s:%n", heading))
                .append(
                    help.commandList(
                        Maps.toMap(
                            names, name -> Objects.requireNonNull(help.subcommands().get(name))))));
    return text.toString();
  }
}
