package io.relata.gnn;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/** How a ground action is chosen. */
public enum Ordering {
  /** Joint, unless the first training instances have over 20,000 ground actions. */
  AUTO,
  /** Every ground action gets a score. */
  JOINT,
  /** The predicate, and then one argument after another. No ground actions are listed. */
  PREDICATE_FIRST,
  /** The first argument, then the predicate, and then the other arguments. */
  OBJECT_FIRST;

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Ordering named(String name) {
    return JsonText.constant(Ordering.class, name);
  }
}
