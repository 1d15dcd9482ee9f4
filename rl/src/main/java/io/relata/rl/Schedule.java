package io.relata.rl;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/** How the learning rate falls as the budget is spent. */
public enum Schedule {
  CONSTANT,
  /** In a straight line to 0. */
  LINEAR,
  /** Along half a cosine to 0. */
  COSINE;

  /** The factor on the learning rate at a progress from 0 to 1. */
  public double factor(double progress) {
    return switch (this) {
      case CONSTANT -> 1;
      case LINEAR -> 1 - progress;
      case COSINE -> (1 + Math.cos(Math.PI * progress)) / 2;
    };
  }

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Schedule named(String name) {
    return JsonText.constant(Schedule.class, name);
  }
}
