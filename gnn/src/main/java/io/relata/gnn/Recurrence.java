package io.relata.gnn;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/** Whether the agent carries a vector for each object, and one for the graph, from step to step. */
public enum Recurrence {
  /** On if the model is partially observed. */
  AUTO,
  ON,
  OFF;

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Recurrence named(String name) {
    return JsonText.constant(Recurrence.class, name);
  }
}
