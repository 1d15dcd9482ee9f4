package io.relata.policy.shared.choice;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.relata.constraints.shared.ActionSpace;
import io.relata.data.FactorGraph;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the action head scores in one state. Option 0 is "stop". Each other is a row of the action
 * space with its first few arguments bound, or a bare object.
 */
public final class Options {
  private static final byte BARE_OBJECT = -1;

  private final HeadLayout layout;
  private final FactorGraph graph;
  private final ActionSpace space;
  // From option 1 on. Without bounds, every argument is bound, and the rows are not ours to change.
  private long[] rows;
  private byte @Nullable [] bounds;
  private int count;
  // Pairs of option * patterns + pattern and a fact, in order of the first.
  private int[] matches = new int[0];
  private int matchCount;
  private @Nullable TupleIndex index;

  /** Receives each option's parts, in order. */
  public interface Visitor {
    void argument(int object, int slot);

    /** Called for each of the layout's patterns, after the facts that match it. */
    void endPattern();

    void fact(int fact);

    void endOption(int kind);
  }

  /** "Stop" and whole ground actions. */
  Options(HeadLayout layout, FactorGraph graph, ActionSpace space, long[] rows) {
    this.layout = layout;
    this.graph = graph;
    this.space = space;
    this.rows = rows;
    count = 1 + rows.length;
    for (int option = 1; layout.patterns() > 0 && option < count; option++) {
      match(option);
    }
  }

  /** Just "stop", so far. */
  Options(HeadLayout layout, FactorGraph graph, ActionSpace space) {
    this(layout, graph, space, new long[0]);
    bounds = new byte[0];
  }

  Options(HeadLayout layout, FactorGraph graph, ActionSpace space, BinaryReader in) {
    this.layout = layout;
    this.graph = graph;
    this.space = space;
    rows = in.wholes();
    count = 1 + rows.length;
    bounds = in.flag() ? Bytes.toArray(Ints.asList(in.integers())) : null;
    matches = in.integers();
    matchCount = matches.length;
  }

  void pack(BinaryWriter out) {
    out.wholes(count - 1, i -> rows[i]);
    out.flag(bounds != null);
    if (bounds != null) {
      out.wholes(count - 1, i -> requireNonNull(bounds)[i]);
    }
    out.wholes(matchCount, i -> matches[i]);
  }

  public int count() {
    return count;
  }

  long row(int option) {
    return rows[option - 1];
  }

  boolean isObject(int option) {
    return bounds != null && bounds[option - 1] == BARE_OBJECT;
  }

  int bound(int option) {
    return bounds == null ? space.arity(space.predicate(row(option))) : bounds[option - 1];
  }

  /** The option of a whole ground action. */
  int find(long row) {
    return 1 + Arrays.binarySearch(rows, row);
  }

  /** Where an option's logit is among the outputs. */
  int logit(int option) {
    return option * layout.columns()
        + (option == 0 || isObject(option) ? 0 : layout.column(space.predicate(row(option))));
  }

  /**
   * The first argument that qualifies, of the option that an output belongs to; -1 if none does.
   */
  int actor(int output, IntPredicate qualifies) {
    int option = output / layout.columns();
    int[] objects = {(int) row(option)};
    if (!isObject(option)) {
      int predicate = space.predicate(row(option));
      objects = new int[space.arity(predicate)];
      space.arguments(predicate, row(option), objects);
    }
    return Arrays.stream(objects, 0, isObject(option) ? 1 : bound(option))
        .filter(qualifies)
        .findFirst()
        .orElse(-1);
  }

  void addObject(int object) {
    add(object, BARE_OBJECT);
  }

  void add(long row, int bound) {
    if (count > rows.length) {
      rows = Arrays.copyOf(rows, 2 * count);
      bounds = Arrays.copyOf(requireNonNull(bounds), rows.length);
    }
    rows[count - 1] = row;
    requireNonNull(bounds)[count - 1] = (byte) bound;
    if (bound >= 2 && layout.patterns() > 0) {
      match(count);
    }
    count++;
  }

  /** Frees what was only needed for adding. */
  void finish() {
    index = null;
  }

  private void match(int option) {
    int predicate = space.predicate(row(option));
    int[] objects = new int[space.arity(predicate)];
    space.arguments(predicate, row(option), objects);
    for (int pattern : layout.patternsOf(predicate)) {
      if (Ints.max(layout.positions(pattern)) < bound(option)) {
        index = index == null ? new TupleIndex(graph, layout) : index;
        index.forEach(
            objects,
            layout.positions(pattern),
            fact -> {
              matches = Ints.ensureCapacity(matches, matchCount + 2, matchCount);
              matches[matchCount++] = option * layout.patterns() + pattern;
              matches[matchCount++] = fact;
            });
      }
    }
  }

  /** Visits the options from {@code first} on. */
  public void visit(int first, Visitor visitor) {
    int[] objects = new int[layout.slots()];
    int match = matchCount;
    while (match > 0 && matches[match - 2] >= first * layout.patterns()) {
      match -= 2;
    }
    for (int option = first; option < count; option++) {
      for (int place = option * layout.patterns();
          place < (option + 1) * layout.patterns();
          place++) {
        for (; match < matchCount && matches[match] == place; match += 2) {
          visitor.fact(matches[match + 1]);
        }
        visitor.endPattern();
      }
      if (option == 0) {
        visitor.endOption(HeadLayout.STOP_KIND);
      } else if (isObject(option)) {
        visitor.argument((int) row(option), 0);
        visitor.endOption(HeadLayout.OBJECT_KIND);
      } else {
        int predicate = space.predicate(row(option));
        int bound = bounds == null ? space.arity(predicate) : bounds[option - 1];
        space.arguments(predicate, row(option), objects);
        for (int position = 0; position < bound; position++) {
          visitor.argument(objects[position], layout.slot(predicate, position));
        }
        int[] tuples = layout.tuplePositions(predicate);
        if (tuples.length > 0 && bound == space.arity(predicate)) {
          int[] regrouped =
              graph.regrouping().orElseThrow().objects(predicate, position -> objects[position]);
          for (int i = 0; i < tuples.length; i++) {
            visitor.argument(regrouped[tuples[i]], layout.slot(predicate, bound + i));
          }
        }
        visitor.endOption(layout.kind(predicate, bound));
      }
    }
  }
}
