package io.relata.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Longs;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.Threshold;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which well-typed actions may be taken in one state. Immutable. */
public final class Legality {
  private static final Legality ONE_AT_A_TIME = upTo(1);

  private final int maxActions;
  private final List<Constraint> constraints;
  private final java.util.function.@Nullable Predicate<Action> test;
  private final @Nullable Listing listing;
  private final BitSet idle;
  private final Supplier<String> explanation;
  // Of the instance that it was last used with. A race only repeats work.
  private volatile @Nullable Masks masks;

  private volatile @Nullable Masks usefulMasks;
  // One that differs only in its idle rows or its explanation, and so has the same masks.
  private @Nullable Legality original;

  private record Listing(Supplier<long[]> offered, java.util.function.Predicate<Action> isLegal) {}

  private Legality(
      int maxActions,
      List<Constraint> constraints,
      java.util.function.@Nullable Predicate<Action> test,
      @Nullable Listing listing,
      BitSet idle,
      Supplier<String> explanation) {
    this.listing = listing;
    this.explanation = explanation;
    this.maxActions = maxActions;
    this.constraints = constraints;
    this.test = test;
    this.idle = idle;
  }

  /** Any one ground action, or the no-op. */
  public static Legality oneAtATime() {
    return ONE_AT_A_TIME;
  }

  /** Any {@code maxActions} ground actions at once, or fewer. */
  public static Legality upTo(int maxActions) {
    checkArgument(maxActions >= 0, "maxActions must not be negative, but is %s", maxActions);
    return new Legality(maxActions, List.of(), null, null, new BitSet(), () -> "");
  }

  /**
   * Exactly one boolean action that passes a test. A policy chooses among the offered rows, which
   * may be only some of those.
   *
   * @hidden
   */
  public static Legality oneOf(
      Supplier<long[]> offered, java.util.function.Predicate<Action> isLegal) {
    return new Legality(1, List.of(), null, new Listing(offered, isLegal), new BitSet(), () -> "");
  }

  /** Exactly one of these rows, of those that were legal. */
  Legality exactlyOneOf(long[] rows, NumberedActions actions) {
    long[] offered =
        listing == null
            ? rows
            : Arrays.stream(rows)
                .filter(row -> listing.isLegal().test(actions.action(Map.of(row, 1.0))))
                .toArray();
    java.util.function.Predicate<Action> isOffered =
        action -> {
          Set<Long> taken = actions.changes(action).keySet();
          return taken.size() == 1 && Longs.contains(offered, taken.iterator().next());
        };
    return new Legality(
        Math.min(1, maxActions),
        constraints,
        test,
        new Listing(() -> offered, isOffered),
        new BitSet(),
        explanation);
  }

  /** Any number of ground actions at once. */
  public static Legality unlimited() {
    return upTo(Integer.MAX_VALUE);
  }

  /** Those of the legal actions that also meet these constraints. */
  public Legality require(Constraint... more) {
    return require(List.of(more));
  }

  public Legality require(Collection<Constraint> more) {
    return new Legality(
        maxActions,
        ImmutableList.copyOf(Iterables.concat(constraints, more)),
        test,
        listing,
        idle,
        explanation);
  }

  /**
   * Those of the legal actions that also pass a test, which sees the no-op too. A policy can only
   * try a test out, so prefer {@link #require} for numbers and for many actions at once.
   */
  public Legality where(java.util.function.Predicate<Action> condition) {
    return new Legality(
        maxActions,
        constraints,
        test == null ? condition : test.and(condition),
        listing,
        idle,
        explanation);
  }

  /**
   * Names the rows that have no effect here. They stay legal, but an agent need not consider them.
   *
   * @hidden
   */
  public Legality withIdle(BitSet rows) {
    Legality marked = new Legality(maxActions, constraints, test, listing, rows, explanation);
    marked.original = this;
    return marked;
  }

  /**
   * The same, with what to tell the user if no action turns out to be legal. It is asked for only
   * then.
   */
  public Legality explainedBy(Supplier<String> why) {
    Legality explained = new Legality(maxActions, constraints, test, listing, idle, why);
    explained.original = this;
    return explained;
  }

  /** What {@link #explainedBy} says; else empty. */
  public String explanation() {
    return explanation.get();
  }

  /** How many ground actions may differ from their defaults; {@code MAX_VALUE} for no limit. */
  public int maxActions() {
    return maxActions;
  }

  boolean allows(BaseGroundedModel instance, Action action) {
    Legality unlisted = listing == null ? this : upTo(maxActions).require(constraints);
    return unlisted.masks(instance).fits(instance.actions().changes(action))
        && (listing == null || listing.isLegal().test(action))
        && (test == null || test.test(action));
  }

  /**
   * For Relata's own policies.
   *
   * @hidden
   */
  public Masks masks(BaseGroundedModel instance) {
    if (constraints.isEmpty() && test == null && listing == null) {
      return instance.actions().unconstrainedMasks(maxActions);
    }
    if (original != null) {
      return original.masks(instance);
    }
    Masks known = masks;
    if (known == null || known.space() != instance.actions().space()) {
      NumberedActions rows = instance.actions();
      List<Threshold> required =
          constraints.stream().map(constraint -> constraint.over(instance)).toList();
      java.util.function.Predicate<Map<Long, Double>> byRow =
          test == null ? null : values -> test.test(rows.action(values));
      known =
          listing == null
              ? new Masks(rows.space(), maxActions, required, byRow)
              : Masks.oneOf(rows.space(), listing.offered().get(), required, byRow);
      masks = known;
    }
    return known;
  }

  /**
   * The same without the idle actions.
   *
   * @hidden
   */
  public Masks usefulMasks(BaseGroundedModel instance) {
    if (idle.isEmpty() || test != null) {
      return masks(instance);
    }
    if (original != null && original.idle.equals(idle)) {
      return original.usefulMasks(instance);
    }
    Masks known = usefulMasks;
    if (known == null || known.space() != instance.actions().space()) {
      known = masks(instance).without(idle);
      usefulMasks = known;
    }
    return known;
  }
}
