package io.relata.rl.learning;

import static java.util.Objects.requireNonNull;

import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.rl.internal.advantages.ObjectAdvantages;
import io.relata.rl.internal.collect.StepRecord;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A step with what an update aims at. */
public final class Sample extends Experience {
  private final double advantage;
  private final double target;
  private final double targetScale;
  private final double @Nullable [] ofDraws;
  final @Nullable ObjectAdvantages ofObjects;
  // The unit of the errors of the objects' values; 0 if those are not learned.
  private final double objectScale;

  Sample(
      StepRecord taken,
      double advantage,
      double target,
      double targetScale,
      @Nullable ObjectAdvantages ofObjects) {
    this(taken, advantage, target, targetScale, null, ofObjects, 0);
  }

  private Sample(
      StepRecord taken,
      double advantage,
      double target,
      double targetScale,
      double @Nullable [] ofDraws,
      @Nullable ObjectAdvantages ofObjects,
      double objectScale) {
    super(taken);
    this.ofDraws = ofDraws;
    this.advantage = advantage;
    this.target = target;
    this.targetScale = targetScale;
    this.ofObjects = ofObjects;
    this.objectScale = objectScale;
  }

  /** Standardised among the rollout's steps of the same instance. */
  public double advantage() {
    return advantage;
  }

  /**
   * That of one of the action's draws. It differs from the step's where objects have rewards of
   * their own, and for a number with a gain from the environment's derivative, until the sample is
   * stored in a checkpoint.
   */
  public double advantage(int draw) {
    return ofDraws == null ? advantage : ofDraws[draw];
  }

  Sample withAdvantages(double[] ofEachDraw) {
    return new Sample(taken, advantage, target, targetScale, ofEachDraw, ofObjects, objectScale);
  }

  Sample withObjectScale(double scale) {
    return new Sample(taken, advantage, target, targetScale, ofDraws, ofObjects, scale);
  }

  boolean hasObjectTargets() {
    return objectScale > 0;
  }

  /** The gradients of half the objects' squared errors, by their values. */
  double[] objectErrors(double[] values, double weight) {
    double[] targets = requireNonNull(ofObjects).targets();
    double[] gradients = new double[values.length];
    Arrays.setAll(gradients, i -> weight * (values[i] - targets[i]) / (objectScale * objectScale));
    return gradients;
  }

  /** The return that the critic should predict. */
  public double target() {
    return target;
  }

  /** The size of that instance's targets. Measure the critic's error in this unit. */
  public double targetScale() {
    return targetScale;
  }

  void pack(ExperienceWriter out) {
    taken.pack(out);
    DoubleStream.of(advantage, target, targetScale).forEach(out::real);
  }

  static Sample unpack(ExperienceReader in) {
    return new Sample(StepRecord.unpack(in), in.real(), in.real(), in.real(), null);
  }
}
