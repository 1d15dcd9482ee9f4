package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/** How the messages that reach one node become one vector. A node without any gets zeros. */
public enum Aggregation {
  /** Can count, and so grows with the instance. */
  SUM,
  /** Gives shares, whatever the number of neighbours. */
  MEAN,
  /** Says whether any neighbour has a feature. */
  MAX,
  /** A mean in which larger values weigh more: {@code sum of softmax(x) * x}, in each column. */
  SOFTMAX,
  /** {@code log(sum of exp(x))}: a maximum that also grows a little with every neighbour. */
  SMOOTH_MAX;

  /** Gathers and reduces in one step: [sources, width] to [targets, width]. */
  public NDArray over(Links links, NDArray rows) {
    if (!Links.isMatrix(rows)) {
      return Links.flattened(rows, matrix -> over(links, matrix));
    }
    return switch (this) {
      case SUM -> links.sum(rows);
      case MEAN -> links.mean(rows);
      case MAX -> links.max(rows);
      case SOFTMAX -> {
        NDArray values = links.gather(rows);
        yield links.fromLinks().sum(links.softmax(values).mul(values));
      }
      case SMOOTH_MAX -> links.smoothMax(rows);
    };
  }

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Aggregation named(String name) {
    return JsonText.constant(Aggregation.class, name);
  }
}
