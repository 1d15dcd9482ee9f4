package io.relata.gnn.shared.weights;

import com.google.common.primitives.Longs;
import io.relata.engine.shared.kernels.Matrices;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.List;

/**
 * Turns one weight matrix's gradient onto the main axes of its rows and of its columns, and a step
 * back. Adam between the two is SOAP. A layer's inputs are strongly correlated, which Adam alone
 * cannot undo.
 */
public final class Soap {
  // Finding the axes costs the cube of a side.
  private static final int LONGEST_SIDE = 256;

  private final int offset;
  private final int height;
  private final int width;
  private final Eigenbasis left;
  private final Eigenbasis right;
  private final float[] block;
  private final float[] scratch;

  public Soap(int offset, int height, int width) {
    this.offset = offset;
    this.height = height;
    this.width = width;
    left = new Eigenbasis(height);
    right = new Eigenbasis(width);
    block = new float[height * width];
    scratch = new float[block.length];
  }

  /** One for each matrix that is small enough. */
  public static List<Soap> of(Weights weights) {
    return weights.entries().stream()
        .filter(
            entry ->
                entry.shape().dimension() == 2
                    && entry.size() > 0
                    && Longs.max(entry.shape().getShape()) <= LONGEST_SIDE)
        .map(
            entry ->
                new Soap(entry.offset(), (int) entry.shape().get(0), (int) entry.shape().get(1)))
        .toList();
  }

  /** Where its matrix starts among the weights. */
  public int offset() {
    return offset;
  }

  /** Learns from its part of a gradient, and turns that onto the axes. */
  public void observeAndTurn(float[] gradient) {
    System.arraycopy(gradient, offset, block, 0, block.length);
    right.observe(block, height);
    Matrices.transpose(block, scratch, height, width);
    left.observe(scratch, width);
    multiply(left.rows, gradient, right.columns);
  }

  public void turnBack(float[] all) {
    multiply(left.columns, all, right.rows);
  }

  /** Moves the axes, and Adam's moments with them. */
  public void refresh(float[] means, float[] squares) {
    turnBack(means);
    int[] rows = left.refresh();
    int[] columns = right.refresh();
    multiply(left.rows, means, right.columns);
    for (int i = 0; i < block.length; i++) {
      block[i] = squares[offset + rows[i / width] * width + columns[i % width]];
    }
    System.arraycopy(block, 0, squares, offset, block.length);
  }

  private void multiply(float[] before, float[] all, float[] after) {
    System.arraycopy(all, offset, block, 0, block.length);
    Matrices.multiply(block, after, scratch, height, width, width);
    Matrices.multiply(before, scratch, block, height, height, width);
    System.arraycopy(block, 0, all, offset, block.length);
  }

  public void pack(BinaryWriter out) {
    left.pack(out);
    right.pack(out);
  }

  public void unpack(BinaryReader in) {
    left.unpack(in);
    right.unpack(in);
  }
}
