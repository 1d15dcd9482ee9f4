package io.relata.rl.internal.sac;

import com.google.common.primitives.Doubles;
import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Candidates;
import io.relata.rl.learning.Gradient;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Scores;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Slopes;
import io.relata.rl.learning.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The actor and its two critics, with their losses.
 *
 * <p>Each critic is a network like the actor. Its value head gives the soft value V, and its action
 * head an advantage A for each option, so {@code Q = V - temperature * entropy + sum over draws of
 * (A_drawn - E A)}, with the expectation under the policy. Where the actor has a memory, the
 * critics read that, and need none of their own.
 */
public final class SoftNetworks {
  private final SoftScales scales;
  private final double learningRate;
  private final double targetRate;
  private final Network actor;
  private final Adam actorOptimiser;
  private final List<Critic> critics = new ArrayList<>();

  private record Critic(Network network, Network target, Adam optimiser) {}

  public SoftNetworks(Setup setup, SoftScales scales, double learningRate, double targetRate) {
    this.scales = scales;
    this.learningRate = learningRate;
    this.targetRate = targetRate;
    actor = setup.network();
    actorOptimiser = setup.newAdam(actor);
    for (int stream = 0; stream < 2; stream++) {
      Network network = setup.newNetwork(stream);
      critics.add(new Critic(network, setup.newNetwork(stream), setup.newAdam(network)));
    }
  }

  public boolean remember() {
    return actor.isRecurrent();
  }

  public List<Network> all() {
    return Stream.concat(
            Stream.of(actor),
            critics.stream().flatMap(critic -> Stream.of(critic.network(), critic.target())))
        .toList();
  }

  /** One gradient step for each network. Returns the policy's mean entropy. */
  public double step(Batch<Transition> minibatch, Round round) {
    double[] targets = targets(minibatch);
    List<Scores> policy = actor.scores(minibatch);
    Scores[] one = stepCritic(critics.get(0), minibatch, policy, targets, round);
    Scores[] other = stepCritic(critics.get(1), minibatch, policy, targets, round);
    Gradient gradient =
        actor.gradient(
            minibatch,
            (step, scores, slopes) -> {
              int i = scores.index();
              addSoftLoss(
                  scores.candidates(),
                  one[i].candidates(),
                  other[i].candidates(),
                  1.0 / minibatch.size(),
                  slopes);
              // The actor's own value head only serves those who ask the agent for values.
              slopes.byValue(
                  0.1
                      * (scores.value() - targets[i])
                      / scales.unit()
                      / scales.unit()
                      / minibatch.size());
            });
    actorOptimiser.step(gradient, learningRate, 1);
    return policy.stream().mapToDouble(Scores::entropy).average().orElseThrow();
  }

  /** The reward, plus the discounted lesser of the target critics' values. */
  private double[] targets(Batch<Transition> minibatch) {
    double[] one = critics.get(0).target().nextValues(minibatch);
    double[] other = critics.get(1).target().nextValues(minibatch);
    List<Transition> steps = minibatch.steps();
    return IntStream.range(0, steps.size())
        .mapToDouble(
            i -> steps.get(i).reward() + steps.get(i).discount() * Math.min(one[i], other[i]))
        .toArray();
  }

  /** Lowers the squared error of Q, and returns the critic's scores from before that. */
  private Scores[] stepCritic(
      Critic critic,
      Batch<Transition> minibatch,
      List<Scores> policy,
      double[] targets,
      Round round) {
    Scores[] before = new Scores[minibatch.size()];
    Gradient gradient =
        critic
            .network()
            .gradient(
                Batch.of(minibatch.steps()),
                (step, scores, slopes) -> {
                  int i = scores.index();
                  before[i] = scores;
                  List<Candidates> likely = policy.get(i).candidates();
                  List<Candidates> own = scores.candidates();
                  double error =
                      (scores.value() - targets[i]) / scales.unit()
                          - scales.temperature() * policy.get(i).entropy()
                          + advantage(likely, own);
                  double grad = error / minibatch.size();
                  for (int draw = 0; draw < own.size(); draw++) {
                    slopes.byOutput(own.get(draw), own.get(draw).drawn(), grad);
                    for (int candidate = 0; candidate < own.get(draw).size(); candidate++) {
                      slopes.byOutput(
                          own.get(draw),
                          candidate,
                          -grad * likely.get(draw).probability(candidate));
                    }
                  }
                  slopes.byValue(grad / scales.unit());
                  slopes.report("valueLoss", error * error / 2);
                });
    critic.optimiser().step(gradient, learningRate, 1);
    gradient.means().forEach(round::report);

    float[] slow = critic.target().weights();
    float[] fast = critic.network().weights();
    for (int i = 0; i < slow.length; i++) {
      slow[i] += (float) targetRate * (fast[i] - slow[i]);
    }
    return before;
  }

  /** Over the draws, a critic's output for what was drawn less its mean under the policy. */
  private static double advantage(List<Candidates> policy, List<Candidates> critic) {
    double sum = 0;
    for (int draw = 0; draw < policy.size(); draw++) {
      sum += critic.get(draw).output(policy.get(draw).drawn());
      for (int candidate = 0; candidate < policy.get(draw).size(); candidate++) {
        sum -= policy.get(draw).probability(candidate) * critic.get(draw).output(candidate);
      }
    }
    return sum;
  }

  /**
   * For each draw, the cross-entropy from {@code softmax(mean advantage / temperature)} to the
   * policy. The usual loss, the divergence the other way round, has the same minimum. But its
   * gradient vanishes where the policy is sure, so a policy that is surely wrong would stay so.
   */
  private void addSoftLoss(
      List<Candidates> policy,
      List<Candidates> one,
      List<Candidates> other,
      double weight,
      Slopes slopes) {
    for (int draw = 0; draw < policy.size(); draw++) {
      Candidates own = policy.get(draw);
      double[] logits = new double[own.size()];
      for (int i = 0; i < logits.length; i++) {
        logits[i] =
            (one.get(draw).output(i) + other.get(draw).output(i)) / 2 / scales.temperature();
      }
      double top = Doubles.max(logits);
      double[] wanted = Arrays.stream(logits).map(logit -> Math.exp(logit - top)).toArray();
      double total = Arrays.stream(wanted).sum();
      for (int i = 0; i < wanted.length; i++) {
        slopes.byOutput(own, i, weight * (own.probability(i) - wanted[i] / total));
      }
    }
  }
}
