package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import io.relata.analysis.Cases;
import io.relata.analysis.Picture;
import io.relata.analysis.SymbolicProblem;
import io.relata.analysis.SymbolicSolution;
import io.relata.analysis.SymbolicSolution.Axis;
import io.relata.analysis.ValueFunction;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.OutputFile;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata solve --symbolic}, with its options. */
final class SymbolicSolving {
  private static final int MOST_CASES = 1000;

  private enum Part {
    VALUE,
    POLICY
  }

  @Option(
      names = "--symbolic",
      description = "Solve for all states at once, real ones included, as piecewise functions.")
  private boolean chosen;

  @Option(
      names = "--horizon",
      paramLabel = "STEPS",
      description = "With --symbolic: the steps left. Default: the instance's horizon.")
  private @Nullable Integer horizon;

  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description =
          "With --symbolic: evaluate the policy in FILE, which gives actions their values as CPFs"
              + " would.")
  private @Nullable Path policy;

  @Option(
      names = "--diagram",
      paramLabel = "value|policy",
      description = "With --symbolic: draw that diagram to --out, as .svg or .dot.")
  private @Nullable Part diagram;

  @Option(
      names = "--plot",
      paramLabel = "FLUENT=FROM:TO",
      description =
          "With --symbolic: plot the value and the policy to --out, as .svg, beside those of"
              + " --agent. Give it once or twice.")
  private List<String> axes = new ArrayList<>();

  @Option(names = "--out", paramLabel = "FILE", description = "For --diagram or --plot.")
  private @Nullable Path out;

  @Mixin private final OutputFile output = new OutputFile();

  /**
   * @throws BadInputException if it is not, but one of its options was given
   */
  boolean isChosen() {
    if (!chosen && (horizon != null || policy != null || draws() || out != null)) {
      throw new BadInputException(
          "--horizon, --policy, --diagram, --plot and --out need --symbolic");
    }
    return chosen;
  }

  private boolean draws() {
    return diagram != null || !axes.isEmpty();
  }

  void run(
      Map<String, RddlInstance> instances,
      boolean discounted,
      @Nullable String agent,
      Console console)
      throws IOException {
    check(instances.size(), agent);
    List<Axis> ranges = axes.stream().map(SymbolicSolving::axis).toList();
    ObjectNode json = JsonText.object();
    List<String> text = new ArrayList<>();
    for (Map.Entry<String, RddlInstance> entry : instances.entrySet()) {
      SymbolicProblem problem = SymbolicProblem.of(entry.getValue());
      problem = horizon == null ? problem : problem.withHorizon(horizon);
      problem = discounted ? problem.discounted() : problem;
      ObjectNode result =
          json.withArrayProperty("results").addObject().put("instance", entry.getKey());
      text.add("Instance " + entry.getKey());
      if (policy != null) {
        ValueFunction value =
            problem.evaluate(TextFiles.name(policy), TextFiles.readSource(policy));
        describe(value, "policyReturn", "The policy's return", result, text);
        draw(value.cases());
        continue;
      }
      SymbolicSolution solution = problem.solve();
      describe(solution.value(), "optimalReturn", "The optimal return", result, text);
      if (diagram == Part.POLICY) {
        draw(solution.actions());
      } else {
        draw(solution.value().cases());
      }
      if (out != null && !ranges.isEmpty()) {
        try (Agent beside =
            agent == null ? null : Policies.agent(agent, entry.getValue().domain().model())) {
          AtomicFiles.write(out, solution.plot(ranges, beside));
        }
      }
      try {
        describe(solution.actions(), "policy", "A best first action", result, text);
      } catch (BadInputException tooLarge) {
        console.say(String.valueOf(tooLarge.getMessage()));
      }
    }
    if (out != null) {
      text.add("The picture is in " + out);
    }
    console.result(json, String.join("\n\n", text));
  }

  private void check(int instances, @Nullable String agent) {
    if (diagram != null && !axes.isEmpty()) {
      throw new BadInputException("give --diagram or --plot, not both");
    }
    if (draws() != (out != null)) {
      throw new BadInputException(
          out == null ? "--diagram and --plot need --out FILE" : "--out needs --diagram or --plot");
    }
    if (agent != null && (axes.isEmpty() || Policies.isName(agent))) {
      throw new BadInputException(
          "with --symbolic, --agent names a trained agent for --plot; write any other policy in a"
              + " file for --policy");
    }
    if (policy != null && (diagram == Part.POLICY || !axes.isEmpty())) {
      throw new BadInputException("of a --policy, only --diagram value is drawn");
    }
    if (out != null) {
      if (instances > 1) {
        throw new BadInputException("a picture is of one instance; name it with --instances");
      }
      output.check(
          out, diagram == null ? List.of("svg") : List.of("svg", "dot", "gv"), file -> false);
    }
  }

  private static Axis axis(String text) {
    int equals = text.lastIndexOf('=');
    List<String> ends = Splitter.on(':').trimResults().splitToList(text.substring(equals + 1));
    Double from = Doubles.tryParse(ends.get(0));
    Double to = Doubles.tryParse(ends.get(ends.size() - 1));
    if (equals < 1 || ends.size() != 2 || from == null || to == null) {
      throw new BadInputException("--plot must be like level=0:10, not '" + text + "'");
    }
    return new Axis(Grounding.parse(text.substring(0, equals).strip()), from, to);
  }

  private void draw(Cases cases) throws IOException {
    if (out != null && diagram != null) {
      Picture picture = cases.picture();
      boolean dot = out.toString().toLowerCase(Locale.ROOT).matches(".*\\.(dot|gv)");
      AtomicFiles.write(out, dot ? picture.toDot() : picture.toSvg());
    }
  }

  private static void describe(
      ValueFunction value, String key, String words, ObjectNode result, List<String> text) {
    double start = value.atStart();
    if (Double.isNaN(start)) {
      result.putNull(key);
      text.add("From the initial state, the policy may come to take an illegal action.");
    } else {
      result.put(key, start);
      text.add(String.format(Locale.ROOT, "%s is %.6f.", words, start));
    }
    value.settledAt().ifPresent(steps -> result.put("settledAt", steps));
    describe(
        value.cases(),
        "value",
        value.settledAt().isEmpty()
            ? "The value"
            : "The value, with " + value.settledAt().getAsInt() + " or more steps left",
        result,
        text);
  }

  private static void describe(
      Cases cases, String key, String heading, ObjectNode result, List<String> text) {
    if (cases.count() <= MOST_CASES) {
      result.putPOJO(key, cases.list(MOST_CASES));
    }
    text.add(heading + ":\n" + cases.toString().indent(2).stripTrailing());
  }
}
