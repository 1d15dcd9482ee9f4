package io.relata.model;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;

/** Which well-typed actions may be taken in one state. Immutable. */
public final class Legality {
  private static final Legality ONE_AT_A_TIME = new Legality(1, null);

  private final int maxActions;
  private final java.util.function.@Nullable Predicate<Action> test;

  private Legality(int maxActions, java.util.function.@Nullable Predicate<Action> test) {
    this.maxActions = maxActions;
    this.test = test;
  }

  /** Any one ground action, or the no-op. */
  public static Legality oneAtATime() {
    return ONE_AT_A_TIME;
  }

  /** Any {@code maxActions} ground actions at once, or fewer. */
  public static Legality upTo(int maxActions) {
    checkArgument(maxActions >= 0, "maxActions must not be negative, but is %s", maxActions);
    return new Legality(maxActions, null);
  }

  /** Any number of ground actions at once. */
  public static Legality unlimited() {
    return upTo(Integer.MAX_VALUE);
  }

  /** Those of the legal actions that also pass a test. The test sees the no-op too. */
  public Legality where(java.util.function.Predicate<Action> condition) {
    return new Legality(maxActions, test == null ? condition : test.and(condition));
  }

  /** How many ground actions may differ from their defaults; {@code MAX_VALUE} for no limit. */
  public int maxActions() {
    return maxActions;
  }

  /** Whether anything but the number of actions is restricted. */
  public boolean hasTest() {
    return test != null;
  }

  /** Whether an action that lists only non-default values is legal. */
  public boolean allows(Action action) {
    return action.size() <= maxActions && (test == null || test.test(action));
  }
}
