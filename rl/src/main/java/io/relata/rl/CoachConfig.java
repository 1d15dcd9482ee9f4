package io.relata.rl;

import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;
import io.relata.support.Meaning;
import io.relata.support.shared.Settings;
import java.util.List;

/**
 * The settings of {@link Learner#withCoach}. Take the {@link #defaults}, or change some with a
 * {@link #builder}.
 */
public record CoachConfig(
    @Meaning(
            "The share of the episodes that is played on generated instances; 0 if every test"
                + " instance is trained on")
        double madeUpShare,
    @Meaning(
            "The size of the largest generated instances, as a multiple of the largest given one's")
        double largestScale,
    @Meaning("How often in a run the agent is validated; 0 is never, and turns the search off too")
        int validations,
    @Meaning(
            "The most of a time budget that goes into searching for rewards that the agent does not"
                + " find")
        double searchShare,
    @Meaning("On how many copies of the environment each step is also taken, for a control variate")
        int alternatives,
    @Meaning("Whether Adam steps along the main axes of each layer's gradients (SOAP)")
        boolean rotation,
    @Meaning("How strongly the weights are pulled towards 0, as in AdamW") double weightDecay,
    @Meaning(
            "The share of a numeric action's advantage that comes from the environment's"
                + " derivative, where it has one")
        double gradientShare,
    @Meaning("How much of that derivative is left after each step back; the critic's fills in")
        double gradientLambda,
    @Meaning("The weight of the loss for imitating what a search has found") double imitationWeight,
    @Meaning("The coach's parts to switch off, such as lqr or log-barrier") List<Part> without) {

  /** What {@code without} can switch off. */
  public enum Part {
    /** Trajectory optimisation as an expert, from the start. */
    WARM_START,
    /** The mean of several plays of an instance as the baseline, where only the end pays. */
    SHARED_BASELINE,
    /** Imitating the best of those plays. */
    SELF_LABELLING,
    /** Feedback around a demonstrated plan. */
    LQR,
    /** Path-integral smoothing of a plan that pays late. */
    SMOOTHING,
    /** Each step's mean reward over many copies, where rare rewards come by chance. */
    EXPECTED_REWARD,
    /** Limits on pathwise gradients and gains. */
    GRADIENT_CLIPPING,
    /** Gains by finite differences where a step has a jump. */
    FINITE_DIFFERENCES,
    /** Less weight for pathwise gains where they explain little. */
    GRADIENT_TRUST,
    /** A falling floor under a real's scale. */
    SCALE_FLOOR,
    /** Narrow reals at first, where wide ones blow the system up. */
    NARROW_START,
    /** Noise that lasts for several steps, where there is no derivative. */
    CORRELATED_NOISE,
    /** A learning rate that adapts to the KL divergence, where actions take numbers. */
    ADAPTIVE_RATE,
    /** Penalties on unlikely choices, and on a real's extreme scale and location. */
    LOG_BARRIER,
    /** A cubic fall of the entropy bonus. */
    ENTROPY_DECAY,
    /** The constant policy as a candidate at the end. */
    CONSTANT_POLICY;

    @JsonValue
    @Override
    public String toString() {
      return JsonText.name(this);
    }
  }

  /** What a learner without a coach has. */
  static final CoachConfig NONE =
      new CoachConfig(0, 1, 0, 0, 0, false, 0, 0, 0, 0, List.of(Part.values()));

  public CoachConfig {
    Settings.checkBetween("coach.gradientShare", gradientShare, 0, 1);
    Settings.checkBetween("coach.gradientLambda", gradientLambda, 0, 1);
    Settings.checkBetween("coach.alternatives", alternatives, 0, 100);
    Settings.checkBetween("coach.weightDecay", weightDecay, 0, 10);
    Settings.checkBetween("coach.madeUpShare", madeUpShare, 0, 0.9);
    Settings.checkBetween("coach.largestScale", largestScale, 0.5, 50);
    Settings.checkBetween("coach.validations", validations, 0, 1000);
    Settings.checkBetween("coach.searchShare", searchShare, 0, 0.5);
    Settings.checkBetween("coach.imitationWeight", imitationWeight, 0, 1000);
    without = List.copyOf(without);
  }

  boolean has(Part part) {
    return !without.contains(part);
  }

  public static CoachConfig defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Starts at the defaults. Each method sets the component of its name. */
  public static final class Builder {
    private double madeUpShare = 0.6;
    private double largestScale = 3;
    private int validations = 10;
    private double searchShare = 0.1;
    private int alternatives = 3;
    private boolean rotation = true;
    private double weightDecay = 0.1;
    private double gradientShare = 0.9;
    private double gradientLambda = 0.99;
    private double imitationWeight = 1;
    private List<Part> without = List.of();

    private Builder() {}

    public Builder madeUpShare(double value) {
      madeUpShare = value;
      return this;
    }

    public Builder largestScale(double value) {
      largestScale = value;
      return this;
    }

    public Builder validations(int value) {
      validations = value;
      return this;
    }

    public Builder searchShare(double value) {
      searchShare = value;
      return this;
    }

    public Builder alternatives(int value) {
      alternatives = value;
      return this;
    }

    public Builder rotation(boolean value) {
      rotation = value;
      return this;
    }

    public Builder weightDecay(double value) {
      weightDecay = value;
      return this;
    }

    public Builder gradientShare(double value) {
      gradientShare = value;
      return this;
    }

    public Builder gradientLambda(double value) {
      gradientLambda = value;
      return this;
    }

    public Builder imitationWeight(double value) {
      imitationWeight = value;
      return this;
    }

    public Builder without(Part... parts) {
      without = List.of(parts);
      return this;
    }

    public CoachConfig build() {
      return new CoachConfig(
          madeUpShare,
          largestScale,
          validations,
          searchShare,
          alternatives,
          rotation,
          weightDecay,
          gradientShare,
          gradientLambda,
          imitationWeight,
          without);
    }
  }
}
