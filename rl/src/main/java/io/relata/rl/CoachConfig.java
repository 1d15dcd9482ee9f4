package io.relata.rl;

import io.relata.support.Meaning;
import io.relata.support.shared.Settings;

/**
 * The settings of {@link Learner#withCoach}. Start from {@link #defaults} and change what you need.
 */
public record CoachConfig(
    @Meaning(
            "The share of the episodes that is played on made-up instances; 0 if every test"
                + " instance is trained on")
        double madeUpShare,
    @Meaning("The size of the largest made-up instances, as a multiple of the largest given one's")
        double largestScale,
    @Meaning("How often in a run the agent is validated; 0 is never, and turns the search off too")
        int validations,
    @Meaning(
            "The most of a time budget that goes into searching for rewards that the agent does not"
                + " find")
        double searchShare,
    @Meaning(
            "On how many copies of the environment each step is also taken, to take the luck out of"
                + " its reward")
        int alternatives,
    @Meaning("Whether Adam steps along the main axes of each layer's gradients (SOAP)")
        boolean rotation,
    @Meaning("How strongly the weights are pulled towards 0, as in AdamW") double weightDecay,
    @Meaning(
            "The share of a numeric action's advantage that comes from the environment's"
                + " derivative, where it has one")
        double gradientShare,
    @Meaning("How much of that derivative is left after each step back; the critic's fills in")
        double gradientLambda) {
  public CoachConfig {
    Settings.checkBetween("coach.gradientShare", gradientShare, 0, 1);
    Settings.checkBetween("coach.gradientLambda", gradientLambda, 0, 1);
    Settings.checkBetween("coach.alternatives", alternatives, 0, 100);
    Settings.checkBetween("coach.weightDecay", weightDecay, 0, 10);
    Settings.checkBetween("coach.madeUpShare", madeUpShare, 0, 0.9);
    Settings.checkBetween("coach.largestScale", largestScale, 0.5, 50);
    Settings.checkBetween("coach.validations", validations, 0, 1000);
    Settings.checkBetween("coach.searchShare", searchShare, 0, 0.5);
  }

  public static CoachConfig defaults() {
    return new CoachConfig(0.6, 3, 10, 0.1, 3, true, 0.1, 0.9, 0.99);
  }

  public CoachConfig withMadeUpShare(double share) {
    return new CoachConfig(
        share,
        largestScale,
        validations,
        searchShare,
        alternatives,
        rotation,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withLargestScale(double scale) {
    return new CoachConfig(
        madeUpShare,
        scale,
        validations,
        searchShare,
        alternatives,
        rotation,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withValidations(int count) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        count,
        searchShare,
        alternatives,
        rotation,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withSearchShare(double share) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        share,
        alternatives,
        rotation,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withAlternatives(int count) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        searchShare,
        count,
        rotation,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withRotation(boolean on) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        searchShare,
        alternatives,
        on,
        weightDecay,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withWeightDecay(double strength) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        searchShare,
        alternatives,
        rotation,
        strength,
        gradientShare,
        gradientLambda);
  }

  public CoachConfig withGradientShare(double share) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        searchShare,
        alternatives,
        rotation,
        weightDecay,
        share,
        gradientLambda);
  }

  public CoachConfig withGradientLambda(double lambda) {
    return new CoachConfig(
        madeUpShare,
        largestScale,
        validations,
        searchShare,
        alternatives,
        rotation,
        weightDecay,
        gradientShare,
        lambda);
  }
}
