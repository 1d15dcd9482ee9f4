package io.relata.model;

import com.google.common.collect.ImmutableMap;
import java.util.Map;

/** What one action led to. */
public final class Step {
  /** Whether and how an episode ended. */
  public enum Status {
    RUNNING,
    /** The task is over, and nothing more can be earned. A horizon ends an episode this way. */
    TERMINATED,
    /**
     * The episode was cut short. Learners estimate what would have followed, unless no step was
     * left.
     */
    TRUNCATED
  }

  private final Observation observation;
  private final double reward;
  private final Status status;
  private final String reason;

  private final boolean fallback;
  private final Map<String, Double> objectRewards;

  private Step(Observation observation, double reward, Status status, String reason) {
    this(observation, reward, status, reason, false, Map.of());
  }

  private Step(
      Observation observation,
      double reward,
      Status status,
      String reason,
      boolean fallback,
      Map<String, Double> objectRewards) {
    if (!Double.isFinite(reward)) {
      throw new OverflowException("the reward is " + reward + "; it must be a finite number");
    }
    this.observation = observation;
    this.reward = reward;
    this.status = status;
    this.reason = reason;
    this.fallback = fallback;
    this.objectRewards = objectRewards;
  }

  /** A step after which the episode goes on, unless the observation has no steps left. */
  public static Step of(Observation observation, double reward) {
    return new Step(
        observation, reward, observation.isFinal() ? Status.TERMINATED : Status.RUNNING, "");
  }

  public static Step terminated(Observation observation, double reward) {
    return new Step(observation, reward, Status.TERMINATED, "");
  }

  public static Step truncated(Observation observation, double reward, String reason) {
    return new Step(observation, reward, Status.TRUNCATED, reason);
  }

  public Step withObservation(Observation newObservation) {
    return new Step(newObservation, reward, status, reason, fallback, objectRewards);
  }

  /** Without the {@link #objectRewards}, which were parts of the old one. */
  public Step withReward(double newReward) {
    return new Step(observation, newReward, status, reason, fallback, Map.of());
  }

  /**
   * Says which parts of the reward are whose, by the objects' names. An object's actions are then
   * credited with its own rewards. What the parts leave over is shared evenly.
   */
  public Step withObjectRewards(Map<String, Double> parts) {
    parts.forEach(
        (object, part) -> {
          if (!Double.isFinite(part)) {
            throw new OverflowException(
                "the reward of '" + object + "' is " + part + "; it must be a finite number");
          }
        });
    return new Step(observation, reward, status, reason, fallback, ImmutableMap.copyOf(parts));
  }

  /** Marks a step that took another action than the one given, which training counts. */
  public Step asFallback() {
    return new Step(observation, reward, status, reason, true, objectRewards);
  }

  public boolean isFallback() {
    return fallback;
  }

  public Observation observation() {
    return observation;
  }

  public double reward() {
    return reward;
  }

  /** Empty unless {@link #withObjectRewards} gave some. */
  public Map<String, Double> objectRewards() {
    return objectRewards;
  }

  public Status status() {
    return status;
  }

  /** Whether the episode ended, in either way. */
  public boolean isLast() {
    return status != Status.RUNNING;
  }

  /** Why the episode was truncated; empty if it was not. */
  public String reason() {
    return reason;
  }
}
