package io.relata.policy;

import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Value;
import java.util.List;

/**
 * Why an agent would act as it does in one state.
 *
 * @param action its greedy choice
 * @param value the discounted return that it expects
 * @param candidates the likeliest actions, the likeliest first
 * @param exact whether their probabilities are exact. Where the actions are too many to list, each
 *     is that of one order of drawing, and for reals a density
 * @param influences the facts that move the greedy choice most, the strongest first
 */
public record Explanation(
    Action action,
    double value,
    List<Candidate> candidates,
    boolean exact,
    List<Influence> influences) {
  public Explanation {
    candidates = List.copyOf(candidates);
    influences = List.copyOf(influences);
  }

  /** An action with its probability under sampling. */
  public record Candidate(Action action, double probability) {}

  /**
   * What one fact does, measured by flipping it if it is a boolean, and else by leaving it out.
   *
   * @param logProbability how much it adds to the greedy choice's log-probability
   * @param stateValue how much it adds to the state's value
   */
  public record Influence(Grounding fact, Value value, double logProbability, double stateValue) {}
}
