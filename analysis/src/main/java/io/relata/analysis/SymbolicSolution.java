package io.relata.analysis;

import io.relata.analysis.internal.cases.Work;
import io.relata.analysis.internal.symbolic.Iteration;
import io.relata.analysis.internal.symbolic.SymbolicStep;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.Policy;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The optimum of a {@link SymbolicProblem}. Where a strict inequality keeps any action from being
 * the best, the value is the least upper bound.
 */
public final class SymbolicSolution {
  final int horizon;
  private final SymbolicStep step;
  private final Iteration iteration;
  private final ValueFunction value;

  SymbolicSolution(RddlInstance instance, SymbolicStep step, Iteration iteration, int horizon) {
    this.step = step;
    this.iteration = iteration;
    this.horizon = horizon;
    value = new ValueFunction(instance, step, iteration);
  }

  public double optimalReturn() {
    return value.atStart();
  }

  public ValueFunction value() {
    return value;
  }

  /**
   * A best first action in every state. One thread may ask at a time.
   *
   * @throws BadInputException if its diagram passes a limit, which the value's did not
   */
  public Cases actions() {
    return Limits.withDeepStack(
        () -> {
          try {
            step.algebra.diagrams.work.restart();
            return new Cases(step, iteration.backup(horizon).actions(), true);
          } catch (Work.Outgrown e) {
            throw new BadInputException(
                "the policy of instance "
                    + value.instance.name()
                    + " is too large to write out: "
                    + e.getMessage());
          }
        });
  }

  /**
   * An optimal policy for this instance. A real action that lies on the border of its case is moved
   * inside by a billionth, so that rounding cannot take it across. Many threads may use it at once.
   */
  public Policy policy() {
    return (observation, random) -> {
      int stepsLeft = Math.min(horizon, observation.stepsLeft().orElse(horizon));
      Map<Grounding, Value> facts = new LinkedHashMap<>();
      long[] usual = value.instance.internals().instance().initialCells();
      act(value.cells(observation.facts()), Math.max(1, stepsLeft))
          .orElseThrow(
              () ->
                  new BadInputException(
                      "instance "
                          + value.instance.name()
                          + " has no legal action in the state "
                          + observation))
          .forEach(
              (cell, number) -> {
                if (number != step.variables.type(cell).decode(usual[cell])) {
                  facts.put(step.variables.grounding(cell), step.variables.value(cell, number));
                }
              });
      return Action.of(facts);
    };
  }

  /**
   * Draws the value and the first action over one or two numbers of the state, as SVG. The rest of
   * the state is the initial one.
   *
   * @param agent whose own value and greedy action are drawn beside them
   * @throws BadInputException if an axis is no real or integer state fluent
   */
  public String plot(List<Axis> axes, @Nullable Agent agent) {
    return new SolutionPlot(this, axes, agent).svg();
  }

  /** The range of one ground fluent in a {@link #plot}. */
  public record Axis(Grounding fluent, double from, double to) {
    public Axis {
      if (!(from < to && Double.isFinite(to - from))) {
        throw new BadInputException(
            "the range of "
                + fluent
                + " must go from a number to a larger one, not from "
                + from
                + " to "
                + to);
      }
    }
  }

  Optional<Map<Integer, Double>> act(long[] cells, int stepsLeft) {
    return iteration.backup(stepsLeft).act(step.variables.point(cells));
  }
}
