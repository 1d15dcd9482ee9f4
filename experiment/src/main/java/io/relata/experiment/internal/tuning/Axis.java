package io.relata.experiment.internal.tuning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** One setting's range: a choice among values or, without any, an interval. */
public record Axis(
    String key,
    List<JsonNode> choices,
    double low,
    double high,
    boolean logarithmic,
    boolean whole) {
  /** The settings at a point of the unit cube. */
  public static ObjectNode values(List<Axis> axes, double[] point) {
    ObjectNode json = JsonText.object();
    IntStream.range(0, point.length)
        .forEach(i -> json.set(axes.get(i).key(), axes.get(i).value(point[i])));
    return json;
  }

  JsonNode value(double share) {
    if (!choices.isEmpty()) {
      return choices.get(choice(share));
    }
    // Each whole number gets an interval of its own.
    double from = whole ? low - 0.499 : low;
    double to = whole ? high + 0.499 : high;
    double value = logarithmic ? from * Math.pow(to / from, share) : from + share * (to - from);
    return whole
        ? JsonNodeFactory.instance.numberNode(Math.round(value))
        : JsonNodeFactory.instance.numberNode(
            Doubles.constrainToRange(
                new BigDecimal(value).round(new MathContext(4)).doubleValue(), low, high));
  }

  int choice(double share) {
    return Math.min(choices.size() - 1, (int) (share * choices.size()));
  }

  /** Of two shares. All different choices are equally far apart. */
  double distance(double one, double other) {
    return choices.isEmpty() ? Math.abs(one - other) : choice(one) == choice(other) ? 0 : 0.7;
  }
}
