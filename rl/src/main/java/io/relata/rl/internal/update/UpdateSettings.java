package io.relata.rl.internal.update;

/**
 * What a coach changes in any learner's updates.
 *
 * @param rotation whether Adam steps along the main axes of each matrix's gradients
 * @param weightDecay the share of each weight that a step takes away, over its learning rate
 * @param entropyShare of an entropy bonus, what is paid for the entropy of a choice among listed
 *     candidates
 * @param barrierShare and what for their mean log-probability, whose pull does not fade as a
 *     candidate gets unlikely
 * @param valueShare what the gradients by the critic's values are multiplied by
 * @param startsSlowly whether the learning rate is warmed up
 */
public record UpdateSettings(
    boolean rotation,
    double weightDecay,
    double entropyShare,
    double barrierShare,
    double valueShare,
    boolean startsSlowly) {
  public static final UpdateSettings PLAIN = new UpdateSettings(false, 0, 1, 0, 1, false);

  /** The critic weighs more, since luck and advantages are only as good as its values. */
  public static UpdateSettings coached(boolean rotation, double weightDecay) {
    return new UpdateSettings(rotation, weightDecay, 0.75, 0.75, 3, false);
  }

  public UpdateSettings startingSlowly() {
    return new UpdateSettings(rotation, weightDecay, entropyShare, barrierShare, valueShare, true);
  }
}
