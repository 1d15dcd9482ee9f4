package io.relata.engine.shared;

import com.google.common.collect.ObjectArrays;
import io.relata.engine.shared.kernels.Buffers;
import io.relata.engine.shared.kernels.Kernels;
import io.relata.engine.shared.kernels.Lookup;
import io.relata.engine.shared.kernels.Sum;
import org.jspecify.annotations.Nullable;

/**
 * A sum of terms, perhaps rectified, that is not computed yet. So {@code x + relu(W x + b +
 * gathered)}, written as five operations, fills one buffer and keeps only that for its gradient. A
 * change too small to move its base therefore counts as rectified away.
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
record Fusion(Summand[] terms, boolean rectified) {
  static Fusion of(Summand... terms) {
    return new Fusion(terms, false);
  }

  /** Both lists are in the order of {@link Summand#rank}, and so is the result. */
  Fusion plus(Fusion other) {
    Summand[] both = new Summand[terms.length + other.terms.length];
    for (int own = 0, others = 0; own + others != both.length; ) {
      boolean ownFirst =
          others == other.terms.length
              || (own < terms.length && terms[own].rank() <= other.terms[others].rank());
      both[own + others] = ownFirst ? terms[own++] : other.terms[others++];
    }
    return new Fusion(both, false);
  }

  /** Some of its columns, if they can be computed without the others. */
  @Nullable Fusion columns(int from, int to) {
    Summand[] narrower = new Summand[terms.length];
    for (int i = 0; i != terms.length; i++) {
      Summand term = terms[i].columns(from, to);
      if (term == null) {
        return null;
      }
      narrower[i] = term;
    }
    return new Fusion(narrower, rectified);
  }

  /** Computes it. Only a rectified sum may have a {@code base}, which is added last. */
  Storage compute(Arena arena, int rows, int width, @Nullable Storage base) {
    boolean tracked = base != null && base.tracked;
    for (Summand term : terms) {
      tracked |= term.tracked();
    }
    Storage result = new Storage(arena, Math.multiplyExact(rows, width), tracked);
    float[] floor = !rectified ? null : base == null ? Buffers.zeros(result.size) : base.values;
    write(arena.kernels, result.values, rows, width, floor);
    if (tracked) {
      arena.onBackward(result, gradients -> backward(result, gradients, rows, width, base, floor));
    }
    return result;
  }

  private void write(Kernels kernels, float[] out, int rows, int width, float @Nullable [] floor) {
    Lookup[] lookups = Lookup.NONE;
    int end = terms.length;
    for (;
        end > 0
            && terms[end - 1] instanceof Summand.Gather gather
            && gather.isLookups(width)
            && gather.links().mostLinks() + lookups.length <= Lookup.MOST_AT_ONCE;
        end--) {
      Lookup[] more = gather.lookups(width);
      lookups = lookups.length == 0 ? more : ObjectArrays.concat(more, lookups, Lookup.class);
    }
    Sum start = terms[0].asStart(out, width);
    Sum sum = start == null ? Sum.into(out, width) : start;
    for (int i = start == null ? 0 : 1; i != end; i++) {
      if (i == end - 1 && terms[i] instanceof Summand.Product last && last.fillsVectors(width)) {
        last.write(sum, rows, lookups, floor);
        return;
      }
      terms[i].write(sum, rows);
      sum = Sum.onto(out, width);
    }
    kernels.finish(sum, lookups, floor, 0, rows);
  }

  private boolean backward(
      Storage result,
      float[] gradients,
      int rows,
      int width,
      @Nullable Storage base,
      float @Nullable [] floor) {
    Arena arena = result.arena;
    float[] inner = base == null ? gradients : arena.buffers.take(result.size);
    int done = 0;
    if (floor != null && terms[0] instanceof Summand.Bias bias && bias.tracked()) {
      arena.kernels.keepWhereAbove(
          result.values, floor, gradients, inner, bias.row().gradients(), rows, width);
      done = 1;
    } else if (floor != null) {
      arena.kernels.keepWhereAbove(result.values, floor, gradients, inner, result.size);
    }
    boolean handedOn = base != null && base.tracked && base.takeGradients(gradients);
    // A stored term gets the gradients as they are, so once the others are done it may keep them.
    Storage heir = null;
    for (int i = done; i != terms.length; i++) {
      if (heir == null && terms[i] instanceof Summand.Plain plain && plain.tracked()) {
        heir = plain.source();
      } else if (terms[i].tracked()) {
        terms[i].backward(inner, rows, width);
      }
    }
    boolean inherited = heir != null && heir.takeGradients(inner);
    if (base != null && !inherited) {
      arena.buffers.give(inner);
    }
    return base == null ? inherited : handedOn;
  }
}
