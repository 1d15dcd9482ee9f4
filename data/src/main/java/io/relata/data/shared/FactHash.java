package io.relata.data.shared;

import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.support.shared.Seeds;

/** Tells observations of one instance apart by their facts, in whatever order those come. */
public final class FactHash {
  private FactHash() {}

  /** Says which values of a predicate count as one. */
  public interface Bins {
    long of(int predicate, double value);
  }

  public static long of(Observation observation) {
    return of(observation, (predicate, value) -> Double.doubleToLongBits(value));
  }

  public static long of(Observation observation, Bins bins) {
    FactTable facts = observation.instance().index(observation.facts());
    long sum = 0;
    for (int row = 0; row < facts.size(); row++) {
      long hash =
          Seeds.split(bins.of(facts.predicate(row), facts.number(row)), facts.predicate(row));
      for (int position = 0; position < facts.arity(row); position++) {
        hash = Seeds.split(hash, facts.argument(row, position));
      }
      sum += hash;
    }
    return sum;
  }
}
