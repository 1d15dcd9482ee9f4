package io.relata.engine.shared;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sum of terms, perhaps rectified, that is not computed yet. So {@code x + relu(W x + b +
 * gathered)}, written as five operations, fills one buffer and keeps only that for its gradient. A
 * change too small to move its base therefore counts as rectified away.
 */
record Fusion(List<Term> terms, boolean rectified) {
  static Fusion of(Term... terms) {
    return new Fusion(List.of(terms), false);
  }

  Fusion plus(Fusion other) {
    List<Term> both = new ArrayList<>(terms.size() + other.terms.size());
    both.addAll(terms);
    both.addAll(other.terms);
    return new Fusion(both, false);
  }

  /** Computes it. Only a rectified sum may have a {@code base}, which is added last. */
  Storage compute(Arena arena, int rows, int width, @Nullable Storage base) {
    boolean tracked = base != null && base.tracked;
    for (Term term : terms) {
      tracked |= term.tracked();
    }
    Storage result = new Storage(arena, Math.multiplyExact(rows, width), tracked);
    float[] floor =
        !rectified ? result.values : base == null ? Buffers.zeros(result.size) : base.values;
    write(arena, result.values, rows, width, rectified ? floor : null);
    arena.onBackward(
        result,
        slopes -> {
          float[] inner = base == null ? slopes : arena.buffers.take(result.size);
          if (rectified) {
            arena.kernels.keepWhereAbove(result.values, floor, slopes, inner, result.size);
          }
          boolean handedOn = base != null && base.tracked && !base.hasSlopes();
          if (base != null && handedOn) {
            base.slopes = slopes;
          } else if (base != null && base.tracked) {
            base.addSlopes(slopes);
          }
          for (Term term : terms) {
            if (term.tracked()) {
              term.backward(inner, rows, width);
            }
          }
          if (base != null) {
            arena.buffers.give(inner);
          }
          return handedOn;
        });
    return result;
  }

  /** A stored term is only a start for the next, and a product goes last, since it can rectify. */
  private void write(Arena arena, float[] out, int rows, int width, float @Nullable [] floor) {
    int first = -1;
    int last = -1;
    Sum sum = Sum.into(out, width);
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i) instanceof Term.Product product && product.fillsVectors(width)) {
        last = i;
      } else if (first < 0 && terms.get(i) instanceof Term.Bias bias) {
        first = i;
        sum = new Sum(bias.row().values, 0, out, width);
      } else if (first < 0 && terms.get(i) instanceof Term.Plain plain) {
        first = i;
        sum = new Sum(plain.source().values, width, out, width);
      }
    }
    for (int i = 0; i < terms.size(); i++) {
      if (i != first && i != last) {
        terms.get(i).write(sum, rows);
        sum = Sum.onto(out, width);
      }
    }
    if (last >= 0) {
      ((Term.Product) terms.get(last)).write(sum, rows, floor);
    } else {
      Kernels.begun(sum, rows);
      if (floor != null) {
        arena.kernels.rectifyOnto(floor, out, rows * width);
      }
    }
  }
}
