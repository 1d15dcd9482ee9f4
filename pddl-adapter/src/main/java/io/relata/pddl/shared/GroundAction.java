package io.relata.pddl.shared;

import java.util.Arrays;

/** A ground action. */
// Compared by sameAs.
@SuppressWarnings("ArrayRecordComponent")
public record GroundAction(Schema schema, int[] arguments) {
  /** Of a binding that may have more slots, and may change later. */
  public static GroundAction of(Schema schema, int[] binding) {
    return new GroundAction(schema, Arrays.copyOf(binding, schema.arity()));
  }

  public boolean sameAs(GroundAction other) {
    return schema.index() == other.schema.index() && Arrays.equals(arguments, other.arguments);
  }
}
