package io.relata.compiler.shared.text;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.model.BadInputException;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** The stated limits on input. Each is far above real use, and is checked before it can hurt. */
public final class Limits {
  /** Of brackets and operators within one another; a chain {@code a + b + c} counts each link. */
  public static final int NESTING = 1000;

  /** In one file, outside its assignments. */
  public static final int TOKENS = 1_000_000;

  /** In one file. */
  public static final int ASSIGNMENTS = 2_000_000;

  /** In scope at once, and so also the most parameters of a fluent. */
  public static final int VARIABLES = 32;

  /** Ground fluents of one instance, constants aside. */
  public static final int GROUND_FLUENTS = 5_000_000;

  /** Values of an enum that is given as a range. */
  public static final int ENUM_RANGE = 100_000;

  /** Rows or columns of one matrix. */
  public static final int MATRIX_SIDE = 1000;

  /** Estimated operations that one formula takes in a step, after its sparse parts are skipped. */
  public static final double OPERATIONS = 1e11;

  /** Terms of ground formulas that are written out, as for the dependency graph. */
  public static final int GROUND_TERMS = 20_000_000;

  private static final long STACK_BYTES = 256L << 20;

  private Limits() {}

  /** Runs work that recurses to the nesting limit, whatever the caller's own stack. */
  public static <T> T withDeepStack(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(null, task, "rddl-loader", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(task));
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e.getCause());
    }
  }

  public static BadInputException tooDeep(Position at) {
    return at.error("this expression is nested deeper than the limit of " + NESTING + " levels");
  }

  /** A count with thousands separators. */
  public static String count(double number) {
    return String.format(Locale.ROOT, number < 1e15 ? "%,.0f" : "%.1e", number);
  }
}
