package io.relata.analysis;

import io.relata.analysis.SymbolicSolution.Axis;
import io.relata.analysis.internal.symbolic.Variables;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.shared.Suggestions;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.Decision;
import io.relata.rddl.RddlInstance;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Samples a solution, and perhaps an agent, on a line or a grid of states. */
final class SolutionPlot {
  private static final int LINE_POINTS = 401;
  private static final int GRID_POINTS = 41;
  private static final int MOST_ACTIONS = 4;

  private final SymbolicSolution solution;
  private final RddlInstance instance;
  private final Variables variables;
  private final List<Axis> axes;
  private final @Nullable Agent agent;

  SolutionPlot(SymbolicSolution solution, List<Axis> axes, @Nullable Agent agent) {
    if (axes.isEmpty()
        || axes.size() > 2
        || axes.stream().map(Axis::fluent).distinct().count() < axes.size()) {
      throw new BadInputException("a plot takes one fluent, or two different ones");
    }
    this.solution = solution;
    instance = solution.value().instance;
    variables = solution.value().step.variables;
    this.axes = axes;
    this.agent = agent;
  }

  String svg() {
    int side = axes.size() == 1 ? LINE_POINTS : GRID_POINTS;
    int points = axes.size() == 1 ? side : side * side;
    List<Integer> actions = variables.of(Fluent.Kind.ACTION).stream().limit(MOST_ACTIONS).toList();
    List<Integer> varied = axes.stream().map(this::cell).toList();
    double[][][] samples = new double[1 + actions.size()][agent == null ? 1 : 2][points];
    for (int point = 0; point < points; point++) {
      long[] cells = instance.internals().instance().initialCells().clone();
      for (int i = 0; i < axes.size(); i++) {
        Axis axis = axes.get(i);
        double at =
            axis.from()
                + (axis.to() - axis.from()) * (i == 0 ? point % side : point / side) / (side - 1);
        Type type = variables.type(varied.get(i));
        cells[varied.get(i)] = type.encode(type.isInt() ? Math.rint(at) : at);
      }
      Map<Integer, Double> best = solution.act(cells, solution.horizon).orElse(Map.of());
      samples[0][0][point] = solution.value().at(cells);
      Optional<Decision> decision = best.isEmpty() ? Optional.empty() : decide(cells);
      long[] chosen = cells.clone();
      decision.ifPresent(one -> instance.internals().bridge().write(one.action(), chosen));
      for (int row = 0; row <= actions.size(); row++) {
        if (row > 0) {
          samples[row][0][point] = best.getOrDefault(actions.get(row - 1), Double.NaN);
        }
        if (agent != null) {
          samples[row][1][point] =
              decision.isEmpty()
                  ? Double.NaN
                  : row == 0
                      ? decision.get().value()
                      : variables.type(actions.get(row - 1)).decode(chosen[actions.get(row - 1)]);
        }
      }
    }
    Charts charts =
        new Charts(axes, side, agent == null ? List.of("exact") : List.of("exact", "agent"));
    for (int row = 0; row <= actions.size(); row++) {
      charts.add(row == 0 ? "value" : variables.name(actions.get(row - 1)), samples[row]);
    }
    return charts.svg();
  }

  private Optional<Decision> decide(long[] cells) {
    if (agent == null) {
      return Optional.empty();
    }
    int step =
        instance.horizon().isEmpty()
            ? 0
            : Math.max(0, instance.horizon().getAsInt() - solution.horizon);
    Observation observation =
        instance.observe(instance.internals().bridge().observation(cells), step);
    return observation.isFinal()
        ? Optional.empty()
        : Optional.of(agent.decide(observation, Choice.GREEDY, new SplittableRandom(0)));
  }

  private int cell(Axis axis) {
    List<Integer> numbers =
        variables.of(Fluent.Kind.STATE).stream()
            .filter(cell -> variables.outcomes(variables.type(cell)) == 0)
            .toList();
    return numbers.stream()
        .filter(cell -> variables.grounding(cell).equals(axis.fluent()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    axis.fluent()
                        + " is no real or integer state fluent of instance "
                        + instance.name()
                        + Suggestions.orList(
                            axis.fluent().toString(),
                            numbers.stream().map(variables::name).toList())));
  }
}
