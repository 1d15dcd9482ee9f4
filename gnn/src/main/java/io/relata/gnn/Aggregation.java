package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.internal.JsonText;

/** How the messages that reach one node become one vector. A node without any gets zeros. */
public enum Aggregation {
  /** Can count, and so grows with the instance. */
  SUM,
  /** Gives shares, whatever the number of neighbours. */
  MEAN,
  /** Says whether any neighbour has a feature. */
  MAX;

  /** Gathers and reduces in one step: [sources, width] to [targets, width]. */
  public NDArray over(Links links, NDArray rows) {
    return switch (this) {
      case SUM -> links.sum(rows);
      case MEAN -> links.mean(rows);
      case MAX -> links.max(rows);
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
