package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The atoms that are true, indexed by predicate and by each argument. A change takes constant time.
 * Callers must not change the lists that they get.
 */
public final class Database {
  private static final IntArrayList NONE = new IntArrayList(0);

  private final Atoms atoms;
  private final int objects;
  private final IntArrayList[] byPredicate;
  // [predicate][position * objects + object], made when first needed.
  private final @Nullable IntArrayList[] @Nullable [] byArgument;
  private final long[] hashes;
  private boolean[] holds = new boolean[0];
  // For each cell of a true atom, where that stands in the cell's list.
  private int[] places = new int[0];
  // Of a function's atom: the atom of its value, plus 1. Flips come in any order, so it is their
  // exclusive or.
  private int[] values = new int[0];

  public Database(Atoms atoms, int predicates, int objects) {
    this.atoms = atoms;
    this.objects = objects;
    byPredicate = new IntArrayList[predicates];
    Arrays.setAll(byPredicate, predicate -> new IntArrayList());
    byArgument = new IntArrayList[predicates][];
    hashes = new long[predicates];
  }

  public Atoms atoms() {
    return atoms;
  }

  /** False for -1, which is an atom without a number. */
  public boolean holds(int atom) {
    return atom >= 0 && atom < holds.length && holds[atom];
  }

  /** The true atom that is a value of a function's atom; -1 if there is none. */
  public int valueAtom(int variable) {
    return holds(variable) ? values[variable] - 1 : -1;
  }

  /** The functions' values, with the variables of a binding. */
  public Expression.Values values(int[] binding) {
    return function -> {
      int atom = valueAtom(atoms.find(function.predicate(), function.terms(), binding));
      return atom < 0 ? null : atoms.value(atom);
    };
  }

  /** Of a function, the atoms of its values. */
  public IntArrayList atomsOf(int predicate) {
    return byPredicate[predicate];
  }

  /** Those that have an object at a position. */
  public IntArrayList atomsOf(int predicate, int position, int object) {
    IntArrayList[] lists = byArgument[predicate];
    IntArrayList list = lists == null ? null : lists[position * objects + object];
    return list == null ? NONE : list;
  }

  /** Stands for the set of a predicate's true atoms. */
  public long hash(int predicate) {
    return hashes[predicate];
  }

  public void set(int atom, boolean value) {
    if (holds(atom) != value) {
      flip(atom);
    }
  }

  public void flip(int atom) {
    if (atom >= holds.length) {
      holds = Arrays.copyOf(holds, 2 * atom + 2);
    }
    int start = atoms.start(atom);
    int arity = atoms.arity(atom);
    places = Ints.ensureCapacity(places, start + arity + 1, start);
    holds[atom] = !holds[atom];
    int variable = atoms.variable(atom);
    if (variable >= 0) {
      values = Ints.ensureCapacity(values, variable + 1, variable);
      values[variable] ^= atom + 1;
      holds[variable] = values[variable] != 0;
    }
    hashes[atoms.predicate(atom)] ^= atoms.hash(atom);
    for (int cell = 0; cell <= arity; cell++) {
      IntArrayList list = cell == 0 ? byPredicate[atoms.predicate(atom)] : list(atom, cell - 1);
      if (holds[atom]) {
        places[start + cell] = list.size();
        list.add(atom);
      } else {
        int last = list.buffer[--list.elementsCount];
        list.buffer[places[start + cell]] = last;
        places[atoms.start(last) + cell] = places[start + cell];
      }
    }
  }

  private IntArrayList list(int atom, int position) {
    IntArrayList[] lists = byArgument[atoms.predicate(atom)];
    if (lists == null) {
      lists = new IntArrayList[atoms.arity(atom) * objects];
      byArgument[atoms.predicate(atom)] = lists;
    }
    int index = position * objects + atoms.argument(atom, position);
    IntArrayList list = lists[index];
    if (list == null) {
      list = new IntArrayList(2);
      lists[index] = list;
    }
    return list;
  }
}
