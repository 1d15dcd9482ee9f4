package io.relata.cli.internal.display;

import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Rows of text in aligned columns: the first to the left, the others to the right. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    rows.add(List.of(headings));
  }

  public static String text(Action action) {
    return action.isEmpty() ? "no-op" : text((Map<Grounding, Value>) action);
  }

  public static String text(Map<Grounding, Value> facts) {
    return facts.entrySet().stream()
        .map(
            fact ->
                fact.getKey() + (fact.getValue().equals(Value.TRUE) ? "" : "=" + fact.getValue()))
        .collect(Collectors.joining(" "));
  }

  /** A whole number is written as one. */
  public static BigDecimal number(double value) {
    return value == Math.rint(value) ? BigDecimal.valueOf((long) value) : BigDecimal.valueOf(value);
  }

  public void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    StringJoiner text = new StringJoiner("\n");
    for (List<String> row : rows) {
      StringBuilder line =
          new StringBuilder(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int column = 1; column < widths.length; column++) {
        line.append(" ".repeat(3 + widths[column] - row.get(column).length()))
            .append(row.get(column));
      }
      text.add(line);
    }
    return text.toString();
  }
}
