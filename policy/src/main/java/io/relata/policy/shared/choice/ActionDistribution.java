package io.relata.policy.shared.choice;

import static java.util.Objects.requireNonNull;

import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.PartialAssignment;
import io.relata.data.FactorGraph;
import io.relata.gnn.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws one action from the head's outputs, keeping a trace of how. */
public abstract class ActionDistribution {
  final HeadLayout layout;
  final ActionSpace space;
  final PartialAssignment draft;
  final Options options;
  final Sampler sampler;
  final DrawRules rules;
  final List<Draws> draws = new ArrayList<>();
  Outputs outputs = new Outputs(new float[0], 0);
  private @Nullable Map<Long, Double> target;

  /**
   * Likelihood the options that were added since {@code first}, without another pass of the layers.
   */
  public interface Head {
    float[] score(Options options, int first);
  }

  /** An action by row, and how it came about. */
  public record Result(
      Map<Long, Double> values, Trace trace, Likelihood scores, boolean usedFallback) {}

  ActionDistribution(
      HeadLayout layout, Masks masks, Options options, Sampler sampler, DrawRules rules) {
    this.rules = rules;
    this.layout = layout;
    space = masks.space();
    draft = new PartialAssignment(masks);
    this.options = options;
    this.sampler = sampler;
  }

  public static ActionDistribution of(
      Ordering ordering,
      HeadLayout layout,
      FactorGraph graph,
      Masks masks,
      Sampler sampler,
      DrawRules rules) {
    return ordering == Ordering.JOINT
        ? new JointDistribution(layout, graph, masks, sampler, rules)
        : new StepwiseDistribution(
            layout, graph, masks, sampler, rules, ordering == Ordering.OBJECT_FIRST);
  }

  /** The options to score before choosing. */
  public final Options options() {
    return options;
  }

  /** Makes the draws lead to an action, as far as the masks allow. */
  public final void aimAt(Map<Long, Double> changes) {
    target = changes;
  }

  /**
   * Whether the target changes a row, not chosen yet, among the {@code span} from {@code first}.
   */
  final boolean isWanted(long first, long span) {
    return requireNonNull(target).keySet().stream()
        .anyMatch(row -> row >= first && row < first + span && !draft.isChosen(row));
  }

  /**
   * The sampler; or with a target, one that takes the likeliest wanted candidate, and else "stop",
   * which comes last.
   */
  final Sampler towards(IntPredicate wanted) {
    return target == null
        ? sampler
        : new Sampler() {
          @Override
          public int pick(double[] weights) {
            int stop = weights.length - 1;
            return IntStream.range(0, stop)
                .filter(i -> weights[i] > 0 && wanted.test(i))
                .boxed()
                .max(Comparator.comparingDouble(i -> weights[i]))
                .orElseGet(() -> weights[stop] > 0 ? stop : sampler.pick(weights));
          }

          @Override
          public double quantile() {
            return sampler.quantile();
          }
        };
  }

  /** Makes every draw. Only a fallback uses {@code random}. */
  public final Result choose(Outputs first, Head head, double value, RandomGenerator random) {
    outputs = first;
    drawAll(head);
    options.finish();
    Map<Long, Double> values = draft.finish(random);
    Trace trace = new Trace(options, draws);
    return new Result(values, trace, trace.score(outputs, value), draft.usedFallback());
  }

  abstract void drawAll(Head head);

  /** One draw among some logits and, if it is open, "stop". A sole candidate needs none. */
  final int pickOne(int[] logits, boolean mayStop, IntPredicate wanted) {
    if (logits.length + (mayStop ? 1 : 0) == 1) {
      return mayStop ? PlackettLuce.STOP : 0;
    }
    // Output 0 is the logit of "stop".
    PlackettLuce picks = new PlackettLuce(Arrays.copyOf(logits, logits.length + 1));
    draws.add(picks);
    return picks.draw(picks.weights(outputs), mayStop, towards(wanted));
  }

  /** Draws the value of a whole ground action. */
  final void drawValue(int option, boolean withDefault) {
    long row = options.row(option);
    if (space.kind(row) == ActionSpace.Kind.BOOL) {
      draft.choose(row, 1 - space.defaultValue(row));
      return;
    }
    double[] bounds = draft.bounds(row);
    double[] values = draft.values(row, bounds, withDefault);
    int first = options.logit(option) + 1;
    double wanted = target == null ? Double.NaN : target.getOrDefault(row, space.defaultValue(row));
    if (values != null && (values.length == 1 || !space.isNumber(row))) {
      draft.choose(
          row,
          values[
              pickOne(
                  Arrays.stream(values).mapToInt(value -> first + (int) value).toArray(),
                  false,
                  i -> values[i] == wanted)]);
    } else {
      NumberDraw number =
          new NumberDraw(
              first,
              isAmong(rules.smallNumbers(), row)
                  ? nearBounds(bounds, space.defaultValue(row))
                  : bounds,
              space.defaultValue(row),
              space.kind(row) == ActionSpace.Kind.INT,
              values);
      draws.add(number);
      double value = target == null ? number.draw(row, outputs, sampler) : number.nearest(wanted);
      draft.choose(row, Math.max(bounds[0], Math.min(bounds[1], value)));
    }
  }

  final boolean isAmong(List<String> actions, long row) {
    return !actions.isEmpty() && actions.contains(layout.name(space.predicate(row)));
  }

  /** Without those that are far from the default, or from the bound that is nearest to it. */
  private static double[] nearBounds(double[] bounds, double defaultValue) {
    double usual = Math.max(bounds[0], Math.min(bounds[1], defaultValue));
    return new double[] {
      usual - bounds[0] > DrawRules.FAR ? Double.NEGATIVE_INFINITY : bounds[0],
      bounds[1] - usual > DrawRules.FAR ? Double.POSITIVE_INFINITY : bounds[1]
    };
  }
}
