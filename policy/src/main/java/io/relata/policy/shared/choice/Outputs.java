package io.relata.policy.shared.choice;

/** One state's part of the action head's outputs, or of their gradient. */
public final class Outputs {
  private final float[] values;
  private final int start;
  // Whether the array is this state's alone, with room at its end.
  private boolean owned;

  public Outputs(float[] values, int start) {
    this.values = values;
    this.start = start;
  }

  public double get(int index) {
    float value = values[start + index];
    if (!Float.isFinite(value)) {
      throw new NotFiniteException("the network's output");
    }
    return value;
  }

  public void add(int index, double number) {
    values[start + index] += (float) number;
  }

  /** The first {@code length} outputs, followed by more. */
  Outputs extended(int length, float[] more) {
    float[] room =
        start == 0 && length + more.length <= values.length && owned
            ? values
            : new float[2 * (length + more.length)];
    System.arraycopy(values, start, room, 0, room == values ? 0 : length);
    System.arraycopy(more, 0, room, length, more.length);
    Outputs longer = new Outputs(room, 0);
    longer.owned = true;
    return longer;
  }
}
