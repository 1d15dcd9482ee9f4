package io.relata.rl.internal.collect;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.primitives.Booleans;
import io.relata.model.Action;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Step;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.InputGradients;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Carries the return's gradients back through some lanes' steps: through the model and the policy
 * for a short horizon, and from the critic beyond (Xu et al., 2022). Each number that was drawn is
 * then credited with what it added.
 */
final class Shac {
  // Of what the gradients foresee. A larger surprise means that the step has a jump or a kink.
  private static final double TOLERANCE = 0.05;
  private static final int MOST_TRIED = 64;
  // In what a usual step earns and changes in the critic's value.
  private static final double CREDIBLE_STEPS = 2;
  // In radians a step. An angle that turns this fast keeps half of its gradient.
  private static final double SPIN = 0.5;

  private final ActorCritic network;
  private final ShacSettings calculus;
  // A critic that has seen explosions is too coarse for the gradients of sound states.
  private final double criticShare;
  private final Map<StateDraws, Moment> moments =
      Collections.synchronizedMap(new IdentityHashMap<>());

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Moment(EpisodeModel model, double[] state, double[] action, long seed) {}

  Shac(ActorCritic network, ShacSettings calculus) {
    this.network = network;
    this.calculus = calculus;
    criticShare = calculus.isGentle() ? 0 : 1;
  }

  /** Takes a step, and notes what repeats it. */
  Step step(RunningEpisode play, ActorOutput decision, Action action) {
    EpisodeModel model = calculus.share() == 0 ? null : play.model().orElse(null);
    if (model == null || moments.containsKey(decision.experience())) {
      return play.step(action);
    }
    DifferentiableEnvironment environment = (DifferentiableEnvironment) play.environment();
    double[] state = environment.state();
    Step step = play.step(action);
    moments.put(
        decision.experience(),
        new Moment(model, state, model.values(action), environment.lastSeed()));
    return step;
  }

  /** Gives the steps of some lists of segments their credit. All go back together, in one batch. */
  void credit(List<List<Segment>> lanes) {
    List<Walk> walks = new ArrayList<>();
    for (List<Segment> segments : lanes) {
      segments.replaceAll(
          segment -> {
            Moment first = moments.get(segment.transitions().get(0).experience());
            if (first == null) {
              return segment;
            }
            Segment copy =
                new Segment(
                    new ArrayList<>(segment.transitions()), segment.lastValue(), segment.last());
            walks.add(new Walk(copy, first));
            return copy;
          });
    }
    carry(walks.stream().filter(walk -> walk.segment.last() != null).toList(), Walk::end);
    while (!walks.isEmpty()) {
      carry(walks, Walk::stepBack);
      walks.removeIf(walk -> walk.left == 0);
    }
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
    private final boolean[] angles;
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
                  first.model().dynamics.states());
      gradients = new double[first.state().length];
      angles =
          Booleans.toArray(
              Lists.transform(
                  first.model().dynamics.states(),
                  entry -> network.pipeline().isAngle(entry.predicate())));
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
      segment.transitions().set(left, step.withCredit(around.credit(step.experience().trace())));
      gradients = scaled(around.byState, calculus.lambda());
      return new InputGradients.Query(
          step.experience().input(),
          places,
          criticShare * (1 - calculus.lambda()),
          step.experience().trace(),
          scaled(around.byDraw, calculus.lambda()));
    }

    /**
     * The gradients, less those that promise far more for this step's own change than any step is
     * worth, and those of angles that spin. They do not hold that far, and would drown all that
     * comes before.
     */
    private double[] credible(Moment moment) {
      double[] next = new double[gradients.length];
      moment.model().dynamics.step(moment.state(), moment.action(), moment.seed(), next);
      double[] credible = new double[gradients.length];
      for (int i = 0; i < credible.length; i++) {
        double change = next[i] - moment.state()[i];
        double excess = gradients[i] * change / mostPromised;
        double spin = angles[i] ? change * change / (SPIN * SPIN) : 0;
        credible[i] = Double.isNaN(excess) ? 0 : gradients[i] / (1 + excess * excess + spin * spin);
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
      dynamics = moment.model().dynamics;
      byState = new double[byNext.length];
      next = new double[byNext.length];
    }

    PathwiseGains credit(Trace trace) {
      double[] action = moment.action();
      double[] usual = action.clone();
      int[] entries = new int[trace.count()];
      int[] predicates = new int[trace.count()];
      Arrays.fill(entries, -1);
      trace.forEachNumber(
          (draw, row, value) -> {
            entries[draw] = moment.model().entry(row);
            predicates[draw] = moment.model().predicate(row);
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
      dynamics.differentiate(moment.state(), action, moment.seed(), 0, 0, byNext, next, ofFuture);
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
          calculus);
    }

    /**
     * By the gradients at both ends if they explain the whole change, and else by trying each
     * alone.
     */
    private double[] gains(double[] usual, double[] atUsual, double[] atAction) {
      double[] action = moment.action();
      double[] gains = new double[action.length];
      Arrays.setAll(gains, i -> (atAction[i] + atUsual[i]) / 2 * (action[i] - usual[i]));
      if (action.length > MOST_TRIED) {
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
