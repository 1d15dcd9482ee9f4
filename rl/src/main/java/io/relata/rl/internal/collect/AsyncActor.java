package io.relata.rl.internal.collect;

import com.google.common.base.Throwables;
import io.relata.policy.shared.ActorCritic;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands a learner its rollouts. If it collects ahead, a twin of the network plays the next one
 * meanwhile. That is over by the end of each round, so all else finds the workers at rest, and no
 * result depends on which thread was faster.
 */
public final class AsyncActor {
  private final ActorCritic network;
  private final @Nullable ActorCritic twin;
  private @Nullable CompletableFuture<RawRollout> next;
  private volatile boolean isCalledOff;

  /** Plays some steps, or fewer if it is asked to stop. */
  public interface Source {
    RawRollout collect(long steps, BooleanSupplier stop);
  }

  public AsyncActor(ActorCritic network, boolean isAhead) {
    this.network = network;
    twin = isAhead ? network.twin() : null;
  }

  /** The network that must play. */
  public ActorCritic player() {
    return twin == null ? network : twin;
  }

  /** A rollout of up to {@code steps}, of all that are left. */
  public RawRollout take(Source source, long steps, long stepsLeft, BooleanSupplier stop) {
    if (twin == null) {
      return source.collect(Math.min(steps, stepsLeft), stop);
    }
    twin.restore(network.snapshot());
    RawRollout taken =
        next == null ? source.collect(Math.min(steps, stepsLeft), stop) : next.join();
    long more = Math.min(steps, stepsLeft - taken.steps());
    next =
        more <= 0
            ? null
            : CompletableFuture.supplyAsync(
                () -> source.collect(more, () -> isCalledOff || stop.getAsBoolean()),
                task -> new Thread(task, "relata-collector").start());
    return taken;
  }

  /** Runs a round that takes one rollout, and then waits for the next. */
  public <T> T during(Supplier<T> round) {
    T result;
    try {
      result = round.get();
    } catch (RuntimeException | Error e) {
      isCalledOff = true;
      awaitNext();
      throw e;
    }
    awaitNext().ifPresent(Throwables::throwIfUnchecked);
    return result;
  }

  /** Returns what it failed with. */
  private Optional<Throwable> awaitNext() {
    try {
      if (next != null) {
        next.join();
      }
      return Optional.empty();
    } catch (CompletionException e) {
      return Optional.ofNullable(e.getCause());
    }
  }
}
