package io.relata.analysis;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Region;
import io.relata.analysis.internal.symbolic.SymbolicStep;
import io.relata.analysis.internal.symbolic.Wording;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A function of the state, in cases that do not overlap. Those that break an invariant are left
 * out.
 */
public final class Cases {
  private static final int SHOWN = 50;

  private final SymbolicStep step;
  private final Node root;
  private final boolean isAction;
  private final Wording wording;

  /**
   * One case, in RDDL's notation. A number that would be long is cut to nine digits.
   *
   * @param conditions all of which hold in it
   */
  public record Case(List<String> conditions, String result) {
    public Case {
      conditions = List.copyOf(conditions);
    }

    @Override
    public String toString() {
      return conditions.isEmpty() ? result : "if " + String.join(" ^ ", conditions) + ": " + result;
    }
  }

  Cases(SymbolicStep step, Node root, boolean isAction) {
    this.step = step;
    this.root = step.whereValid(root);
    this.isAction = isAction;
    wording = new Wording(step.variables);
  }

  /** How many cases there are. A small diagram may have very many. */
  public double count() {
    Map<Node, Double> paths = new HashMap<>();
    root.nodes()
        .forEach(
            node ->
                paths.put(
                    node,
                    node.isLeaf()
                        ? (node == step.invalid() ? 0.0 : 1.0)
                        : node.children().stream()
                            .mapToDouble(child -> requireNonNull(paths.get(child)))
                            .sum()));
    return requireNonNull(paths.get(root));
  }

  /** The first cases, up to this many. */
  public List<Case> list(int most) {
    List<Case> cases = new ArrayList<>();
    step.algebra.diagrams.work.restart();
    collect(root, List.of(), step.algebra.diagrams.everywhere, cases, most);
    return List.copyOf(cases);
  }

  private void collect(
      Node node, List<String> outcomes, @Nullable Region region, List<Case> cases, int most) {
    if (region == null || node == step.invalid() || cases.size() >= most) {
      return;
    }
    if (node.isLeaf()) {
      cases.add(
          new Case(
              ImmutableList.copyOf(
                  Iterables.concat(
                      outcomes, wording.bounds(region.essentialBounds(bound -> true)))),
              wording.leaf(node, isAction)));
    } else if (node.isTest()) {
      collect(node.child(0), outcomes, region.and(node.test().negated()), cases, most);
      collect(node.child(1), outcomes, region.and(node.test()), cases, most);
    } else {
      for (int value = 0; value < node.children().size(); value++) {
        collect(
            node.child(value),
            ImmutableList.<String>builder()
                .addAll(outcomes)
                .add(wording.outcome(node.variable(), value))
                .build(),
            region,
            cases,
            most);
      }
    }
  }

  /** As a decision diagram, whose root is its last node. */
  public Picture picture() {
    DiagramPicture picture = new DiagramPicture();
    Map<Node, Integer> drawn = new HashMap<>();
    for (Node node : root.nodes()) {
      drawn.put(
          node,
          node.isLeaf()
              ? picture.result(
                  node == step.invalid() ? "breaks an invariant" : wording.leaf(node, isAction))
              : picture.test(
                  node.isTest() ? wording.test(node.test()) : step.variables.name(node.variable()),
                  node.children().stream().map(child -> requireNonNull(drawn.get(child))).toList(),
                  value ->
                      (node.isTest()
                              ? Value.of(value == 1)
                              : step.variables.value(node.variable(), value))
                          .toString()));
    }
    return picture.picture();
  }

  /** The first 50 cases, a line each. */
  @Override
  public String toString() {
    List<Case> first = list(SHOWN);
    return Joiner.on('\n').join(first)
        + (first.size() == SHOWN && count() > SHOWN
            ? "\nand " + Limits.count(count() - SHOWN) + " more"
            : "");
  }
}
