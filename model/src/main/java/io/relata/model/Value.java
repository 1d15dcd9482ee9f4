package io.relata.model;

/** What a fact says: a boolean, an integer, a real, or the name of an enum value or object. */
public sealed interface Value {
  Value TRUE = new Bool(true);
  Value FALSE = new Bool(false);

  static Value of(boolean value) {
    return value ? TRUE : FALSE;
  }

  static Value of(long value) {
    return new Int(value);
  }

  static Value of(double value) {
    return new Real(value);
  }

  static Value of(String name) {
    return new Symbol(name);
  }

  /**
   * This value as a number, where true is 1 and false is 0.
   *
   * @throws IllegalStateException for a symbol
   */
  double asDouble();

  /** True or false. */
  record Bool(boolean value) implements Value {
    @Override
    public double asDouble() {
      return value ? 1 : 0;
    }

    @Override
    public String toString() {
      return String.valueOf(value);
    }
  }

  /** A 64-bit integer. */
  record Int(long value) implements Value {
    @Override
    public double asDouble() {
      return (double) value;
    }

    @Override
    public String toString() {
      return String.valueOf(value);
    }
  }

  /** A real number. */
  record Real(double value) implements Value {
    @Override
    public double asDouble() {
      return value;
    }

    @Override
    public String toString() {
      return String.valueOf(value);
    }
  }

  /** An enum value or an object, by name. */
  record Symbol(String name) implements Value {
    @Override
    public double asDouble() {
      throw new IllegalStateException(name + " is not a number");
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
