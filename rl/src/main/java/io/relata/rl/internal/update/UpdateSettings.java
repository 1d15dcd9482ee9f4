package io.relata.rl.internal.update;

/**
 * What a coach changes in any learner's updates.
 *
 * @param hasSoap whether Adam steps along the main axes of each matrix's gradients
 * @param weightDecay the share of each weight that a step takes away, over its learning rate
 * @param hasLogBarrier whether an entropy bonus is also paid for the mean log-probability of listed
 *     candidates, whose pull does not fade as one gets unlikely
 * @param startsSlowly whether the learning rate is warmed up
 */
public record UpdateSettings(
    boolean hasSoap,
    double weightDecay,
    double imitationWeight,
    boolean hasLogBarrier,
    boolean adaptsRate,
    boolean startsSlowly) {
  /** For a network that does not act. */
  public UpdateSettings withoutImitation() {
    return new UpdateSettings(hasSoap, weightDecay, 0, hasLogBarrier, adaptsRate, startsSlowly);
  }
}
