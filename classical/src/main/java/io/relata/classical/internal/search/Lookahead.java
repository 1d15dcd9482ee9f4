package io.relata.classical.internal.search;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays as much of a relaxed plan as it can (Vidal, 2004), so that one estimate can be worth
 * hundreds of steps. Actions that spoil no other come first.
 */
final class Lookahead {
  private static final int MOST_TRIED = 50;

  private final MutableState world;
  private final boolean isNumeric;
  private final SearchTree tree;
  private final Deadline deadline;
  private final Set<RelaxedPlan.Step> pending;
  // What a spoiled action still has. It is kept, for the next relaxed plan to mend the rest.
  private final BitSet guarded = new BitSet();

  // By atom, the steps that need it.
  private final ListMultimap<Integer, RelaxedPlan.Step> users = ArrayListMultimap.create();
  private boolean isPicky = true;

  @SuppressWarnings("ArrayRecordComponent")
  private record Ready(RelaxedPlan.Step step, GroundAction operator, int[] needs, int[] deletes) {}

  private Lookahead(
      MutableState world, SearchTree tree, List<RelaxedPlan.Step> steps, Deadline deadline) {
    this.deadline = deadline;
    this.world = world;
    this.tree = tree;
    isNumeric = world.task().domain().isNumeric();
    pending = new LinkedHashSet<>(steps);
    steps.forEach(step -> IntStream.of(step.needs).forEach(atom -> users.put(atom, step)));
  }

  /** Leaves the tree where it got to. */
  static void play(
      MutableState world, SearchTree tree, List<RelaxedPlan.Step> steps, Deadline deadline) {
    Lookahead lookahead = new Lookahead(world, tree, steps, deadline);
    int start = tree.present();
    boolean moved = true;
    while (moved && !world.isGoal() && !deadline.isOver()) {
      moved = lookahead.takeReady() || lookahead.takeMended();
      if (!moved && tree.present() == start) {
        lookahead.isPicky = false;
        moved = lookahead.takeReady();
        lookahead.isPicky = true;
      }
    }
  }

  /** A legal action with the arguments that are not open, if there is one. */
  static @Nullable GroundAction completed(MutableState world, GroundAction partial) {
    GroundAction[] found = {null};
    world
        .joins()
        .find(
            partial.schema().precondition(),
            world.task().bindingOf(partial),
            binding -> {
              found[0] = GroundAction.of(partial.schema(), binding);
              return true;
            });
    return found[0];
  }

  private boolean takeReady() {
    pending.removeIf(step -> step.target >= 0 && world.holds(step.target) != step.deletes);
    List<Ready> ready = new ArrayList<>();
    IntIntHashMap literal = new IntIntHashMap();
    for (RelaxedPlan.Step step : pending) {
      Ready one = ready(step, step.operator);
      if (one != null) {
        ready.add(one);
        IntStream.of(one.needs()).forEach(atom -> literal.addTo(atom, 1));
      }
    }
    IdentityHashMap<Ready, Integer> harms = new IdentityHashMap<>();
    for (Ready one : ready) {
      harms.put(
          one,
          isNumeric && ready.size() <= MOST_TRIED
              ? spoiled(one, ready)
              : IntStream.of(one.deletes())
                  .map(atom -> literal.get(atom) - (Ints.contains(one.needs(), atom) ? 1 : 0))
                  .sum());
    }
    ToIntFunction<Ready> harm = one -> requireNonNull(harms.get(one));
    boolean moved = false;
    for (Ready one : ready) {
      moved |= harm.applyAsInt(one) == 0 && take(one);
    }
    if (moved || ready.isEmpty()) {
      return moved;
    }
    ready.sort(Comparator.comparingInt(harm));
    for (Ready one : ready) {
      if (!world.allows(one.operator())) {
        IntStream.of(one.needs()).filter(world.facts()::holds).forEach(guarded::set);
      } else {
        moved |= (isPicky ? isUseful(one) : !moved) && take(one);
      }
    }
    return moved;
  }

  /** How many others a step makes illegal. No list of atoms shows that for numbers. */
  private int spoiled(Ready one, List<Ready> all) {
    int[] flips = world.outcome(one.operator()).flips();
    world.flip(flips);
    long spoiled =
        all.stream()
            .filter(other -> !other.step().equals(one.step()) && !world.allows(other.operator()))
            .count();
    world.flip(flips);
    return (int) spoiled;
  }

  /** Takes the first step that has its effect with other arguments. */
  private boolean takeMended() {
    for (RelaxedPlan.Step step : pending) {
      int[] arguments = step.operator.arguments().clone();
      Arrays.setAll(arguments, i -> Ints.contains(step.effect.terms(), i) ? arguments[i] : -1);
      Ready one = ready(step, new GroundAction(step.operator.schema(), arguments));
      if (one != null && isUseful(one) && take(one)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it meets a goal, or gives another step the last thing that that needs. */
  private boolean isUseful(Ready one) {
    int[] flips = world.outcome(one.operator()).flips();
    return one.step().target < 0
        || one.step().deletes
        || world.isWanted(one.step().target)
        || users.get(one.step().target).stream()
            .anyMatch(
                user ->
                    pending.contains(user)
                        && IntStream.of(user.needs)
                            .allMatch(
                                atom -> world.facts().holds(atom) != Ints.contains(flips, atom)));
  }

  private @Nullable Ready ready(RelaxedPlan.Step step, GroundAction partial) {
    GroundAction operator = completed(world, partial);
    if (operator == null) {
      return null;
    }
    int[] flips = world.outcome(operator).flips();
    int[] deletes = IntStream.of(flips).filter(world.facts()::holds).toArray();
    return (step.target < 0 || Ints.contains(flips, step.target))
            && IntStream.of(deletes).noneMatch(world::isWanted)
        ? new Ready(step, operator, StripsProjection.needs(world, operator, true), deletes)
        : null;
  }

  private boolean take(Ready one) {
    if (IntStream.of(one.deletes()).anyMatch(guarded::get) || !world.allows(one.operator())) {
      return false;
    }
    RelaxedPlan.Step step = one.step();
    LongHashSet passed = LongHashSet.from(world.hash());
    do {
      tree.moveTo(tree.add(one.operator(), world.outcome(one.operator()).flips()));
      step.repeats = passed.add(world.hash()) ? step.repeats - 1 : 0;
    } while (step.repeats > 0
        && world.allows(one.operator())
        && !world.isGoal()
        && !deadline.isOver());
    if (step.repeats == 0) {
      pending.remove(step);
    }
    return true;
  }
}
