package io.relata.model;

/**
 * The values that a predicate's facts can have.
 *
 * @param name {@code bool}, {@code int}, {@code real}, or the name of an enum or object type
 */
public record Range(String name) {
  public static final Range BOOL = new Range("bool");
  public static final Range INT = new Range("int");
  public static final Range REAL = new Range("real");

  public boolean isBool() {
    return equals(BOOL);
  }

  /** Whether the values are integers or reals. */
  public boolean isNumeric() {
    return equals(INT) || equals(REAL);
  }

  /** Whether the values are the members of an enum or object type. */
  public boolean isSymbolic() {
    return !isBool() && !isNumeric();
  }

  @Override
  public String toString() {
    return name;
  }
}
