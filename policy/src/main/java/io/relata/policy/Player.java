package io.relata.policy;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.shared.Actor;
import io.relata.policy.shared.choice.Enumeration;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.Request;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An {@link Agent} in one episode, with what it remembers of it. One thread uses it at a time. */
public final class Player implements Policy {
  private static final int MOST_SEQUENCES = 100_000;

  private static final int TRIES_EACH = 8;

  private final Agent agent;
  private final Choice choice;
  private @Nullable Memory memory;

  Player(Agent agent, Choice choice) {
    this.agent = agent;
    this.choice = choice;
  }

  /** The same agent with a blank memory. */
  @Override
  public Player forEpisode() {
    return new Player(agent, choice);
  }

  /** The same agent with this one's memory, choosing in another way. */
  public Player choosing(Choice other) {
    Player player = new Player(agent, other);
    player.memory = memory;
    return player;
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    return decide(observation, random).action();
  }

  /** Acts, and remembers the step. */
  public Decision decide(Observation observation, RandomGenerator random) {
    return decideAll(List.of(this), List.of(observation), List.of(random)).get(0);
  }

  /** Lets players of one agent each take a step, which is faster than one by one. */
  public static List<Decision> decideAll(
      List<Player> players,
      List<Observation> observations,
      List<? extends RandomGenerator> randoms) {
    checkArgument(
        players.size() == observations.size() && players.size() == randoms.size(),
        "the three lists must be equally long");
    List<Request> requests = new ArrayList<>();
    for (Player player : players) {
      checkArgument(player.agent == players.get(0).agent, "the players must be of one agent");
      RandomGenerator random = randoms.get(requests.size());
      requests.add(
          new Request(
              observations.get(requests.size()),
              player.memory,
              player.choice == Choice.GREEDY ? Sampler.greedy() : Sampler.sampling(random),
              random));
    }
    List<Decision> decisions = new ArrayList<>();
    for (ActorOutput outcome :
        players.isEmpty()
            ? List.<ActorOutput>of()
            : new Actor(players.get(0).agent.actorCritic()).decide(requests)) {
      players.get(decisions.size()).memory = outcome.memory();
      Likelihood scores = outcome.scores();
      decisions.add(
          new Decision(
              outcome.action(), scores.logProbability(), scores.entropy(), scores.value()));
    }
    return decisions;
  }

  /**
   * The probability of each action under sampling, over all the orders in which it can be drawn. It
   * takes no step.
   *
   * @throws BadInputException if an action is a real, or there are over 100,000 ways to draw
   */
  public Map<Action, Double> probabilities(Observation observation) {
    return probabilities(observation, MOST_SEQUENCES);
  }

  Map<Action, Double> probabilities(Observation observation, int mostWays) {
    Map<Action, Double> probabilities = new LinkedHashMap<>();
    Enumeration ways = new Enumeration();
    int[] count = {0};
    new Actor(agent.actorCritic())
        .decideRepeatedly(
            new Request(observation, memory, ways, new SplittableRandom(0)),
            outcome -> {
              if (++count[0] > mostWays) {
                throw new BadInputException(
                    "the actions cannot be listed: there are over "
                        + mostWays
                        + " ways to draw one");
              }
              probabilities.merge(
                  outcome.action(), Math.exp(outcome.scores().logProbability()), Double::sum);
              return ways.advance();
            });
    return probabilities;
  }

  /**
   * Up to {@code most} different actions for a planner to try: the greedy one, then likely ones,
   * then less likely. It takes no step.
   */
  public List<Action> alternatives(Observation observation, int most, RandomGenerator random) {
    Set<Action> found = new LinkedHashSet<>();
    int[] tries = {0};
    Sampler widening =
        new Sampler() {
          private Sampler current() {
            return tries[0] == 0
                ? Sampler.greedy()
                : Sampler.tempered(Math.pow(0.05, tries[0] / (double) (TRIES_EACH * most)), random);
          }

          @Override
          public int pick(double[] weights) {
            return current().pick(weights);
          }

          @Override
          public double quantile() {
            return current().quantile();
          }
        };
    new Actor(agent.actorCritic())
        .decideRepeatedly(
            new Request(observation, memory, widening, random),
            outcome -> {
              found.add(outcome.action());
              return found.size() < most && ++tries[0] <= TRIES_EACH * most;
            });
    return List.copyOf(found);
  }

  /**
   * The likeliest actions, and the facts that move the greedy choice most; at most this many of
   * each. It tries up to 1,000 facts, those about the choice's objects first, and takes no step.
   */
  public Explanation explain(Observation observation, int actions, int facts) {
    checkArgument(actions >= 0 && facts >= 0, "the counts must not be negative");
    return new Explainer(this, observation).explain(actions, facts);
  }

  /** The scores of drawing a given action. */
  Likelihood score(Observation observation, Action action) {
    return new Actor(agent.actorCritic())
        .decide(
            List.of(
                new Request(
                    observation, memory, Sampler.greedy(), new SplittableRandom(0), action)))
        .get(0)
        .scores();
  }
}
