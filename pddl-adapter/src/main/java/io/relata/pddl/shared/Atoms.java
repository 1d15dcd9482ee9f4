package io.relata.pddl.shared;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.relata.support.shared.Seeds;
import java.math.BigInteger;
import java.util.Arrays;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Numbers ground atoms from 0, in the order in which they are met. That a function has some value
 * is an atom too, so that a state is a set of atoms, and a step flips some, with numbers as
 * without.
 */
public final class Atoms {
  // Each atom's predicate and then its objects.
  private int[] cells = new int[256];
  private int[] starts = new int[64];
  private long[] hashes = new long[64];
  // Open addressing; an entry is an atom plus 1.
  private int[] table = new int[128];
  // Of the atoms that are values: the function's own atom, and the value, also as a double.
  private int[] variables = new int[0];
  private @Nullable BigFraction[] values = new BigFraction[0];
  private double[] numbers = new double[0];
  private int size;

  public int size() {
    return size;
  }

  public int predicate(int atom) {
    return cells[starts[atom]];
  }

  public int arity(int atom) {
    return starts[atom + 1] - starts[atom] - 1;
  }

  public int argument(int atom, int position) {
    return cells[starts[atom] + 1 + position];
  }

  public int[] arguments(int atom) {
    return Arrays.copyOfRange(cells, starts[atom] + 1, starts[atom + 1]);
  }

  /** The function's atom of which this is a value; -1 if it is none. */
  public int variable(int atom) {
    return atom < values.length && values[atom] != null ? variables[atom] : -1;
  }

  /** Of an atom that is a value. */
  public BigFraction value(int atom) {
    return requireNonNull(values[atom]);
  }

  /** The same as a double; 0 for any other atom. */
  public double asDouble(int atom) {
    return atom < numbers.length ? numbers[atom] : 0;
  }

  /** The atom which says that a function's atom has this value. */
  public int withValue(int variable, BigFraction value) {
    long hash =
        Seeds.mix(
            hashes[variable]
                + value.signum()
                    * Seeds.split(hashOf(value.getNumerator()), hashOf(value.getDenominator())));
    int place = (int) hash & (table.length - 1);
    for (; table[place] > 0; place = (place + 1) & (table.length - 1)) {
      int atom = table[place] - 1;
      if (hashes[atom] == hash && variable(atom) == variable && value.equals(values[atom])) {
        return atom;
      }
    }
    int atom = add(place, hash, predicate(variable), arguments(variable));
    if (atom >= values.length) {
      variables = Arrays.copyOf(variables, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    variables[atom] = variable;
    values[atom] = value;
    numbers[atom] = value.doubleValue();
    return atom;
  }

  private static long hashOf(BigInteger number) {
    BigInteger size = number.abs();
    return Seeds.split(size.longValue(), size.hashCode());
  }

  /** Depends on the atom alone, and not on its number. */
  public long hash(int atom) {
    return hashes[atom];
  }

  /** Where the atom's cells begin among those of all, for tables with as many. */
  int start(int atom) {
    return starts[atom];
  }

  /** By predicate and then by objects. */
  public int compare(int one, int other) {
    return Arrays.compare(
        cells, starts[one], starts[one + 1], cells, starts[other], starts[other + 1]);
  }

  /** The atom of some terms under a binding, or -1 if it has no number yet. */
  public int find(int predicate, int[] terms, int[] binding) {
    return table[place(hashOf(predicate, terms, binding), predicate, terms, binding)] - 1;
  }

  /** The same, but a new atom gets a number. */
  public int number(int predicate, int[] terms, int[] binding) {
    long hash = hashOf(predicate, terms, binding);
    int place = place(hash, predicate, terms, binding);
    if (table[place] > 0) {
      return table[place] - 1;
    }
    int[] objects = new int[terms.length];
    Arrays.setAll(objects, i -> Condition.object(terms[i], binding));
    return add(place, hash, predicate, objects);
  }

  private int add(int place, long hash, int predicate, int[] objects) {
    int start = starts[size];
    cells = Ints.ensureCapacity(cells, start + 1 + objects.length, start);
    starts = Ints.ensureCapacity(starts, size + 2, size);
    hashes = Longs.ensureCapacity(hashes, size + 1, size);
    cells[start] = predicate;
    System.arraycopy(objects, 0, cells, start + 1, objects.length);
    hashes[size] = hash;
    starts[size + 1] = start + 1 + objects.length;
    table[place] = ++size;
    if (2 * size > table.length) {
      grow();
    }
    return size - 1;
  }

  public int number(int predicate, int[] objects) {
    int[] terms = new int[objects.length];
    Arrays.setAll(terms, i -> ~objects[i]);
    return number(predicate, terms, objects);
  }

  private static long hashOf(int predicate, int[] terms, int[] binding) {
    long hash = Seeds.mix((predicate + 1) * Seeds.GOLDEN);
    for (int term : terms) {
      hash = Seeds.mix(hash + (Condition.object(term, binding) + 1) * Seeds.GOLDEN);
    }
    return hash;
  }

  private int place(long hash, int predicate, int[] terms, int[] binding) {
    int place = (int) hash & (table.length - 1);
    while (table[place] > 0
        && !(hashes[table[place] - 1] == hash && is(table[place] - 1, predicate, terms, binding))) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }

  private boolean is(int atom, int predicate, int[] terms, int[] binding) {
    boolean same = predicate(atom) == predicate && variable(atom) < 0;
    for (int i = 0; same && i < terms.length; i++) {
      same = argument(atom, i) == Condition.object(terms[i], binding);
    }
    return same;
  }

  private void grow() {
    table = new int[2 * table.length];
    for (int atom = 0; atom < size; atom++) {
      int place = (int) hashes[atom] & (table.length - 1);
      while (table[place] > 0) {
        place = (place + 1) & (table.length - 1);
      }
      table[place] = atom + 1;
    }
  }
}
