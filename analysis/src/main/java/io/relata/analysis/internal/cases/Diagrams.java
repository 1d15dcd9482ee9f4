package io.relata.analysis.internal.cases;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * Makes nodes, and walks them. Switches are ordered, so operations on them are memoised. Tests are
 * instead walked with the region that leads to them, so a branch that no point reaches is never
 * built. One thread uses it at a time.
 */
public final class Diagrams {
  public final Work work = new Work();
  public final Region everywhere;
  private final IntPredicate whole;
  private final Map<List<Object>, Node> unique = new HashMap<>();

  Diagrams(IntPredicate whole) {
    this.whole = whole;
    everywhere = new Region(work, whole);
  }

  public Node leaf(Polynomial value) {
    return leaf(new Node.Leaf(value, Map.of()));
  }

  public Node leaf(Node.Leaf leaf) {
    return node(leaf, List.of());
  }

  public Node constant(long number) {
    return leaf(Polynomial.of(number));
  }

  /** The children must switch on later variables only. */
  public Node switchOn(int variable, List<Node> children) {
    return children.stream().allMatch(child -> child == children.get(0))
        ? children.get(0)
        : node(variable, children);
  }

  private Node node(Object label, List<Node> children) {
    return unique.computeIfAbsent(List.of(label, children), key -> new Node(label, children));
  }

  /** Goes down the switches of several diagrams together, and combines what is below them. */
  Node belowSwitches(List<Node> operands, Function<List<Node>, Node> combine) {
    return belowSwitches(operands, combine, new HashMap<>());
  }

  private Node belowSwitches(
      List<Node> operands, Function<List<Node>, Node> combine, Map<List<Node>, Node> known) {
    Node result = known.get(operands);
    if (result != null) {
      return result;
    }
    work.step();
    Node first =
        operands.stream()
            .filter(Node::isSwitch)
            .min(Comparator.comparingInt(Node::variable))
            .orElse(null);
    if (first == null) {
      result = combine.apply(operands);
    } else {
      List<Node> children = new ArrayList<>();
      for (int value = 0; value < first.children().size(); value++) {
        List<Node> below = new ArrayList<>();
        for (Node operand : operands) {
          below.add(
              operand.isSwitch() && operand.variable() == first.variable()
                  ? operand.child(value)
                  : operand);
        }
        children.add(belowSwitches(below, combine, known));
      }
      result = switchOn(first.variable(), children);
    }
    known.put(operands, result);
    return result;
  }

  /** Puts something in the place of each leaf of a diagram without switches. */
  Node walk(Node diagram, Region region, BiFunction<Node, Region, Node> atLeaf) {
    return diagram.isLeaf()
        ? atLeaf.apply(diagram, region)
        : branch(
            diagram.test(),
            region,
            yes -> walk(diagram.child(1), yes, atLeaf),
            no -> walk(diagram.child(0), no, atLeaf));
  }

  /** The same function in a region, without the tests that it decides. */
  Node within(Node diagram, Region region) {
    return walk(diagram, region, (leaf, where) -> leaf);
  }

  /** Branches on whether a polynomial is above 0, or at least 0. */
  Node ifPositive(
      Polynomial polynomial,
      boolean isStrict,
      Region region,
      Function<Region, Node> then,
      Function<Region, Node> otherwise) {
    if (polynomial.isConstant()) {
      return (polynomial.constant().signum() >= (isStrict ? 1 : 0) ? then : otherwise)
          .apply(region);
    }
    return branch(Inequality.positive(polynomial, isStrict), region, then, otherwise);
  }

  /** Builds only the sides that the region has, and no test if one side's function serves both. */
  Node branch(
      Inequality test,
      Region region,
      Function<Region, Node> then,
      Function<Region, Node> otherwise) {
    Region yes = region.and(test);
    if (yes == null) {
      return otherwise.apply(region);
    }
    Region no = region.and(test.negated());
    if (no == null) {
      return then.apply(region);
    }
    Node high = then.apply(yes);
    Node low = otherwise.apply(no);
    if (agree(high, low, no)) {
      return high;
    }
    if (agree(high, low, yes)) {
      return low;
    }
    return test(test, high, low);
  }

  Node test(Inequality test, Node high, Node low) {
    return test.isLower()
        ? node(test.rounded(whole), List.of(low, high))
        : node(test.negated().rounded(whole), List.of(high, low));
  }

  /** Whether two diagrams without switches are shown to be one function in a region. */
  boolean agree(Node one, Node other, Region region) {
    if (one == other) {
      return true;
    }
    if (region.tellsApart(one, other)) {
      return false;
    }
    if (one.isLeaf() && other.isLeaf()) {
      // They may still meet on a region without an inside, such as a single point.
      return one != Node.NONE
          && other != Node.NONE
          && agree(one.value(), other.value(), region)
          && one.leaf().action().keySet().equals(other.leaf().action().keySet())
          && one.leaf().action().entrySet().stream()
              .allMatch(
                  part ->
                      agree(
                          part.getValue(),
                          requireNonNull(other.leaf().action().get(part.getKey())),
                          region));
    }
    if (one.isLeaf()) {
      return agree(other, one, region);
    }
    Region yes = region.and(one.test());
    if (yes != null && !agree(one.child(1), other, yes)) {
      return false;
    }
    Region no = region.and(one.test().negated());
    return no == null || agree(one.child(0), other, no);
  }

  private static boolean agree(Polynomial one, Polynomial other, Region region) {
    return !region.reaches(one.minus(other)) && !region.reaches(other.minus(one));
  }
}
