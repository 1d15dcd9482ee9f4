package io.relata.rddl;

import io.relata.compiler.shared.Grounder;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Rules;
import java.util.List;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;

/** Builds the graph of which ground fluents each one reads. */
final class DependencyGraph {
  private final Graph<GroundFluent, DefaultEdge> graph =
      new SimpleDirectedGraph<>(DefaultEdge.class);
  private final Layout layout;
  private final GroundFluent[] byCell;

  private DependencyGraph(Instance instance) {
    layout = instance.layout();
    byCell = new GroundFluent[layout.cellCount()];
    for (Fluent fluent : instance.domain().fluents()) {
      switch (fluent.kind()) {
        case STATE -> {
          add(fluent, GroundFluent.Kind.STATE);
          add(fluent, GroundFluent.Kind.NEXT_STATE);
        }
        case ACTION -> add(fluent, GroundFluent.Kind.ACTION);
        case OBSERVED -> add(fluent, GroundFluent.Kind.OBSERVATION);
        case INTERMEDIATE, DERIVED -> add(fluent, GroundFluent.Kind.INTERMEDIATE);
        case CONSTANT -> {}
      }
    }
    graph.addVertex(GroundFluent.REWARD);
  }

  static Graph<GroundFluent, DefaultEdge> of(Instance instance, Rules rules) {
    DependencyGraph built = new DependencyGraph(instance);
    Grounder grounder = new Grounder(instance);
    for (Cpf cpf : rules.cpfs()) {
      int[] cell = {instance.layout().offset(cpf.fluent(), cpf.primed())};
      grounder.forEach(
          cpf.formula(), cpf.parameters(), ground -> built.link(ground, built.byCell[cell[0]++]));
    }
    grounder.forEach(rules.reward(), List.of(), ground -> built.link(ground, GroundFluent.REWARD));
    return built.graph;
  }

  private void add(Fluent fluent, GroundFluent.Kind kind) {
    int offset = layout.offset(fluent, kind == GroundFluent.Kind.NEXT_STATE);
    for (int index = 0; index < layout.count(fluent); index++) {
      byCell[offset + index] = new GroundFluent(kind, layout.grounding(fluent, index));
      graph.addVertex(byCell[offset + index]);
    }
  }

  private void link(Expr ground, GroundFluent reader) {
    for (Expr.Read read : Grounder.reads(ground)) {
      for (int cell : Grounder.cells(read, layout)) {
        graph.addEdge(byCell[cell], reader);
      }
    }
  }
}
