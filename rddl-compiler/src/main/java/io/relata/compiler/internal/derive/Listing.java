package io.relata.compiler.internal.derive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The nodes that some outputs need, numbered anew and without their marks. Immutable. */
final class Listing {
  private static final Op[] OPS = Op.values();

  private final Tape.Node[] nodes;
  private final Kernel.Output[] outputs;
  // The same again in flat arrays, which the interpreter reads several times as fast.
  private final double[] constants;
  private final int[] loads;
  private final int[] code;

  @SuppressWarnings("EnumOrdinal") // The code is never stored.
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
    constants = Arrays.stream(nodes).mapToDouble(Tape.Node::number).toArray();
    loads =
        flat(
            node -> node.op() == Op.LOAD,
            (node, at) -> IntStream.of(at, node.port().index(), (int) node.number()));
    code =
        flat(
            node -> node.a() != Tape.NONE,
            (node, at) -> IntStream.of(at, node.op().ordinal(), node.a(), Math.max(0, node.b())));
  }

  private int[] flat(
      java.util.function.Predicate<Tape.Node> wanted,
      BiFunction<Tape.Node, Integer, IntStream> words) {
    return IntStream.range(0, nodes.length)
        .filter(at -> wanted.test(nodes[at]))
        .flatMap(at -> words.apply(nodes[at], at))
        .toArray();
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
    double[] values = scratch.ports[Port.SPILL.index()];
    System.arraycopy(constants, 0, values, 0, constants.length);
    for (int i = 0; i < loads.length; i += 3) {
      values[loads[i]] = scratch.ports[loads[i + 1]][loads[i + 2]];
    }
    for (int i = 0; i < code.length; i += 4) {
      int at = code[i];
      Op op = OPS[code[i + 1]];
      double a = values[code[i + 2]];
      double b = values[code[i + 3]];
      values[at] =
          switch (op) {
            case CALL -> scratch.call(a, b, (int) constants[at]);
            case SELECT -> a != 0 ? b : values[nodes[at].c()];
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case AND -> a * b;
            case TIMES -> Arithmetic.times(a, b);
            case AT_MOST -> Arithmetic.atMost(a, b);
            case FINITE -> Arithmetic.finite(a);
            default -> op.of(a, b);
          };
    }
    for (Kernel.Output output : outputs) {
      scratch.ports[output.port().index()][output.index()] = values[output.node()];
    }
  }
}
