package io.relata.planning;

import com.google.common.primitives.Doubles;
import io.relata.data.shared.FactHash;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.planning.internal.Scenario;
import io.relata.policy.Decision;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * The part of one search below its root. A node is a state at a depth, and is made when that is met
 * again.
 */
final class Tree {
  private static final int CANDIDATES = 4;
  // A state needs this many visits before choosing in it can pay.
  private static final int VISITS_TO_EXPAND = 8;
  private static final double EXPLORATION = 1;

  private final Guide guide;
  private final Map<Long, Node> nodes = new HashMap<>();
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  Tree(Guide guide) {
    this.guide = guide;
  }

  /** Takes some first actions, goes down the tree, plays on, and returns the sum of rewards. */
  double simulate(Environment environment, List<Optional<Action>> opening, long seed) {
    double total = after(environment, opening.get(0).orElseThrow(), opening, 1, true, seed);
    lowest = Math.min(lowest, total);
    highest = Math.max(highest, total);
    return total;
  }

  private double after(
      Environment environment,
      Action action,
      List<Optional<Action>> opening,
      int depth,
      boolean inTree,
      long seed) {
    Step step = environment.step(action);
    if (step.isLast()) {
      return step.reward();
    }
    Observation observation = step.observation().withLastAction(action);
    if (depth < Math.min(opening.size(), guide.depth(seed))) {
      Action next = Scenario.legal(opening.get(depth), observation, Seeds.split(seed, -depth));
      return step.reward()
          + environment.discount() * after(environment, next, opening, depth + 1, false, seed);
    }
    RandomGenerator random = new SplittableRandom(Seeds.split(seed, -depth));
    Node node =
        inTree && depth < guide.depth(seed)
            ? nodes.computeIfAbsent(Seeds.split(FactHash.of(observation), depth), key -> new Node())
            : null;
    double future;
    if (node != null && ++node.visits >= VISITS_TO_EXPAND) {
      int choice = node.choose(observation, random);
      future = after(environment, node.actions.get(choice), opening, depth + 1, true, seed);
      node.counts[choice]++;
      node.means[choice] += (future - node.means[choice]) / node.counts[choice];
    } else {
      Decision decision = guide.playOn(observation, random);
      future =
          depth >= guide.depth(seed)
              ? decision.value()
              : after(environment, decision.action(), opening, depth + 1, false, seed);
    }
    return step.reward() + environment.discount() * future;
  }

  private final class Node {
    int visits;
    List<Action> actions = List.of();
    int[] counts = new int[0];
    double[] means = new double[0];

    /** PUCT, in which an action that was not tried is taken to be as good as the first. */
    int choose(Observation observation, RandomGenerator random) {
      if (actions.isEmpty()) {
        actions = guide.candidates(observation, CANDIDATES, random);
        counts = new int[actions.size()];
        means = new double[actions.size()];
      }
      double reach = EXPLORATION * Math.max(1e-9, highest - lowest) * Math.sqrt(visits);
      double favour = guide.trust() > 0 ? 0.9 : 0;
      double[] scores = new double[actions.size()];
      Arrays.setAll(
          scores,
          i ->
              (counts[i] == 0 ? means[0] : means[i])
                  + reach
                      * ((i == 0 ? favour : 0) + (1 - favour) / scores.length)
                      / (1 + counts[i]));
      return Math.max(0, Doubles.indexOf(scores, Doubles.max(scores)));
    }
  }
}
