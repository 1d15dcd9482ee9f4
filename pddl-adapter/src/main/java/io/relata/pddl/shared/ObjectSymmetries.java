package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds objects that can swap places without changing the state, the static facts or the goal. An
 * action on one is as good as the same on the other.
 */
final class ObjectSymmetries {
  private final Atoms atoms;
  // A sum of hashes of what holds of each object, with the object itself blanked out.
  private final long[] fixed;
  private final Database facts;
  // Those that only the state can tell from some other, and the places where that can name them.
  private final int[] candidates;
  private final int[][] places;

  ObjectSymmetries(Task task, Database facts) {
    this.facts = facts;
    atoms = facts.atoms();
    fixed = new long[task.objects().size()];
    Arrays.setAll(
        fixed, object -> Seeds.mix(task.objects().get(object).types().toString().hashCode()));
    for (int predicate = 0; predicate < task.domain().symbols().size(); predicate++) {
      if (!task.domain().symbols().get(predicate).changes()) {
        for (int atom : facts.atomsOf(predicate).toArray()) {
          add(atom, Double.doubleToLongBits(atoms.asDouble(atom)));
        }
      }
    }
    for (Condition.Literal goal : task.goals()) {
      add(atoms.number(goal.predicate(), goal.terms(), new int[0]), goal.positive() ? 1 : 2);
    }
    IntStream.concat(
            IntStream.range(0, task.domain().constants().size()),
            Stream.concat(
                    task.otherGoals().stream(),
                    Stream.ofNullable(task.objective())
                        .flatMap(metric -> Expression.functions(metric.expression())))
                .flatMapToInt(Condition::terms)
                .filter(term -> term < 0)
                .map(term -> ~term))
        .forEach(named -> fixed[named] += Seeds.split(3, named));
    LongIntHashMap counts = new LongIntHashMap();
    Arrays.stream(fixed).forEach(signature -> counts.addTo(signature, 1));
    candidates =
        IntStream.range(0, fixed.length).filter(one -> counts.get(fixed[one]) > 1).toArray();
    List<LiftedDomain.Symbol> symbols = task.domain().symbols();
    places =
        IntStream.range(0, symbols.size())
            .filter(predicate -> symbols.get(predicate).isSet() && !task.counters().get(predicate))
            .boxed()
            .flatMap(
                predicate ->
                    IntStream.range(0, symbols.get(predicate).arity())
                        .mapToObj(position -> new int[] {predicate, position}))
            .toArray(int[][]::new);
  }

  /** For each object, the twin before it or -1; empty if there are none. */
  int[] now() {
    int[] before = Joins.NO_TWINS;
    LongIntHashMap last = new LongIntHashMap(candidates.length);
    for (int object : candidates) {
      long signature = fixed[object];
      for (int[] place : places) {
        IntArrayList own = facts.atomsOf(place[0], place[1], object);
        for (int i = 0; i < own.size(); i++) {
          signature +=
              hash(own.get(i), Double.doubleToLongBits(atoms.asDouble(own.get(i))), object);
        }
      }
      int twin = last.put(signature, object + 1) - 1;
      if (twin >= 0) {
        if (before.length == 0) {
          before = new int[fixed.length];
          Arrays.fill(before, -1);
        }
        before[object] = twin;
      }
    }
    return before;
  }

  private void add(int atom, long salt) {
    for (int object : atoms.arguments(atom)) {
      fixed[object] += hash(atom, salt, object);
    }
  }

  private long hash(int atom, long salt, int object) {
    long hash = Seeds.split(salt, atoms.predicate(atom));
    for (int position = 0; position < atoms.arity(atom); position++) {
      int other = atoms.argument(atom, position);
      hash = Seeds.mix(hash + (other == object ? 1 : other + 2) * Seeds.GOLDEN);
    }
    return hash;
  }
}
