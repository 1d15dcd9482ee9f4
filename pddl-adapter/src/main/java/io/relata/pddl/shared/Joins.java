package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;

/**
 * Answers queries over a database. It always joins the atom with the fewest candidates next, and
 * tests every other conjunct as soon as its variables are bound.
 */
public final class Joins {
  /** For a query that wants every answer. */
  public static final int[] NO_TWINS = new int[0];

  private static final int OPEN = Integer.MAX_VALUE;
  private static final int BETWEEN_CHECKS = 4096;

  private final Database database;
  private final Atoms atoms;
  private final BitSet[] sorts;
  private final int[][] members;
  private BooleanSupplier isLate = () -> false;
  private int extensions;

  /** Leaves a join that has run out of time. */
  static final class TooLate extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Sees each answer in the binding, and must not change the database. */
  public interface Visitor {
    /** Returns true to stop. */
    boolean accept(int[] binding);
  }

  public Joins(Database database, Task task) {
    this.database = database;
    atoms = database.atoms();
    sorts = task.members().toArray(BitSet[]::new);
    members = task.members().stream().map(sort -> sort.stream().toArray()).toArray(int[][]::new);
  }

  /** Returns the test that held before. */
  BooleanSupplier giveUpWhen(BooleanSupplier test) {
    BooleanSupplier before = isLate;
    isLate = test;
    return before;
  }

  /** All its free variables must be bound. */
  public boolean holds(Condition condition, int[] binding) {
    if (condition instanceof Condition.Literal literal) {
      return database.holds(atoms.find(literal.predicate(), literal.terms(), binding))
          == literal.positive();
    }
    if (condition instanceof Condition.Equality same) {
      return (Condition.object(same.left(), binding) == Condition.object(same.right(), binding))
          == same.positive();
    }
    if (condition instanceof Condition.Comparison comparison) {
      return comparison.holds(database.values(binding));
    }
    if (condition instanceof Condition.Exists exists) {
      return find(exists.query(), binding, answer -> true) == exists.positive();
    }
    boolean decisive = condition instanceof Condition.Any;
    for (Condition part : Condition.parts(condition)) {
      if (holds(part, binding) == decisive) {
        return decisive;
      }
    }
    return !decisive;
  }

  /** Whether a binding of all a query's variables is an answer. */
  public boolean isAnswer(Query query, int[] binding) {
    for (int variable : query.variables) {
      if (!sorts[query.sort(variable)].get(binding[variable])) {
        return false;
      }
    }
    for (Condition conjunct : query.conjuncts) {
      if (!holds(conjunct, binding)) {
        return false;
      }
    }
    return true;
  }

  /** Binds, of a query's variables, only those that make some terms an atom, if there are such. */
  public boolean match(Query query, int[] terms, int atom, int[] binding) {
    Arrays.fill(binding, -1);
    for (int position = 0; position < terms.length; position++) {
      int term = terms[position];
      int object = atoms.argument(atom, position);
      if (Condition.object(term, binding) < 0 && sorts[query.sort(term)].get(object)) {
        binding[term] = object;
      }
      if (Condition.object(term, binding) != object) {
        return false;
      }
    }
    return true;
  }

  /**
   * Visits the answers that extend a binding, which is left as it was. Returns whether the visitor
   * stopped.
   */
  public boolean find(Query query, int[] binding, Visitor visitor) {
    return find(query, binding, NO_TWINS, visitor);
  }

  /** The same, with one of the answers that differ only by {@link ObjectSymmetries}. */
  public boolean find(Query query, int[] binding, int[] twins, Visitor visitor) {
    return new Run(query, binding, twins, visitor).extend(0);
  }

  private final class Run {
    private final Query query;
    private final int[] binding;
    private final int[] twins;
    private final Visitor visitor;
    // The depth at which each conjunct was met. One that is no less than the present is stale.
    private final int[] metAt;

    Run(Query query, int[] binding, int[] twins, Visitor visitor) {
      this.query = query;
      this.binding = binding;
      this.twins = twins;
      this.visitor = visitor;
      metAt = new int[query.conjuncts.length];
    }

    boolean extend(int depth) {
      if (++extensions % BETWEEN_CHECKS == 0 && isLate.getAsBoolean()) {
        throw new TooLate();
      }
      int next = -1;
      IntArrayList fewest = null;
      for (int i = 0; i < metAt.length; i++) {
        if (metAt[i] < depth) {
          continue;
        }
        metAt[i] = OPEN;
        if (firstOpen(query.reads[i]) < 0) {
          if (!holds(query.conjuncts[i], binding)) {
            return false;
          }
          metAt[i] = depth;
        } else if (query.conjuncts[i] instanceof Condition.Literal atom && atom.positive()) {
          IntArrayList candidates = candidates(atom);
          if (fewest == null || candidates.size() < fewest.size()) {
            fewest = candidates;
            next = i;
          }
        }
      }
      if (fewest != null) {
        metAt[next] = depth;
        return join(((Condition.Literal) query.conjuncts[next]).terms(), fewest, depth);
      }
      int variable = firstOpen(query.variables);
      return variable < 0 ? visitor.accept(binding) : enumerate(variable, depth);
    }

    private int firstOpen(int[] variables) {
      for (int variable : variables) {
        if (binding[variable] < 0) {
          return variable;
        }
      }
      return -1;
    }

    private IntArrayList candidates(Condition.Literal atom) {
      IntArrayList fewest = database.atomsOf(atom.predicate());
      for (int position = 0; position < atom.terms().length; position++) {
        int object = Condition.object(atom.terms()[position], binding);
        if (object >= 0) {
          IntArrayList list = database.atomsOf(atom.predicate(), position, object);
          fewest = list.size() < fewest.size() ? list : fewest;
        }
      }
      return fewest;
    }

    private boolean join(int[] terms, IntArrayList candidates, int depth) {
      boolean stopped = false;
      for (int i = 0; i < candidates.size() && !stopped; i++) {
        long bound = 0;
        boolean fits = true;
        for (int position = 0; fits && position < terms.length; position++) {
          int object = atoms.argument(candidates.buffer[i], position);
          int wanted = Condition.object(terms[position], binding);
          fits = wanted < 0 ? mayTake(terms[position], object) : wanted == object;
          if (fits && wanted < 0) {
            binding[terms[position]] = object;
            bound |= 1L << position;
          }
        }
        stopped = fits && extend(depth + 1);
        for (; bound != 0; bound &= bound - 1) {
          binding[terms[Long.numberOfTrailingZeros(bound)]] = -1;
        }
      }
      return stopped;
    }

    private boolean enumerate(int variable, int depth) {
      for (int object : members[query.sort(variable)]) {
        if (mayTake(variable, object)) {
          binding[variable] = object;
          boolean stopped = extend(depth + 1);
          binding[variable] = -1;
          if (stopped) {
            return true;
          }
        }
      }
      return false;
    }

    /** Twins are taken in their order, so each only once the one before it is in use. */
    private boolean mayTake(int variable, int object) {
      return (twins.length == 0 || twins[object] < 0 || Ints.contains(binding, twins[object]))
          && sorts[query.sort(variable)].get(object);
    }
  }
}
