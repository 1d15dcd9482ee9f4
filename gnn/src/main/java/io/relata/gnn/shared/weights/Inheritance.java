package io.relata.gnn.shared.weights;

import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import io.relata.model.BadInputException;
import java.util.List;

/** Copies one network's weights into another that has more rows and columns. */
public record Inheritance(Weights from, Weights to) {
  /** What the equal blocks along a tensor's axis stand for, in the old network and the new. */
  public record Axis(List<?> before, List<?> after) {
    public static final Axis SAME = new Axis(List.of(0), List.of(0));

    /** The new place of an entry on an axis of this old length. */
    int place(int index, int length) {
      int block = length / before.size();
      return after.indexOf(before.get(index / block)) * block + index % block;
    }

    boolean fits(long oldLength, long newLength) {
      return oldLength % before.size() == 0
          && oldLength * after.size() == newLength * before.size();
    }
  }

  /** For a tensor of rows, or a vector. What is new in it keeps its value. */
  public void copy(Parameter old, Parameter own, Axis rows, Axis columns) {
    Weights.Entry source = from.entry(old);
    Weights.Entry target = to.entry(own);
    int height = (int) source.shape().head();
    int width = source.size() / height;
    int newWidth = target.size() / (int) target.shape().head();
    for (int row = 0; row < height; row++) {
      int start = target.offset() + rows.place(row, height) * newWidth;
      for (int column = 0; column < width; column++) {
        to.values()[start + columns.place(column, width)] =
            from.values()[source.offset() + row * width + column];
      }
    }
  }

  /** For a block whose tensors can have grown only along one kind of axis. */
  public void copy(Block old, Block own, Axis grown) {
    List<Parameter> sources = old.getParameters().values();
    List<Parameter> targets = own.getParameters().values();
    if (sources.size() != targets.size()) {
      throw unfit();
    }
    for (int i = 0; i < sources.size(); i++) {
      Weights.Entry source = from.entry(sources.get(i));
      Weights.Entry target = to.entry(targets.get(i));
      if (source.shape().equals(target.shape())) {
        System.arraycopy(
            from.values(), source.offset(), to.values(), target.offset(), source.size());
      } else {
        long height = source.shape().head();
        long newHeight = target.shape().head();
        copy(
            sources.get(i),
            targets.get(i),
            axis(grown, height, newHeight),
            axis(grown, source.size() / height, target.size() / newHeight));
      }
    }
  }

  private static Axis axis(Axis grown, long oldLength, long newLength) {
    if (oldLength != newLength && !grown.fits(oldLength, newLength)) {
      throw unfit();
    }
    return oldLength == newLength ? Axis.SAME : grown;
  }

  private static BadInputException unfit() {
    return new BadInputException("a layer with weights for each predicate cannot gain one");
  }
}
