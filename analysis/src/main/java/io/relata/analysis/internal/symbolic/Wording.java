package io.relata.analysis.internal.symbolic;

import io.relata.analysis.internal.cases.Inequality;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Rationals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the parts of diagrams much as RDDL does. */
public record Wording(Variables variables) {
  /** A value, or an action without the booleans that are false. */
  public String leaf(Node leaf, boolean isAction) {
    if (leaf == Node.NONE) {
      return isAction ? "no legal action" : "illegal";
    }
    if (!isAction) {
      return leaf.value().text(variables::name);
    }
    List<String> parts = new ArrayList<>();
    leaf.leaf()
        .action()
        .forEach(
            (cell, value) -> {
              if (variables.outcomes(variables.type(cell)) == 0) {
                parts.add(variables.name(cell) + " = " + value.text(variables::name));
              } else if (!variables.type(cell).isBool()
                  || value.constant().intValue() == 1
                  || variables.fluent(cell).initial() == 1) {
                parts.add(outcome(cell, value.constant().intValue()).replace(" == ", " = "));
              }
            });
    return parts.isEmpty() ? "no-op" : String.join(", ", parts);
  }

  /** That a discrete cell has a value. */
  public String outcome(int cell, int value) {
    return variables.type(cell).isBool()
        ? (value == 1 ? "" : "~") + variables.name(cell)
        : variables.name(cell) + " == " + variables.value(cell, value);
  }

  public String test(Inequality test) {
    return test.form().text(variables::name)
        + (test.isLower() ? " >" : " <")
        + (test.isStrict() ? " " : "= ")
        + Rationals.text(test.bound());
  }

  /** Two bounds on one form are written together. */
  public List<String> bounds(List<Inequality> bounds) {
    List<String> texts = new ArrayList<>();
    for (List<Inequality> group :
        bounds.stream()
            .collect(
                Collectors.groupingBy(Inequality::form, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      Inequality low = group.get(group.get(0).isLower() ? 0 : group.size() - 1);
      Inequality high = group.get(group.get(0).isLower() ? group.size() - 1 : 0);
      texts.add(
          group.size() == 1
              ? test(low)
              : low.bound().equals(high.bound())
                  ? low.form().text(variables::name) + " == " + Rationals.text(low.bound())
                  : Rationals.text(low.bound()) + (low.isStrict() ? " < " : " <= ") + test(high));
    }
    return texts;
  }
}
