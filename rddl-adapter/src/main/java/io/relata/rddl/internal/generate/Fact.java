package io.relata.rddl.internal.generate;

import io.relata.compiler.shared.ir.Fluent;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A ground constant or state fluent. */
record Fact(Fluent fluent, List<String> arguments) {
  /** Whether it is part of an instance's structure, rather than a number or a part of the start. */
  boolean isLink() {
    return fluent.kind() == Fluent.Kind.CONSTANT && fluent.range().isBool();
  }

  /**
   * Whether it says where something is or starts, rather than how objects of one type are linked.
   */
  boolean isMark() {
    return fluent.range().isBool()
        && !arguments.isEmpty()
        && Set.copyOf(fluent.parameters()).size() == arguments.size();
  }

  Fact renamed(Map<String, String> names) {
    return new Fact(
        fluent, arguments.stream().map(name -> names.getOrDefault(name, name)).toList());
  }

  @Override
  public String toString() {
    return fluent.name() + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")");
  }
}
