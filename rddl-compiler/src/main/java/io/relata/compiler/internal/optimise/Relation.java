package io.relata.compiler.internal.optimise;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Longs;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.FreeVariables;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Support;
import io.relata.compiler.shared.text.Limits;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A set of bindings of some variables, as sorted ground indices. */
final class Relation {
  private static final int MOST_ROWS = 8_000_000;
  private static final double MOST_BINDINGS = 1e18;

  private final Layout layout;
  private final List<Variable> variables;
  private final long[] rows;

  /** Takes over {@code rows}, which may be in any order and repeat. */
  Relation(Layout layout, List<Variable> variables, long[] rows) {
    this.layout = layout;
    this.variables = variables;
    Arrays.sort(rows);
    this.rows =
        IntStream.range(0, rows.length)
            .filter(row -> row == 0 || rows[row] != rows[row - 1])
            .mapToLong(row -> rows[row])
            .toArray();
  }

  static Relation all(Layout layout, Variable variable) {
    return new Relation(
        layout, List.of(variable), LongStream.range(0, layout.size(variable.type())).toArray());
  }

  /** The bindings for which a read of a constant differs from its default. */
  static Relation exceptions(Instance instance, Expr.Read read) {
    Layout layout = instance.layout();
    List<Variable> variables = FreeVariables.of(read);
    LongStream.Builder rows = LongStream.builder();
    int[] binding = new int[Limits.VARIABLES];
    for (long index : instance.constants(read.fluent()).exceptions()) {
      int[] arguments = layout.arguments(read.fluent(), index);
      for (int i = 0; i < arguments.length; i++) {
        if (read.children().get(i) instanceof Variable variable) {
          binding[variable.slot()] = arguments[i];
        }
      }
      boolean fits = true;
      for (int i = 0; i < arguments.length; i++) {
        Expr argument = read.children().get(i);
        fits &=
            arguments[i]
                == (argument instanceof Variable variable
                    ? binding[variable.slot()]
                    : ((Expr.Constant) argument).bits());
      }
      long row = 0;
      for (Variable variable : variables) {
        row = row * layout.size(variable.type()) + binding[variable.slot()];
      }
      if (fits) {
        rows.add(row);
      }
    }
    return new Relation(layout, variables, rows.build().toArray());
  }

  List<Variable> variables() {
    return variables;
  }

  int size() {
    return rows.length;
  }

  /** The share of all bindings that are in the set. */
  double density() {
    return rows.length / layout.bindings(variables);
  }

  /** About how many rows a join makes of each row of a relation over {@code bound}. */
  double growth(List<Variable> bound) {
    return rows.length / layout.bindings(variables.stream().filter(bound::contains).toList());
  }

  boolean mentionsAny(List<Variable> others) {
    return !Collections.disjoint(variables, others);
  }

  /** The bindings of some of the variables, in the given order, that any row has. */
  Relation project(List<Variable> kept) {
    return new Relation(layout, kept, encode(kept));
  }

  /** With the rows of a relation over the same variables. */
  Relation union(Relation other) {
    return new Relation(layout, variables, Longs.concat(rows, other.encode(variables)));
  }

  /** The natural join, or null if it is too large to hold. */
  @Nullable Relation join(Relation other) {
    List<Variable> shared = variables.stream().filter(other.variables::contains).toList();
    List<Variable> added =
        other.variables.stream().filter(variable -> !shared.contains(variable)).toList();
    List<Variable> all = ImmutableList.copyOf(Iterables.concat(variables, added));
    if (layout.bindings(all) > MOST_BINDINGS) {
      return null;
    }
    long span =
        added.stream()
            .mapToLong(variable -> layout.size(variable.type()))
            .reduce(1, (a, b) -> a * b);
    long[] theirs = other.project(ImmutableList.copyOf(Iterables.concat(shared, added))).rows;
    long[] keys = encode(shared);
    long count =
        Arrays.stream(keys)
            .map(key -> firstFrom(theirs, (key + 1) * span) - firstFrom(theirs, key * span))
            .sum();
    if (count > MOST_ROWS) {
      return null;
    }
    long[] joined = new long[(int) count];
    int next = 0;
    for (int row = 0; row < rows.length; row++) {
      for (int match = firstFrom(theirs, keys[row] * span);
          match < theirs.length && theirs[match] / span == keys[row];
          match++) {
        joined[next++] = rows[row] * span + theirs[match] % span;
      }
    }
    return new Relation(layout, all, joined);
  }

  /** As the support of an aggregation over {@code bound}; the other variables are its key. */
  Support toSupport(List<Variable> bound) {
    List<Variable> key = variables.stream().filter(variable -> !bound.contains(variable)).toList();
    return new Support(
        key, bound, project(ImmutableList.copyOf(Iterables.concat(key, bound))).rows, layout);
  }

  private long[] encode(List<Variable> order) {
    long[] encoded = new long[rows.length];
    for (Variable variable : order) {
      long stride = 1;
      for (Variable later : variables.subList(variables.indexOf(variable) + 1, variables.size())) {
        stride *= layout.size(later.type());
      }
      int size = layout.size(variable.type());
      for (int row = 0; row < rows.length; row++) {
        encoded[row] = encoded[row] * size + rows[row] / stride % size;
      }
    }
    return encoded;
  }

  private static int firstFrom(long[] sorted, long value) {
    int found = Arrays.binarySearch(sorted, value);
    return found >= 0 ? found : -found - 1;
  }
}
