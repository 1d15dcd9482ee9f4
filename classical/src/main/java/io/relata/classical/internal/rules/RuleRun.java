package io.relata.classical.internal.rules;

import com.carrotsearch.hppc.LongHashSet;
import com.google.common.primitives.Ints;
import io.relata.classical.internal.search.IteratedWidth;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.wrappers.shared.Denotations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Follows rules from a state. It takes a successor that the first possible rule accepts. Where
 * there is none, it reads them as a sketch, and goes to the nearest state that one accepts, by
 * IW(1) and then IW(2). It never returns to a state.
 */
public final class RuleRun {
  private static final int GREATEST_WIDTH = 2;

  private final MutableState world;
  private final List<List<Bound>> rules;
  private final LongHashSet visited = new LongHashSet();
  private final List<GroundAction> plan = new ArrayList<>();
  private long searched;

  /** A demand, with its feature's value in the state that is being left. */
  private static final class Bound {
    final Check check;
    final Denotations.Cell cell;
    int before;

    Bound(Check check, Denotations.Cell cell) {
      this.check = check;
      this.cell = cell;
    }
  }

  public RuleRun(MutableState world, RuleSet rules) {
    this.world = world;
    Denotations denotations =
        new Denotations(new StateInterpretation(world, new Lexicon(world.task().domain())));
    this.rules =
        rules.rules().stream()
            .map(
                rule ->
                    rule.stream()
                        .map(
                            literal ->
                                new Bound(literal.check(), denotations.cell(literal.feature())))
                        .toList())
            .toList();
  }

  /** How many states it tried where no single step was accepted. */
  public long searched() {
    return searched;
  }

  public Optional<List<GroundAction>> solve(Deadline deadline) {
    while (!world.isGoal()) {
      visited.add(world.hash());
      List<List<Bound>> open = rules.stream().filter(RuleRun::begin).toList();
      if (deadline.isOver() || !(step(open, deadline) || bridge(open, deadline))) {
        return Optional.empty();
      }
    }
    return Optional.of(plan);
  }

  /** Notes a rule's values, and says whether its conditions hold. */
  private static boolean begin(List<Bound> rule) {
    for (Bound bound : rule) {
      bound.before = bound.cell.value();
      if (bound.check.isCondition() && !bound.check.holds(bound.before, bound.before)) {
        return false;
      }
    }
    return true;
  }

  private boolean step(List<List<Bound>> open, Deadline deadline) {
    List<GroundAction> choices = world.choices();
    int[][] flips = choices.stream().map(one -> world.outcome(one).flips()).toArray(int[][]::new);
    for (List<Bound> rule : open) {
      List<Bound> mustChange =
          rule.stream().filter(bound -> !bound.check.holds(bound.before, bound.before)).toList();
      for (int i = 0; i < flips.length && !deadline.isOver(); i++) {
        if (mayAllChange(mustChange, flips[i]) && !visited.contains(world.hashAfter(flips[i]))) {
          world.flip(flips[i]);
          if (accepts(mustChange) && accepts(rule)) {
            return plan.add(choices.get(i));
          }
          world.flip(flips[i]);
        }
      }
    }
    return false;
  }

  private boolean mayAllChange(List<Bound> bounds, int[] flips) {
    for (Bound bound : bounds) {
      if (!mayChange(bound.cell.reads(), flips)) {
        return false;
      }
    }
    return true;
  }

  private static boolean accepts(List<Bound> rule) {
    for (Bound bound : rule) {
      if (!bound.check.isCondition() && !bound.check.holds(bound.before, bound.cell.value())) {
        return false;
      }
    }
    return true;
  }

  private boolean bridge(List<List<Bound>> open, Deadline deadline) {
    for (int width = 1; width <= GREATEST_WIDTH; width++) {
      IteratedWidth search = new IteratedWidth(world, width);
      Optional<List<GroundAction>> way =
          search.find(() -> world.isGoal() || acceptsAny(open), deadline);
      searched += search.states();
      if (way.isPresent()) {
        return plan.addAll(way.get());
      }
    }
    return false;
  }

  private boolean acceptsAny(List<List<Bound>> open) {
    for (List<Bound> rule : open) {
      if (accepts(rule)) {
        return !visited.contains(world.hash());
      }
    }
    return false;
  }

  /** Whether flipping some atoms could change what reads these predicates. */
  private boolean mayChange(int[] reads, int[] flips) {
    for (int atom : flips) {
      if (Ints.contains(reads, world.atoms().predicate(atom))) {
        return true;
      }
    }
    return reads.length > 0 && !world.task().domain().strata().isEmpty();
  }
}
