package io.relata.compiler.internal.optimise;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A condition on constants, as alternatives that are each a list of atoms. It only ever errs
 * towards true, so any atom may be dropped.
 */
record Guard(List<List<Atom>> alternatives) {
  static final Guard ALWAYS = new Guard(List.of(List.of()));
  static final Guard NEVER = new Guard(List.of());

  private static final int MOST_ALTERNATIVES = 32;
  private static final int MOST_ATOMS = 16;
  private static final double DENSE = 0.5;

  /**
   * Holds for the bindings in a relation.
   *
   * @param source a boolean expression that has {@code value} exactly there, if there is one
   */
  record Atom(Relation relation, @Nullable Expr source, boolean value) {
    Atom(Relation relation) {
      this(relation, null, true);
    }
  }

  /** The bindings where a guard may hold, and the atoms that hold for all of them. */
  record Solution(Relation relation, List<Atom> certain) {}

  static Guard of(Atom atom) {
    return atom.relation().size() == 0 ? NEVER : new Guard(List.of(List.of(atom)));
  }

  Guard or(Guard other) {
    List<List<Atom>> both =
        ImmutableList.copyOf(Iterables.concat(alternatives, other.alternatives));
    return both.size() > MOST_ALTERNATIVES || both.contains(List.<Atom>of())
        ? ALWAYS
        : new Guard(both);
  }

  Guard and(Guard other) {
    if (alternatives.size() * other.alternatives.size() > MOST_ALTERNATIVES) {
      return this;
    }
    List<List<Atom>> products = new ArrayList<>();
    for (List<Atom> mine : alternatives) {
      for (List<Atom> theirs : other.alternatives) {
        products.add(
            ImmutableList.copyOf(Iterables.limit(Iterables.concat(mine, theirs), MOST_ATOMS)));
      }
    }
    return new Guard(products);
  }

  /** That this holds for some binding of {@code bound}. */
  Guard forSome(List<Variable> bound) {
    Guard result = NEVER;
    for (List<Atom> atoms : alternatives) {
      Guard rest =
          new Guard(
              List.of(atoms.stream().filter(atom -> !atom.relation().mentionsAny(bound)).toList()));
      Solution joined = join(atoms, bound);
      if (joined != null) {
        List<Variable> outer =
            joined.relation().variables().stream()
                .filter(variable -> !bound.contains(variable))
                .toList();
        rest = rest.and(of(new Atom(joined.relation().project(outer))));
      }
      result = result.or(rest);
    }
    return result;
  }

  /** Where a guard other than {@link #NEVER} may hold, or null if that skips too few bindings. */
  @Nullable Solution solve(List<Variable> bound, Layout layout) {
    Solution all = null;
    for (List<Atom> atoms : alternatives) {
      Solution next = join(atoms, bound);
      if (next == null) {
        return null;
      }
      all =
          all == null
              ? next
              : new Solution(union(all.relation(), next.relation(), layout), List.of());
    }
    return all != null && all.relation().mentionsAny(bound) && all.relation().density() <= DENSE
        ? all
        : null;
  }

  private static Relation union(Relation first, Relation second, Layout layout) {
    Relation left = widen(first, second.variables(), layout);
    Relation right = widen(second, first.variables(), layout);
    List<Variable> common = left.variables().stream().filter(right.variables()::contains).toList();
    return left.project(common).union(right);
  }

  /** Adds as many of some variables as fit, each with all its values. */
  private static Relation widen(Relation relation, List<Variable> variables, Layout layout) {
    Relation wide = relation;
    for (Variable variable : variables) {
      if (!wide.variables().contains(variable)) {
        wide = Objects.requireNonNullElse(wide.join(Relation.all(layout, variable)), wide);
      }
    }
    return wide;
  }

  /** Joins the atoms that mention {@code bound}, always taking the one that adds fewest rows. */
  private static @Nullable Solution join(List<Atom> atoms, List<Variable> bound) {
    List<Atom> open =
        new ArrayList<>(atoms.stream().filter(atom -> atom.relation().mentionsAny(bound)).toList());
    List<Atom> used = new ArrayList<>();
    Relation joined = null;
    while (!open.isEmpty()) {
      List<Variable> have = joined == null ? List.of() : joined.variables();
      // A dense atom is best kept as a filter, for when other atoms have brought its variables.
      Atom next =
          Collections.min(
              open,
              Comparator.<Atom, Boolean>comparing(atom -> atom.relation().density() > DENSE)
                  .thenComparingDouble(atom -> atom.relation().growth(have)));
      open.remove(next);
      if (next.relation().density() > DENSE && !have.containsAll(next.relation().variables())) {
        continue;
      }
      Relation larger = joined == null ? next.relation() : joined.join(next.relation());
      if (larger != null) {
        joined = larger;
        used.add(next);
      }
    }
    return joined == null ? null : new Solution(joined, used);
  }
}
