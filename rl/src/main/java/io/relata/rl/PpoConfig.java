package io.relata.rl;

import static java.util.Objects.requireNonNull;

import io.relata.model.BaseModel;
import io.relata.support.Meaning;
import io.relata.support.shared.Settings;

/** PPO's settings. Start from {@link #defaults} or {@link #builder}. */
public record PpoConfig(
    @Meaning("Environments stepped side by side; 8 with numeric actions") int environments,
    @Meaning("The steps that each environment takes between updates; 128 with numeric actions")
        int rolloutSteps,
    @Meaning("Passes over each rollout; 8 for an environment in another program") int epochs,
    @Meaning("The most samples in one gradient step") int minibatchSize,
    @Meaning("How many steps back a recurrent agent's gradient flows") int sequenceLength,
    @Meaning("Adam's step size at the start") double learningRate,
    @Meaning(
            "How the learning rate and the entropy bonus fall over the budget: constant, linear or"
                + " cosine")
        Schedule schedule,
    @Meaning("Replaces the instance's discount if it is lower, and so changes the problem")
        double discount,
    @Meaning(
            "Of generalised advantage estimation: lower trusts the critic more and varies less;"
                + " 0.95 with numeric actions")
        double lambda,
    @Meaning("How far a probability ratio may move from 1") double clip,
    @Meaning("The weight of the entropy bonus at the start; reals get a small share of it")
        double entropyWeight,
    @Meaning("The weight of the critic's loss") double valueWeight,
    @Meaning("Longer gradients are shortened to this global norm") double maxGradientNorm,
    @Meaning("An update stops once the policy has moved this far; 0 is off") double targetKl,
    @Meaning("gae, or vtrace, which goes on collecting while the network learns")
        Advantages advantages) {
  public PpoConfig {
    Settings.checkBetween("ppo.environments", environments, 1, 4096);
    Settings.checkBetween("ppo.rolloutSteps", rolloutSteps, 1, 100000);
    Settings.checkBetween("ppo.epochs", epochs, 1, 1000);
    Settings.checkBetween("ppo.minibatchSize", minibatchSize, 1, 100_000_000);
    Settings.checkBetween("ppo.sequenceLength", sequenceLength, 1, 10_000);
    Settings.checkBetween("ppo.learningRate", learningRate, 0, Float.MAX_VALUE);
    requireNonNull(schedule, "ppo.schedule");
    Settings.checkBetween("ppo.discount", discount, 0, 1);
    Settings.checkBetween("ppo.lambda", lambda, 0, 1);
    Settings.checkBetween("ppo.clip", clip, 0, 1000);
    Settings.checkBetween("ppo.entropyWeight", entropyWeight, 0, 1000);
    Settings.checkBetween("ppo.valueWeight", valueWeight, 0, 1000);
    Settings.checkBetween("ppo.maxGradientNorm", maxGradientNorm, 1e-9, 1e9);
    Settings.checkBetween("ppo.targetKl", targetKl, 0, 1000);
    requireNonNull(advantages, "ppo.advantages");
  }

  public static PpoConfig defaults() {
    return builder().build();
  }

  /**
   * The defaults for a model. A number's effect tends to come late, so numeric actions get longer
   * rollouts and a higher lambda.
   */
  public static PpoConfig defaults(BaseModel model) {
    return builderFor(model).build();
  }

  /**
   * For an agent that is trained already, as with {@code --init}: smaller steps, and too little
   * entropy bonus to undo what it has learned.
   */
  public static PpoConfig fineTuning(BaseModel model) {
    return builderFor(model).learningRate(0.001).entropyWeight(0.01).build();
  }

  private static Builder builderFor(BaseModel model) {
    return model.hasNumericActions()
        ? builder().environments(8).rolloutSteps(128).lambda(0.95)
        : builder();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Starts at the defaults. Each method sets the component of its name. */
  public static final class Builder {
    private int environments = 16;
    private int rolloutSteps = 64;
    private int epochs = 2;
    private int minibatchSize = 128;
    private int sequenceLength = 16;
    private double learningRate = 0.005;
    private Schedule schedule = Schedule.LINEAR;
    private double discount = 1;
    private double lambda = 0.8;
    private double clip = 0.2;
    private double entropyWeight = 0.15;
    private double valueWeight = 3;
    private double maxGradientNorm = 1;
    private double targetKl = 0.05;
    private Advantages advantages = Advantages.GAE;

    private Builder() {}

    public Builder environments(int value) {
      environments = value;
      return this;
    }

    public Builder rolloutSteps(int value) {
      rolloutSteps = value;
      return this;
    }

    public Builder epochs(int value) {
      epochs = value;
      return this;
    }

    public Builder minibatchSize(int value) {
      minibatchSize = value;
      return this;
    }

    public Builder sequenceLength(int value) {
      sequenceLength = value;
      return this;
    }

    public Builder learningRate(double value) {
      learningRate = value;
      return this;
    }

    public Builder schedule(Schedule value) {
      schedule = value;
      return this;
    }

    public Builder discount(double value) {
      discount = value;
      return this;
    }

    public Builder lambda(double value) {
      lambda = value;
      return this;
    }

    public Builder clip(double value) {
      clip = value;
      return this;
    }

    public Builder entropyWeight(double value) {
      entropyWeight = value;
      return this;
    }

    public Builder valueWeight(double value) {
      valueWeight = value;
      return this;
    }

    public Builder maxGradientNorm(double value) {
      maxGradientNorm = value;
      return this;
    }

    public Builder targetKl(double value) {
      targetKl = value;
      return this;
    }

    public Builder advantages(Advantages value) {
      advantages = value;
      return this;
    }

    public PpoConfig build() {
      return new PpoConfig(
          environments,
          rolloutSteps,
          epochs,
          minibatchSize,
          sequenceLength,
          learningRate,
          schedule,
          discount,
          lambda,
          clip,
          entropyWeight,
          valueWeight,
          maxGradientNorm,
          targetKl,
          advantages);
    }
  }
}
