package io.relata.analysis.internal.exact;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import io.relata.compiler.shared.ir.Type;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;

/**
 * The values that something can take, held as cells are, with their probabilities. Equal ones have
 * equal hashes.
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Chances(long[] values, double[] probabilities, long hash) {
  static Chances of(SortedMap<Long, Double> outcomes) {
    long hash = 0;
    for (Map.Entry<Long, Double> outcome : outcomes.entrySet()) {
      hash =
          Seeds.split(
              Seeds.split(hash, outcome.getKey()), Double.doubleToLongBits(outcome.getValue()));
    }
    return new Chances(Longs.toArray(outcomes.keySet()), Doubles.toArray(outcomes.values()), hash);
  }

  public int size() {
    return values.length;
  }

  public double probability(long value) {
    int index = Arrays.binarySearch(values, value);
    return index < 0 ? 0 : probabilities[index];
  }

  double mean(Type type) {
    double mean = 0;
    for (int i = 0; i < values.length; i++) {
      mean += probabilities[i] * type.decode(values[i]);
    }
    return mean;
  }
}
