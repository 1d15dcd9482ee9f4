package io.relata.analysis.internal.cases;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Arithmetic on diagrams. Truth is 1 or 0. {@link Node#NONE} spreads, unless a method says
 * otherwise.
 */
public final class Algebra {
  public final Diagrams diagrams;
  public final Node zero;
  public final Node one;

  /** Some variables may take only whole values, so that no case lies between two of those. */
  public Algebra(IntPredicate isWhole) {
    diagrams = new Diagrams(isWhole);
    zero = diagrams.constant(0);
    one = diagrams.constant(1);
  }

  /** What two leaves come to, in the region where they meet. */
  private interface Meeting {
    Node of(Node first, Node second, Region region);
  }

  public Node plus(Node a, Node b) {
    return a == zero ? b : b == zero ? a : combine(a, b, (x, y) -> diagrams.leaf(x.plus(y)));
  }

  public Node minus(Node a, Node b) {
    return combine(a, b, (x, y) -> diagrams.leaf(x.minus(y)));
  }

  /** The value of a discrete variable, from 0 up. */
  public Node discrete(int variable, int outcomes) {
    return diagrams.switchOn(
        variable, IntStream.range(0, outcomes).mapToObj(diagrams::constant).toList());
  }

  /** Zero times anything is zero, as in the simulator. */
  public Node times(Node a, Node b) {
    if (a == one || b == one) {
      return a == one ? b : a;
    }
    return diagrams.belowSwitches(
        List.of(a, b),
        pair ->
            diagrams.walk(
                pair.get(0),
                diagrams.everywhere,
                (x, region) ->
                    x == zero
                        ? zero
                        : diagrams.walk(
                            pair.get(1),
                            region,
                            (y, where) ->
                                y == zero
                                    ? zero
                                    : (x == Node.NONE || y == Node.NONE)
                                        ? Node.NONE
                                        : diagrams.leaf(x.value().times(y.value())))));
  }

  /** Puts a leaf in the place of each pair of values. */
  public Node combine(Node a, Node b, BiFunction<Polynomial, Polynomial, Node> function) {
    return meet(a, b, (x, y, region) -> function.apply(x.value(), y.value()));
  }

  /** Puts a leaf in the place of each leaf, {@link Node#NONE} included. */
  public Node map(Node diagram, UnaryOperator<Node> function) {
    return diagrams.belowSwitches(
        List.of(diagram),
        below ->
            diagrams.walk(
                below.get(0), diagrams.everywhere, (leaf, region) -> function.apply(leaf)));
  }

  /** Whether the first is above the second, or at least as large. */
  public Node exceeds(Node a, Node b, boolean isStrict) {
    return meet(
        a,
        b,
        (x, y, region) ->
            diagrams.ifPositive(
                x.value().minus(y.value()), isStrict, region, yes -> one, no -> zero));
  }

  public Node equal(Node a, Node b) {
    return choose(exceeds(a, b, false), exceeds(b, a, false), zero);
  }

  /** Only the branch that is taken counts. */
  public Node choose(Node condition, Node then, Node otherwise) {
    return diagrams.belowSwitches(
        List.of(condition, then, otherwise),
        parts ->
            diagrams.walk(
                parts.get(0),
                diagrams.everywhere,
                (truth, region) ->
                    truth == Node.NONE
                        ? truth
                        : diagrams.within(parts.get(truth == zero ? 2 : 1), region)));
  }

  /** The larger, with its action; the first, on a tie. Any value beats none. */
  public Node better(Node a, Node b) {
    return diagrams.belowSwitches(
        List.of(a, b), pair -> better(pair.get(0), pair.get(1), diagrams.everywhere));
  }

  Node better(Node a, Node b, Region region) {
    if (a == Node.NONE || b == Node.NONE) {
      return a == Node.NONE ? b : a;
    }
    return diagrams.walk(
        a,
        region,
        (x, around) ->
            diagrams.walk(
                b,
                around,
                (y, where) ->
                    (x == Node.NONE || y == Node.NONE)
                        ? better(x, y, where)
                        : diagrams.ifPositive(
                            x.value().minus(y.value()), false, where, yes -> x, no -> y)));
  }

  private Node meet(Node a, Node b, Meeting meeting) {
    return diagrams.belowSwitches(
        List.of(a, b),
        pair ->
            diagrams.walk(
                pair.get(0),
                diagrams.everywhere,
                (x, around) ->
                    x == Node.NONE
                        ? x
                        : diagrams.walk(
                            pair.get(1),
                            around,
                            (y, where) -> y == Node.NONE ? y : meeting.of(x, y, where))));
  }

  /** With a discrete variable at one value. */
  public Node fix(Node diagram, int variable, int value) {
    return fix(diagram, variable, value, new HashMap<>());
  }

  private Node fix(Node diagram, int variable, int value, Map<Node, Node> known) {
    if (!diagram.reads(variable)) {
      return diagram;
    }
    Node result = diagram.variable() == variable ? diagram.child(value) : known.get(diagram);
    if (result == null) {
      diagrams.work.step();
      result =
          diagrams.switchOn(
              diagram.variable(),
              diagram.children().stream()
                  .map(child -> fix(child, variable, value, known))
                  .toList());
      known.put(diagram, result);
    }
    return result;
  }

  /** With another diagram in the place of a numeric variable. */
  public Node substitute(Node diagram, int variable, Node value) {
    return !diagram.reads(variable)
        ? diagram
        : diagrams.belowSwitches(
            List.of(diagram, value),
            pair -> substitute(pair.get(0), variable, pair.get(1), diagrams.everywhere));
  }

  /** The value's own tests are made only where it is first needed. */
  private Node substitute(Node diagram, int variable, Node value, Region region) {
    if (!diagram.reads(variable)) {
      return diagrams.within(diagram, region);
    }
    if (!value.isLeaf() && (diagram.isLeaf() || diagram.test().form().degree(variable) > 0)) {
      return diagrams.walk(
          value, region, (leaf, where) -> substitute(diagram, variable, leaf, where));
    }
    UnaryOperator<Polynomial> replace =
        polynomial -> value.isLeaf() ? polynomial.with(variable, value.value()) : polynomial;
    if (diagram.isLeaf()) {
      return diagrams.leaf(diagram.leaf().map(replace));
    }
    return diagrams.ifPositive(
        replace.apply(diagram.test().slack()),
        diagram.test().isStrict(),
        region,
        yes -> substitute(diagram.child(1), variable, value, yes),
        no -> substitute(diagram.child(0), variable, value, no));
  }

  /** With the same amount added to the number of every variable. */
  public Node shift(Node diagram, int amount) {
    UnaryOperator<Polynomial> rename =
        polynomial -> polynomial.map(variable -> Polynomial.variable(variable + amount));
    Map<Node, Node> shifted = new HashMap<>();
    for (Node node : diagram.nodes()) {
      List<Node> children =
          node.children().stream().map(child -> requireNonNull(shifted.get(child))).toList();
      shifted.put(
          node,
          node == Node.NONE
              ? node
              : node.isLeaf()
                  ? diagrams.leaf(node.leaf().map(rename))
                  : node.isSwitch()
                      ? diagrams.switchOn(node.variable() + amount, children)
                      : diagrams.test(
                          Inequality.positive(
                              rename.apply(node.test().slack()), node.test().isStrict()),
                          children.get(1),
                          children.get(0)));
    }
    return requireNonNull(shifted.get(diagram));
  }

  /** Whether two diagrams are shown to be one function. */
  public boolean same(Node a, Node b) {
    return one
        == diagrams.belowSwitches(
            List.of(a, b),
            pair -> diagrams.agree(pair.get(0), pair.get(1), diagrams.everywhere) ? one : zero);
  }

  /**
   * The same function, often with fewer tests. Operations leave many that only cut a case in two.
   */
  public Node tidy(Node diagram) {
    return diagrams.belowSwitches(
        List.of(Work.checked(diagram)),
        below -> {
          Node rebuilt = rebuild(below.get(0), diagrams.everywhere);
          return rebuilt.nodes().size() <= below.get(0).nodes().size() ? rebuilt : below.get(0);
        });
  }

  /** A test just above two leaves is a true border, so only such tests are used. */
  private Node rebuild(Node diagram, Region region) {
    Node here = diagrams.within(diagram, region);
    List<Node> borders =
        here.nodes().stream()
            .filter(node -> node.isTest() && node.child(0).isLeaf() && node.child(1).isLeaf())
            .toList();
    return (here.isLeaf() || borders.contains(here))
        ? here
        : diagrams.branch(
            borders.get(borders.size() / 2).test(),
            region,
            yes -> rebuild(here, yes),
            no -> rebuild(here, no));
  }
}
