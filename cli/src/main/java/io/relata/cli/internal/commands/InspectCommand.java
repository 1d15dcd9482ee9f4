package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.analysis.Picture;
import io.relata.analysis.Pictures;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.OutputFile;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.cli.internal.options.StateOptions;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.cli.internal.sources.RddlFiles;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.AllSettings;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.policy.GraphConfig;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata inspect}. */
@Command(
    name = "inspect",
    description = {
      "Draw a domain's dynamic Bayes net, a fluent's decision diagram, or a state's graph, as DOT"
          + " or SVG.",
      "With --instances, the net is that instance's ground one, and not the domain's lifted one.",
      "Example: relata inspect lighthouses --instances 1 --fluent \"lit'(t1)\" --diagram --out"
          + " lit.svg"
    })
public final class InspectCommand implements Callable<Integer> {
  private enum Format {
    DOT,
    SVG
  }

  @Mixin private final DomainOptions.One domain = new DomainOptions.One();

  @Option(
      names = "--fluent",
      paramLabel = "FLUENT",
      description = "Only this ground fluent, with what it reads and what reads it.")
  private @Nullable String fluent;

  @Option(names = "--diagram", description = "That fluent's CPF, as a decision diagram.")
  private boolean diagram;

  @Option(
      names = "--graph",
      description = "A state's factor graph, as the settings make it. Steps are played at random.")
  private boolean graph;

  @Mixin private final StateOptions state = new StateOptions();
  @Mixin private final SettingsOptions settings = new SettingsOptions();

  @Option(
      names = "--format",
      paramLabel = "dot|svg",
      description = "Default: svg if --out ends so, and else dot.")
  private @Nullable Format format;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
  private @Nullable Path out;

  @Mixin private final OutputFile output = new OutputFile();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    if ((diagram && fluent == null) || (graph && fluent != null)) {
      throw new BadInputException(
          graph ? "give --graph or --fluent, not both" : "--diagram needs a --fluent");
    }

    boolean svg =
        format == null
            ? out != null && out.toString().toLowerCase(Locale.ROOT).endsWith(".svg")
            : format == Format.SVG;
    if (out != null) {
      if (out.toString().toLowerCase(Locale.ROOT).matches(".*\\.(png|jpe?g|pdf)")) {
        throw new BadInputException(
            out
                + ": a picture is written as .svg or as .dot, which Graphviz turns into other"
                + " kinds");
      }
      output.check(out, svg ? List.of("svg") : List.of("dot", "gv"), file -> false);
    }
    Picture picture = graph ? graph() : picture(domain.load(console).rddl());
    String text = svg ? picture.toSvg() : picture.toDot();
    if (out != null) {
      AtomicFiles.write(out, text);
    }
    ObjectNode json = JsonText.object();
    picture
        .nodes()
        .forEach(
            node ->
                json.withArrayProperty("nodes")
                    .addObject()
                    .put("label", node.label())
                    .put("kind", JsonText.name(node.kind())));
    console.result(
        json.putPOJO("edges", picture.edges()),
        out == null ? text.stripTrailing() : "The picture is in " + out);
    return 0;
  }

  private Picture graph() {
    LoadedInstance instance = domain.instance(console);
    BaseModel model = instance.model();
    return Pictures.factorGraph(
        settings
            .resolve(AllSettings.defaults(GraphConfig.defaults(model), NetworkConfig.defaults()))
            .graphConfig()
            .pipeline(model)
            .graph(state.read(model, instance, Policy.random())));
  }

  private Picture picture(RddlFiles files) {
    if (domain.list() == null && fluent == null) {
      return Pictures.liftedNet(files.domain());
    }
    RddlInstance instance = files.one(domain.list()).rddl();
    if (fluent == null || diagram) {
      return fluent == null
          ? Pictures.groundNet(instance)
          : Pictures.decisionDiagram(instance, fluent);
    }
    Picture around = Pictures.netAround(instance, fluent);
    List<String> parents =
        around.edges().stream()
            .filter(edge -> edge.to() == 0)
            .map(edge -> around.nodes().get(edge.from()).label())
            .sorted()
            .toList();
    console.say(
        around.nodes().get(0).label()
            + " reads "
            + (parents.isEmpty() ? "nothing" : String.join(", ", parents)));
    return around;
  }
}
