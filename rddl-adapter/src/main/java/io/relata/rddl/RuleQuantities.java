package io.relata.rddl;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Rules;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the angles, differences and bearings that a domain's rules go by, as definitions of derived
 * facts. A network is slow to find them, and what it finds holds only for the values that it has
 * seen.
 */
final class RuleQuantities {
  private static final int MOST_DEFINITIONS = 24;
  private static final String DIFFERENCE = "difference";

  private RuleQuantities() {}

  /** An operation on fluents, and its name as a fact. One with a colon is none that RDDL allows. */
  private record Quantity(String operation, List<Fluent> operands) {
    String name() {
      return operation + ":" + String.join(":", names());
    }

    List<String> names() {
      return operands.stream().map(Fluent::name).toList();
    }

    String definition() {
      return "%s = %s(%s)".formatted(name(), operation, String.join(", ", names()));
    }

    boolean isAbout(Fluent fluent) {
      return operands.get(0).parameters().equals(fluent.parameters());
    }
  }

  static List<String> of(Domain domain) {
    if (domain.isPartiallyObserved()) {
      return List.of();
    }
    Rules rules = domain.rules();
    // The reward's come first, in case there are too many.
    List<Quantity> found =
        Streams.concat(
                Stream.of(rules.reward()),
                rules.terminations().stream(),
                rules.cpfs().stream().map(Cpf::formula))
            .flatMap(RuleQuantities::in)
            .distinct()
            .toList();
    return Stream.concat(
            found.stream().map(Quantity::definition),
            rules.cpfs().stream().flatMap(cpf -> bearings(cpf, found)))
        .distinct()
        .limit(MOST_DEFINITIONS)
        .toList();
  }

  /**
   * Where an angle says how a fluent moves, the fluent's differences times the angle's sine and
   * cosine. Their sums say how far ahead and to the side something lies, which is what steers.
   */
  private static Stream<String> bearings(Cpf cpf, List<Quantity> found) {
    List<Quantity> turns =
        in(cpf.formula())
            .filter(turn -> !turn.operation().equals(DIFFERENCE) && turn.isAbout(cpf.fluent()))
            .filter(turn -> !turn.operands().contains(cpf.fluent()))
            .toList();
    return found.stream()
        .filter(gap -> gap.operation().equals(DIFFERENCE) && gap.operands().contains(cpf.fluent()))
        .flatMap(
            gap ->
                turns.stream()
                    .map(
                        turn ->
                            "product:%1$s:%2$s = product(%1$s, %2$s)"
                                .formatted(gap.name(), turn.name())));
  }

  private static Stream<Quantity> in(Formula formula) {
    return Streams.stream(Iterables.filter(formula.expr().nodes(), Expr.Apply.class))
        .flatMap(RuleQuantities::in);
  }

  private static Stream<Quantity> in(Expr.Apply apply) {
    List<Expr.Read> reads =
        ImmutableList.copyOf(Iterables.filter(apply.children(), Expr.Read.class));
    List<Fluent> fluents =
        reads.stream()
            .filter(read -> isSeen(read) && read.children().equals(reads.get(0).children()))
            .map(Expr.Read::fluent)
            .distinct()
            .sorted(Comparator.comparing(Fluent::name))
            .toList();
    if (fluents.size() < apply.children().size()
        || fluents.stream().noneMatch(fluent -> fluent.kind() == Fluent.Kind.STATE)) {
      return Stream.empty();
    }
    return switch (apply.operator()) {
      case SIN, COS, TAN -> Stream.of(new Quantity("sin", fluents), new Quantity("cos", fluents));
      case SUBTRACT_REAL -> Stream.of(new Quantity(DIFFERENCE, fluents));
      default -> Stream.empty();
    };
  }

  private static boolean isSeen(Expr.Read read) {
    return (read.fluent().kind() == Fluent.Kind.STATE
            || read.fluent().kind() == Fluent.Kind.CONSTANT)
        && read.children().stream().allMatch(Expr.Variable.class::isInstance);
  }
}
