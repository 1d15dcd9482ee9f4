package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.MutableState;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An action as STRIPS would have it in one state. That is exact for STRIPS, and a guess beyond.
 *
 * @param forbids the atoms that must be false
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
record StripsProjection(int[] needs, int[] forbids, int[] adds, int[] deletes) {
  static StripsProjection of(MutableState world, GroundAction operator) {
    int[] flips = world.outcome(operator).flips();
    Effect effect = operator.schema().effect();
    List<Condition> plain =
        (effect instanceof Effect.Together together ? together.parts() : List.of(effect))
            .stream()
                .filter(Effect.Change.class::isInstance)
                .<Condition>map(change -> ((Effect.Change) change).literal())
                .toList();
    return new StripsProjection(
        needs(world, operator, true),
        needs(world, operator, false),
        Ints.concat(
            atoms(world, operator, plain, true),
            IntStream.of(flips).filter(atom -> !world.facts().holds(atom)).toArray()),
        Ints.concat(
            atoms(world, operator, plain, false),
            IntStream.of(flips).filter(world.facts()::holds).toArray()));
  }

  /** The fluent atoms that the precondition plainly wants true, or false. */
  static int[] needs(MutableState world, GroundAction operator, boolean positive) {
    return atoms(world, operator, operator.schema().precondition().conjuncts(), positive);
  }

  private static int[] atoms(
      MutableState world, GroundAction operator, List<Condition> parts, boolean positive) {
    IntArrayList atoms = new IntArrayList();
    for (Condition part : parts) {
      if (part instanceof Condition.Literal literal
          && literal.positive() == positive
          && world.task().domain().symbols().get(literal.predicate()).kind()
              == LiftedDomain.Kind.FLUENT) {
        atoms.add(world.atoms().number(literal.predicate(), literal.terms(), operator.arguments()));
      }
    }
    return atoms.toArray();
  }

  /** Returns false, and changes nothing, if it is not legal. */
  boolean applyTo(BitSet state) {
    for (int atom : needs) {
      if (!state.get(atom)) {
        return false;
      }
    }
    for (int atom : forbids) {
      if (state.get(atom)) {
        return false;
      }
    }
    for (int atom : deletes) {
      state.clear(atom);
    }
    for (int atom : adds) {
      state.set(atom);
    }
    return true;
  }
}
