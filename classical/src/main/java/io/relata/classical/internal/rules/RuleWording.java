package io.relata.classical.internal.rules;

import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts rules into words. */
public final class RuleWording {
  private final Lexicon lexicon;

  public RuleWording(Lexicon lexicon) {
    this.lexicon = lexicon;
  }

  public String of(RuleSet rules) {
    StringJoiner text = new StringJoiner("\n").add("Features:");
    rules.names().forEach((feature, name) -> text.add("  " + name + ": " + feature(feature)));
    text.add("").add("Rules, of which the first that can be followed is:");
    int number = 0;
    for (List<RuleLiteral> rule : rules.rules()) {
      String conditions = literals(rules, rule, true);
      String effects = literals(rules, rule, false);
      text.add(
          "  "
              + ++number
              + ". "
              + (conditions.isEmpty() ? "Take" : "If " + conditions + ", take")
              + (effects.isEmpty() ? " any action." : " an action that " + effects + "."));
    }
    return text.toString();
  }

  private static String literals(RuleSet rules, List<RuleLiteral> rule, boolean conditions) {
    return rule.stream()
        .filter(literal -> literal.check().isCondition() == conditions)
        .map(
            literal ->
                literal
                    .check()
                    .inWords(
                        literal.feature().kind(),
                        String.valueOf(rules.names().get(literal.feature()))))
        .collect(Collectors.joining(conditions ? " and " : ", "));
  }

  private String feature(Element feature) {
    return words(feature.kind() == 'c' ? Element.of(Constructor.N_COUNT, feature) : feature);
  }

  private String words(Element element) {
    if (element.constructor() == Constructor.C_SOME
        && element.part(0).constructor() == Constructor.R_TOP) {
      return "there while anything is " + bracketed(element.part(1));
    }
    return switch (element.constructor()) {
      case C_PRIMITIVE, R_PRIMITIVE -> primitive(element);
      case B_NULLARY -> "whether " + primitive(element);
      case N_SUM -> "the sum of " + element.name();
      case C_ONE_OF -> element.name();
      case C_PROJECTION ->
          (element.positions().get(0) == 0 ? "first in " : "second in ")
              + bracketed(element.part(0));
      default ->
          String.format(
              Locale.ROOT,
              element.constructor().wording,
              element.parts().stream()
                  .map(element.constructor() == Constructor.N_COUNT ? this::words : this::bracketed)
                  .toArray());
    };
  }

  private String bracketed(Element element) {
    return element.parts().isEmpty() ? words(element) : "[" + words(element) + "]";
  }

  /** Such as {@code at(it, _)} for a concept, and {@code goal at(to, from)} for a role. */
  private String primitive(Element element) {
    Lexicon.Word word = lexicon.word(element);
    String name =
        word.origin() == Lexicon.Origin.GOAL
            ? "goal " + word.name().substring(0, word.name().length() - "_g".length())
            : word.name();
    List<String> marks = element.kind() == 'c' ? List.of("it") : List.of("from", "to");
    return word.arity() < 2
        ? name
        : IntStream.range(0, word.arity())
            .map(element.positions()::indexOf)
            .mapToObj(index -> index < 0 ? "_" : marks.get(index))
            .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
