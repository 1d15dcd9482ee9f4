package io.relata.analysis.internal.cases;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.graph.Traverser;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * A node of a diagram, and the function that starts there. From the root down come the
 * <em>switches</em> on discrete variables, in the order of their numbers, then the <em>tests</em>
 * of inequalities, and then a leaf. {@link Diagrams} makes each node once, so equal ones are the
 * same.
 */
public final class Node {
  /** The leaf without a value: of an illegal action, or of a division by zero. */
  public static final Node NONE = new Node(new Leaf(Polynomial.ZERO, Map.of()), List.of());

  // A Leaf, an Inequality, or a switch's variable.
  private final Object label;
  private final List<Node> children;
  private final BitSet reads = new BitSet();

  /** A value, and perhaps the action that earns it, by variable. */
  public record Leaf(Polynomial value, Map<Integer, Polynomial> action) {
    /** With a function applied to each of its polynomials. */
    Leaf map(UnaryOperator<Polynomial> function) {
      return new Leaf(
          function.apply(value), new TreeMap<>(Maps.transformValues(action, function::apply)));
    }
  }

  Node(Object label, List<Node> children) {
    this.label = label;
    this.children = children;
    children.forEach(child -> reads.or(child.reads));
    if (isLeaf()) {
      reads.or(value().variables());
      leaf().action().values().forEach(number -> reads.or(number.variables()));
    } else if (isTest()) {
      reads.or(test().form().variables());
    } else {
      reads.set(variable());
    }
  }

  public boolean isLeaf() {
    return label instanceof Leaf;
  }

  public boolean isTest() {
    return label instanceof Inequality;
  }

  public boolean isSwitch() {
    return label instanceof Integer;
  }

  public Leaf leaf() {
    return (Leaf) label;
  }

  public Polynomial value() {
    return leaf().value();
  }

  /** Always a lower bound. Child 1 is where it holds. */
  public Inequality test() {
    return (Inequality) label;
  }

  public int variable() {
    return (Integer) label;
  }

  public List<Node> children() {
    return children;
  }

  public Node child(int outcome) {
    return children.get(outcome);
  }

  public boolean reads(int variable) {
    return reads.get(variable);
  }

  /** This and all below it, each once, with children before their parents. */
  public List<Node> nodes() {
    return ImmutableList.copyOf(Traverser.forGraph(Node::children).depthFirstPostOrder(this));
  }

  /** The leaf that a point leads to. The point gives a constant for each variable. */
  public Node at(IntFunction<Polynomial> point) {
    Node node = this;
    while (!node.isLeaf()) {
      node =
          node.child(
              node.isSwitch()
                  ? point.apply(node.variable()).constant().intValue()
                  : node.test().admits(node.test().form().map(point).constant()) ? 1 : 0);
    }
    return node;
  }
}
