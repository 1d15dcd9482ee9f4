package io.relata.classical.internal;

import com.carrotsearch.hppc.LongHashSet;
import io.relata.classical.internal.search.OpenList;
import io.relata.classical.internal.search.SearchTree;
import io.relata.model.Action;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.pddl.shared.Episodes;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Translation;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.Player;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Plans with a trained network, which scores all of a state's actions in one pass. */
public final class NetworkGuide {
  // Beyond these, an action is as good as never the network's choice.
  private static final int MOST_RANKED = 24;

  private final Agent agent;
  private final Translation translation;
  private final MutableState world;
  private final LongHashSet seen = new LongHashSet();
  private final SplittableRandom random = new SplittableRandom(0);

  private NetworkGuide(Agent agent, Translation translation, MutableState world) {
    this.agent = agent;
    this.translation = translation;
    this.world = world;
    seen.add(world.hash());
  }

  /** First as a policy that never returns to a state, and then as the guide of a search. */
  public static Optional<List<GroundAction>> solve(
      Agent agent, Translation translation, MutableState world, Deadline deadline) {
    int[] start = world.state();
    return new NetworkGuide(agent, translation, world)
        .follow(deadline.share(0.5))
        .or(
            () -> {
              world.moveTo(start);
              return new NetworkGuide(agent, translation, world).search(deadline);
            });
  }

  private Optional<List<GroundAction>> follow(Deadline deadline) {
    List<GroundAction> plan = new ArrayList<>();
    Player player = agent.choosing(Choice.GREEDY);
    int mostSteps = new Episodes(world.task()).mostSteps();
    while (!world.isGoal()) {
      Optional<Observation> observation = observe();
      if (observation.isEmpty() || plan.size() == mostSteps || deadline.isOver()) {
        return Optional.empty();
      }
      plan.add(translation.operator(player.act(observation.get(), random)).orElseThrow());
      world.apply(plan.get(plan.size() - 1));
      seen.add(world.hash());
    }
    return Optional.of(plan);
  }

  /** Lazy and greedy: a successor waits with its parent's estimate, plus its place in line. */
  private Optional<List<GroundAction>> search(Deadline deadline) {
    SearchTree tree = new SearchTree(world);
    OpenList open = new OpenList();
    open.add(0, SearchTree.ROOT);
    while (!open.isEmpty() && !deadline.isOver() && !tree.isFull()) {
      int node = open.remove();
      tree.moveTo(node);
      if (world.isGoal()) {
        return Optional.of(tree.planTo(node));
      }
      Observation observation = observe().orElse(null);
      if (observation != null) {
        double key = -agent.forEpisode().decide(observation, random).value();
        for (Action action : agent.forEpisode().alternatives(observation, MOST_RANKED, random)) {
          GroundAction operator = translation.operator(action).orElseThrow();
          int[] flips = world.outcome(operator).flips();
          if (seen.add(world.hashAfter(flips))) {
            open.add(key++, tree.add(operator, flips));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** With only the actions that lead to new states; absent if there are none. */
  private Optional<Observation> observe() {
    long[] rows =
        translation.rows(
            world.choices().stream()
                .filter(one -> !seen.contains(world.hashAfter(world.outcome(one).flips())))
                .toList());
    return rows.length == 0
        ? Optional.empty()
        : Optional.of(
            Observation.of(translation.instance(), translation.facts(world))
                .withLegality(Legality.oneOf(() -> rows, action -> true)));
  }
}
