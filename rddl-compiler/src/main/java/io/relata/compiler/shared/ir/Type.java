package io.relata.compiler.shared.ir;

import io.relata.model.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of an expression. Every value is held in a {@code long}: 0 or 1, the integer, the bits
 * of the double, or the position of an enum value or object in its type.
 *
 * @param index a declared type's position in its domain; else -1
 * @param values an enum's values, each with its {@code @}
 */
public record Type(String name, Kind kind, int index, List<String> values) {
  public static final Type BOOL = new Type("bool", Kind.BOOL, -1, List.of());
  public static final Type INT = new Type("int", Kind.INT, -1, List.of());
  public static final Type REAL = new Type("real", Kind.REAL, -1, List.of());

  /** Of an object that is known by name alone, until its place shows its type. */
  public static final Type ANY_OBJECT =
      new Type("an object", Kind.OBJECT, Integer.MAX_VALUE, List.of());

  /** The first three widen in this order. */
  public enum Kind {
    BOOL,
    INT,
    REAL,
    ENUM,
    OBJECT
  }

  public boolean isBool() {
    return kind == Kind.BOOL;
  }

  public boolean isInt() {
    return kind == Kind.INT;
  }

  public boolean isReal() {
    return kind == Kind.REAL;
  }

  public boolean isSymbolic() {
    return index >= 0;
  }

  public boolean widensTo(Type other) {
    return equals(other)
        || (equals(ANY_OBJECT) && other.kind == Kind.OBJECT)
        || (!isSymbolic() && !other.isSymbolic() && kind.compareTo(other.kind) < 0);
  }

  /**
   * Whether this is an enum such as one of &#64;1 and &#64;2, whose values can stand for numbers.
   */
  public boolean isNumbered() {
    return kind == Kind.ENUM && values.stream().allMatch(value -> value.matches("@\\d{1,18}"));
  }

  /** The held form of a number. */
  public long encode(double number) {
    return isReal() ? Double.doubleToRawLongBits(number) : (long) number;
  }

  /** The number that a held value stands for. */
  public double decode(long bits) {
    return isReal() ? Double.longBitsToDouble(bits) : (double) bits;
  }

  /** A held value in the model's form. An object's name needs a {@link Layout}. */
  public Value value(long bits) {
    return switch (kind) {
      case BOOL -> Value.of(bits != 0);
      case INT -> Value.of(bits);
      case REAL -> Value.of(decode(bits));
      case ENUM, OBJECT -> Value.of(values.get((int) bits));
    };
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Type that && name.equals(that.name);
  }

  @Override
  public String toString() {
    return name;
  }
}
