package io.relata.engine.shared;

import io.relata.engine.shared.kernels.Arithmetic;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Operations on single values, in loops that are simple enough for HotSpot to vectorise. */
final class Elementwise {

  /** A right operand. With a view, it is repeated as it is read. */
  private record Operand(Storage storage, @Nullable View view) {
    static Operand of(JvmArray array, int[] lengths) {
      View view =
          array.size() == View.size(lengths)
              ? null
              : Rearrangements.repeating(array.lengths(), lengths);
      return view != null && view.fillsVectors(array.arena.kernels)
          ? new Operand(array.storage(), view)
          : new Operand(repeated(array, lengths), null);
    }

    void applyTo(float[] left, Arithmetic operator, float[] out) {
      if (view == null) {
        apply(operator, left, storage.values, out, storage.size);
      } else {
        view.combine(storage.arena.kernels, operator, left, storage.values, out);
      }
    }

    /** Takes a buffer with the gradients of its repetitions. */
    void takeGradients(float[] gradients) {
      if (view != null) {
        view.addBack(gradients, storage);
      }
      if (view != null || !storage.takeGradients(gradients)) {
        storage.arena.buffers.give(gradients);
      }
    }
  }

  private Elementwise() {}

  /** An operand is repeated along the axes where it has length 1, or that it lacks. */
  static JvmArray combine(JvmArray first, JvmArray second, Arithmetic operator) {
    if (first.size() < second.size() && operator.commutes()) {
      return combine(second, first, operator);
    }
    int[] lengths = Rearrangements.common(first.lengths(), second.lengths());
    Storage left = repeated(first, lengths);
    Operand right = Operand.of(second, lengths);
    Storage result = new Storage(first.arena, left.size, left.tracked || right.storage().tracked);
    right.applyTo(left.values, operator, result.values);
    first.arena.onBackward(
        result,
        gradients -> {
          if (operator == Arithmetic.DIVIDE) {
            right.applyTo(gradients, operator, gradients);
          }
          if (right.storage().tracked) {
            float[] own = result.arena.buffers.take(result.size);
            byRight(operator, gradients, left, result, own);
            right.takeGradients(own);
          }
          if (left.tracked && operator == Arithmetic.MULTIPLY) {
            right.applyTo(gradients, operator, gradients);
          }
          return left.tracked && left.takeGradients(gradients);
        });
    return JvmArray.shaped(result, lengths);
  }

  /** A quotient's gradients have been divided already. */
  private static void byRight(
      Arithmetic operator, float[] gradients, Storage left, Storage result, float[] out) {
    float sign = operator == Arithmetic.SUBTRACT || operator == Arithmetic.DIVIDE ? -1 : 1;
    if (operator == Arithmetic.ADD || operator == Arithmetic.SUBTRACT) {
      scale(gradients, sign, out, result.size);
      return;
    }
    float[] factors = operator == Arithmetic.MULTIPLY ? left.values : result.values;
    for (int i = 0; i < result.size; i++) {
      out[i] = sign * gradients[i] * factors[i];
    }
  }

  private static void scale(float[] in, float factor, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = factor * in[i];
    }
  }

  static void apply(Arithmetic operator, float[] left, float[] right, float[] out, int size) {
    if (operator == Arithmetic.MULTIPLY) {
      for (int i = 0; i < size; i++) {
        out[i] = left[i] * right[i];
      }
    } else if (operator == Arithmetic.DIVIDE) {
      for (int i = 0; i < size; i++) {
        out[i] = left[i] / right[i];
      }
    } else {
      float sign = operator == Arithmetic.ADD ? 1 : -1;
      for (int i = 0; i < size; i++) {
        out[i] = left[i] + sign * right[i];
      }
    }
  }

  private static Storage repeated(JvmArray array, int[] lengths) {
    return Rearrangements.broadcast(array, lengths).storage();
  }

  static JvmArray affine(JvmArray array, float factor, float shift) {
    return UnaryOperations.of(
        array,
        (in, out, size) -> {
          for (int i = 0; i < size; i++) {
            out[i] = factor * in[i] + shift;
          }
        },
        (in, out, gradients, size) -> scale(gradients, factor, gradients, factor == 1 ? 0 : size));
  }

  /** The same values, through which no gradient goes. */
  static JvmArray held(JvmArray array) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, false);
    System.arraycopy(source.values, 0, result.values, 0, source.size);
    return array.alike(result, array.lengths());
  }

  /** Any function of two values, given its derivative by each. They are repeated as in a sum. */
  static JvmArray zip(
      JvmArray first,
      JvmArray second,
      DoubleBinaryOperator function,
      DoubleBinaryOperator byFirst,
      DoubleBinaryOperator bySecond) {
    int[] lengths = Rearrangements.common(first.lengths(), second.lengths());
    Storage left = repeated(first, lengths);
    Storage right = repeated(second, lengths);
    Storage result = new Storage(first.arena, left.size, left.tracked || right.tracked);
    for (int i = 0; i < result.size; i++) {
      result.values[i] = (float) function.applyAsDouble(left.values[i], right.values[i]);
    }
    first.arena.onBackward(
        result,
        gradients -> {
          for (int side = 0; side < 2; side++) {
            Storage operand = side == 0 ? left : right;
            DoubleBinaryOperator derivative = side == 0 ? byFirst : bySecond;
            for (int i = 0; operand.tracked && i < result.size; i++) {
              operand.gradients()[i] +=
                  gradients[i] * (float) derivative.applyAsDouble(left.values[i], right.values[i]);
            }
          }
          return false;
        });
    return JvmArray.shaped(result, lengths);
  }

  /** A test of two values. */
  interface Comparison {
    boolean holds(float left, float right);
  }

  static JvmArray compare(JvmArray first, JvmArray second, Comparison comparison) {
    int[] lengths = Rearrangements.common(first.lengths(), second.lengths());
    float[] left = repeated(first, lengths).values;
    float[] right = repeated(second, lengths).values;
    Storage result = new Storage(first.arena, View.size(lengths), false);
    for (int i = 0; i < result.size; i++) {
      result.values[i] = comparison.holds(left[i], right[i]) ? 1 : 0;
    }
    return JvmArray.shaped(result, lengths).asBooleans();
  }

  /** What is not chosen has no effect, even if it is NaN. */
  static JvmArray where(JvmArray condition, JvmArray then, JvmArray otherwise) {
    int[] lengths =
        Rearrangements.common(
            condition.lengths(), Rearrangements.common(then.lengths(), otherwise.lengths()));
    float[] holds = repeated(condition, lengths).values;
    Storage left = repeated(then, lengths);
    Storage right = repeated(otherwise, lengths);
    Storage result = new Storage(then.arena, left.size, left.tracked || right.tracked);
    for (int i = 0; i < result.size; i++) {
      result.values[i] = (holds[i] != 0 ? left : right).values[i];
    }
    then.arena.onBackward(
        result,
        gradients -> {
          for (int i = 0; i < result.size; i++) {
            Storage chosen = holds[i] != 0 ? left : right;
            if (chosen.tracked) {
              chosen.gradients()[i] += gradients[i];
            }
          }
          return false;
        });
    return JvmArray.shaped(result, lengths);
  }
}
