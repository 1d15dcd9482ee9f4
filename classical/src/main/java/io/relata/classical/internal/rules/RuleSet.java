package io.relata.classical.internal.rules;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import io.relata.wrappers.shared.Element;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A policy or a sketch. It accepts a pair of states if all the demands of some rule hold.
 *
 * @param names of every feature that a rule has, and perhaps of others
 */
public record RuleSet(Map<Element, String> names, List<List<RuleLiteral>> rules) {
  private static final Map<Character, String> SECTIONS =
      ImmutableMap.of('b', "booleans", 'n', "numericals", 'c', "concepts");

  /** Features without a name get one. */
  public static RuleSet of(Map<Element, String> given, List<List<RuleLiteral>> rules) {
    Map<Element, String> names = new LinkedHashMap<>(given);
    int number = 0;
    for (RuleLiteral literal : Iterables.concat(rules)) {
      while (!names.containsKey(literal.feature())) {
        String name = "f" + ++number;
        if (!names.containsValue(name)) {
          names.put(literal.feature(), name);
        }
      }
    }
    return new RuleSet(names, rules);
  }

  /** As DLPlan writes it. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("(:policy");
    SECTIONS.forEach(
        (kind, section) -> {
          String definitions =
              names.keySet().stream()
                  .filter(feature -> feature.kind() == kind)
                  .map(feature -> "\n  (" + names.get(feature) + " \"" + feature + "\")")
                  .collect(Collectors.joining());
          text.append(definitions.isEmpty() ? "" : "\n (:" + section + definitions + ")");
        });
    for (List<RuleLiteral> rule : rules) {
      text.append("\n (:rule (:conditions").append(text(rule, true));
      text.append(") (:effects").append(text(rule, false)).append("))");
    }
    return text.append(")\n").toString();
  }

  private String text(List<RuleLiteral> rule, boolean conditions) {
    return rule.stream()
        .filter(literal -> literal.check().isCondition() == conditions)
        .map(
            literal ->
                " (:"
                    + literal.check().keyword(literal.feature().kind())
                    + " "
                    + names.get(literal.feature())
                    + ")")
        .collect(Collectors.joining());
  }
}
