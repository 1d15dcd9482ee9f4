package io.relata.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.cli.internal.commands.ActCommand;
import io.relata.cli.internal.commands.BenchmarkCommand;
import io.relata.cli.internal.commands.CheckCommand;
import io.relata.cli.internal.commands.CheckLayerCommand;
import io.relata.cli.internal.commands.ConfigCommand;
import io.relata.cli.internal.commands.DeriveCommand;
import io.relata.cli.internal.commands.DiagnoseCommand;
import io.relata.cli.internal.commands.EvaluateCommand;
import io.relata.cli.internal.commands.ExplainCommand;
import io.relata.cli.internal.commands.GenerateCommand;
import io.relata.cli.internal.commands.InspectCommand;
import io.relata.cli.internal.commands.ListCommand;
import io.relata.cli.internal.commands.PlanCommand;
import io.relata.cli.internal.commands.ReportCommand;
import io.relata.cli.internal.commands.ServeCommand;
import io.relata.cli.internal.commands.SimulateCommand;
import io.relata.cli.internal.commands.SolveCommand;
import io.relata.cli.internal.commands.SweepCommand;
import io.relata.cli.internal.commands.TrainCommand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;

/** The commands, and what {@code relata --help} says that they are for. */
final class CommandGroups {
  private static final Map<String, List<Class<?>>> GROUPS =
      ImmutableMap.of(
          "Learn a policy",
              List.of(
                  TrainCommand.class,
                  EvaluateCommand.class,
                  ActCommand.class,
                  SweepCommand.class,
                  BenchmarkCommand.class),
          "Plan without learning", List.of(PlanCommand.class, SolveCommand.class),
          "Look at a problem",
              List.of(
                  ListCommand.class,
                  CheckCommand.class,
                  SimulateCommand.class,
                  ServeCommand.class,
                  InspectCommand.class,
                  GenerateCommand.class),
          "Look at an agent",
              List.of(
                  ReportCommand.class,
                  ExplainCommand.class,
                  DiagnoseCommand.class,
                  DeriveCommand.class),
          "Set up",
              List.of(
                  ConfigCommand.class,
                  CheckLayerCommand.class,
                  AutoComplete.GenerateCompletion.class));

  private CommandGroups() {}

  /**
   * Reading all commands' options takes longer than a small plan does, so only those that may be
   * needed are added.
   */
  static CommandLine addTo(CommandLine relata, List<String> arguments) {
    List<Class<?>> all = ImmutableList.copyOf(Iterables.concat(GROUPS.values()));
    String first = Iterables.getFirst(arguments, "");
    List<Class<?>> named =
        all.stream()
            .filter(
                command ->
                    name(command).equals(first) && command != AutoComplete.GenerateCompletion.class)
            .toList();
    if (!arguments.equals(List.of("--version"))) {
      (named.isEmpty() ? all : named).forEach(relata::addSubcommand);
    }
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(relata.getHelpSectionMap());
    sections.remove(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
    sections.put(
        CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroups::render);
    relata.getCommandSpec().usageMessage().sectionMap(sections);
    return relata;
  }

  private static String name(Class<?> command) {
    return requireNonNull(command.getAnnotation(Command.class)).name();
  }

  private static String render(Help help) {
    StringBuilder text = new StringBuilder();
    GROUPS.forEach(
        (heading, commands) ->
            text.append(help.createHeading("%n%s:%n", heading))
                .append(
                    help.commandList(
                        Maps.toMap(
                            Lists.transform(commands, CommandGroups::name),
                            name -> requireNonNull(help.subcommands().get(name))))));
    return text.toString();
  }
}
