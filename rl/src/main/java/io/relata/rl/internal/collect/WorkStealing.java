package io.relata.rl.internal.collect;

import com.google.common.util.concurrent.Monitor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Lets a thread that has finished its items take half of another's. Workers differ in their
 * instances, and a laptop's cores in their speed.
 *
 * @param <T> what is worked on in turns
 */
final class WorkStealing<T> {
  private final Consumer<List<T>> turn;
  private final Predicate<T> isDone;
  private final BooleanSupplier stop;
  private final Deque<List<T>> offers = new ArrayDeque<>();
  private final Monitor monitor = new Monitor();

  private int busy;
  private int idle;
  private final Monitor.Guard hasOfferOrIsOver =
      monitor.newGuard(() -> !offers.isEmpty() || busy == 0);

  /** A turn takes some items a step further. */
  WorkStealing(Consumer<List<T>> turn, Predicate<T> isDone, BooleanSupplier stop) {
    this.turn = turn;
    this.stop = stop;
    this.isDone = isDone;
  }

  /** Returns when no thread that has called this has work left. */
  void work(List<T> items) {
    locked(() -> busy++);
    List<T> own = new ArrayList<>(items);
    do {
      List<T> now = own;
      try {
        for (now.removeIf(isDone); !now.isEmpty() && !stop.getAsBoolean(); now.removeIf(isDone)) {
          locked(() -> offerHalf(now));
          turn.accept(now);
        }
      } finally {
        locked(() -> busy--);
      }
      own = awaitOffer();
    } while (!own.isEmpty());
  }

  private void offerHalf(List<T> own) {
    if (idle > offers.size() && own.size() > 1) {
      List<T> half = own.subList(own.size() / 2, own.size());
      offers.add(new ArrayList<>(half));
      half.clear();
    }
  }

  private List<T> awaitOffer() {
    monitor.enter();
    try {
      idle++;
      monitor.waitForUninterruptibly(hasOfferOrIsOver);
      idle--;
      busy += offers.isEmpty() ? 0 : 1;
      return offers.isEmpty() ? List.of() : offers.remove();
    } finally {
      monitor.leave();
    }
  }

  private void locked(Runnable change) {
    monitor.enter();
    try {
      change.run();
    } finally {
      monitor.leave();
    }
  }
}
