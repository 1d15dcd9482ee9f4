package io.relata.pddl.shared;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.relata.support.shared.Seeds;
import java.util.Arrays;

/** Numbers ground atoms from 0, in the order in which they are met. */
public final class Atoms {
  // Each atom's predicate and then its objects.
  private int[] cells = new int[256];
  private int[] starts = new int[64];
  private long[] hashes = new long[64];
  // Open addressing; an entry is an atom plus 1.
  private int[] table = new int[128];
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
    int start = starts[size];
    cells = Ints.ensureCapacity(cells, start + 1 + terms.length, start);
    starts = Ints.ensureCapacity(starts, size + 2, size);
    hashes = Longs.ensureCapacity(hashes, size + 1, size);
    cells[start] = predicate;
    for (int i = 0; i < terms.length; i++) {
      cells[start + 1 + i] = Condition.object(terms[i], binding);
    }
    hashes[size] = hash;
    starts[size + 1] = start + 1 + terms.length;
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
    boolean same = predicate(atom) == predicate;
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
