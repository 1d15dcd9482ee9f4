package io.relata.rddl.internal;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableLongArray;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.Preconditions;
import io.relata.compiler.shared.step.Frame;
import io.relata.model.Constraint;
import io.relata.model.Legality;

/**
 * What an instance's preconditions allow, for all its environments. Most states agree on the few
 * fluents that preconditions read, so the constraints and their masks are kept by those values.
 */
public final class Legalities {
  // In constraints and fluents. A hundred generated instances must fit into memory.
  private static final int MOST_KEPT = 20_000;
  private static final int MET = 256;

  private final Preconditions preconditions;
  private final Legality limit;
  private final Allowed fixed;
  // Those that the collector has not taken yet.
  private final Cache<ImmutableLongArray, Allowed> recent =
      CacheBuilder.newBuilder().concurrencyLevel(1).weakValues().build();
  // The hashes of inputs that were met once. Keeping what never recurs costs more than it saves. A
  // race only repeats work.
  private final int[] met = new int[MET];
  // Is never read: it keeps its values among the recent ones.
  private final Cache<ImmutableLongArray, Allowed> recurring =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MOST_KEPT)
          .<ImmutableLongArray, Allowed>weigher(
              (inputs, allowed) -> inputs.length() / 16 + allowed.size() + 1)
          .softValues()
          .build();

  /**
   * Some of the preconditions, as so many constraints.
   *
   * @param isExact whether an action that it allows is sure to be legal
   */
  public record Allowed(Legality legality, boolean isExact, int size) {}

  public Legalities(InstanceRules rules) {
    preconditions = rules.preconditions();
    limit =
        Legality.upTo(rules.instance().terms().maxNondefActions())
            .withIdle(rules.idleActions().in(new Frame(rules.instance())));
    fixed = allowed(preconditions.fixed());
  }

  /** By the part that holds in every state. */
  public Allowed fixed() {
    return fixed;
  }

  /** In the state that a frame holds. */
  public Allowed in(Frame frame) {
    if (!preconditions.dependOnState()) {
      return fixed;
    }
    ImmutableLongArray inputs = preconditions.inputs(frame);
    Allowed known = recent.getIfPresent(inputs);
    if (known == null) {
      known = allowed(preconditions.in(frame));
      recent.put(inputs, known);
      int hash = inputs.hashCode();
      if (met[Math.floorMod(hash, MET)] == hash) {
        recurring.put(inputs, known);
      }
      met[Math.floorMod(hash, MET)] = hash;
    }
    return known;
  }

  private Allowed allowed(Preconditions.Translation translation) {
    return new Allowed(
        limit.require(Lists.transform(translation.constraints(), Constraint::indexed)),
        translation.exact(),
        translation.constraints().size());
  }
}
