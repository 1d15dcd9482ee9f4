package io.relata.rl;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.model.Step;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.Experience;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.Harvest;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.Taken;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The learning half of a round of soft actor-critic.
 *
 * <p>Each of two critics is a network like the actor. Its value head gives the soft value V, and
 * its action head an advantage A for each option, so {@code Q = V - temperature * entropy + sum
 * over draws of (A_drawn - E A)}, with the expectation under the policy.
 */
final class SacUpdate implements Learner.Update {
  private static final int MINIBATCH = 64;
  private static final double TEMPERATURE_RATE = 0.05;

  private final SacConfig config;
  private final ActorCritic actor;
  private final Adam actorOptimiser;
  private final List<Critic> critics;
  private final ReplayBuffer<Replayed> buffer;
  // Rewards, advantages and the temperature are in this unit.
  private double unit;
  private double temperature = 0.1;
  private double firstEntropy;

  private record Critic(ActorCritic network, ActorCritic target, Adam optimiser) {}

  /** A step, and the state after it unless it terminated. */
  private record Replayed(Taken step, @Nullable Input next) {}

  SacUpdate(SacConfig config, ActorCritic actor, long seed) {
    this.config = config;
    this.actor = actor;
    actorOptimiser = new Adam(actor.weights().values());
    critics =
        LongStream.range(0, 2)
            .map(index -> Seeds.split(seed, index))
            .mapToObj(
                own -> {
                  ActorCritic network = actor.sibling(own);
                  return new Critic(
                      network, actor.sibling(own), new Adam(network.weights().values()));
                })
            .toList();
    buffer = new ReplayBuffer<>(config.bufferSize());
  }

  @Override
  public Map<String, Double> learn(
      Harvest rollout, double progress, long seed, BooleanSupplier stop) {
    List<Taken> steps = new ArrayList<>();
    for (Segment segment : rollout.segments()) {
      for (int t = 0, end = segment.transitions().size(); t < end; t++) {
        steps.add(segment.transitions().get(t));
        buffer.add(
            new Replayed(
                segment.transitions().get(t),
                t + 1 < end
                    ? segment.transitions().get(t + 1).experience().input()
                    : segment.last()));
      }
    }
    List<Input> inputs = Lists.transform(steps, step -> step.experience().input());
    actor.observe(inputs);
    if (unit == 0 && !chooseUnits(steps, inputs)) {
      return Map.of();
    }
    RandomGenerator random = new SplittableRandom(seed);
    Diagnostics measured = new Diagnostics();
    for (long seen = 0;
        seen < (long) config.reuse() * steps.size() && !stop.getAsBoolean();
        seen += MINIBATCH) {
      double entropy = step(buffer.draw(MINIBATCH, random), measured);
      double wanted = config.entropyShare() * (1 - progress * 2 / 3);
      temperature =
          Doubles.constrainToRange(
              temperature * Math.exp(TEMPERATURE_RATE * (wanted - entropy / firstEntropy)),
              1e-5,
              10);
      measured.add("entropy", entropy);
      measured.add("temperature", temperature);
    }
    return measured.means();
  }

  /** Waits for the first rewards, and sets every network's scale from them. */
  private boolean chooseUnits(List<Taken> steps, List<Input> inputs) {
    Stats rewards = Stats.of(steps.stream().mapToDouble(Taken::reward));
    double length =
        1
            / Math.max(
                0.02,
                steps.stream()
                    .mapToDouble(
                        step -> step.status() == Step.Status.TERMINATED ? 1 : 1 - step.discount())
                    .average()
                    .orElseThrow());
    unit =
        Math.hypot(
            rewards.mean() * length / 2, rewards.populationStandardDeviation() * Math.sqrt(length));
    firstEntropy =
        Math.max(
            1e-3,
            steps.stream().mapToDouble(step -> step.scores().entropy()).average().orElseThrow());
    if (unit > 0) {
      Stats returns =
          Stats.of(rewards.mean() * length / 2 - unit, rewards.mean() * length / 2 + unit);
      actor.observeTargets(inputs, returns);
      critics.forEach(
          critic ->
              List.of(critic.network(), critic.target())
                  .forEach(network -> network.observeTargets(inputs, returns)));
    }
    return unit > 0;
  }

  /** One gradient step for each network. Returns the policy's mean entropy. */
  private double step(List<Replayed> minibatch, Diagnostics measured) {
    List<Experience> experiences =
        Lists.transform(minibatch, replayed -> replayed.step().experience());
    List<List<Experience>> singles = Lists.partition(experiences, 1);
    double[] targets = targets(minibatch);
    List<Outputs> policy = new Gradients(actor).outputs(experiences);
    double[] entropies =
        IntStream.range(0, MINIBATCH)
            .mapToDouble(i -> experiences.get(i).trace().score(policy.get(i), 0).entropy())
            .toArray();
    Outputs[][] advantages = new Outputs[critics.size()][MINIBATCH];
    for (int c = 0; c < critics.size(); c++) {
      Critic critic = critics.get(c);
      Outputs[] own = advantages[c];
      double[] errors = new double[MINIBATCH];
      float[] gradient =
          new Gradients(critic.network())
              .outputGradient(
                  singles,
                  (i, step, outputs, value, slopes) -> {
                    Trace trace = experiences.get(i).trace();
                    own[i] = outputs;
                    errors[i] =
                        (value - targets[i]) / unit
                            - temperature * entropies[i]
                            + trace.advantage(policy.get(i), outputs);
                    trace.differentiateAdvantage(policy.get(i), errors[i] / MINIBATCH, slopes);
                    return errors[i] / MINIBATCH / unit;
                  });
      critic.optimiser().step(gradient, config.learningRate(), 1);
      float[] slow = critic.target().weights().values();
      float[] fast = critic.network().weights().values();
      for (int i = 0; i < slow.length; i++) {
        slow[i] += (float) config.targetRate() * (fast[i] - slow[i]);
      }
      measured.add(
          "valueLoss",
          Arrays.stream(errors).map(error -> error * error / 2).average().orElseThrow());
    }
    // The actor's own value head only serves those who ask the agent for values.
    actorOptimiser.step(
        new Gradients(actor)
            .outputGradient(
                singles,
                (i, step, outputs, value, slopes) -> {
                  experiences
                      .get(i)
                      .trace()
                      .differentiateSoftLoss(
                          outputs,
                          advantages[0][i],
                          advantages[1][i],
                          temperature,
                          1.0 / MINIBATCH,
                          slopes);
                  return 0.1 * (value - targets[i]) / unit / unit / MINIBATCH;
                }),
        config.learningRate(),
        1);
    return Arrays.stream(entropies).average().orElseThrow();
  }

  /** The reward, plus the discounted lesser of the target critics' values. */
  private double[] targets(List<Replayed> minibatch) {
    List<Input> next = minibatch.stream().map(Replayed::next).filter(Objects::nonNull).toList();
    List<double[]> values = critics.stream().map(critic -> critic.target().values(next)).toList();
    double[] targets = new double[minibatch.size()];
    for (int i = 0, following = 0; i < targets.length; i++) {
      targets[i] = minibatch.get(i).step().reward();
      if (minibatch.get(i).next() != null) {
        targets[i] +=
            minibatch.get(i).step().discount()
                * Math.min(values.get(0)[following], values.get(1)[following]);
        following++;
      }
    }
    return targets;
  }

  @Override
  public void pack(ExperiencePacker out) {
    DoubleStream.of(unit, temperature, firstEntropy).forEach(out::real);
    actorOptimiser.pack(out);
    for (Critic critic : critics) {
      out.network(critic.network());
      out.network(critic.target());
      critic.optimiser().pack(out);
    }
    buffer.pack(
        out,
        replayed -> {
          replayed.step().pack(out);
          out.flag(replayed.next() != null);
          if (replayed.next() != null) {
            out.input(replayed.next());
          }
        });
  }

  @Override
  public void unpack(ExperienceUnpacker in) {
    unit = in.real();
    temperature = in.real();
    firstEntropy = in.real();
    actorOptimiser.unpack(in);
    for (Critic critic : critics) {
      in.networkInto(critic.network());
      in.networkInto(critic.target());
      critic.optimiser().unpack(in);
    }
    buffer.unpack(in, () -> new Replayed(Taken.unpack(in), in.flag() ? in.input() : null));
  }
}
