package io.relata.compiler.internal.derive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Straight-line arithmetic. A node goes by its index, and reads only earlier ones. Constants are
 * folded, and what is asked for twice is there once.
 */
final class Tape {
  static final int NONE = -1;
  static final int ZERO = 0;
  static final int ONE = 1;

  /**
   * One operation.
   *
   * @param number a constant's value, a load's index, or a call's function
   */
  record Node(Op op, int a, int b, int c, double number, Port port) {
    int[] operands() {
      return a == NONE
          ? new int[0]
          : b == NONE ? new int[] {a} : c == NONE ? new int[] {a, b} : new int[] {a, b, c};
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> indices = new HashMap<>();
  private final List<Scratch.Function> functions = new ArrayList<>();
  private final BitSet varying = new BitSet();
  private final BitSet smooth = new BitSet();
  private final BitSet relaxed = new BitSet();

  Tape() {
    constant(0);
    constant(1);
  }

  int size() {
    return nodes.size();
  }

  Node node(int index) {
    return nodes.get(index);
  }

  List<Scratch.Function> functions() {
    return functions;
  }

  boolean isConstant(int node) {
    return node(node).op() == Op.CONSTANT;
  }

  /** Whether its value depends on the state or the action. */
  boolean varies(int node) {
    return varying.get(node);
  }

  /** Whether a true derivative, or else a relaxed one, leads from it to the state or the action. */
  boolean isLive(int node, boolean relaxing) {
    return (relaxing ? relaxed : smooth).get(node);
  }

  /** The node that computes its value. */
  int unmarked(int node) {
    int at = node;
    while (node(at).op().isMark()) {
      at = node(at).a();
    }
    return at;
  }

  int constant(double value) {
    return add(new Node(Op.CONSTANT, NONE, NONE, NONE, value + 0.0, Port.SPILL));
  }

  int load(Port port, int index) {
    return add(new Node(Op.LOAD, NONE, NONE, NONE, index, port));
  }

  int call(Scratch.Function function, int a, int b) {
    functions.add(function);
    return add(new Node(Op.CALL, a, b, NONE, functions.size() - 1, Port.SPILL));
  }

  int select(int condition, int then, int otherwise) {
    return isConstant(condition) || then == otherwise
        ? condition == ZERO ? otherwise : then
        : add(new Node(Op.SELECT, condition, then, otherwise, 0, Port.SPILL));
  }

  /** See {@link Op#LIKE}. */
  int like(int value, int surrogate) {
    return isConstant(value) ? value : apply(Op.LIKE, apply(Op.HELD, value), surrogate);
  }

  /** See {@link Op#SLOPED}. */
  int differentiable(int value, int cause, int rate) {
    return varies(cause)
        ? add(new Node(Op.DIFFERENTIABLE, value, cause, rate, 0, Port.SPILL))
        : value;
  }

  int or(int a, int b) {
    return apply(Op.NOT, apply(Op.AND, apply(Op.NOT, a), apply(Op.NOT, b)));
  }

  int apply(Op op, int a) {
    return apply(op, a, NONE);
  }

  int apply(Op op, int a, int b) {
    if (isConstant(a) && (b == NONE || isConstant(b))) {
      return constant(op.of(node(a).number(), b == NONE ? 0 : node(b).number()));
    }
    int simpler =
        switch (op) {
          case ADD -> a == ZERO ? b : b == ZERO ? a : NONE;
          case SUBTRACT -> b == ZERO ? a : NONE;
          case TIMES, AND -> a == ZERO || b == ZERO ? ZERO : a == ONE ? b : b == ONE ? a : NONE;
          case DIVIDE -> b == ONE ? a : NONE;
          case NOT, NEGATE -> node(a).op() == op ? node(a).a() : NONE;
          case POW -> b == ONE ? a : b == constant(2) ? apply(Op.TIMES, a, a) : NONE;
          default -> NONE;
        };
    boolean swaps = b != NONE && b < a && (op == Op.ADD || op == Op.TIMES || op == Op.AND);
    return simpler != NONE
        ? simpler
        : add(new Node(op, swaps ? b : a, swaps ? a : b, NONE, 0, Port.SPILL));
  }

  private int add(Node node) {
    Integer known = indices.putIfAbsent(node, nodes.size());
    if (known != null) {
      return known;
    }
    int index = nodes.size();
    nodes.add(node);
    boolean input = node.port() == Port.STATE || node.port() == Port.ACTION;
    int[] operands = node.operands();
    int[] causes =
        switch (node.op()) {
          case HELD, CALL -> new int[0];
          case DIFFERENTIABLE -> new int[] {node.a(), node.b()};
          default -> operands;
        };
    varying.set(index, input || Arrays.stream(operands).anyMatch(varying::get));
    relaxed.set(index, input || Arrays.stream(causes).anyMatch(relaxed::get));
    smooth.set(index, input || (!node.op().jumps() && Arrays.stream(causes).anyMatch(smooth::get)));
    return index;
  }
}
