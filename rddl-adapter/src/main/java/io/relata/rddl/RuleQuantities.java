package io.relata.rddl;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.relata.rules.shared.ir.Cpf;
import io.relata.rules.shared.ir.Domain;
import io.relata.rules.shared.ir.Expr;
import io.relata.rules.shared.ir.Fluent;
import io.relata.rules.shared.ir.Rules;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the angles and differences that a domain's rules go by, as definitions of derived facts. A
 * network is slow to find them, and what it finds holds only for the values that it has seen.
 */
final class RuleQuantities {
  private static final int MOST_DEFINITIONS = 16;

  private RuleQuantities() {}

  static List<String> of(Domain domain) {
    if (domain.isPartiallyObserved()) {
      return List.of();
    }
    Rules rules = domain.rules();
    // The reward's come first, in case there are too many.
    return Streams.concat(
            Stream.of(rules.reward()),
            rules.terminations().stream(),
            rules.cpfs().stream().map(Cpf::formula))
        .flatMap(
            formula -> Streams.stream(Iterables.filter(formula.expr().nodes(), Expr.Apply.class)))
        .flatMap(RuleQuantities::definitions)
        .distinct()
        .limit(MOST_DEFINITIONS)
        .toList();
  }

  private static Stream<String> definitions(Expr.Apply apply) {
    List<Expr.Read> reads =
        ImmutableList.copyOf(Iterables.filter(apply.children(), Expr.Read.class));
    List<String> names =
        reads.stream()
            .filter(read -> isSeen(read) && read.children().equals(reads.get(0).children()))
            .map(read -> read.fluent().name())
            .distinct()
            .sorted()
            .toList();
    if (names.size() < apply.children().size()
        || reads.stream().noneMatch(read -> read.fluent().kind() == Fluent.Kind.STATE)) {
      return Stream.empty();
    }
    return switch (apply.operator()) {
      case SIN, COS, TAN -> Stream.of(definition("sin", names), definition("cos", names));
      case SUBTRACT_REAL -> Stream.of(definition("difference", names));
      default -> Stream.empty();
    };
  }

  private static boolean isSeen(Expr.Read read) {
    return (read.fluent().kind() == Fluent.Kind.STATE
            || read.fluent().kind() == Fluent.Kind.CONSTANT)
        && read.children().stream().allMatch(Expr.Variable.class::isInstance);
  }

  /** A name with a colon is none that RDDL allows. */
  private static String definition(String operation, List<String> names) {
    return "%s:%s = %s(%s)"
        .formatted(operation, String.join(":", names), operation, String.join(", ", names));
  }
}
