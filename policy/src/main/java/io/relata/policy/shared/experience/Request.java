package io.relata.policy.shared.experience;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.policy.shared.choice.Sampler;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Asks for one decision. Only a fallback uses {@code random}.
 *
 * @param target if given, each draw goes towards this action as far as the masks allow
 */
public record Request(
    Observation observation,
    @Nullable Memory memory,
    Sampler sampler,
    RandomGenerator random,
    @Nullable Action target) {
  public Request(
      Observation observation, @Nullable Memory memory, Sampler sampler, RandomGenerator random) {
    this(observation, memory, sampler, random, null);
  }
}
