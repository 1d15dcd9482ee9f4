package io.relata.rl;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;

/** How PPO estimates what an action gained. */
public enum Advantages {
  /** Generalised advantage estimation, on steps that the present weights played. */
  GAE,
  /** V-trace, on steps that were played while the last update was made. */
  VTRACE;

  /** The name in settings. */
  @JsonValue
  @Override
  public String toString() {
    return JsonText.name(this);
  }

  @JsonCreator
  public static Advantages named(String name) {
    return JsonText.constant(Advantages.class, name);
  }
}
