package io.relata.data;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.model.State;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A state as a bipartite graph: a node for each object, a node for each fact, and an edge from a
 * fact to each argument, labelled with its position. A fact whose value is an object has one more
 * edge, to that object, at the position after its last argument. Immutable.
 *
 * <p>The facts stay in the tables that they came in, so the graphs of one instance share its
 * constants.
 */
public final class FactorGraph {
  private final BaseGroundedModel instance;
  private final List<FactTable> tables;
  private final int factCount;

  private final @Nullable Regrouping regrouping;

  /**
   * Where a graph has objects for tuples: gives the objects that stand for an action's arguments.
   */
  public interface Regrouping {
    /** The predicate and the arguments are those of the model that the graph was derived from. */
    int[] objects(int predicate, IntUnaryOperator arguments);
  }

  private FactorGraph(
      BaseGroundedModel instance, List<FactTable> tables, @Nullable Regrouping regrouping) {
    this.regrouping = regrouping;
    this.instance = instance;
    this.tables = List.copyOf(tables);
    int count = 0;
    for (FactTable table : tables) {
      checkArgument(table.instance() == instance, "a table belongs to another instance");
      count += table.size();
    }
    factCount = count;
  }

  /** The graph of exactly these facts, false ones included. */
  public static FactorGraph of(BaseGroundedModel instance, State facts) {
    return of(instance, List.of(instance.index(facts)));
  }

  /** The graph of the facts in several tables, which are numbered in this order. */
  public static FactorGraph of(BaseGroundedModel instance, List<FactTable> tables) {
    return new FactorGraph(instance, tables, null);
  }

  /**
   * A smaller graph of the same facts. A fact with one edge joins its object's node, and a fact
   * with the same edges as the one before it joins that one's.
   */
  public static FactorGraph merging(
      BaseGroundedModel instance, List<FactTable> tables, Regrouping regrouping) {
    return new FactorGraph(instance, tables, regrouping);
  }

  /** A graph of the same kind and instance with other facts. */
  public FactorGraph withTables(List<FactTable> others) {
    return new FactorGraph(instance, others, regrouping);
  }

  /** Present if the graph is {@linkplain #merging merging}. */
  public Optional<Regrouping> regrouping() {
    return Optional.ofNullable(regrouping);
  }

  /** The instance, whose objects are the object nodes. */
  public BaseGroundedModel instance() {
    return instance;
  }

  public List<FactTable> tables() {
    return tables;
  }

  public int objectCount() {
    return instance.objects().size();
  }

  public int factCount() {
    return factCount;
  }
}
