package io.relata.rl.internal.advantages;

import static java.util.Objects.requireNonNull;

import io.relata.model.Action;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Step;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.InputGradients;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.collect.AdvantageEstimator;
import io.relata.rl.internal.collect.MacroStep;
import io.relata.rl.internal.collect.PathwiseGains;
import io.relata.rl.internal.collect.PendingStep;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.StepRecord;
import io.relata.rl.internal.episodes.EpisodeModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Short-horizon actor-critic (SHAC; Xu et al., 2022). The return's gradient goes back through the
 * model and the policy within a segment, and the critic's fills in beyond. Each number that was
 * drawn then gets the gain that it made.
 */
public final class Shac implements AdvantageEstimator {
  // The floor of a real's scale falls from an eighth of half its range to a sixtieth. Gains have so
  // little noise that they would narrow it long before its location is right.
  private static final double FIRST_SPREAD = -1.5;
  private static final double LAST_SPREAD = -5;
  // Of what the gradients foresee. A larger surprise means that the step has a jump or a kink.
  private static final double TOLERANCE = 0.05;
  private static final int MOST_TRIED = 64;
  // In what a usual step earns and changes in the critic's value.
  private static final double CREDIBLE_STEPS = 2;

  private final ActorCritic network;
  private final Options options;
  private final double lambda;
  private final boolean isUnstable;
  private final double leastSpread;
  // A critic that has seen explosions is too coarse for the gradients of sound states.
  private final double criticShare;
  private final Map<StateDraws, Moment> moments =
      Collections.synchronizedMap(new IdentityHashMap<>());

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Moment(EpisodeModel model, double[] state, double[] action, long seed) {}

  /**
   * How the gains are made and used.
   *
   * @param share of a number's advantage, what comes from its gain
   * @param lambda what is left of the gradient after each step back
   * @param clips whether gradients that promise too much are faded out, and outlying gains scaled
   *     down
   * @param differences whether gains are taken by finite differences where gradients do not explain
   *     a step
   * @param checksTrust whether the share falls where gains explain little of the advantages
   * @param hasScaleFloor whether a real's scale is kept from falling early
   */
  public record Options(
      double share,
      double lambda,
      boolean clips,
      boolean differences,
      boolean checksTrust,
      boolean hasScaleFloor) {}

  public Shac(ActorCritic network, Options options, boolean isUnstable, double progress) {
    this.network = network;
    this.options = options;
    lambda = options.lambda();
    this.isUnstable = isUnstable;
    criticShare = isUnstable ? 0 : 1;
    leastSpread =
        isUnstable || !options.hasScaleFloor()
            ? Double.NEGATIVE_INFINITY
            : FIRST_SPREAD + progress * (LAST_SPREAD - FIRST_SPREAD);
  }

  /** Notes what repeats the chosen step on the model. */
  @Override
  public MacroStep take(PendingStep pending, Function<Action, Step> environment) {
    StateDraws key = pending.decision().experience();
    return pending.takeIn(
        action -> {
          EpisodeModel model = pending.episode().model().orElse(null);
          if (model == null || moments.containsKey(key)) {
            return environment.apply(action);
          }
          DifferentiableEnvironment own =
              (DifferentiableEnvironment) pending.episode().environment();
          double[] state = own.state();
          Step step = environment.apply(action);
          moments.put(
              key, new Moment(model, state, model.actions().values(action), own.lastSeed()));
          return step;
        });
  }

  /** All segments go back together, in one batch. */
  @Override
  public List<Segment> corrected(List<Segment> segments) {
    List<Segment> copies = new ArrayList<>();
    List<Walk> walks = new ArrayList<>();
    for (Segment segment : segments) {
      Segment copy = segment.withTransitions(new ArrayList<>(segment.transitions()));
      copies.add(copy);
      Moment first = moments.get(segment.transitions().get(0).experience());
      if (first != null) {
        walks.add(new Walk(copy, first));
      }
    }
    carry(walks.stream().filter(walk -> walk.segment.last() != null).toList(), Walk::end);
    while (!walks.isEmpty()) {
      carry(walks, Walk::stepBack);
      walks.removeIf(walk -> walk.left == 0);
    }
    return copies;
  }

  private void carry(List<Walk> walks, Function<Walk, InputGradients.Query> move) {
    List<double[]> gradients = new InputGradients(network).of(walks.stream().map(move).toList());
    for (int walk = 0; walk < walks.size(); walk++) {
      walks.get(walk).add(gradients.get(walk));
    }
  }

  /** One segment, from its end to its start. */
  private final class Walk {
    final Segment segment;
    int left;
    private final InputGradients.Places places;
    private final double mostPromised;

    // By the state after the steps that are left.
    private double[] gradients;

    Walk(Segment segment, Moment first) {
      this.segment = segment;
      left = segment.transitions().size();
      List<StepRecord> steps = segment.transitions();
      mostPromised =
          CREDIBLE_STEPS
              * IntStream.range(0, left)
                  .mapToDouble(
                      t ->
                          Math.abs(steps.get(t).reward())
                              + criticShare
                                  * Math.abs(
                                      (t + 1 < steps.size()
                                              ? steps.get(t + 1).value()
                                              : segment.lastValue())
                                          - steps.get(t).value()))
                  .filter(Double::isFinite)
                  .average()
                  .orElse(0);
      places =
          new InputGradients(network)
              .places(
                  segment.transitions().get(0).experience().input().graph(),
                  first.model().dynamics().states());
      gradients = new double[first.state().length];
    }

    InputGradients.Query end() {
      return new InputGradients.Query(
          requireNonNull(segment.last()), places, criticShare, null, new double[0]);
    }

    /** Goes back through the model, and says what is left to go back through the network. */
    InputGradients.Query stepBack() {
      StepRecord step = segment.transitions().get(--left);
      Moment moment = moments.get(step.experience());
      // A step that overflowed has none.
      if (moment == null) {
        return new InputGradients.Query(
            step.experience().input(), places, criticShare, null, new double[0]);
      }
      Linearised around = new Linearised(moment, scaled(credible(moment), step.discount()));
      segment.transitions().set(left, step.withGains(around.byDraw(step.experience().trace())));
      gradients = scaled(around.byState, lambda);
      return new InputGradients.Query(
          step.experience().input(),
          places,
          criticShare * (1 - lambda),
          step.experience().trace(),
          scaled(around.byDraw, lambda));
    }

    /**
     * The gradients, less those that promise far more for this step's own change than any step is
     * worth. They do not hold that far, and would drown all that comes before.
     */
    private double[] credible(Moment moment) {
      double[] next = new double[gradients.length];
      moment.model().dynamics().step(moment.state(), moment.action(), moment.seed(), next);
      double[] credible = new double[gradients.length];
      for (int i = 0; i < credible.length; i++) {
        double change = next[i] - moment.state()[i];
        double excess = options.clips() ? gradients[i] * change / mostPromised : 0;

        credible[i] = Double.isNaN(excess) ? 0 : gradients[i] / (1 + excess * excess);
      }
      return credible;
    }

    void add(double[] more) {
      Arrays.setAll(gradients, i -> gradients[i] + more[i]);
    }
  }

  private static double[] scaled(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  /** One exact step, followed by a future that is linear in the next state. */
  private final class Linearised {
    final double[] byState;
    double[] byDraw = new double[0];
    private final Moment moment;
    private final Dynamics dynamics;
    private final double[] byNext;
    private final double[] next;

    Linearised(Moment moment, double[] byNext) {
      this.moment = moment;
      this.byNext = byNext;
      dynamics = moment.model().dynamics();
      byState = new double[byNext.length];
      next = new double[byNext.length];
    }

    PathwiseGains byDraw(Trace trace) {
      double[] action = moment.action();
      double[] usual = action.clone();
      int[] entries = new int[trace.count()];
      int[] predicates = new int[trace.count()];
      Arrays.fill(entries, -1);
      trace.forEachNumber(
          (draw, row, value) -> {
            entries[draw] = moment.model().actions().entry(row);
            predicates[draw] = moment.model().actions().space().predicate(row);
            if (entries[draw] >= 0) {
              usual[entries[draw]] = value;
            }
          });
      double[] atUsual = gradients(usual);
      // Last, so that the gradients by the state are those of the step that was taken.
      double[] atAction = gradients(action);
      byDraw =
          Arrays.stream(entries).mapToDouble(entry -> entry < 0 ? 0 : atAction[entry]).toArray();
      double[] gains = gains(usual, atUsual, atAction);

      double[] ofFuture = new double[action.length];
      if (options.clips()) {
        dynamics.differentiate(moment.state(), action, moment.seed(), 0, 0, byNext, next, ofFuture);
      }
      return new PathwiseGains(
          Arrays.stream(entries)
              .mapToDouble(
                  entry ->
                      entry < 0 ? Double.NaN : Double.isFinite(gains[entry]) ? gains[entry] : 0)
              .toArray(),
          Arrays.stream(entries)
              .mapToDouble(
                  entry ->
                      entry < 0 ? 0 : Math.abs(ofFuture[entry] * (action[entry] - usual[entry])))
              .toArray(),
          predicates,
          options.share(),
          // Where the jumps are explosions, only gradients keep away from them.
          isUnstable || !options.checksTrust(),
          leastSpread);
    }

    /**
     * By the gradients at both ends if they explain the whole change, and else by trying each
     * alone.
     */
    private double[] gains(double[] usual, double[] atUsual, double[] atAction) {
      double[] action = moment.action();
      double[] gains = new double[action.length];
      Arrays.setAll(gains, i -> (atAction[i] + atUsual[i]) / 2 * (action[i] - usual[i]));
      if (action.length > MOST_TRIED || !options.differences()) {
        return gains;
      }
      double worth = worth(action);
      double surprise = worth - worth(usual) - Arrays.stream(gains).sum();
      if (Math.abs(surprise) > TOLERANCE * Arrays.stream(gains).map(Math::abs).max().orElse(0)) {
        double[] tried = action.clone();
        for (int i = 0; i < gains.length; i++) {
          tried[i] = usual[i];
          gains[i] = usual[i] == action[i] ? 0 : worth - worth(tried);
          tried[i] = action[i];
        }
      }
      return gains;
    }

    private double[] gradients(double[] action) {
      double[] byAction = new double[action.length];
      dynamics.differentiate(
          moment.state(), action, moment.seed(), 0, 1, byNext, byState, byAction);
      return byAction;
    }

    private double worth(double[] action) {
      double worth = dynamics.step(moment.state(), action, moment.seed(), next);
      for (int i = 0; i < next.length; i++) {
        worth += byNext[i] * (next[i] - moment.state()[i]);
      }
      return worth;
    }
  }
}
