package io.relata.wrappers;

import com.google.common.collect.Maps;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.support.shared.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Environments made from other environments. One that adds predicates changes the model, so make
 * the agent from {@link #modelOf}, and wrap the environment in the same way when you act.
 */
public final class Wrappers {
  private Wrappers() {}

  /** The model of an environment's observations. This resets it. */
  public static BaseModel modelOf(Environment environment) {
    return environment.reset(0).instance().model();
  }

  /**
   * Shows the last {@code count} observations. A fact of {@code P} from two steps ago is of {@code
   * P@2}.
   */
  public static Environment stack(Environment environment, int count) {
    Settings.checkBetween("the number of stacked observations", count, 1, 1000);
    return new StackedObservations(environment, count);
  }

  /** Keeps showing a fact that is no longer reported, until it is reported again, even as false. */
  public static Environment keepLastKnown(Environment environment) {
    return new LastKnownFacts(environment);
  }

  /**
   * For each fact of {@code P} that was ever reported, adds {@code P@age}: the steps since it last
   * was.
   */
  public static Environment stampAge(Environment environment) {
    return new FactAges(environment);
  }

  /**
   * After a step that changes no fact, takes up to {@code most} no-ops until one changes, and adds
   * up their rewards without discount. It does not skip where the no-op is illegal.
   */
  public static Environment skipUnchanged(Environment environment, int most) {
    Settings.checkBetween("the number of skipped steps", most, 0, Integer.MAX_VALUE);
    return new Wrapper(environment) {
      private Map<Grounding, Value> shown = Map.of();

      @Override
      public Observation reset(long seed) {
        Observation first = super.reset(seed);
        shown = Maps.filterValues(first.facts(), value -> !value.equals(Value.FALSE));
        return first;
      }

      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        double reward = step.reward();
        Map<String, Double> parts = new LinkedHashMap<>(step.objectRewards());
        for (int skipped = 0;
            !changes(step)
                && skipped < most
                && !step.isLast()
                && step.observation().allows(Action.noop());
            skipped++) {
          step = super.step(Action.noop());
          reward += step.reward();
          step.objectRewards().forEach((object, part) -> parts.merge(object, part, Double::sum));
        }
        return step.withReward(reward).withObjectRewards(parts);
      }

      private boolean changes(Step step) {
        Map<Grounding, Value> before = shown;
        shown = Maps.filterValues(step.observation().facts(), value -> !value.equals(Value.FALSE));
        return !shown.equals(before);
      }
    };
  }

  /**
   * Truncates episodes after this many steps. The agent is not told, since it is no part of the
   * task.
   */
  public static Environment limitTime(Environment environment, int steps) {
    Settings.checkBetween("the time limit", steps, 1, Integer.MAX_VALUE);
    return new Wrapper(environment) {
      private int taken;

      @Override
      public Observation reset(long seed) {
        taken = 0;
        return super.reset(seed);
      }

      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        return ++taken < steps || step.isLast()
            ? step
            : Step.truncated(
                    step.observation(), step.reward(), "the time limit of " + steps + " steps")
                .withObjectRewards(step.objectRewards());
      }
    };
  }

  public static Environment scaleRewards(Environment environment, double factor) {
    return new Wrapper(environment) {
      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        return step.withReward(factor * step.reward())
            .withObjectRewards(Maps.transformValues(step.objectRewards(), part -> factor * part));
      }
    };
  }

  /** Reports each episode as it ends, on the thread that stepped it. */
  public static Environment recordStatistics(
      Environment environment, Consumer<EpisodeStatistics> listener) {
    return new Wrapper(environment) {
      private double total;
      private int length;

      @Override
      public Observation reset(long seed) {
        total = 0;
        length = 0;
        return super.reset(seed);
      }

      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        total += step.reward();
        length++;
        if (step.isLast()) {
          listener.accept(new EpisodeStatistics(total, length, step.status()));
        }
        return step;
      }
    };
  }
}
