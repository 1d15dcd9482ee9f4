package io.relata.pddl.shared;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some typed variables, and a conjunction that their objects must meet. Immutable. */
public final class Query {
  final int[] variables;
  final int[] sortsBySlot;
  final Condition[] conjuncts;

  /** For each conjunct, which of the variables it reads. */
  final int[][] reads;

  /** The variables are slots, and each has a {@linkplain Task#members sort}. */
  public Query(int[] variables, int[] sorts, Condition condition) {
    this.variables = variables;
    sortsBySlot = new int[IntStream.of(variables).max().orElse(-1) + 1];
    for (int i = 0; i < variables.length; i++) {
      sortsBySlot[variables[i]] = sorts[i];
    }
    conjuncts = Condition.conjuncts(condition).toArray(Condition[]::new);
    reads =
        Arrays.stream(conjuncts)
            .map(
                part ->
                    Condition.terms(part)
                        .filter(term -> Ints.contains(variables, term))
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
  }

  /** The same variables under other conjuncts. */
  public Query with(List<Condition> others) {
    return new Query(
        variables, IntStream.of(variables).map(this::sort).toArray(), new Condition.All(others));
  }

  /** Callers must not change it. */
  public int[] variables() {
    return variables;
  }

  public int sort(int variable) {
    return sortsBySlot[variable];
  }

  public List<Condition> conjuncts() {
    return Arrays.asList(conjuncts);
  }
}
