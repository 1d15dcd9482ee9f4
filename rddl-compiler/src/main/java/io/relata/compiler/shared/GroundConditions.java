package io.relata.compiler.shared;

import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.step.Frame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Ground conditions on a state, numbered so that a part that several share is tested once. */
final class GroundConditions {
  private enum Kind {
    CELL,
    NOT,
    ALL,
    ANY,
    OTHER
  }

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Node(Kind kind, int[] operands, Expr source) {}

  private final Instance instance;
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Expr, Integer> numbers = new HashMap<>();

  GroundConditions(Instance instance) {
    this.instance = instance;
  }

  int number(Expr condition) {
    Integer known = numbers.get(condition);
    if (known == null) {
      Node node = node(condition);
      known = nodes.size();
      nodes.add(node);
      numbers.put(condition, known);
    }
    return known;
  }

  private Node node(Expr condition) {
    if (condition instanceof Expr.Read read
        && read.fluent().kind() == Fluent.Kind.STATE
        && read.children().stream().allMatch(Expr.Constant.class::isInstance)) {
      return new Node(Kind.CELL, Grounder.cells(read, instance.layout()), condition);
    }
    Kind kind =
        condition instanceof Expr.Junction junction
            ? junction.all() ? Kind.ALL : Kind.ANY
            : condition instanceof Expr.Apply apply && apply.operator() == Operator.NOT
                ? Kind.NOT
                : Kind.OTHER;
    return new Node(
        kind,
        kind == Kind.OTHER
            ? new int[0]
            : condition.children().stream().mapToInt(this::number).toArray(),
        condition);
  }

  /** Tests conditions by their numbers, while the frame stays as it is. */
  IntPredicate in(Frame frame) {
    return new IntPredicate() {
      // 0 if not known, 1 if false and 2 if true.
      private final byte[] answers = new byte[nodes.size()];
      private final Evaluator evaluator = new Evaluator(instance, frame);

      @Override
      public boolean test(int number) {
        if (answers[number] == 0) {
          Node node = nodes.get(number);
          boolean holds =
              switch (node.kind()) {
                case CELL -> frame.cells()[node.operands()[0]] != 0;
                case NOT -> !test(node.operands()[0]);
                case ALL -> !anyIs(false, node.operands());
                case ANY -> anyIs(true, node.operands());
                case OTHER -> evaluator.test(node.source());
              };
          answers[number] = (byte) (holds ? 2 : 1);
        }
        return answers[number] == 2;
      }

      private boolean anyIs(boolean value, int[] operands) {
        for (int operand : operands) {
          if (test(operand) == value) {
            return true;
          }
        }
        return false;
      }
    };
  }
}
