package io.relata.classical.internal.rules;

import com.carrotsearch.hppc.LongIntHashMap;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.MutableState;
import io.relata.wrappers.shared.Relations;
import java.util.BitSet;
import java.util.List;

/** One or two positions of some atoms, of which few change from one call to the next. */
final class MovingProjection {
  private static final BitSet NONE = new BitSet(0);

  private int[] atoms = new int[0];
  private BitSet[] rows = new BitSet[0];
  // By row and object, how many atoms are there.
  private final LongIntHashMap counts = new LongIntHashMap();

  /** A concept is one row. What it returned before is not changed. */
  BitSet[] of(MutableState world, int[] newAtoms, List<Integer> positions, int height) {
    BitSet[] before = rows.length == 0 ? Relations.rows(height, row -> NONE) : rows;
    rows = before.clone();
    // A change moves only one other atom in the database's list.
    for (int i = 0; i < Math.max(atoms.length, newAtoms.length); i++) {
      if (i >= atoms.length || i >= newAtoms.length || atoms[i] != newAtoms[i]) {
        if (i < atoms.length) {
          count(world.atoms(), atoms[i], positions, -1, before);
        }
        if (i < newAtoms.length) {
          count(world.atoms(), newAtoms[i], positions, 1, before);
        }
      }
    }
    atoms = newAtoms;
    return rows;
  }

  @SuppressWarnings("ReferenceEquality")
  private void count(Atoms all, int atom, List<Integer> positions, int change, BitSet[] before) {
    int row = positions.size() == 1 ? 0 : all.argument(atom, positions.get(0));
    int object = all.argument(atom, positions.get(positions.size() - 1));
    if (rows[row] == before[row]) {
      rows[row] = (BitSet) before[row].clone();
    }
    rows[row].set(object, counts.addTo((long) row << 32 | object, change) > 0);
  }
}
