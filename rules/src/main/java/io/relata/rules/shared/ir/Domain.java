package io.relata.rules.shared.ir;

import java.util.List;

/**
 * A checked domain.
 *
 * @param siteCount how many {@link Expr.Site}s its rules have
 */
public record Domain(
    String name, List<Type> types, List<Fluent> fluents, Rules rules, int siteCount) {
  public List<Fluent> fluents(Fluent.Kind kind) {
    return fluents.stream().filter(fluent -> fluent.kind() == kind).toList();
  }

  public boolean isPartiallyObserved() {
    return !fluents(Fluent.Kind.OBSERVED).isEmpty();
  }
}
