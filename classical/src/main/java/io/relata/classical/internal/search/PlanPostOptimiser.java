package io.relata.classical.internal.search;

import com.carrotsearch.hppc.LongDoubleHashMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a plan cheaper. Each method starts in the world's state, and leaves the world there. */
public final class PlanPostOptimiser {
  private static final int FIRST_REACH = 16;

  private PlanPostOptimiser() {}

  /** Infinite unless the plan is legal and reaches the goal. */
  public static double cost(MutableState world, List<GroundAction> plan) {
    int[] start = world.state();
    double cost = 0;
    for (GroundAction operator : plan) {
      if (!world.allows(operator)) {
        cost = Double.POSITIVE_INFINITY;
        break;
      }
      cost += world.apply(operator).cost();
    }
    cost = world.isGoal() ? cost : Double.POSITIVE_INFINITY;
    world.moveTo(start);
    return cost;
  }

  /**
   * Action elimination (Nakhost and Müller, 2010): drops a step and all that become illegal,
   * wherever the goal is still reached.
   */
  public static List<GroundAction> withoutIdleSteps(
      MutableState world, List<GroundAction> plan, Deadline deadline) {
    List<GroundAction> guess = eliminate(world, plan, deadline, shorter -> true);
    double cost = cost(world, plan);
    return cost(world, guess) <= cost
        ? guess
        : eliminate(world, plan, deadline, shorter -> cost(world, shorter) <= cost);
  }

  private record Known(GroundAction operator, StripsProjection projection) {}

  private static List<GroundAction> eliminate(
      MutableState world,
      List<GroundAction> plan,
      Deadline deadline,
      java.util.function.Predicate<List<GroundAction>> confirms) {
    int[] start = world.state();
    List<Known> steps = new ArrayList<>();
    for (GroundAction operator : plan) {
      steps.add(new Known(operator, StripsProjection.of(world, operator)));
      world.apply(operator);
    }
    BitSet goal = new BitSet();
    IntStream.of(world.state()).filter(world::isWanted).forEach(goal::set);
    world.moveTo(start);
    BitSet before = new BitSet();
    IntStream.of(start).forEach(before::set);
    for (int dropped = 0; dropped < steps.size() && !deadline.isOver(); ) {
      BitSet state = (BitSet) before.clone();
      List<Known> kept = new ArrayList<>(steps.subList(0, dropped));
      for (Known step : steps.subList(dropped + 1, steps.size())) {
        if (step.projection().applyTo(state)) {
          kept.add(step);
        }
      }
      state.and(goal);
      if (state.equals(goal) && confirms.test(Lists.transform(kept, Known::operator))) {
        steps = kept;
      } else {
        steps.get(dropped++).projection().applyTo(before);
      }
    }
    return steps.stream().map(Known::operator).toList();
  }

  /** Searches ever further around each state of the plan for a cheaper way to a later one. */
  public static List<GroundAction> withShortcuts(
      MutableState world, List<GroundAction> plan, Deadline deadline) {
    int[] start = world.state();
    List<GroundAction> best = plan;
    boolean isOptimal = false;
    for (int reach = FIRST_REACH; !isOptimal && !best.isEmpty() && !deadline.isOver(); reach *= 4) {
      LongDoubleHashMap costsLeft = costsLeft(world, best);
      List<GroundAction> route = new ArrayList<>();
      List<GroundAction> ahead = best;
      while (!ahead.isEmpty() && !deadline.isOver()) {
        UniformCostSearch search = new UniformCostSearch(world);
        List<GroundAction> shortcut = List.of();
        double least = costsLeft.get(world.hash());
        boolean isExhausted = false;
        while (!isExhausted && search.states() < reach && !search.isFull() && !deadline.isOver()) {
          isExhausted = !search.advance() || search.cost() >= least;
          double left = world.isGoal() ? 0 : costsLeft.getOrDefault(world.hash(), least);
          if (!isExhausted && search.cost() + left < least - 1e-9) {
            least = search.cost() + left;
            shortcut = search.plan();
          }
        }
        search.rewind();
        isOptimal |= isExhausted && route.isEmpty();
        ahead = shortcut.isEmpty() ? ahead : spliced(world, shortcut, ahead);
        int taken = Math.max(1, shortcut.size());
        ahead.subList(0, taken).forEach(world::apply);
        route.addAll(ahead.subList(0, taken));
        ahead = isOptimal ? finish(route, ahead, taken) : ahead.subList(taken, ahead.size());
      }
      route.addAll(ahead);
      world.moveTo(start);
      best = cost(world, route) < cost(world, best) ? route : best;
    }
    return best;
  }

  private static List<GroundAction> finish(
      List<GroundAction> route, List<GroundAction> ahead, int taken) {
    route.addAll(ahead.subList(taken, ahead.size()));
    return List.of();
  }

  private static LongDoubleHashMap costsLeft(MutableState world, List<GroundAction> plan) {
    int[] start = world.state();
    double left = cost(world, plan);
    LongDoubleHashMap costs = new LongDoubleHashMap();
    costs.put(world.hash(), left);
    for (GroundAction operator : plan) {
      left -= world.apply(operator).cost();
      costs.put(world.hash(), left);
    }
    world.moveTo(start);
    return costs;
  }

  /** The shortcut, and then the plan from where that arrives. */
  private static List<GroundAction> spliced(
      MutableState world, List<GroundAction> shortcut, List<GroundAction> plan) {
    int[] start = world.state();
    shortcut.forEach(world::apply);
    long arrival = world.hash();
    world.moveTo(start);
    int rejoined = plan.size();
    for (int i = 0; i < plan.size(); i++) {
      world.apply(plan.get(i));
      rejoined = world.hash() == arrival ? i + 1 : rejoined;
    }
    world.moveTo(start);
    return ImmutableList.copyOf(Iterables.concat(shortcut, plan.subList(rejoined, plan.size())));
  }
}
