package io.relata.compiler.shared.ir;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.shared.text.Position;
import java.util.Map;

/** A checked instance of a domain. */
public final class Instance {
  /** For a horizon or a number of actions: {@code pos-inf}. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** The instance's own settings. */
  public record Terms(
      String name, int horizon, double discount, int maxNondefActions, Position position) {}

  private final Domain domain;
  private final Rules rules;
  private final Layout layout;
  private final Map<Fluent, ConstantTable> constants;
  private final long[] initialCells;
  private final Terms terms;

  public Instance(
      Domain domain,
      Rules rules,
      Layout layout,
      Map<Fluent, ConstantTable> constants,
      long[] initialCells,
      Terms terms) {
    this.domain = domain;
    this.rules = rules;
    this.layout = layout;
    this.constants = constants;
    this.initialCells = initialCells;
    this.terms = terms;
  }

  public Domain domain() {
    return domain;
  }

  /** The domain's rules, and any termination that the instance adds. */
  public Rules rules() {
    return rules;
  }

  public Layout layout() {
    return layout;
  }

  public ConstantTable constants(Fluent fluent) {
    return requireNonNull(constants.get(fluent));
  }

  /** A fluent's default. That of an object is known only here. */
  public long initial(Fluent fluent) {
    Expr.Named object = domain.objectDefaults().get(fluent);
    return object == null
        ? fluent.initial()
        : layout.members(fluent.range()).indexOf(object.name());
  }

  /** The initial state, and every other fluent at its default. Callers must not change it. */
  public long[] initialCells() {
    return initialCells;
  }

  /** The state that some cells hold, as plain numbers. */
  public double[] state(long[] cells) {
    double[] state = new double[layout.region(Fluent.Kind.STATE).length()];
    for (Fluent fluent : domain.fluents(Fluent.Kind.STATE)) {
      for (int cell = layout.offset(fluent, false), end = cell + (int) layout.count(fluent);
          cell < end;
          cell++) {
        state[cell] = fluent.range().decode(cells[cell]);
      }
    }
    return state;
  }

  public Terms terms() {
    return terms;
  }
}
