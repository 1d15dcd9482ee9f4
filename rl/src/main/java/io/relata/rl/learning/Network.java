package io.relata.rl.learning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import io.relata.model.BaseModel;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.ObjectLoss;
import io.relata.policy.shared.choice.Trace;
import io.relata.rl.internal.collect.PathwiseGains;
import io.relata.rl.internal.update.UpdateSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/**
 * An actor and a critic with shared layers, as a learner sees them: steps go in, scores come out,
 * and gradients go back.
 */
public final class Network {
  private final ActorCritic inner;
  private final UpdateSettings settings;
  private boolean valuesAdapted;

  Network(ActorCritic inner, UpdateSettings settings) {
    this.settings = settings;
    this.inner = inner;
  }

  ActorCritic inner() {
    return inner;
  }

  public BaseModel model() {
    return inner.pipeline().model();
  }

  /**
   * Whether it remembers earlier steps. Its memory learns only from sequences of two steps or more.
   */
  public boolean isRecurrent() {
    return inner.isRecurrent();
  }

  /** The live array of all weights. */
  public float[] weights() {
    return inner.weights().values();
  }

  /** A forward pass for each step on its own, with the memory that it had when it was taken. */
  public List<Scores> scores(Batch<?> batch) {
    List<Scores> scores = new ArrayList<>();
    new Gradients(inner)
        .score(
            Lists.transform(batch.steps(), step -> step.taken.experience()),
            (outputs, value) ->
                scores.add(
                    new Scores(
                        scores.size(),
                        batch.steps().get(scores.size()).taken.experience().trace(),
                        outputs,
                        value)));
    return scores;
  }

  /** The value of the state that each step led to, or 0 where it terminated. */
  public double[] nextValues(Batch<Transition> batch) {
    PrimitiveIterator.OfDouble values =
        Arrays.stream(
                inner.values(
                    batch.steps().stream()
                        .map(step -> step.next)
                        .filter(Objects::nonNull)
                        .toList()))
            .iterator();
    return batch.steps().stream()
        .mapToDouble(step -> step.next == null ? 0 : values.nextDouble())
        .toArray();
  }

  /**
   * A forward and a backward pass. It changes no weight. Where objects have rewards of their own,
   * the squared errors of their values are added to the loss of samples.
   */
  public <T extends Experience> Gradient gradient(Batch<T> batch, Loss<? super T> loss) {
    List<Sequence<T>> sequences = Sequence.of(batch, isRecurrent());
    float[] gradient =
        new Gradients(inner)
            .of(
                Lists.transform(sequences, Sequence::experiences),
                (sequence, position, outputs, value, byOutput) -> {
                  Sequence<T> own = sequences.get(sequence);
                  T step = own.steps().get(position);
                  Trace trace = step.taken.experience().trace();
                  Slopes slopes = new Slopes(trace.count(), byOutput, own.sums()::add);
                  loss.differentiate(
                      step, new Scores(own.first() + position, trace, outputs, value), slopes);
                  if (step.taken.isDemonstrated()) {
                    // The imitation loss, -log p(action). Such a sample's advantage is 0.
                    slopes.byLogProbability(-settings.imitationWeight() / batch.size());
                  }
                  double byValue = slopes.finish(trace, outputs, settings);
                  PathwiseGains gains = step.taken.gains();
                  if (gains != null) {
                    trace.widenReals(outputs, gains.leastSpread(), 1.0 / batch.size(), byOutput);
                  }
                  checkState(
                      byValue == 0 || valuesAdapted || inner.hasValueScale(),
                      "the critic cannot learn before adaptValues() has given it its units");
                  return byValue;
                },
                objectLoss(sequences, batch));
    Tally means = new Tally();
    sequences.forEach(own -> means.addAll(own.sums(), batch.size()));
    return new Gradient(gradient, means.toMap());
  }

  private <T extends Experience> @Nullable ObjectLoss objectLoss(
      List<Sequence<T>> sequences, Batch<T> batch) {
    if (batch.steps().stream()
        .noneMatch(step -> step instanceof Sample sample && sample.hasObjectTargets())) {
      return null;
    }
    return (sequence, position, values) ->
        sequences.get(sequence).steps().get(position) instanceof Sample sample
                && sample.hasObjectTargets()
            ? sample.objectErrors(values, 1.0 / batch.size())
            : new double[0];
  }

  /** Adapts to the targets of some samples. */
  public void adaptValues(Batch<Sample> samples) {
    adaptValues(samples, samples.steps().stream().mapToDouble(Sample::target).toArray());
  }

  /**
   * Moves the critic's inner units towards the mean and spread of some returns, and keeps its
   * predictions (PopArt). The critic needs this before it can learn, and then once a round if the
   * returns drift.
   *
   * @param steps typical ones, for the size of their instances
   */
  public void adaptValues(Batch<?> steps, double[] returns) {
    inner.observeTargets(steps.inputs(), Stats.of(returns));
    valuesAdapted = true;
  }
}
