package io.relata.classical.internal.ranking;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntDoubleHashMap;
import com.google.common.primitives.Booleans;
import com.google.common.primitives.Longs;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Colour refinement of a state's graph, which has a node for each object and for each atom that is
 * true or a goal (Chen, Trevizan and Thiébaux, 2024). It follows a world's changes, and recolours
 * only around them. Stored rankings depend on these very hashes.
 */
final class Colours {
  private static final long ABSENT = 0;
  private static final int LARGEST_GAP = 1_000_000;

  private final MutableState world;
  private final Atoms atoms;
  private final Tally tally;
  private final IntDoubleHashMap targets = new IntDoubleHashMap();
  private final long[] predicates;
  private final IntArrayList[] incident;
  // By round. Objects have one more, since they begin with their types.
  private final long[][] atomColours;
  private final long[][] objectColours;
  private final Marks dirtyAtoms = new Marks();
  private final Marks dirtyObjects = new Marks();
  private long[] heard = new long[16];

  /** Is told of each colour that a node takes, or gives up. */
  interface Tally {
    void add(long colour, int change);
  }

  /** The static predicates are those of two or more arguments that the graph has. */
  Colours(MutableState world, int rounds, List<String> statics, Tally tally) {
    this.world = world;
    this.tally = tally;
    atoms = world.atoms();
    Task task = world.task();
    task.targets()
        .forEach(
            (atom, target) ->
                targets.put(
                    atoms.number(atom.predicate(), atom.terms(), new int[0]),
                    target.doubleValue()));
    List<LiftedDomain.Symbol> symbols = task.domain().symbols();
    predicates = symbols.stream().mapToLong(symbol -> hash(symbol.name())).toArray();
    incident = new IntArrayList[task.objects().size()];
    Arrays.setAll(incident, object -> new IntArrayList());
    atomColours = new long[rounds][0];
    objectColours = new long[rounds + 1][incident.length];
    for (int object = 0; object < incident.length; object++) {
      LiftedDomain.Thing thing = task.objects().get(object);
      objectColours[0][object] =
          thing.types().stream().mapToLong(type -> hash(task.domain().types().get(type))).sum()
              + (object < task.domain().constants().size() ? Seeds.mix(hash(thing.name())) : 0);
      dirtyObjects.add(object);
    }
    for (int predicate = 0; predicate < predicates.length; predicate++) {
      LiftedDomain.Symbol symbol = symbols.get(predicate);
      for (int atom : world.facts().atomsOf(predicate).toArray()) {
        if (symbol.kind() == LiftedDomain.Kind.STATIC && symbol.arity() == 1) {
          objectColours[0][atoms.argument(atom, 0)] += Seeds.split(predicates[predicate], 0);
        } else if (symbol.isSet() || statics.contains(symbol.name())) {
          touch(atom);
        }
      }
    }
    IntStream.range(0, world.goalAtoms()).forEach(this::touch);
    update();
  }

  private static long hash(String name) {
    return Seeds.split(name.hashCode(), name.length());
  }

  /** Notes that an atom's truth may have changed. */
  void touch(int atom) {
    if (!world.isCounter(atom)) {
      dirtyAtoms.add(atom);
    }
  }

  void update() {
    for (int round = 0; round < atomColours.length; round++) {
      atomColours[round] = Longs.ensureCapacity(atomColours[round], atoms.size(), atoms.size());
      for (int i = 0; i < dirtyAtoms.list.size(); i++) {
        recolourAtom(dirtyAtoms.list.get(i), round);
      }
      for (int i = 0; i < dirtyObjects.list.size(); i++) {
        recolourObject(dirtyObjects.list.get(i), round);
      }
    }
    dirtyAtoms.clear();
    dirtyObjects.clear();
  }

  private void recolourAtom(int atom, int round) {
    long colour = round == 0 ? firstColour(atom) : atomColours[round - 1][atom];
    for (int i = 0; round > 0 && colour != ABSENT && i < atoms.arity(atom); i++) {
      colour = Seeds.split(colour, objectColours[round][atoms.argument(atom, i)]);
    }
    colour = round == 0 || colour == ABSENT ? colour : Seeds.mix(colour);
    long old = atomColours[round][atom];
    if (replace(
        atomColours[round],
        atom,
        colour,
        (int) Math.min(LARGEST_GAP, Math.ceil(Math.abs(gap(atom)))))) {
      for (int i = 0; i < atoms.arity(atom); i++) {
        int object = atoms.argument(atom, i);
        dirtyObjects.add(object);
        if (round == 0 && old == ABSENT) {
          incident[object].add(atom);
        } else if (round == 0 && colour == ABSENT) {
          incident[object].removeLast(atom);
        }
      }
    }
  }

  private long firstColour(int atom) {
    int status = (world.facts().holds(atom) ? 1 : 0) + (atom < world.goalAtoms() ? 2 : 0);
    if (status > 0 && atoms.variable(atom) >= 0) {
      status = 5 + (int) Math.signum(gap(atom));
    }
    return status == 0 ? ABSENT : Seeds.split(predicates[atoms.predicate(atom)], status);
  }

  /**
   * How far a value is above its target, or above 0 if the goal names none; 0 for any other atom.
   */
  private double gap(int atom) {
    return atoms.variable(atom) < 0 ? 0 : atoms.asDouble(atom) - targets.get(atoms.variable(atom));
  }

  /** By the set of its atoms' colours, so that larger problems have the same colours. */
  private void recolourObject(int object, int round) {
    IntArrayList own = incident[object];
    heard = Longs.ensureCapacity(heard, own.size(), own.size());
    for (int i = 0; i < own.size(); i++) {
      int position = 0;
      while (atoms.argument(own.get(i), position) != object) {
        position++;
      }
      heard[i] = atomColours[round][own.get(i)] + position;
    }
    Arrays.sort(heard, 0, own.size());
    long colour = Seeds.split(objectColours[round][object], round);
    for (int i = 0; i < own.size(); i++) {
      colour += i > 0 && heard[i] == heard[i - 1] ? 0 : Seeds.mix(heard[i]);
    }
    if (replace(objectColours[round + 1], object, colour, 0) && round + 1 < atomColours.length) {
      for (int i = 0; i < own.size(); i++) {
        dirtyAtoms.add(own.get(i));
      }
    }
  }

  private boolean replace(long[] colours, int node, long colour, int amount) {
    if (colours[node] == colour) {
      return false;
    }
    if (colours[node] != ABSENT) {
      count(colours[node], -1, amount);
    }
    if (colour != ABSENT) {
      count(colour, 1, amount);
    }
    colours[node] = colour;
    return true;
  }

  /** A value also counts by its amount, under a colour of its own (Chen and Thiébaux, 2024). */
  private void count(long colour, int change, int amount) {
    tally.add(colour, change);
    if (amount != 0) {
      tally.add(Seeds.mix(colour), change * amount);
    }
  }

  /** A set that keeps its order, and is emptied in the time of its size. */
  private static final class Marks {
    final IntArrayList list = new IntArrayList();
    private boolean[] has = new boolean[0];

    void add(int number) {
      has = Booleans.ensureCapacity(has, number + 1, number);
      if (!has[number]) {
        has[number] = true;
        list.add(number);
      }
    }

    void clear() {
      while (!list.isEmpty()) {
        has[list.removeLast()] = false;
      }
    }
  }
}
