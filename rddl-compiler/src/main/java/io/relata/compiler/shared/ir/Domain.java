package io.relata.compiler.shared.ir;

import java.util.List;
import java.util.Map;

/**
 * A checked domain.
 *
 * @param objects those that the domain itself lists, by type
 * @param objectDefaults of the fluents whose default is an object
 * @param siteCount how many {@link Expr.Site}s its rules have
 */
public record Domain(
    String name,
    List<Type> types,
    List<Fluent> fluents,
    Rules rules,
    Map<Type, List<String>> objects,
    Map<Fluent, Expr.Named> objectDefaults,
    int siteCount) {
  public List<Fluent> fluents(Fluent.Kind kind) {
    return fluents.stream().filter(fluent -> fluent.kind() == kind).toList();
  }

  public boolean isPartiallyObserved() {
    return !fluents(Fluent.Kind.OBSERVED).isEmpty();
  }
}
