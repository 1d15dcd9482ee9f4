package io.relata.data;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.model.State;
import java.util.List;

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

  private FactorGraph(BaseGroundedModel instance, List<FactTable> tables) {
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
    return new FactorGraph(instance, tables);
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
