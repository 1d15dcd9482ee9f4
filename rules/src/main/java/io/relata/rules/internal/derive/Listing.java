package io.relata.rules.internal.derive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** The nodes that some outputs need, numbered anew and without their marks. Immutable. */
final class Listing {
  private final Tape.Node[] nodes;
  private final Kernel.Output[] outputs;

  Listing(Tape tape, List<Kernel.Output> wanted) {
    BitSet needed = new BitSet();
    wanted.forEach(output -> needed.set(tape.unmarked(output.node())));
    for (int node = needed.length() - 1; node >= 0; node = needed.previousSetBit(node - 1)) {
      Arrays.stream(tape.node(node).operands()).map(tape::unmarked).forEach(needed::set);
    }
    int[] kept = needed.stream().toArray();
    IntUnaryOperator renumbered =
        node -> node == Tape.NONE ? node : Arrays.binarySearch(kept, tape.unmarked(node));
    nodes =
        Arrays.stream(kept)
            .mapToObj(tape::node)
            .map(
                node ->
                    new Tape.Node(
                        plainest(tape, node),
                        renumbered.applyAsInt(node.a()),
                        renumbered.applyAsInt(node.b()),
                        renumbered.applyAsInt(node.c()),
                        node.number(),
                        node.port()))
            .toArray(Tape.Node[]::new);
    outputs =
        wanted.stream()
            .map(
                output ->
                    new Kernel.Output(
                        output.port(), output.index(), renumbered.applyAsInt(output.node())))
            .toArray(Kernel.Output[]::new);
  }

  /** Where zero cannot meet infinity, a product is as plain as that of two booleans. */
  private static Op plainest(Tape tape, Tape.Node node) {
    return node.op() == Op.TIMES
            && (node.a() == node.b()
                || Arrays.stream(node.operands())
                    .anyMatch(
                        factor ->
                            tape.isConstant(factor) && Double.isFinite(tape.node(factor).number())))
        ? Op.AND
        : node.op();
  }

  int size() {
    return nodes.length;
  }

  Tape.Node node(int index) {
    return nodes[index];
  }

  List<Kernel.Output> outputs() {
    return List.of(outputs);
  }

  void interpret(Scratch scratch) {
    double[] values = scratch.ports[Port.SPILL.ordinal()];
    for (int i = 0; i < nodes.length; i++) {
      Tape.Node node = nodes[i];
      double a = values[Math.max(0, node.a())];
      double b = values[Math.max(0, node.b())];
      values[i] =
          switch (node.op()) {
            case CONSTANT -> node.number();
            case LOAD -> scratch.ports[node.port().ordinal()][(int) node.number()];
            case CALL -> scratch.call(a, b, (int) node.number());
            case SELECT -> Arithmetic.select(a, b, values[node.c()]);
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case AND -> a * b;
            case TIMES -> Arithmetic.times(a, b);
            default -> node.op().of(a, b);
          };
    }
    for (Kernel.Output output : outputs) {
      scratch.ports[output.port().ordinal()][output.index()] = values[output.node()];
    }
  }
}
