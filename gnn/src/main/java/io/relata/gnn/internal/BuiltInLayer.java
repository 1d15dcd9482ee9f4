package io.relata.gnn.internal;

import io.relata.data.shared.JsonText;
import java.util.Arrays;
import java.util.Optional;

/** The kinds of layer that need no registering. */
public enum BuiltInLayer {
  BASIC,
  GIN,
  ATTENTION,
  MULTI,
  GATED,
  REPEATED;

  public static Optional<BuiltInLayer> named(String name) {
    return Arrays.stream(values()).filter(kind -> JsonText.name(kind).equals(name)).findFirst();
  }
}
